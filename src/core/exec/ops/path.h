/* How the files of this folder hand their handlers to path.c. */
#ifndef SM5_EXEC_OPS_PATH_H
#define SM5_EXEC_OPS_PATH_H

#include "exec/ops/lanewise.h"

/* A row of a file's table of handlers. */
typedef struct sm5_alu_row {
    sm5_opcode code;
    sm5_handler *first, *second; /* for each result */
} sm5_alu_row;

static inline void sm5_fill_alu(sm5_handlers *handlers, const sm5_alu_row *rows, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        handlers->alu[rows[i].code][0] = rows[i].first;
        handlers->alu[rows[i].code][1] = rows[i].second;
    }
}

/* One for each file of this folder that has handlers. */
void SM5_FOR_PATH(sm5_fill_integer)(sm5_handlers *handlers);
void SM5_FOR_PATH(sm5_fill_float)(sm5_handlers *handlers);
void SM5_FOR_PATH(sm5_fill_msad)(sm5_handlers *handlers);
void SM5_FOR_PATH(sm5_fill_transcendental)(sm5_handlers *handlers);
void SM5_FOR_PATH(sm5_fill_double)(sm5_handlers *handlers);
void SM5_FOR_PATH(sm5_fill_move)(sm5_handlers *handlers);
void SM5_FOR_PATH(sm5_fill_memory)(sm5_handlers *handlers);
void SM5_FOR_PATH(sm5_fill_sample)(sm5_handlers *handlers);

#endif
