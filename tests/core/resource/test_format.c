#include "resource/format.h"
#include "support/harness.h"

#include <math.h>

/* A NaN may change its payload, and two codes may mean one value, but no value may change. */
TEST(what_a_texel_holds_survives_encoding)
{
    uint64_t seed = 1;
    for (uint32_t i = 0; sm5_format_at(i); i++) {
        const sm5_format *format = sm5_format_at(i);
        for (uint32_t round = 0; round < 2000; round++) {
            uint32_t texel[4];
            uint32_t before[4];
            uint32_t after[4];
            for (uint32_t c = 0; c < 4; c++) {
                texel[c] = random_word(&seed);
            }
            sm5_format_decode(format, texel, before);
            sm5_format_encode(format, before, texel);
            sm5_format_decode(format, texel, after);
            for (uint32_t c = 0; c < 4; c++) {
                const bool nans =
                    sm5_format_type(format) == SM5_TYPE_F32 && sm5_is_nan(before[c]) && sm5_is_nan(after[c]);
                if (before[c] != after[c] && !nans) {
                    fail_msg("%s: 0x%08" PRIx32 " became 0x%08" PRIx32, format->name, before[c], after[c]);
                }
            }
        }
    }
}

TEST(a_store_rounds_and_clamps_as_section_3_2_says)
{
    const struct {
        const char *format;
        uint32_t red, code;
    } cases[] = {
        {"R8_UNORM", bits_of(0.5F), 128},
        {"R8_UNORM", bits_of(2), 255},
        {"R8_UNORM", bits_of(NAN), 0},
        {"R8_SNORM", bits_of(-INFINITY), 0x81},
        {"R8_SNORM", bits_of(-0.5F), 0xc0},
        {"R8_UINT", 256, 255},
        {"R8_SINT", (uint32_t)-200, 0x80},
        {"R16_FLOAT", bits_of(1e6F), 0x7bff},
        {"R16_FLOAT", bits_of(1.0009F), 0x3c00},
        {"R11G11B10_FLOAT", bits_of(-1), 0},
        {"R11G11B10_FLOAT", bits_of(1), 15 << 6},
        {"R8G8B8A8_UNORM_SRGB", bits_of(0.5F), 188},
        {"B5G6R5_UNORM", bits_of(1), 0xf800},
        {"R9G9B9E5_SHAREDEXP", bits_of(1), 16U << 27 | 256},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        const uint32_t channels[4] = {cases[i].red};
        uint32_t code = 0;
        sm5_format_encode(sm5_format_by_name(cases[i].format), channels, &code);
        if (code != cases[i].code) {
            fail_msg("case %zu, %s: got 0x%" PRIx32, i, cases[i].format, code);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(what_a_texel_holds_survives_encoding),
        cmocka_unit_test(a_store_rounds_and_clamps_as_section_3_2_says),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
