/* The state that the parts of the assembler share. Its functions return false after setting scan.err. */
#ifndef SM5_PROGRAM_ASSEMBLE_H
#define SM5_PROGRAM_ASSEMBLE_H

#include "base/scan.h"
#include "program/program.h"

typedef struct sm5_assembler {
    sm5_scanner scan;
    sm5_program *program;
    uint32_t line;
    bool out_of_memory;
    bool ranged; /* SM 5.1 */
    bool from_renderdoc;
    uint32_t lost_literal_line; /* the first with a float that was printed as 0.000000 but is not 0, or 0 */
    uint32_t odd_literal_line;  /* the first with an integer where a float is read, or 0 */
} sm5_assembler;

/* Adds a token at `index`, which is normally the end. */
bool sm5_emit_at(sm5_assembler *as, uint32_t index, uint32_t token);
bool sm5_emit(sm5_assembler *as, uint32_t token);

/* Reads an integer, a float or hexadecimal bits. */
bool sm5_assemble_literal(sm5_assembler *as, char role, uint32_t *bits);

/* Reads an operand and emits its tokens. It takes at most `max_indices` indices. */
bool sm5_assemble_operand(sm5_assembler *as, char role, uint32_t max_indices);

uint32_t sm5_selection_bits(sm5_selection selection, const uint8_t components[4]);

/* SM 5.1's declarations: "T0[2:3]" or "CB0[0:0][4]" for the operand, and ", space=1" at the end. */
bool sm5_assemble_range(sm5_assembler *as);
bool sm5_assemble_space(sm5_assembler *as);

/* RenderDoc declares "Out (u0)", and then writes "Out". This reads either, or nothing. */
bool sm5_accept_alias(sm5_assembler *as, char role, sm5_file *file, uint32_t *number);

/* Reads the "(Params)" that RenderDoc puts after a declared cb#, if it is there. */
bool sm5_assemble_buffer_name(sm5_assembler *as, uint32_t number);

/* Reads one of RenderDoc's notes on a UAV, such as ", hasCounter". Returns its bit of the opcode token, or 0. */
uint32_t sm5_accept_view_notes(sm5_scanner *scan, const sm5_opcode_info *info);

#endif
