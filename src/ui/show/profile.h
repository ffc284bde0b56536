#ifndef SM5_UI_SHOW_PROFILE_H
#define SM5_UI_SHOW_PROFILE_H

#include "ui/writer.h"

/* The listing, with each instruction's executions, divergence and memory traffic beside it. */
void ui_show_profile(ui_writer *out, const sm5_program *program, const sm5_instruction_profile *rows);

#endif
