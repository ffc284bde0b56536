#include "exec/ops/transcendental.h"

SM5_HANDLER(op_exp, 1, sm5_out(sm5_exp2(sm5_in(a))));
SM5_HANDLER(op_log, 1, sm5_out(sm5_log2(sm5_in(a))));
SM5_HANDLER(op_sin, 1, sm5_out(sm5_sine_of_half_turns(sm5_half_turns(sm5_in(a)))));
SM5_HANDLER(op_cos, 1, sm5_out(sm5_sine_of_half_turns(0.5 - fabs(sm5_half_turns(sm5_in(a))))));

void SM5_FOR_PATH(sm5_fill_transcendental)(sm5_handlers *handlers)
{
    static const sm5_alu_row rows[] = {
        {SM5_OP_EXP, op_exp, NULL},
        {SM5_OP_LOG, op_log, NULL},
        {SM5_OP_SINCOS, op_sin, op_cos},
    };
    sm5_fill_alu(handlers, rows, SM5_COUNT(rows));
}
