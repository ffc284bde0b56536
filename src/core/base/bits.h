/* Words, floats and sets of lanes. */
#ifndef SM5_BASE_BITS_H
#define SM5_BASE_BITS_H

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#define SM5_LANES 64U

/* One bit for each thread of a wave. */
typedef uint64_t sm5_lanes;
#define SM5_ALL_LANES UINT64_MAX

#define SM5_SIGN 0x80000000U
#define SM5_EXPONENT 0x7f800000U
#define SM5_ONE 0x3f800000U

#define sm5_unlikely(condition) __builtin_expect(!!(condition), 0)

static inline sm5_lanes sm5_lane_bit(uint32_t lane)
{
    return (sm5_lanes)1 << lane;
}

static inline bool sm5_has_bit(uint64_t set, uint32_t bit)
{
    return (set >> bit) & 1U;
}

/* `set` must not be empty. */
static inline uint32_t sm5_lowest_bit(uint64_t set)
{
    return (uint32_t)__builtin_ctzll(set);
}

static inline uint32_t sm5_highest_bit(uint64_t set)
{
    return 63U - (uint32_t)__builtin_clzll(set);
}

static inline uint32_t sm5_bit_count(uint64_t set)
{
    return (uint32_t)__builtin_popcountll(set);
}

/* The lowest `count` bits, for a count up to 64. */
static inline uint64_t sm5_low_bits(uint32_t count)
{
    return count >= 64 ? UINT64_MAX : ((uint64_t)1 << count) - 1;
}

/* Runs the statement that follows for each set bit, from the lowest. Leave it with `return`, not `break`. */
#define SM5_EACH_BIT(bit, set) \
    for (uint64_t rest_##bit = (set); rest_##bit; rest_##bit &= rest_##bit - 1) \
        for (uint32_t bit = sm5_lowest_bit(rest_##bit), once_##bit = 1; once_##bit; once_##bit = 0)

static inline uint32_t sm5_field(uint32_t word, uint32_t shift, uint32_t width)
{
    return (word >> shift) & (uint32_t)sm5_low_bits(width);
}

/* The low `width` bits, 1 to 32, as a two's complement number. */
static inline int32_t sm5_sign_extend(uint32_t word, uint32_t width)
{
    return (int32_t)(word << (32 - width)) >> (32 - width);
}

static inline uint32_t sm5_min(uint32_t a, uint32_t b)
{
    return a < b ? a : b;
}

static inline uint32_t sm5_max(uint32_t a, uint32_t b)
{
    return a > b ? a : b;
}

static inline uint64_t sm5_min64(uint64_t a, uint64_t b)
{
    return a < b ? a : b;
}

/* Makes every bit of the result depend on every bit of `number`. */
static inline uint64_t sm5_scramble(uint64_t number)
{
    for (uint32_t round = 0; round < 3; round++) {
        number = (number + 1) * UINT64_C(0x9e3779b97f4a7c15); /* 2^64 over the golden ratio */
        number ^= number >> 31;
    }
    return number;
}

static inline float sm5_float(uint32_t bits)
{
    float value = 0;
    memcpy(&value, &bits, sizeof value);
    return value;
}

static inline uint32_t sm5_float_bits(float value)
{
    uint32_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

static inline bool sm5_is_nan(uint32_t bits)
{
    return (int32_t)(bits & ~SM5_SIGN) > (int32_t)SM5_EXPONENT;
}

/* Reads a word at any alignment. Files and hosts are both little-endian; the build checks the host. */
static inline uint32_t sm5_load32(const void *bytes)
{
    uint32_t word = 0;
    memcpy(&word, bytes, sizeof word);
    return word;
}

#endif
