/* The formats that store texels in blocks: BC1 to BC7 and the sub-sampled ones (specification, 19.4 and 19.5). Only a
 * t# can have them, so they are decoded once, when they are bound. */
#ifndef SM5_RESOURCE_PACKED_H
#define SM5_RESOURCE_PACKED_H

#include "resource/view.h"

/* Decodes one block into its texels, row by row. */
typedef void sm5_block_decoder(const uint8_t *block, uint8_t *texels);

typedef struct sm5_packing {
    sm5_format format;            /* of the decoded texels, but with the name of the packed format */
    const char *plain;            /* the ordinary format whose texels have the same bytes */
    uint32_t width, height, size; /* of a block */
    sm5_block_decoder *decode;
} sm5_packing;

/* NULL past the last. */
const sm5_packing *sm5_packing_at(uint32_t index);

/* NULL for an ordinary format, and for NULL. */
const sm5_packing *sm5_packing_of(const sm5_format *format);

/* The bytes that a file takes for a texture of this shape and format, packed or not. */
uint64_t sm5_stored_size(const sm5_view *whole);

void sm5_unpack(const sm5_view *whole, const uint8_t *blocks, uint8_t *texels);

#endif
