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

static void next_effect(sm5_session *session, sm5_effect *effect)
{
    OK(sm5_session_effect(session, SM5_EFFECT_NEXT, effect, &error));
    step(session);
}

TEST(a_saturated_result_keeps_what_it_was_before)
{
    sm5_session *session = open_compute(1, "dcl_indexableTemp x0[2], 4\nmov r0.xy, l(0.75, -3.0, 0, 0)\n"
                                           "add_sat r0.xy, r0.yxxx, l(1.0)\nsincos_sat r1.y, x0[1].x, l(4.0)\n"
                                           "dadd_sat r2.zw, d(1.5l, 1.5l), d(1.0l, 1.0l)\nret");
    sm5_effect effect;
    const sm5_effect_result *results = effect.results;
    begin(session, 1);
    next_effect(session, &effect);
    assert_int_equal(results[0].unsaturated[1].bits, bits_of(-3));
    next_effect(session, &effect);
    assert_int_equal(results[0].unsaturated[0].bits, bits_of(-2));
    assert_int_equal(results[0].unsaturated[1].bits, bits_of(1.75F));
    assert_int_equal(results[0].after[1].bits, bits_of(1));
    next_effect(session, &effect); /* -0.7568 and -0.6536 */
    assert_in_range(results[0].unsaturated[1].bits, bits_of(-0.75F), bits_of(-0.76F));
    assert_in_range(results[1].unsaturated[0].bits, bits_of(-0.65F), bits_of(-0.66F));
    next_effect(session, &effect);
    assert_int_equal(results[0].unsaturated[3].bits, 0x40040000);
    assert_int_equal(results[0].after[3].bits, 0x3ff00000);
    sm5_session_free(session);
}

TEST(a_computed_index_shows_its_arithmetic)
{
    sm5_session *session = open_compute(1, "dcl_constantbuffer cb0[4], dynamicIndexed\ndcl_indexableTemp x0[8], 4\n"
                                           "mov r0.x, l(3)\nadd x0[r0.x + 2].x, cb0[r0.x + 0].y, cb0[1].x\n"
                                           "mov r0.y, x0[r1.x + 1].x\nret");
    sm5_effect effect;
    bind_spec(session, "cb0", "zero,size=64");
    begin(session, 1);
    step(session);
    next_effect(session, &effect);
    assert_string_equal(effect.results[0].name, "x0[5]");
    assert_string_equal(effect.results[0].arithmetic, "r0.x + 2 = 3 + 2 = element 5 of 8");
    assert_string_equal(effect.sources[0].name, "cb0[3]");
    assert_string_equal(effect.sources[0].arithmetic, "r0.x = element 3 of 4");
    assert_string_equal(effect.sources[1].arithmetic, "");
    next_effect(session, &effect);
    assert_string_equal(effect.sources[0].arithmetic, "r1.x + 1 = undefined");
    sm5_session_free(session);
}

static const sm5_effect_texel *texel_named(const sm5_effect *effect, const char *place)
{
    uint32_t i = 0;
    while (i + 1 < effect->sampling.texel_count && strcmp(effect->sampling.texels[i].place, place) != 0) {
        i++;
    }
    assert_string_equal(effect->sampling.texels[i].place, place);
    return &effect->sampling.texels[i];
}

TEST(a_sample_lists_its_texels_and_their_weights)
{
    /* In a 4 x 4 texture, u = 0.4375 lies a quarter of the way from texel 1 to 2, and v = 0.5 half way. */
    sm5_session *session = open_compute(1, "dcl_resource_texture2d (float,float,float,float) t0\n"
                                           "dcl_sampler s0, mode_default\n"
                                           "sample_l r0.x, l(0.4375, 0.5, 0, 0), t0.xxxx, s0, l(0.0)\n"
                                           "sample_l r0.x, l(0.0, 0.0, 0, 0), t0.xxxx, s0, l(0.0)\n"
                                           "gather4 r0.xy, l(0.5, 0.5, 0, 0), t0.wyyy, s0.x\nret");
    sm5_effect effect;
    bind_spec(session, "t0", "ramp,format=R32_FLOAT,width=4,height=4");
    bind_spec(session, "s0", "linear,address=border");
    begin(session, 1);
    next_effect(session, &effect);
    assert_true(effect.has_sampling && effect.sampling.texel_count == 4);
    assert_true(texel_named(&effect, "t0[1,1]")->weight == 0.375 && texel_named(&effect, "t0[2,2]")->weight == 0.125);
    assert_int_equal(texel_named(&effect, "t0[2,1]")->channels[0].bits, bits_of(6));
    next_effect(session, &effect);
    assert_true(effect.sampling.texel_count == 2 && texel_named(&effect, "")->weight == 0.75);
    next_effect(session, &effect);
    assert_true(effect.sampling.gathers && effect.sampling.texel_count == 2);
    assert_int_equal(texel_named(&effect, "t0[1,1]")->corners, 1 << 3);
    assert_int_equal(texel_named(&effect, "t0[2,2]")->corners, 1 << 1);
    sm5_session_free(session);
}

TEST(a_thread_at_a_barrier_stands_before_it)
{
    sm5_session *session = open_compute(65, "mov r0.x, l(1)\nsync_g_t\nret");
    sm5_effect effect;
    begin(session, 1);
    focus(session, 64);
    step(session);
    focus(session, 0);
    OK(sm5_session_effect(session, SM5_EFFECT_NEXT, &effect, &error));
    assert_int_equal(effect.instruction, 1);
    OK(sm5_session_effect(session, SM5_EFFECT_LAST, &effect, &error));
    assert_int_equal(effect.instruction, 0);
    REFUSED(sm5_session_effect_at(session, 3, &effect, &error), SM5_ERR_ARGUMENT, "no instruction 3");
    sm5_session_free(session);
}

TEST(a_texel_is_numbered_within_its_view)
{
    sm5_session *session = open_compute(1, "dcl_resource_texture2darray (uint,uint,uint,uint) t0\n"
                                           "ld r0.x, l(1, 1, 1, 0), t0.xxxx\nret");
    sm5_effect effect;
    bind_spec(session, "t0", "zero,format=R32_UINT,width=4,height=4,layers=2,mips=3,first-mip=1,mip-count=1");
    begin(session, 1);
    next_effect(session, &effect);
    assert_int_equal(effect.access.element, 4 + 3);
    sm5_session_free(session);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_effect_has_the_swizzle_the_mask_and_the_address),
        cmocka_unit_test(a_register_has_the_type_that_its_last_writer_gave_it),
        cmocka_unit_test(a_saturated_result_keeps_what_it_was_before),
        cmocka_unit_test(a_computed_index_shows_its_arithmetic),
        cmocka_unit_test(a_sample_lists_its_texels_and_their_weights),
        cmocka_unit_test(a_thread_at_a_barrier_stands_before_it),
        cmocka_unit_test(a_texel_is_numbered_within_its_view),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
