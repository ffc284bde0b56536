/* The masked sum of absolute differences (specification, 22.12.15): the only arithmetic that can itself make a value
 * undefined. */
#include "exec/ops/path.h"

SM5_INLINE uint32_t differences(uint32_t reference, uint32_t source)
{
    uint32_t sum = 0;
    for (uint32_t shift = 0; shift < 32; shift += 8) {
        const uint32_t a = reference >> shift & 0xff;
        const uint32_t b = source >> shift & 0xff;
        sum += a ? sm5_max(a, b) - sm5_min(a, b) : 0;
    }
    return sum;
}

typedef struct addends {
    const uint32_t *totals, *sums;
} addends;

static void describe_overflow(const void *context, uint32_t lane, sm5_text *message, sm5_text *outcome)
{
    const addends *added = context;
    (void)outcome;
    sm5_text_printf(message, "adds differences of %" PRIu32 " to %" PRIu32 ", which does not fit 32 bits",
                    added->sums[lane], added->totals[lane]);
}

static void overflow(sm5_machine *machine, const sm5_op *op, const addends *added, sm5_lanes lanes)
{
    const sm5_origin origin = sm5_broken_rule(machine, SM5_RULE_MSAD_OVERFLOW, op->instruction, SM5_NO_NAME);
    sm5_raise(machine, op->instruction, SM5_RULE_MSAD_OVERFLOW, SM5_NO_NAME, lanes, describe_overflow, added);
    SM5_EACH_BIT (lane, lanes) {
        sm5_set_origin(machine, op->result, lane, origin);
    }
}

static void op_msad(sm5_machine *machine, const sm5_op *op)
{
    const sm5_row *reference = sm5_row_at(machine, op->sources[0]);
    const sm5_row *source = sm5_row_at(machine, op->sources[1]);
    const sm5_row *total = sm5_row_at(machine, op->sources[2]);
    SM5_LANE_ARRAY(sums);
    SM5_LANE_ARRAY(carries);
    SM5_LANE_ARRAY(results);
    SM5_EACH_LANE (i) {
        sums[i] = differences(reference->lane[i], source->lane[i]);
        carries[i] = sm5_truth(total->lane[i] + sums[i] < sums[i]);
        results[i] = (total->lane[i] + sums[i]) | carries[i];
    }
    const sm5_lanes compared = source->undefined & sm5_nonzero_lanes(reference->lane);
    const sm5_lanes undefined = (reference->undefined | compared | total->undefined) & machine->active;
    const sm5_lanes overflowed = sm5_nonzero_lanes(carries) & machine->active & ~undefined;
    if (sm5_unlikely(undefined | overflowed)) {
        sm5_inherit_origins(machine, op, undefined);
        overflow(machine, op, &(addends){total->lane, sums}, overflowed);
    }
    sm5_commit(machine, op->result, results, undefined | overflowed);
}

void SM5_FOR_PATH(sm5_fill_msad)(sm5_handlers *handlers)
{
    handlers->alu[SM5_OP_MSAD][0] = op_msad;
}
