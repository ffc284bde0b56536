/* Lua for the rest of the program. Nothing outside this folder includes a Lua header. */
#ifndef SM5_SCRIPT_SCRIPT_H
#define SM5_SCRIPT_SCRIPT_H

#include <sm5dbg/sm5dbg.h>

typedef struct script script;

/* Receives what Lua's print() writes, line end included. */
typedef void script_printer(void *context, const char *text);

/* A Lua state in which `require "sm5dbg"` works. With no printer, print() writes to standard output.
 * NULL when out of memory. */
script *script_create(script_printer *printer, void *context);

/* Also frees the sessions that its Lua code opened. Takes NULL. */
void script_free(script *s);

/* Runs a file with `arg` and `...` set to its arguments. Errors carry the script's file and line. A file that
 * cannot be read or compiled gives SM5_ERR_IO or SM5_ERR_FORMAT, and an error while it runs SM5_ERR_STATE. */
sm5_status script_run_file(script *s, const char *path, int argc, char *const *argv, sm5_error *err);

/* Runs a file that returns a session. That session lasts as long as `s`. */
sm5_status script_open_session(script *s, const char *path, sm5_session **out, sm5_error *err);

/* Runs a statement, or prints the value of an expression, with the global `s` standing for `session`, which must
 * outlive the script. */
sm5_status script_run_line(script *s, sm5_session *session, const char *code, sm5_error *err);

/* Whether a file's name says that it is Lua. */
bool script_is_lua_file(const char *path);

#endif
