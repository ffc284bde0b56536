/* The table that `require "sm5dbg"` gives, and the lifetime of its sessions. */
#include "script/module.h"

#include <string.h>

#define SESSION_TYPE "sm5dbg.session"

void module_check(lua_State *lua, sm5_status status, const sm5_error *err)
{
    if (status != SM5_OK) {
        luaL_error(lua, "%s", err->message);
    }
}

const char *module_push_folder(lua_State *lua)
{
    lua_Debug frame;
    for (int level = 1; lua_getstack(lua, level, &frame) && lua_getinfo(lua, "S", &frame); level++) {
        if (frame.source[0] == '@') {
            const char *slash = strrchr(frame.source, '/');
            return lua_pushlstring(lua, frame.source + 1, slash ? (size_t)(slash - frame.source) : 0);
        }
    }
    return lua_pushliteral(lua, "");
}

const char *module_push_path(lua_State *lua, int index)
{
    const char *path = luaL_checkstring(lua, index);
    if (path[0] == '/') {
        return lua_pushstring(lua, path);
    }
    module_push_folder(lua);
    lua_pushvalue(lua, index);
    lua_concat(lua, 2);
    return lua_tostring(lua, -1);
}

static int close_session(lua_State *lua)
{
    module_session *handle = luaL_checkudata(lua, 1, SESSION_TYPE);
    sm5_program_free(handle->program);
    if (handle->owned) {
        sm5_session_free(handle->session);
    }
    *handle = (module_session){0};
    return 0;
}

module_session *module_push_session(lua_State *lua)
{
    module_session *handle = lua_newuserdatauv(lua, sizeof *handle, 0);
    *handle = (module_session){0};
    if (luaL_newmetatable(lua, SESSION_TYPE)) {
        static const luaL_Reg lifetime[] = {{"__gc", close_session}, {"__close", close_session}, {NULL, NULL}};
        luaL_setfuncs(lua, lifetime, 0);
        lua_newtable(lua);
        lua_pushcfunction(lua, close_session);
        lua_setfield(lua, -2, "close");
        luaL_setfuncs(lua, module_setup_methods, 0);
        luaL_setfuncs(lua, module_control_methods, 0);
        luaL_setfuncs(lua, module_point_methods, 0);
        luaL_setfuncs(lua, module_inspect_methods, 0);
        lua_setfield(lua, -2, "__index");
    }
    lua_setmetatable(lua, -2);
    return handle;
}

sm5_session *module_to_session(lua_State *lua, int index)
{
    const module_session *handle = luaL_testudata(lua, index, SESSION_TYPE);
    return handle ? handle->session : NULL;
}

sm5_session *module_session_argument(lua_State *lua)
{
    const module_session *handle = luaL_checkudata(lua, 1, SESSION_TYPE);
    if (!handle->session) {
        luaL_error(lua, "the session is closed");
    }
    return handle->session;
}

sm5_session *module_running_session(lua_State *lua)
{
    sm5_session *session = module_session_argument(lua);
    sm5_error err;
    if (!sm5_session_dispatched(session, NULL)) {
        module_check(lua, sm5_session_dispatch(session, (sm5_id){1, 1, 1}, &err), &err);
    }
    return session;
}

static int open_loaded(lua_State *lua, module_session *handle)
{
    sm5_error err;
    handle->owned = true;
    module_check(lua, sm5_session_open(handle->program, &handle->session, &err), &err);
    sm5_program_free(handle->program);
    handle->program = NULL;
    return 1;
}

static int open_file(lua_State *lua)
{
    sm5_error err;
    const char *path = module_push_path(lua, 1);
    module_session *handle = module_push_session(lua);
    module_check(lua, sm5_program_open(path, &handle->program, &err), &err);
    return open_loaded(lua, handle);
}

static int assemble(lua_State *lua)
{
    sm5_error err;
    size_t size = 0;
    const char *listing = luaL_checklstring(lua, 1, &size);
    module_session *handle = module_push_session(lua);
    module_check(lua, sm5_program_load(listing, size, "listing", &handle->program, &err), &err);
    return open_loaded(lua, handle);
}

/* Runs the function at once, and names the test in its error. */
static int test(lua_State *lua)
{
    const char *name = luaL_checkstring(lua, 1);
    luaL_checktype(lua, 2, LUA_TFUNCTION);
    lua_settop(lua, 2);
    if (lua_pcall(lua, 0, 0, 0) != LUA_OK) {
        lua_pushfstring(lua, "%s (in the test '%s')", luaL_tolstring(lua, -1, NULL), name);
        return lua_error(lua);
    }
    return 0;
}

int luaopen_sm5dbg(lua_State *lua)
{
    static const luaL_Reg functions[] = {{"open", open_file}, {"assemble", assemble}, {"test", test}, {NULL, NULL}};
    lua_newtable(lua);
    luaL_setfuncs(lua, functions, 0);
    module_set_string(lua, "version", sm5_version());
    module_push_undefined(lua);
    lua_setfield(lua, -2, "undefined");
    return 1;
}
