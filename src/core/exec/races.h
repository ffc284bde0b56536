/* Connects the executor to the race check. */
#ifndef SM5_EXEC_RACES_H
#define SM5_EXEC_RACES_H

#include "exec/machine.h"

/* Fills the machine's `races` and `guards`. The slots must be open. False when out of memory. */
bool sm5_open_races(sm5_machine *machine);

/* A sync with no _t. */
sm5_handler sm5_fence;

/* A counter is an atomic like any other, and can carry a hand-off. */
void sm5_pass_on_through_counter(sm5_machine *machine, const sm5_slot *slot);

#endif
