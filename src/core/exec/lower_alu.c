/* Instructions that work component by component, and the dot products. */
#include "exec/notes.h"

enum { MAX_RESULTS = 2, MAX_SOURCES = 4 };

/* The ops of one instruction, in order: one for each component of each result. */
typedef struct plan {
    uint32_t result_count, source_count;
    sm5_target targets[MAX_RESULTS];
    sm5_ref sources[4][MAX_SOURCES]; /* by component */
} plan;

static void gather_operands(sm5_lowering *l, plan *p)
{
    for (uint32_t i = 0; i < l->statement->operand_count; i++) {
        const sm5_operand *operand = &l->statement->operands[i];
        if (sm5_role_is_result(operand->role)) {
            p->targets[p->result_count++] = sm5_open_target(l, operand);
            continue;
        }
        sm5_ref rows[4];
        if (sm5_components_read(l->machine->program, l->statement, operand) == 1) { /* it serves every component */
            rows[0] = rows[1] = rows[2] = rows[3] = sm5_source_row(l, operand, 0);
        } else {
            sm5_source_rows(l, operand, rows);
        }
        for (uint32_t c = 0; c < 4; c++) {
            p->sources[c][p->source_count] = rows[c];
        }
        p->source_count++;
    }
}

/* Whether an op after number `position` still reads this row. */
static bool is_read_later(const plan *p, uint32_t position, sm5_ref row)
{
    for (uint32_t later = position + 1; later < 4 * p->result_count; later++) {
        for (uint32_t i = 0; p->targets[later / 4].rows[later % 4] != SM5_NO_REF && i < p->source_count; i++) {
            if (p->sources[later % 4][i] == row) {
                return true;
            }
        }
    }
    return false;
}

/* For a result that is made from `count` components of each source, from `first` on. */
static void lower_note(sm5_lowering *l, const plan *p, sm5_ref result, uint32_t first, uint32_t count)
{
    sm5_calculation calculation = {.result = sm5_single(result)};
    for (uint32_t i = 0; i < p->source_count; i++) {
        for (uint32_t c = first; c < first + count; c++) {
            calculation.sources[calculation.source_count++] = sm5_single(p->sources[c][i]);
        }
    }
    sm5_lower_note(l, &calculation);
}

static void lower_components(sm5_lowering *l, plan *p, sm5_handler *const handlers[MAX_RESULTS])
{
    for (uint32_t position = 0; position < 4 * p->result_count; position++) {
        sm5_ref *row = &p->targets[position / 4].rows[position % 4];
        if (*row == SM5_NO_REF) {
            continue;
        }
        if (is_read_later(p, position, *row) || sm5_has_note(l)) {
            *row = sm5_scratch_row(l);
        }
        sm5_add_op(l, handlers[position / 4], *row, p->sources[position % 4], p->source_count, NULL);
        lower_note(l, p, *row, position % 4, 1);
    }
}

/* Left to right, rounding each product and each sum. Only the last op writes a register. */
static void lower_dot(sm5_lowering *l, plan *p, uint32_t length)
{
    sm5_target *target = &p->targets[0];
    const uint32_t mask = l->statement->operands[0].mask;
    const sm5_ref partial = sm5_scratch_row(l);
    const sm5_ref total = sm5_bit_count(mask) == 1 && !sm5_has_note(l) ? target->rows[sm5_lowest_bit(mask)] : partial;
    sm5_add_op(l, l->handlers->alu[SM5_OP_MUL][0], partial, p->sources[0], 2, NULL);
    for (uint32_t c = 1; c < length; c++) {
        p->sources[c][2] = partial;
        sm5_add_op(l, l->handlers->alu[SM5_OP_MAD][0], c + 1 < length ? partial : total, p->sources[c], 3, NULL);
    }
    lower_note(l, p, total, 0, length);
    SM5_EACH_BIT (c, mask) {
        target->rows[c] = total;
    }
}

void sm5_lower_alu(sm5_lowering *l)
{
    const sm5_opcode code = l->statement->info->code;
    plan p = {0};
    gather_operands(l, &p);
    if (code >= SM5_OP_DP2 && code <= SM5_OP_DP4) {
        lower_dot(l, &p, 2U + code - SM5_OP_DP2);
    } else if (l->handlers->alu[code][0]) {
        lower_components(l, &p, l->handlers->alu[code]);
    } else {
        sm5_lowering_refuse(l, "this instruction");
    }
    for (uint32_t i = 0; i < p.result_count; i++) {
        sm5_close_target(l, &p.targets[i]);
    }
}
