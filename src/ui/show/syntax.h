/* Syntax colours. */
#ifndef SM5_UI_SHOW_SYNTAX_H
#define SM5_UI_SHOW_SYNTAX_H

#include "ui/writer.h"

/* An instruction in fxc's syntax. */
void ui_show_code(ui_writer *out, const char *text);

/* A line of HLSL. `in_comment` says whether it starts inside a block comment; so does the result, of the next line.
 * With no writer, that is all it works out. */
bool ui_show_hlsl(ui_writer *out, const char *text, bool in_comment);

#endif
