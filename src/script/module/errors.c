/* Every error names a line of the user's script, and never one of the module's. */
#include "script/module/module.h"

#include <string.h>

enum { MAX_CALLERS = 5 };

void module_check(lua_State *lua, sm5_status status, const sm5_error *err)
{
    if (status != SM5_OK) {
        luaL_error(lua, "%s", err->message);
    }
}

/* What follows ":LINE: " if `text` starts with that; otherwise NULL. */
static const char *after_line_number(const char *text)
{
    const size_t digits = *text == ':' ? strspn(text + 1, "0123456789") : 0;
    return digits && strncmp(text + 1 + digits, ": ", 2) == 0 ? text + digits + 3 : NULL;
}

static bool has_position(const char *message)
{
    for (; *message && *message != '\n'; message++) {
        if (after_line_number(message)) {
            return true;
        }
    }
    return false;
}

static void push_with_position(lua_State *lua, const char *message)
{
    lua_Debug frame;
    const bool found = module_find_script(lua, &(int){0}, &frame);
    const char *position = found ? lua_pushfstring(lua, "%s:%d: ", frame.source + 1, frame.currentline) : "";
    const bool repeated = strncmp(message, position, strlen(position)) == 0;
    lua_pushfstring(lua, "%s%s", repeated ? "" : position, message);
}

int module_describe_error(lua_State *lua)
{
    const char *message = luaL_tolstring(lua, 1, NULL);
    if (!has_position(message)) {
        push_with_position(lua, message);
    }
    lua_Debug frame;
    int level = 0;
    for (int i = 0; i <= MAX_CALLERS && module_find_script(lua, &level, &frame); i++) {
        if (i > 0) {
            lua_pushfstring(lua, "\n  called from %s:%d", frame.source + 1, frame.currentline);
            lua_concat(lua, 2);
        }
    }
    return 1;
}

static int finish_call(lua_State *lua, int status, lua_KContext unused)
{
    (void)unused;
    if (status == LUA_OK || status == LUA_YIELD) {
        return lua_gettop(lua);
    }
    const char *message = lua_type(lua, -1) == LUA_TSTRING ? lua_tostring(lua, -1) : "";
    const size_t length = strlen(MODULE_CHUNK);
    const char *rest = strncmp(message, MODULE_CHUNK, length) == 0 ? after_line_number(message + length) : NULL;
    if (rest) {
        push_with_position(lua, rest);
    }
    return lua_error(lua);
}

static int call_for_caller(lua_State *lua)
{
    lua_pushvalue(lua, lua_upvalueindex(1));
    lua_insert(lua, 1);
    return finish_call(lua, lua_pcallk(lua, lua_gettop(lua) - 1, LUA_MULTRET, 0, 0, finish_call), 0);
}

void module_blame_caller(lua_State *lua)
{
    lua_pushcclosure(lua, call_for_caller, 1);
}
