#include "source/stepping.h"

/* In optimised code a line can start with an instruction of a function that it calls. A step that arrives there has
 * come to that line, so stepping over goes on from it and is not drawn into the function. */
sm5_line_step sm5_plan_line_step(const sm5_program *program, sm5_line_step_kind kind, uint32_t instruction,
                                 bool stepped)
{
    const sm5_source_frame *origin = sm5_source_frame_at(program, instruction, 0);
    while (kind == SM5_LINE_OVER && stepped && origin && origin->caller && origin->caller->starts_statement) {
        origin = origin->caller;
    }
    return (sm5_line_step){program, kind, origin};
}

static bool is_within(const sm5_source_frame *frame, uint32_t call)
{
    while (frame && frame->call != call) {
        frame = frame->caller;
    }
    return frame != NULL;
}

/* The instruction's innermost frame that the step does not pass over. */
static const sm5_source_frame *seen_frame(const sm5_line_step *step, uint32_t instruction)
{
    const sm5_source_frame *frame = sm5_source_frame_at(step->program, instruction, 0);
    while (step->kind == SM5_LINE_OVER && frame && frame->caller && !is_within(step->origin, frame->call)) {
        frame = frame->caller;
    }
    return frame;
}

bool sm5_line_step_ends(const sm5_line_step *step, uint32_t previous, uint32_t next)
{
    const sm5_source_frame *to = seen_frame(step, next);
    if (!to || step->kind == SM5_LINE_OUT) {
        return to && step->origin && !is_within(to, step->origin->call);
    }
    const sm5_source_frame *from = seen_frame(step, previous);
    return !from || from->call != to->call || from->file != to->file || from->statement.line != to->statement.line;
}
