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

/* The range of an operand of an instruction. */
sm5_io_range sm5_range_of(const sm5_program *program, uint32_t instruction, const sm5_operand *operand,
                          uint32_t component);

sm5_handler sm5_read_io, sm5_write_io /* source 2 */;

#endif
