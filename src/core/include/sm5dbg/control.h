/* Moving through a dispatch. Execution is deterministic, so stopping and stepping never change a result. */
#ifndef SM5DBG_CONTROL_H
#define SM5DBG_CONTROL_H

#include <sm5dbg/findings.h>
#include <sm5dbg/value.h>

typedef enum sm5_stop_reason {
    SM5_STOP_START,      /* before the first instruction of the dispatch */
    SM5_STOP_STEP,       /* a step or a jump arrived */
    SM5_STOP_BREAKPOINT, /* before the instruction runs */
    SM5_STOP_WATCHPOINT, /* after the access */
    SM5_STOP_FINDING,    /* before the instruction that raises it runs */
    SM5_STOP_DONE,       /* every thread has returned */
    SM5_STOP_LIMIT,      /* the thread has used up "max-steps" */
    SM5_STOP_INTERRUPT,  /* sm5_session_interrupt() */
} sm5_stop_reason;

/* "start", "step", "breakpoint", "watchpoint", "finding", "done", "limit" or "interrupt". */
SM5_API const char *sm5_stop_reason_name(sm5_stop_reason reason);

typedef struct sm5_stop {
    sm5_stop_reason reason;
    sm5_id thread;        /* it now has the focus */
    uint32_t instruction; /* its next one, or SM5_NONE; for a watchpoint, the one that made the access */
    uint32_t point;       /* the id of the breakpoint, watchpoint or catch; otherwise 0 */

    /* A watchpoint: the first watched word that the access touched, such as "u0[3].y". */
    char place[2 * SM5_NAME_SIZE];
    bool written;
    sm5_word before, after;

    /* A finding: as this one thread meets it. */
    sm5_finding finding;
} sm5_stop;

/* Why the session stands where it does. The struct belongs to the session and changes when that moves. */
SM5_API const sm5_stop *sm5_session_stop(const sm5_session *session);

/* Runs to the next stop. Every thread that matches a point is a stop of its own, in thread order. */
SM5_API sm5_status sm5_session_continue(sm5_session *session, sm5_error *err);

/* Runs to the end of the dispatch, past every breakpoint, watchpoint and catch. */
SM5_API sm5_status sm5_session_run(sm5_session *session, sm5_error *err);

/* Runs the schedule until the focused thread has executed one instruction, so other threads move too. A
 * barrier is executed once the group has passed it. Only that thread's own watchpoint hit is reported.
 * If the thread has already returned, this runs to the end of the dispatch. */
SM5_API sm5_status sm5_session_step(sm5_session *session, sm5_error *err);

/* Gives a thread the focus. One of another group takes the session to that group's start, forwards or
 * backwards, with no stops on the way. SM5_ERR_NOT_FOUND if the dispatch has no such thread. */
SM5_API sm5_status sm5_session_focus(sm5_session *session, sm5_id thread, sm5_error *err);

SM5_API sm5_id sm5_session_focused(const sm5_session *session);

/* Asks the call that is running to stop with SM5_STOP_INTERRUPT. Safe in a signal handler and from
 * another host thread. A request made while nothing runs is forgotten. */
SM5_API void sm5_session_interrupt(sm5_session *session);

typedef struct sm5_progress {
    uint64_t groups_done, groups;
    uint64_t instructions; /* summed over every thread */
} sm5_progress;

/* All zero before the first dispatch. */
SM5_API sm5_progress sm5_session_progress(const sm5_session *session);

#endif
