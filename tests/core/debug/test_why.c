#include "support/harness.h"

typedef struct line {
    const char *place;
    sm5_cause_kind kind;
    uint32_t bits, thread, instruction; /* the last two only of a word that was written */
} line;

/* Compares the values of the tree, and passes over its addresses. */
static const sm5_cause *expect_chain(sm5_session *session, const char *place, const line *lines, size_t wanted)
{
    const sm5_cause *causes = NULL;
    uint32_t count = 0;
    size_t met = 0;
    const sm5_instant before = sm5_session_now(session);
    OK(sm5_session_why(session, place, 100, &causes, &count, &error));
    assert_int_equal(sm5_instant_compare(before, sm5_session_now(session)), 0);
    for (uint32_t i = 0, skipped = UINT32_MAX; i < count; i++) {
        const sm5_cause *cause = &causes[i];
        skipped = cause->depth > skipped ? skipped : cause->role == SM5_CAUSE_AS_ADDRESS ? cause->depth : UINT32_MAX;
        if (skipped != UINT32_MAX) {
            continue;
        }
        if (met == wanted) {
            fail_msg("%s is one cause too many", cause->place);
            break;
        }
        const line *l = &lines[met++];
        assert_string_equal(cause->place, l->place);
        assert_int_equal(cause->kind, l->kind);
        assert_int_equal(cause->words[0].bits, l->bits);
        if (l->kind == SM5_CAUSE_WRITTEN) {
            assert_int_equal(cause->when.thread.x, l->thread);
            assert_int_equal(cause->instruction, l->instruction);
        }
    }
    assert_int_equal(met, wanted);
    return causes;
}

#define CHAIN(session, place, ...) \
    expect_chain(session, place, (const line[]){__VA_ARGS__}, sizeof((line[]){__VA_ARGS__}) / sizeof(line))
#define WRITTEN(place, bits, thread, instruction) \
    { \
        place, SM5_CAUSE_WRITTEN, bits, thread, instruction \
    }
#define FROM(kind, place, bits) \
    { \
        place, SM5_CAUSE_##kind, bits, 0, 0 \
    }

TEST(a_value_is_followed_through_shared_memory_to_its_binding)
{
    sm5_session *session = open_compute(100, "dcl_resource_structured t0, 4\ndcl_uav_structured u0, 4\n"
                                             "dcl_indexableTemp x0[1], 4\ndcl_tgsm_structured g0, 4, 100\n"
                                             "and r0.x, vThreadID.x, l(1)\n"
                                             "ld_structured x0[0].y, r0.x, l(0), t0.xxxx\n"
                                             "iadd r0.x, x0[0].y, vThreadID.x\n"
                                             "store_structured g0.x, vThreadIDInGroupFlattened, l(0), r0.x\n"
                                             "sync_g_t\n"
                                             "iadd r0.y, l(99), -vThreadIDInGroupFlattened\n"
                                             "ld_structured r0.z, r0.y, l(0), g0.xxxx\n"
                                             "store_structured u0.x, vThreadID.x, l(0), r0.z\nret");
    bind_words(session, "t0", (const uint32_t[]){5000, 7000}, 2, NULL);
    bind_spec(session, "u0", "zero,count=200001");
    run(session, 2000);
    const sm5_cause *causes =
        CHAIN(session, "u0[1234]", WRITTEN("u0[1234]", 8265, 1234, 7), WRITTEN("r0.z", 8265, 1234, 6),
              WRITTEN("g0[65]", 8265, 1265, 3), WRITTEN("r0.x", 8265, 1265, 2), WRITTEN("x0[0].y", 7000, 1265, 1),
              FROM(BINDING, "t0[1]", 7000), FROM(INPUT, "vThreadID.x", 1265));
    OK(sm5_session_go_to(session, causes[2].when, &error));
    assert_int_equal(sm5_session_stop(session)->instruction, 3);
    assert_int_equal(eval_bits(session, "r0.x"), 8265);
    CHAIN(session, "u0[1234]", FROM(BINDING, "u0[1234]", 0));
    CHAIN(session, "r0.w", FROM(UNWRITTEN, "r0.w", 0));
    OK(sm5_session_set(session, "r0.x", "4", &error));
    step(session);
    CHAIN(session, "g0[65]", WRITTEN("g0[65]", 4, 1265, 3), FROM(EDIT, "r0.x", 4));
    sm5_session_free(session);
}

TEST(atomics_lead_from_lane_to_lane_and_from_group_to_group)
{
    sm5_session *session = open_compute(2, "dcl_uav_raw u0\natomic_iadd u0, l(0), vThreadID.x\nret");
    bind_words(session, "u0", (const uint32_t[]){100}, 1, NULL);
    run(session, 2);
    CHAIN(session, "u0[0]", WRITTEN("u0[0]", 106, 3, 0), FROM(INPUT, "vThreadID.x", 3), WRITTEN("u0[0]", 103, 2, 0),
          FROM(INPUT, "vThreadID.x", 2), WRITTEN("u0[0]", 101, 1, 0), FROM(INPUT, "vThreadID.x", 1),
          WRITTEN("u0[0]", 100, 0, 0), FROM(INPUT, "vThreadID.x", 0), FROM(BINDING, "u0[0]", 100));
    run(session, 1000);
    const sm5_cause *causes = NULL;
    uint32_t count = 0;
    OK(sm5_session_why(session, "u0[0]", 9, &causes, &count, &error));
    assert_true(count == 9 && causes[8].cut);
    sm5_session_free(session);
}

TEST(a_conditional_move_has_only_the_source_that_it_chose)
{
    sm5_session *session = open_compute(1, "mov r0.xy, l(0, 5, 0, 0)\nmovc r1.x, r0.x, r2.x, r0.y\n"
                                           "swapc r3.x, r3.y, r0.y, r2.x, r0.y\nret");
    run(session, 1);
    CHAIN(session, "r1.x", WRITTEN("r1.x", 5, 0, 1), WRITTEN("r0.x", 0, 0, 0), FROM(LITERAL, "", 0),
          WRITTEN("r0.y", 5, 0, 0), FROM(LITERAL, "", 5));
    CHAIN(session, "r3.y", WRITTEN("r3.y", 0, 0, 2), WRITTEN("r0.y", 5, 0, 0), FROM(LITERAL, "", 5),
          FROM(UNWRITTEN, "r2.x", 0));
    sm5_session_free(session);
}

TEST(a_broken_rule_ends_the_chain)
{
    sm5_session *session =
        open_compute(1, "dcl_uav_structured u0, 4\ndcl_tgsm_raw g0, 4\n"
                        "ld_raw r0.x, l(8), g0.xxxx\nstore_structured u0.x, l(0), l(0), l(1)\n"
                        "iadd r1.x, vThreadID.x, l(4)\nstore_structured u0.x, l(0), r1.x, l(1)\nret");
    bind_spec(session, "u0", "zero,count=2");
    run(session, 1);
    assert_string_equal(CHAIN(session, "r0.x", WRITTEN("r0.x", 0, 0, 0))->rule, "tgsm-oob-read");
    const sm5_cause *cause = CHAIN(session, "u0[0]", FROM(SPOILED, "u0[0]", 1));
    assert_string_equal(cause->rule, "struct-offset-write");
    assert_int_equal(cause->instruction, 3);
    sm5_session_free(session);
}

TEST(a_double_is_one_value)
{
    sm5_session *session = open_compute(1, "mov r0.xy, l(1, 3, 0, 0)\nutod r1.xyzw, r0.xyxx\n"
                                           "dadd r2.xy, r1.zwzw, r1.zwzw\nret");
    run(session, 1);
    const sm5_cause *causes = CHAIN(session, "r2.xy", WRITTEN("r2.xy", 0, 0, 2), WRITTEN("r1.zw", 0, 0, 1),
                                    WRITTEN("r0.y", 3, 0, 0), FROM(LITERAL, "", 3));
    char text[SM5_WORD_TEXT_SIZE];
    assert_int_equal(sm5_number_format(causes->words, causes->word_count, SM5_TYPE_AUTO, text), 2);
    assert_string_equal(text, "6.0");
    sm5_session_free(session);
}

#define TEXTURE "dcl_resource_texture2d (float,float,float,float) t0\ndcl_sampler s0, mode_default\n"

TEST(a_sample_leads_to_its_texels)
{
    sm5_session *session = open_compute(1, TEXTURE "sample_l r0.x, l(0.4375, 0.125, 0, 0), t0.xxxx, s0, l(0.0)\n"
                                                   "gather4 r1.xyzw, l(1.0, 0.5, 0, 0), t0.xyzw, s0.x\nret");
    bind_spec(session, "t0", "ramp,format=R32_FLOAT,width=4,height=4");
    bind_spec(session, "s0", "linear,address=border");
    begin(session, 1);
    OK(sm5_session_set(session, "t0[2,0].x", "5.0", &error));
    resume(session);
    const sm5_cause *causes = CHAIN(session, "r0.x", WRITTEN("r0.x", bits_of(2), 0, 0),
                                    FROM(BINDING, "t0[1,0].x", bits_of(1)), FROM(EDIT, "t0[2,0].x", bits_of(5)));
    assert_true(causes[1].weight == 0.75 && causes[2].weight == 0.25);
    CHAIN(session, "r1.xy", WRITTEN("r1.x", bits_of(11), 0, 1), FROM(BINDING, "t0[3,2].x", bits_of(11)),
          WRITTEN("r1.y", 0, 0, 1), FROM(BINDING, "s0.border", 0));
    sm5_session_free(session);
}

TEST(a_pixel_leads_to_its_thread_and_its_inputs)
{
    sm5_session *session = open_listing("ps_5_0\ndcl_input_ps_siv linear noperspective v0.x, position\n"
                                        "dcl_input_ps linear v1.y\ndcl_output o0.xy\ndcl_output oDepth\ndcl_temps 1\n"
                                        "eq r0.x, v0.x, l(2.5)\ndiscard_nz r0.x\n"
                                        "add o0.x, v0.x, v1.y\nderiv_rtx_coarse oDepth, v0.x");
    bind_spec(session, "v1", "ramp,type=f32,count=200");
    OK(sm5_session_dispatch(session, (sm5_id){20, 10, 1}, &error));
    CHAIN(session, "o0[11,3].x", FROM(UNWRITTEN, "o0[11,3].x", 0));
    resume(session);
    const sm5_cause *causes = CHAIN(session, "o0[11,3].xy", WRITTEN("o0[11,3].x", bits_of(11.5F + 285), 11, 2),
                                    FROM(INPUT, "v0.x", bits_of(11.5F)), FROM(INPUT, "v1.y", bits_of(4 * 71 + 1)),
                                    FROM(UNWRITTEN, "o0[11,3].y", 0));
    assert_int_equal(causes[0].when.thread.y, 3);
    assert_string_equal(causes[1].input, "SV_Position.x");
    assert_int_equal(causes[1].resource, SM5_NONE);
    assert_string_equal(causes[2].input, "v1[71].y");
    CHAIN(session, "oDepth[11,3]", WRITTEN("oDepth[11,3].x", bits_of(1), 11, 3), FROM(INPUT, "v0.x", bits_of(10.5F)),
          FROM(INPUT, "v0.x", bits_of(11.5F)));
    CHAIN(session, "o0[2,9].x", WRITTEN("o0[2,9].x", 0, 2, 1), WRITTEN("r0.x", UINT32_MAX, 2, 0),
          FROM(INPUT, "v0.x", bits_of(2.5F)));
    REFUSED(sm5_session_set(session, "o0[1,1].x", "1", &error), SM5_ERR_ARGUMENT, "set its register");
    sm5_session_free(session);
}

TEST(an_emit_takes_the_outputs_with_it)
{
    sm5_session *session = open_listing("gs_5_0\ndcl_inputprimitive point\ndcl_input vPrim\ndcl_stream m0\n"
                                        "dcl_outputtopology pointlist\ndcl_output o0.x\ndcl_maxout 3\n"
                                        "mov o0.x, l(1.0)\nemit_stream m0\nutof o0.x, vPrim\nemit_stream m0\nret");
    const sm5_cause *causes = NULL;
    uint32_t count = 0;
    run(session, 100);
    CHAIN(session, "o0[21].x", WRITTEN("o0[21].x", bits_of(1), 7, 0), FROM(LITERAL, "", bits_of(1)));
    CHAIN(session, "o0[22].x", WRITTEN("o0[22].x", bits_of(7), 7, 2), FROM(INPUT, "vPrim", 7));
    CHAIN(session, "o0[23].x", FROM(UNWRITTEN, "o0[23].x", 0));
    CHAIN(session, "o0", FROM(UNWRITTEN, "o0.x", 0));
    REFUSED(sm5_session_why(session, "m0[1]", 0, &causes, &count, &error), SM5_ERR_ARGUMENT, "only numbers a vertex");
    sm5_session_free(session);
}

TEST(a_patch_constant_leads_through_the_phases)
{
    sm5_session *session = open_listing(
        "hs_5_0\nhs_decls\ndcl_input_control_point_count 2\ndcl_output_control_point_count 2\n"
        "dcl_tessellator_domain domain_tri\ndcl_tessellator_partitioning partitioning_integer\n"
        "dcl_tessellator_output_primitive output_point\n"
        "hs_fork_phase\ndcl_hs_fork_phase_instance_count 2\ndcl_input vForkInstanceID\ndcl_input vocp[2][0].x\n"
        "dcl_output o0.x\ndcl_output o1.x\ndcl_temps 1\ndcl_indexrange o0.x 2\ndcl_indexableTemp x0[1], 1\n"
        "mov r0.x, vForkInstanceID.x\nmov x0[0].x, vocp[r0.x + 0][0].x\nmov o[r0.x + 0].x, x0[0].x\n"
        "hs_join_phase\ndcl_input vpc1.x\ndcl_output o2.x\ndcl_temps 1\ndcl_indexableTemp x0[1], 1\n"
        "add o2.x, vpc1.x, l(0.5)\nret");
    bind_spec(session, "v0", "ramp,type=f32,count=6");
    run(session, 3);
    const sm5_cause *causes =
        CHAIN(session, "vpc2[1].x", WRITTEN("vpc2[1].x", bits_of(12.5F), 1, 3), WRITTEN("vpc1.x", bits_of(12), 1, 2),
              WRITTEN("x0[0].x", bits_of(12), 1, 1), FROM(INPUT, "vocp[1][0].x", bits_of(12)));
    assert_int_equal(causes[1].when.thread.y, 1);
    assert_string_equal(causes[3].input, "v0[3].x");
    CHAIN(session, "r0.x", FROM(UNWRITTEN, "r0.x", 0));
    sm5_session_free(session);
}

TEST(a_register_names_the_write_that_spoiled_it)
{
    sm5_session *session =
        open_compute(1, "dcl_indexableTemp x0[2], 4\nmov r0.x, l(2)\nsincos x0[0].x, x0[1].x, l(0.0)\n"
                        "mov r1.x, x0[r0.x + 0].x\nmov x0[r0.x + 0].x, l(1)\nret");
    begin(session, 1);
    OK(sm5_session_step_to(session, SM5_GOAL_INSTRUCTION, 3, &error));
    CHAIN(session, "x0[0].x", WRITTEN("x0[0].x", 0, 0, 1));
    assert_string_equal(CHAIN(session, "r1.x", WRITTEN("r1.x", 0, 0, 2))->rule, "temp-oob");
    step(session);
    const sm5_cause *causes =
        CHAIN(session, "x0[1].xy", FROM(SPOILED, "x0[1].x", bits_of(1)), FROM(SPOILED, "x0[1].y", 0));
    assert_true(causes[0].instruction == 3 && causes[1].instruction == 3);
    sm5_session_free(session);
}

TEST(an_edit_shows_through_another_view)
{
    sm5_session *session = open_compute(1, "dcl_uav_raw u0\ndcl_uav_structured u1, 8\nret");
    bind_spec(session, "u0", "zero,size=16");
    bind_spec(session, "u1", "@u0");
    begin(session, 1);
    OK(sm5_session_set(session, "u0[3]", "9", &error));
    CHAIN(session, "u1[1]", FROM(BINDING, "u1[1].x", 0), FROM(EDIT, "u1[1].y", 9));
    sm5_session_free(session);
}

TEST(one_count_shifts_every_component_before_model_5)
{
    sm5_session *session =
        open_listing("vs_4_0\ndcl_temps 2\nmov r0.xy, l(1, 2, 0, 0)\nishl r1.xy, l(8), r0.xyxx\nret");
    run(session, 1);
    CHAIN(session, "r1.y", WRITTEN("r1.y", 16, 0, 1), WRITTEN("r0.x", 1, 0, 0), FROM(LITERAL, "", 1));
    sm5_session_free(session);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_value_is_followed_through_shared_memory_to_its_binding),
        cmocka_unit_test(atomics_lead_from_lane_to_lane_and_from_group_to_group),
        cmocka_unit_test(a_conditional_move_has_only_the_source_that_it_chose),
        cmocka_unit_test(a_broken_rule_ends_the_chain),
        cmocka_unit_test(a_double_is_one_value),
        cmocka_unit_test(a_sample_leads_to_its_texels),
        cmocka_unit_test(a_pixel_leads_to_its_thread_and_its_inputs),
        cmocka_unit_test(an_emit_takes_the_outputs_with_it),
        cmocka_unit_test(a_patch_constant_leads_through_the_phases),
        cmocka_unit_test(a_register_names_the_write_that_spoiled_it),
        cmocka_unit_test(an_edit_shows_through_another_view),
        cmocka_unit_test(one_count_shifts_every_component_before_model_5),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
