/* The hidden counter of a structured UAV. */
#include "exec/access.h"
#include "exec/races.h"
#include "exec/undefined.h"

static void describe_missing(const void *context, uint32_t lane, sm5_text *message, sm5_text *outcome)
{
    const sm5_slot *slot = context;
    (void)lane;
    (void)outcome;
    sm5_text_printf(message, "uses the counter of %s, which has %s", slot->resource->info.slot,
                    slot->view.bound ? "none" : "nothing bound to it");
}

static void miss_counter(sm5_machine *machine, const sm5_op *op)
{
    const sm5_slot *slot = op->detail;
    const sm5_origin origin = sm5_broken_rule(machine, SM5_RULE_COUNTER_MISSING, op->instruction, slot->name);
    sm5_raise(machine, op->instruction, SM5_RULE_COUNTER_MISSING, slot->name, machine->active, describe_missing, slot);
    sm5_blank_lanes(machine, op->result, machine->active, &origin);
}

void sm5_use_counter(sm5_machine *machine, const sm5_op *op)
{
    const sm5_slot *slot = op->detail;
    if (!slot->counter) {
        miss_counter(machine, op);
        return;
    }
    const bool allocates = machine->program->instructions.items[op->instruction]->info->code == SM5_OP_IMM_ATOMIC_ALLOC;
    sm5_row *result = sm5_row_at(machine, op->result);
    sm5_lanes wrapping = 0;
    SM5_EACH_BIT (lane, machine->active) {
        const uint32_t index = allocates ? (*slot->counter)++ : --*slot->counter;
        const uint32_t owner = sm5_owner_of(machine, lane);
        result->lane[lane] = index;
        wrapping |= index == UINT32_MAX ? sm5_lane_bit(lane) : 0;
        if (slot->owners && index < slot->view.count) {
            memcpy(sm5_store_write(slot->owners, index * sizeof owner, sizeof owner), &owner, sizeof owner);
        }
    }
    result->undefined &= ~machine->active;
    sm5_raise(machine, op->instruction, SM5_RULE_COUNTER_WRAP, slot->name, wrapping, NULL,
              allocates ? "takes the counter from 0xffffffff up to 0" : "takes the counter from 0 down to 0xffffffff");
    sm5_pass_on_through_counter(machine, slot);
}
