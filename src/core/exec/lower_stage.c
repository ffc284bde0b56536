/* The instructions of pixel and geometry shaders. */
#include "exec/lower.h"
#include "exec/pixel.h"

static bool is_steady(const sm5_lowering *l, sm5_ref row)
{
    return row < 0 || (row >= SM5_REF(l->code->stage_rows) && row < SM5_REF(l->code->scratch_rows));
}

sm5_ref sm5_derivative_row(sm5_lowering *l, const sm5_operand *source, uint32_t component, bool along_y, bool fine)
{
    const sm5_ref row = sm5_stored_row(l, source, source->swizzle[component]);
    const sm5_derivative detail = {along_y, fine, source->absolute, source->negated, is_steady(l, row)};
    l->needs_whole_quads |= !detail.steady;
    return sm5_add_op(l, sm5_derive, sm5_scratch_row(l), &row, 1, sm5_keep_detail(l, &detail, sizeof detail));
}

static void lower_derivative(sm5_lowering *l)
{
    const sm5_operand *operands = l->statement->operands;
    const char *mnemonic = l->statement->info->mnemonic;
    sm5_target target = sm5_open_target(l, &operands[0]);
    SM5_EACH_BIT (c, operands[0].mask) {
        target.rows[c] = sm5_derivative_row(l, &operands[1], c, strstr(mnemonic, "_rty"), strstr(mnemonic, "_fine"));
    }
    sm5_close_target(l, &target);
}

static void lower_discard(sm5_lowering *l)
{
    const sm5_discarding detail = {!sm5_control_of(l->statement, SM5_CONTROL_NONZERO)};
    const sm5_ref test = sm5_source_row(l, l->statement->operands, 0);
    sm5_step *step = &l->code->steps[l->instruction];
    step->flow = SM5_FLOW_END;
    step->condition =
        sm5_add_op(l, sm5_discard, sm5_scratch_row(l), &test, 1, sm5_keep_detail(l, &detail, sizeof detail));
}

static sm5_ref evaluated_row(sm5_lowering *l, uint32_t component)
{
    const sm5_operand *input = &l->statement->operands[1];
    const sm5_operand *where = sm5_operand_with(l->statement, "ko");
    const sm5_ref zero = sm5_constant_row(l, 0);
    const sm5_ref sources[] = {
        sm5_stored_row(l, input, input->swizzle[component]), sm5_index_row(l, &input->index[input->index_count - 1]),
        where ? sm5_source_row(l, where, 0) : zero, where && where->role == 'o' ? sm5_source_row(l, where, 1) : zero};
    const sm5_evaluation detail = {l->statement->info->code, input->swizzle[component]};
    const sm5_ref row =
        sm5_add_op(l, sm5_evaluate, sm5_scratch_row(l), sources, 4, sm5_keep_detail(l, &detail, sizeof detail));
    return sm5_modified_row(l, input, row);
}

static void lower_evaluation(sm5_lowering *l)
{
    if (l->statement->operands[1].file != SM5_FILE_INPUT) {
        sm5_lowering_refuse(l, "this on anything but a v#");
        return;
    }
    sm5_target target = sm5_open_target(l, l->statement->operands);
    SM5_EACH_BIT (c, l->statement->operands[0].mask) {
        target.rows[c] = evaluated_row(l, c);
    }
    sm5_close_target(l, &target);
}

static void lower_topology(sm5_lowering *l)
{
    const sm5_statement *statement = l->statement;
    const uint32_t stream = statement->operand_count ? statement->operands[0].index[0].offset : 0;
    if (stream >= SM5_STREAMS) {
        sm5_lowering_refuse(l, "a stream past m3");
    }
    if (strstr(statement->info->mnemonic, "emit")) {
        sm5_step *step = &l->code->steps[l->instruction];
        step->flow = SM5_FLOW_END;
        step->condition =
            sm5_add_op(l, sm5_emit_vertex, sm5_scratch_row(l), NULL, 0, sm5_keep_detail(l, &stream, sizeof stream));
    }
    if (strstr(statement->info->mnemonic, "cut")) {
        sm5_add_op(l, sm5_cut_strip, SM5_NO_REF, NULL, 0, sm5_keep_detail(l, &stream, sizeof stream));
    }
}

void sm5_lower_stage(sm5_lowering *l)
{
    const sm5_opcode_info *info = l->statement->info;
    if (l->machine->program->stage == SM5_STAGE_GEOMETRY) {
        lower_topology(l);
    } else if (info->code == SM5_OP_DISCARD) {
        lower_discard(l);
    } else if (strstr(info->mnemonic, "eval")) {
        lower_evaluation(l);
    } else {
        lower_derivative(l);
    }
}

void sm5_spare_helpers(sm5_lowering *l, const sm5_slot *slot, const sm5_ref results[4])
{
    if (l->status != SM5_OK || l->machine->program->stage != SM5_STAGE_PIXEL) {
        return;
    }
    sm5_op *op = &l->code->ops.items[l->code->ops.count - 1];
    sm5_live_write detail = {.op = *op, .name = slot->name};
    memcpy(detail.results, results, sizeof detail.results);
    op->run = sm5_write_if_live;
    op->detail = sm5_keep_detail(l, &detail, sizeof detail);
}
