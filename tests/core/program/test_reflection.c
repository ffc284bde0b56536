/* The offsets below are worked out from HLSL's packing rules for fixtures/layout.hlsl. */
#include "support/harness.h"

#define FIXTURES TESTS_FOLDER "/core/program/fixtures/"

static sm5_program *open_fixture(const char *path)
{
    sm5_program *program = NULL;
    OK(sm5_program_open(path, &program, &error));
    assert_null(sm5_program_warning(program, 0));
    return program;
}

static void expect_paths(const sm5_program *program)
{
    static const struct {
        const char *path, *slot;
        sm5_scalar scalar;
        uint32_t count, offsets[6];
        const char *first; /* the path of its first scalar */
    } cases[] = {
        {"scale", "cb1", SM5_SCALAR_FLOAT, 1, {0}, "scale"},
        {"gain.yx", "cb0", SM5_SCALAR_FLOAT, 2, {4, 0}, "gain.y"},
        {"emitters[1].tint.y", "cb1", SM5_SCALAR_FLOAT, 1, {132}, "emitters[1].tint.y"},
        {"emitters[0].basis", "cb1", SM5_SCALAR_FLOAT, 6, {48, 52, 56, 64, 68, 72}, "emitters[0].basis[0][0]"},
        {"Params.emitters[0].cells", "cb1", SM5_SCALAR_INT, 4, {80, 84, 96, 100}, "emitters[0].cells[0].x"},
        {"world", "cb1", SM5_SCALAR_FLOAT, 6, {208, 224, 212, 228, 216, 232}, "world[0][0]"},
        {"world[2].y", "cb1", SM5_SCALAR_FLOAT, 1, {232}, "world[2][1]"},
        {"world._m10_12", "cb1", SM5_SCALAR_FLOAT, 2, {212, 224}, "world[1][0]"},
        {"end", "cb1", SM5_SCALAR_BOOL, 1, {236}, "end"},
        {"particles[3].spin", "t0", SM5_SCALAR_FLOAT, 4, {136, 144, 140, 148}, "particles[3].spin[0][0]"},
        {"t0[1].mass", "t0", SM5_SCALAR_DOUBLE, 1, {72}, "particles[1].mass"},
        {"results[5]", "u0", SM5_SCALAR_FLOAT, 1, {20}, "results[5]"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        sm5_member member;
        uint32_t offset = 0;
        char path[64];
        OK(sm5_program_find_member(program, SM5_NONE, cases[i].path, &member, &error));
        assert_string_equal(sm5_program_resource(program, member.resource)->slot, cases[i].slot);
        assert_int_equal(member.count, cases[i].count);
        for (uint32_t k = 0; k < member.count; k++) {
            assert_int_equal(sm5_member_scalar(&member, k, &offset), cases[i].scalar);
            assert_int_equal(offset, cases[i].offsets[k]);
        }
        assert_int_equal(sm5_member_scalar(&member, member.count, &offset), SM5_SCALAR_NONE);
        assert_int_equal(sm5_program_member_at(program, member.resource, cases[i].offsets[0] + 3, path, sizeof path),
                         cases[i].scalar);
        assert_string_equal(path, cases[i].first);
    }
}

TEST(paths_resolve_alike_from_chunks_and_from_comments)
{
    sm5_program *programs[] = {open_fixture(FIXTURES "layout.dxbc"), open_fixture(FIXTURES "layout.asm"), NULL};
    void *container = NULL;
    size_t size = 0;
    OK(sm5_program_assemble(programs[1], &container, &size, &error));
    OK(sm5_program_load(container, size, "f", &programs[2], &error));
    free(container);
    for (size_t i = 0; i < COUNT(programs); i++) {
        expect_paths(programs[i]);
        sm5_program_free(programs[i]);
    }
}

TEST(a_path_can_start_inside_an_element)
{
    sm5_program *program = open_fixture(FIXTURES "layout.dxbc");
    uint32_t particles = 0;
    uint32_t offset = 0;
    sm5_member member;
    char path[8];
    OK(sm5_program_find_resource(program, "particles", &particles, &error));
    OK(sm5_program_find_member(program, particles, "pos.y", &member, &error));
    assert_int_equal(sm5_member_scalar(&member, 0, &offset), SM5_SCALAR_FLOAT);
    assert_int_equal(offset, 4);
    OK(sm5_program_find_member(program, particles, "", &member, &error));
    assert_int_equal(member.count, 9);
    assert_int_equal(sm5_member_scalar(&member, 3, &offset), SM5_SCALAR_UINT);
    assert_int_equal(offset, 12);
    OK(sm5_program_find_member(program, SM5_NONE, "scale", &member, &error));
    assert_int_equal(sm5_program_member_at(program, member.resource, 4, path, sizeof path), SM5_SCALAR_NONE);
    assert_string_equal(path, "");
    sm5_program_free(program);
}

TEST(a_bad_path_gets_its_cause)
{
    static const char *const cases[][2] = {
        {"emitters[2]", "index 2 is past the end of emitters, which has 2"},
        {"emitters.tint", "needs an index"},
        {"emitters[0].hue", "it has at, tint, basis, cells"},
        {"gain.z", "gain has no 'z'; it is a float2"},
        {"world[3]", "past the end"},
        {"world._m02", "has no '_m02'"},
        {"particles.pos", "needs an index, as in particles[3]"},
        {"gain.", "expected a name"},
        {"emitters[0][1]", "emitters is not an array"},
        {"scale +", "expected '.' or '['"},
    };
    sm5_program *program = open_fixture(FIXTURES "layout.dxbc");
    sm5_member member;
    for (size_t i = 0; i < COUNT(cases); i++) {
        REFUSED(sm5_program_find_member(program, SM5_NONE, cases[i][0], &member, &error), SM5_ERR_ARGUMENT,
                cases[i][1]);
    }
    REFUSED(sm5_program_find_member(program, SM5_NONE, "scal", &member, &error), SM5_ERR_NOT_FOUND, "'scal'");
    sm5_program_free(program);
}

TEST(signatures_say_what_is_used)
{
    sm5_program *program = open_fixture(FIXTURES "gs.asm");
    const sm5_parameter *uv = sm5_program_parameter(program, SM5_SIGNATURE_OUTPUT, 3);
    assert_string_equal(uv->semantic, "TEXCOORD");
    assert_true(uv->index == 1 && uv->stream == 1 && uv->number == 1 && uv->mask == 3 && uv->used == 3);
    assert_int_equal(sm5_program_parameter(program, SM5_SIGNATURE_INPUT, 2)->number, SM5_NONE);
    assert_null(sm5_program_parameter(program, SM5_SIGNATURE_INPUT, 3));
    sm5_program_free(program);
}

/* Whatever loads can be printed and written, and every scalar that it describes can be named. */
static bool use_if_it_loads(const void *bytes, size_t size)
{
    sm5_program *program = NULL;
    if (sm5_program_load(bytes, size, "f", &program, &error) != SM5_OK) {
        return false;
    }
    char *listing = NULL;
    void *container = NULL;
    OK(sm5_program_disassemble(program, &listing, &error));
    OK(sm5_program_assemble(program, &container, &size, &error));
    for (uint32_t i = 0; i < sm5_program_resource_count(program); i++) {
        sm5_member member;
        const bool typed = sm5_program_find_member(program, i, "", &member, NULL) == SM5_OK;
        for (uint32_t k = 0, offset = 0; typed && k < 64 && sm5_member_scalar(&member, k, &offset); k++) {
            char path[32];
            assert_true(offset < member.variable->size);
            sm5_program_member_at(program, i, offset, path, sizeof path);
        }
    }
    free(listing);
    free(container);
    sm5_program_free(program);
    return true;
}

TEST(damaged_reflection_is_harmless)
{
    static const char *const paths[] = {FIXTURES "layout.dxbc", FIXTURES "layout.asm", FIXTURES "ps.dxbc",
                                        FIXTURES "ps.asm",      FIXTURES "hs.dxbc",    FIXTURES "gs.asm"};
    uint64_t seed = 1;
    for (size_t i = 0; i < COUNT(paths); i++) {
        sm5_program *program = open_fixture(paths[i]);
        size_t size = 0;
        const void *original = sm5_program_bytes(program, &size);
        uint8_t *bytes = malloc(size);
        uint32_t loaded = 0;
        for (uint32_t round = 0; bytes && round < 1500; round++) {
            memcpy(bytes, original, size);
            const uint8_t other = bytes[random_word(&seed) % size];
            bytes[random_word(&seed) % size] = round % 2 ? other : (uint8_t)random_word(&seed);
            loaded += use_if_it_loads(bytes, size);
        }
        assert_true(loaded > 0);
        free(bytes);
        sm5_program_free(program);
    }
}

TEST(a_constant_buffer_of_one_struct_needs_its_name_once)
{
    static const char listing[] = "// cbuffer light\n// {\n// struct Light\n// {\n"
                                  "// float3 at; // Offset: 0\n// float power; // Offset: 12\n"
                                  "// } light; // Offset: 0 Size: 16\n// }\n"
                                  "// Resource Bindings:\n// ----\n// light cbuffer NA NA CB0 cb0 1\n//\n"
                                  "vs_5_1\ndcl_constantbuffer CB0[0:0][1], immediateIndexed, space=0\n";
    static const char *const paths[] = {"light.power", "cb0.power"};
    sm5_program *program = NULL;
    OK(sm5_program_load(listing, strlen(listing), "f", &program, &error));
    for (size_t i = 0; i < COUNT(paths); i++) {
        sm5_member member;
        uint32_t offset = 0;
        OK(sm5_program_find_member(program, SM5_NONE, paths[i], &member, &error));
        assert_int_equal(sm5_member_scalar(&member, 0, &offset), SM5_SCALAR_FLOAT);
        assert_int_equal(offset, 12);
    }
    sm5_program_free(program);
}

TEST(interface_slots_come_with_a_spec_that_binds_them)
{
    static const char *const slots[][2] = {{"fp0", "first"}, {"fp1", "others[0]"}, {"fp2", "others[1]"}};
    static const char bare[] = "vs_5_0\ndcl_interface fp4[1][1] = {ft7, ft8}";
    sm5_program *program = open_fixture(TESTS_FOLDER "/data/classes.dxbc");
    sm5_interface_info info;
    for (uint32_t i = 0; i < COUNT(slots); i++) {
        assert_true(sm5_program_interface(program, i, &info));
        assert_string_equal(info.slot, slots[i][0]);
        assert_string_equal(info.name, slots[i][1]);
        assert_string_equal(info.example, "addFew");
    }
    assert_false(sm5_program_interface(program, COUNT(slots), &info));
    sm5_program_free(program);

    OK(sm5_program_load(bare, strlen(bare), "f", &program, &error));
    assert_true(sm5_program_interface(program, 0, &info));
    assert_string_equal(info.slot, "fp4");
    assert_string_equal(info.name, "");
    assert_string_equal(info.example, "ft7");
    sm5_program_free(program);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(paths_resolve_alike_from_chunks_and_from_comments),
        cmocka_unit_test(a_path_can_start_inside_an_element),
        cmocka_unit_test(a_bad_path_gets_its_cause),
        cmocka_unit_test(signatures_say_what_is_used),
        cmocka_unit_test(damaged_reflection_is_harmless),
        cmocka_unit_test(a_constant_buffer_of_one_struct_needs_its_name_once),
        cmocka_unit_test(interface_slots_come_with_a_spec_that_binds_them),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
