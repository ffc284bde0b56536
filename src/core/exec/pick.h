/* Operands that pick their slot at run time: an index into an SM 5.1 range, and the t#, cb# and s# of a class instance.
 * The lanes are split by what they pick, and each part runs ordinary ops under its own mask. */
#ifndef SM5_EXEC_PICK_H
#define SM5_EXEC_PICK_H

#include "exec/lower.h"

/* Calls `lower` for the instruction. If it picks a t#, a u# or an s#, that is once for each choice that it has. */
void sm5_lower_choices(sm5_lowering *l, void (*lower)(sm5_lowering *));

/* A row that holds one component of a cb# that is picked. */
sm5_ref sm5_picked_constant_row(sm5_lowering *l, const sm5_operand *operand, uint32_t component);

#endif
