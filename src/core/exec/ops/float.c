/* Float arithmetic, comparisons and conversions (specification, 22.6, 22.10 and 22.13). */
#include "exec/ops/float_rules.h"

#include "base/small_float.h"

#include <math.h>

/* A NaN loses, and -0 is less than +0. Equal numbers differ at most in the sign of a zero. */
SM5_INLINE uint32_t smaller(float a, float b)
{
    const float tied = sm5_float(sm5_float_bits(a) | sm5_float_bits(b));
    return sm5_out(a == b ? tied : (a < b || isnan(b)) ? a : b);
}

SM5_INLINE uint32_t larger(float a, float b)
{
    const float tied = sm5_float(sm5_float_bits(a) & sm5_float_bits(b));
    return sm5_out(a == b ? tied : (a > b || isnan(b)) ? a : b);
}

/* A tiny negative number would round up to 1, which is outside the range. */
SM5_INLINE uint32_t fraction(float value)
{
    const uint32_t bits = sm5_out(value - floorf(value));
    return bits == SM5_ONE ? SM5_ONE - 1 : bits;
}

/* NaN, -0 and denormals all give +0. */
SM5_INLINE uint32_t saturate(float value)
{
    return value > 0 ? sm5_min(sm5_float_bits(value), SM5_ONE) : 0;
}

SM5_INLINE uint32_t to_signed(float value)
{
    const float clamped = value > -0x1p31F ? value : isnan(value) ? 0 : -0x1p31F;
    const uint32_t truncated = (uint32_t)(int32_t)(clamped < 0x1p31F ? clamped : 0);
    return clamped < 0x1p31F ? truncated : INT32_MAX;
}

SM5_INLINE uint32_t to_unsigned(float value)
{
    const uint32_t truncated = (uint32_t)(value > 0 && value < 0x1p32F ? value : 0);
    return value >= 0x1p32F ? UINT32_MAX : truncated;
}

SM5_HANDLER(op_add, 2, sm5_out(sm5_in(a) + sm5_in(b)));
SM5_HANDLER(op_mul, 2, sm5_out(sm5_in(a) * sm5_in(b)));
SM5_HANDLER(op_mad, 3, sm5_out(sm5_in(sm5_float_bits(sm5_in(a) * sm5_in(b))) + sm5_in(c)));
SM5_HANDLER(op_div, 2, sm5_out(sm5_in(a) / sm5_in(b)));
SM5_HANDLER(op_rcp, 1, sm5_out(1 / sm5_in(a)));
SM5_HANDLER(op_sqrt, 1, sm5_out(sqrtf(sm5_in(a))));
SM5_HANDLER(op_rsq, 1, sm5_out(1 / sqrtf(sm5_in(a))));
SM5_HANDLER(op_min, 2, smaller(sm5_in(a), sm5_in(b)));
SM5_HANDLER(op_max, 2, larger(sm5_in(a), sm5_in(b)));
SM5_HANDLER(op_frc, 1, fraction(sm5_in(a)));
SM5_HANDLER(op_round_ne, 1, sm5_out(nearbyintf(sm5_in(a))));
SM5_HANDLER(op_round_ni, 1, sm5_out(floorf(sm5_in(a))));
SM5_HANDLER(op_round_pi, 1, sm5_out(ceilf(sm5_in(a))));
SM5_HANDLER(op_round_z, 1, sm5_out(truncf(sm5_in(a))));
SM5_HANDLER(op_saturate, 1, saturate(sm5_in(a)));

SM5_HANDLER(op_eq, 2, sm5_truth(sm5_in(a) == sm5_in(b)));
SM5_HANDLER(op_ne, 2, sm5_truth(sm5_in(a) != sm5_in(b)));
SM5_HANDLER(op_lt, 2, sm5_truth(sm5_in(a) < sm5_in(b)));
SM5_HANDLER(op_ge, 2, sm5_truth(sm5_in(a) >= sm5_in(b)));

SM5_HANDLER(op_ftoi, 1, to_signed(sm5_float(a)));
SM5_HANDLER(op_ftou, 1, to_unsigned(sm5_float(a)));
SM5_HANDLER(op_itof, 1, sm5_float_bits((float)(int32_t)a));
SM5_HANDLER(op_utof, 1, sm5_float_bits((float)a));
SM5_HANDLER(op_f32tof16, 1, sm5_float_to_half(a));
SM5_HANDLER(op_f16tof32, 1, sm5_half_to_float(a));

void SM5_FOR_PATH(sm5_fill_float)(sm5_handlers *handlers)
{
    static const sm5_alu_row rows[] = {
        {SM5_OP_ADD, op_add, NULL},
        {SM5_OP_MUL, op_mul, NULL},
        {SM5_OP_MAD, op_mad, NULL},
        {SM5_OP_DIV, op_div, NULL},
        {SM5_OP_RCP, op_rcp, NULL},
        {SM5_OP_SQRT, op_sqrt, NULL},
        {SM5_OP_RSQ, op_rsq, NULL},
        {SM5_OP_MIN, op_min, NULL},
        {SM5_OP_MAX, op_max, NULL},
        {SM5_OP_FRC, op_frc, NULL},
        {SM5_OP_ROUND_NE, op_round_ne, NULL},
        {SM5_OP_ROUND_NI, op_round_ni, NULL},
        {SM5_OP_ROUND_PI, op_round_pi, NULL},
        {SM5_OP_ROUND_Z, op_round_z, NULL},
        {SM5_OP_EQ, op_eq, NULL},
        {SM5_OP_NE, op_ne, NULL},
        {SM5_OP_LT, op_lt, NULL},
        {SM5_OP_GE, op_ge, NULL},
        {SM5_OP_FTOI, op_ftoi, NULL},
        {SM5_OP_FTOU, op_ftou, NULL},
        {SM5_OP_ITOF, op_itof, NULL},
        {SM5_OP_UTOF, op_utof, NULL},
        {SM5_OP_F32TOF16, op_f32tof16, NULL},
        {SM5_OP_F16TOF32, op_f16tof32, NULL},
    };
    sm5_fill_alu(handlers, rows, SM5_COUNT(rows));
    handlers->saturate = op_saturate;
}
