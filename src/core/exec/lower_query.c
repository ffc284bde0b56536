/* Queries. Nearly all have a literal index and break no rule, and those become constants. */
#include "exec/lower.h"
#include "exec/query.h"
#include "exec/stage.h"

static sm5_ref answer_row(sm5_lowering *l, const sm5_query *query, const sm5_operand *index)
{
    if (!index || (index->file == SM5_FILE_LITERAL && !index->negated && !index->absolute)) {
        const sm5_answer answer = sm5_answer_query(query, index ? index->literal[index->swizzle[0]] : 0);
        if (answer.rule == SM5_RULE_NONE) {
            return sm5_constant_row(l, answer.bits);
        }
    }
    const sm5_ref source = index ? sm5_source_row(l, index, 0) : sm5_constant_row(l, 0);
    return sm5_add_op(l, sm5_run_query, sm5_scratch_row(l), &source, 1, sm5_keep_detail(l, query, sizeof *query));
}

/* The render target answers as a texture would. */
static const sm5_slot *rasterizer_slot(sm5_lowering *l)
{
    static const sm5_resource target = {.info = {.slot = "rasterizer", .dimension = SM5_DIM_2D_MS}};
    sm5_slot slot = {&target, {SM5_FILE_RASTERIZER, SM5_NONE}, .view = sm5_empty_view(&target.info)};
    slot.view.bound = true;
    slot.view.samples = sm5_target_samples(l->machine);
    return sm5_keep_detail(l, &slot, sizeof slot);
}

void sm5_lower_query(sm5_lowering *l)
{
    const sm5_statement *statement = l->statement;
    const sm5_operand *resource = sm5_resource_operand(statement);
    const sm5_slot *slot = resource->file == SM5_FILE_RASTERIZER ? rasterizer_slot(l) : sm5_lower_slot(l);
    if (!slot) {
        return;
    }
    sm5_target target = sm5_open_target(l, &statement->operands[0]);
    SM5_EACH_BIT (c, statement->operands[0].mask) {
        const sm5_query query = {statement, slot, resource->swizzle[c]};
        target.rows[c] = answer_row(l, &query, sm5_operand_with(statement, "k"));
    }
    sm5_close_target(l, &target);
}
