/* Any walk through a dispatch, forwards and backwards, meets the states of a straight run. */
#include "support/harness.h"

enum { THREADS = 70, GROUPS = 6, WORDS = THREADS * GROUPS, MOVES = 60, SEEDS = 4 };

/* Divergence, a call, shared memory, an array, atomics between groups, and stores past the end of u0. */
static const char listing[] = "dcl_constantbuffer cb0[1], immediateIndexed\n"
                              "dcl_resource_raw t0\ndcl_uav_structured u0, 4\ndcl_uav_raw u1\n"
                              "dcl_indexableTemp x0[2], 4\ndcl_tgsm_structured g0, 4, 70\n"
                              "and r0.y, vThreadID.x, l(12)\n"
                              "ld_raw r0.x, r0.y, t0.xxxx\n"
                              "mov x0[0].x, vThreadID.x\n"
                              "loop\n"
                              "  breakc_z r0.y\n"
                              "  call l0\n" /* 5 */
                              "  iadd r0.y, r0.y, l(-1)\n"
                              "endloop\n"
                              "store_structured g0.x, vThreadIDInGroupFlattened, l(0), r0.x\n"
                              "sync_g_t\n"
                              "iadd r1.x, l(69), -vThreadIDInGroupFlattened\n" /* 10 */
                              "ld_structured r1.x, r1.x, l(0), g0.xxxx\n"
                              "imm_atomic_iadd r1.y, u1, l(0), r1.x\n"
                              "xor r1.y, r1.y, x0[0].x\n"
                              "store_structured u0.x, vThreadID.x, l(0), r1.y\n"
                              "ret\n"
                              "label l0\nimad r0.x, r0.x, cb0[0].x, x0[0].x\nret";

static sm5_session *open_subject(const char *history, const char *schedule)
{
    sm5_session *session = open_compute(THREADS, "%s", listing);
    OK(sm5_session_set_option(session, "history", history, &error));
    OK(sm5_session_set_option(session, "schedule", schedule, &error));
    bind_words(session, "cb0", (const uint32_t[]){3, 0, 0, 0}, 4, NULL);
    bind_words(session, "t0", (const uint32_t[]){11, 22, 33, 44}, 4, NULL);
    bind_spec(session, "u0", "zero,count=417");
    bind_spec(session, "u1", "zero,size=4");
    begin(session, GROUPS);
    return session;
}

static uint64_t mix(uint64_t hash, uint64_t value)
{
    return (hash ^ value) * UINT64_C(0x100000001b3);
}

static uint64_t mix_resource(uint64_t hash, sm5_session *session, uint32_t resource)
{
    sm5_value value;
    for (uint32_t i = 0; sm5_session_read_element(session, resource, i, &value, NULL) == SM5_OK; i++) {
        hash = mix(hash, (uint64_t)value.words[0].bits << 1 | value.words[0].undefined);
    }
    return hash;
}

static uint64_t state_of(sm5_session *session)
{
    const sm5_finding *findings = NULL;
    uint32_t count = 0;
    uint64_t hash = sm5_session_progress(session).instructions;
    OK(sm5_session_findings(session, &findings, &count, &error));
    for (uint32_t i = 0; i < count; i++) {
        hash = mix(mix(hash, findings[i].instruction), findings[i].count);
    }
    for (uint32_t i = 0; i < sm5_program_resource_count(sm5_session_program(session)); i++) {
        hash = mix_resource(hash, session, i);
    }
    sm5_thread_info thread;
    for (uint32_t i = 0; sm5_session_thread(session, i, &thread); i++) {
        sm5_value value;
        hash = mix(mix(hash, thread.instruction), thread.steps);
        if (i % 23 == 0) {
            OK(sm5_session_eval_thread(session, thread.thread, "asuint(r0.xy) ^ asuint(r1.xy)", &value, &error));
            hash = mix(mix(hash, value.words[0].bits), value.words[1].bits);
        }
    }
    return hash;
}

/* Takes a session with no history straight to where `walker` stands, and makes the edits that lie on the way. */
static void compare_with_straight_run(sm5_session *walker, const char *schedule)
{
    sm5_session *straight = open_subject("0", schedule);
    const sm5_instant now = sm5_session_now(walker);
    const sm5_edit *edit = NULL;
    for (uint32_t i = 0; (edit = sm5_session_edit(walker, i)) && sm5_instant_compare(edit->when, now) <= 0; i++) {
        char bits[16];
        (void)snprintf(bits, sizeof bits, "0x%" PRIx32, edit->value.bits);
        OK(sm5_session_go_to(straight, edit->when, &error));
        OK(sm5_session_set(straight, edit->place, bits, &error));
    }
    OK(sm5_session_go_to(straight, (sm5_instant){now.turn, now.tick, now.thread, SM5_STOP_STEP}, &error));
    assert_int_equal(state_of(walker), state_of(straight));
    sm5_session_free(straight);
}

static void make_move(sm5_session *session, uint64_t *seed, bool edits)
{
    static const char *const places[] = {"r0.x", "x0[0].x", "g0[5]", "u0[9]", "u1[0]", "cb0[0].x", "t0[1]"};
    const char *place = places[random_word(seed) % COUNT(places)];
    const sm5_cause *causes = NULL;
    uint32_t count = 0;
    char value[16];
    switch (random_word(seed) % (edits ? 11 : 9)) {
    case 0:
        step(session);
        break;
    case 1:
        OK(sm5_session_reverse_step(session, &error));
        break;
    case 2:
        resume(session);
        break;
    case 3:
        OK(sm5_session_reverse_continue(session, &error));
        break;
    case 4:
        focus(session, random_word(seed) % WORDS);
        break;
    case 5:
        OK(sm5_session_step_to(session, SM5_GOAL_INSTRUCTION, random_word(seed) % 16, &error));
        break;
    case 6:
        OK(sm5_session_reverse_step_to(session, SM5_GOAL_NEXT, 0, &error));
        break;
    case 7:
        OK(sm5_session_why(session, place, 6, &causes, &count, &error));
        break;
    case 8:
        OK(sm5_session_run(session, &error));
        break;
    default:
        (void)snprintf(value, sizeof value, "0x%" PRIx32, random_word(seed));
        OK(sm5_session_set(session, place, value, &error));
    }
}

static void add_points(sm5_session *session)
{
    OK(sm5_session_break(session, 6, &(sm5_point_options){.condition = "vThreadID.x % 97 == 4"}, NULL, &error));
    OK(sm5_session_watch(session, "u0[100]@3", SM5_POINT_WATCH_WRITE, NULL, NULL, &error));
    OK(sm5_session_watch(session, "g0[5]", SM5_POINT_WATCH_ACCESS, NULL, NULL, &error));
    OK(sm5_session_catch(session, "oob", NULL, NULL, &error));
}

static const struct {
    const char *history, *schedule;
} setups[] = {{"256", "forward"}, {"1", "forward"}, {"0", "forward"}, {"1", "reverse"}, {"256", "seed:7"}};

TEST(any_walk_meets_the_states_of_a_straight_run)
{
    for (size_t i = 0; i < COUNT(setups) * SEEDS; i++) {
        const char *schedule = setups[i / SEEDS].schedule;
        sm5_session *session = open_subject(setups[i / SEEDS].history, schedule);
        uint64_t seed = (i + 1) * UINT64_C(0x9e3779b97f4a7c15);
        add_points(session);
        for (uint32_t move = 0; move < MOVES; move++) {
            make_move(session, &seed, i % SEEDS != 0);
            compare_with_straight_run(session, schedule);
        }
        OK(sm5_session_run(session, &error));
        compare_with_straight_run(session, schedule);
        sm5_session_free(session);
    }
}

static void expect_at(const sm5_session *session, sm5_instant wanted)
{
    const sm5_instant now = sm5_session_now(session);
    assert_int_equal(now.reason, wanted.reason);
    assert_int_equal(sm5_instant_compare(now, wanted), 0);
    assert_int_equal(now.thread.x, wanted.thread.x);
}

TEST(the_stops_are_the_same_in_both_directions)
{
    for (size_t i = 0; i < COUNT(setups); i++) {
        sm5_session *session = open_subject(setups[i].history, setups[i].schedule);
        sm5_instant stops[128] = {{0}};
        size_t count = 0;
        add_points(session);
        while (resume(session)->reason != SM5_STOP_DONE) {
            assert_true(count < COUNT(stops));
            stops[count++] = sm5_session_now(session);
        }
        /* Threads 4, 101, 198, 295 and 392 loop 4, 4, 4, 4 and 8 times; 3 words; 2 accesses a group; 3 stores. */
        assert_int_equal(count, 24 + 3 + 2 * GROUPS + 3);
        for (size_t k = count; k-- > 0;) {
            OK(sm5_session_reverse_continue(session, &error));
            expect_at(session, stops[k]);
        }
        OK(sm5_session_reverse_continue(session, &error));
        assert_int_equal(sm5_session_stop(session)->reason, SM5_STOP_START);
        for (size_t k = count - 1; k-- > 0;) {
            OK(sm5_session_go_to(session, stops[k], &error));
            expect_at(session, stops[k]);
            resume(session);
            expect_at(session, stops[k + 1]);
        }
        sm5_session_free(session);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_walk_meets_the_states_of_a_straight_run),
        cmocka_unit_test(the_stops_are_the_same_in_both_directions),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
