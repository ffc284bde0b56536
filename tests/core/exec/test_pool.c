#include "support/harness.h"

#include "debug/session.h"
#include "exec/pool.h"

enum { GROUPS = 61, THREADS = 100, WORDS = GROUPS * THREADS };

#define HEAD "dcl_uav_structured u0, 4\ndcl_uav_raw u1\ndcl_tgsm_structured g0, 4, 100\n"
#define OWN "store_structured u0.x, vThreadID.x, l(0), vThreadID.x\n"
#define BIN "and r1.x, vThreadID.x, l(60)\n"

static const struct {
    const char *name, *code, *u0;
    sm5_pool_outcome outcome;
} cases[] = {
    {"own words", OWN "ld_structured r0.x, vThreadID.x, l(0), u0.xxxx\nld_raw r0.y, l(8), u1.xxxx\n", "zero",
     SM5_POOL_FINISHED},
    {"offenders in many groups", "imul null, r0.x, vThreadID.x, l(2)\nstore_structured u0.x, r0.x, l(0), r7.x\n",
     "zero", SM5_POOL_FINISHED},
    {"undefined words", "and r0.x, vThreadID.x, l(1)\nif_z r0.x\n" OWN "endif\n", "undefined", SM5_POOL_FINISHED},
    {"races within groups",
     "store_structured g0.x, l(0), l(0), vThreadID.x\nstore_structured u0.x, vThreadGroupID.x, l(0), vThreadID.x\n",
     "zero", SM5_POOL_FINISHED},
    {"sums", BIN "atomic_iadd u1, r1.x, vThreadID.x\natomic_iadd u1, l(0), l(1)\n", "zero", SM5_POOL_FINISHED},
    {"maxima", BIN "atomic_umax u1, r1.x, vThreadID.x\n", "zero", SM5_POOL_FINISHED},
    {"two kinds of atomic", "atomic_iadd u1, l(0), l(3)\natomic_xor u1, l(0), vThreadID.x\n", "zero",
     SM5_POOL_ABANDONED},
    {"tickets", "imm_atomic_iadd r0.x, u1, l(0), l(1)\nstore_structured u0.x, r0.x, l(0), vThreadID.x\n", "zero",
     SM5_POOL_ABANDONED},
    {"a race between groups", "store_structured u0.x, vThreadIDInGroupFlattened.x, l(0), vThreadID.x\n", "zero",
     SM5_POOL_ABANDONED},
    {"a neighbour's word", OWN "iadd r0.x, -vThreadID.x, l(6099)\nld_structured r0.x, r0.x, l(0), u0.xxxx\n", "zero",
     SM5_POOL_ABANDONED},
    {"a spoiled UAV",
     OWN "ieq r0.x, vThreadID.x, l(3000)\nif_nz r0.x\nstore_structured u0.x, l(0), l(4), l(1)\nendif\n", "zero",
     SM5_POOL_ABANDONED},
    {"a limit", OWN "ieq r0.x, vThreadID.x, l(3000)\nloop\nbreakc_z r0.x\nendloop\n", "zero", SM5_POOL_ABANDONED},
    {"a counter", "imm_atomic_alloc r0.x, u0\nstore_structured u0.x, r0.x, l(0), vThreadID.x\n", "zero",
     SM5_POOL_DECLINED},
};

static sm5_session *open_case(size_t i, const char *jobs, const char *checks)
{
    static const uint32_t start[16] = {5, 6000, 7};
    char spec[32];
    sm5_session *session = open_compute(THREADS, HEAD "%s", cases[i].code);
    assert_true(snprintf(spec, sizeof spec, "%s,count=%d", cases[i].u0, WORDS) > 0);
    bind_spec(session, "u0", spec);
    bind_words(session, "u1", start, COUNT(start), NULL);
    OK(sm5_session_set_option(session, "history", "0", &error));
    OK(sm5_session_set_option(session, "max-steps", "1000", &error));
    OK(sm5_session_set_option(session, "jobs", jobs, &error));
    OK(sm5_session_set_option(session, "checks", checks, &error));
    begin(session, GROUPS);
    return session;
}

static void expect_same_memory(sm5_session *a, sm5_session *b, uint32_t resource, size_t size)
{
    static uint8_t bytes[2][4 * WORDS];
    static bool undefined[2][4 * WORDS];
    OK(sm5_session_read(a, resource, 0, size, bytes[0], undefined[0], &error));
    OK(sm5_session_read(b, resource, 0, size, bytes[1], undefined[1], &error));
    assert_memory_equal(bytes[0], bytes[1], size);
    assert_memory_equal(undefined[0], undefined[1], size);
}

static void expect_same_findings(sm5_session *a, sm5_session *b)
{
    const sm5_finding *found[2];
    uint32_t counts[2];
    char texts[2][SM5_FINDING_TEXT_SIZE];
    OK(sm5_session_findings(a, &found[0], &counts[0], &error));
    OK(sm5_session_findings(b, &found[1], &counts[1], &error));
    assert_int_equal(counts[0], counts[1]);
    for (uint32_t i = 0; i < counts[0]; i++) {
        assert_string_equal(sm5_finding_format(&found[0][i], texts[0]), sm5_finding_format(&found[1][i], texts[1]));
        assert_int_equal(found[0][i].count, found[1][i].count);
    }
}

TEST(host_threads_never_show)
{
    for (size_t i = 0; i < 2 * COUNT(cases); i++) {
        sm5_session *one = open_case(i / 2, "1", i % 2 ? "none" : "all");
        sm5_session *many = open_case(i / 2, "4", i % 2 ? "none" : "all");
        OK(sm5_session_run(one, &error));
        OK(sm5_session_run(many, &error));
        assert_int_equal(sm5_session_stop(one)->reason, sm5_session_stop(many)->reason);
        assert_int_equal(sm5_session_progress(one).instructions, sm5_session_progress(many).instructions);
        expect_same_memory(one, many, 0, sizeof(uint32_t) * WORDS);
        expect_same_memory(one, many, 1, 64);
        expect_same_findings(one, many);
        sm5_session_free(one);
        sm5_session_free(many);
    }
}

/* A pool may finish even so if one host thread happens to get all the groups, so only the converse is certain. */
TEST(independent_groups_do_run_in_a_pool)
{
    for (size_t i = 0; i < COUNT(cases); i++) {
        sm5_session *session = open_case(i, "4", "all");
        const sm5_pool_outcome outcome = sm5_run_in_parallel(session->timeline.machine, NULL, NULL);
        if (outcome != cases[i].outcome && !(cases[i].outcome == SM5_POOL_ABANDONED && outcome == SM5_POOL_FINISHED)) {
            fail_msg("%s: outcome %d", cases[i].name, outcome);
        }
        sm5_session_free(session);
    }
}

TEST(claims_clash_exactly_where_a_writer_meets_anyone)
{
    /* Each step is a machine, r or w, and a word. The last step clashes, or none does. */
    static const struct {
        const char *steps;
        bool clashes;
    } sequences[] = {
        {"0w1 0w1 0r1 1w2 1r3 0r3", false},
        {"0r1 0w1", false},
        {"0w1 1w1", true},
        {"0w1 1r1", true},
        {"0r1 1w1", true},
        {"0r1 1r1 0w1", true},
        {"0r1 1r1 1w1", true},
    };
    for (size_t i = 0; i < COUNT(sequences); i++) {
        sm5_shared_claims shared = {0};
        sm5_own_claims own[2] = {{0}};
        for (const char *at = sequences[i].steps;; at += 4) {
            const sm5_claims claims = {&shared, &own[at[0] - '0'], 2};
            const uint32_t byte[SM5_LANES] = {4 * (uint32_t)(at[2] - '0')};
            assert_int_equal(sm5_claim(&claims, byte, (sm5_lanes[4]){1}, at[1] == 'w'), at[3] || !sequences[i].clashes);
            if (!at[3]) {
                break;
            }
        }
    }
}

TEST(a_wave_claims_its_own_words_and_no_others)
{
    enum { BLOCKS = 8 };
    uint64_t seed = 1;
    for (uint32_t round = 0; round < 400; round++) {
        const uint32_t first = random_word(&seed) % 128;
        const uint32_t step = random_word(&seed) % 3;
        const uint32_t gap = random_word(&seed) % 2 * 9; /* between rows of 8 lanes */
        const sm5_lanes lanes = round % 2 ? SM5_ALL_LANES : ~sm5_lane_bit(random_word(&seed) % SM5_LANES);
        const sm5_lanes reached[4] = {lanes, round % 3 == 1 ? lanes : 0, round % 3 == 2 ? lanes : 0, 0};
        uint32_t byte[SM5_LANES];
        uint64_t wanted[BLOCKS] = {0};
        for (uint32_t lane = 0; lane < SM5_LANES; lane++) {
            const uint32_t word = first + lane * step + lane / 8 * gap;
            byte[lane] = 4 * word;
            for (uint32_t k = 0; k < 4; k++) {
                wanted[(word + k) / 64] |= (uint64_t)sm5_has_bit(reached[k], lane) << (word + k) % 64;
            }
        }
        sm5_shared_claims shared[BLOCKS] = {0};
        sm5_own_claims own[2][BLOCKS] = {0};
        assert_true(sm5_claim(&(sm5_claims){shared, own[0], 2}, byte, reached, true));
        for (uint32_t block = 0; block < BLOCKS; block++) {
            assert_int_equal(shared[block].written, wanted[block]);
        }
        assert_false(sm5_claim(&(sm5_claims){shared, own[1], 2}, byte, reached, false));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(host_threads_never_show),
        cmocka_unit_test(independent_groups_do_run_in_a_pool),
        cmocka_unit_test(claims_clash_exactly_where_a_writer_meets_anyone),
        cmocka_unit_test(a_wave_claims_its_own_words_and_no_others),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
