/* Texel formats, and conversion between a texel's bytes and four 32-bit channels (specification, 3.2). */
#ifndef SM5_RESOURCE_FORMAT_H
#define SM5_RESOURCE_FORMAT_H

#include "base/small_float.h"

#include <sm5dbg/value.h>

typedef enum sm5_encoding {
    SM5_ENCODING_FLOAT,
    SM5_ENCODING_UINT,
    SM5_ENCODING_SINT,
    SM5_ENCODING_UNORM,
    SM5_ENCODING_SNORM,
    SM5_ENCODING_SRGB,
    SM5_ENCODING_SHARED_EXPONENT,
} sm5_encoding;

typedef struct sm5_format {
    const char *name; /* without DXGI_FORMAT_ */
    uint32_t dxgi;
    uint32_t size; /* bytes */
    sm5_encoding encoding;
    uint8_t bits[4];  /* of red, green, blue and alpha; 0 where it lacks one */
    uint8_t shift[4]; /* from the texel's lowest bit; no channel crosses a word */
} sm5_format;

/* NULL past the last, or for an unknown name. */
const sm5_format *sm5_format_at(uint32_t index);
const sm5_format *sm5_format_by_name(const char *name);

/* A plain format is an array of equal channels, red first. The second is NULL if DXGI has no such format. */
bool sm5_format_is_plain(const sm5_format *format);
const sm5_format *sm5_plain_format(uint32_t channels, uint32_t bits, sm5_encoding encoding);

/* The encoding that suits a declared type: `real` unless that is an integer. */
sm5_encoding sm5_encoding_for(sm5_type type, sm5_encoding real);

/* What a shader sees. */
sm5_type sm5_format_type(const sm5_format *format);

/* Bit c: the format has channel c. */
uint32_t sm5_format_channels(const sm5_format *format);

/* What a channel reads where there is no data: 0, but 1 for an alpha that the format lacks. */
uint32_t sm5_format_default(const sm5_format *format, uint32_t channel);

void sm5_format_decode(const sm5_format *format, const void *texel, uint32_t channels[4]);
void sm5_format_encode(const sm5_format *format, const uint32_t channels[4], void *texel);

uint32_t sm5_decode_srgb(uint32_t code);

static inline sm5_encoding sm5_channel_encoding(const sm5_format *format, uint32_t channel)
{
    return format->encoding == SM5_ENCODING_SRGB && channel == 3 ? SM5_ENCODING_UNORM : format->encoding;
}

/* One channel out of the word that holds it. Inline, so that a loop over lanes with a constant encoding
 * vectorises. */
static inline uint32_t sm5_decode_channel(sm5_encoding encoding, uint32_t word, uint32_t shift, uint32_t width)
{
    const uint32_t top = UINT32_MAX >> (32 - width);
    const uint32_t code = (word >> shift) & top;
    const int32_t number = sm5_sign_extend(code, width);
    const int32_t signed_top = (int32_t)(top >> 1);
    switch (encoding) {
    case SM5_ENCODING_UINT:
        return code;
    case SM5_ENCODING_SINT:
        return (uint32_t)number;
    case SM5_ENCODING_UNORM:
        return sm5_float_bits((float)(int32_t)code / (float)(int32_t)top);
    case SM5_ENCODING_SNORM:
        return sm5_float_bits((float)(number < -signed_top ? -signed_top : number) / (float)signed_top);
    case SM5_ENCODING_SRGB:
        return sm5_decode_srgb(code);
    case SM5_ENCODING_SHARED_EXPONENT:
        return sm5_float_bits((float)(int32_t)code * sm5_float((127 - 24 + (word >> 27)) << 23));
    default:
        return width == 32 ? code : width == 16 ? sm5_half_to_float(code) : sm5_widen_small_float(code, width - 5);
    }
}

#endif
