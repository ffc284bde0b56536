/* Keeps a command line from writing over the files that it reads. */
#ifndef SM5_UI_INPUTS_H
#define SM5_UI_INPUTS_H

#include "ui/arguments.h"

/* Fails if an output is also an input, under whatever name. */
sm5_status ui_spare_inputs(const ui_arguments *arguments, sm5_error *err);

/* The same for an output that is named later, which may be followed by the keys of a dump. */
sm5_status ui_spare_inputs_from(const ui_arguments *arguments, const char *output, sm5_error *err);

#endif
