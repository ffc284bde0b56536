/* Breakpoints, watchpoints and catches. A handle holds an id and keeps its session alive, so it cannot dangle. */
#include "script/module.h"

#include <string.h>

#define POINT_TYPE "sm5dbg.point"

enum { SUBJECT = 2, OPTIONS = 3 };

static int delete_point(lua_State *lua)
{
    const uint32_t *id = luaL_checkudata(lua, 1, POINT_TYPE);
    lua_getiuservalue(lua, 1, 1);
    sm5_session *session = module_to_session(lua, -1);
    if (session) {
        sm5_session_delete_point(session, *id, NULL); /* one that has gone already stays gone */
    }
    return 0;
}

static int index_point(lua_State *lua)
{
    const uint32_t *id = luaL_checkudata(lua, 1, POINT_TYPE);
    const char *key = luaL_checkstring(lua, 2);
    if (strcmp(key, "delete") == 0) {
        lua_pushcfunction(lua, delete_point);
    } else if (strcmp(key, "id") == 0) {
        lua_pushinteger(lua, *id);
    } else {
        lua_pushnil(lua);
    }
    return 1;
}

static int push_point(lua_State *lua, uint32_t id)
{
    *(uint32_t *)lua_newuserdatauv(lua, sizeof id, 1) = id;
    lua_pushvalue(lua, 1);
    lua_setiuservalue(lua, -2, 1);
    if (luaL_newmetatable(lua, POINT_TYPE)) {
        lua_pushcfunction(lua, index_point);
        lua_setfield(lua, -2, "__index");
    }
    lua_setmetatable(lua, -2);
    return 1;
}

typedef struct request {
    sm5_point_options options;
    sm5_id thread;
    sm5_point_kind kind; /* of a watchpoint */
} request;

/* With a key and a value on the stack. Strings stay alive in the options table. */
static void read_option(lua_State *lua, const char *key, request *r)
{
    static const char *const accesses[] = {"write", "read", "any", NULL};
    if (strcmp(key, "thread") == 0) {
        r->thread = module_check_id(lua, -1, 0);
        r->options.thread = &r->thread;
    } else if (strcmp(key, "when") == 0 && lua_type(lua, -1) == LUA_TSTRING) {
        r->options.condition = lua_tostring(lua, -1);
    } else if (strcmp(key, "temporary") == 0) {
        r->options.temporary = lua_toboolean(lua, -1);
    } else if (strcmp(key, "access") == 0) {
        r->kind = (sm5_point_kind)(SM5_POINT_WATCH_WRITE + luaL_checkoption(lua, -1, NULL, accesses));
    } else {
        luaL_error(lua, "bad option '%s'; expected thread, when (a string), temporary or access", key);
    }
}

static void read_options(lua_State *lua, request *r)
{
    *r = (request){.kind = SM5_POINT_WATCH_WRITE};
    if (lua_isnoneornil(lua, OPTIONS)) {
        return;
    }
    luaL_checktype(lua, OPTIONS, LUA_TTABLE);
    for (lua_pushnil(lua); lua_next(lua, OPTIONS); lua_pop(lua, 1)) {
        read_option(lua, lua_type(lua, -2) == LUA_TSTRING ? lua_tostring(lua, -2) : "?", r);
    }
}

static int breakpoint(lua_State *lua)
{
    const uint32_t instruction = module_check_u32(lua, SUBJECT);
    request r;
    uint32_t id = 0;
    sm5_error err;
    read_options(lua, &r);
    module_check(lua, sm5_session_break(module_session_argument(lua), instruction, &r.options, &id, &err), &err);
    return push_point(lua, id);
}

static int watch(lua_State *lua)
{
    const char *expression = luaL_checkstring(lua, SUBJECT);
    request r;
    uint32_t id = 0;
    sm5_error err;
    read_options(lua, &r);
    module_check(lua, sm5_session_watch(module_running_session(lua), expression, r.kind, &r.options, &id, &err), &err);
    return push_point(lua, id);
}

static int catch_findings(lua_State *lua)
{
    const char *what = luaL_checkstring(lua, SUBJECT);
    request r;
    uint32_t id = 0;
    sm5_error err;
    read_options(lua, &r);
    module_check(lua, sm5_session_catch(module_session_argument(lua), what, &r.options, &id, &err), &err);
    return push_point(lua, id);
}

const luaL_Reg module_point_methods[] = {
    {"breakpoint", breakpoint},
    {"watch", watch},
    {"catch", catch_findings},
    {NULL, NULL},
};
