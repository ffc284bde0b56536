/* The decoders of blocks, and what BC6H and BC7 share. */
#ifndef SM5_RESOURCE_BLOCKS_H
#define SM5_RESOURCE_BLOCKS_H

#include "resource/packed/packed.h"

sm5_block_decoder sm5_decode_bc1, sm5_decode_bc2, sm5_decode_bc3, sm5_decode_bc7; /* to RGBA8 */
sm5_block_decoder sm5_decode_bc4_unorm, sm5_decode_bc4_snorm, sm5_decode_bc5_unorm,
    sm5_decode_bc5_snorm;                                           /* to floats */
sm5_block_decoder sm5_decode_bc6h_unsigned, sm5_decode_bc6h_signed; /* to four halves */

/* Reads the bits of a block from the lowest. */
typedef struct sm5_bit_reader {
    const uint8_t *block;
    uint32_t at;
} sm5_bit_reader;

uint32_t sm5_take_bits(sm5_bit_reader *reader, uint32_t count);

/* One of the ways to divide a block among 1 to 3 pairs of endpoints. */
typedef struct sm5_partition {
    uint32_t subsets, number;
} sm5_partition;

uint32_t sm5_subset_of(sm5_partition partition, uint32_t texel);

/* Reads an index of `bits` bits for each texel, and gives their weights, from 0 to 64. */
void sm5_take_weights(sm5_bit_reader *reader, sm5_partition partition, uint32_t bits, int32_t weights[16]);

static inline int32_t sm5_blend(int32_t from, int32_t to, int32_t weight)
{
    return (from * (64 - weight) + to * weight + 32) >> 6;
}

#endif
