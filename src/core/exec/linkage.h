/* Class linkage: fcall, and the this[] registers. */
#ifndef SM5_EXEC_LINKAGE_H
#define SM5_EXEC_LINKAGE_H

#include "exec/lower.h"

/* Makes the step a call with no fixed target. Its condition holds the label to call, the same in all lanes, or 0. */
void sm5_lower_fcall(sm5_lowering *l, sm5_step *step);

/* A row that holds one component of a this[]. */
sm5_ref sm5_this_row(sm5_lowering *l, const sm5_operand *operand, uint32_t component);

/* The same as a word; it is undefined if no instance is bound there. */
sm5_word sm5_this_word(const sm5_machine *machine, uint32_t slot, uint32_t component);

#endif
