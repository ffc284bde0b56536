#include "support/harness.h"

sm5_error error;

/* Declares `name` as the text of the function's printf() arguments. */
#define FORMATTED(name, format) \
    char *(name) = NULL; \
    va_list arguments; \
    va_start(arguments, format); \
    assert_true(vasprintf(&(name), format, arguments) >= 0); \
    va_end(arguments)

void expect_status(sm5_status got, sm5_status wanted, const char *message_part, const char *call)
{
    if (got != wanted) {
        fail_msg("%s gave status %d, not %d: %s", call, got, wanted, got == SM5_OK ? "" : error.message);
    }
    if (message_part && !strstr(error.message, message_part)) {
        fail_msg("%s said \"%s\", without \"%s\"", call, error.message, message_part);
    }
}

sm5_session *open_listing(const char *format, ...)
{
    FORMATTED(listing, format);
    sm5_program *program = NULL;
    sm5_session *session = NULL;
    OK(sm5_program_load(listing, strlen(listing), "test", &program, &error));
    OK(sm5_session_open(program, &session, &error));
    sm5_program_free(program);
    free(listing);
    return session;
}

sm5_session *open_compute(uint32_t threads, const char *format, ...)
{
    FORMATTED(body, format);
    sm5_session *session = open_listing("cs_5_0\ndcl_input vThreadID.xyz\ndcl_input vThreadGroupID.xyz\n"
                                        "dcl_input vThreadIDInGroup.xyz\ndcl_input vThreadIDInGroupFlattened\n"
                                        "dcl_temps 8\ndcl_thread_group %" PRIu32 ", 1, 1\n%s\n",
                                        threads, body);
    free(body);
    return session;
}

void bind_spec(sm5_session *session, const char *slot, const char *spec)
{
    OK(sm5_session_bind(session, slot, spec, TESTS_FOLDER, &error));
}

void bind_words(sm5_session *session, const char *slot, const uint32_t *words, size_t count, const char *keys)
{
    OK(sm5_session_bind_bytes(session, slot, words, count * sizeof *words, keys, &error));
}

void begin(sm5_session *session, uint32_t groups)
{
    OK(sm5_session_dispatch(session, (sm5_id){groups, 1, 1}, &error));
}

void run(sm5_session *session, uint32_t groups)
{
    begin(session, groups);
    OK(sm5_session_run(session, &error));
}

const sm5_stop *resume(sm5_session *session)
{
    OK(sm5_session_continue(session, &error));
    return sm5_session_stop(session);
}

const sm5_stop *step(sm5_session *session)
{
    OK(sm5_session_step(session, &error));
    return sm5_session_stop(session);
}

void focus(sm5_session *session, uint32_t x)
{
    OK(sm5_session_focus(session, (sm5_id){x, 0, 0}, &error));
}

sm5_word eval_word(sm5_session *session, const char *format, ...)
{
    FORMATTED(expression, format);
    sm5_value value;
    OK(sm5_session_eval(session, expression, &value, &error));
    free(expression);
    return value.words[0];
}

uint32_t eval_bits(sm5_session *session, const char *format, ...)
{
    FORMATTED(expression, format);
    const sm5_word word = eval_word(session, "%s", expression);
    if (word.undefined) {
        fail_msg("%s is undefined", expression);
    }
    free(expression);
    return word.bits;
}

void read_words(sm5_session *session, const char *slot, uint32_t *words, size_t count)
{
    uint32_t resource = 0;
    OK(sm5_program_find_resource(sm5_session_program(session), slot, &resource, &error));
    OK(sm5_session_read(session, resource, 0, count * sizeof *words, words, NULL, &error));
}

uint32_t count_findings(sm5_session *session)
{
    const sm5_finding *findings = NULL;
    uint32_t count = 0;
    OK(sm5_session_findings(session, &findings, &count, &error));
    return count;
}

const sm5_finding *finding_of(sm5_session *session, const char *rule)
{
    const sm5_finding *findings = NULL;
    uint32_t count = 0;
    OK(sm5_session_findings(session, &findings, &count, &error));
    for (uint32_t i = 0; i < count; i++) {
        if (strcmp(findings[i].rule, rule) == 0) {
            return &findings[i];
        }
    }
    return NULL;
}

const sm5_finding *expect_finding(sm5_session *session, const char *rule, const char *message_part)
{
    static const sm5_finding none;
    const sm5_finding *finding = finding_of(session, rule);
    if (!finding || !strstr(finding->message, message_part)) {
        fail_msg("expected %s with \"%s\", found \"%s\"", rule, message_part, finding ? finding->message : "none");
        return &none;
    }
    return finding;
}

uint32_t bits_of(float value)
{
    uint32_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

uint32_t random_word(uint64_t *state)
{
    *state ^= *state << 13;
    *state ^= *state >> 7;
    *state ^= *state << 17;
    return (uint32_t)(*state >> 32);
}
