/* Lowering: from a program and its bindings to the machine's code. A failure is remembered and everything goes on
 * harmlessly, so that no step needs to check the one before. */
#ifndef SM5_EXEC_LOWER_H
#define SM5_EXEC_LOWER_H

#include "exec/stage_indexed.h"

/* Fills machine->code. The slots and the handlers must be ready. */
sm5_status sm5_lower(sm5_machine *machine, sm5_error *err);

typedef struct sm5_lowering {
    sm5_machine *machine;
    const sm5_handlers *handlers;
    sm5_code *code;
    const sm5_statement *statement;
    uint32_t instruction;
    uint32_t next_scratch; /* scratch rows last for one instruction */

    sm5_index_ranges index_ranges;
    bool needs_whole_quads; /* some instruction takes the derivative of a temp */

    sm5_words constants;
    uint32_t *constant_table; /* open addressing; an entry is a constant's number plus 1 */
    uint32_t table_size;

    sm5_status status;
    sm5_error *err;
} sm5_lowering;

/* Adds an op with `count` sources. Returns `result`. */
sm5_ref sm5_add_op(sm5_lowering *l, sm5_handler *run, sm5_ref result, const sm5_ref *sources, uint32_t count,
                   const void *detail);

/* Zeroed memory that lasts as long as the code; NULL after a failure. */
void *sm5_lowering_alloc(sm5_lowering *l, size_t size);

/* A copy of `detail` that lasts as long as the code. */
const void *sm5_keep_detail(sm5_lowering *l, const void *detail, size_t size);

void sm5_lowering_refuse(sm5_lowering *l, const char *what);

sm5_ref sm5_scratch_row(sm5_lowering *l);
sm5_ref sm5_constant_row(sm5_lowering *l, uint32_t bits);

/* A row that holds `ref` plus a number. */
sm5_ref sm5_offset_row(sm5_lowering *l, sm5_ref ref, uint32_t offset);

/* A row that holds one component of a source, after its swizzle and its modifiers. */
sm5_ref sm5_source_row(sm5_lowering *l, const sm5_operand *source, uint32_t component);

/* The parts of that: the value of an index, a component of the register, and the modifiers applied to a row. */
sm5_ref sm5_index_row(sm5_lowering *l, const sm5_index *index);
sm5_ref sm5_stored_row(sm5_lowering *l, const sm5_operand *operand, uint32_t component);
sm5_ref sm5_modified_row(sm5_lowering *l, const sm5_operand *source, sm5_ref row);

/* The change of one component of a source from pixel to pixel. */
sm5_ref sm5_derivative_row(sm5_lowering *l, const sm5_operand *source, uint32_t component, bool along_y, bool fine);

/* sm5_source_row() for each component that the instruction reads; the others get SM5_NO_REF. */
void sm5_source_rows(sm5_lowering *l, const sm5_operand *source, sm5_ref rows[4]);

/* Where to compute a result. */
typedef struct sm5_target {
    const sm5_operand *operand;
    sm5_ref index;   /* of an x# entry or an o# that is only known at run time */
    sm5_ref rows[4]; /* SM5_NO_REF where the mask is clear */
} sm5_target;

/* The register's own rows if it has fixed ones, or else scratch rows. A caller may replace any of them with a
 * scratch row, and must call this before it adds ops that write. */
sm5_target sm5_open_target(sm5_lowering *l, const sm5_operand *result);

/* Saturates the result if the instruction says so, and moves it from scratch rows to its register. */
void sm5_close_target(sm5_lowering *l, const sm5_target *target);

/* The slot of the instruction's t#, u# or g#. */
const sm5_slot *sm5_lower_slot(sm5_lowering *l);

/* Writes the status of an _s form, if the instruction has one: all memory is mapped. */
void sm5_lower_status(sm5_lowering *l, const sm5_target *status);

/* In a pixel shader, keeps helpers out of the latest op, which writes this UAV and gives these results. */
void sm5_spare_helpers(sm5_lowering *l, const sm5_slot *slot, const sm5_ref results[4]);

/* One for each kind of instruction. */
void sm5_lower_alu(sm5_lowering *l);
void sm5_lower_double(sm5_lowering *l);
void sm5_lower_query(sm5_lowering *l);
void sm5_lower_sample(sm5_lowering *l);
void sm5_lower_access(sm5_lowering *l);
void sm5_lower_counter(sm5_lowering *l);
void sm5_lower_flow(sm5_lowering *l);
void sm5_lower_stage(sm5_lowering *l);

#endif
