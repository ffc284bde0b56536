/* How the machines of a pool share a dispatch's memory, and how their results come together. */
#ifndef SM5_EXEC_SHARING_H
#define SM5_EXEC_SHARING_H

#include "exec/atomic.h"
#include "exec/machine.h"

typedef struct sm5_memory_plan {
    bool written;
    bool gathered; /* it only gets `atomic`, so each machine has a copy of its own */
    sm5_atomic atomic;
    sm5_shared_claims *claims;
    struct sm5_shadow_state start;
} sm5_memory_plan;

/* One for each resource; that of the first slot with a memory stands for it. NULL if order matters to the program, or
 * when out of memory. The leader's arena and history own it. */
sm5_memory_plan *sm5_plan_sharing(sm5_machine *leader);

/* A machine that runs the same dispatch on the leader's memory; NULL when out of memory. */
sm5_machine *sm5_create_follower(const sm5_machine *leader, const sm5_memory_plan *plans);

/* Makes a machine, the leader too, claim what it touches. False when out of memory. */
bool sm5_start_claiming(sm5_machine *machine, const sm5_memory_plan *plans);

/* Whether the machine has done something after which order matters. */
bool sm5_has_clashed(const sm5_machine *machine, const sm5_memory_plan *plans);

/* Adds all that a follower did to the leader. */
void sm5_merge_follower(sm5_machine *leader, const sm5_machine *follower, const sm5_memory_plan *plans);

#endif
