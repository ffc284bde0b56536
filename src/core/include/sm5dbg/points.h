/* Breakpoints, watchpoints and catches, together called points. Their ids count from 1 and are never reused. */
#ifndef SM5DBG_POINTS_H
#define SM5DBG_POINTS_H

#include <sm5dbg/base.h>

typedef enum sm5_point_kind {
    SM5_POINT_BREAK,
    SM5_POINT_WATCH_WRITE,
    SM5_POINT_WATCH_READ,
    SM5_POINT_WATCH_ACCESS,
    SM5_POINT_CATCH,
} sm5_point_kind;

/* Zero-initialise it and set what you need. */
typedef struct sm5_point_options {
    const sm5_id *thread;  /* only this thread */
    const char *condition; /* only where this expression is not zero for the thread */
    bool temporary;        /* deleted by its first stop */
} sm5_point_options;

/* In the three functions below `options` and `id` may be NULL. */

/* Stops each thread before it runs an instruction. */
SM5_API sm5_status sm5_session_break(sm5_session *session, uint32_t instruction, const sm5_point_options *options,
                                     uint32_t *id, sm5_error *err);

/* Stops after each write (even of the same value), read or either of a place such as "r0.xy", "g0[3]" or
 * "u1[4,2]". Indices are evaluated now. A register is that of the focused thread, or of options->thread, and
 * a g# is that of whichever group is running. */
SM5_API sm5_status sm5_session_watch(sm5_session *session, const char *expression, sm5_point_kind kind,
                                     const sm5_point_options *options, uint32_t *id, sm5_error *err);

/* Stops before a thread raises a finding. `what` is a rule id, "oob" (every rule about bounds), "error" or
 * "all". Naming a rule turns it on, even if the option "checks" leaves it off. */
SM5_API sm5_status sm5_session_catch(sm5_session *session, const char *what, const sm5_point_options *options,
                                     uint32_t *id, sm5_error *err);

SM5_API sm5_status sm5_session_delete_point(sm5_session *session, uint32_t id, sm5_error *err);

typedef struct sm5_point_info {
    uint32_t id;
    sm5_point_kind kind;
    uint32_t instruction;  /* of a breakpoint; otherwise SM5_NONE */
    const char *subject;   /* what is watched or caught; NULL for a breakpoint */
    const char *condition; /* or NULL */
    bool one_thread;
    sm5_id thread;
    bool temporary;
    uint64_t hits; /* in this dispatch */
} sm5_point_info;

/* Lists the points in the order of their ids; NULL past the last. Valid until one is added or deleted. */
SM5_API const sm5_point_info *sm5_session_point(const sm5_session *session, uint32_t index);

#endif
