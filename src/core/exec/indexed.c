#include "exec/indexed.h"

#include "exec/undefined.h"

typedef struct indexing {
    const sm5_machine *machine;
    const sm5_op *op;
    sm5_rule rule;
} indexing;

static sm5_name name_of(const sm5_slot *slot)
{
    return slot ? slot->name : (sm5_name){SM5_FILE_IMMEDIATE_CONSTANTS, SM5_NONE};
}

static void describe_index(const void *context, uint32_t lane, sm5_text *message, sm5_text *outcome)
{
    const indexing *access = context;
    const sm5_slot *slot = ((const sm5_indexed *)access->op->detail)->slot;
    const uint32_t index = sm5_row_at(access->machine, access->op->sources[0])->lane[lane];
    const uint32_t count = slot ? slot->view.count : access->machine->program->immediate_constant_count;
    const bool writes = access->op->run == sm5_write_array;
    sm5_text_add(message, writes ? "writes " : "reads ");
    sm5_text_add(message, slot ? slot->resource->info.slot : "icb");
    if (access->rule == SM5_RULE_UNBOUND) {
        sm5_text_add(message, ", which has nothing bound to it");
    } else if (access->rule == SM5_RULE_VIEW_MISMATCH && slot) {
        sm5_text_printf(message, ", which is %s", slot->view.mismatch);
    } else if (access->rule == SM5_RULE_CB_PAST_DECL && slot) {
        sm5_text_printf(message, " at index %" PRIu32 " of %" PRIu32 " declared vector%s; %" PRIu32 " are bound", index,
                        slot->resource->info.count, sm5_plural(slot->resource->info.count), count);
    } else {
        sm5_text_printf(message, " at index %" PRId32 " of %" PRIu32 " vector%s", (int32_t)index, count,
                        sm5_plural(count));
    }
    if (writes) {
        sm5_text_add(outcome, "Direct3D leaves the outcome open; sm5dbg drops the write and marks the array undefined");
    }
}

static void report(sm5_machine *machine, const sm5_op *op, sm5_rule rule, sm5_lanes lanes)
{
    const indexing access = {machine, op, rule};
    const sm5_report report = {rule,
                               sm5_scene_of(machine, op->instruction),
                               name_of(((const sm5_indexed *)op->detail)->slot),
                               lanes,
                               describe_index,
                               &access};
    sm5_checker_report(&machine->checker, &report);
}

/* Reports the lanes whose index is undefined, and returns them. */
static sm5_lanes check_index(sm5_machine *machine, const sm5_op *op)
{
    const sm5_lanes undefined = sm5_row_at(machine, op->sources[0])->undefined & machine->active;
    if (undefined) {
        sm5_report_use(machine, op->instruction, op->sources[0], undefined, "indexes with");
    }
    return undefined;
}

/* The use of an undefined index has been reported, so what it fetches need not be. */
static sm5_origin after_bad_index(const sm5_machine *machine, const sm5_op *op, uint32_t lane)
{
    sm5_origin origin = sm5_origin_of(machine, op->sources[0], lane);
    origin.reported = true;
    return origin;
}

static void copy_lane(sm5_machine *machine, const sm5_op *op, sm5_ref to, sm5_ref from, uint32_t lane, bool bad_index)
{
    if (sm5_unlikely(bad_index)) {
        const sm5_origin origin = after_bad_index(machine, op, lane);
        sm5_put_lane(machine, to, lane, sm5_row_at(machine, from)->lane[lane], &origin);
    } else {
        sm5_copy_lane(machine, to, from, lane);
    }
}

static sm5_ref entry_row(const sm5_indexed *array, uint32_t index)
{
    return array->first_row + SM5_REF(4 * index + array->component);
}

void sm5_read_array(sm5_machine *machine, const sm5_op *op)
{
    const sm5_indexed *array = op->detail;
    const uint32_t *indices = sm5_row_at(machine, op->sources[0])->lane;
    const sm5_lanes bad_index = check_index(machine, op);
    sm5_lanes outside = 0;
    SM5_EACH_BIT (lane, machine->active) {
        if (indices[lane] < array->slot->view.count) {
            copy_lane(machine, op, op->result, entry_row(array, indices[lane]), lane, sm5_has_bit(bad_index, lane));
            continue;
        }
        const sm5_origin origin = sm5_broken_rule(machine, SM5_RULE_TEMP_OOB, op->instruction, array->slot->name);
        sm5_put_lane(machine, op->result, lane, 0, &origin);
        outside |= sm5_lane_bit(lane);
    }
    report(machine, op, SM5_RULE_TEMP_OOB, outside & ~bad_index);
}

static void spoil_array(sm5_machine *machine, const sm5_op *op, uint32_t lane)
{
    const sm5_indexed *array = op->detail;
    const sm5_origin origin = sm5_broken_rule(machine, SM5_RULE_TEMP_OOB, op->instruction, array->slot->name);
    for (uint32_t i = 0; i < 4 * array->slot->view.count; i++) {
        const sm5_ref ref = array->first_row + SM5_REF(i);
        sm5_put_lane(machine, ref, lane, sm5_row_at(machine, ref)->lane[lane], &origin);
    }
}

void sm5_write_array(sm5_machine *machine, const sm5_op *op)
{
    const sm5_indexed *array = op->detail;
    const uint32_t *indices = sm5_row_at(machine, op->sources[0])->lane;
    const sm5_lanes bad_index = check_index(machine, op);
    sm5_lanes outside = 0;
    SM5_EACH_BIT (lane, machine->active) {
        if (indices[lane] < array->slot->view.count) {
            copy_lane(machine, op, entry_row(array, indices[lane]), op->sources[1], lane, sm5_has_bit(bad_index, lane));
        } else {
            spoil_array(machine, op, lane);
            outside |= sm5_lane_bit(lane);
        }
    }
    report(machine, op, SM5_RULE_TEMP_OOB, outside & ~bad_index);
}

sm5_word sm5_constant(const sm5_machine *machine, const sm5_slot *slot, uint32_t index, uint32_t component,
                      sm5_rule *rule)
{
    const sm5_program *program = machine->program;
    const uint64_t offset = 16 * (uint64_t)index + 4 * (uint64_t)component;
    *rule = SM5_RULE_NONE;
    if (!slot && index < program->immediate_constant_count) {
        return (sm5_word){.bits = program->immediate_constants[offset / 4]};
    }
    if (slot && slot->view.mismatch[0]) {
        *rule = SM5_RULE_VIEW_MISMATCH;
        return (sm5_word){.undefined = true};
    }
    if (!slot || offset >= slot->view.size) {
        *rule = slot && !slot->view.bound ? SM5_RULE_UNBOUND : SM5_RULE_CB_OOB;
        return (sm5_word){0};
    }
    sm5_word word = sm5_slot_word(slot, slot->view.start + (uint32_t)offset);
    const uint32_t declared = slot->resource->info.count; /* 0 means that the size is not known */
    if (declared && index >= declared) {
        *rule = SM5_RULE_CB_PAST_DECL;
        word.undefined = true;
    }
    return word;
}

void sm5_read_constants(sm5_machine *machine, const sm5_op *op)
{
    const sm5_indexed *constants = op->detail;
    const sm5_name name = name_of(constants->slot);
    const uint32_t *indices = sm5_row_at(machine, op->sources[0])->lane;
    const sm5_lanes bad_index = check_index(machine, op);
    sm5_lanes offenders[SM5_RULE_NONE + 1] = {0};
    sm5_rule_set met = 0;
    SM5_EACH_BIT (lane, machine->active) {
        sm5_rule rule = SM5_RULE_NONE;
        const sm5_word word = sm5_constant(machine, constants->slot, indices[lane], constants->component, &rule);
        sm5_origin origin = {name, 16 * indices[lane] + 4 * constants->component, op->instruction, SM5_RULE_UNINIT,
                             false};
        if (sm5_has_bit(bad_index, lane)) {
            origin = after_bad_index(machine, op, lane);
        } else if (rule != SM5_RULE_NONE) {
            origin = sm5_broken_rule(machine, rule, op->instruction, name);
            offenders[rule] |= sm5_lane_bit(lane);
            met |= (sm5_rule_set)1 << rule;
        }
        sm5_put_lane(machine, op->result, lane, word.bits,
                     word.undefined || sm5_has_bit(bad_index, lane) ? &origin : NULL);
    }
    SM5_EACH_BIT (rule, met) {
        report(machine, op, (sm5_rule)rule, offenders[rule]);
    }
}
