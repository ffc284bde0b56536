/* Where steps by line end, on the path that thread 0 takes through tests/data/source/walk.hlsl. */
#include "support/harness.h"

#include "base/text.h"
#include "source/stepping.h"

#define DATA TESTS_FOLDER "/data/source/"

typedef struct path {
    sm5_program *program;
    uint32_t instructions[200];
    uint32_t count;
} path;

static path walk(const char *shader)
{
    path p = {0};
    sm5_session *session = NULL;
    OK(sm5_program_open(shader, &p.program, &error));
    OK(sm5_session_open(p.program, &session, &error));
    begin(session, 1);
    for (const sm5_stop *stop = sm5_session_stop(session); stop->instruction != SM5_NONE; stop = step(session)) {
        assert_true(p.count < COUNT(p.instructions));
        p.instructions[p.count++] = stop->instruction;
    }
    sm5_session_free(session);
    return p;
}

/* Takes a step for each of s, n and f, and backwards for S, N and F. Gives the line of each stop. */
static const char *lines_after(const path *p, const char *steps)
{
    static char buffer[256];
    sm5_text text = SM5_TEXT_OVER(buffer);
    uint32_t at = 0;
    for (; *steps; steps++) {
        const int letter = *steps | 0x20;
        const sm5_line_step_kind kind = letter == 's' ? SM5_LINE_INTO : letter == 'n' ? SM5_LINE_OVER : SM5_LINE_OUT;
        const sm5_line_step plan = sm5_plan_line_step(p->program, kind, p->instructions[at], true);
        do {
            at += *steps >= 'a' ? 1 : UINT32_MAX;
            assert_true(at < p->count);
        } while (!sm5_line_step_ends(&plan, at ? p->instructions[at - 1] : SM5_NONE, p->instructions[at]));
        sm5_text_printf(&text, "%s%u", text.length ? " " : "",
                        sm5_source_frame_at(p->program, p->instructions[at], 0)->statement.line);
    }
    return buffer;
}

#define TO_THE_CALL "nnnnnnnnnnnnnnnnnnn"
#define LINES_TO_THE_CALL "20 21 22 24 26 28 29 30 26 28 29 30 26 28 29 30 26 31 32"

TEST(steps_follow_the_hlsl)
{
    const path p = walk(DATA "walk-od.dxbc");
    assert_string_equal(lines_after(&p, TO_THE_CALL "nNN"), LINES_TO_THE_CALL " 33 32 31");
    assert_string_equal(lines_after(&p, TO_THE_CALL "ssssssssss"), LINES_TO_THE_CALL " 11 12 10 11 12 13 10 11 13 14");
    assert_string_equal(lines_after(&p, TO_THE_CALL "snnnnn"), LINES_TO_THE_CALL " 11 12 13 14 32 33");
    assert_string_equal(lines_after(&p, TO_THE_CALL "sssff"), LINES_TO_THE_CALL " 11 12 10 12 32");
    assert_string_equal(lines_after(&p, TO_THE_CALL "nSSSSF"), LINES_TO_THE_CALL " 33 32 14 13 11 13");
    sm5_program_free(p.program);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(steps_follow_the_hlsl)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
