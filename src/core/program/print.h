/* Statements to fxc's text. */
#ifndef SM5_PROGRAM_PRINT_H
#define SM5_PROGRAM_PRINT_H

#include "program/program.h"

typedef enum sm5_detail {
    SM5_DETAIL_LISTING, /* with fxc's accidents too: a blank after some lines, and the _sat of sync_sat_ugroup */
    SM5_DETAIL_FULL,
    SM5_DETAIL_BRIEF, /* without `_indexable(...)(...)` */
} sm5_detail;

void sm5_print_statement(sm5_text *text, const sm5_program *program, const sm5_statement *statement, sm5_detail detail);

/* An operand with its modifiers and components, as in "-|cb0[r1.x + 2].xyzx|". */
void sm5_print_operand(sm5_text *text, const sm5_operand *operand);

/* The same as an operand of this statement, which decides how a literal looks and what a precision is converted to. */
void sm5_print_operand_of(sm5_text *text, const sm5_statement *statement, const sm5_operand *operand);

/* One word of a literal, for an operand with this letter in the opcode table. */
void sm5_print_literal(sm5_text *text, uint32_t bits, char role);

#endif
