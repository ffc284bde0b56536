/* Slots that no declaration stands for: the descriptors inside an SM 5.1 range, and what class linkage reaches.
 * A range can have 2^27 slots or no end, so a slot becomes a resource only once an operand or a binding names it.
 * That changes the program, so a session that may do so has a copy of its own. */
#ifndef SM5_PROGRAM_LINK_H
#define SM5_PROGRAM_LINK_H

#include "program/program.h"

#define SM5_MAX_ADDED_SLOTS 4096U
#define SM5_SAMPLER_SLOTS 16U

/* The program for a session: that copy, or else `program` itself. The caller releases *out with sm5_program_free().
 * Its resources never move, and never outnumber resources.capacity. */
sm5_status sm5_link_program(sm5_program *program, sm5_program **out, sm5_error *err);

/* Finds a slot as sm5_program_find_resource() does, but adds it if the shader can reach it. "NAME[3]" is an element of
 * an HLSL array of resources or of interfaces. */
sm5_status sm5_link_slot(sm5_program *program, const char *slot, uint32_t *resource, sm5_error *err);

/* Takes back the resource that was added last. */
void sm5_unlink_last_slot(sm5_program *program);

/* The index of a t#, u#, cb# or s# that gives its slot. */
static inline const sm5_index *sm5_slot_index(const sm5_operand *operand)
{
    return &operand->index[operand->ranged ? 1 : 0];
}

/* Whether the operand names this resource, or can pick it at run time. */
bool sm5_may_name(const sm5_program *program, const sm5_operand *operand, uint32_t resource);

/* The resource that an operand that `picks` gets with this index, or SM5_NONE. */
uint32_t sm5_picked_resource(const sm5_program *program, const sm5_operand *operand, uint32_t index);

/* The dcl_interface that covers an interface slot, or NULL. */
const sm5_statement *sm5_interface_at(const sm5_program *program, uint32_t slot);

#endif
