/* Moving through a dispatch. Execution is deterministic, so stopping and stepping never change a result.
 *
 * A finding, a limit and an interrupt are stops, and no failures. A move that is refused leaves the session where it
 * was; after SM5_ERR_MEMORY it may stand anywhere, and is fit only to be dispatched again or freed. */
#ifndef SM5DBG_CONTROL_H
#define SM5DBG_CONTROL_H

#include <sm5dbg/findings.h>
#include <sm5dbg/value.h>

typedef enum sm5_stop_reason {
    SM5_STOP_START,      /* before the first instruction of the dispatch, or a reverse step found none to undo */
    SM5_STOP_STEP,       /* a step or a jump arrived */
    SM5_STOP_BREAKPOINT, /* before the instruction runs */
    SM5_STOP_WATCHPOINT, /* after the access */
    SM5_STOP_FINDING,    /* before the instruction that raises it runs */
    SM5_STOP_DONE,       /* every thread has returned */
    SM5_STOP_LIMIT,      /* the thread has used up "max-steps" */
    SM5_STOP_INTERRUPT,  /* sm5_session_interrupt() */
} sm5_stop_reason;

/* "start", "step", "breakpoint", "watchpoint", "finding", "done", "limit" or "interrupt"; NULL past the last. */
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

/* Goes back to the stop before this one, or to the start. The stops are the same in both directions. */
SM5_API sm5_status sm5_session_reverse_continue(sm5_session *session, sm5_error *err);

/* Runs to the end of the dispatch, past every breakpoint, watchpoint and catch. */
SM5_API sm5_status sm5_session_run(sm5_session *session, sm5_error *err);

/* Runs the schedule until the focused thread has executed one instruction, so other threads move too. A
 * barrier is executed once the group has passed it. Only that thread's own watchpoint hit is reported.
 * A thread that has returned goes on to its next hull phase; with none, this runs to the end of the dispatch. */
SM5_API sm5_status sm5_session_step(sm5_session *session, sm5_error *err);

/* Goes back to just before the focused thread's last instruction. If it has run none, this goes to the start of its
 * group, with SM5_STOP_START. */
SM5_API sm5_status sm5_session_reverse_step(sm5_session *session, sm5_error *err);

typedef enum sm5_goal {
    SM5_GOAL_NEXT,        /* its next instruction, with a call run as one */
    SM5_GOAL_CALLER,      /* out of the subroutine; SM5_ERR_STATE if it is in none */
    SM5_GOAL_LOOP_EXIT,   /* out of the innermost loop; SM5_ERR_STATE if it is in none */
    SM5_GOAL_BARRIER,     /* before its next barrier */
    SM5_GOAL_INSTRUCTION, /* before `instruction`, which the other goals ignore */

    /* These follow the HLSL. Without debug information the first is a single step, and the others are SM5_GOAL_NEXT and
     * SM5_GOAL_CALLER. */
    SM5_GOAL_LINE,          /* another line, in whichever function */
    SM5_GOAL_NEXT_LINE,     /* another line of this function or of a caller */
    SM5_GOAL_FUNCTION_EXIT, /* out of this function */
} sm5_goal;

/* Steps the focused thread until it reaches a goal, returns, or meets a breakpoint or a watchpoint itself.
 * SM5_ERR_ARGUMENT if there is no such goal or instruction. */
SM5_API sm5_status sm5_session_step_to(sm5_session *session, sm5_goal goal, uint32_t instruction, sm5_error *err);

/* Takes it back to where it last stood at such a goal, with no stops on the way: before the call for SM5_GOAL_CALLER,
 * and before the loop for SM5_GOAL_LOOP_EXIT. With none, it ends as sm5_session_reverse_step() does. It refuses what
 * sm5_session_step_to() refuses. */
SM5_API sm5_status sm5_session_reverse_step_to(sm5_session *session, sm5_goal goal, uint32_t instruction,
                                               sm5_error *err);

/* A moment of the dispatch, and whose stop it is. It means the same in any session with the same shader, bindings,
 * options and edits. */
typedef struct sm5_instant {
    uint64_t turn; /* the running group's place in the schedule */
    uint64_t tick; /* the instructions that this group has run, each for one wave */
    sm5_id thread;
    sm5_stop_reason reason;
} sm5_instant;

/* Negative, zero or positive as `a` is earlier than `b`, at the same tick, or later. */
SM5_API int sm5_instant_compare(sm5_instant a, sm5_instant b);

/* All zero before the first dispatch. */
SM5_API sm5_instant sm5_session_now(const sm5_session *session);

/* Goes there with no stops on the way, and focuses the thread. If a point stops that thread there for that reason, the
 * stop is the point's, and a continue goes on from it. SM5_ERR_NOT_FOUND, and no move, if there is no such instant. */
SM5_API sm5_status sm5_session_go_to(sm5_session *session, sm5_instant instant, sm5_error *err);

/* Goes back to before the first instruction. Unlike a new dispatch, this keeps the edits and the hit counts. */
SM5_API sm5_status sm5_session_go_to_start(sm5_session *session, sm5_error *err);

/* As sm5_session_findings(), but up to the furthest moment reached, even if the session has gone back since. An edit
 * forgets those that are still to come. The array is another, and lasts until this is called again. */
SM5_API sm5_status sm5_session_known_findings(sm5_session *session, const sm5_finding **out, uint32_t *count,
                                              sm5_error *err);

/* Goes to where the first thread of one of those is about to raise it. SM5_ERR_NOT_FOUND if `finding` has the rule,
 * instruction and resource of none. */
SM5_API sm5_status sm5_session_go_to_finding(sm5_session *session, const sm5_finding *finding, sm5_error *err);

/* Swaps in another shader, and begins the dispatch again. Bindings stay with their slots, and a breakpoint moves to the
 * nearest instruction with the same text. A point that no longer fits is deleted. The session keeps `program` alive. A
 * binding or a dispatch that no longer fits fails as it would anew, and a failure changes nothing. */
SM5_API sm5_status sm5_session_reload(sm5_session *session, sm5_program *program, sm5_error *err);

/* Gives a thread the focus. One of another group takes the session to that group's start, forwards or
 * backwards, with no stops on the way. SM5_ERR_NOT_FOUND if the dispatch has no such thread. */
SM5_API sm5_status sm5_session_focus(sm5_session *session, sm5_id thread, sm5_error *err);

/* 0,0,0 while there are no threads. */
SM5_API sm5_id sm5_session_focused(const sm5_session *session);

/* Asks the call that is running to stop with SM5_STOP_INTERRUPT; one that only looks, such as sm5_session_why(), fails
 * with SM5_ERR_STATE instead. Safe in a signal handler and from another host thread. A request made while nothing runs
 * is forgotten. */
SM5_API void sm5_session_interrupt(sm5_session *session);

typedef struct sm5_progress {
    uint64_t groups_done, groups;
    uint64_t instructions; /* summed over every thread */
} sm5_progress;

/* All zero before the first dispatch. */
SM5_API sm5_progress sm5_session_progress(const sm5_session *session);

/* It may call sm5_session_progress() and sm5_session_interrupt(), and nothing else on the session. */
typedef void sm5_progress_handler(void *context, sm5_session *session);

/* Has `handler` called every few milliseconds of running or replaying. `context` must last until NULL ends that. */
SM5_API void sm5_session_on_progress(sm5_session *session, sm5_progress_handler *handler, void *context);

#endif
