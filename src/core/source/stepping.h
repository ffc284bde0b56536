/* Where a step by line ends. */
#ifndef SM5_SOURCE_STEPPING_H
#define SM5_SOURCE_STEPPING_H

#include <sm5dbg/source.h>

typedef enum sm5_line_step_kind {
    SM5_LINE_INTO, /* to another line, in whichever function */
    SM5_LINE_OVER, /* to another line of this function or of a caller */
    SM5_LINE_OUT,  /* out of this function */
} sm5_line_step_kind;

typedef struct sm5_line_step {
    const sm5_program *program;
    sm5_line_step_kind kind;
    const sm5_source_frame *origin; /* NULL if the thread has returned */
} sm5_line_step;

/* Plans a step from before `instruction`. `stepped` is whether a step, rather than a point, brought the thread there.
 */
sm5_line_step sm5_plan_line_step(const sm5_program *program, sm5_line_step_kind kind, uint32_t instruction,
                                 bool stepped);

/* Whether the step may end before `next` when the thread has just run `previous`, or SM5_NONE if it has run nothing.
 * A step forwards ends at the first such place to come, and one backwards at the last that has been. */
bool sm5_line_step_ends(const sm5_line_step *step, uint32_t previous, uint32_t next);

#endif
