/* Runs groups on several host threads, where that cannot show: dumps and findings equal those of one thread.
 *
 * Each host thread has a machine of its own, and they share the UAVs. Groups are independent until a claim says
 * otherwise (claims.h); the pool then gives up, and the dispatch is run again in order. A UAV that only ever gets one
 * kind of commuting atomic is not shared: each machine gathers its part, and the parts are combined at the end. */
#ifndef SM5_EXEC_POOL_H
#define SM5_EXEC_POOL_H

#include "exec/machine.h"

#include <sm5dbg/control.h>

typedef enum sm5_pool_outcome {
    SM5_POOL_DECLINED,  /* nothing has happened */
    SM5_POOL_FINISHED,  /* the machine is at the end of its dispatch */
    SM5_POOL_ABANDONED, /* the machine is fit only to be freed */
} sm5_pool_outcome;

/* Called now and then, on the calling host thread. Returning false abandons the run. */
typedef bool sm5_pool_check(void *context, sm5_progress progress);

/* Declines unless the machine is at its start and keeps no history, and the program can gain from it. */
sm5_pool_outcome sm5_run_in_parallel(sm5_machine *machine, sm5_pool_check *keep_going, void *context);

#endif
