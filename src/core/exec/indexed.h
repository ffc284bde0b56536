/* Registers whose index is known only at run time, or is out of range: x#[i], cb#[i] and icb[i].
 * Source 0 of these ops is the index. */
#ifndef SM5_EXEC_INDEXED_H
#define SM5_EXEC_INDEXED_H

#include "exec/machine.h"

/* The op's detail. */
typedef struct sm5_indexed {
    const sm5_slot *slot; /* NULL for icb */
    uint32_t component;
    sm5_ref first_row; /* of an x# */
} sm5_indexed;

sm5_handler sm5_read_array, sm5_write_array /* source 1 */, sm5_read_constants;

/* One component of a constant; 0 past the end. *rule is what reading it meets, or SM5_RULE_NONE. */
sm5_word sm5_constant(const sm5_machine *machine, const sm5_slot *slot, uint32_t index, uint32_t component,
                      sm5_rule *rule);

#endif
