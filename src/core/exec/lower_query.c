/* Queries. Nearly all have a literal index and break no rule, and those become constants. */
#include "exec/lower.h"
#include "exec/query.h"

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

void sm5_lower_query(sm5_lowering *l)
{
    const sm5_statement *statement = l->statement;
    const sm5_operand *resource = sm5_resource_operand(statement);
    if (resource->file == SM5_FILE_RASTERIZER) {
        sm5_lowering_refuse(l, "a query of the rasterizer");
        return;
    }
    const sm5_slot *slot = sm5_lower_slot(l);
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
