/* BC6H (specification, 19.5.13). */
#include "resource/packed/blocks.h"

#include <stdlib.h>

typedef struct mode {
    uint8_t code, subsets;
    uint8_t precision; /* bits of the first endpoint */
    uint8_t others[3]; /* bits of the other ones, which are differences from it unless they have as many */

    /* The fields after the code. Each is a channel, an endpoint from w to z, and in hexadecimal the bit that is stored
     * first and, if there are more, the one that is stored last. */
    const char *fields;
} mode;

/* clang-format off */
static const mode modes[] = {
    { 0, 2, 10, {5, 5, 5}, "gy4 by4 bz4 rw09 gw09 bw09 rx04 gz4 gy03 gx04 bz0 gz03 bx04 bz1 by03 ry04 bz2 rz04 bz3"},
    { 1, 2,  7, {6, 6, 6}, "gy5 gz45 rw06 bz01 by4 gw06 by5 bz2 gy4 bw06 bz3 bz54 rx05 gy03 gx05 gz03 bx05 by03 ry05 "
                           "rz05"},
    { 2, 2, 11, {5, 4, 4}, "rw09 gw09 bw09 rx04 rwa gy03 gx03 gwa bz0 gz03 bx03 bwa bz1 by03 ry04 bz2 rz04 bz3"},
    { 6, 2, 11, {4, 5, 4}, "rw09 gw09 bw09 rx03 rwa gz4 gy03 gx04 gwa gz03 bx03 bwa bz1 by03 ry03 bz0 bz2 rz03 gy4 "
                           "bz3"},
    {10, 2, 11, {4, 4, 5}, "rw09 gw09 bw09 rx03 rwa by4 gy03 gx03 gwa bz0 gz03 bx04 bwa by03 ry03 bz12 rz03 bz43"},
    {14, 2,  9, {5, 5, 5}, "rw08 by4 gw08 gy4 bw08 bz4 rx04 gz4 gy03 gx04 bz0 gz03 bx04 bz1 by03 ry04 bz2 rz04 bz3"},
    {18, 2,  8, {6, 5, 5}, "rw07 gz4 by4 gw07 bz2 gy4 bw07 bz34 rx05 gy03 gx04 bz0 gz03 bx04 bz1 by03 ry05 rz05"},
    {22, 2,  8, {5, 6, 5}, "rw07 bz0 by4 gw07 gy54 bw07 gz5 bz4 rx04 gz4 gy03 gx05 gz03 bx04 bz1 by03 ry04 bz2 rz04 "
                           "bz3"},
    {26, 2,  8, {5, 5, 6}, "rw07 bz1 by4 gw07 by5 gy4 bw07 bz54 rx04 gz4 gy03 gx04 bz0 gz03 bx05 by03 ry04 bz2 rz04 "
                           "bz3"},
    {30, 2,  6, {6, 6, 6}, "rw05 gz4 bz01 by4 gw05 gy5 by5 bz2 gy4 bw05 gz5 bz3 bz54 rx05 gy03 gx05 gz03 bx05 by03 "
                           "ry05 rz05"},
    { 3, 1, 10, {10, 10, 10}, "rw09 gw09 bw09 rx09 gx09 bx09"},
    { 7, 1, 11, {9, 9, 9}, "rw09 gw09 bw09 rx08 rwa gx08 gwa bx08 bwa"},
    {11, 1, 12, {8, 8, 8}, "rw09 gw09 bw09 rx07 rwba gx07 gwba bx07 bwba"},
    {15, 1, 16, {4, 4, 4}, "rw09 gw09 bw09 rx03 rwfa gx03 gwfa bx03 bwfa"},
};
/* clang-format on */

/* NULL for a reserved mode. */
static const mode *take_mode(sm5_bit_reader *reader)
{
    uint32_t code = sm5_take_bits(reader, 2);
    code |= code >= 2 ? sm5_take_bits(reader, 3) << 2 : 0;
    for (size_t i = 0; i < SM5_COUNT(modes); i++) {
        if (modes[i].code == code) {
            return &modes[i];
        }
    }
    return NULL;
}

static int bit_number(char digit)
{
    return digit <= '9' ? digit - '0' : digit - 'a' + 10;
}

static void take_fields(sm5_bit_reader *reader, const char *field, uint32_t endpoints[4][3])
{
    while (*field) {
        const size_t length = strcspn(field, " ");
        uint32_t *target = &endpoints[field[1] - 'w'][field[0] == 'r' ? 0 : field[0] == 'g' ? 1 : 2];
        const int first = bit_number(field[2]);
        const int last = bit_number(field[length - 1]);
        for (int i = 0; i <= abs(last - first); i++) {
            *target |= sm5_take_bits(reader, 1) << (last < first ? first - i : first + i);
        }
        field += length + (field[length] == ' ');
    }
}

/* Widens an endpoint to 16 bits. */
static int32_t unquantize(uint32_t code, uint32_t precision, bool is_signed)
{
    const int32_t value = is_signed ? sm5_sign_extend(code, precision) : (int32_t)sm5_field(code, 0, precision);
    if (precision == 16 || value == 0) {
        return value;
    }
    const uint32_t bits = precision - is_signed;
    const int32_t range = is_signed ? 0x8000 : 0x10000;
    const int32_t wide = abs(value) >= (1 << bits) - 1 ? range - 1 : (abs(value) * range + range / 2) >> bits;
    return value < 0 ? -wide : wide;
}

static uint16_t to_half(int32_t value, bool is_signed)
{
    const int32_t magnitude = abs(value) * 31 >> (is_signed ? 5 : 6);
    return (uint16_t)(value < 0 && magnitude ? magnitude | 0x8000 : magnitude);
}

static void decode_mode(sm5_bit_reader *reader, const mode *m, bool is_signed, uint16_t halves[16][4])
{
    uint32_t codes[4][3] = {0};
    int32_t weights[16];
    take_fields(reader, m->fields, codes);
    const sm5_partition partition = {m->subsets, sm5_take_bits(reader, m->subsets == 2 ? 5 : 0)};
    sm5_take_weights(reader, partition, m->subsets == 2 ? 3 : 4, weights);
    for (uint32_t c = 0; c < 3; c++) {
        int32_t ends[4];
        for (uint32_t e = 0; e < 4; e++) {
            const bool relative = e > 0 && m->others[c] != m->precision;
            const uint32_t code =
                relative ? codes[0][c] + (uint32_t)sm5_sign_extend(codes[e][c], m->others[c]) : codes[e][c];
            ends[e] = unquantize(code, m->precision, is_signed);
        }
        for (uint32_t i = 0; i < 16; i++) {
            const int32_t *pair = &ends[2 * sm5_subset_of(partition, i)];
            halves[i][c] = to_half(sm5_blend(pair[0], pair[1], weights[i]), is_signed);
        }
    }
}

static void decode(const uint8_t *block, bool is_signed, uint8_t *texels)
{
    enum { HALF_ONE = 0x3c00 };
    uint16_t halves[16][4] = {0};
    sm5_bit_reader reader = {block, 0};
    const mode *m = take_mode(&reader);
    if (m) {
        decode_mode(&reader, m, is_signed, halves);
    }
    for (uint32_t i = 0; i < 16; i++) {
        halves[i][3] = HALF_ONE;
    }
    memcpy(texels, halves, sizeof halves);
}

void sm5_decode_bc6h_unsigned(const uint8_t *block, uint8_t *texels)
{
    decode(block, false, texels);
}

void sm5_decode_bc6h_signed(const uint8_t *block, uint8_t *texels)
{
    decode(block, true, texels);
}
