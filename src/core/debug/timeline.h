/* Takes a machine to any moment of its dispatch: forwards by running, backwards from a checkpoint. */
#ifndef SM5_DEBUG_TIMELINE_H
#define SM5_DEBUG_TIMELINE_H

#include "exec/machine.h"

#include <stdatomic.h>

#define SM5_END_OF_TIME ((sm5_moment){UINT64_MAX, UINT64_MAX})

typedef struct sm5_timeline {
    const sm5_program *program;
    const sm5_binding *bindings;
    sm5_id groups;
    sm5_settings settings;

    sm5_machine *machine; /* NULL before the first start; any move may replace it */
    uint64_t furthest;    /* the most work that it has been seen to do */
    atomic_bool interrupted;
} sm5_timeline;

/* Begins the dispatch afresh. A failure leaves the old machine. */
sm5_status sm5_timeline_start(sm5_timeline *timeline, sm5_error *err);
void sm5_timeline_free(sm5_timeline *timeline);

static inline sm5_moment sm5_timeline_now(const sm5_timeline *timeline)
{
    return timeline->machine->at.moment;
}

/* Whether every group has run. */
bool sm5_timeline_finished(const sm5_timeline *timeline);

/* Runs forwards to `until`, or less far: to the end, a limit, a pause by the observer, or an interrupt. */
sm5_status sm5_timeline_advance(sm5_timeline *timeline, sm5_moment until, const sm5_observer *observer, sm5_error *err);

/* Goes to the latest state at or before `moment` that takes no running: a checkpoint, or the very start. */
sm5_status sm5_timeline_rewind(sm5_timeline *timeline, sm5_moment moment, sm5_error *err);

/* Goes to a moment, unobserved. Only a limit or an interrupt stops it short. */
sm5_status sm5_timeline_seek(sm5_timeline *timeline, sm5_moment moment, sm5_error *err);

/* The same for a moment where the machine has been, whatever interrupts come. */
sm5_status sm5_timeline_return(sm5_timeline *timeline, sm5_moment moment, sm5_error *err);

/* Makes coming back to the present moment cheap. */
void sm5_timeline_bookmark(sm5_timeline *timeline);

#endif
