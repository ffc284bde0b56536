/* exp, log and sincos (specification, 22.10.6, 22.10.8 and 22.10.20).
 *
 * libm's results change from one version to the next. SLEEF's reproducible functions do not, but they would need a
 * call written for each CPU path, and pay for denormals and huge angles that Direct3D does not ask for. A short
 * Taylor series in doubles uses only operations that IEEE 754 defines exactly, vectorises on every path, and
 * stays within a unit in the last place of a float. */
#ifndef SM5_EXEC_OPS_TRANSCENDENTAL_H
#define SM5_EXEC_OPS_TRANSCENDENTAL_H

#include "exec/calculation.h"
#include "exec/ops/float_rules.h"

#include <math.h>

/* Adding this to a number below 2^51 rounds it to an integer, which the low bits of the sum then hold. */
#define SM5_ROUNDER 0x1.8p52

/* terms[0] + terms[1] * x + terms[2] * x * x and so on. */
SM5_INLINE double sm5_series(const double *terms, size_t count, double x)
{
    double sum = terms[count - 1];
#pragma GCC unroll 16
    for (size_t i = count - 1; i > 0; i--) {
        sum = sum * x + terms[i - 1];
    }
    return sum;
}

SM5_INLINE float sm5_exp2(float power)
{
    static const double terms[] = {1, 1, 1. / 2, 1. / 6, 1. / 24, 1. / 120, 1. / 720, 1. / 5040, 1. / 40320};
    const double x = power > 200 ? 200 : power < -200 ? -200 : power;
    const double rounded = x + SM5_ROUNDER;
    const double scale = sm5_double((sm5_double_bits(rounded) + 1023) << 52);
    return (float)(scale * sm5_series(terms, SM5_COUNT(terms), (x - (rounded - SM5_ROUNDER)) * M_LN2));
}

/* With the mantissa m between sqrt(1/2) and sqrt(2), ln(m) is 2 * atanh((m - 1) / (m + 1)). No denormals. */
SM5_INLINE float sm5_log2(float value)
{
    static const double terms[] = {2, 2. / 3, 2. / 5, 2. / 7, 2. / 9, 2. / 11};
    const uint32_t root_of_half = 0x3f3504f3;
    const uint32_t excess = sm5_float_bits(value) - root_of_half;
    const double mantissa = sm5_float((excess & 0x7fffff) + root_of_half);
    const double x = (mantissa - 1) / (mantissa + 1);
    const float log = (float)(((int32_t)excess >> 23) + x * sm5_series(terms, SM5_COUNT(terms), x * x) * M_LOG2E);
    return value == 0 ? -INFINITY : value < 0 ? NAN : value < INFINITY ? log : value;
}

/* sin(pi * turns). */
SM5_INLINE float sm5_sine_of_half_turns(double turns)
{
    static const double terms[] = {1, -1. / 6, 1. / 120, -1. / 5040, 1. / 362880, -1. / 39916800, 1. / 6227020800};
    const double rounded = turns + SM5_ROUNDER;
    const double x = (turns - (rounded - SM5_ROUNDER)) * M_PI;
    const double sine = x * sm5_series(terms, SM5_COUNT(terms), x * x);
    return (float)sm5_double(sm5_double_bits(sine) ^ sm5_double_bits(rounded) << 63);
}

/* An angle too large to have a fraction of a turn counts as 0, and an infinite one as NaN. */
SM5_INLINE double sm5_half_turns(float angle)
{
    return (fabsf(angle) < 0x1p50F ? angle : angle * 0) * M_1_PI;
}

#endif
