/* printf and errorf. Their tokens are custom data: after the class and the length come the five words below, then the
 * operands, then the format with its terminator, padded to a whole word. */
#ifndef SM5_PROGRAM_MESSAGE_H
#define SM5_PROGRAM_MESSAGE_H

#include "program/assemble.h"

enum {
    SM5_MESSAGE_ID,
    SM5_MESSAGE_STYLE, /* 0 for plain text, 1 for a format */
    SM5_MESSAGE_LENGTH,
    SM5_MESSAGE_VALUES,
    SM5_MESSAGE_VALUE_WORDS,
    SM5_MESSAGE_HEADER,
};

enum { SM5_MESSAGE_ID_PRINTF = 0x200102, SM5_MESSAGE_ID_ERRORF = 0x200103 };

void sm5_print_message(sm5_text *text, const sm5_message *message);

/* Reads what follows the mnemonic, and emits the whole statement. */
bool sm5_assemble_message(sm5_assembler *as, sm5_opcode code);

/* The length of the quoted format that starts at `quote`. fxc does not escape a quote inside it. */
size_t sm5_quoted_length(const char *quote);

#endif
