/* The state that the two halves of the assembler share. Its functions return false after setting scan.err. */
#ifndef SM5_PROGRAM_ASSEMBLE_H
#define SM5_PROGRAM_ASSEMBLE_H

#include "base/scan.h"
#include "program/program.h"

typedef struct sm5_assembler {
    sm5_scanner scan;
    sm5_program *program;
    uint32_t line;
    bool out_of_memory;
    uint32_t odd_literal_line; /* the first with an integer where a float is read, or 0 */
} sm5_assembler;

/* Adds a token at `index`, which is normally the end. */
bool sm5_emit_at(sm5_assembler *as, uint32_t index, uint32_t token);
bool sm5_emit(sm5_assembler *as, uint32_t token);

/* Reads the longest of `names` that comes next. Sets no error. */
bool sm5_accept_name(sm5_scanner *scan, sm5_names names, uint32_t *value);

/* Reads an integer, a float or hexadecimal bits. */
bool sm5_assemble_literal(sm5_assembler *as, char role, uint32_t *bits);

/* Reads an operand and emits its tokens. It takes at most `max_indices` indices. */
bool sm5_assemble_operand(sm5_assembler *as, char role, uint32_t max_indices);

#endif
