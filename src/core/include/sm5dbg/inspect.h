/* Reading the threads of a stopped session. Nothing here moves it. */
#ifndef SM5DBG_INSPECT_H
#define SM5DBG_INSPECT_H

#include <sm5dbg/value.h>

/* Evaluates an expression (docs/expressions.md) for the focused thread. */
SM5_API sm5_status sm5_session_eval(sm5_session *session, const char *expression, sm5_value *out, sm5_error *err);

/* The same for another thread of the running group. */
SM5_API sm5_status sm5_session_eval_thread(sm5_session *session, sm5_id thread, const char *expression, sm5_value *out,
                                           sm5_error *err);

typedef enum sm5_thread_state {
    SM5_THREAD_ACTIVE,  /* takes part in the next instruction that the schedule runs */
    SM5_THREAD_READY,   /* waits for its turn */
    SM5_THREAD_BARRIER, /* waits for the rest of its group */
    SM5_THREAD_DONE,
} sm5_thread_state;

typedef struct sm5_thread_info {
    sm5_id thread, group;
    uint32_t index; /* within the group: SV_GroupIndex */
    sm5_thread_state state;
    uint32_t instruction; /* its next one, or the barrier that it waits at; SM5_NONE when done */
    uint64_t steps;       /* instructions that it has executed */
    uint32_t depth;       /* calls that it is inside */
    uint32_t calls[32];   /* the call instructions, outermost first */
} sm5_thread_info;

/* Describes the thread with this index in the running group; false past the last. */
SM5_API bool sm5_session_thread(const sm5_session *session, uint32_t index, sm5_thread_info *out);

/* The focused thread's index in the running group. */
SM5_API uint32_t sm5_session_focused_index(const sm5_session *session);

#endif
