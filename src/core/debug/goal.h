/* Where a step of the focused thread ends, in either direction. */
#ifndef SM5_DEBUG_GOAL_H
#define SM5_DEBUG_GOAL_H

#include "debug/session.h"
#include "source/stepping.h"

/* A goal, as seen from where the thread set out. */
typedef struct sm5_aim {
    sm5_goal goal;
    uint32_t instruction; /* for SM5_GOAL_LOOP_EXIT, the loop */
    uint32_t depth;
    bool by_line;
    sm5_line_step line;
} sm5_aim;

sm5_status sm5_take_aim(const sm5_session *session, const sm5_thread_info *thread, sm5_goal goal, uint32_t instruction,
                        sm5_aim *out, sm5_error *err);

/* A thread between two instructions. */
typedef struct sm5_standpoint {
    uint32_t previous; /* or SM5_NONE */
    uint32_t next, depth;
} sm5_standpoint;

bool sm5_aim_is_met(const sm5_aim *aim, const sm5_machine *machine, sm5_standpoint at, bool backwards);

/* Goes back to where the focused thread last stood at the aim, or to before its last instruction for NULL.
 * SM5_ERR_NOT_FOUND if it never did or an interrupt comes, and the timeline is then anywhere. */
sm5_status sm5_seek_latest(sm5_session *session, const sm5_aim *aim, sm5_error *err);

#endif
