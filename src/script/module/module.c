/* Puts together the table that `require "sm5dbg"` gives. */
#include "script/module/module.h"

#include <string.h>

enum { MODULE = 1, METHODS, PRIVATE };

void module_push_private(lua_State *lua, const char *name)
{
    lua_getfield(lua, LUA_REGISTRYINDEX, MODULE_PRIVATE);
    lua_getfield(lua, -1, name);
    lua_remove(lua, -2);
    module_blame_caller(lua);
}

/* Gives the Lua functions of a table the manners of C functions, and returns the table. */
static int publish(lua_State *lua)
{
    luaL_checktype(lua, 1, LUA_TTABLE);
    for (lua_pushnil(lua); lua_next(lua, 1); lua_settop(lua, 2)) {
        if (lua_isfunction(lua, 3) && !lua_iscfunction(lua, 3)) {
            module_blame_caller(lua);
            lua_pushvalue(lua, 2);
            lua_insert(lua, 3);
            lua_rawset(lua, 1);
        }
    }
    return 1;
}

/* Calls the function on top of the stack with `count` values from `first` on. */
static void call_with_tables(lua_State *lua, int first, int count)
{
    for (int i = 0; i < count; i++) {
        lua_pushvalue(lua, first + i);
    }
    lua_call(lua, count, 0);
}

static void add_functions(lua_State *lua, const luaL_Reg *const *lists)
{
    for (; *lists; lists++) {
        luaL_setfuncs(lua, *lists, 0);
    }
}

int luaopen_sm5dbg(lua_State *lua)
{
    static const luaL_Reg helpers[] = {{"publish", publish}, {"describe_error", module_describe_error}, {NULL, NULL}};
    static const luaL_Reg *const methods[] = {
        module_session_methods,
        module_setup_methods,
        module_control_methods,
        module_inspect_methods,
        module_program_methods,
        module_resource_methods,
        NULL,
    };
    static const luaL_Reg *const functions[] = {
        helpers,
        module_session_functions,
        module_setup_functions,
        module_control_functions,
        module_point_functions,
        module_file_functions,
        module_program_functions,
        module_resource_functions,
        NULL,
    };
    luaL_checkversion(lua);
    lua_settop(lua, 0);
    lua_newtable(lua);
    module_set_string(lua, "version", sm5_version());
    module_push_undefined(lua);
    lua_setfield(lua, MODULE, "undefined");
    module_open_sessions(lua);
    add_functions(lua, methods);
    luaL_getsubtable(lua, LUA_REGISTRYINDEX, MODULE_PRIVATE);
    add_functions(lua, functions);

    for (const char *const *part = module_parts; *part; part++) {
        if (luaL_loadbufferx(lua, *part, strlen(*part), "=" MODULE_CHUNK, "t") != LUA_OK) {
            return lua_error(lua);
        }
        call_with_tables(lua, MODULE, 3);
    }
    for (int table = MODULE; table <= METHODS; table++) {
        lua_pushcfunction(lua, publish);
        call_with_tables(lua, table, 1);
    }
    lua_settop(lua, MODULE);
    return 1;
}
