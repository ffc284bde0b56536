/* Decides which lanes run next. A wave runs the lanes at its earliest position, deepest call first, which
 * brings structured flow back together. Waves take turns from barrier to barrier. */
#ifndef SM5_EXEC_SCHEDULE_H
#define SM5_EXEC_SCHEDULE_H

#include "exec/machine.h"

/* Puts every thread of the group at instruction 0. */
void sm5_schedule_start(sm5_machine *machine);

/* Sets lanes of the running wave aside. Lanes that are not parked before the next pick have returned. */
void sm5_park(sm5_machine *machine, sm5_strand strand);

/* Sends lanes of the running wave back to their callers, or ends them at depth 0. */
void sm5_park_returning(sm5_machine *machine, sm5_lanes lanes, uint32_t depth);

/* Counts the steps of the running strand, whose lanes have been parked, and chooses the next. */
void sm5_pick(sm5_machine *machine);

/* Releases the group, in which every thread waits at a barrier or has returned. False if none waits. */
bool sm5_release_barrier(sm5_machine *machine);

static inline uint32_t *sm5_returns_of(const sm5_machine *machine, uint32_t thread)
{
    return machine->returns + (size_t)thread * SM5_MAX_CALL_DEPTH;
}

#endif
