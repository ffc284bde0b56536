#include "resource/format.h"

#include "base/array.h"
#include "resource/unorm.h"

#include <math.h>
#include <strings.h>

static const sm5_format formats[] = {
    {"R32G32B32A32_FLOAT", 2, 16, SM5_ENCODING_FLOAT, {32, 32, 32, 32}, {0, 32, 64, 96}},
    {"R32G32B32A32_UINT", 3, 16, SM5_ENCODING_UINT, {32, 32, 32, 32}, {0, 32, 64, 96}},
    {"R32G32B32A32_SINT", 4, 16, SM5_ENCODING_SINT, {32, 32, 32, 32}, {0, 32, 64, 96}},
    {"R32G32B32_FLOAT", 6, 12, SM5_ENCODING_FLOAT, {32, 32, 32}, {0, 32, 64}},
    {"R32G32B32_UINT", 7, 12, SM5_ENCODING_UINT, {32, 32, 32}, {0, 32, 64}},
    {"R32G32B32_SINT", 8, 12, SM5_ENCODING_SINT, {32, 32, 32}, {0, 32, 64}},
    {"R16G16B16A16_FLOAT", 10, 8, SM5_ENCODING_FLOAT, {16, 16, 16, 16}, {0, 16, 32, 48}},
    {"R16G16B16A16_UNORM", 11, 8, SM5_ENCODING_UNORM, {16, 16, 16, 16}, {0, 16, 32, 48}},
    {"R16G16B16A16_UINT", 12, 8, SM5_ENCODING_UINT, {16, 16, 16, 16}, {0, 16, 32, 48}},
    {"R16G16B16A16_SNORM", 13, 8, SM5_ENCODING_SNORM, {16, 16, 16, 16}, {0, 16, 32, 48}},
    {"R16G16B16A16_SINT", 14, 8, SM5_ENCODING_SINT, {16, 16, 16, 16}, {0, 16, 32, 48}},
    {"R32G32_FLOAT", 16, 8, SM5_ENCODING_FLOAT, {32, 32}, {0, 32}},
    {"R32G32_UINT", 17, 8, SM5_ENCODING_UINT, {32, 32}, {0, 32}},
    {"R32G32_SINT", 18, 8, SM5_ENCODING_SINT, {32, 32}, {0, 32}},
    {"R32_FLOAT_X8X24_TYPELESS", 21, 8, SM5_ENCODING_FLOAT, {32}, {0}},
    {"X32_TYPELESS_G8X24_UINT", 22, 8, SM5_ENCODING_UINT, {0, 8}, {0, 32}},
    {"R10G10B10A2_UNORM", 24, 4, SM5_ENCODING_UNORM, {10, 10, 10, 2}, {0, 10, 20, 30}},
    {"R10G10B10A2_UINT", 25, 4, SM5_ENCODING_UINT, {10, 10, 10, 2}, {0, 10, 20, 30}},
    {"R11G11B10_FLOAT", 26, 4, SM5_ENCODING_FLOAT, {11, 11, 10}, {0, 11, 22}},
    {"R8G8B8A8_UNORM", 28, 4, SM5_ENCODING_UNORM, {8, 8, 8, 8}, {0, 8, 16, 24}},
    {"R8G8B8A8_UNORM_SRGB", 29, 4, SM5_ENCODING_SRGB, {8, 8, 8, 8}, {0, 8, 16, 24}},
    {"R8G8B8A8_UINT", 30, 4, SM5_ENCODING_UINT, {8, 8, 8, 8}, {0, 8, 16, 24}},
    {"R8G8B8A8_SNORM", 31, 4, SM5_ENCODING_SNORM, {8, 8, 8, 8}, {0, 8, 16, 24}},
    {"R8G8B8A8_SINT", 32, 4, SM5_ENCODING_SINT, {8, 8, 8, 8}, {0, 8, 16, 24}},
    {"R16G16_FLOAT", 34, 4, SM5_ENCODING_FLOAT, {16, 16}, {0, 16}},
    {"R16G16_UNORM", 35, 4, SM5_ENCODING_UNORM, {16, 16}, {0, 16}},
    {"R16G16_UINT", 36, 4, SM5_ENCODING_UINT, {16, 16}, {0, 16}},
    {"R16G16_SNORM", 37, 4, SM5_ENCODING_SNORM, {16, 16}, {0, 16}},
    {"R16G16_SINT", 38, 4, SM5_ENCODING_SINT, {16, 16}, {0, 16}},
    {"R32_FLOAT", 41, 4, SM5_ENCODING_FLOAT, {32}, {0}},
    {"R32_UINT", 42, 4, SM5_ENCODING_UINT, {32}, {0}},
    {"R32_SINT", 43, 4, SM5_ENCODING_SINT, {32}, {0}},
    {"R24_UNORM_X8_TYPELESS", 46, 4, SM5_ENCODING_UNORM, {24}, {0}},
    {"X24_TYPELESS_G8_UINT", 47, 4, SM5_ENCODING_UINT, {0, 8}, {0, 24}},
    {"R8G8_UNORM", 49, 2, SM5_ENCODING_UNORM, {8, 8}, {0, 8}},
    {"R8G8_UINT", 50, 2, SM5_ENCODING_UINT, {8, 8}, {0, 8}},
    {"R8G8_SNORM", 51, 2, SM5_ENCODING_SNORM, {8, 8}, {0, 8}},
    {"R8G8_SINT", 52, 2, SM5_ENCODING_SINT, {8, 8}, {0, 8}},
    {"R16_FLOAT", 54, 2, SM5_ENCODING_FLOAT, {16}, {0}},
    {"R16_UNORM", 56, 2, SM5_ENCODING_UNORM, {16}, {0}},
    {"R16_UINT", 57, 2, SM5_ENCODING_UINT, {16}, {0}},
    {"R16_SNORM", 58, 2, SM5_ENCODING_SNORM, {16}, {0}},
    {"R16_SINT", 59, 2, SM5_ENCODING_SINT, {16}, {0}},
    {"R8_UNORM", 61, 1, SM5_ENCODING_UNORM, {8}, {0}},
    {"R8_UINT", 62, 1, SM5_ENCODING_UINT, {8}, {0}},
    {"R8_SNORM", 63, 1, SM5_ENCODING_SNORM, {8}, {0}},
    {"R8_SINT", 64, 1, SM5_ENCODING_SINT, {8}, {0}},
    {"A8_UNORM", 65, 1, SM5_ENCODING_UNORM, {0, 0, 0, 8}, {0, 0, 0, 0}},
    {"R9G9B9E5_SHAREDEXP", 67, 4, SM5_ENCODING_SHARED_EXPONENT, {9, 9, 9}, {0, 9, 18}},
    {"B5G6R5_UNORM", 85, 2, SM5_ENCODING_UNORM, {5, 6, 5}, {11, 5, 0}},
    {"B5G5R5A1_UNORM", 86, 2, SM5_ENCODING_UNORM, {5, 5, 5, 1}, {10, 5, 0, 15}},
    {"B8G8R8A8_UNORM", 87, 4, SM5_ENCODING_UNORM, {8, 8, 8, 8}, {16, 8, 0, 24}},
    {"B8G8R8X8_UNORM", 88, 4, SM5_ENCODING_UNORM, {8, 8, 8}, {16, 8, 0}},
    {"B8G8R8A8_UNORM_SRGB", 91, 4, SM5_ENCODING_SRGB, {8, 8, 8, 8}, {16, 8, 0, 24}},
    {"B8G8R8X8_UNORM_SRGB", 93, 4, SM5_ENCODING_SRGB, {8, 8, 8}, {16, 8, 0}},
    {"B4G4R4A4_UNORM", 115, 2, SM5_ENCODING_UNORM, {4, 4, 4, 4}, {8, 4, 0, 12}},
};

const sm5_format *sm5_format_at(uint32_t index)
{
    return index < SM5_COUNT(formats) ? &formats[index] : NULL;
}

const sm5_format *sm5_format_by_name(const char *name)
{
    for (size_t i = 0; i < SM5_COUNT(formats); i++) {
        if (strcasecmp(name, formats[i].name) == 0) {
            return &formats[i];
        }
    }
    return NULL;
}

const sm5_format *sm5_plain_format(uint32_t channels, uint32_t bits, sm5_encoding encoding)
{
    for (size_t i = 0; i < SM5_COUNT(formats); i++) {
        const sm5_format *format = &formats[i];
        if (format->encoding == encoding && format->bits[0] == bits && 8 * format->size == channels * bits &&
            sm5_format_is_plain(format)) {
            return format;
        }
    }
    return NULL;
}

bool sm5_format_is_plain(const sm5_format *format)
{
    const uint32_t bits = format->bits[0];
    const uint32_t channels = sm5_bit_count(sm5_format_channels(format));
    bool plain = channels * bits == 8 * format->size;
    for (uint32_t c = 0; c < channels; c++) {
        plain = plain && format->bits[c] == bits && format->shift[c] == c * bits;
    }
    return plain;
}

sm5_encoding sm5_encoding_for(sm5_type type, sm5_encoding real)
{
    return type == SM5_TYPE_U32 ? SM5_ENCODING_UINT : type == SM5_TYPE_I32 ? SM5_ENCODING_SINT : real;
}

sm5_type sm5_format_type(const sm5_format *format)
{
    if (format->encoding == SM5_ENCODING_UINT) {
        return SM5_TYPE_U32;
    }
    return format->encoding == SM5_ENCODING_SINT ? SM5_TYPE_I32 : SM5_TYPE_F32;
}

uint32_t sm5_format_channels(const sm5_format *format)
{
    uint32_t channels = 0;
    for (uint32_t c = 0; c < 4; c++) {
        channels |= format->bits[c] ? 1U << c : 0;
    }
    return channels;
}

uint32_t sm5_format_default(const sm5_format *format, uint32_t channel)
{
    if (channel != 3 || format->bits[3]) {
        return 0;
    }
    return sm5_format_type(format) == SM5_TYPE_F32 ? SM5_ONE : 1;
}

uint32_t sm5_decode_srgb(uint32_t code)
{
    const double value = code / 255.0;
    return sm5_float_bits((float)(value <= 0.04045 ? value / 12.92 : pow((value + 0.055) / 1.055, 2.4)));
}

/* NaN gives 0. */
static double clamp(uint32_t bits, double lowest, double highest)
{
    const double value = sm5_is_nan(bits) ? 0 : sm5_float(bits);
    return value < lowest ? lowest : value > highest ? highest : value;
}

static uint32_t encode_srgb(uint32_t bits)
{
    const double linear = clamp(bits, 0, 1);
    const double curved = linear <= 0.0031308 ? 12.92 * linear : 1.055 * pow(linear, 1 / 2.4) - 0.055;
    return (uint32_t)(curved * 255 + 0.5);
}

static uint32_t encode_float(uint32_t bits, uint32_t width)
{
    if (width >= 16) {
        return width == 32 ? bits : sm5_float_to_half(bits);
    }
    const bool negative = (bits & SM5_SIGN) && !sm5_is_nan(bits);
    return negative ? 0 : sm5_narrow_to_small_float(bits & ~SM5_SIGN, width - 5);
}

static uint32_t encode_channel(sm5_encoding encoding, uint32_t width, uint32_t bits)
{
    const uint32_t top = (uint32_t)sm5_low_bits(width);
    const int32_t signed_top = (int32_t)(top >> 1);
    const int32_t number = (int32_t)bits;
    switch (encoding) {
    case SM5_ENCODING_UNORM:
        return sm5_encode_unorm(bits, width);
    case SM5_ENCODING_SNORM:
        return (uint32_t)(int32_t)(clamp(bits, -1, 1) * signed_top + (number < 0 ? -0.5 : 0.5)) & top;
    case SM5_ENCODING_SRGB:
        return encode_srgb(bits);
    case SM5_ENCODING_UINT:
        return sm5_min(bits, top);
    case SM5_ENCODING_SINT:
        return (uint32_t)(number > signed_top ? signed_top : number < ~signed_top ? ~signed_top : number) & top;
    default:
        return encode_float(bits, width);
    }
}

/* The exponent is the smallest that the largest channel fits, after rounding to nine bits. */
static uint32_t encode_shared_exponent(const uint32_t channels[4])
{
    double colour[3];
    double largest = 0;
    for (uint32_t c = 0; c < 3; c++) {
        colour[c] = clamp(channels[c], 0, 511 << 7);
        largest = fmax(largest, colour[c]);
    }
    int exponent = 0;
    while (ldexp(largest, 24 - exponent) + 0.5 >= 512) {
        exponent++;
    }
    uint32_t word = (uint32_t)exponent << 27;
    for (uint32_t c = 0; c < 3; c++) {
        word |= (uint32_t)(ldexp(colour[c], 24 - exponent) + 0.5) << (9 * c);
    }
    return word;
}

void sm5_format_encode(const sm5_format *format, const uint32_t channels[4], void *texel)
{
    uint32_t words[4] = {0};
    if (format->encoding == SM5_ENCODING_SHARED_EXPONENT) {
        words[0] = encode_shared_exponent(channels);
    } else {
        SM5_EACH_BIT (c, sm5_format_channels(format)) {
            const uint32_t code = encode_channel(sm5_channel_encoding(format, c), format->bits[c], channels[c]);
            words[format->shift[c] / 32] |= code << (format->shift[c] % 32);
        }
    }
    memcpy(texel, words, format->size);
}

void sm5_format_decode(const sm5_format *format, const void *texel, uint32_t channels[4])
{
    uint32_t words[4] = {0};
    memcpy(words, texel, format->size);
    for (uint32_t c = 0; c < 4; c++) {
        const uint32_t shift = format->shift[c];
        channels[c] = format->bits[c] ? sm5_decode_channel(sm5_channel_encoding(format, c), words[shift / 32],
                                                           shift % 32, format->bits[c])
                                      : sm5_format_default(format, c);
    }
}
