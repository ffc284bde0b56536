#include "support/harness.h"

/* Each thread adds its id to u0[group], and stores its id doubled in u1. */
static sm5_session *open_sums(void)
{
    sm5_session *session = open_compute(80, "dcl_uav_structured u0, 4\ndcl_uav_structured u1, 4\n"
                                            "mov r0.x, vThreadGroupID.x\n"                          /* 0 */
                                            "mov r0.y, l(0)\n"                                      /* 1 */
                                            "atomic_iadd u0, r0.xyxx, vThreadID.x\n"                /* 2 */
                                            "sync_g_t\n"                                            /* 3 */
                                            "iadd r1.x, vThreadID.x, vThreadID.x\n"                 /* 4 */
                                            "store_structured u1.x, vThreadID.x, l(0), r1.x\nret"); /* 5 */
    bind_spec(session, "u0", "zero,count=400");
    bind_spec(session, "u1", "zero,count=31998");
    begin(session, 400);
    return session;
}

static void expect_stop(const sm5_stop *stop, sm5_stop_reason reason, uint32_t thread, uint32_t instruction)
{
    assert_string_equal(sm5_stop_reason_name(stop->reason), sm5_stop_reason_name(reason));
    assert_int_equal(stop->thread.x, thread);
    assert_int_equal(stop->instruction, instruction);
}

TEST(every_matching_thread_is_a_stop_of_its_own)
{
    sm5_session *session = open_sums();
    OK(sm5_session_break(session, 5, &(sm5_point_options){.condition = "r1.x % 100 == 2"}, NULL, &error));
    for (uint32_t thread = 1; thread < 1000; thread += 50) {
        expect_stop(resume(session), SM5_STOP_BREAKPOINT, thread, 5);
        assert_int_equal(eval_bits(session, "u1[vThreadID.x]"), 0);
    }
    assert_int_equal(sm5_session_point(session, 0)->hits, 20);
    sm5_session_free(session);
}

TEST(a_temporary_breakpoint_for_one_thread_stops_once)
{
    sm5_session *session = open_sums();
    OK(sm5_session_break(session, 0, &(sm5_point_options){.thread = &(sm5_id){170, 0, 0}, .temporary = true}, NULL,
                         &error));
    expect_stop(resume(session), SM5_STOP_BREAKPOINT, 170, 0);
    assert_null(sm5_session_point(session, 0));
    assert_int_equal(resume(session)->reason, SM5_STOP_DONE);
    sm5_session_free(session);
}

TEST(a_memory_watchpoint_shows_each_threads_own_change)
{
    sm5_session *session = open_sums();
    OK(sm5_session_watch(session, "u0[1]", SM5_POINT_WATCH_WRITE, NULL, NULL, &error));
    for (uint32_t thread = 80, sum = 0; thread < 160; sum += thread++) {
        const sm5_stop *stop = resume(session);
        expect_stop(stop, SM5_STOP_WATCHPOINT, thread, 2);
        assert_string_equal(stop->place, "u0[1]");
        assert_int_equal(stop->before.bits, sum);
        assert_int_equal(stop->after.bits, sum + thread);
    }
    assert_int_equal(resume(session)->reason, SM5_STOP_DONE);
    sm5_session_free(session);
}

TEST(a_register_watchpoint_follows_one_thread)
{
    sm5_session *session = open_sums();
    focus(session, 70);
    OK(sm5_session_watch(session, "r1.x", SM5_POINT_WATCH_ACCESS, NULL, NULL, &error));
    const sm5_stop *stop = resume(session);
    expect_stop(stop, SM5_STOP_WATCHPOINT, 70, 4);
    assert_true(stop->written && stop->before.undefined && stop->after.bits == 140);
    expect_stop(resume(session), SM5_STOP_WATCHPOINT, 70, 5);
    assert_false(stop->written);
    assert_int_equal(resume(session)->reason, SM5_STOP_DONE);
    sm5_session_free(session);
}

TEST(a_catch_stops_before_the_instruction)
{
    sm5_session *session = open_sums();
    OK(sm5_session_catch(session, "oob", NULL, NULL, &error));
    expect_stop(resume(session), SM5_STOP_FINDING, 31998, 5);
    assert_int_equal(eval_bits(session, "u1[31997]"), 0);
    assert_int_equal(count_findings(session), 0);
    expect_stop(resume(session), SM5_STOP_FINDING, 31999, 5);
    assert_non_null(strstr(sm5_session_stop(session)->finding.message, "index 31999 of 31998"));
    assert_int_equal(resume(session)->reason, SM5_STOP_DONE);
    assert_int_equal(expect_finding(session, "oob-write", "index 31998")->count, 2);
    sm5_session_free(session);
}

TEST(a_step_over_a_barrier_brings_the_group_along)
{
    sm5_session *session = open_sums();
    for (uint32_t next = 1; next <= 4; next++) {
        expect_stop(step(session), SM5_STOP_STEP, 0, next);
    }
    assert_int_equal(eval_bits(session, "u0[0]"), 79 * 80 / 2);
    sm5_session_free(session);
}

TEST(focus_goes_to_a_groups_start_in_both_directions)
{
    static const char *const budgets[] = {"256", "1", "0"};
    static const uint32_t groups[] = {399, 3, 250, 0, 251, 120};
    for (size_t i = 0; i < COUNT(budgets); i++) {
        sm5_session *session = open_sums();
        OK(sm5_session_set_option(session, "history", budgets[i], &error));
        for (size_t k = 0; k < COUNT(groups); k++) {
            const uint32_t first = 80 * groups[k];
            focus(session, first + 5);
            assert_true(eval_word(session, "r0.x").undefined);
            assert_int_equal(eval_bits(session, "u0[%" PRIu32 "] + u1[%" PRIu32 "]", groups[k], first + 1), 0);
            assert_int_equal(eval_bits(session, "u1[%" PRIu32 "]", first - (first > 0)), first ? 2 * first - 2 : 0);
        }
        REFUSED(sm5_session_focus(session, (sm5_id){32000, 0, 0}, &error), SM5_ERR_NOT_FOUND, "32000 x 1 x 1");
        sm5_session_free(session);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_matching_thread_is_a_stop_of_its_own),
        cmocka_unit_test(a_temporary_breakpoint_for_one_thread_stops_once),
        cmocka_unit_test(a_memory_watchpoint_shows_each_threads_own_change),
        cmocka_unit_test(a_register_watchpoint_follows_one_thread),
        cmocka_unit_test(a_catch_stops_before_the_instruction),
        cmocka_unit_test(a_step_over_a_barrier_brings_the_group_along),
        cmocka_unit_test(focus_goes_to_a_groups_start_in_both_directions),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
