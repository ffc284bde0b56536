#include "debug/goal.h"

/* The innermost loop around an instruction, or SM5_NONE. Its endloop is inside it. */
static uint32_t loop_around(const sm5_program *program, uint32_t instruction)
{
    for (uint32_t i = instruction == SM5_NONE ? 0 : instruction; i-- > 0;) {
        const sm5_statement *statement = program->instructions.items[i];
        if (statement->info->code == SM5_OP_LOOP && statement->target >= instruction) {
            return i;
        }
    }
    return SM5_NONE;
}

static void aim_at_line(const sm5_session *session, const sm5_thread_info *thread, sm5_aim *aim)
{
    const sm5_line_step_kind kind = aim->goal == SM5_GOAL_LINE        ? SM5_LINE_INTO
                                    : aim->goal == SM5_GOAL_NEXT_LINE ? SM5_LINE_OVER
                                                                      : SM5_LINE_OUT;
    const bool stepped = session->stop.reason == SM5_STOP_STEP || session->stop.reason == SM5_STOP_START;
    aim->by_line = sm5_source_available(session->program, NULL) == SM5_OK;
    if (aim->by_line) {
        aim->line = sm5_plan_line_step(session->program, kind, thread->instruction, stepped);
    } else {
        aim->goal = kind == SM5_LINE_OUT ? SM5_GOAL_CALLER : SM5_GOAL_NEXT;
        aim->depth = kind == SM5_LINE_INTO ? SM5_MAX_CALL_DEPTH : aim->depth;
    }
}

sm5_status sm5_take_aim(const sm5_session *session, const sm5_thread_info *thread, sm5_goal goal, uint32_t instruction,
                        sm5_aim *out, sm5_error *err)
{
    *out = (sm5_aim){.goal = goal, .instruction = instruction, .depth = thread->depth};
    if (goal > SM5_GOAL_FUNCTION_EXIT) {
        return sm5_fail(err, SM5_ERR_ARGUMENT, "there is no goal number %d", (int)goal);
    }
    if (goal == SM5_GOAL_INSTRUCTION && sm5_require_instruction(session, instruction, err) != SM5_OK) {
        return SM5_ERR_ARGUMENT;
    }
    if (goal >= SM5_GOAL_LINE) {
        aim_at_line(session, thread, out);
    } else if (goal == SM5_GOAL_LOOP_EXIT) {
        out->instruction = loop_around(session->program, thread->instruction);
    }
    if (goal == SM5_GOAL_LOOP_EXIT ? out->instruction == SM5_NONE
                                   : out->goal == SM5_GOAL_CALLER && thread->depth == 0) {
        return sm5_fail(err, SM5_ERR_STATE, "thread " SM5_ID_FORMAT " is in no %s", SM5_ID_ARGUMENTS(thread->thread),
                        goal == SM5_GOAL_LOOP_EXIT ? "loop" : "subroutine");
    }
    return SM5_OK;
}

bool sm5_aim_is_met(const sm5_aim *aim, const sm5_machine *machine, sm5_standpoint at, bool backwards)
{
    switch (aim->goal) {
    case SM5_GOAL_NEXT:
        return at.depth <= aim->depth;
    case SM5_GOAL_CALLER:
        return at.depth < aim->depth;
    case SM5_GOAL_LOOP_EXIT: /* the loop instruction itself runs only on the way in */
        return at.depth < aim->depth ||
               (at.depth == aim->depth &&
                (backwards ? at.next == aim->instruction
                           : at.next > machine->program->instructions.items[aim->instruction]->target));
    case SM5_GOAL_BARRIER:
        return machine->code.steps[at.next].flow == SM5_FLOW_BARRIER;
    case SM5_GOAL_INSTRUCTION:
        return at.next == aim->instruction;
    default:
        return sm5_line_step_ends(&aim->line, at.previous, at.next);
    }
}
