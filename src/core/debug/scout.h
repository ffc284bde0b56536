/* Follows a run on behalf of the session's points, and gathers the first events that it meets. */
#ifndef SM5_DEBUG_SCOUT_H
#define SM5_DEBUG_SCOUT_H

#include "debug/session.h"

typedef struct sm5_scout {
    sm5_session *session;
    sm5_event_key after; /* earlier events are passed over */
    sm5_events *found;   /* in order, and all at one moment */
    bool out_of_memory;

    sm5_scene scene; /* of the trapped instruction that is running */
} sm5_scout;

/* An observer that pauses the machine once `scout` has events. A finding shows only when its instruction has run, so
 * the machine may then be past their moment. sm5_set_traps() must have been called. */
sm5_observer sm5_scout_observer(sm5_scout *scout);

/* The parts of that observer that deal with watchpoints, for a trapped instruction. */
void sm5_scout_watch_before(sm5_scout *scout);
sm5_journal *sm5_scout_watch_access(sm5_scout *scout, const sm5_access *access);
void sm5_scout_watch_after(sm5_scout *scout);

#endif
