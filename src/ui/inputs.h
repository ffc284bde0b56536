/* Keeps a command line from writing over the files that it reads. */
#ifndef SM5_UI_INPUTS_H
#define SM5_UI_INPUTS_H

#include "script/script.h"
#include "ui/arguments.h"

/* Fails if an output is also an input, under whatever name. */
sm5_status ui_spare_inputs(const ui_arguments *arguments, sm5_error *err);

/* The same for one output, once Lua may have read files too. The keys of a dump may follow the path. `arguments` and
 * `lua` may be NULL. */
sm5_status ui_spare_inputs_from(const ui_arguments *arguments, const script *lua, const char *path, sm5_error *err);

#endif
