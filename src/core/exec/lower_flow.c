/* Flow control. endif, loop, case and the like do nothing, but threads execute them, so that they can stop there. */
#include "exec/linkage.h"
#include "exec/lower.h"
#include "exec/messages.h"
#include "exec/races.h"

/* A loop can only be waiting for another thread if it reads memory that threads write. One that polls with an
 * atomic very likely is. */
static uint32_t weight_of_loop(const sm5_program *program, uint32_t start, uint32_t end)
{
    uint32_t weight = 0;
    for (uint32_t i = start; i < end; i++) {
        const sm5_statement *statement = program->instructions.items[i];
        const sm5_operand *memory = sm5_resource_operand(statement);
        const sm5_opcode_kind kind = statement->info->kind;
        const sm5_opcode code = statement->info->code;
        if (kind == SM5_KIND_ATOMIC && sm5_role_is_result(statement->operands[0].role)) {
            return SM5_TIME_SLICE / 16;
        }
        if ((kind == SM5_KIND_LOAD && memory->file != SM5_FILE_SRV) || code == SM5_OP_CALL || code == SM5_OP_CALLC ||
            code == SM5_OP_FCALL) {
            weight = 1;
        }
    }
    return weight;
}

static bool holds_barrier(const sm5_program *program, uint32_t start, uint32_t end)
{
    for (uint32_t i = start; i < end; i++) {
        if (sm5_control_of(program->instructions.items[i], SM5_CONTROL_WAIT)) {
            return true;
        }
    }
    return false;
}

static void lower_sync(sm5_lowering *l, sm5_step *step)
{
    step->scopes = sm5_scopes_of(l->statement);
    if (sm5_control_of(l->statement, SM5_CONTROL_WAIT)) {
        step->flow = SM5_FLOW_BARRIER;
    } else if (l->machine->checks_races) {
        sm5_add_op(l, sm5_fence, SM5_NO_REF, NULL, 0, NULL);
    }
}

static void go(sm5_lowering *l, sm5_flow flow, uint32_t target)
{
    sm5_step *step = &l->code->steps[l->instruction];
    step->flow = flow;
    step->target = target;
    l->code->steps[target].joins = true;
}

static void lower_transfer(sm5_lowering *l, sm5_step *step)
{
    const sm5_program *program = l->machine->program;
    const uint32_t target = l->statement->target;
    switch (l->statement->info->code) {
    case SM5_OP_IF:
        step->if_zero = !step->if_zero; /* it jumps when the test fails */
        go(l, SM5_FLOW_JUMP, target + (program->instructions.items[target]->info->code == SM5_OP_ELSE));
        break;
    case SM5_OP_ELSE:
    case SM5_OP_CONTINUE: /* to the endloop, where the lanes meet before they go round */
    case SM5_OP_CONTINUEC:
        go(l, SM5_FLOW_JUMP, target);
        break;
    case SM5_OP_BREAK:
    case SM5_OP_BREAKC:
        go(l, SM5_FLOW_JUMP, target + 1);
        break;
    case SM5_OP_ENDLOOP:
        step->weight = weight_of_loop(program, target, l->instruction);
        step->laps = l->machine->checker.enabled && holds_barrier(program, target, l->instruction);
        go(l, SM5_FLOW_REPEAT, target + 1);
        break;
    case SM5_OP_SWITCH:
        go(l, SM5_FLOW_SWITCH, target);
        break;
    case SM5_OP_CASE:
    case SM5_OP_DEFAULT:
        l->code->steps[target].joins = true;
        break;
    case SM5_OP_CALL:
    case SM5_OP_CALLC:
        l->code->has_calls = true;
        go(l, SM5_FLOW_CALL, target);
        break;
    case SM5_OP_RET:
    case SM5_OP_RETC:
        step->flow = SM5_FLOW_RETURN;
        break;
    case SM5_OP_SYNC:
        lower_sync(l, step);
        break;
    case SM5_OP_ABORT:
        step->flow = SM5_FLOW_ABORT;
        break;
    case SM5_OP_PRINTF:
    case SM5_OP_ERRORF:
        sm5_lower_message(l);
        break;
    case SM5_OP_FCALL:
        sm5_lower_fcall(l, step);
        break;
    default:
        break;
    }
}

void sm5_lower_flow(sm5_lowering *l)
{
    sm5_step *step = &l->code->steps[l->instruction];
    const sm5_operand *condition =
        sm5_operand_with(l->statement, l->statement->info->code == SM5_OP_SWITCH ? "k" : "z");
    if (condition) {
        step->condition = sm5_source_row(l, condition, 0);
        step->if_zero = !sm5_control_of(l->statement, SM5_CONTROL_NONZERO);
    }
    lower_transfer(l, step);
}
