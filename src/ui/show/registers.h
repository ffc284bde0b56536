/* The registers of the focused thread. */
#ifndef SM5_UI_SHOW_REGISTERS_H
#define SM5_UI_SHOW_REGISTERS_H

#include "ui/writer.h"

/* The components that the program declares of a register such as "o1", in any phase or stream. Bit 0 is x. */
uint32_t ui_declared_components(const sm5_program *program, const char *name);

typedef void ui_register_visitor(void *context, const char *name);

/* Gives `visit` an expression for each input and output of the running phase, such as "vThreadID.xy" or "v[2][0].xy",
 * and then for each r#. None comes twice. */
void ui_each_register(const sm5_session *session, ui_register_visitor *visit, void *context);

/* A line for each of those, and for each vector of an x#. */
void ui_show_registers(ui_writer *out, sm5_session *session, sm5_type type);

#endif
