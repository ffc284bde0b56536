#include "support/harness.h"

static sm5_thread_info thread_at(const sm5_session *session, uint32_t index)
{
    sm5_thread_info info;
    assert_true(sm5_session_thread(session, index, &info));
    return info;
}

TEST(pixels_past_the_edge_are_helpers_or_absent)
{
    sm5_session *session = open_listing("ps_5_0\ndcl_input_ps_siv linear noperspective v0.x, position\ndcl_temps 1\n"
                                        "lt r0.x, v0.x, l(1.0)\ndiscard_nz r0.x\nret");
    OK(sm5_session_dispatch(session, (sm5_id){3, 2, 1}, &error));
    for (uint32_t x = 0; x < 8; x++) {
        assert_int_equal(thread_at(session, x).helper, x == 3);
        assert_int_equal(thread_at(session, x).absent, x > 3);
    }
    resume(session);
    assert_true(thread_at(session, 0).helper && !thread_at(session, 1).helper);
    sm5_session_free(session);
}

/* Two control points, and then three instances of a fork phase. */
static sm5_session *open_hull(void)
{
    sm5_session *session =
        open_listing("hs_5_0\nhs_decls\ndcl_input_control_point_count 2\ndcl_output_control_point_count 2\n"
                     "dcl_tessellator_domain domain_tri\ndcl_tessellator_partitioning partitioning_integer\n"
                     "dcl_tessellator_output_primitive output_point\n"
                     "hs_control_point_phase\ndcl_input vOutputControlPointID\ndcl_output o0.x\n"
                     "utof o0.x, vOutputControlPointID\nret\n"
                     "hs_fork_phase\ndcl_hs_fork_phase_instance_count 3\ndcl_input vForkInstanceID\ndcl_temps 1\n"
                     "mov r0.x, vForkInstanceID.x\nret");
    begin(session, 1);
    return session;
}

TEST(a_hull_phase_has_its_own_threads_and_registers)
{
    sm5_session *session = open_hull();
    for (uint32_t phase = 0; phase < 2; phase++) {
        assert_int_equal(thread_at(session, 2).absent, phase == 0);
        for (uint32_t i = 0; i < 4; i++) {
            assert_int_equal(sm5_session_declares_io(session, i), phase == 0 ? i < 2 : i == 2);
        }
        resume(session);
    }
    sm5_session_free(session);
}

TEST(each_thread_knows_the_severities_of_its_findings)
{
    enum { NOTE = 1 << SM5_SEVERITY_NOTE, ERROR = 1 << SM5_SEVERITY_ERROR };
    sm5_session *session = open_compute(70, "dcl_uav_structured u0, 4\ndcl_tgsm_structured g0, 4, 69\n"
                                            "store_structured u0.x, vThreadID.x, l(0), l(1)\n"
                                            "store_structured g0.x, vThreadIDInGroupFlattened, l(0), l(1)\nret");
    uint8_t severities[70];
    bind_spec(session, "u0", "zero,count=138");
    run(session, 2);
    OK(sm5_session_thread_findings(session, severities, COUNT(severities), &error));
    for (uint32_t i = 0; i < COUNT(severities); i++) {
        assert_int_equal(severities[i], (i >= 68 ? NOTE : 0) | (i == 69 ? ERROR : 0));
    }
    focus(session, 0);
    OK(sm5_session_thread_findings(session, severities, COUNT(severities), &error));
    assert_int_equal(severities[69], 0);
    sm5_session_free(session);
}

TEST(a_step_goes_on_to_the_threads_next_phase)
{
    sm5_session *session = open_hull();
    OK(sm5_session_focus(session, (sm5_id){0, 2, 0}, &error));
    assert_int_equal(step(session)->instruction, 2);
    OK(sm5_session_set_option(session, "schedule", "reverse", &error));
    OK(sm5_session_focus(session, (sm5_id){0, 1, 0}, &error));
    for (uint32_t next = 1; next <= 3; next++) {
        assert_int_equal(step(session)->instruction, next);
    }
    sm5_session_free(session);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(pixels_past_the_edge_are_helpers_or_absent),
        cmocka_unit_test(a_hull_phase_has_its_own_threads_and_registers),
        cmocka_unit_test(each_thread_knows_the_severities_of_its_findings),
        cmocka_unit_test(a_step_goes_on_to_the_threads_next_phase),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
