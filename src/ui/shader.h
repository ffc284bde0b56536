/* Opens the shader that a command line names, in whatever form it comes. */
#ifndef SM5_UI_SHADER_H
#define SM5_UI_SHADER_H

#include "ui/arguments.h"

/* "-" is standard input, and HLSL is compiled first. Prints the shader's warnings. */
sm5_status ui_open_shader(const ui_arguments *arguments, sm5_program **out, sm5_error *err);

/* Whether sm5_program_open() can open the shader again, with no compiler and no pipe. */
bool ui_shader_is_loadable(const char *path);

/* Runs the user's compiler on an HLSL file, with debug information, and loads what it makes. */
sm5_status ui_compile(const ui_arguments *arguments, const char *source, sm5_program **out, sm5_error *err);

#endif
