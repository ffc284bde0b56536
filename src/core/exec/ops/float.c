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

/* Direct3D's arithmetic is IEEE's wherever there is no denormal and no NaN, and looking for those is cheaper than
 * mending them. `product`, which may be NULL, is a step of the calculation that is flushed as well. */
SM5_INLINE void run_ieee(sm5_machine *machine, const sm5_op *op, uint32_t count, sm5_meaning *ieee,
                         sm5_meaning *product, bool gives_float, sm5_handler *fully)
{
    const sm5_sources sources = sm5_sources_of(machine, op, count);
    SM5_LANE_ARRAY(results);
    SM5_LANE_ARRAY(products);
    if (sm5_unlikely(sources.undefined || sm5_any_denormal(sources.lanes, count))) {
        fully(machine, op);
        return;
    }
    if (product) {
        sm5_compute(&sources, product, products);
    }
    sm5_compute(&sources, ieee, results);
    if (sm5_unlikely((gives_float && sm5_any_denormal_or_nan(results, machine->active)) ||
                     (product && sm5_any_denormal((const uint32_t *[]){products}, 1)))) {
        fully(machine, op);
        return;
    }
    sm5_commit(machine, op->result, results, 0);
}

/* `expression` is IEEE's, over the floats x and y; `out` is NUMBER or TRUTH. */
#define IEEE_HANDLER(name, count, out, expression) \
    SM5_INLINE uint32_t name##_of(float x, float y, bool mends) \
    { \
        (void)y, (void)mends; \
        return out(expression); \
    } \
    SM5_INLINE uint32_t name##_ieee(uint32_t a, uint32_t b, uint32_t c, uint32_t d) \
    { \
        (void)c, (void)d; \
        return name##_of(sm5_float(a), sm5_float(b), false); \
    } \
    SM5_FULL_HANDLER(name, count, sm5_taint_all, name##_of(sm5_in(a), sm5_in(b), true)) \
    static void name(sm5_machine *machine, const sm5_op *op) \
    { \
        run_ieee(machine, op, count, name##_ieee, NULL, out##_IS_FLOAT, name##_fully); \
    } \
    static sm5_handler name

#define NUMBER(value) (mends ? sm5_out(value) : sm5_float_bits(value))
#define NUMBER_IS_FLOAT true
#define TRUTH(holds) sm5_truth(holds)
#define TRUTH_IS_FLOAT false

IEEE_HANDLER(op_add, 2, NUMBER, x + y);
IEEE_HANDLER(op_mul, 2, NUMBER, x * y);
IEEE_HANDLER(op_div, 2, NUMBER, x / y);
IEEE_HANDLER(op_rcp, 1, NUMBER, 1 / x);
IEEE_HANDLER(op_sqrt, 1, NUMBER, sqrtf(x));
IEEE_HANDLER(op_rsq, 1, NUMBER, 1 / sqrtf(x));
IEEE_HANDLER(op_eq, 2, TRUTH, x == y);
IEEE_HANDLER(op_ne, 2, TRUTH, x != y);
IEEE_HANDLER(op_lt, 2, TRUTH, x < y);
IEEE_HANDLER(op_ge, 2, TRUTH, x >= y);

/* mad is a mul and then an add, each rounded and flushed. */
SM5_FULL_HANDLER(op_mad, 3, sm5_taint_all, op_add_meaning(op_mul_meaning(a, b, 0, 0), c, 0, 0))

SM5_INLINE uint32_t op_mad_ieee(uint32_t a, uint32_t b, uint32_t c, uint32_t d)
{
    return op_add_ieee(op_mul_ieee(a, b, c, d), c, c, d);
}

static void op_mad(sm5_machine *machine, const sm5_op *op)
{
    run_ieee(machine, op, 3, op_mad_ieee, op_mul_ieee, true, op_mad_fully);
}

SM5_HANDLER(op_min, 2, smaller(sm5_in(a), sm5_in(b)));
SM5_HANDLER(op_max, 2, larger(sm5_in(a), sm5_in(b)));
SM5_HANDLER(op_frc, 1, fraction(sm5_in(a)));
SM5_HANDLER(op_round_ne, 1, sm5_out(nearbyintf(sm5_in(a))));
SM5_HANDLER(op_round_ni, 1, sm5_out(floorf(sm5_in(a))));
SM5_HANDLER(op_round_pi, 1, sm5_out(ceilf(sm5_in(a))));
SM5_HANDLER(op_round_z, 1, sm5_out(truncf(sm5_in(a))));
SM5_HANDLER(op_saturate, 1, saturate(sm5_in(a)));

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
