/* What the parts of the Lua module share. A Lua error jumps out of these functions, so none of them holds
 * memory that Lua does not own, and none is called from inside the core. */
#ifndef SM5_SCRIPT_MODULE_H
#define SM5_SCRIPT_MODULE_H

#include <lauxlib.h>
#include <lua.h>
#include <sm5dbg/sm5dbg.h>

SM5_API int luaopen_sm5dbg(lua_State *lua);

/* Raises the error's message, with the script's file and line, unless the status is SM5_OK. */
void module_check(lua_State *lua, sm5_status status, const sm5_error *err);

/* Pushes and returns the folder of the script that called the module; "" if it has none. */
const char *module_push_folder(lua_State *lua);

/* Pushes and returns the string argument at `index` as a path from that folder. */
const char *module_push_path(lua_State *lua, int index);

/* Sessions */

typedef struct module_session {
    sm5_session *session; /* NULL once closed */
    sm5_program *program; /* only while it is being opened */
    bool owned;
} module_session;

/* Pushes an empty handle. It is made first so that the collector frees whatever is put into it. */
module_session *module_push_session(lua_State *lua);

/* NULL if the value is no session, or a closed one. */
sm5_session *module_to_session(lua_State *lua, int index);

/* Argument 1, as an open session. The second also begins a dispatch of one group if none has begun. */
sm5_session *module_session_argument(lua_State *lua);
sm5_session *module_running_session(lua_State *lua);

/* The methods of a session, by file. */
extern const luaL_Reg module_setup_methods[], module_control_methods[], module_point_methods[],
    module_inspect_methods[];

/* Values */

uint32_t module_check_u32(lua_State *lua, int index);

/* X[, Y[, Z]] from `index` on, or a table of them there. */
sm5_id module_check_id(lua_State *lua, int index, uint32_t missing);
sm5_type module_check_type(lua_State *lua, int index);
uint32_t module_check_resource(lua_State *lua, const sm5_session *session, int index);

void module_push_undefined(lua_State *lua);
void module_push_id(lua_State *lua, sm5_id id);
void module_push_word(lua_State *lua, sm5_word word, sm5_type type);
void module_push_finding(lua_State *lua, const sm5_finding *finding);
void module_push_stop(lua_State *lua, const sm5_stop *stop);

/* Each sets a field of the table on top of the stack. SM5_NONE and NULL leave it nil. */
void module_set_integer(lua_State *lua, const char *key, uint64_t value);
void module_set_number_or_nil(lua_State *lua, const char *key, uint32_t value);
void module_set_string(lua_State *lua, const char *key, const char *value);
void module_set_boolean(lua_State *lua, const char *key, bool value);

#endif
