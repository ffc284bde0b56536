#include "support/harness.h"

#define HEAD \
    "cs_5_0\ndcl_uav_structured u0, 16\ndcl_resource_texture2dms(4) (float,float,float,float) t0\n" \
    "dcl_temps 1\ndcl_thread_group 1, 1, 1\n"

static sm5_status load(const void *bytes, size_t size)
{
    sm5_program *program = NULL;
    const sm5_status status = sm5_program_load(bytes, size, "f.asm", &program, &error);
    assert_true((status == SM5_OK) == (program != NULL));
    sm5_program_free(program);
    return status;
}

TEST(a_bad_listing_gets_its_line_and_its_cause)
{
    static const struct {
        const char *listing, *message;
    } cases[] = {
        {"", "f.asm: line 1: expected a DXBC container, or a listing"},
        {HEAD "frob r0.x", "f.asm: line 6: expected an instruction or a declaration, found 'frob'"},
        {HEAD "add r0.x, r0.x", "line 6: 'add' takes 3 operands: expected ',', found the end of the line"},
        {HEAD "mov r0.yx, l(1)", "expected a mask"},
        {HEAD "mov r0.x, r0.q", "components x, y, z and w, found 'q'"},
        {HEAD "iadd_sat r0.x, r0.x, r0.x", "'iadd' takes no suffix '_sat'"},
        {HEAD "mov r1.x, l(1)", "line 6: r1 is used, but dcl_temps declares 1"},
        {HEAD "mov l(1), r0.x", "a register that can be written"},
        {HEAD "ld_raw r0.x, l(0), u0.xxxx", "expects raw memory"},
        {HEAD "ld_structured r0.x, l(0), l(0), u1.xxxx", "u1 is used, but not declared"},
        {HEAD "store_structured u0.y, l(0), l(0), r0.x", "the mask .x, .xy, .xyz or .xyzw"},
        {HEAD "ld2dms_aoffimmi(8,0) r0.x, r0.xyzw, t0.xxxx, l(0)", "a texel offset from -8 to 7"},
        {HEAD "loop\nendif", "line 7: expected 'endloop', found 'endif'"},
        {HEAD "if_z r0.x\nret", "line 6: expected 'endif'"},
        {HEAD "break", "outside any loop or switch"},
        {HEAD "call l3", "label3 is called, but not defined"},
        {HEAD "deriv_rtx r0.x, r0.x", "[wrong-stage]"},
        {HEAD "dcl_tgsm_structured g0, 4, 8193", "[limit-exceeded]"},
        {"cs_5_0\ndcl_thread_group 33, 32, 1", "1056 threads in a group"},
        {"cs_5_0\nret", "expected dcl_thread_group"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        REFUSED(load(cases[i].listing, strlen(cases[i].listing)), SM5_ERR_FORMAT, cases[i].message);
    }
}

TEST(both_spellings_give_one_instruction)
{
    sm5_session *session = open_listing(
        HEAD "ld2dms_aoffimmi(1,-1) r0.xy, r0.xyzw, t0.wzyx, l(2)\n"
             "ldms_aoffimmi_indexable(1,-1,0)(texture2dms)(float,float,float,float) r0.xy, r0.xyzw, t0.wzyx, l(2)\n");
    for (uint32_t i = 0; i < 2; i++) {
        assert_string_equal(sm5_program_instruction(sm5_session_program(session), i)->brief,
                            "ldms_aoffimmi(1,-1,0) r0.xy, r0.xyzw, t0.wzyx, l(2)");
    }
    sm5_session_free(session);
}

TEST(a_listing_loads_as_windows_saves_it)
{
    static const char plain[] = "\xef\xbb\xbf// caf\xe9\r\nCS_5_0\r\n\r\ndcl_thread_group 1, 1, 1\r\nret \r\n";
    static const char ascii[] = "cs_5_0\r\ndcl_thread_group 1, 1, 1\r\nret";
    uint8_t wide[2 * sizeof ascii] = {0xff, 0xfe};
    for (size_t i = 0; ascii[i]; i++) {
        wide[2 + 2 * i] = (uint8_t)ascii[i];
    }
    OK(load(plain, sizeof plain));
    OK(load(wide, sizeof wide));
}

TEST(a_damaged_container_is_refused_or_runs)
{
    uint8_t bytes[8192];
    FILE *file = fopen(TESTS_FOLDER "/cases/kernels/group-reduce/shader.dxbc", "rb");
    assert_non_null(file);
    const size_t size = fread(bytes, 1, sizeof bytes, file);
    assert_int_equal(fclose(file), 0);
    OK(load(bytes, size));
    for (size_t cut = 4; cut < size; cut += 7) {
        REFUSED(load(bytes, cut), SM5_ERR_FORMAT, "f.asm: offset 0x");
    }
    for (size_t bit = 0; bit < 8 * size; bit += 3) {
        sm5_program *program = NULL;
        sm5_session *session = NULL;
        bytes[bit / 8] ^= (uint8_t)(1U << bit % 8);
        if (sm5_program_load(bytes, size, "f", &program, &error) == SM5_OK &&
            sm5_session_open(program, &session, &error) == SM5_OK) {
            OK(sm5_session_set_option(session, "max-steps", "200", &error));
            if (sm5_session_dispatch(session, (sm5_id){1, 1, 1}, &error) == SM5_OK) {
                OK(sm5_session_run(session, &error));
            }
        }
        sm5_session_free(session);
        sm5_program_free(program);
        bytes[bit / 8] ^= (uint8_t)(1U << bit % 8);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_bad_listing_gets_its_line_and_its_cause),
        cmocka_unit_test(both_spellings_give_one_instruction),
        cmocka_unit_test(a_listing_loads_as_windows_saves_it),
        cmocka_unit_test(a_damaged_container_is_refused_or_runs),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
