/* Mistakes that shader debuggers are known to have shipped. Each test covers every case of its kind. */
#include "support/operation.h"

enum { WORDS = 24 };

/* Word i holds 100 + i. */
static void bind_counting(sm5_session *session, const char *slot, size_t count, const char *keys)
{
    uint32_t *words = calloc(count, sizeof *words);
    assert_non_null(words);
    for (uint32_t i = 0; i < count; i++) {
        words[i] = 100 + i;
    }
    bind_words(session, slot, words, count, keys);
    free(words);
}

/* Component c of r0 in a thread of the first group. */
static uint32_t result_of(sm5_session *session, uint32_t thread, uint32_t c)
{
    focus(session, thread);
    return eval_bits(session, "r0[%" PRIu32 "]", c);
}

TEST(raw_bounds_are_in_bytes_and_apply_to_each_word)
{
    for (uint32_t size = 1; size <= 8; size++) {
        sm5_session *session = open_compute(40, "dcl_resource_raw t0\ndcl_uav_raw u0\nishl r1.x, vThreadID.x, l(2)\n"
                                                "ld_raw r0.xyzw, r1.x, t0.xyzw\nishl r1.x, vThreadID.x, l(4)\n"
                                                "store_raw u0.xyzw, r1.x, l(1, 2, 3, 4)");
        uint32_t stored[8];
        bind_counting(session, "t0", size, NULL);
        bind_counting(session, "u0", size, NULL);
        run(session, 1);
        read_words(session, "u0", stored, size);
        for (uint32_t i = 0; i < 40 * 4; i++) {
            const uint32_t word = i / 4 + i % 4;
            assert_int_equal(result_of(session, i / 4, i % 4), word < size ? 100 + word : 0);
            assert_true(i >= size || stored[i] == 1 + i % 4);
        }
        sm5_session_free(session);
    }
}

static const struct {
    const char *declaration, *load, *slot, *keys;
} loads[] = {
    /* Each reads the four words of element 1. */
    {"dcl_resource_raw t0", "ld_raw r0.%s, l(16), t0.%s", "t0", ""},
    {"dcl_uav_raw u0", "ld_raw r0.%s, l(16), u0.%s", "u0", ""},
    {"dcl_resource_structured t0, 16", "ld_structured r0.%s, l(1), l(0), t0.%s", "t0", ""},
    {"dcl_uav_structured u0, 16", "ld_structured r0.%s, l(1), l(0), u0.%s", "u0", ""},
    {"dcl_resource_buffer (uint,uint,uint,uint) t0", "ld r0.%s, l(1,0,0,0), t0.%s", "t0", "format=R32G32B32A32_UINT"},
    {"dcl_resource_texture2d (uint,uint,uint,uint) t0", "ld r0.%s, l(1,0,0,0), t0.%s", "t0", "width=3,height=2"},
    {"dcl_resource_texture2dms(2) (uint,uint,uint,uint) t0", "ldms r0.%s, l(1,0,0,0), t0.%s, l(0)", "t0",
     "width=3,samples=2"},
    {"dcl_constantbuffer cb0[6], immediateIndexed", "mov r0.%s, cb0[1].%s", "cb0", ""},
    {"dcl_tgsm_raw g0, 32\ndcl_resource_raw t0\nld_raw r1.xyzw, l(16), t0.xyzw\nstore_raw g0.xyzw, l(16), r1.xyzw",
     "ld_raw r0.%s, l(16), g0.%s", "t0", ""},
};

static void spell_mask(uint32_t mask, char letters[5])
{
    for (uint32_t c = 0; c < 4; c++) {
        *letters = "xyzw"[c];
        letters += mask >> c & 1;
    }
    *letters = '\0';
}

static void check_load(const char *declaration, const char *load, const char *slot, const char *keys,
                       const uint32_t channels[4])
{
    static const char *const swizzles[] = {"xyzw", "yxzw", "wzyx", "zwxy", "yyww"};
    for (uint32_t i = COUNT(swizzles); i < 16 * COUNT(swizzles); i++) {
        const uint32_t mask = i / (uint32_t)COUNT(swizzles);
        const char *swizzle = swizzles[i % COUNT(swizzles)];
        char letters[5];
        char code[128];
        spell_mask(mask, letters);
        (void)snprintf(code, sizeof code, load, letters, swizzle);
        sm5_session *session = open_compute(1, "%s\nmov r0.xyzw, l(7, 7, 7, 7)\n%s", declaration, code);
        bind_counting(session, slot, WORDS, *keys ? keys : NULL);
        run(session, 1);
        for (uint32_t c = 0; c < 4; c++) {
            if (result_of(session, 0, c) != (mask >> c & 1 ? channels[(swizzle[c] - 'w' + 3) % 4] : 7)) {
                fail_msg("%s: component %" PRIu32 " is %" PRIu32, code, c, result_of(session, 0, c));
            }
        }
        sm5_session_free(session);
    }
}

TEST(a_load_gives_each_component_of_its_mask_the_word_that_the_swizzle_names)
{
    for (size_t i = 0; i < COUNT(loads); i++) {
        check_load(loads[i].declaration, loads[i].load, loads[i].slot, loads[i].keys, (uint32_t[]){104, 105, 106, 107});
    }
    check_load("dcl_uav_typed_buffer (uint,uint,uint,uint) u0", "ld_uav_typed r0.%s, l(1,0,0,0), u0.%s", "u0",
               "format=R32_UINT", (uint32_t[]){101, 0, 0, 1});
}

TEST(a_view_of_part_of_a_buffer_starts_and_ends_where_it_says)
{
    static const struct {
        const char *code, *slot, *keys;
        uint32_t first, step; /* in words */
    } views[] = {
        {"dcl_resource_structured t0, 8\nld_structured r0.x, vThreadID.x, l(0), t0.xxxx", "t0", "first=5,count=3", 10,
         2},
        {"dcl_uav_structured u0, 8\nld_structured r0.x, vThreadID.x, l(4), u0.xxxx", "u0", "first=5,count=3", 11, 2},
        {"dcl_resource_buffer (uint,uint,uint,uint) t0\nld r0.x, vThreadID.xxxx, t0.yyyy", "t0",
         "format=R32G32_UINT,first=5,count=3", 11, 2},
        {"dcl_uav_typed_buffer (uint,uint,uint,uint) u0\nld_uav_typed r0.x, vThreadID.xxxx, u0.xxxx", "u0",
         "first=5,count=3", 5, 1},
        {"dcl_resource_raw t0\nishl r0.x, vThreadID.x, l(2)\nld_raw r0.x, r0.x, t0.xxxx", "t0", "first=8,count=3", 8,
         1},
    };
    for (size_t i = 0; i < COUNT(views); i++) {
        sm5_session *session = open_compute(5, "%s", views[i].code);
        bind_counting(session, views[i].slot, WORDS, views[i].keys);
        run(session, 1);
        for (uint32_t thread = 0; thread < 5; thread++) {
            assert_int_equal(result_of(session, thread, 0),
                             thread < 3 ? 100 + views[i].first + thread * views[i].step : 0);
        }
        sm5_session_free(session);
    }
}

TEST(constants_are_bounded_by_the_buffer_and_not_by_the_declaration)
{
    static const uint32_t indices[] = {1, 2, 100, 4095, 4096, UINT32_MAX};
    for (size_t i = 0; i < COUNT(indices); i++) {
        sm5_session *session = open_compute(
            1, "dcl_constantbuffer cb0[2], dynamicIndexed\nmov r0.x, l(0x%" PRIx32 ")\nmov r0.x, cb0[r0.x + 0].z",
            indices[i]);
        bind_counting(session, "cb0", 4096 * 4, NULL);
        run(session, 1);
        assert_int_equal(eval_word(session, "r0.x").bits, indices[i] < 4096 ? 102 + 4 * indices[i] : 0);
        assert_int_equal(finding_of(session, "cb-past-decl") != NULL, indices[i] >= 2 && indices[i] < 4096);
        sm5_session_free(session);
    }
}

TEST(default_runs_only_when_no_case_fits_wherever_it_stands)
{
    static const char *const fallback = "default\nmov r0.x, l(9)\nbreak\n";
    for (uint32_t place = 0; place < 4; place++) { /* the last has no default */
        sm5_session *session =
            open_compute(5,
                         "mov r0.x, l(8)\nswitch vThreadID.x\n%scase l(3)\nmov r0.x, l(3)\nbreak\n"
                         "%scase l(1)\nmov r0.x, l(1)\nbreak\n%sendswitch",
                         place == 0 ? fallback : "", place == 1 ? fallback : "", place == 2 ? fallback : "");
        run(session, 1);
        for (uint32_t thread = 0; thread < 5; thread++) {
            assert_int_equal(result_of(session, thread, 0), thread % 2 ? thread : place < 3 ? 9 : 8);
        }
        sm5_session_free(session);
    }
}

TEST(alloc_gives_the_old_count_and_consume_the_new)
{
    for (uint32_t consumes = 0; consumes < 2; consumes++) {
        sm5_session *session =
            open_compute(70, "dcl_uav_structured_opc u0, 4\nimm_atomic_%s r0.x, u0", consumes ? "consume" : "alloc");
        bool given[70] = {false};
        bind_counting(session, "u0", WORDS, "counter=100");
        run(session, 1);
        for (uint32_t thread = 0; thread < 70; thread++) {
            const uint32_t index = result_of(session, thread, 0) - (consumes ? 30 : 100);
            assert_true(index < 70 && !given[index]);
            given[index] = true;
        }
        sm5_session_free(session);
    }
}

TEST(each_firstbit_counts_from_its_own_end)
{
    trial trials[32] = {0};
    for (uint32_t k = 0; cpu_at(k); k++) {
        for (uint32_t bit = 0; bit < 32; bit++) {
            trials[bit].sources[0] = UINT32_MAX >> bit;
        }
        run_operation("firstbit_hi", cpu_at(k), trials, 32);
        for (uint32_t bit = 0; bit < 32; bit++) {
            assert_int_equal((uint32_t)trials[bit].results[0], bit);
            trials[bit].sources[0] = UINT32_MAX << bit;
        }
        run_operation("firstbit_lo", cpu_at(k), trials, 32);
        for (uint32_t bit = 0; bit < 32; bit++) {
            assert_int_equal((uint32_t)trials[bit].results[0], bit);
        }
        run_operation("firstbit_shi", cpu_at(k), trials, 32);
        for (uint32_t bit = 0; bit < 32; bit++) {
            assert_int_equal((uint32_t)trials[bit].results[0], bit ? 32 - bit : UINT32_MAX);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(raw_bounds_are_in_bytes_and_apply_to_each_word),
        cmocka_unit_test(a_load_gives_each_component_of_its_mask_the_word_that_the_swizzle_names),
        cmocka_unit_test(a_view_of_part_of_a_buffer_starts_and_ends_where_it_says),
        cmocka_unit_test(constants_are_bounded_by_the_buffer_and_not_by_the_declaration),
        cmocka_unit_test(default_runs_only_when_no_case_fits_wherever_it_stands),
        cmocka_unit_test(alloc_gives_the_old_count_and_consume_the_new),
        cmocka_unit_test(each_firstbit_counts_from_its_own_end),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
