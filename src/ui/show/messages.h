/* The output of the shader's printf and errorf. */
#ifndef SM5_UI_SHOW_MESSAGES_H
#define SM5_UI_SHOW_MESSAGES_H

#include "ui/writer.h"

/* Shows those from number *shown on, and brings that up to date, backwards too. */
void ui_show_messages(ui_writer *out, const sm5_session *session, uint32_t *shown);

#endif
