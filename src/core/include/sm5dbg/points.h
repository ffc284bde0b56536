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

    const sm5_id *last_thread; /* with `thread`: all those from there to here along each axis */
    const sm5_id *group;       /* only the threads of this group; not together with `thread` */
    uint64_t ignore;           /* hits to pass before it stops */

    /* It never stops, and makes a line for each hit instead. "{EXPR}" and "{EXPR:x}" stand for values, with the letters
     * d, u, f, x, h (half) and g (double). "{{" and "}}" are braces. */
    const char *log;
} sm5_point_options;

/* In the four functions below `options` and `id` may be NULL, and a failure adds no point. SM5_ERR_ARGUMENT for a
 * malformed condition or log line, or a wrong choice of threads; SM5_ERR_NOT_FOUND for a thread or a group that the
 * dispatch lacks. Only a watchpoint needs a dispatch.
 *
 * A thread stops once before an instruction, and once for each finding: at the first point that wants it there. */

/* Stops each thread before it runs an instruction. SM5_ERR_ARGUMENT if there is none with that number. */
SM5_API sm5_status sm5_session_break(sm5_session *session, uint32_t instruction, const sm5_point_options *options,
                                     uint32_t *id, sm5_error *err);

/* The same before each copy of a line or a function of the HLSL, named as for sm5_source_find(), whose failures it
 * shares. */
SM5_API sm5_status sm5_session_break_at(sm5_session *session, const char *location, const sm5_point_options *options,
                                        uint32_t *id, sm5_error *err);

/* Stops after each write (even of the same value), read or either of a place such as "r0.xy", "g0[3]" or
 * "u1[4,2]"; "u0[4]@16" is 16 elements from there, and "u0" is all. Indices are evaluated now. A register is that of
 * the focused thread, or of options->thread, and a g# is that of whichever group is running. A sample reads the texels
 * that count towards its result, and an output such as "o0[3,3]" is written when its thread ends or emits. The place
 * fails as for sm5_session_eval(); SM5_ERR_ARGUMENT also if no such access can come to it. */
SM5_API sm5_status sm5_session_watch(sm5_session *session, const char *expression, sm5_point_kind kind,
                                     const sm5_point_options *options, uint32_t *id, sm5_error *err);

/* Stops before a thread raises a finding. `what` is a rule id, "oob" (every rule about bounds), "error" or
 * "all". Naming a rule turns it on, even if the option "checks" leaves it off, which replays the dispatch so far.
 * SM5_ERR_ARGUMENT for an unknown rule. */
SM5_API sm5_status sm5_session_catch(sm5_session *session, const char *what, const sm5_point_options *options,
                                     uint32_t *id, sm5_error *err);

/* The four functions below fail with SM5_ERR_NOT_FOUND if no point has this id. */

SM5_API sm5_status sm5_session_delete_point(sm5_session *session, uint32_t id, sm5_error *err);
SM5_API sm5_status sm5_session_enable_point(sm5_session *session, uint32_t id, bool enabled, sm5_error *err);

/* Lets the next `count` hits pass, in either direction. */
SM5_API sm5_status sm5_session_ignore_point(sm5_session *session, uint32_t id, uint64_t count, sm5_error *err);

/* Replaces the condition; NULL removes it. SM5_ERR_ARGUMENT for a malformed one, which leaves the old. */
SM5_API sm5_status sm5_session_set_condition(sm5_session *session, uint32_t id, const char *condition, sm5_error *err);

/* It may read the session, but neither move nor change it. `line` lasts for the call. */
typedef void sm5_log_handler(void *context, uint32_t point, sm5_id thread, const char *line);

/* Sends the lines of log points to `handler`. With NULL they are dropped. `context` must last until the next call. */
SM5_API void sm5_session_on_log(sm5_session *session, sm5_log_handler *handler, void *context);

typedef struct sm5_point_info {
    uint32_t id;
    sm5_point_kind kind;
    uint32_t instruction;  /* of a breakpoint; otherwise SM5_NONE */
    const char *subject;   /* what is caught or watched, with indices evaluated; or an HLSL location, or NULL */
    const char *condition; /* or NULL */
    bool one_thread;
    sm5_id thread;
    bool temporary;
    uint64_t hits; /* in this dispatch, in both directions, the ignored ones included */

    bool thread_range; /* the threads from `thread` to `last_thread` */
    sm5_id last_thread;
    bool one_group;
    sm5_id group;
    bool enabled;
    uint64_t ignore; /* hits still to pass */
    const char *log; /* or NULL */

    const uint32_t *instructions; /* all those of a breakpoint, of which `instruction` is the first */
    uint32_t instruction_count;
} sm5_point_info;

/* Lists the points in the order of their ids; NULL past the last. Valid until one is added or deleted, as a temporary
 * one is by its stop. */
SM5_API const sm5_point_info *sm5_session_point(const sm5_session *session, uint32_t index);

#endif
