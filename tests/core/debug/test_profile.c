#include "support/harness.h"

TEST(a_profile_counts_threads_idle_lanes_and_bytes)
{
    sm5_session *session =
        open_compute(100, "dcl_uav_structured u0, 8\nult r0.x, vThreadIDInGroupFlattened.x, l(10)\nif_nz r0.x\n"
                          "store_structured u0.xy, vThreadID.x, l(0), l(1,2,0,0)\nendif\nret");
    sm5_instruction_profile *rows = NULL;
    bind_spec(session, "u0", "zero,count=105");
    begin(session, 2);
    OK(sm5_session_profile(session, &rows, &error));
    assert_true(rows[0].executions == 200 && rows[0].slots == 200);
    assert_true(rows[2].executions == 20 && rows[2].slots == 128);
    assert_true(rows[2].bytes_written == 15 * 8 && rows[2].bytes_read == 0);
    assert_int_equal(sm5_session_stop(session)->reason, SM5_STOP_DONE);
    free(rows);
    sm5_session_free(session);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_profile_counts_threads_idle_lanes_and_bytes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
