#include "support/harness.h"

TEST(sources_are_read_before_results_are_written)
{
    static const struct {
        const char *code;
        uint32_t r0[4];
    } cases[] = {
        {"mov r0.xyzw, r0.wzyx", {4, 3, 2, 1}},
        {"iadd r0.xz, r0.zzxx, -r0.yyww", {1, 2, 0xfffffffd, 4}},
        {"udiv r0.x, r0.y, r0.w, r0.yyyy", {2, 0, 3, 4}},
        {"swapc r0.x, r0.y, l(1), r0.x, r0.y", {2, 1, 3, 4}},
        {"mov x0[r0.x + 1].xy, r0.wzww\nmov r0.xy, x0[2].yxyy", {3, 4, 3, 4}},
        {"mov r0.xy, icb[r0.x + 0].wzww", {8, 7, 3, 4}},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        sm5_session *session = open_compute(1,
                                            "dcl_immediateConstantBuffer { {1,2,3,4},\n{5,6,7,8} }\n"
                                            "dcl_indexableTemp x0[4], 4\nmov r0.xyzw, l(1,2,3,4)\n%s",
                                            cases[i].code);
        run(session, 1);
        for (uint32_t c = 0; c < 4; c++) {
            assert_int_equal(eval_bits(session, "r0[%" PRIu32 "]", c), cases[i].r0[c]);
        }
        sm5_session_free(session);
    }
}

TEST(floats_follow_direct3d)
{
    static const struct {
        const char *code;
        uint32_t result;
    } cases[] = {
        {"mul r0.x, l(0x80000001), l(1.0)", 0x80000000},
        {"mov r0.x, l(0x80000001)", 0x80000001},
        {"mov r0.x, -|l(0x00000001)|", 0x80000001},
        {"min r0.x, l(0x7fc00000), l(2.0)", 0x40000000},
        {"max r0.x, l(-0.0), l(0.0)", 0},
        {"add_sat r0.x, l(0x7fc00000), l(1.0)", 0},
        {"mov_sat r0.x, l(7.5)", 0x3f800000},
        {"frc r0.x, l(-1e-20)", 0x3f7fffff},
        {"round_ne r0.x, l(2.5)", 0x40000000},
        {"ftoi r0.x, l(3e9)", 0x7fffffff},
        {"ftou r0.x, l(-1.0)", 0},
        {"ne r0.x, l(0x7fc00000), l(0x7fc00000)", 0xffffffff},
        {"dp3 r0.x, l(1.0, 2.0, 3.0, 9.0), l(4.0, 5.0, 6.0, 9.0)", 0x42000000},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        sm5_session *session = open_compute(1, "%s", cases[i].code);
        run(session, 1);
        if (eval_bits(session, "r0.x") != cases[i].result) {
            fail_msg("%s gave 0x%08" PRIx32, cases[i].code, eval_bits(session, "r0.x"));
        }
        sm5_session_free(session);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sources_are_read_before_results_are_written),
        cmocka_unit_test(floats_follow_direct3d),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
