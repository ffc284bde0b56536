#include "support/harness.h"

TEST(words_print_by_type_and_never_hide_undefined)
{
    static const struct {
        sm5_word word;
        sm5_type as;
        const char *text;
    } cases[] = {
        {{0x3dcccccd, SM5_TYPE_F32, false}, SM5_TYPE_AUTO, "0.1"},
        {{0x42c80000, SM5_TYPE_F32, false}, SM5_TYPE_AUTO, "100.0"},
        {{0x3f7fffff, SM5_TYPE_F32, false}, SM5_TYPE_AUTO, "0.99999994"},
        {{0x00000001, SM5_TYPE_F32, false}, SM5_TYPE_AUTO, "1e-45"},
        {{0x501502f9, SM5_TYPE_F32, false}, SM5_TYPE_AUTO, "1e+10"},
        {{0x34210fb0, SM5_TYPE_F32, false}, SM5_TYPE_AUTO, "1.5e-07"},
        {{0x7f7fffff, SM5_TYPE_F32, false}, SM5_TYPE_AUTO, "3.4028235e+38"},
        {{0xc0003c00, SM5_TYPE_U32, false}, SM5_TYPE_F16, "1.0:-2.0"},
        {{0x80000000, SM5_TYPE_F32, false}, SM5_TYPE_AUTO, "-0.0"},
        {{0xff800000, SM5_TYPE_F32, false}, SM5_TYPE_AUTO, "-inf"},
        {{0xffffffff, SM5_TYPE_I32, false}, SM5_TYPE_AUTO, "-1"},
        {{0xffffffff, SM5_TYPE_I32, false}, SM5_TYPE_U32, "4294967295"},
        {{0x000000ff, SM5_TYPE_U32, false}, SM5_TYPE_HEX, "0x000000ff"},
        {{0x3f800000, SM5_TYPE_AUTO, false}, SM5_TYPE_AUTO, "1.0"},
        {{0x00000007, SM5_TYPE_AUTO, false}, SM5_TYPE_AUTO, "7"},
        {{0x00000000, SM5_TYPE_U32, true}, SM5_TYPE_HEX, "undefined"},
    };
    char text[SM5_WORD_TEXT_SIZE];
    for (size_t i = 0; i < COUNT(cases); i++) {
        assert_string_equal(sm5_word_format(cases[i].word, cases[i].as, text), cases[i].text);
    }
}

TEST(every_finite_float_reads_back_from_its_text)
{
    uint64_t seed = 1;
    char text[SM5_WORD_TEXT_SIZE];
    for (int i = 0; i < 20000; i++) {
        const sm5_word word = {random_word(&seed), SM5_TYPE_F32, false};
        if ((word.bits & 0x7f800000) != 0x7f800000) {
            assert_int_equal(bits_of(strtof(sm5_word_format(word, SM5_TYPE_AUTO, text), NULL)), word.bits);
        }
    }
}

TEST(ids_fill_the_missing_axes)
{
    sm5_id id;
    OK(sm5_id_parse("70", 0, &id, &error));
    assert_true(id.x == 70 && id.y == 0 && id.z == 0);
    OK(sm5_id_parse("2, 3", 1, &id, &error));
    assert_true(id.x == 2 && id.y == 3 && id.z == 1);
    REFUSED(sm5_id_parse("1,2,3,4", 0, &id, &error), SM5_ERR_ARGUMENT, "found ','");
    REFUSED(sm5_id_parse("4294967296", 0, &id, &error), SM5_ERR_ARGUMENT, "fits 32 bits");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(words_print_by_type_and_never_hide_undefined),
        cmocka_unit_test(every_finite_float_reads_back_from_its_text),
        cmocka_unit_test(ids_fill_the_missing_axes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
