/* Registers have no types, but the instructions around them do. SM5_TYPE_AUTO means that none tells. */
#ifndef SM5_DEBUG_TYPES_H
#define SM5_DEBUG_TYPES_H

#include "check/checker.h"

/* The type that an instruction gives to a component of an r# or an x# which it writes. If it only moves bits, that is
 * the type of its source, or else that of the instruction which uses the result. */
sm5_type sm5_written_type(const sm5_program *program, uint32_t writer, sm5_name name, uint32_t component);

typedef struct sm5_typing {
    sm5_type type;
    bool certain; /* every instruction that can have written it agrees. Otherwise `type` is that of the nearest */
} sm5_typing;

/* The same for whichever instruction wrote it, when a thread stands at `pc`. */
sm5_typing sm5_register_typing(const sm5_program *program, uint32_t pc, sm5_name name, uint32_t component);

static inline sm5_type sm5_register_type(const sm5_program *program, uint32_t pc, sm5_name name, uint32_t component)
{
    return sm5_register_typing(program, pc, name, component).type;
}

/* The type that an instruction reads component c of a source as, after its swizzle. */
sm5_type sm5_source_type(const sm5_statement *statement, const sm5_operand *source, uint32_t c);

#endif
