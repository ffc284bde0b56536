#include "exec/stage_indexed.h"

#include "exec/undefined.h"

/* An index that no dcl_indexrange holds may reach any register, which is as strict as we can safely be. */
sm5_io_range sm5_range_of(const sm5_program *program, uint32_t instruction, const sm5_operand *operand,
                          uint32_t component)
{
    const sm5_io_phase *phase = sm5_phase_of(program->io, instruction);
    const bool last = phase + 1 == program->io->phases + program->io->phase_count;
    const uint32_t base = operand->index_count ? operand->index[operand->index_count - 1].offset : 0;
    const uint32_t registers = program->io->banks[operand->file].registers;
    uint32_t first = registers;
    uint32_t end = 0;
    for (uint32_t i = phase->first_statement; i < (last ? program->statements.count : phase[1].first_statement); i++) {
        const sm5_statement *statement = &program->statements.items[i];
        const sm5_operand *start = statement->operands;
        if (statement->info->code != SM5_OP_DCL_INDEX_RANGE || start->file != operand->file || !start->index_count) {
            continue;
        }
        const uint32_t from = start->index[start->index_count - 1].offset;
        if (base >= from && base - from < statement->words[0]) {
            first = sm5_min(first, from);
            end = sm5_max(end, (uint32_t)sm5_min64((uint64_t)from + statement->words[0], registers));
        }
    }
    return first < end ? (sm5_io_range){operand->file, first, end - first, component}
                       : (sm5_io_range){operand->file, 0, registers, component};
}

typedef struct indexing {
    const sm5_machine *machine;
    const sm5_op *op;
} indexing;

static uint32_t index_of(const sm5_machine *machine, const sm5_op *op, uint32_t source, uint32_t lane)
{
    return sm5_row_at(machine, op->sources[source])->lane[lane];
}

static sm5_ref row_reached(const sm5_machine *machine, const sm5_op *op, uint32_t lane)
{
    const sm5_io_range *range = op->detail;
    const uint32_t number = index_of(machine, op, 1, lane);
    const bool inside = number - range->first < range->count &&
                        sm5_has_bit(machine->program->io->banks[range->file].masks[number], range->component);
    return inside ? sm5_stage_row(machine, range->file, index_of(machine, op, 0, lane), number, range->component)
                  : SM5_NO_REF;
}

static void describe(const void *context, uint32_t lane, sm5_text *message, sm5_text *outcome)
{
    const indexing *access = context;
    const sm5_io_range *range = access->op->detail;
    const uint32_t vertices = access->machine->program->io->banks[range->file].vertices;
    const uint32_t vertex = index_of(access->machine, access->op, 0, lane);
    const uint32_t number = index_of(access->machine, access->op, 1, lane);
    const char *file = sm5_file_by_code(range->file)->name;
    const bool writes = access->op->run == sm5_write_io;
    sm5_text_add(message, writes ? "writes " : "reads ");
    if (vertices && vertex >= vertices) {
        sm5_text_printf(message, "%s at vertex %" PRId32 " of %" PRIu32, file, (int32_t)vertex, vertices);
    } else if (range->count && number - range->first >= range->count) {
        sm5_text_printf(message, "%s[%" PRId32 "], outside the range %s%" PRIu32 " to %s%" PRIu32, file,
                        (int32_t)number, file, range->first, file, range->first + range->count - 1);
    } else {
        sm5_text_printf(message, "%s[%" PRIu32 "].%c, which is not declared", file, number, "xyzw"[range->component]);
    }
    if (writes) {
        sm5_text_add(outcome, "Direct3D leaves the outcome open; sm5dbg drops the write and marks the range undefined");
    }
}

/* Reports undefined indices, and the other lanes that are `outside`. */
static void report(sm5_machine *machine, const sm5_op *op, sm5_lanes outside)
{
    const indexing access = {machine, op};
    const sm5_name name = {((const sm5_io_range *)op->detail)->file, SM5_NONE};
    for (uint32_t source = 0; source < 2; source++) {
        outside &= ~sm5_row_at(machine, op->sources[source])->undefined;
        sm5_report_use(machine, op->instruction, op->sources[source], machine->active, "indexes with");
    }
    const sm5_report found = {SM5_RULE_IO_OOB, sm5_scene_of(machine, op->instruction), name, outside, describe,
                              &access};
    sm5_checker_report(&machine->checker, &found);
}

static sm5_origin broken(const sm5_machine *machine, const sm5_op *op)
{
    const sm5_name name = {((const sm5_io_range *)op->detail)->file, SM5_NONE};
    return sm5_broken_rule(machine, SM5_RULE_IO_OOB, op->instruction, name);
}

void sm5_read_io(sm5_machine *machine, const sm5_op *op)
{
    const sm5_origin origin = broken(machine, op);
    sm5_lanes outside = 0;
    SM5_EACH_BIT (lane, machine->active) {
        const sm5_ref row = row_reached(machine, op, lane);
        if (row != SM5_NO_REF) {
            sm5_copy_lane(machine, op->result, row, lane);
        } else {
            sm5_put_lane(machine, op->result, lane, 0, &origin);
            outside |= sm5_lane_bit(lane);
        }
    }
    report(machine, op, outside);
}

void sm5_write_io(sm5_machine *machine, const sm5_op *op)
{
    const sm5_io_range *range = op->detail;
    const sm5_origin origin = broken(machine, op);
    sm5_lanes outside = 0;
    SM5_EACH_BIT (lane, machine->active) {
        const sm5_ref row = row_reached(machine, op, lane);
        if (row != SM5_NO_REF) {
            sm5_copy_lane(machine, row, op->sources[2], lane);
            continue;
        }
        outside |= sm5_lane_bit(lane);
        for (uint32_t i = 0; i < 4 * range->count; i++) {
            const sm5_ref spoiled = sm5_stage_row(machine, range->file, 0, range->first + i / 4, i % 4);
            sm5_put_lane(machine, spoiled, lane, sm5_row_at(machine, spoiled)->lane[lane], &origin);
        }
    }
    report(machine, op, outside);
    sm5_report_use(machine, op->instruction, op->sources[2], machine->active, "puts out");
}
