/* Instructions on doubles. An operand holds up to two numbers: doubles in .xy and .zw, or words in .x and .y. The
 * results go through scratch rows, so no op overwrites what another still reads. */
#include "exec/notes.h"

static sm5_number_rows number_in(const sm5_operand *source, const sm5_ref rows[4], uint32_t n)
{
    return sm5_role_is_double(source->role) ? (sm5_number_rows){rows[2 * n], rows[2 * n + 1]} : sm5_single(rows[n]);
}

static sm5_number_rows calculate(sm5_lowering *l, sm5_handler *handler, sm5_calculation *calculation, bool wide)
{
    calculation->result.low = sm5_scratch_row(l);
    calculation->result.high = wide ? sm5_scratch_row(l) : SM5_NO_REF;
    sm5_add_op(l, handler, SM5_NO_REF, NULL, 0, sm5_keep_detail(l, calculation, sizeof *calculation));
    return calculation->result;
}

/* dmov and dmovc are mov and movc of each word, which keeps every bit and every origin. */
static sm5_number_rows move(sm5_lowering *l, sm5_opcode code, const sm5_calculation *calculation)
{
    sm5_ref low[3];
    sm5_ref high[3];
    for (uint32_t i = 0; i < calculation->source_count; i++) {
        const sm5_number_rows source = calculation->sources[i];
        low[i] = source.low;
        high[i] = source.high == SM5_NO_REF ? source.low : source.high;
    }
    sm5_number_rows result;
    result.low = sm5_add_op(l, l->handlers->alu[code][0], sm5_scratch_row(l), low, calculation->source_count, NULL);
    result.high = sm5_add_op(l, l->handlers->alu[code][0], sm5_scratch_row(l), high, calculation->source_count, NULL);
    return result;
}

static sm5_number_rows lower_number(sm5_lowering *l, sm5_ref rows[3][4], uint32_t n)
{
    const sm5_statement *statement = l->statement;
    const sm5_opcode code = statement->info->code;
    const bool wide = sm5_role_is_double(statement->operands[0].role);
    sm5_calculation calculation = {.source_count = statement->operand_count - 1};
    for (uint32_t i = 0; i < calculation.source_count; i++) {
        calculation.sources[i] = number_in(&statement->operands[i + 1], rows[i], n);
    }
    if (code == SM5_OP_DMOV || code == SM5_OP_DMOVC) {
        calculation.result = move(l, code == SM5_OP_DMOV ? SM5_OP_MOV : SM5_OP_MOVC, &calculation);
    } else {
        calculate(l, l->handlers->doubles[code], &calculation, wide);
        sm5_lower_note(l, &calculation);
    }
    if (wide && sm5_control_of(statement, SM5_CONTROL_SATURATE)) {
        sm5_calculation saturation = {.sources = {calculation.result}, .source_count = 1};
        return calculate(l, l->handlers->saturate_double, &saturation, true);
    }
    return calculation.result;
}

void sm5_lower_double(sm5_lowering *l)
{
    const sm5_operand *result = &l->statement->operands[0];
    sm5_ref rows[3][4] = {{0}};
    for (uint32_t i = 1; i < l->statement->operand_count; i++) {
        sm5_source_rows(l, &l->statement->operands[i], rows[i - 1]);
    }
    sm5_target target = sm5_open_target(l, result);
    if (sm5_role_is_double(result->role)) {
        SM5_EACH_BIT (c, result->mask & 5) {
            const sm5_number_rows number = lower_number(l, rows, c / 2);
            target.rows[c] = number.low;
            target.rows[c + 1] = number.high;
        }
    } else { /* the n-th component of the mask takes the n-th result */
        SM5_EACH_BIT (c, result->mask) {
            target.rows[c] = lower_number(l, rows, sm5_bit_count(result->mask & sm5_low_bits(c)) % 2).low;
        }
    }
    sm5_close_target(l, &target);
}
