/* Writing a UNORM channel. Inline, so that a loop over lanes vectorises. */
#ifndef SM5_RESOURCE_UNORM_H
#define SM5_RESOURCE_UNORM_H

#include "base/bits.h"

/* NaN gives 0. A double holds the product exactly, for up to 24 bits. */
static inline uint32_t sm5_encode_unorm(uint32_t bits, uint32_t width)
{
    const float clamped = sm5_float(bits) > 0 ? sm5_float(sm5_min(bits, SM5_ONE)) : 0;
    return (uint32_t)(int32_t)((double)clamped * ((1 << width) - 1) + 0.5);
}

#endif
