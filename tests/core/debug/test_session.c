/* What the headers promise about options and about failures. */
#include "support/harness.h"

#define LISTING \
    "dcl_uav_structured u0, 4\ndcl_uav_raw u1\ndcl_indexableTemp x0[1], 4\ndcl_tgsm_raw g0, 4\n" \
    "dcl_sampler s0, mode_default\nstore_structured u0.x, vThreadID.x, l(0), l(1)\nret"

TEST(an_option_reads_back_as_text_that_sets_it)
{
    static const char *const cases[][3] = {
        {"checks", "none", "none"},
        {"checks", "uninit", "uninit"},
        {"checks", "nan,all", "all,nan"},
        {"accept", "race:3", "none,race:3"},
        {"accept", "uninit", "none,race:3,uninit"},
        {"accept", "none", "none"},
        {"schedule", "seed:7", "seed:7"},
        {"schedule", "reverse", "reverse"},
        {"max-steps", "12", "12"},
        {"jobs", "3", "3"},
        {"history", "5", "5"},
        {"cpu", "portable", "portable"},
    };
    static const char *const refusals[][3] = {
        {"max-steps", "0", "at least 1"}, {"schedule", "sideways", "seed:N"}, {"jobs", "0", "1 to"},
        {"cpu", "z80", "portable"},       {"accept", "race:x", "accept: "},   {"speed", "1", "unknown option"},
    };
    sm5_session *session = open_compute(1, LISTING);
    char *text = NULL;
    OK(sm5_session_option(session, "jobs", &text, &error));
    assert_null(text);
    for (size_t i = 0; i < COUNT(cases); i++) {
        OK(sm5_session_set_option(session, cases[i][0], cases[i][1], &error));
        OK(sm5_session_option(session, cases[i][0], &text, &error));
        assert_string_equal(text, cases[i][2]);
        free(text);
    }
    for (size_t i = 0; i < COUNT(refusals); i++) {
        REFUSED(sm5_session_set_option(session, refusals[i][0], refusals[i][1], &error), SM5_ERR_ARGUMENT,
                refusals[i][2]);
    }
    OK(sm5_session_option(session, "max-steps", &text, &error));
    assert_string_equal(text, "12");
    free(text);
    sm5_session_free(session);
}

static void expect_no_threads(sm5_session *session, const char *message)
{
    sm5_value value;
    sm5_effect effect;
    char *text = NULL;
    const sm5_cause *causes = NULL;
    uint32_t number = 0;
    uint8_t severity = 0;
    REFUSED(sm5_session_eval(session, "1", &value, &error), SM5_ERR_STATE, message);
    REFUSED(sm5_session_eval_thread(session, (sm5_id){0}, "1", &value, &error), SM5_ERR_STATE, message);
    REFUSED(sm5_session_format(session, "1", SM5_TYPE_AUTO, &text, &error), SM5_ERR_STATE, message);
    REFUSED(sm5_session_format_variable(session, 0, "a", SM5_TYPE_AUTO, &text, &error), SM5_ERR_STATE, message);
    REFUSED(sm5_session_set(session, "r0.x", "1", &error), SM5_ERR_STATE, message);
    REFUSED(sm5_session_why(session, "r0.x", 0, &causes, &number, &error), SM5_ERR_STATE, message);
    REFUSED(sm5_session_locate(session, "u0[0]", &number, &number, &error), SM5_ERR_STATE, message);
    REFUSED(sm5_session_watch(session, "r0.x", SM5_POINT_WATCH_WRITE, NULL, NULL, &error), SM5_ERR_STATE, message);
    REFUSED(sm5_session_effect(session, SM5_EFFECT_NEXT, &effect, &error), SM5_ERR_STATE, message);
    REFUSED(sm5_session_effect_at(session, 0, &effect, &error), SM5_ERR_STATE, message);
    REFUSED(sm5_session_thread_findings(session, &severity, 1, &error), SM5_ERR_STATE, message);
    REFUSED(sm5_session_reverse_step(session, &error), SM5_ERR_STATE, message);
    REFUSED(sm5_session_reverse_step_to(session, SM5_GOAL_NEXT, 0, &error), SM5_ERR_STATE, message);
    assert_int_equal(sm5_session_now(session).tick, 0);
}

TEST(nothing_runs_before_a_dispatch)
{
    static sm5_status (*const moves[])(sm5_session *, sm5_error *) = {
        sm5_session_continue, sm5_session_reverse_continue, sm5_session_run, sm5_session_step, sm5_session_go_to_start};
    sm5_session *session = open_compute(1, LISTING);
    sm5_instruction_profile *profile = NULL;
    const sm5_finding *findings = NULL;
    uint32_t count = 0;
    sm5_view_info view;
    for (size_t i = 0; i < COUNT(moves); i++) {
        REFUSED(moves[i](session, &error), SM5_ERR_STATE, "no dispatch");
    }
    REFUSED(sm5_session_focus(session, (sm5_id){0}, &error), SM5_ERR_STATE, "no dispatch");
    REFUSED(sm5_session_go_to(session, (sm5_instant){0}, &error), SM5_ERR_STATE, "no dispatch");
    REFUSED(sm5_session_go_to_finding(session, &(sm5_finding){.rule = "race"}, &error), SM5_ERR_STATE, "no dispatch");
    REFUSED(sm5_session_findings(session, &findings, &count, &error), SM5_ERR_STATE, "no dispatch");
    REFUSED(sm5_session_known_findings(session, &findings, &count, &error), SM5_ERR_STATE, "no dispatch");
    REFUSED(sm5_session_profile(session, &profile, &error), SM5_ERR_STATE, "no dispatch");
    REFUSED(sm5_session_view(session, 0, &view, &error), SM5_ERR_STATE, "no dispatch");
    expect_no_threads(session, "no dispatch");

    begin(session, 0);
    for (size_t i = 0; i < COUNT(moves); i++) {
        OK(moves[i](session, &error));
        assert_int_equal(sm5_session_stop(session)->reason, SM5_STOP_DONE);
    }
    expect_no_threads(session, "no threads");
    sm5_session_free(session);
}

TEST(a_refusal_leaves_the_session_where_it_was)
{
    sm5_session *session = open_compute(2, LISTING);
    sm5_value value;
    sm5_binding_info binding;
    uint32_t word = 0;
    bind_spec(session, "u0", "zero,count=4");
    begin(session, 2);
    OK(sm5_session_set(session, "u0[3]", "5", &error));
    step(session);
    REFUSED(sm5_session_dispatch(session, (sm5_id){65536, 1, 1}, &error), SM5_ERR_ARGUMENT, "65535");
    REFUSED(sm5_session_bind(session, "u7", "zero", NULL, &error), SM5_ERR_NOT_FOUND, "u7");
    REFUSED(sm5_session_bind(session, "u0", "missing.bin", TESTS_FOLDER, &error), SM5_ERR_IO, "missing.bin");
    REFUSED(sm5_session_bind(session, "u0", "@u7", NULL, &error), SM5_ERR_ARGUMENT, "no u7");
    REFUSED(sm5_session_bind(session, "u0", "@u1", NULL, &error), SM5_ERR_ARGUMENT, "bind it first");
    REFUSED(sm5_session_bind(session, "g0", "zero", NULL, &error), SM5_ERR_ARGUMENT, "own memory");
    REFUSED(sm5_session_bind_bytes(session, "s0", &word, 4, NULL, &error), SM5_ERR_ARGUMENT, "a sampler");
    REFUSED(sm5_session_binding(session, 99, &binding, &error), SM5_ERR_NOT_FOUND, "number 99");
    REFUSED(sm5_session_read(session, 99, 0, 4, &word, NULL, &error), SM5_ERR_NOT_FOUND, "number 99");
    REFUSED(sm5_session_read(session, 0, 16, 4, &word, NULL, &error), SM5_ERR_ARGUMENT, "the 16 of u0");
    REFUSED(sm5_session_read(session, 1, 0, 4, &word, NULL, &error), SM5_ERR_STATE, "nothing bound");
    REFUSED(sm5_session_read(session, 2, 0, 4, &word, NULL, &error), SM5_ERR_ARGUMENT, "not memory");
    REFUSED(sm5_session_read_element(session, 0, 4, &value, &error), SM5_ERR_ARGUMENT, "outside u0");
    REFUSED(sm5_session_eval_thread(session, (sm5_id){2, 0, 0}, "1", &value, &error), SM5_ERR_STATE, "running group");
    REFUSED(sm5_session_go_to(session, (sm5_instant){.turn = 1}, &error), SM5_ERR_NOT_FOUND, "not run in turn 1");
    REFUSED(sm5_session_go_to(session, (sm5_instant){.tick = 9}, &error), SM5_ERR_NOT_FOUND, "never comes");
    REFUSED(sm5_session_go_to_finding(session, &(sm5_finding){.rule = "race"}, &error), SM5_ERR_NOT_FOUND, "race");
    REFUSED(sm5_session_step_to(session, (sm5_goal)99, 0, &error), SM5_ERR_ARGUMENT, "no goal");
    assert_int_equal(sm5_session_now(session).tick, 1);
    assert_int_equal(eval_bits(session, "u0[1] + u0[2] + u0[3]"), 6);
    sm5_session_free(session);
}

static void interrupt(void *context, sm5_session *session)
{
    (void)context;
    sm5_session_interrupt(session);
}

TEST(an_interrupted_look_fails_and_an_interrupted_move_stops)
{
    sm5_session *session =
        open_compute(1, "mov r0.xy, l(50000)\nloop\nbreakc_z r0.x\niadd r0.x, r0.x, l(-1)\nendloop\nret");
    const sm5_cause *causes = NULL;
    uint32_t count = 0;
    run(session, 2);
    const sm5_instant end = sm5_session_now(session);
    sm5_session_on_progress(session, interrupt, NULL);
    REFUSED(sm5_session_why(session, "r0.y", 0, &causes, &count, &error), SM5_ERR_STATE, "interrupted");
    assert_int_equal(sm5_instant_compare(sm5_session_now(session), end), 0);
    OK(sm5_session_reverse_step_to(session, SM5_GOAL_INSTRUCTION, 0, &error));
    assert_int_equal(sm5_session_stop(session)->instruction, SM5_NONE);
    OK(sm5_session_set_option(session, "history", "0", &error));
    OK(sm5_session_go_to(session, end, &error));
    assert_int_equal(sm5_session_stop(session)->reason, SM5_STOP_INTERRUPT);
    sm5_session_free(session);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_option_reads_back_as_text_that_sets_it),
        cmocka_unit_test(nothing_runs_before_a_dispatch),
        cmocka_unit_test(a_refusal_leaves_the_session_where_it_was),
        cmocka_unit_test(an_interrupted_look_fails_and_an_interrupted_move_stops),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
