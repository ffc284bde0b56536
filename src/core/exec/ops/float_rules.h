/* Direct3D's rules for float32 arithmetic (specification, 3.1.3). */
#ifndef SM5_EXEC_OPS_FLOAT_RULES_H
#define SM5_EXEC_OPS_FLOAT_RULES_H

#include "exec/ops/path.h"

/* The one NaN that arithmetic gives. CPUs differ in the payloads that they pass on, and runs must not. */
#define SM5_NAN 0x7fc00000U

/* A denormal becomes a zero of the same sign. */
SM5_INLINE uint32_t sm5_flush(uint32_t bits)
{
    return bits & SM5_EXPONENT ? bits : bits & SM5_SIGN;
}

/* A source of arithmetic. */
SM5_INLINE float sm5_in(uint32_t bits)
{
    return sm5_float(sm5_flush(bits));
}

/* A result of arithmetic. */
SM5_INLINE uint32_t sm5_out(float value)
{
    return __builtin_isunordered(value, value) ? SM5_NAN : sm5_flush(sm5_float_bits(value));
}

#endif
