#include "exec/undefined.h"

#include "check/bounds.h"

static size_t origin_offset(const sm5_machine *machine, sm5_ref ref, uint32_t lane)
{
    const size_t row = (size_t)(sm5_row_at(machine, ref) - machine->all_rows);
    return (row * SM5_LANES + lane) * sizeof(sm5_origin);
}

sm5_origin sm5_origin_of(const sm5_machine *machine, sm5_ref ref, uint32_t lane)
{
    const sm5_row *row = sm5_row_at(machine, ref);
    if (!sm5_has_bit(row->traced, lane)) {
        return row->unwritten;
    }
    return *(const sm5_origin *)sm5_store_read(machine->origins, origin_offset(machine, ref, lane), sizeof(sm5_origin));
}

void sm5_set_origin(sm5_machine *machine, sm5_ref ref, uint32_t lane, sm5_origin origin)
{
    *(sm5_origin *)sm5_store_write(machine->origins, origin_offset(machine, ref, lane), sizeof origin) = origin;
    sm5_row_at(machine, ref)->traced |= sm5_lane_bit(lane);
}

void sm5_copy_origins(sm5_machine *machine, sm5_ref to, sm5_ref from, sm5_lanes lanes)
{
    SM5_EACH_BIT (lane, machine->checker.enabled ? lanes : 0) {
        sm5_set_origin(machine, to, lane, sm5_origin_of(machine, from, lane));
    }
}

void sm5_inherit_origins(sm5_machine *machine, const sm5_op *op, sm5_lanes undefined)
{
    for (size_t i = 0; undefined && i < SM5_COUNT(op->sources) && op->sources[i] != SM5_NO_REF; i++) {
        const sm5_lanes lanes = undefined & sm5_row_at(machine, op->sources[i])->undefined;
        sm5_copy_origins(machine, op->result, op->sources[i], lanes);
        undefined &= ~lanes;
    }
}

sm5_origin sm5_broken_rule(const sm5_machine *machine, sm5_rule rule, uint32_t instruction, sm5_name name)
{
    const bool tolerated = sm5_rule_at(rule)->severity == SM5_SEVERITY_NOTE;
    return (sm5_origin){name, 0, instruction, (uint8_t)rule, tolerated || sm5_checks(&machine->checker, rule)};
}

static void add_register(sm5_text *text, sm5_origin row)
{
    sm5_text_name(text, row.name);
    if (row.name.file == SM5_FILE_ARRAY) {
        sm5_text_printf(text, "[%" PRIu32 "]", row.offset / 16);
    }
    sm5_text_printf(text, ".%c", "xyzw"[row.offset / 4 % 4]);
}

static void add_cause(const sm5_machine *machine, sm5_origin origin, sm5_text *text)
{
    if (origin.rule != SM5_RULE_UNINIT) {
        sm5_text_printf(text, "instruction %" PRIu32 " met %s", origin.instruction, sm5_rule_at(origin.rule)->id);
        return;
    }
    if (origin.instruction == SM5_NONE) {
        sm5_text_add(text, "this thread never wrote ");
        add_register(text, origin);
        return;
    }
    const sm5_slot *slot = &machine->slots[sm5_resource_number(machine->program, origin.name.file, origin.name.number)];
    sm5_text_printf(text, "loaded at instruction %" PRIu32 " from ", origin.instruction);
    sm5_describe_word(slot->resource, &slot->view, origin.offset, text);
    if (origin.name.file == SM5_FILE_SHARED) {
        const sm5_id group = sm5_unflatten(machine->at.group, machine->grid.groups);
        sm5_text_printf(text, ", which no thread of group " SM5_ID_FORMAT " wrote", SM5_ID_ARGUMENTS(group));
    } else {
        sm5_text_add(text, ", which was bound as undefined and not written since");
    }
}

typedef struct use {
    const sm5_machine *machine;
    const char *how;
    sm5_ref ref;       /* or SM5_NO_REF */
    sm5_origin origin; /* if there is no row */
} use;

static void describe_use(const void *context, uint32_t lane, sm5_text *message, sm5_text *outcome)
{
    const use *used = context;
    const sm5_row *row = used->ref == SM5_NO_REF ? NULL : sm5_row_at(used->machine, used->ref);
    (void)outcome;
    sm5_text_add(message, used->how);
    if (row && row->unwritten.name.file == SM5_FILE_NULL) {
        sm5_text_add(message, " a value that is undefined: ");
    } else if (row) {
        sm5_text_add(message, " ");
        add_register(message, row->unwritten);
        sm5_text_add(message, ", but it is undefined: ");
    } else {
        sm5_text_add(message, ", but it is undefined: ");
    }
    add_cause(used->machine, row ? sm5_origin_of(used->machine, used->ref, lane) : used->origin, message);
}

static void report(sm5_machine *machine, uint32_t instruction, sm5_lanes lanes, const use *used)
{
    const sm5_report report = {
        SM5_RULE_UNINIT, sm5_scene_of(machine, instruction), used->origin.name, lanes, describe_use, used};
    if (!used->origin.reported) {
        sm5_checker_report(&machine->checker, &report);
    }
}

void sm5_report_use(sm5_machine *machine, uint32_t instruction, sm5_ref ref, sm5_lanes lanes, const char *how)
{
    lanes &= sm5_checks(&machine->checker, SM5_RULE_UNINIT) ? sm5_row_at(machine, ref)->undefined : 0;
    while (lanes) { /* one report for each resource that the values came from */
        const use used = {machine, how, ref, sm5_origin_of(machine, ref, sm5_lowest_bit(lanes))};
        sm5_lanes alike = 0;
        SM5_EACH_BIT (lane, lanes) {
            const sm5_origin origin = sm5_origin_of(machine, ref, lane);
            const bool same = origin.name.file == used.origin.name.file &&
                              origin.name.number == used.origin.name.number && origin.reported == used.origin.reported;
            alike |= same ? sm5_lane_bit(lane) : 0;
        }
        report(machine, instruction, alike, &used);
        lanes &= ~alike;
    }
}

void sm5_report_origin(sm5_machine *machine, uint32_t instruction, uint32_t lane, sm5_origin origin, const char *how)
{
    const use used = {machine, how, SM5_NO_REF, origin};
    report(machine, instruction, sm5_lane_bit(lane), &used);
}
