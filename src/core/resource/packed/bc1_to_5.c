/* BC1 to BC5. The specification lets hardware stray a little from these, which are its reference values. */
#include "resource/packed/blocks.h"

#include <math.h>

static void widen_565(uint32_t colour, uint8_t rgba[4])
{
    const uint32_t red = sm5_field(colour, 11, 5);
    const uint32_t green = sm5_field(colour, 5, 6);
    const uint32_t blue = sm5_field(colour, 0, 5);
    rgba[0] = (uint8_t)(red << 3 | red >> 2);
    rgba[1] = (uint8_t)(green << 2 | green >> 4);
    rgba[2] = (uint8_t)(blue << 3 | blue >> 2);
    rgba[3] = 255;
}

static void decode_colours(const uint8_t *block, bool may_be_transparent, uint8_t *texels)
{
    const uint32_t first = sm5_load32(block) & 0xffff;
    const uint32_t second = sm5_load32(block) >> 16;
    const bool four = first > second || !may_be_transparent;
    uint8_t palette[4][4];
    widen_565(first, palette[0]);
    widen_565(second, palette[1]);
    for (uint32_t c = 0; c < 4; c++) {
        const uint32_t a = palette[0][c];
        const uint32_t b = palette[1][c];
        palette[2][c] = (uint8_t)(four ? (2 * a + b) / 3 : (a + b) / 2);
        palette[3][c] = (uint8_t)(four ? (a + 2 * b) / 3 : 0);
    }
    for (uint32_t i = 0; i < 16; i++) {
        memcpy(texels + 4 * i, palette[sm5_field(sm5_load32(block + 4), 2 * i, 2)], 4);
    }
}

static void decode_channel(const uint8_t *block, bool is_signed, float values[16])
{
    const int32_t codes[] = {is_signed ? sm5_sign_extend(block[0], 8) : block[0],
                             is_signed ? sm5_sign_extend(block[1], 8) : block[1]};
    const int32_t top = is_signed ? 127 : 255;
    const int32_t steps = codes[0] > codes[1] ? 7 : 5;
    const int32_t from = codes[0] < -top ? -top : codes[0];
    const int32_t to = codes[1] < -top ? -top : codes[1];
    float palette[8] = {(float)from / (float)top, (float)to / (float)top, [6] = is_signed ? -1.0F : 0.0F, 1};
    for (int32_t i = 1; i < steps; i++) {
        palette[i + 1] = (float)((steps - i) * from + i * to) / (float)(steps * top);
    }
    sm5_bit_reader reader = {block, 16};
    for (uint32_t i = 0; i < 16; i++) {
        values[i] = palette[sm5_take_bits(&reader, 3)];
    }
}

static void decode_channels(const uint8_t *block, bool is_signed, uint32_t channels, uint8_t *texels)
{
    for (uint32_t c = 0; c < channels; c++) {
        float values[16];
        decode_channel(block + 8 * c, is_signed, values);
        for (uint32_t i = 0; i < 16; i++) {
            memcpy(texels + sizeof(float) * (i * channels + c), &values[i], sizeof(float));
        }
    }
}

void sm5_decode_bc1(const uint8_t *block, uint8_t *texels)
{
    decode_colours(block, true, texels);
}

void sm5_decode_bc2(const uint8_t *block, uint8_t *texels)
{
    sm5_bit_reader reader = {block, 0};
    decode_colours(block + 8, false, texels);
    for (uint32_t i = 0; i < 16; i++) {
        texels[4 * i + 3] = (uint8_t)(17 * sm5_take_bits(&reader, 4));
    }
}

void sm5_decode_bc3(const uint8_t *block, uint8_t *texels)
{
    float alpha[16];
    decode_channel(block, false, alpha);
    decode_colours(block + 8, false, texels);
    for (uint32_t i = 0; i < 16; i++) {
        texels[4 * i + 3] = (uint8_t)lroundf(alpha[i] * 255);
    }
}

void sm5_decode_bc4_unorm(const uint8_t *block, uint8_t *texels)
{
    decode_channels(block, false, 1, texels);
}

void sm5_decode_bc4_snorm(const uint8_t *block, uint8_t *texels)
{
    decode_channels(block, true, 1, texels);
}

void sm5_decode_bc5_unorm(const uint8_t *block, uint8_t *texels)
{
    decode_channels(block, false, 2, texels);
}

void sm5_decode_bc5_snorm(const uint8_t *block, uint8_t *texels)
{
    decode_channels(block, true, 2, texels);
}
