/* Which input and output registers a thread has. */
#ifndef SM5_UI_SHOW_REGISTERS_H
#define SM5_UI_SHOW_REGISTERS_H

#include "ui/writer.h"

/* The components that the program declares of a register such as "o1", in any phase or stream. Bit 0 is x. */
uint32_t ui_declared_components(const sm5_program *program, const char *name);

/* Gives `visit` an expression for each, such as "vThreadID.xy" or "v[2][0].xy", and none twice. */
void ui_each_io_register(const sm5_program *program, void (*visit)(void *context, const char *name), void *context);

#endif
