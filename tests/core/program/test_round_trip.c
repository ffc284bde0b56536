/* Seeded random programs survive disassembly and assembly, to the bit. */
#include "program/program.h"
#include "support/harness.h"

static uint64_t seed;

static uint32_t below(uint32_t limit)
{
    return random_word(&seed) % limit;
}

static uint32_t random_bits(void)
{
    static const uint32_t edges[] = {0,          0x80000000, 1,          0x7f800000, 0xff800000, 0x7fc00000,
                                     0xffc00000, 0x7fc00001, 0x007fffff, 0x7f7fffff, 10001,      0xffffd8ef};
    const uint32_t kind = below(3);
    return kind == 0 ? edges[below(COUNT(edges))] : kind == 1 ? bits_of((float)below(4000) / 999) : random_word(&seed);
}

static void add_source(sm5_text *text, char role)
{
    static const char *const registers[] = {"r1", "cb0[3]", "cb0[r2.z + 1]", "x0[r0.y - 2]", "cb0[x0[r1.w + 1].y + 0]"};
    static const char *const pairs[] = {"xyzw", "xyxy", "zwxy", "zwzw"};
    if (below(3) == 0) {
        const uint32_t w[] = {random_bits(), random_bits(), random_bits(), random_bits()};
        sm5_text_printf(text, role == 'd' ? "d(0x%08x%08x, 0x%08x%08x)" : "l(0x%x, 0x%x, 0x%x, 0x%x)", w[0], w[1], w[2],
                        w[3]);
        return;
    }
    const char *bar = below(4) ? "" : "|";
    sm5_text_printf(text, "%s%s%s.", below(4) ? "" : "-", bar, registers[below(COUNT(registers))]);
    if (role == 'd') {
        sm5_text_add(text, pairs[below(4)]);
    }
    for (uint32_t c = role == 'd' ? 0 : below(2) ? 1 : 4; c > 0; c--) {
        sm5_text_mask(text, 1U << below(4));
    }
    sm5_text_printf(text, "%s%s", bar, below(8) ? "" : " {min16f}");
}

static void add_instruction(sm5_text *text)
{
    const sm5_opcode_info *info = NULL;
    while (!info || (info->kind != SM5_KIND_ALU && info->kind != SM5_KIND_DOUBLE)) {
        info = sm5_opcode_by_code(below(SM5_OPCODE_LIMIT));
    }
    sm5_text_printf(text, "%s%s%s ", info->mnemonic, *info->controls && below(2) ? "_sat" : "",
                    below(5) ? "" : " [precise(xz)]");
    for (const char *role = info->operands; *role; role++) {
        if (sm5_role_is_result(*role)) {
            sm5_text_add(text, "r3.");
            sm5_text_mask(text, info->kind == SM5_KIND_DOUBLE ? 3U << 2 * below(2) : 1 + below(15));
            sm5_text_add(text, below(8) ? "" : " {min16i}");
        } else {
            add_source(text, *role);
        }
        sm5_text_add(text, role[1] ? ", " : "\n");
    }
}

static void add_block(sm5_text *text, uint32_t depth)
{
    static const char *const blocks[][2] = {
        {"if_z r0.x\n", "else\nendif\n"},
        {"loop\n", "breakc_nz r0.y\nendloop\n"},
        {"switch r0.z\ncase l(-7)\n", "break\ndefault\nerrorf \"a\\tb \"%d\" // /* \\001\", r0.x\nret\nendswitch\n"},
    };
    for (uint32_t i = below(6); i > 0; i--) {
        add_instruction(text);
    }
    if (depth > 0) {
        const char *const *block = blocks[below(COUNT(blocks))];
        sm5_text_add(text, block[0]);
        add_block(text, depth - 1);
        sm5_text_add(text, block[1]);
    }
}

/* Nothing that sm5dbg writes may draw a warning. */
static sm5_program *load(void *bytes, size_t size)
{
    sm5_program *program = NULL;
    OK(sm5_program_load(bytes, size, "f", &program, &error));
    if (sm5_program_warning(program, 0)) {
        fail_msg("%s in\n%s", sm5_program_warning(program, 0), (const char *)bytes);
    }
    free(bytes);
    return program;
}

static void expect_round_trip(sm5_program *first)
{
    void *container = NULL;
    size_t size = 0;
    char *listing = NULL;
    OK(sm5_program_assemble(first, &container, &size, &error));
    sm5_program *second = load(container, size);
    OK(sm5_program_disassemble(second, &listing, &error));
    sm5_program *third = load(listing, strlen(listing));
    assert_int_equal(third->tokens.count, first->tokens.count);
    assert_memory_equal(third->tokens.items, first->tokens.items, 4 * first->tokens.count);
    sm5_program_free(first);
    sm5_program_free(second);
    sm5_program_free(third);
}

TEST(random_programs_keep_their_tokens)
{
    for (uint32_t i = 1; i <= 500; i++) {
        sm5_text text = {0};
        seed = i * UINT64_C(0x9e3779b97f4a7c15);
        sm5_text_add(&text, "cs_5_0\ndcl_constantbuffer cb0[4], dynamicIndexed\ndcl_temps 4\n"
                            "dcl_indexableTemp x0[4], 4\ndcl_thread_group 1, 1, 1\n");
        add_block(&text, below(4));
        expect_round_trip(load(text.data, text.length));
    }
}

TEST(a_float_that_only_looks_rounded_draws_no_warning)
{
    static const char listing[] = "cs_5_0\ndcl_temps 1\ndcl_thread_group 1, 1, 1\nmov r0.x, l(0x3eaaaa9f)\n";
    assert_int_equal(bits_of(0.333333F), 0x3eaaaa9f);
    expect_round_trip(load(strdup(listing), strlen(listing)));
}

TEST(ranges_and_spaces_are_printed_as_they_were_read)
{
    static const char listing[] = "cs_5_1\n"
                                  "dcl_constantbuffer CB0[2:5][3], dynamicIndexed, space=7\n"
                                  "dcl_sampler S0[1:1], mode_default, space=0\n"
                                  "dcl_resource_texture2d (float,float,float,float) T0[3:*], space=1\n"
                                  "dcl_uav_structured U1[0:0], 16, space=2\n"
                                  "dcl_temps 1\n"
                                  "dcl_thread_group 1, 1, 1\n"
                                  "sample_l r0.x, CB0[2][1].xyxx, T0[r0.x + 3].xyzw { nonuniform }, S0[1], r0.y\n"
                                  "ret \n";
    sm5_program *program = load(strdup(listing), strlen(listing));
    char *printed = NULL;
    uint32_t resource = 0;
    OK(sm5_program_disassemble(program, &printed, &error));
    assert_string_equal(printed, listing);
    free(printed);
    OK(sm5_program_find_resource(program, "t3:space1", &resource, &error));
    assert_int_equal(resource, 2);
    assert_int_equal(sm5_program_resource(program, 0)->count, 3);
    REFUSED(sm5_program_find_resource(program, "t3", &resource, &error), SM5_ERR_NOT_FOUND, "t3:space1");
    expect_round_trip(program);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_programs_keep_their_tokens),
        cmocka_unit_test(a_float_that_only_looks_rounded_draws_no_warning),
        cmocka_unit_test(ranges_and_spaces_are_printed_as_they_were_read),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
