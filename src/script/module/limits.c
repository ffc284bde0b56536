/* The limits within which a Lua state opens shaders and makes buffers. */
#include "script/module/module.h"

#include <string.h>

#define LIMITS "sm5dbg.limits"

sm5_limits *module_limits(lua_State *lua)
{
    if (lua_getfield(lua, LUA_REGISTRYINDEX, LIMITS) == LUA_TNIL) {
        lua_pop(lua, 1);
        *(sm5_limits *)lua_newuserdatauv(lua, sizeof(sm5_limits), 0) = (sm5_limits){0};
        lua_pushvalue(lua, -1);
        lua_setfield(lua, LUA_REGISTRYINDEX, LIMITS);
    }
    sm5_limits *limits = lua_touserdata(lua, -1);
    lua_pop(lua, 1);
    return limits;
}

/* It never lowers one, so that a script cannot undo a flag that was given for it. */
static int raise_limit(lua_State *lua)
{
    sm5_limits *limits = module_limits(lua);
    sm5_limits wanted = *limits;
    sm5_error err;
    module_check(lua, sm5_limits_set(&wanted, module_check_text(lua, 1), module_check_text(lua, 2), &err), &err);
    for (sm5_limit i = 0; sm5_limit_at(i); i++) {
        if (sm5_limits_get(&wanted, i) > sm5_limits_get(limits, i)) {
            *limits = wanted;
        }
    }
    return 0;
}

/* raised_limits(s) gives those of the session that are above their defaults, by name. */
static int raised_limits(lua_State *lua)
{
    const sm5_limits limits = *sm5_program_limits(sm5_session_program(module_session_argument(lua)));
    lua_newtable(lua);
    for (sm5_limit i = 0; sm5_limit_at(i); i++) {
        if (sm5_limits_get(&limits, i) > sm5_limit_at(i)->by_default) {
            module_set_integer(lua, sm5_limit_at(i)->name, sm5_limits_get(&limits, i));
        }
    }
    return 1;
}

static int is_limit(lua_State *lua)
{
    const char *name = module_check_text(lua, 1);
    uint32_t i = 0;
    while (sm5_limit_at(i) && strcmp(sm5_limit_at(i)->name, name) != 0) {
        i++;
    }
    lua_pushboolean(lua, sm5_limit_at(i) != NULL);
    return 1;
}

static const luaL_Reg functions[] = {
    {"raise_limit", raise_limit},
    {"raised_limits", raised_limits},
    {"is_limit", is_limit},
    {NULL, NULL},
};

const module_chapter module_limiting = {NULL, functions};
