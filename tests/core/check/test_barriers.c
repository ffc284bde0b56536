#include "support/harness.h"

TEST(a_divergent_barrier_says_who_is_where_under_every_schedule)
{
    static const char *const schedules[] = {"forward", "reverse", "seed:3"};
    static const struct {
        const char *code;
        uint32_t instruction;
        const char *message;
    } cases[] = {
        {"uge r0.x, vThreadID.x, l(70)\nretc_nz r0.x\nsync_g_t\nsync_g_t\nret", 2,
         "only 70 threads (indices 0-69) of its group's 100 reached; 30 threads (indices 70-99) have returned"},
        {"if_z vThreadID.x\nsync_g_t\nelse\nsync_g_t\nendif\nret", 1,
         "1 thread (index 0) of its group's 100 reached; 99 threads (indices 1-99) wait at instruction 3"},
        {"and r0.x, vThreadID.x, l(64)\nloop\nif_z r0.x\nsync_g_t\nbreak\nendif\nmov r0.x, l(0)\nendloop\nret", 3,
         "(indices 64-99) came here in another turn of a loop"},
        {"if_z vThreadID.x\ncall l0\nelse\ncall l0\nendif\nret\nlabel l0\nsync_g_t\nret", 7, "by another call"},
        {"and r0.x, vThreadID.x, l(7)\nswitch r0.x\ncase 0\nsync_g_t\nbreak\ncase 1\nsync_g_t\nbreak\n"
         "case 2\nsync_g_t\nbreak\ncase 3\nsync_g_t\nbreak\nendswitch\nret",
         3, "13 threads (indices 0, 8, 16, 24, ...) of its group's 100"},
    };
    for (size_t i = 0; i < COUNT(cases) * COUNT(schedules); i++) {
        sm5_session *session = open_compute(100, "%s", cases[i / COUNT(schedules)].code);
        OK(sm5_session_set_option(session, "schedule", schedules[i % COUNT(schedules)], &error));
        run(session, 1);
        const sm5_finding *finding = expect_finding(session, "divergent-barrier", cases[i / COUNT(schedules)].message);
        assert_int_equal(finding->instruction, cases[i / COUNT(schedules)].instruction);
        assert_int_equal(count_findings(session), 1);
        sm5_session_free(session);
    }
}

TEST(divergence_between_barriers_and_after_the_last_is_fine)
{
    sm5_session *session =
        open_compute(100, "mov r0.x, l(3)\nloop\nbreakc_z r0.x\nmov r0.y, vThreadID.x\nloop\nbreakc_z r0.y\n"
                          "iadd r0.y, r0.y, l(-1)\nendloop\nsync_g_t\niadd r0.x, r0.x, l(-1)\nendloop\n"
                          "retc_z vThreadID.x\nsync_g\nret");
    run(session, 2);
    assert_int_equal(count_findings(session), 0);
    sm5_session_free(session);
}

TEST(a_barrier_may_end_the_listing)
{
    sm5_session *session = open_compute(100, "nop\nsync_g_t");
    run(session, 2);
    assert_int_equal(sm5_session_progress(session).instructions, 2 * 100 * 2);
    assert_int_equal(count_findings(session), 0);
    sm5_session_free(session);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_divergent_barrier_says_who_is_where_under_every_schedule),
        cmocka_unit_test(divergence_between_barriers_and_after_the_last_is_fine),
        cmocka_unit_test(a_barrier_may_end_the_listing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
