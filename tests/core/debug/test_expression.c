#include "support/harness.h"

static sm5_session *open_state(void)
{
    const uint32_t words[] = {10, 11, 12, 13, 14, 15, 16, 17, 18, 19};
    sm5_session *session =
        open_compute(4, "dcl_resource_structured t0, 20\ndcl_constantbuffer cb1[2], immediateIndexed\n"
                        "utof r0.xy, l(3,8,0,0)\nineg r0.z, l(2)\nushr r0.w, l(-1), l(0)");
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

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(expressions_follow_c_and_the_types_of_registers),
        cmocka_unit_test(a_bad_expression_names_its_cause),
        cmocka_unit_test(a_place_is_located_as_elements_are_numbered),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
