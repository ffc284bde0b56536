#include "support/harness.h"

#define OUT "dcl_uav_structured u0, 4\n"
#define STORE "store_structured u0.x, vThreadID.x, l(0), r0.x\nret\n"

enum { THREADS = 150 };

/* Runs one group of THREADS, and compares each thread's r0.x with a model in C. */
static void expect_results(const char *code, uint32_t (*model)(uint32_t id))
{
    uint32_t words[THREADS];
    sm5_session *session = open_compute(THREADS, OUT "%s", code);
    bind_spec(session, "u0", "zero,count=150");
    run(session, 1);
    read_words(session, "u0", words, THREADS);
    for (uint32_t id = 0; id < THREADS; id++) {
        assert_int_equal(words[id], model(id));
    }
    assert_int_equal(count_findings(session), 0);
    sm5_session_free(session);
}

static uint32_t sum_of_odd_numbers(uint32_t id)
{
    return (id + 1) / 2 * ((id + 1) / 2);
}

TEST(loops_break_and_continue_for_each_thread)
{
    expect_results("mov r0.xy, l(0,0,0,0)\nloop\nuge r0.z, r0.y, vThreadID.x\nbreakc_nz r0.z\niadd r0.y, r0.y, l(1)\n"
                   "and r0.z, r0.y, l(1)\ncontinuec_z r0.z\niadd r0.x, r0.x, r0.y\nendloop\n" STORE,
                   sum_of_odd_numbers);
}

static uint32_t switched(uint32_t id)
{
    return id % 5 == 1 || id % 5 == 2 ? 12 : id % 5 == 3 ? 30 : 99;
}

TEST(a_switch_takes_the_default_only_when_no_case_fits)
{
    expect_results("udiv null, r0.y, vThreadID.x, l(5)\nswitch r0.y\ncase l(1)\ncase l(2)\nmov r0.x, l(12)\nbreak\n"
                   "default\nmov r0.x, l(99)\nbreak\ncase l(3)\nmov r0.x, l(30)\nbreak\nendswitch\n" STORE,
                   switched);
}

static uint32_t called(uint32_t id)
{
    return id & 1 ? (id & 2 ? 3 * id + 1 : 3 * id) : (id & 2 ? id + 1 : id) + 1000;
}

TEST(calls_return_to_their_own_callers)
{
    expect_results("mov r0.x, vThreadID.x\nand r1.xy, vThreadID.xxxx, l(1,2,0,0)\nif_nz r1.x\ncall l0\nelse\ncall l1\n"
                   "iadd r0.x, r0.x, l(1000)\nendif\n" STORE
                   "label l0\nimul null, r0.x, r0.x, l(3)\ncallc_nz r1.x, l1\nret\n"
                   "label l1\nretc_z r1.y\niadd r0.x, r0.x, l(1)\nret",
                   called);
}

TEST(the_thirty_third_call_is_skipped)
{
    char *code = NULL;
    size_t size = 0;
    FILE *listing = open_memstream(&code, &size);
    assert_non_null(listing);
    for (int depth = 1; depth <= 33; depth++) {
        assert_true(fprintf(listing, "call l%d\nret\nlabel l%d\nmov r0.x, l(%d)\n", depth, depth, depth) > 0);
    }
    assert_int_equal(fclose(listing), 0);
    sm5_session *session = open_compute(2, "%sret", code);
    run(session, 1);
    assert_int_equal(eval_bits(session, "r0.x"), 32);
    assert_int_equal(expect_finding(session, "call-depth", "32 calls deep")->count, 2);
    sm5_session_free(session);
    free(code);
}

static uint32_t mirrored(uint32_t id)
{
    return THREADS - 1 - id;
}

TEST(a_barrier_holds_back_every_wave)
{
    expect_results("dcl_tgsm_structured g0, 4, 150\nstore_structured g0.x, vThreadID.x, l(0), vThreadID.x\nsync_g_t\n"
                   "iadd r0.y, -vThreadID.x, l(149)\nld_structured r0.x, r0.y, l(0), g0.xxxx\n" STORE,
                   mirrored);
}

TEST(a_lock_that_a_neighbour_holds_gets_released)
{
    sm5_session *session =
        open_compute(130, "dcl_uav_raw_glc u0\nloop\nimm_atomic_cmp_exch r0.x, u0, l(0), l(0), l(1)\n"
                          "breakc_z r0.x\nendloop\nsync_uglobal\nld_raw r0.x, l(4), u0.xxxx\n"
                          "iadd r0.x, r0.x, l(1)\nstore_raw u0.x, l(4), r0.x\nsync_uglobal\n"
                          "imm_atomic_exch r0.x, u0, l(0), l(0)\nret");
    bind_spec(session, "u0", "zero,size=8");
    run(session, 2);
    assert_int_equal(sm5_session_stop(session)->reason, SM5_STOP_DONE);
    assert_int_equal(eval_bits(session, "u0[1]"), 260);
    assert_int_equal(count_findings(session), 0);
    sm5_session_free(session);
}

TEST(the_step_limit_counts_each_thread_for_itself)
{
    /* Each side of the branch executes 7 instructions, and the wave 11. */
    sm5_session *session = open_compute(2, "if_z vThreadID.x\nnop\nnop\nnop\nelse\nnop\nnop\nnop\nnop\nendif\nret");
    OK(sm5_session_set_option(session, "max-steps", "7", &error));
    run(session, 1);
    assert_int_equal(sm5_session_stop(session)->reason, SM5_STOP_DONE);
    assert_int_equal(sm5_session_progress(session).instructions, 14);
    OK(sm5_session_set_option(session, "max-steps", "6", &error));
    assert_int_equal(resume(session)->reason, SM5_STOP_LIMIT);
    sm5_session_free(session);
}

TEST(writes_that_are_pages_apart_go_back_in_time)
{
    sm5_session *session =
        open_compute(64, OUT "imul null, r0.x, vThreadID.x, l(1500)\nld_structured r0.y, r0.x, l(0), u0.xxxx\n"
                             "iadd r0.y, r0.y, l(7)\nstore_structured u0.x, r0.x, l(0), r0.y\nret");
    bind_spec(session, "u0", "zero,count=192000");
    run(session, 2);
    assert_true(eval_bits(session, "u0[1500] == 7 && u0[190500] == 7"));
    focus(session, 0);
    focus(session, 64);
    assert_true(eval_bits(session, "u0[94500] == 7 && u0[96000] == 0 && u0[190500] == 0"));
    assert_int_equal(resume(session)->reason, SM5_STOP_DONE);
    assert_int_equal(eval_bits(session, "u0[190500]"), 7);
    assert_int_equal(count_findings(session), 0);
    sm5_session_free(session);
}

TEST(ids_cover_three_axes_and_a_full_group)
{
    sm5_session *session = open_listing("cs_5_0\ndcl_thread_group 16, 8, 8\nret");
    OK(sm5_session_dispatch(session, (sm5_id){2, 3, 4}, &error));
    OK(sm5_session_focus(session, (sm5_id){19, 17, 31}, &error));
    assert_true(eval_bits(session, "vThreadGroupID.x == 1 && vThreadGroupID.y == 2 && vThreadGroupID.z == 3"));
    assert_int_equal(eval_bits(session, "vThreadIDInGroupFlattened"), 3 + 1 * 16 + 7 * 128);
    assert_int_equal(eval_bits(session, "vThreadID.z"), 31);
    OK(sm5_session_dispatch(session, (sm5_id){0, 1, 1}, &error));
    assert_int_equal(resume(session)->reason, SM5_STOP_DONE);
    REFUSED(sm5_session_dispatch(session, (sm5_id){65536, 1, 1}, &error), SM5_ERR_ARGUMENT, "dispatch-limit");
    sm5_session_free(session);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(loops_break_and_continue_for_each_thread),
        cmocka_unit_test(a_switch_takes_the_default_only_when_no_case_fits),
        cmocka_unit_test(calls_return_to_their_own_callers),
        cmocka_unit_test(the_thirty_third_call_is_skipped),
        cmocka_unit_test(a_barrier_holds_back_every_wave),
        cmocka_unit_test(a_lock_that_a_neighbour_holds_gets_released),
        cmocka_unit_test(the_step_limit_counts_each_thread_for_itself),
        cmocka_unit_test(writes_that_are_pages_apart_go_back_in_time),
        cmocka_unit_test(ids_cover_three_axes_and_a_full_group),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
