/* Operands to rows. */
#include "exec/indexed.h"
#include "exec/linkage.h"
#include "exec/lower.h"
#include "exec/pick.h"

sm5_ref sm5_register_row(sm5_file file, uint32_t number, uint32_t component)
{
    switch (file) {
    case SM5_FILE_TEMP:
        return SM5_REF(SM5_ROW_TEMPS + 4 * number + component);
    case SM5_FILE_INDEX_IN_GROUP:
        return SM5_REF(SM5_ROW_INDEX_IN_GROUP);
    case SM5_FILE_THREAD_ID:
        return component < 3 ? SM5_REF(SM5_ROW_THREAD_ID + component) : SM5_NO_REF;
    case SM5_FILE_GROUP_ID:
        return component < 3 ? SM5_REF(SM5_ROW_GROUP_ID + component) : SM5_NO_REF;
    case SM5_FILE_ID_IN_GROUP:
        return component < 3 ? SM5_REF(SM5_ROW_ID_IN_GROUP + component) : SM5_NO_REF;
    default:
        return SM5_NO_REF;
    }
}

static sm5_ref apply(sm5_lowering *l, sm5_handler *handler, sm5_ref source)
{
    return sm5_add_op(l, handler, sm5_scratch_row(l), &source, 1, NULL);
}

sm5_ref sm5_offset_row(sm5_lowering *l, sm5_ref ref, uint32_t offset)
{
    if (offset == 0) {
        return ref;
    }
    const sm5_ref sources[] = {ref, sm5_constant_row(l, offset)};
    return sm5_add_op(l, l->handlers->alu[SM5_OP_IADD][0], sm5_scratch_row(l), sources, 2, NULL);
}

/* The index that picks a vector of an x#, a cb# or icb, or an input or output register. */
static const sm5_index *vector_index(const sm5_operand *operand)
{
    return &operand->index[operand->index_count ? operand->index_count - 1 : 0];
}

sm5_ref sm5_index_row(sm5_lowering *l, const sm5_index *index)
{
    return index->relative ? sm5_offset_row(l, sm5_source_row(l, index->relative, 0), index->offset)
                           : sm5_constant_row(l, index->offset);
}

static const void *indexed_detail(sm5_lowering *l, const sm5_operand *operand, uint32_t component)
{
    sm5_indexed detail = {.component = component};
    if (operand->resource != SM5_NONE) {
        detail.slot = &l->machine->slots[operand->resource];
        detail.first_row = SM5_REF(l->code->array_rows[operand->resource]);
    }
    return sm5_keep_detail(l, &detail, sizeof detail);
}

static sm5_ref fetch(sm5_lowering *l, sm5_handler *handler, const sm5_operand *operand, uint32_t component)
{
    const sm5_ref index = sm5_index_row(l, vector_index(operand));
    return sm5_add_op(l, handler, sm5_scratch_row(l), &index, 1, indexed_detail(l, operand, component));
}

static const void *range_detail(sm5_lowering *l, const sm5_operand *operand, uint32_t component)
{
    const sm5_io_range range = sm5_range_of(l->machine->program, &l->index_ranges, l->instruction, operand, component);
    return sm5_keep_detail(l, &range, sizeof range);
}

static sm5_ref fetch_input(sm5_lowering *l, const sm5_operand *operand, uint32_t component)
{
    const sm5_ref sources[] = {operand->index_count > 1 ? sm5_index_row(l, operand->index) : sm5_constant_row(l, 0),
                               sm5_index_row(l, vector_index(operand))};
    return sm5_add_op(l, sm5_read_io, sm5_scratch_row(l), sources, 2, range_detail(l, operand, component));
}

/* The row of a component of an r#, an input or output, or an x# entry with a literal index in range; else SM5_NO_REF.
 */
static sm5_ref fixed_row(const sm5_lowering *l, const sm5_operand *operand, uint32_t component)
{
    if (sm5_is_io_file(operand->file)) {
        const uint32_t vertex = operand->index_count > 1 ? operand->index[0].offset : 0;
        return operand->index[0].relative || operand->index[1].relative
                   ? SM5_NO_REF
                   : sm5_stage_row(l->machine, operand->file, vertex, vector_index(operand)->offset, component);
    }
    if (operand->file != SM5_FILE_ARRAY) {
        return sm5_register_row(operand->file, operand->index[0].offset, component);
    }
    const sm5_index *index = vector_index(operand);
    if (index->relative || index->offset >= l->machine->slots[operand->resource].view.count) {
        return SM5_NO_REF;
    }
    return SM5_REF(l->code->array_rows[operand->resource] + 4 * index->offset + component);
}

/* A constant with a literal index cannot change during the dispatch, so it is as good as a literal. */
static bool known_bits(const sm5_lowering *l, const sm5_operand *operand, uint32_t component, uint32_t *bits)
{
    if (sm5_is_literal(operand)) {
        *bits = operand->literal[component];
        return true;
    }
    const bool buffer = operand->file == SM5_FILE_CONSTANTS && operand->resource != SM5_NONE;
    if ((!buffer && operand->file != SM5_FILE_IMMEDIATE_CONSTANTS) || vector_index(operand)->relative) {
        return false;
    }
    sm5_rule rule = SM5_RULE_NONE;
    const sm5_slot *slot = buffer ? &l->machine->slots[operand->resource] : NULL;
    const sm5_word word = sm5_constant(l->machine, slot, vector_index(operand)->offset, component, &rule);
    *bits = word.bits;
    return rule == SM5_RULE_NONE && !word.undefined;
}

sm5_ref sm5_stored_row(sm5_lowering *l, const sm5_operand *operand, uint32_t component)
{
    uint32_t bits = 0;
    const sm5_ref fixed = fixed_row(l, operand, component);
    if (fixed != SM5_NO_REF) {
        return fixed;
    }
    if (operand->picks) {
        return sm5_picked_constant_row(l, operand, component);
    }
    if (known_bits(l, operand, component, &bits)) {
        return sm5_constant_row(l, bits);
    }
    if (sm5_is_io_file(operand->file)) {
        return fetch_input(l, operand, component);
    }
    if (operand->file == SM5_FILE_ARRAY) {
        return fetch(l, sm5_read_array, operand, component);
    }
    if (operand->file == SM5_FILE_IMMEDIATE_CONSTANTS || operand->resource != SM5_NONE) {
        return fetch(l, sm5_read_constants, operand, component);
    }
    if (operand->file == SM5_FILE_THIS) {
        return sm5_this_row(l, operand, component);
    }
    return sm5_constant_row(l, 0); /* the w of an id, or the cycle counter, which may stand still */
}

sm5_ref sm5_source_row(sm5_lowering *l, const sm5_operand *source, uint32_t component)
{
    const sm5_ref row = sm5_stored_row(l, source, source->swizzle[component]);
    const bool low_word = sm5_role_is_double(source->role) && component % 2 == 0; /* the sign is in the other */
    return low_word ? row : sm5_modified_row(l, source, row);
}

sm5_ref sm5_modified_row(sm5_lowering *l, const sm5_operand *source, sm5_ref row)
{
    if (source->absolute) {
        row = apply(l, l->handlers->absolute, row);
    }
    if (source->negated) {
        const bool integer = sm5_negates_integer(l->statement, source);
        row = apply(l, integer ? l->handlers->alu[SM5_OP_INEG][0] : l->handlers->negate, row);
    }
    return row;
}

void sm5_source_rows(sm5_lowering *l, const sm5_operand *source, sm5_ref rows[4])
{
    const uint32_t read = sm5_components_read(l->machine->program, l->statement, source);
    const uint32_t period = sm5_role_is_double(source->role) ? 2 : 1;
    for (uint32_t c = 0; c < 4; c++) {
        rows[c] = SM5_NO_REF;
        for (uint32_t earlier = c % period; earlier < c; earlier += period) {
            if (sm5_has_bit(read, c) && rows[earlier] != SM5_NO_REF && source->swizzle[earlier] == source->swizzle[c]) {
                rows[c] = rows[earlier];
            }
        }
        if (sm5_has_bit(read, c) && rows[c] == SM5_NO_REF) {
            rows[c] = sm5_source_row(l, source, c);
        }
    }
}

sm5_target sm5_open_target(sm5_lowering *l, const sm5_operand *result)
{
    sm5_target target = {result, SM5_NO_REF, {SM5_NO_REF, SM5_NO_REF, SM5_NO_REF, SM5_NO_REF}};
    if (!result || !result->mask) {
        return target;
    }
    if (fixed_row(l, result, 0) == SM5_NO_REF) { /* a copy, since the instruction may write the index too */
        target.index = apply(l, l->handlers->alu[SM5_OP_MOV][0], sm5_index_row(l, vector_index(result)));
    }
    SM5_EACH_BIT (c, result->mask) {
        target.rows[c] = target.index == SM5_NO_REF ? fixed_row(l, result, c) : sm5_scratch_row(l);
    }
    return target;
}

static void store_indexed(sm5_lowering *l, const sm5_target *target, uint32_t component, sm5_ref row)
{
    if (sm5_is_io_file(target->operand->file)) {
        const sm5_ref sources[] = {sm5_constant_row(l, 0), target->index, row};
        sm5_add_op(l, sm5_write_io, SM5_NO_REF, sources, 3, range_detail(l, target->operand, component));
    } else {
        const sm5_ref sources[] = {target->index, row};
        sm5_add_op(l, sm5_write_array, SM5_NO_REF, sources, 2, indexed_detail(l, target->operand, component));
    }
}

void sm5_close_target(sm5_lowering *l, const sm5_target *target)
{
    const sm5_operand *result = target->operand;
    const bool saturates = sm5_control_of(l->statement, SM5_CONTROL_SATURATE) && result && strchr("FB", result->role);
    SM5_EACH_BIT (c, result ? result->mask : 0) {
        const sm5_ref own = fixed_row(l, result, c);
        sm5_ref row = target->rows[c];
        if (own == SM5_NO_REF) {
            store_indexed(l, target, c, saturates ? apply(l, l->handlers->saturate, row) : row);
        } else if (saturates || row != own) {
            sm5_add_op(l, saturates ? l->handlers->saturate : l->handlers->alu[SM5_OP_MOV][0], own, &row, 1, NULL);
        }
        if (own != SM5_NO_REF && sm5_is_output_file(result->file) && l->machine->checker.enabled) {
            sm5_add_op(l, sm5_check_output, SM5_NO_REF, &own, 1, NULL);
        }
    }
}
