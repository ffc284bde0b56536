/* The 16-, 11- and 10-bit floats. All have five exponent bits with a bias of 15. */
#ifndef SM5_BASE_SMALL_FLOAT_H
#define SM5_BASE_SMALL_FLOAT_H

#include "base/bits.h"

/* `code` has no sign. Exact: a small denormal is a normal float. */
static inline uint32_t sm5_widen_small_float(uint32_t code, uint32_t fraction_bits)
{
    const uint32_t exponent = code >> fraction_bits;
    const uint32_t aligned = code << (23 - fraction_bits);
    const float denormal_step = sm5_float((127 - 14 - fraction_bits) << 23);
    const uint32_t denormal = sm5_float_bits((float)(int32_t)code * denormal_step);
    return exponent == 0 ? denormal : exponent == 31 ? aligned | SM5_EXPONENT : aligned + ((127 - 15) << 23);
}

/* `magnitude` has no sign. Rounds toward zero, so a finite number never becomes an infinity (3.2.2). */
static inline uint32_t sm5_narrow_to_small_float(uint32_t magnitude, uint32_t fraction_bits)
{
    const uint32_t infinity = 31U << fraction_bits;
    const uint32_t exponent = magnitude >> 23;
    if (exponent == 255) {
        return magnitude == SM5_EXPONENT ? infinity : infinity | 1U << (fraction_bits - 1);
    }
    if (exponent > 127 - 15) {
        return sm5_min((magnitude - ((127 - 15) << 23)) >> (23 - fraction_bits), infinity - 1);
    }
    const uint32_t shift = 23 - fraction_bits + (127 - 14) - exponent;
    return ((magnitude & 0x7fffff) | 0x800000) >> sm5_min(shift, 31);
}

static inline uint32_t sm5_half_to_float(uint32_t half)
{
    return (half & 0x8000) << 16 | sm5_widen_small_float(half & 0x7fff, 10);
}

static inline uint32_t sm5_float_to_half(uint32_t bits)
{
    return (bits & SM5_SIGN) >> 16 | sm5_narrow_to_small_float(bits & ~SM5_SIGN, 10);
}

#endif
