/* The inside of a session. */
#ifndef SM5_DEBUG_SESSION_H
#define SM5_DEBUG_SESSION_H

#include "debug/expression.h"
#include "debug/timeline.h"
#include "exec/access.h"

#include <sm5dbg/sm5dbg.h>

typedef struct sm5_point {
    sm5_point_info info;
    sm5_arena strings;
    sm5_expression condition; /* with no root if there is none */
    sm5_place place;          /* of a watchpoint */
    sm5_rule_set rules;       /* of a catch */
} sm5_point;

/* The stops at one moment come in this order. */
typedef enum sm5_event_phase {
    SM5_EVENT_NONE,
    SM5_EVENT_WATCH, /* of the tick that has just run */
    SM5_EVENT_BREAK, /* of the tick that is about to */
    SM5_EVENT_FINDING,
} sm5_event_phase;

/* Orders all the stops of a dispatch. */
typedef struct sm5_event_key {
    sm5_moment moment;
    sm5_event_phase phase;
    uint32_t thread; /* its index in the group */
    uint32_t rank;   /* among that thread's events of this phase */
} sm5_event_key;

int sm5_event_compare(const sm5_event_key *a, const sm5_event_key *b);

/* A stop that may yet fail its point's condition. */
typedef struct sm5_event {
    sm5_event_key key;
    sm5_stop stop;
} sm5_event;

typedef SM5_ARRAY(sm5_event) sm5_events;

struct sm5_session {
    sm5_program *program;
    sm5_binding *bindings; /* one for each resource */
    sm5_settings options;  /* as set; catches can add checks to those of the timeline */
    sm5_timeline timeline;

    sm5_thread focus;
    sm5_stop stop;
    sm5_event_key cursor; /* events up to here are in the past */
    sm5_events pending;   /* found at the present moment, and after the cursor */

    /* A thread that was stepped onto a breakpoint does not stop there again. */
    sm5_thread stepped;
    uint64_t stepped_at; /* its steps then; UINT64_MAX if there is none */

    SM5_ARRAY(sm5_point) points;
    uint32_t last_point_id;
    uint32_t *run_lengths; /* with the points' traps; NULL when they have changed */

    sm5_journal journal;
    SM5_ARRAY(sm5_finding) findings;
};

/* SM5_ERR_STATE before the first dispatch. */
sm5_status sm5_require_dispatch(const sm5_session *session, sm5_error *err);

/* The same, and the dispatch must have threads. */
sm5_status sm5_require_threads(const sm5_session *session, sm5_error *err);

/* Makes sure that the timeline checks every rule that a catch needs, by running again to here if it must. */
sm5_status sm5_update_checks(sm5_session *session, sm5_error *err);

/* Makes the machine's present moment the session's, with none of its events yet seen. The end of the dispatch or a
 * limit overrides `reason`. */
void sm5_arrive(sm5_session *session, sm5_stop_reason reason);

/* NULL if it has been deleted. */
sm5_point *sm5_find_point(sm5_session *session, uint32_t id);
void sm5_free_points(sm5_session *session);

/* The lanes of a wave that a point applies to, conditions aside. */
sm5_lanes sm5_point_lanes(const sm5_session *session, const sm5_point *point, sm5_thread first);

/* Fills session->run_lengths if the points have changed. */
sm5_status sm5_set_traps(sm5_session *session, sm5_error *err);

#endif
