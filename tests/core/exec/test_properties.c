/* What must hold for every operation, whatever its sources. */
#include "base/bits.h"
#include "support/operation.h"

#include <fenv.h>
#include <math.h>
#if defined(__SSE__)
#include <xmmintrin.h>
#endif

enum { TRIALS = 400 };

/* Often a word at some edge, as an integer, a float or the top of a double. */
static uint32_t awkward_word(uint64_t *seed)
{
    static const uint32_t edges[] = {0,          1,          31,         32,         0x007fffff, 0x00800000,
                                     0x3f000000, 0x3f800000, 0x3ff00000, 0x4b000000, 0x4f000000, 0x4f800000,
                                     0x7f7fffff, 0x7f800000, 0x7f800001, 0x7fc12345, 0x7ff00000, 0x7fffffff};
    const uint32_t word = random_word(seed);
    switch (random_word(seed) % 3) {
    case 0:
        return edges[word % COUNT(edges)] | (word & SM5_SIGN);
    case 1:
        return bits_of((float)(int32_t)word / 0x1p24F);
    default:
        return word;
    }
}

static void fill_trials(trial *trials, uint64_t seed)
{
    for (size_t i = 0; i < TRIALS; i++) {
        trials[i] = (trial){0};
        for (size_t k = 0; k < 8; k++) {
            trials[i].sources[k / 2] = trials[i].sources[k / 2] << 32 | awkward_word(&seed);
        }
    }
}

/* Calls `check` for each operation, with the results that the portable path gives when every thread runs it. */
static void for_each_operation(void (*check)(const char *mnemonic, const trial *expected, trial *trials))
{
    static trial expected[TRIALS];
    static trial trials[TRIALS];
    for (uint32_t code = 0; code < SM5_OPCODE_LIMIT; code++) {
        const sm5_opcode_info *info = sm5_opcode_by_code(code);
        if (is_operation(info)) {
            fill_trials(expected, 0x9e3779b9U + code);
            run_operation(info->mnemonic, "portable", expected, TRIALS);
            memcpy(trials, expected, sizeof trials);
            check(info->mnemonic, expected, trials);
        }
    }
}

static void compare(const char *mnemonic, const char *cpu, const trial *expected, const trial *trials)
{
    for (size_t i = 0; i < TRIALS; i++) {
        for (size_t k = 0; k < 2; k++) {
            const uint64_t wanted = trials[i].skipped ? UNTOUCHED : expected[i].results[k];
            if (trials[i].results[k] != wanted) {
                fail_msg("%s on %s, thread %zu: 0x%" PRIx64 ", not 0x%" PRIx64, mnemonic, cpu, i, trials[i].results[k],
                         wanted);
            }
        }
    }
}

static void check_lanes(const char *mnemonic, const trial *expected, trial *trials)
{
    uint64_t seed = 7;
    for (uint32_t k = 0; cpu_at(k); k++) {
        for (uint32_t eighths = 0; eighths < 8; eighths += 3) {
            for (size_t i = 0; i < TRIALS; i++) {
                trials[i].skipped = random_word(&seed) % 8 < eighths;
            }
            run_operation(mnemonic, cpu_at(k), trials, TRIALS);
            compare(mnemonic, cpu_at(k), expected, trials);
        }
    }
}

TEST(results_depend_neither_on_other_lanes_nor_on_the_cpu_path)
{
    for_each_operation(check_lanes);
}

/* The bits of x86's control register that flush denormal results and sources. */
static unsigned set_flushing(unsigned bits)
{
#if defined(__SSE__)
    const unsigned before = _mm_getcsr();
    _mm_setcsr((before & ~0x8040U) | (bits & 0x8040U));
    return before & 0x8040U;
#else
    return bits;
#endif
}

static void check_modes(const char *mnemonic, const trial *expected, trial *trials)
{
    static const int modes[] = {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO};
    for (uint32_t k = 0; k < COUNT(modes); k++) {
        const char *cpu = cpu_at(k) ? cpu_at(k) : "portable";
        (void)fesetround(modes[k]);
        (void)set_flushing(0x8040);
        run_operation(mnemonic, cpu, trials, TRIALS);
        const int mode = fegetround();
        const unsigned flushing = set_flushing(0);
        (void)fesetround(FE_TONEAREST);
        assert_int_equal(mode, modes[k]);
#if defined(__SSE__)
        assert_int_equal(flushing, 0x8040);
#endif
        (void)flushing;
        compare(mnemonic, cpu, expected, trials);
    }
}

TEST(the_hosts_floating_point_mode_neither_matters_nor_changes)
{
    for_each_operation(check_modes);
}

/* Lowering works out some numbers before anything runs. */
TEST(the_hosts_rounding_does_not_reach_what_is_known_in_advance)
{
    static const int modes[] = {FE_UPWARD, FE_DOWNWARD};
    for (size_t i = 0; i < COUNT(modes); i++) {
        (void)fesetround(modes[i]);
        sm5_session *session = open_compute(1, "dcl_resource_texture2d (float,float,float,float) t0\n"
                                               "resinfo_rcpFloat r0.xy, l(0), t0.xyzw\ndiv r0.z, l(1.0), l(3.0)\n"
                                               "mov r0.w, l(0.1)");
        bind_spec(session, "t0", "zero,width=3,height=25");
        run(session, 1);
        (void)fesetround(FE_TONEAREST);
        assert_int_equal(eval_bits(session, "r0.x"), 0x3eaaaaab);
        assert_int_equal(eval_bits(session, "r0.y"), 0x3d23d70a);
        assert_int_equal(eval_bits(session, "r0.z"), 0x3eaaaaab);
        assert_int_equal(eval_bits(session, "r0.w"), 0x3dcccccd);
        sm5_session_free(session);
    }
}

static double reciprocal_root(double x)
{
    return 1 / sqrt(x);
}

/* The specification allows much more: 2^-21, and 0.0008 for sincos. */
TEST(functions_are_accurate_to_the_last_place)
{
    enum { POINTS = 20000 };
    static const struct {
        const char *mnemonic;
        uint32_t result;
        double (*truth)(double);
        uint32_t lowest, highest; /* the bits of the sources */
        double ulps, floor;       /* an error below the floor always passes */
    } functions[] = {
        {"exp", 0, exp2, 0x30000000, 0x42ffffff, 1, 0},      {"exp", 0, exp2, 0xb0000000, 0xc2fc0000, 1, 0},
        {"log", 0, log2, 0x00800000, 0x7f7fffff, 1, 0},      {"log", 0, log2, 0x3f7f0000, 0x3f810000, 1, 0},
        {"sincos", 0, sin, 0x30000000, 0x49800000, 1, 1e-9}, {"sincos", 1, cos, 0xb0000000, 0xc9800000, 1, 1e-9},
        {"sqrt", 0, sqrt, 0x00800000, 0x7f7fffff, 0.5, 0},   {"rsq", 0, reciprocal_root, 0x00800000, 0x7f7fffff, 2, 0},
    };
    static trial trials[POINTS];
    uint64_t seed = 11;
    for (size_t f = 0; f < COUNT(functions); f++) {
        for (size_t i = 0; i < POINTS; i++) {
            trials[i].sources[0] =
                functions[f].lowest + random_word(&seed) % (functions[f].highest - functions[f].lowest);
        }
        run_operation(functions[f].mnemonic, "portable", trials, POINTS);
        for (size_t i = 0; i < POINTS; i++) {
            const double source = sm5_float((uint32_t)trials[i].sources[0]);
            const double got = sm5_float((uint32_t)trials[i].results[functions[f].result]);
            const double truth = functions[f].truth(source);
            const double ulp = truth == 0 ? 0 : ldexp(1, ilogb(truth) - 23);
            if (!(fabs(got - truth) <= fmax(functions[f].ulps * ulp, functions[f].floor))) {
                fail_msg("%s of %a gave %a, not %a", functions[f].mnemonic, source, got, truth);
            }
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(results_depend_neither_on_other_lanes_nor_on_the_cpu_path),
        cmocka_unit_test(the_hosts_floating_point_mode_neither_matters_nor_changes),
        cmocka_unit_test(the_hosts_rounding_does_not_reach_what_is_known_in_advance),
        cmocka_unit_test(functions_are_accurate_to_the_last_place),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
