/* Which accesses fire a watchpoint. */
#include "support/harness.h"

typedef struct hit {
    uint32_t thread, instruction;
    const char *place;
    uint32_t after;
} hit;

static void expect_hit(const sm5_stop *stop, hit wanted)
{
    assert_int_equal(stop->reason, SM5_STOP_WATCHPOINT);
    assert_int_equal(stop->thread.x, wanted.thread);
    assert_int_equal(stop->instruction, wanted.instruction);
    assert_string_equal(stop->place, wanted.place);
    assert_int_equal(stop->after.bits, wanted.after);
}

/* From the start to the end and back. */
static void expect_hits(sm5_session *session, const char *place, sm5_point_kind kind, const hit *hits, size_t count)
{
    uint32_t id = 0;
    OK(sm5_session_watch(session, place, kind, NULL, &id, &error));
    for (size_t i = 0; i < count; i++) {
        expect_hit(resume(session), hits[i]);
    }
    assert_int_equal(resume(session)->reason, SM5_STOP_DONE);
    for (size_t i = count; i-- > 0;) {
        OK(sm5_session_reverse_continue(session, &error));
        expect_hit(sm5_session_stop(session), hits[i]);
    }
    OK(sm5_session_reverse_continue(session, &error));
    assert_int_equal(sm5_session_stop(session)->reason, SM5_STOP_START);
    OK(sm5_session_delete_point(session, id, &error));
}

#define HITS(session, place, kind, ...) \
    expect_hits(session, place, SM5_POINT_WATCH_##kind, (const hit[]){__VA_ARGS__}, \
                sizeof((hit[]){__VA_ARGS__}) / sizeof(hit))

TEST(a_sample_reads_the_texels_that_count)
{
    /* Thread x samples half way between texels x and x + 1 of row 0, and then gathers green from rows 0 and 1. */
    sm5_session *session =
        open_compute(3, "dcl_resource_texture2d (float,float,float,float) t0\n"
                        "dcl_sampler s0, mode_default\n"
                        "utof r0.x, vThreadID.x\nmad r0.x, r0.x, l(0.25), l(0.25)\nmov r0.y, l(0.25)\n"
                        "sample_l r1.x, r0.xyxx, t0.xxxx, s0, l(0.0)\n"
                        "gather4 r1.xyzw, r0.xyxx, t0.xyzw, s0.y\nret");
    bind_spec(session, "t0", "ramp,format=R32G32_FLOAT,width=4,height=2");
    bind_spec(session, "s0", "linear");
    begin(session, 1);
    HITS(session, "t0[2,0].x", READ, {1, 3, "t0[2,0].x", bits_of(4)}, {2, 3, "t0[2,0].x", bits_of(4)});
    HITS(session, "t0[0,1]", ACCESS, {0, 4, "t0[0,1].y", bits_of(9)});
    HITS(session, "t0[0,0].x@2", READ, {0, 3, "t0[0,0].x", 0}, {1, 3, "t0[1,0].x", bits_of(2)});

    OK(sm5_session_watch(session, "t0[3,0]", SM5_POINT_WATCH_READ, NULL, NULL, &error));
    focus(session, 2);
    OK(sm5_session_step_to(session, SM5_GOAL_INSTRUCTION, 5, &error));
    expect_hit(sm5_session_stop(session), (hit){2, 3, "t0[3,0].x", bits_of(6)});
    sm5_session_free(session);
}

TEST(an_output_is_written_when_its_thread_ends)
{
    sm5_session *session = open_listing("vs_5_0\ndcl_input_sgv v0.x, vertex_id\ndcl_input v1.x\ndcl_output o0.x\n"
                                        "utof o0.x, v0.x\nretc_z v0.x\nadd o0.x, v1.x, l(0.5)\nret");
    bind_spec(session, "v1", "ramp,type=f32,count=100");
    begin(session, 100);
    HITS(session, "o0[0]@2", WRITE, {0, 1, "o0[0].x", 0}, {1, 3, "o0[1].x", bits_of(4.5F)});
    HITS(session, "o0[70].x", WRITE, {70, 3, "o0[70].x", bits_of(280.5F)});
    HITS(session, "o0", WRITE, {0, 0, "o0.x", 0});
    REFUSED(sm5_session_watch(session, "o0[1]", SM5_POINT_WATCH_READ, NULL, NULL, &error), SM5_ERR_ARGUMENT,
            "for writes");
    REFUSED(sm5_session_watch(session, "v1[1]", SM5_POINT_WATCH_READ, NULL, NULL, &error), SM5_ERR_ARGUMENT,
            "thread's register");
    sm5_session_free(session);
}

TEST(a_register_is_read_as_an_index_and_by_a_message)
{
    sm5_session *session = open_compute(1, "dcl_indexableTemp x0[4], 4\nmov r0.xy, l(2, 1, 0, 0)\n"
                                           "mov x0[r0.x + 0].x, r0.y\nprintf \"%%u\", r0.x\nret");
    begin(session, 1);
    HITS(session, "r0.x", READ, {0, 1, "r0.x", 2}, {0, 2, "r0.x", 2});
    HITS(session, "x0", WRITE, {0, 1, "x0[2].x", 1});
    sm5_session_free(session);
}

TEST(constants_of_a_range_are_told_apart)
{
    sm5_session *session = open_listing("cs_5_1\ndcl_constantbuffer CB0[4:5][1], immediateIndexed, space=0\n"
                                        "dcl_input vThreadID.x\ndcl_temps 1\ndcl_thread_group 1, 1, 1\n"
                                        "mov r0.x, CB0[vThreadID.x + 4][0].x\nret");
    bind_words(session, "cb4", (const uint32_t[]){40, 0, 0, 0}, 4, NULL);
    bind_words(session, "cb5", (const uint32_t[]){50, 0, 0, 0}, 4, NULL);
    begin(session, 2);
    HITS(session, "cb4[0]", READ, {0, 0, "cb4[0].x", 40});
    HITS(session, "cb5[0]", READ, {1, 0, "cb5[0].x", 50});
    sm5_session_free(session);
}

TEST(a_query_reads_nothing)
{
    sm5_session *session = open_listing("ps_5_0\ndcl_resource_raw t0\ndcl_temps 1\nsampleinfo r0.x, rasterizer.x\n"
                                        "bufinfo r0.x, t0.xxxx\nld_raw r0.x, l(0), t0.xxxx\nret");
    bind_words(session, "t0", (const uint32_t[]){7}, 1, NULL);
    begin(session, 1);
    OK(sm5_session_watch(session, "t0", SM5_POINT_WATCH_READ, NULL, NULL, &error));
    expect_hit(resume(session), (hit){0, 2, "t0[0]", 7});
    sm5_session_free(session);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_sample_reads_the_texels_that_count),
        cmocka_unit_test(an_output_is_written_when_its_thread_ends),
        cmocka_unit_test(a_register_is_read_as_an_index_and_by_a_message),
        cmocka_unit_test(constants_of_a_range_are_told_apart),
        cmocka_unit_test(a_query_reads_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
