/* What each atomic makes of a word. */
#ifndef SM5_EXEC_ATOMIC_H
#define SM5_EXEC_ATOMIC_H

#include "base/bits.h"
#include "program/opcodes.h"

typedef enum sm5_atomic {
    SM5_ATOMIC_ADD,
    SM5_ATOMIC_AND,
    SM5_ATOMIC_OR,
    SM5_ATOMIC_XOR,
    SM5_ATOMIC_IMIN,
    SM5_ATOMIC_IMAX,
    SM5_ATOMIC_UMIN,
    SM5_ATOMIC_UMAX,
    SM5_ATOMIC_EXCHANGE, /* this and the next give another result in another order */
    SM5_ATOMIC_COMPARE,
} sm5_atomic;

static inline sm5_atomic sm5_atomic_of(sm5_opcode code)
{
    static const uint8_t atomics[SM5_OP_IMM_ATOMIC_UMIN + 1] = {
        [SM5_OP_ATOMIC_IADD] = SM5_ATOMIC_ADD,
        [SM5_OP_IMM_ATOMIC_IADD] = SM5_ATOMIC_ADD,
        [SM5_OP_ATOMIC_AND] = SM5_ATOMIC_AND,
        [SM5_OP_IMM_ATOMIC_AND] = SM5_ATOMIC_AND,
        [SM5_OP_ATOMIC_OR] = SM5_ATOMIC_OR,
        [SM5_OP_IMM_ATOMIC_OR] = SM5_ATOMIC_OR,
        [SM5_OP_ATOMIC_XOR] = SM5_ATOMIC_XOR,
        [SM5_OP_IMM_ATOMIC_XOR] = SM5_ATOMIC_XOR,
        [SM5_OP_ATOMIC_IMIN] = SM5_ATOMIC_IMIN,
        [SM5_OP_IMM_ATOMIC_IMIN] = SM5_ATOMIC_IMIN,
        [SM5_OP_ATOMIC_IMAX] = SM5_ATOMIC_IMAX,
        [SM5_OP_IMM_ATOMIC_IMAX] = SM5_ATOMIC_IMAX,
        [SM5_OP_ATOMIC_UMIN] = SM5_ATOMIC_UMIN,
        [SM5_OP_IMM_ATOMIC_UMIN] = SM5_ATOMIC_UMIN,
        [SM5_OP_ATOMIC_UMAX] = SM5_ATOMIC_UMAX,
        [SM5_OP_IMM_ATOMIC_UMAX] = SM5_ATOMIC_UMAX,
        [SM5_OP_ATOMIC_CMP_STORE] = SM5_ATOMIC_COMPARE,
        [SM5_OP_IMM_ATOMIC_CMP_EXCH] = SM5_ATOMIC_COMPARE,
        [SM5_OP_IMM_ATOMIC_EXCH] = SM5_ATOMIC_EXCHANGE,
    };
    return (sm5_atomic)atomics[code];
}

static inline uint32_t sm5_apply_atomic(sm5_atomic atomic, uint32_t old, uint32_t operand, uint32_t replacement)
{
    switch (atomic) {
    case SM5_ATOMIC_ADD:
        return old + operand;
    case SM5_ATOMIC_AND:
        return old & operand;
    case SM5_ATOMIC_OR:
        return old | operand;
    case SM5_ATOMIC_XOR:
        return old ^ operand;
    case SM5_ATOMIC_IMIN:
        return (int32_t)old < (int32_t)operand ? old : operand;
    case SM5_ATOMIC_IMAX:
        return (int32_t)old > (int32_t)operand ? old : operand;
    case SM5_ATOMIC_UMIN:
        return sm5_min(old, operand);
    case SM5_ATOMIC_UMAX:
        return sm5_max(old, operand);
    case SM5_ATOMIC_EXCHANGE:
        return operand;
    default:
        return old == operand ? replacement : old;
    }
}

#endif
