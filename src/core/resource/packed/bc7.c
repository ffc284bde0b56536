/* BC7 (specification, 19.5.14). */
#include "resource/packed/blocks.h"

/* But for the first, each field is a number of bits, and they are stored in this order. */
typedef struct mode {
    uint8_t subsets, partition, rotation, selector, colour, alpha, endpoint_p, subset_p, index, second_index;
} mode;

static const mode modes[] = {
    {3, 4, 0, 0, 4, 0, 1, 0, 3, 0}, {2, 6, 0, 0, 6, 0, 0, 1, 3, 0}, {3, 6, 0, 0, 5, 0, 0, 0, 2, 0},
    {2, 6, 0, 0, 7, 0, 1, 0, 2, 0}, {1, 0, 2, 1, 5, 6, 0, 0, 2, 3}, {1, 0, 2, 0, 7, 8, 0, 0, 2, 2},
    {1, 0, 0, 0, 7, 7, 1, 0, 4, 0}, {2, 6, 0, 0, 5, 5, 1, 0, 2, 0},
};

static void take_endpoints(sm5_bit_reader *reader, const mode *m, int32_t endpoints[6][4])
{
    const uint32_t count = 2U * m->subsets;
    for (uint32_t c = 0; c < 4; c++) {
        for (uint32_t e = 0; e < count; e++) {
            endpoints[e][c] = (int32_t)sm5_take_bits(reader, c < 3 ? m->colour : m->alpha);
        }
    }
    const uint32_t p_bits = m->endpoint_p + m->subset_p;
    uint32_t p = 0;
    for (uint32_t e = 0; e < count; e++) {
        p = m->subset_p && e % 2 ? p : sm5_take_bits(reader, p_bits);
        for (uint32_t c = 0; c < 4; c++) {
            const uint32_t bits = (c < 3 ? m->colour : m->alpha) + p_bits;
            const uint32_t high = ((uint32_t)endpoints[e][c] << p_bits | p) << (8 - bits);
            endpoints[e][c] = c == 3 && !m->alpha ? 255 : (int32_t)(high | high >> bits);
        }
    }
}

void sm5_decode_bc7(const uint8_t *block, uint8_t *texels)
{
    if (!block[0]) { /* the reserved mode */
        memset(texels, 0, 16 * 4);
        return;
    }
    const mode *m = &modes[sm5_lowest_bit(block[0])];
    sm5_bit_reader reader = {block, sm5_lowest_bit(block[0]) + 1};
    const sm5_partition partition = {m->subsets, sm5_take_bits(&reader, m->partition)};
    const uint32_t rotation = sm5_take_bits(&reader, m->rotation);
    const uint32_t colour_set = sm5_take_bits(&reader, m->selector);
    const uint32_t alpha_set = m->second_index ? !colour_set : 0;
    int32_t endpoints[6][4] = {0};
    int32_t weights[2][16] = {0};
    take_endpoints(&reader, m, endpoints);
    sm5_take_weights(&reader, partition, m->index, weights[0]);
    if (m->second_index) {
        sm5_take_weights(&reader, partition, m->second_index, weights[1]);
    }
    const uint32_t swapped = (rotation + 3) % 4; /* the channel that changes places with alpha */
    for (uint32_t i = 0; i < 16; i++) {
        const uint32_t e = 2 * sm5_subset_of(partition, i);
        for (uint32_t c = 0; c < 4; c++) {
            const int32_t value =
                sm5_blend(endpoints[e][c], endpoints[e + 1][c], weights[c < 3 ? colour_set : alpha_set][i]);
            texels[4 * i + (c == 3 ? swapped : c == swapped ? 3 : c)] = (uint8_t)value;
        }
    }
}
