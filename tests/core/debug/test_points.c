#include "support/harness.h"

/* A breakpoint looks at a whole wave at once, and must agree with the expression for each thread alone. */
TEST(a_condition_stops_just_the_threads_for_which_it_holds)
{
    static const uint32_t words[] = {0,          1,          5,          0xffffffff, 0xfffffffb, 0x80000000,
                                     0x7fffffff, 0x40a00000, 0xc0a00000, 0x7fc00000, 0x7f800000, 0x3f000000};
    static const char *const terms[] = {"r1.x", "r2.x", "r3.x", "r0.x",       "vThreadID.x", "5",        "-5",
                                        "5u",   "0x5",  "5.0",  "0x40a00000", "0",           "16777217", "cb0[0].z"};
    static const char *const operations[] = {"+", "-", "*", "%", "&", "|", "^"};
    static const char *const relations[] = {"==", "!=", "<", "<=", ">", ">="};
    sm5_session *session = open_compute(COUNT(words), "dcl_constantbuffer cb0[1], immediateIndexed\n"
                                                      "dcl_resource_structured t0, 4\n"
                                                      "ld_structured r4.x, vThreadID.x, l(0), t0.xxxx\n"
                                                      "iadd r1.x, r4.x, l(0)\numax r2.x, r4.x, l(0)\n"
                                                      "mul r3.x, r4.x, l(1.0)\nor r0.x, r4.x, l(0)\nret");
    bind_words(session, "t0", words, COUNT(words), NULL);
    bind_words(session, "cb0", words, 4, NULL);
    uint64_t seed = 1;
#define ANY(list) (list)[random_word(&seed) % COUNT(list)]
    for (uint32_t round = 0; round < 3000; round++) {
        char condition[128];
        const char *a = ANY(terms);
        const char *b = ANY(terms);
        const char *c = ANY(terms);
        const char *relation = ANY(relations);
        if (round % 3 == 0) {
            (void)snprintf(condition, sizeof condition, "(%s %s %s) %s %s", a, ANY(operations), b, relation, c);
        } else if (round % 3 == 1) {
            (void)snprintf(condition, sizeof condition, "%s %s %s", a, relation, b);
        } else {
            (void)snprintf(condition, sizeof condition, "%s %s %s %s isnan(%s)", a, relation, b,
                           round % 2 ? "&&" : "||", c);
        }
        uint32_t id = 0;
        uint32_t stopped = 0;
        begin(session, 1);
        OK(sm5_session_break(session, 5, &(sm5_point_options){.condition = condition}, &id, &error));
        while (resume(session)->reason == SM5_STOP_BREAKPOINT) {
            stopped |= 1U << sm5_session_focused(session).x;
        }
        OK(sm5_session_delete_point(session, id, &error));
        for (uint32_t thread = 0; thread < COUNT(words); thread++) {
            focus(session, thread);
            const sm5_word holds = eval_word(session, "%s", condition);
            if ((holds.bits && !holds.undefined) != (stopped >> thread & 1)) {
                fail_msg("%s, for 0x%08" PRIx32, condition, words[thread]);
            }
        }
    }
    sm5_session_free(session);
}

static sm5_session *open_counting(void)
{
    sm5_session *session = open_compute(10, "dcl_uav_structured u0, 8\n"
                                            "mov r0.x, l(0)\nloop\n"
                                            "  uge r0.y, r0.x, l(3)\n  breakc_nz r0.y\n"
                                            "  call l0\nendloop\n" /* 4, 5 */
                                            "sync_g_t\n"
                                            "store_structured u0.x, vThreadID.x, l(4), r0.x\nret\n" /* 7, 8 */
                                            "label l0\niadd r0.x, r0.x, l(1)\nret");
    bind_spec(session, "u0", "zero,count=38");
    begin(session, 4);
    return session;
}

static void expect_threads(sm5_session *session, uint32_t first, uint32_t last)
{
    for (uint32_t thread = first; thread <= last; thread++) {
        assert_int_not_equal(resume(session)->reason, SM5_STOP_DONE);
        assert_int_equal(sm5_session_focused(session).x, thread);
    }
    assert_int_equal(resume(session)->reason, SM5_STOP_DONE);
    OK(sm5_session_enable_point(session, sm5_session_point(session, 0)->id, false, &error));
    OK(sm5_session_go_to_start(session, &error));
    assert_int_equal(resume(session)->reason, SM5_STOP_DONE);
    OK(sm5_session_delete_point(session, sm5_session_point(session, 0)->id, &error));
    OK(sm5_session_go_to_start(session, &error));
}

TEST(points_choose_their_threads)
{
    sm5_session *session = open_counting();
    const sm5_point_options range = {.thread = &(sm5_id){8, 0, 0}, .last_thread = &(sm5_id){12, 0, 0}};
    OK(sm5_session_break(session, 7, &range, NULL, &error));
    expect_threads(session, 8, 12);
    OK(sm5_session_break(session, 7, &(sm5_point_options){.group = &(sm5_id){2, 0, 0}, .ignore = 4}, NULL, &error));
    expect_threads(session, 24, 29);
    OK(sm5_session_watch(session, "u0[5 + 4].y@12", SM5_POINT_WATCH_WRITE, NULL, NULL, &error));
    assert_string_equal(sm5_session_point(session, 0)->subject, "u0[9].y@12");
    expect_threads(session, 9, 20);
    OK(sm5_session_watch(session, "u0", SM5_POINT_WATCH_WRITE, NULL, NULL, &error));
    expect_threads(session, 0, 37);
    REFUSED(sm5_session_watch(session, "u0[30]@9", SM5_POINT_WATCH_READ, NULL, NULL, &error), SM5_ERR_ARGUMENT,
            "1 to 8");
    sm5_session_free(session);
}

static void keep_line(void *context, uint32_t point, sm5_id thread, const char *line)
{
    char *text = context;
    (void)snprintf(text + strlen(text), 256 - strlen(text), "%" PRIu32 " %" PRIu32 " %s;", point, thread.x, line);
}

TEST(a_log_point_prints_and_goes_on)
{
    char text[256] = "";
    sm5_session *session = open_counting();
    const sm5_point_options options = {.thread = &(sm5_id){13, 0, 0}, .log = "{{{r0.x * 2}}} {r0.x:x}"};
    OK(sm5_session_break(session, 11, &options, NULL, &error));
    sm5_session_on_log(session, keep_line, text);
    assert_int_equal(resume(session)->reason, SM5_STOP_DONE);
    assert_string_equal(text, "1 13 {2} 0x00000001;1 13 {4} 0x00000002;1 13 {6} 0x00000003;");
    text[0] = '\0';
    focus(session, 13);
    while (step(session)->instruction != 6) {
    }
    assert_string_equal(text, "1 13 {2} 0x00000001;1 13 {4} 0x00000002;1 13 {6} 0x00000003;");
    REFUSED(sm5_session_break(session, 0, &(sm5_point_options){.log = "{r0"}, NULL, &error), SM5_ERR_ARGUMENT,
            "partner");
    sm5_session_free(session);
}

TEST(steps_reach_their_goals_in_both_directions)
{
    static const struct {
        bool back;
        sm5_goal goal;
        uint32_t argument, instruction, counted;
    } moves[] = {
        {false, SM5_GOAL_INSTRUCTION, 4, 4, 0}, {false, SM5_GOAL_NEXT, 0, 5, 1},
        {true, SM5_GOAL_NEXT, 0, 4, 0},         {false, SM5_GOAL_INSTRUCTION, 11, 11, 1},
        {true, SM5_GOAL_CALLER, 0, 4, 0},       {false, SM5_GOAL_INSTRUCTION, 10, 10, 0},
        {false, SM5_GOAL_CALLER, 0, 5, 1},      {false, SM5_GOAL_LOOP_EXIT, 0, 6, 3},
        {true, SM5_GOAL_LINE, 0, 3, 3},         {true, SM5_GOAL_LOOP_EXIT, 0, 1, 0},
        {false, SM5_GOAL_BARRIER, 0, 6, 3},
    };
    sm5_session *session = open_counting();
    focus(session, 15);
    for (size_t i = 0; i < COUNT(moves); i++) {
        OK((moves[i].back ? sm5_session_reverse_step_to : sm5_session_step_to)(session, moves[i].goal,
                                                                               moves[i].argument, &error));
        assert_int_equal(sm5_session_stop(session)->instruction, moves[i].instruction);
        assert_int_equal(eval_bits(session, "r0.x"), moves[i].counted);
    }
    REFUSED(sm5_session_step_to(session, SM5_GOAL_CALLER, 0, &error), SM5_ERR_STATE, "no subroutine");
    sm5_session_free(session);
}

TEST(a_finding_stays_known_after_going_back)
{
    sm5_session *session = open_counting();
    const sm5_finding *findings = NULL;
    uint32_t count = 0;
    OK(sm5_session_run(session, &error));
    focus(session, 0);
    assert_int_equal(count_findings(session), 0);
    OK(sm5_session_known_findings(session, &findings, &count, &error));
    assert_true(count == 1 && findings->count == 2);
    OK(sm5_session_go_to_finding(session, findings, &error));
    const sm5_stop *stop = sm5_session_stop(session);
    assert_true(stop->reason == SM5_STOP_FINDING && stop->thread.x == 38 && stop->instruction == 7);
    REFUSED(sm5_session_go_to(session, (sm5_instant){.tick = 1000}, &error), SM5_ERR_NOT_FOUND, "never comes");
    assert_int_equal(eval_bits(session, "vThreadID.x"), 38);
    sm5_session_free(session);
}

TEST(a_register_has_the_type_of_its_real_writer)
{
    sm5_session *session = open_compute(2, "if_z vThreadID.x\nineg r0.x, l(2)\nelse\nutof r0.x, l(0)\nendif\n"
                                           "f32tof16 r0.y, l(1.5)\nftod r0.zw, l(0.25)\nret");
    static const char *const wanted[] = {"(-2, 1.5, 0.25)", "(0.0, 1.5, 0.25)"};
    run(session, 1);
    for (uint32_t thread = 0; thread < 2; thread++) {
        char *text = NULL;
        focus(session, thread);
        OK(sm5_session_format(session, "r0", SM5_TYPE_AUTO, &text, &error));
        assert_string_equal(text, wanted[thread]);
        free(text);
    }
    OK(sm5_session_set(session, "r0.x", "3", &error));
    OK(sm5_session_set(session, "r0.zw", "0.1", &error));
    assert_int_equal(eval_bits(session, "r0.x"), bits_of(3));
    assert_int_equal(eval_bits(session, "r0.z"), 0x9999999a);
    sm5_session_free(session);
}

static void interrupt_run(void *context, sm5_session *session)
{
    ++*(int *)context;
    sm5_session_interrupt(session);
}

TEST(a_progress_handler_can_interrupt)
{
    int calls = 0;
    sm5_session *session = open_compute(1, "loop\nendloop\nret");
    begin(session, 1);
    sm5_session_on_progress(session, interrupt_run, &calls);
    assert_int_equal(resume(session)->reason, SM5_STOP_INTERRUPT);
    OK(sm5_session_step_to(session, SM5_GOAL_BARRIER, 0, &error));
    assert_int_equal(sm5_session_stop(session)->reason, SM5_STOP_INTERRUPT);
    assert_int_equal(calls, 2);
    sm5_session_free(session);
}

TEST(a_reload_keeps_bindings_and_moves_breakpoints)
{
    static const char changed[] = "cs_5_0\ndcl_uav_structured u0, 4\ndcl_temps 1\ndcl_thread_group 1, 1, 1\n"
                                  "mov r0.x, l(9)\nsync_g_t\nstore_structured u0.x, l(75), l(0), r0.x\nret\n";
    sm5_session *session = open_counting();
    sm5_program *program = NULL;
    OK(sm5_session_watch(session, "r5.x", SM5_POINT_WATCH_WRITE, NULL, NULL, &error));
    OK(sm5_session_break(session, 6, &(sm5_point_options){.temporary = true}, NULL, &error));
    OK(sm5_program_load(changed, strlen(changed), "changed", &program, &error));
    OK(sm5_session_reload(session, program, &error));
    sm5_program_free(program);
    assert_true(resume(session)->point == 2 && sm5_session_stop(session)->instruction == 1);
    assert_null(sm5_session_point(session, 0));
    resume(session);
    assert_int_equal(eval_bits(session, "u0[75]"), 9);
    sm5_session_free(session);
}

TEST(a_thread_stops_once_at_the_first_point_that_wants_it)
{
    /* Both threads meet two breakpoints at 0, and there two catches for each of two findings. */
    static const struct {
        uint32_t point, thread;
        const char *resource;
    } stops[] = {{2, 0, ""}, {1, 1, ""}, {4, 0, "cb0"}, {4, 0, "cb1"}, {3, 1, "cb0"}, {3, 1, "cb1"}};
    sm5_session *session = open_compute(2, "dcl_constantbuffer cb0[1], immediateIndexed\n"
                                           "dcl_constantbuffer cb1[1], immediateIndexed\n"
                                           "iadd r0.x, cb0[0].x, cb1[0].x\nret");
    const sm5_point_options second_thread = {.condition = "vThreadID.x == 1"};
    OK(sm5_session_break(session, 0, &second_thread, NULL, &error));
    OK(sm5_session_break(session, 0, NULL, NULL, &error));
    OK(sm5_session_catch(session, "unbound", &second_thread, NULL, &error));
    OK(sm5_session_catch(session, "all", NULL, NULL, &error));
    begin(session, 1);
    for (size_t i = 0; i < 2 * COUNT(stops); i++) {
        const size_t k = i < COUNT(stops) ? i : 2 * COUNT(stops) - 1 - i;
        if (i == COUNT(stops)) {
            assert_int_equal(resume(session)->reason, SM5_STOP_DONE);
        }
        OK((i < COUNT(stops) ? sm5_session_continue : sm5_session_reverse_continue)(session, &error));
        const sm5_stop *stop = sm5_session_stop(session);
        assert_int_equal(stop->point, stops[k].point);
        assert_int_equal(stop->thread.x, stops[k].thread);
        assert_string_equal(stop->finding.resource, stops[k].resource);
    }
    OK(sm5_session_go_to(session, (sm5_instant){.reason = SM5_STOP_FINDING}, &error));
    assert_int_equal(sm5_session_stop(session)->point, 4);
    sm5_session_free(session);
}

TEST(a_point_that_cannot_apply_is_refused)
{
    const sm5_id ids[] = {{4, 0, 0}, {3, 0, 0}};
    sm5_session *session = open_counting();
    REFUSED(sm5_session_break(session, 12, NULL, NULL, &error), SM5_ERR_ARGUMENT, "no instruction 12");
    REFUSED(sm5_session_break(session, 0, &(sm5_point_options){.group = ids}, NULL, &error), SM5_ERR_NOT_FOUND,
            "no group 4");
    REFUSED(sm5_session_break(session, 0, &(sm5_point_options){.thread = ids, .group = ids}, NULL, &error),
            SM5_ERR_ARGUMENT, "or a group");
    REFUSED(sm5_session_break(session, 0, &(sm5_point_options){.thread = ids, .last_thread = ids + 1}, NULL, &error),
            SM5_ERR_ARGUMENT, "no thread lies");
    REFUSED(sm5_session_watch(session, "r0", SM5_POINT_CATCH, NULL, NULL, &error), SM5_ERR_ARGUMENT,
            "writes, reads or both");
    REFUSED(sm5_session_watch(session, "vThreadID", SM5_POINT_WATCH_WRITE, NULL, NULL, &error), SM5_ERR_ARGUMENT,
            "cannot write");
    REFUSED(sm5_session_delete_point(session, 1, &error), SM5_ERR_NOT_FOUND, "number 1");
    assert_null(sm5_session_point(session, 0));
    sm5_session_free(session);
}

TEST(a_reload_keeps_an_interpolated_input_or_refuses)
{
    static const char whole[] = "// Input signature:\n//\n// Name Index Mask Register SysValue Format Used\n"
                                "// -------------------- ----- ------ -------- -------- ------- ------\n"
                                "// TEXCOORD 0 x 0 NONE uint x\n//\n"
                                "ps_5_0\ndcl_input_ps constant v0.x\nret";
    static const char *const listings[] = {"vs_5_0\ndcl_input v0.x\nret", whole};
    sm5_session *session = open_listing("ps_5_0\ndcl_input_ps linear v0.x\nret");
    bind_spec(session, "v0", "uv");
    begin(session, 1);
    for (size_t i = 0; i < COUNT(listings); i++) {
        sm5_program *program = NULL;
        OK(sm5_program_load(listings[i], strlen(listings[i]), "changed", &program, &error));
        REFUSED(sm5_session_reload(session, program, &error), i ? SM5_OK : SM5_ERR_ARGUMENT, NULL);
        assert_int_equal(eval_bits(session, "v0.x"), bits_of(0.5F));
        sm5_program_free(program);
    }
    assert_int_equal(eval_word(session, "v0.x").type, SM5_TYPE_U32);
    sm5_session_free(session);
}

TEST(a_catch_adds_its_rule_to_the_known_findings)
{
    sm5_session *session = open_compute(1, "mov r0.x, l(0)\nudiv r0.y, null, l(1), r0.x\nret");
    const sm5_finding *findings = NULL;
    uint32_t count = 0;
    run(session, 1);
    OK(sm5_session_go_to_start(session, &error));
    OK(sm5_session_catch(session, "div-zero", NULL, NULL, &error));
    OK(sm5_session_known_findings(session, &findings, &count, &error));
    assert_int_equal(count, 1);
    assert_int_equal(count_findings(session), 0);
    sm5_session_free(session);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_condition_stops_just_the_threads_for_which_it_holds),
        cmocka_unit_test(points_choose_their_threads),
        cmocka_unit_test(a_log_point_prints_and_goes_on),
        cmocka_unit_test(steps_reach_their_goals_in_both_directions),
        cmocka_unit_test(a_finding_stays_known_after_going_back),
        cmocka_unit_test(a_register_has_the_type_of_its_real_writer),
        cmocka_unit_test(a_progress_handler_can_interrupt),
        cmocka_unit_test(a_reload_keeps_bindings_and_moves_breakpoints),
        cmocka_unit_test(a_thread_stops_once_at_the_first_point_that_wants_it),
        cmocka_unit_test(a_point_that_cannot_apply_is_refused),
        cmocka_unit_test(a_reload_keeps_an_interpolated_input_or_refuses),
        cmocka_unit_test(a_catch_adds_its_rule_to_the_known_findings),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
