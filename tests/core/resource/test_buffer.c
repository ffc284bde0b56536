#include "support/harness.h"

/* Adds 1 to word 0 of t0, writes that to element 0 of u0, and moves u0's counter. */
static sm5_session *open_pass(void)
{
    return open_compute(1, "dcl_resource_raw t0\n"
                           "dcl_uav_structured_opc u0, 4\n"
                           "ld_raw r0.x, l(0), t0.xxxx\n"
                           "iadd r0.x, r0.x, l(1)\n"
                           "imm_atomic_alloc r1.x, u0\n"
                           "store_structured u0.x, l(0), l(0), r0.x");
}

static sm5_buffer *create(const char *spec)
{
    sm5_buffer *buffer = NULL;
    OK(sm5_buffer_create(spec, NULL, &buffer, &error));
    return buffer;
}

static void pass(sm5_session *session, sm5_buffer *from, sm5_buffer *to)
{
    OK(sm5_session_bind_buffer(session, "t0", from, NULL, &error));
    OK(sm5_session_bind_buffer(session, "u0", to, NULL, &error));
    OK(sm5_session_dispatch_next(session, (sm5_id){1, 1, 1}, &error));
    REFUSED(sm5_session_commit(session, &error), SM5_ERR_STATE, "done");
    OK(sm5_session_run(session, &error));
    OK(sm5_session_commit(session, &error));
}

static uint32_t first_word(const sm5_buffer *buffer)
{
    uint32_t word = 0;
    OK(sm5_buffer_read(buffer, 0, sizeof word, &word, NULL, &error));
    return word;
}

static void expect_binding(const sm5_session *session, uint32_t resource, size_t size, const char *spec)
{
    sm5_binding_info info;
    OK(sm5_session_binding(session, resource, &info, &error));
    assert_int_equal(info.size, size);
    assert_string_equal(info.spec, spec);
    free(info.spec);
}

TEST(passes_hand_on_words_holes_and_counters)
{
    sm5_session *session = open_pass();
    sm5_buffer *buffers[] = {create("values:10,20"), create("undefined,size=8")};
    for (uint32_t i = 0; i < 5; i++) {
        pass(session, buffers[i % 2], buffers[1 - i % 2]);
    }
    assert_int_equal(first_word(buffers[1]), 15);
    assert_int_equal(sm5_buffer_counter(buffers[1]), 3);
    sm5_buffer_free(buffers[0]);
    sm5_buffer_free(buffers[1]);
    expect_binding(session, 1, 8, "counter=2,undefined=4-7");
    begin(session, 1);
    assert_int_equal(eval_bits(session, "u0[0]"), 13);
    assert_true(eval_word(session, "u0[1]").undefined);
    sm5_session_free(session);
}

TEST(running_an_old_dispatch_again_undoes_nothing)
{
    sm5_session *first = open_pass();
    sm5_session *second = open_pass();
    sm5_buffer *buffer = create("zero,size=4");
    pass(first, buffer, buffer);
    pass(second, buffer, buffer);
    run(first, 1);
    assert_int_equal(eval_bits(first, "u0[0]"), 1);
    OK(sm5_session_commit(first, &error));
    assert_int_equal(first_word(buffer), 2);

    OK(sm5_session_dispatch_next(first, (sm5_id){1, 1, 1}, &error));
    pass(second, buffer, buffer);
    OK(sm5_session_run(first, &error));
    REFUSED(sm5_session_commit(first, &error), SM5_ERR_STATE, "another dispatch has written");
    sm5_session_free(first);
    sm5_session_free(second);
    sm5_buffer_free(buffer);
}

TEST(two_slots_share_one_memory)
{
    sm5_session *session = open_compute(1, "dcl_constantbuffer cb0[1], immediateIndexed\n"
                                           "dcl_resource_buffer (uint,uint,uint,uint) t0\n"
                                           "dcl_uav_raw u0\n"
                                           "dcl_uav_structured u1, 8\n"
                                           "store_raw u0.x, l(8), l(7)\n"
                                           "ld_structured r0.xy, l(0), l(0), u1.xyxx");
    REFUSED(sm5_session_bind(session, "u1", "@u0", NULL, &error), SM5_ERR_ARGUMENT, "u0 is empty");
    bind_spec(session, "u0", "undefined,size=16");
    bind_spec(session, "u1", "@u0,first=1");
    REFUSED(sm5_session_bind(session, "t0", "@u0,undefined=0-3", NULL, &error), SM5_ERR_ARGUMENT, "not to a view");
    REFUSED(sm5_session_bind(session, "t0", "@u0,format=BC1_UNORM", NULL, &error), SM5_ERR_ARGUMENT, "blocks of BC1");
    REFUSED(sm5_session_bind(session, "cb0", "@u0", NULL, &error), SM5_ERR_ARGUMENT, "its own constants");
    REFUSED(sm5_session_bind(session, "t0", "@u0,format=R8_UINT", NULL, &error), SM5_ERR_UNSUPPORTED, "1-byte");
    run(session, 1);
    assert_int_equal(eval_bits(session, "r0.x"), 7);
    assert_true(eval_word(session, "r0.y").undefined);
    expect_binding(session, 2, 0, "undefined,size=16");
    expect_binding(session, 3, 0, "@u0,first=1");
    sm5_session_free(session);
}

TEST(a_shader_reads_and_writes_parts_of_one_texture)
{
    sm5_session *session = open_compute(1, "dcl_resource_texture1darray (uint,uint,uint,uint) t0\n"
                                           "dcl_uav_typed_texture1darray (uint,uint,uint,uint) u0\n"
                                           "ld r0.x, l(1,1,0,0), t0.xyzw\n"
                                           "store_uav_typed u0.xyzw, l(0,1,0,0), r0.xxxx");
    uint32_t words[2];
    bind_spec(session, "t0", "ramp,format=R32_UINT,width=2,mips=2,layers=2,mip-count=1");
    bind_spec(session, "u0", "@t0,first-mip=1");
    run(session, 1);
    read_words(session, "u0", words, COUNT(words));
    assert_int_equal(words[0], 2);
    assert_int_equal(words[1], 4);
    assert_int_equal(count_findings(session), 0);
    sm5_session_free(session);
}

/* The offsets are those of fxc's listing. */
TEST(constants_are_set_by_name_with_hlsl_packing)
{
    sm5_program *program = NULL;
    sm5_session *session = NULL;
    OK(sm5_program_open(TESTS_FOLDER "/data/types.dxbc", &program, &error));
    OK(sm5_session_open(program, &session, &error));
    sm5_program_free(program);
    static const char *const settings[][2] = {{"scale", "2"},
                                              {"flip", "true"},
                                              {"turn", "1,2,3,4"},
                                              {"shear", "1, 2, 3, 4"},
                                              {"emitters[1].tint", "5,6,7,8"},
                                              {"emitters[1].offset", "-1"}};
    for (size_t i = 0; i < COUNT(settings); i++) {
        OK(sm5_session_set_constant(session, settings[i][0], settings[i][1], &error));
    }
    REFUSED(sm5_session_set_constant(session, "turn", "9", &error), SM5_ERR_ARGUMENT, "expected 4 values, found 1");
    REFUSED(sm5_session_set_constant(session, "emitters[1]", "9,9,9,9,9,0.5", &error), SM5_ERR_ARGUMENT,
            "does not fit");
    REFUSED(sm5_session_set_constant(session, "size", "1", &error), SM5_ERR_NOT_FOUND, "size");
    uint32_t words[41];
    begin(session, 1);
    read_words(session, "cb0", words, COUNT(words));
    const uint32_t expected[41] = {
        bits_of(2),        1,          [4] = bits_of(1),  bits_of(3), [8] = bits_of(2),  bits_of(4),
        [12] = bits_of(1), bits_of(2), [16] = bits_of(3), bits_of(4), [36] = bits_of(5), bits_of(6),
        bits_of(7),        bits_of(8), UINT32_MAX};
    assert_memory_equal(words, expected, sizeof words);
    sm5_session_free(session);
}

TEST(a_buffer_takes_its_size_from_its_keys_alone)
{
    static const struct {
        const char *spec;
        size_t size;
        const char *message;
    } cases[] = {
        {"zero,count=3,stride=12", 36, NULL},
        {"zero,count=3,format=R8G8_UNORM", 6, NULL},
        {"zero,format=R32_FLOAT,width=4,height=2,depth=2,mips=2", 4 * (16 + 2), NULL},
        {"zero,format=R8_UINT,width=2,samples=4,layers=3", 24, NULL},
        {"zero,width=4", 0, "needs format="},
        {"zero,count=4", 0, "count= needs stride="},
        {"zero,size=8,first=1", 0, "a buffer is whole"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        sm5_buffer *buffer = NULL;
        REFUSED(sm5_buffer_create(cases[i].spec, NULL, &buffer, &error), cases[i].message ? SM5_ERR_ARGUMENT : SM5_OK,
                cases[i].message);
        assert_int_equal(buffer ? sm5_buffer_size(buffer) : 0, cases[i].size);
        sm5_buffer_free(buffer);
    }
}

TEST(a_binding_tells_the_keys_that_give_it_again)
{
    sm5_session *session = open_compute(1, "dcl_resource_texture2d (float,float,float,float) t0\n"
                                           "dcl_uav_structured u0, 8\n");
    bind_spec(session, "t0", "fill:1,format=r8_unorm,width=2,height=1");
    bind_spec(session, "u0", "values:1,2,type=float:uint,counter=none");
    expect_binding(session, 0, 2, "format=R8_UNORM,width=2");
    expect_binding(session, 1, 8, "counter=none,type=f32:u32");
    sm5_session_free(session);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(passes_hand_on_words_holes_and_counters),
        cmocka_unit_test(running_an_old_dispatch_again_undoes_nothing),
        cmocka_unit_test(two_slots_share_one_memory),
        cmocka_unit_test(a_shader_reads_and_writes_parts_of_one_texture),
        cmocka_unit_test(constants_are_set_by_name_with_hlsl_packing),
        cmocka_unit_test(a_buffer_takes_its_size_from_its_keys_alone),
        cmocka_unit_test(a_binding_tells_the_keys_that_give_it_again),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
