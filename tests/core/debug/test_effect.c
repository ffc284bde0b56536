#include "support/harness.h"

TEST(an_effect_has_the_swizzle_the_mask_and_the_address)
{
    uint32_t words[24];
    for (uint32_t i = 0; i < COUNT(words); i++) {
        words[i] = 100 + i;
    }
    sm5_session *session =
        open_compute(3, "dcl_resource_structured t0, 32\nmov r0.xyzw, l(7,7,7,7)\n"
                        "ld_structured r0.xz, vThreadID.x, l(8), t0.wyxy\niadd r0.y, -r0.z, l(1)\nret");
    sm5_effect effect;
    bind_words(session, "t0", words, COUNT(words), NULL);
    begin(session, 1);
    focus(session, 2);
    REFUSED(sm5_session_effect(session, SM5_EFFECT_LAST, &effect, &error), SM5_ERR_NOT_FOUND, "has not run");
    step(session);
    OK(sm5_session_effect(session, SM5_EFFECT_NEXT, &effect, &error));
    assert_string_equal(effect.access.arithmetic, "element 2 of 3 x stride 32 + offset 8 = byte 72");
    assert_null(effect.access.rule);
    assert_int_equal(effect.access.touched, 1 << 3 | 1 << 0);
    assert_int_equal(effect.results[0].mask, 5);
    assert_int_equal(effect.results[0].after[0].bits, 121);
    assert_int_equal(effect.results[0].after[1].bits, 7);
    assert_int_equal(effect.results[0].after[2].bits, 118);
    assert_int_equal(eval_bits(session, "r0.x"), 7);

    resume(session);
    OK(sm5_session_effect_at(session, 2, &effect, &error));
    assert_string_equal(effect.sources[0].text, "-r0.z");
    assert_int_equal(effect.sources[0].stored[2].bits, 118);
    assert_int_equal(effect.sources[0].value[1].bits, (uint32_t)-118);
    OK(sm5_session_effect(session, SM5_EFFECT_LAST, &effect, &error));
    assert_int_equal(effect.next, SM5_NONE);
    assert_int_equal(sm5_session_stop(session)->reason, SM5_STOP_DONE);
    sm5_session_free(session);
}

TEST(a_register_has_the_type_that_its_last_writer_gave_it)
{
    /* The loop is left after the comparison, though the nearest writer of r0.w above the mov is the add. */
    sm5_session *session = open_compute(1, "mov r0.z, l(0)\nloop\nige r0.w, r0.z, l(2)\nbreakc_nz r0.w\n"
                                           "add r0.w, l(1.5), l(1.0)\niadd r0.z, r0.z, l(1)\nendloop\n"
                                           "mov r0.x, r0.z\nret");
    sm5_effect effect;
    begin(session, 1);
    resume(session);
    OK(sm5_session_effect_at(session, 7, &effect, &error));
    const sm5_word shown[] = {effect.sources[0].stored[3], effect.results[0].before[3], effect.results[0].after[3]};
    for (size_t i = 0; i < COUNT(shown); i++) {
        char text[SM5_WORD_TEXT_SIZE];
        assert_string_equal(sm5_word_format(shown[i], SM5_TYPE_AUTO, text), "-1");
    }
    sm5_session_free(session);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_effect_has_the_swizzle_the_mask_and_the_address),
        cmocka_unit_test(a_register_has_the_type_that_its_last_writer_gave_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
