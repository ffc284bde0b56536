/* Inputs and outputs whose index is known only at run time, or is out of range. Source 0 of these ops is the vertex,
 * and source 1 the number of the register. */
#ifndef SM5_EXEC_STAGE_INDEXED_H
#define SM5_EXEC_STAGE_INDEXED_H

#include "exec/stage.h"

/* The op's detail. */
typedef struct sm5_io_range {
    sm5_file file;
    uint32_t first, count; /* the registers that the index may reach */
    uint32_t component;
} sm5_io_range;

typedef struct sm5_io_span {
    uint8_t first, end;
} sm5_io_span;

/* For each register, the span of a phase's dcl_indexrange that hold it; zeros if none does. It starts zeroed. */
typedef struct sm5_index_ranges {
    const sm5_io_phase *phase;
    sm5_io_span spans[SM5_FILE_LIMIT][SM5_IO_REGISTERS];
} sm5_index_ranges;

/* The range of an operand of an instruction. `known` is kept from call to call, with the instructions in order. */
sm5_io_range sm5_range_of(const sm5_program *program, sm5_index_ranges *known, uint32_t instruction,
                          const sm5_operand *operand, uint32_t component);

sm5_handler sm5_read_io, sm5_write_io /* source 2 */;

#endif
