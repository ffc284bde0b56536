#include "support/harness.h"

static sm5_session *open_state(void)
{
    const uint32_t words[] = {10, 11, 12, 13, 14, 15, 16, 17, 18, 19};
    sm5_session *session =
        open_compute(4, "dcl_resource_structured t0, 20\ndcl_constantbuffer cb1[2], immediateIndexed\n"
                        "dcl_uav_raw u0\ndcl_sampler s0, mode_default\n"
                        "dcl_uav_typed_texture2d (float,float,float,float) u1\n"
                        "utof r0.xy, l(3,8,0,0)\nineg r0.z, l(2)\nushr r0.w, l(-1), l(0)\n"
                        "ftod r2.xyzw, l(0.25, 8.0, 0.0, 0.0)\nf32tof16 r3.x, l(-2.5)");
    bind_spec(session, "u1", "zero,format=R16G16_FLOAT,width=2,height=2");
    bind_words(session, "t0", words, COUNT(words), NULL);
    bind_words(session, "b1", words, 8, NULL);
    run(session, 1);
    focus(session, 1);
    return session;
}

TEST(expressions_follow_c_and_the_types_of_registers)
{
    static const char *const cases[][2] = {
        {"1 + 2 * 3 - 8 / 4", "5"},
        {"1 << 4 | 3 & 1", "17"},
        {"-7 / 2", "-3"},
        {"r0.xy * 2", "(6.0, 16.0)"},
        {"r0.x == 3", "1"},
        {"r0.z < 0 ? r0.z : 5", "-2"},
        {"r0.w < 0", "0"},
        {"r0.w == -1", "1"},
        {"r0.x == 0x40400000", "1"},
        {"uint(r0.y) + vThreadID.x", "9"},
        {"t0[vThreadID.x]", "(15, 16, 17, 18, 19)"},
        {"t0[1][4] + cb1[1].w", "36"},
        {"r1.x + 1", "undefined"},
        {"r1.x && 0", "0"},
        {"1 / 0", "undefined"},
        {"vThreadID.x < 2 || t0[2].x", "1"},
        {"vThreadID.x > 2 && t0[2].x", "0"},
        {"vThreadID.x ? 7 : t0[2].x", "7"},
        {"!vThreadID.x ? t0[2].x : +7", "7"},
        {"(r0.xy > 4) ? 1 : 2", "(2, 1)"},
        {"~0x0f", "0xfffffff0"},
        {"abs(r0.z) + abs(-r0.x)", "5.0"},
        {"abs(r0.w)", "4294967295"},
        {"isinf(r0.x / 0) + isundefined(r1.x)", "2"},
        {"float(r0.z)", "-2.0"},
        {"uint(r0.z)", "4294967294"},
        {"int(3e10)", "2147483647"},
        {"(r0.xy + 1).yx", "(9.0, 4.0)"},
        {"(r0.xy + 1)[vThreadID.x]", "9.0"},
        {"(1, r0.xy, -2.5)", "(1, 3.0, 8.0, -2.5)"},
        {"r0.xy == (3, 4)", "(1, 0)"},
        {"(r0.y, r0.x).y", "3.0"},
        {"r2 * 2", "(0.5, 16.0)"},
        {"asuint(r2.xy)", "(0, 1070596096)"},
        {"r3.x * 2.0", "-5.0"},
        {"abs(r3.x) + int(r3.x)", "0.5"},
        {"r3.x & 0x8000", "32768"},
    };
    sm5_session *session = open_state();
    sm5_value value;
    char text[128];
    for (size_t i = 0; i < COUNT(cases); i++) {
        OK(sm5_session_eval(session, cases[i][0], &value, &error));
        assert_string_equal(sm5_value_format(&value, SM5_TYPE_AUTO, text, sizeof text), cases[i][1]);
    }
    sm5_session_free(session);
}

TEST(a_bad_expression_names_its_cause)
{
    static const char *const cases[][2] = {
        {"r0.x +", "found the end of the line"},
        {"r8.x", "dcl_temps declares 8"},
        {"t0[2]", "index 2 is outside t0, which has 2 elements"},
        {"t0", "needs an index"},
        {"r0.xy + r0.xyz", "2 components on one side and 3"},
        {"t0[r0.x]", "a float"},
        {"r0.x r0.y", "expected an operator"},
        {"r0.x = 3", "such as =="},
        {"sqrt(r0.x)", "'sqrt' is no function; there are abs, isnan"},
        {"(r0, 1)", "at most 4 words"},
        {"(1, 2", "expected ')'"},
        {"t0[0, 1]", "takes one index"},
        {"t0[0] + 1", "up to 4 words, not 5"},
        {"t0[0][0, 1, 2, 3, 4]", "at most 4"},
        {"(r0.xy + 1).z", "no component 2"},
        {"u0[0]", "nothing bound"},
        {"s0[0]", "a sampler"},
        {"icb[0]", "outside icb"},
        {"u1[1]", "named u1[x,y]"},
        {"u1[1, 2]", "y 2 is outside u1"},
    };
    sm5_session *session = open_state();
    sm5_value value;
    char deep[200] = "";
    for (size_t i = 0; i < COUNT(cases); i++) {
        REFUSED(sm5_session_eval(session, cases[i][0], &value, &error), SM5_ERR_ARGUMENT, cases[i][1]);
    }
    memset(deep, '(', sizeof deep - 1);
    REFUSED(sm5_session_eval(session, deep, &value, &error), SM5_ERR_LIMIT, "nests more than");
    sm5_session_free(session);
}

TEST(a_place_is_located_as_elements_are_numbered)
{
    sm5_session *session = open_compute(1, "dcl_resource_texture2darray (uint,uint,uint,uint) t0\nret");
    uint32_t resource = 0;
    uint32_t element = 0;
    sm5_value value;
    /* A layer has 16 + 4 + 1 texels, of which the view shows the middle 4. */
    bind_spec(session, "t0", "ramp,format=R32_UINT,width=4,height=4,layers=2,mips=3,first-mip=1,mip-count=1");
    begin(session, 1);
    OK(sm5_session_locate(session, "t0[1,1,1]", &resource, &element, &error));
    assert_int_equal(element, 4 + 3);
    OK(sm5_session_read_element(session, resource, element, &value, &error));
    assert_int_equal(value.words[0].bits, 21 + 16 + 3);
    REFUSED(sm5_session_locate(session, "r0.x", &resource, &element, &error), SM5_ERR_ARGUMENT, "of a resource");
    sm5_session_free(session);
}

TEST(an_edit_takes_the_type_of_its_place)
{
    static const char *const cases[][3] = {
        {"r0.xy", "2", "(2.0, 2.0)"},
        {"r0.xyz", "(1, 2.5, 3)", "(1.0, 2.5, 3)"},
        {"r0.z", "2", "2"},
        {"r2.xy", "0.1", "0.1"},
        {"r2.zw", "1.0 / 4", "0.25"},
        {"r2", "3", "(3.0, 3.0)"},
        {"r3.x", "3", "3.0"},
        {"u1[1,0].y", "0.5", "0.5"},
        {"u1[0,1]", "2", "(2.0, 2.0, 0.0, 1.0)"},
        {"t0[1]", "t0[0]", "(10, 11, 12, 13, 14)"},
    };
    static const char *const refusals[][3] = {
        {"vThreadID.x", "1", "cannot be changed"}, {"u1[0,0].z", "1", "no channel z"},
        {"r0.xy", "r0.xyz", "has 3 words"},        {"r0.x", "r1.x", "is undefined"},
        {"r0.x + 1", "1", "a computed value"},
    };
    sm5_session *session = open_state();
    for (size_t i = 0; i < COUNT(cases); i++) {
        char *text = NULL;
        OK(sm5_session_set(session, cases[i][0], cases[i][1], &error));
        OK(sm5_session_format(session, cases[i][0], SM5_TYPE_AUTO, &text, &error));
        assert_string_equal(text, cases[i][2]);
        free(text);
    }
    for (size_t i = 0; i < COUNT(refusals); i++) {
        REFUSED(sm5_session_set(session, refusals[i][0], refusals[i][1], &error), SM5_ERR_ARGUMENT, refusals[i][2]);
    }
    sm5_session_free(session);
}

TEST(a_variable_that_is_a_double_is_a_value_like_any_other)
{
    sm5_program *program = NULL;
    sm5_session *session = NULL;
    const sm5_cause *causes = NULL;
    uint32_t count = 0;
    char *text = NULL;
    OK(sm5_program_open(TESTS_FOLDER "/data/source/types-od.dxbc", &program, &error));
    OK(sm5_session_open(program, &session, &error));
    OK(sm5_session_break_at(session, "types.hlsl:36", NULL, NULL, &error));
    begin(session, 1);
    resume(session); /* thread 0 has wide = (1, 2) * 0.5 */
    assert_int_equal(eval_bits(session, "wide.x + wide.y"), bits_of(1.5F));
    OK(sm5_session_why(session, "wide.y", 1, &causes, &count, &error));
    assert_true(count == 1 && causes->word_count == 2 && causes->words[1].bits == 0x3ff00000);
    OK(sm5_session_set(session, "wide.x", "0.1", &error));
    OK(sm5_session_format(session, "wide", SM5_TYPE_F64, &text, &error));
    assert_string_equal(text, "(0.1, 1.0)");
    free(text);
    REFUSED(sm5_session_set(session, "items", "0", &error), SM5_ERR_ARGUMENT, "name one scalar");
    REFUSED(sm5_session_set(session, "items[0.5].key", "0", &error), SM5_ERR_ARGUMENT, "not one defined integer");
    sm5_session_free(session);
    sm5_program_free(program);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(expressions_follow_c_and_the_types_of_registers),
        cmocka_unit_test(a_bad_expression_names_its_cause),
        cmocka_unit_test(a_place_is_located_as_elements_are_numbered),
        cmocka_unit_test(an_edit_takes_the_type_of_its_place),
        cmocka_unit_test(a_variable_that_is_a_double_is_a_value_like_any_other),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
