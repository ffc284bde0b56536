/* Runs operations.txt and programs/ on every CPU path, and then checks that no opcode was left out.
 *
 * A line of operations.txt is "MNEMONIC SOURCES = RESULTS". A program is a listing for one thread, or one pixel and
 * its helpers, with comments:
 *   //! bind SLOT SPEC, //! bind SLOT KEYS : WORDS, //! samples COUNT, or //! OPTION VALUE
 *   INSTRUCTION // CLAIM; CLAIM...
 * A claim is "= WORDS" about the instruction's result, "EXPRESSION = WORDS", or "! RULE PART OF THE MESSAGE". It must
 * hold after the instruction, and a finding that nothing claims is a failure.
 *
 * A word with a point, an exponent, inf or nan is a float or a double. "~" before it allows an error of a millionth,
 * and "?" stands for an undefined value. */
#include "support/operation.h"

#include <glob.h>
#include <math.h>

#define FOLDER TESTS_FOLDER "/core/exec/"

static bool executed[SM5_OPCODE_LIMIT];

static const sm5_opcode_info *opcode_of(const char *mnemonic)
{
    const char *suffixes = NULL;
    const sm5_opcode_info *info = sm5_opcode_by_name(mnemonic, &suffixes);
    assert_non_null(info);
    return info;
}

static bool is_real(const char *word)
{
    return strpbrk(word, ".n") || (strchr(word, 'e') && !strchr(word, 'x'));
}

static uint64_t parse_word(const char *word, bool wide)
{
    const double number = strtod(word, NULL);
    uint64_t bits = 0;
    memcpy(&bits, &number, sizeof bits);
    if (!is_real(word)) {
        bits = strtoull(word, NULL, 0);
        return wide ? bits : (uint32_t)bits;
    }
    return wide ? bits : bits_of(strtof(word, NULL));
}

static bool matches(const char *word, uint64_t bits, bool wide)
{
    float single = 0;
    double number = 0;
    memcpy(&single, &bits, sizeof single);
    memcpy(&number, &bits, sizeof number);
    number = wide ? number : single;
    if (word[0] == '~') {
        return fabs(number - strtod(word + 1, NULL)) <= 1e-6 * fmax(1, fabs(number));
    }
    return strcmp(word, "nan") == 0 ? isnan(number) : parse_word(word, wide) == (wide ? bits : (uint32_t)bits);
}

static void check_operation(const char *line, const char *cpu)
{
    char copy[256];
    char *rest = NULL;
    (void)snprintf(copy, sizeof copy, "%s", line);
    const char *mnemonic = strtok_r(copy, " \n", &rest);
    const sm5_opcode_info *info = opcode_of(mnemonic);
    const size_t results = strspn(info->operands, "FIUBD");
    trial t = {0};
    for (size_t i = results; info->operands[i]; i++) {
        t.sources[i - results] = parse_word(strtok_r(NULL, " \n", &rest), info->operands[i] == 'd');
    }
    assert_string_equal(strtok_r(NULL, " \n", &rest), "=");
    run_operation(mnemonic, cpu, &t, 1);
    for (size_t i = 0; i < results; i++) {
        if (!matches(strtok_r(NULL, " \n", &rest), t.results[i], info->operands[i] == 'D')) {
            fail_msg("%s: result %zu is 0x%" PRIx64 " for %s", cpu, i, t.results[i], line);
        }
    }
    executed[info->code] = true;
}

TEST(operations_give_what_the_specification_says)
{
    FILE *file = fopen(FOLDER "operations.txt", "r");
    char line[256];
    assert_non_null(file);
    while (fgets(line, sizeof line, file)) {
        for (uint32_t i = 0; cpu_at(i) && !strchr("#\n", line[0]); i++) {
            check_operation(line, cpu_at(i));
        }
    }
    (void)fclose(file);
}

enum { MAX_INSTRUCTIONS = 256, LINE_SIZE = 512 };

typedef struct script {
    const char *path, *cpu;
    sm5_session *session;
    uint32_t samples, count;
    char lines[MAX_INSTRUCTIONS][LINE_SIZE];
    bool reached[MAX_INSTRUCTIONS];
} script;

static void obey(script *s, char *directive)
{
    sm5_session *session = s->session;
    char *rest = NULL;
    const char *name = strtok_r(directive, " \n", &rest);
    const char *first = strtok_r(NULL, " \n", &rest);
    char *data = strchr(rest, ':');
    uint32_t words[LINE_SIZE / 2];
    size_t count = 0;
    if (strcmp(name, "samples") == 0) {
        s->samples = (uint32_t)parse_word(first, false);
    } else if (strcmp(name, "bind") != 0) {
        OK(sm5_session_set_option(session, name, first, &error));
    } else if (!data) {
        bind_spec(session, first, strtok_r(NULL, " \n", &rest));
    } else {
        *data++ = '\0';
        for (const char *word = NULL; (word = strtok_r(count ? NULL : data, " \n", &data));) {
            words[count++] = (uint32_t)parse_word(word, false);
        }
        bind_words(session, first, words, count, strtok_r(NULL, " ", &rest));
    }
}

static void open_script(script *s)
{
    sm5_program *program = NULL;
    OK(sm5_program_open(s->path, &program, &error));
    OK(sm5_session_open(program, &s->session, &error));
    OK(sm5_session_set_option(s->session, "cpu", s->cpu, &error));
    FILE *file = fopen(s->path, "r");
    char line[LINE_SIZE];
    assert_non_null(file);
    while (fgets(line, sizeof line, file)) {
        const char *start = line + strspn(line, " ");
        if (strncmp(start, "//!", 3) == 0) {
            obey(s, line + 3);
        } else if (!strchr("/\n", *start) && strncmp(start, "dcl_", 4) != 0 && strncmp(start + 1, "s_", 2) != 0) {
            assert_true(s->count < MAX_INSTRUCTIONS);
            (void)snprintf(s->lines[s->count++], LINE_SIZE, "%.*s", (int)strcspn(start, "\n"), start);
        }
    }
    (void)fclose(file);
    assert_int_equal(s->count, sm5_program_instruction_count(program));
    sm5_program_free(program);
}

static void check_value(const script *s, const char *line, char *claim)
{
    char *words = strchr(claim, '=');
    const char *result = strchr(line, ' ') + 1;
    char expression[LINE_SIZE];
    sm5_value value;
    (void)snprintf(expression, sizeof expression, "%.*s",
                   (int)(words > claim ? (size_t)(words - claim) : strcspn(result, ",")),
                   words > claim ? claim : result);
    OK(sm5_session_eval(s->session, expression, &value, &error));
    uint32_t c = 0;
    for (const char *word = NULL; (word = strtok_r(c ? NULL : words + 1, " ", &words)); c++) {
        const sm5_word got = value.words[c];
        if (got.undefined != (word[0] == '?') || (!got.undefined && !matches(word, got.bits, false))) {
            fail_msg("%s, %s: word %" PRIu32 " of %s is 0x%08" PRIx32 "%s at %s", s->path, s->cpu, c, expression,
                     got.bits, got.undefined ? ", undefined" : "", line);
        }
    }
    assert_int_equal(c, value.count);
}

static void check_findings(const script *s, uint32_t instruction)
{
    const char *line = s->lines[instruction];
    const sm5_finding *findings = NULL;
    uint32_t count = 0;
    OK(sm5_session_findings(s->session, &findings, &count, &error));
    int unmet = 0;
    for (const char *claim = line; (claim = strstr(claim, " ! ")); claim++) {
        unmet++;
    }
    for (const sm5_finding *finding = findings; finding < findings + count; finding++) {
        char wanted[LINE_SIZE];
        if (finding->instruction != instruction) {
            continue;
        }
        const int length = snprintf(wanted, sizeof wanted, " ! %s", finding->rule);
        const char *claim = strstr(line, wanted);
        const char *part = claim ? claim + length + strspn(claim + length, " ") : "";
        (void)snprintf(wanted, sizeof wanted, "%.*s", (int)strcspn(part, ";"), part);
        if (!claim || !strstr(finding->message, wanted)) {
            fail_msg("%s: %s \"%s\" at %s", s->path, finding->rule, finding->message, line);
        }
        unmet--;
    }
    if (unmet) {
        fail_msg("%s: a finding is missing at %s", s->path, line);
    }
}

static void check_claims(const script *s, uint32_t instruction)
{
    const char *line = s->lines[instruction];
    const char *comment = strstr(line, "//");
    char claims[LINE_SIZE];
    char *rest = claims;
    (void)snprintf(claims, sizeof claims, "%s", comment ? comment + 2 : "");
    for (char *claim = NULL; (claim = strsep(&rest, ";"));) {
        claim += strspn(claim, " ");
        if (*claim && *claim != '!') {
            check_value(s, line, claim);
        }
    }
    check_findings(s, instruction);
}

static void check_program(const char *path, const char *cpu)
{
    script *s = calloc(1, sizeof *s);
    assert_non_null(s);
    s->path = path;
    s->cpu = cpu;
    s->samples = 1;
    open_script(s);
    OK(sm5_session_dispatch(s->session, (sm5_id){1, 1, s->samples}, &error));
    for (uint32_t at = 0; at != SM5_NONE;) {
        const uint32_t next = step(s->session)->instruction;
        executed[opcode_of(sm5_program_instruction(sm5_session_program(s->session), at)->mnemonic)->code] = true;
        s->reached[at] = true;
        check_claims(s, at);
        at = next;
    }
    for (uint32_t i = 0; i < s->count; i++) {
        if (!s->reached[i] && strstr(s->lines[i], "//")) {
            fail_msg("%s: never reached %s", path, s->lines[i]);
        }
    }
    sm5_session_free(s->session);
    free(s);
}

TEST(programs_do_what_their_comments_claim)
{
    glob_t found;
    assert_int_equal(glob(FOLDER "programs/*.asm", 0, NULL, &found), 0);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        for (uint32_t k = 0; cpu_at(k); k++) {
            check_program(found.gl_pathv[i], cpu_at(k));
        }
    }
    globfree(&found);
}

TEST(every_opcode_was_executed)
{
    executed[SM5_OP_LABEL] = true; /* a call goes to the instruction after it */
    bool all = true;
    for (uint32_t code = 0; code < SM5_OPCODE_LIMIT; code++) {
        const sm5_opcode_info *info = sm5_opcode_by_code(code);
        if (info && info->kind < SM5_KIND_DECLARE && !executed[code]) {
            print_error("no test executes %s\n", info->mnemonic);
            all = false;
        }
    }
    assert_true(all);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(operations_give_what_the_specification_says),
        cmocka_unit_test(programs_do_what_their_comments_claim),
        cmocka_unit_test(every_opcode_was_executed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
