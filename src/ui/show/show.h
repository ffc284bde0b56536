/* State as text, for the prompt, the screen and `sm5dbg run` alike. */
#ifndef SM5_UI_SHOW_SHOW_H
#define SM5_UI_SHOW_SHOW_H

#include "ui/writer.h"

/* One line of the listing. `mark` stands before its number. */
void ui_show_instruction(ui_writer *out, const sm5_program *program, uint32_t instruction, const char *mark);

/* As a compiler would print a diagnostic. */
void ui_show_finding(ui_writer *out, const sm5_program *program, const sm5_finding *finding);

/* One line on why the session stopped. */
void ui_show_stop_reason(ui_writer *out, sm5_session *session);

/* That line, and what else explains the stop. */
void ui_show_stop(ui_writer *out, sm5_session *session);

void ui_show_value(ui_writer *out, const sm5_value *value, sm5_type type);

/* The focused thread's inputs, r# and x#. What `last` wrote stands out; it may be NULL. */
void ui_show_registers(ui_writer *out, sm5_session *session, const sm5_effect *last, sm5_type type);

/* One line on what a slot holds. */
void ui_show_view(ui_writer *out, sm5_session *session, uint32_t resource);

/* A line for each of `count` elements, or for as many as there are. `access`, which may be NULL, is marked. */
void ui_show_elements(ui_writer *out, sm5_session *session, uint32_t resource, uint32_t first, uint32_t count,
                      const sm5_effect_access *access, sm5_type type);

/* The numbered tree from sm5_session_why(). */
void ui_show_causes(ui_writer *out, sm5_session *session, const sm5_cause *causes, uint32_t count, sm5_type type);

void ui_show_effect(ui_writer *out, const sm5_program *program, const sm5_effect *effect, sm5_type type);

#endif
