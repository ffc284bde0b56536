/* What may stand in text that a terminal or another program reads. */
#ifndef SM5_SCRIPT_CHARACTER_H
#define SM5_SCRIPT_CHARACTER_H

#include <stddef.h>
#include <stdint.h>

/* The bytes of the character that starts here, which goes to *code; 0 if it is a control character or not UTF-8. */
size_t script_printable_length(const char *text, uint32_t *code);

#endif
