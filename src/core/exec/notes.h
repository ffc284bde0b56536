/* The opt-in notes about arithmetic. Each is an op of its own, so a run that does not ask for them pays nothing. */
#ifndef SM5_EXEC_NOTES_H
#define SM5_EXEC_NOTES_H

#include "exec/calculation.h"
#include "exec/lower.h"

/* Whether the instruction has a note that is switched on. */
bool sm5_has_note(const sm5_lowering *l);

/* Adds the op that looks for it, if it has. Call this once the result is computed and while the sources are intact. */
void sm5_lower_note(sm5_lowering *l, const sm5_calculation *calculation);

#endif
