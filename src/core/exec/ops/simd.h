/* The few steps between lane masks and rows that compilers do not vectorise. Everything else in this folder is a
 * plain loop. The build defines SM5_PATH, and compiles the folder once for each path. */
#ifndef SM5_EXEC_OPS_SIMD_H
#define SM5_EXEC_OPS_SIMD_H

#include "base/bits.h"

#if defined(__AVX2__)
#include <immintrin.h>
#endif

#define SM5_PASTE(name, path) name##_##path
#define SM5_EXPAND(name, path) SM5_PASTE(name, path)
#define SM5_FOR_PATH(name) SM5_EXPAND(name, SM5_PATH)

#define SM5_INLINE static inline __attribute__((always_inline))
#define SM5_EACH_LANE(i) for (uint32_t i = 0; (i) < SM5_LANES; (i)++)

/* A local array with a word for each lane. */
#define SM5_LANE_ARRAY(name) _Alignas(64) uint32_t name[SM5_LANES]

#if defined(__AVX512F__)

#define SM5_EACH_VECTOR(i) _Pragma("GCC unroll 4") for (uint32_t i = 0; (i) < SM5_LANES; (i) += 16)

SM5_INLINE sm5_lanes sm5_nonzero_lanes(const uint32_t *words)
{
    sm5_lanes lanes = 0;
    SM5_EACH_VECTOR (i) {
        const __m512i vector = _mm512_load_si512(words + i);
        lanes |= (sm5_lanes)_mm512_test_epi32_mask(vector, vector) << i;
    }
    return lanes;
}

SM5_INLINE void sm5_copy_lanes(uint32_t *to, const uint32_t *from, sm5_lanes lanes)
{
    SM5_EACH_VECTOR (i) {
        __m512i mixed = _mm512_load_si512(from + i);
        if (lanes != SM5_ALL_LANES) {
            mixed = _mm512_mask_mov_epi32(_mm512_load_si512(to + i), (__mmask16)(lanes >> i), mixed);
        }
        __asm__("" : "+v"(mixed)); /* or it becomes a masked store, from which the next op's load cannot be forwarded */
        _mm512_store_si512(to + i, mixed);
    }
}

SM5_INLINE void sm5_store_lanes(uint8_t *to, const uint32_t *from, sm5_lanes lanes)
{
    SM5_EACH_VECTOR (i) {
        _mm512_mask_storeu_epi32(to + 4 * (size_t)i, (__mmask16)(lanes >> i), _mm512_load_si512(from + i));
    }
}

/* A gather is slow, and neighbouring lanes mostly read neighbouring words. So each half of a vector is first tried as a
 * choice among the 16 words from its first lane's on. */
SM5_INLINE __m512i sm5_gather_vector(const uint8_t *base, uint32_t size, const uint32_t *offsets, __mmask16 wanted)
{
    const __m512i at = _mm512_load_si512(offsets);
    const uint32_t low = offsets[__builtin_ctz(wanted | 0x80U)];
    const uint32_t high = offsets[8 + __builtin_ctz(wanted >> 8 | 0x80U)];
    const __m512i starts = _mm512_mask_set1_epi32(_mm512_set1_epi32((int)low), 0xff00, (int)(high - 64));
    const __m512i distance = _mm512_sub_epi32(at, starts);
    const __m512i stray = _mm512_xor_si512(distance, _mm512_maskz_set1_epi32(0xff00, 64));
    if (sm5_max(low, high) + (uint64_t)64 > size ||
        _mm512_mask_test_epi32_mask(wanted, stray, _mm512_set1_epi32(~60))) {
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wsign-conversion" /* at -O0, gcc's macro passes the mask as a signed short */
        return _mm512_mask_i32gather_epi32(_mm512_setzero_si512(), wanted, at, base, 1);
#pragma GCC diagnostic pop
    }
    return _mm512_maskz_permutex2var_epi32(wanted, _mm512_loadu_si512(base + low), _mm512_srli_epi32(distance, 2),
                                           _mm512_loadu_si512(base + high));
}

SM5_INLINE void sm5_gather_near(uint32_t *to, const uint8_t *base, uint32_t size, const uint32_t *offsets,
                                sm5_lanes lanes)
{
    SM5_EACH_VECTOR (i) {
        _mm512_store_si512(to + i, sm5_gather_vector(base, size, offsets + i, (__mmask16)(lanes >> i)));
    }
}

enum { SM5_CLASS_DENORMAL = 0x20, SM5_CLASS_NAN = 0x81 };

SM5_INLINE bool sm5_any_denormal(const uint32_t *const *rows, uint32_t count)
{
    __mmask16 found = 0;
    for (uint32_t k = 0; k < count; k++) {
        SM5_EACH_VECTOR (i) {
            found = _kor_mask16(
                found, _mm512_fpclass_ps_mask(_mm512_castsi512_ps(_mm512_load_si512(rows[k] + i)), SM5_CLASS_DENORMAL));
        }
    }
    return found != 0;
}

SM5_INLINE bool sm5_any_denormal_or_nan(const uint32_t *words, sm5_lanes lanes)
{
    __mmask16 found = 0;
    SM5_EACH_VECTOR (i) {
        const __m512 vector = _mm512_castsi512_ps(_mm512_load_si512(words + i));
        found = _kor_mask16(
            found, _mm512_mask_fpclass_ps_mask((__mmask16)(lanes >> i), vector, SM5_CLASS_DENORMAL | SM5_CLASS_NAN));
    }
    return found != 0;
}

#elif defined(__AVX2__)

#define SM5_EACH_VECTOR(i) _Pragma("GCC unroll 8") for (uint32_t i = 0; (i) < SM5_LANES; (i) += 8)

SM5_INLINE __m256i sm5_vector_at(const uint32_t *words)
{
    return _mm256_load_si256((const __m256i *)words);
}

SM5_INLINE __m256i sm5_vector_mask(sm5_lanes lanes)
{
    const __m256i bits = _mm256_setr_epi32(1, 2, 4, 8, 16, 32, 64, 128);
    return _mm256_cmpeq_epi32(_mm256_and_si256(_mm256_set1_epi32((int)(lanes & 0xff)), bits), bits);
}

SM5_INLINE sm5_lanes sm5_nonzero_lanes(const uint32_t *words)
{
    sm5_lanes zero = 0;
    SM5_EACH_VECTOR (i) {
        const __m256i equal = _mm256_cmpeq_epi32(sm5_vector_at(words + i), _mm256_setzero_si256());
        zero |= (sm5_lanes)_mm256_movemask_ps(_mm256_castsi256_ps(equal)) << i;
    }
    return ~zero;
}

SM5_INLINE void sm5_copy_lanes(uint32_t *to, const uint32_t *from, sm5_lanes lanes)
{
    SM5_EACH_VECTOR (i) {
        __m256i mixed = sm5_vector_at(from + i);
        if (lanes != SM5_ALL_LANES) {
            mixed = _mm256_blendv_epi8(sm5_vector_at(to + i), mixed, sm5_vector_mask(lanes >> i));
        }
        _mm256_store_si256((__m256i *)(to + i), mixed);
    }
}

SM5_INLINE void sm5_store_lanes(uint8_t *to, const uint32_t *from, sm5_lanes lanes)
{
    SM5_EACH_VECTOR (i) {
        _mm256_maskstore_epi32((int *)(void *)(to + 4 * (size_t)i), sm5_vector_mask(lanes >> i),
                               sm5_vector_at(from + i));
    }
}

/* A gather is slow, so a vector is first tried as a choice among the 8 words from its first lane's on. */
SM5_INLINE __m256i sm5_gather_vector(const uint8_t *base, uint32_t size, const uint32_t *offsets, sm5_lanes lanes)
{
    const __m256i wanted = sm5_vector_mask(lanes);
    const __m256i at = sm5_vector_at(offsets);
    const uint32_t start = offsets[sm5_lowest_bit(lanes | 0x80)];
    const __m256i distance = _mm256_sub_epi32(at, _mm256_set1_epi32((int)start));
    if (start + (uint64_t)32 > size ||
        !_mm256_testz_si256(_mm256_and_si256(distance, wanted), _mm256_set1_epi32(~28))) {
        return _mm256_mask_i32gather_epi32(_mm256_setzero_si256(), (const int *)(const void *)base, at, wanted, 1);
    }
    const __m256i near = _mm256_loadu_si256((const __m256i *)(const void *)(base + start));
    return _mm256_and_si256(_mm256_permutevar8x32_epi32(near, _mm256_srli_epi32(distance, 2)), wanted);
}

SM5_INLINE void sm5_gather_near(uint32_t *to, const uint8_t *base, uint32_t size, const uint32_t *offsets,
                                sm5_lanes lanes)
{
    SM5_EACH_VECTOR (i) {
        _mm256_store_si256((__m256i *)(to + i), sm5_gather_vector(base, size, offsets + i, lanes >> i));
    }
}

#else

/* The lanes whose word is not 0. */
SM5_INLINE sm5_lanes sm5_nonzero_lanes(const uint32_t *words)
{
    sm5_lanes lanes = 0;
    SM5_EACH_LANE (i) {
        lanes |= (sm5_lanes)(words[i] != 0) << i;
    }
    return lanes;
}

/* Leaves the other lanes as they are. */
SM5_INLINE void sm5_copy_lanes(uint32_t *to, const uint32_t *from, sm5_lanes lanes)
{
    if (lanes == SM5_ALL_LANES) {
        memcpy(to, from, SM5_LANES * sizeof *to);
        return;
    }
    SM5_EACH_BIT (i, lanes) {
        to[i] = from[i];
    }
}

/* Lane i goes to word i of memory at any alignment, and the other lanes' words are not touched. */
SM5_INLINE void sm5_store_lanes(uint8_t *to, const uint32_t *from, sm5_lanes lanes)
{
    SM5_EACH_BIT (i, lanes) {
        memcpy(to + 4 * (size_t)i, &from[i], sizeof from[i]);
    }
}

/* Loads the word at each lane's byte offset, which is below 2^31. The other lanes get 0. It may also look at any of the
 * first `size` bytes. */
SM5_INLINE void sm5_gather_near(uint32_t *to, const uint8_t *base, uint32_t size, const uint32_t *offsets,
                                sm5_lanes lanes)
{
    (void)size;
    SM5_EACH_LANE (i) {
        to[i] = sm5_has_bit(lanes, i) ? sm5_load32(base + offsets[i]) : 0;
    }
}

#endif

/* The same, looking at nothing else. */
SM5_INLINE void sm5_gather_lanes(uint32_t *to, const uint8_t *base, const uint32_t *offsets, sm5_lanes lanes)
{
    sm5_gather_near(to, base, 0, offsets, lanes);
}

#if !defined(__AVX512F__)

/* In any lane of these rows. Twice a float's bits, less 1, is small only for a denormal. */
SM5_INLINE bool sm5_any_denormal(const uint32_t *const *rows, uint32_t count)
{
    uint32_t least = UINT32_MAX;
    SM5_EACH_LANE (i) {
        for (uint32_t k = 0; k < count; k++) {
            least = sm5_min(least, 2 * rows[k][i] - 1);
        }
    }
    return least < 0xffffff;
}

/* It may answer for other lanes too. */
SM5_INLINE bool sm5_any_denormal_or_nan(const uint32_t *words, sm5_lanes lanes)
{
    uint32_t found = 0;
    (void)lanes;
    SM5_EACH_LANE (i) {
        found |= (uint32_t)(2 * words[i] - 1 < 0xffffff) | (uint32_t)sm5_is_nan(words[i]);
    }
    return found != 0;
}

#endif

#endif
