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
        _mm512_store_si512(to + i,
                           _mm512_mask_load_epi32(_mm512_load_si512(to + i), (__mmask16)(lanes >> i), from + i));
    }
}

SM5_INLINE void sm5_gather_lanes(uint32_t *to, const uint8_t *base, const uint32_t *offsets, sm5_lanes lanes)
{
    SM5_EACH_VECTOR (i) {
        const __m512i at = _mm512_load_si512(offsets + i);
        _mm512_store_si512(to + i,
                           _mm512_mask_i32gather_epi32(_mm512_setzero_si512(), (__mmask16)(lanes >> i), at, base, 1));
    }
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
        const __m256i mixed =
            _mm256_blendv_epi8(sm5_vector_at(to + i), sm5_vector_at(from + i), sm5_vector_mask(lanes >> i));
        _mm256_store_si256((__m256i *)(to + i), mixed);
    }
}

SM5_INLINE void sm5_gather_lanes(uint32_t *to, const uint8_t *base, const uint32_t *offsets, sm5_lanes lanes)
{
    SM5_EACH_VECTOR (i) {
        const __m256i words = _mm256_mask_i32gather_epi32(_mm256_setzero_si256(), (const int *)(const void *)base,
                                                          sm5_vector_at(offsets + i), sm5_vector_mask(lanes >> i), 1);
        _mm256_store_si256((__m256i *)(to + i), words);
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
    SM5_EACH_BIT (i, lanes) {
        to[i] = from[i];
    }
}

/* Loads the word at each lane's byte offset, which is below 2^31. The other lanes get 0. */
SM5_INLINE void sm5_gather_lanes(uint32_t *to, const uint8_t *base, const uint32_t *offsets, sm5_lanes lanes)
{
    SM5_EACH_LANE (i) {
        to[i] = sm5_has_bit(lanes, i) ? sm5_load32(base + offsets[i]) : 0;
    }
}

#endif

#endif
