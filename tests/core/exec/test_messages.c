#include "support/harness.h"

TEST(printf_formats_each_threads_values)
{
    sm5_session *session = open_compute(
        2, "ineg r0.x, vThreadID.x\n"
           "printf \"%%d|%%04x|%%-6.2f|%%g|%%u|100%%%%|%%s%%n|%%d\", r0.x, l(255), l(1.5), d(0.25l, 0.0l), r7.x\nret");
    sm5_shader_message message;
    run(session, 2);
    assert_int_equal(sm5_session_message_count(session), 4);
    assert_true(sm5_session_message(session, 3, &message));
    assert_string_equal(message.text, "-3|00ff|1.50  |0.25|undefined|100%|%s%n|%d");
    assert_true(message.thread.x == 3 && message.instruction == 1 && !message.is_error);
    assert_false(sm5_session_message(session, 4, &message));
    focus(session, 0);
    assert_int_equal(sm5_session_message_count(session), 0);
    sm5_session_free(session);
}

TEST(errorf_goes_on_and_abort_ends_the_dispatch)
{
    sm5_session *session =
        open_compute(1, "dcl_uav_structured u0, 4\nerrorf \"id %%u\", vThreadID.x\nif_nz vThreadID.x\nabort\nendif\n"
                        "store_structured u0.x, vThreadID.x, l(0), l(7)\nret");
    bind_spec(session, "u0", "zero,count=3");
    run(session, 3);
    assert_int_equal(sm5_session_stop(session)->reason, SM5_STOP_DONE);
    assert_int_equal(expect_finding(session, "errorf", "errorf(\"id 0\")")->count, 2);
    assert_int_equal(expect_finding(session, "abort", "calls abort")->thread.x, 1);
    assert_true(eval_bits(session, "u0[0] == 7 && u0[1] == 0 && u0[2] == 0"));
    sm5_session_free(session);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(printf_formats_each_threads_values),
        cmocka_unit_test(errorf_goes_on_and_abort_ends_the_dispatch),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
