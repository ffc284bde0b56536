#include "exec/ops/path.h"

static sm5_lanes nonzero(const sm5_row *row)
{
    return sm5_nonzero_lanes(row->lane);
}

void SM5_FOR_PATH(sm5_fill_handlers)(sm5_handlers *handlers)
{
    handlers->nonzero = nonzero;
    SM5_FOR_PATH(sm5_fill_integer)(handlers);
    SM5_FOR_PATH(sm5_fill_float)(handlers);
    SM5_FOR_PATH(sm5_fill_msad)(handlers);
    SM5_FOR_PATH(sm5_fill_transcendental)(handlers);
    SM5_FOR_PATH(sm5_fill_double)(handlers);
    SM5_FOR_PATH(sm5_fill_move)(handlers);
    SM5_FOR_PATH(sm5_fill_memory)(handlers);
    SM5_FOR_PATH(sm5_fill_sample)(handlers);
}
