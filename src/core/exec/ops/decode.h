/* Texels to channels, for a whole wave. */
#ifndef SM5_EXEC_OPS_DECODE_H
#define SM5_EXEC_OPS_DECODE_H

#include "exec/ops/simd.h"
#include "resource/format.h"

SM5_INLINE void sm5_decode_lanes_as(sm5_encoding encoding, const uint32_t *words, uint32_t shift, uint32_t width,
                                    uint32_t *restrict out)
{
    SM5_EACH_LANE (i) {
        out[i] = sm5_decode_channel(encoding, words[i], shift, width);
    }
}

/* `words` are those that hold the channel. A word of zeros decodes to 0 in every encoding. */
static inline void sm5_decode_lanes(const sm5_format *format, uint32_t channel, const uint32_t *words, uint32_t *out)
{
    const sm5_encoding encoding = sm5_channel_encoding(format, channel);
    const uint32_t shift = format->shift[channel] % 32U;
    const uint32_t width = format->bits[channel];
    if (encoding == SM5_ENCODING_UINT || width == 32) {
        sm5_decode_lanes_as(SM5_ENCODING_UINT, words, shift, width, out);
    } else if (encoding == SM5_ENCODING_UNORM) {
        sm5_decode_lanes_as(SM5_ENCODING_UNORM, words, shift, width, out);
    } else if (encoding == SM5_ENCODING_FLOAT && width == 16) {
        sm5_decode_lanes_as(SM5_ENCODING_FLOAT, words, shift, 16, out);
    } else {
        sm5_decode_lanes_as(encoding, words, shift, width, out);
    }
}

#endif
