/* Where `require` looks: beside the script that calls it, then in the absolute folders of package.path. */
#include "script/state.h"

#include <string.h>
#include <unistd.h>

/* With the package table on top of the stack. A relative template would run what lies in the working folder. */
static void keep_absolute(lua_State *lua, const char *field)
{
    lua_getfield(lua, -1, field);
    const char *list = lua_tostring(lua, -1);
    luaL_Buffer kept;
    luaL_buffinit(lua, &kept);
    while (list && *list) {
        const size_t length = strcspn(list, LUA_PATH_SEP);
        if (*list == '/') {
            luaL_addstring(&kept, luaL_bufflen(&kept) ? LUA_PATH_SEP : "");
            luaL_addlstring(&kept, list, length);
        }
        list += length + (list[length] != '\0');
    }
    luaL_pushresult(&kept);
    lua_setfield(lua, -3, field);
    lua_pop(lua, 1);
}

/* Returns the loader and its file, as `require` wants them from a searcher. */
static int load_module(lua_State *lua, const char *path)
{
    if (module_load_file(lua, path) != SM5_OK) {
        return lua_error(lua);
    }
    lua_pushstring(lua, path);
    return 2;
}

static int search_beside_script(lua_State *lua)
{
    const char *name = luaL_gsub(lua, luaL_checkstring(lua, 1), ".", "/");
    lua_Debug frame;
    if (!module_find_script(lua, &(int){0}, &frame)) {
        return 0;
    }
    const char *path = lua_pushfstring(lua, "%s%s.lua", module_push_folder(lua), name);
    if (access(path, F_OK) == 0) {
        return load_module(lua, path);
    }
    lua_pushfstring(lua, "no file '%s'", path);
    return 1;
}

/* Lua's own would load a binary chunk too. The upvalues are the package table and its searchpath(). */
static int search_package_path(lua_State *lua)
{
    lua_pushvalue(lua, lua_upvalueindex(2));
    lua_pushvalue(lua, 1);
    lua_getfield(lua, lua_upvalueindex(1), "path");
    lua_call(lua, 2, 2);
    return lua_isnil(lua, -2) ? 1 : load_module(lua, lua_tostring(lua, -2));
}

void script_open_require(lua_State *lua)
{
    const bool trusted = (*script_of(lua))->host.trusted;
    lua_getglobal(lua, "package");
    const int package = lua_gettop(lua);
    keep_absolute(lua, "path");
    keep_absolute(lua, "cpath");

    /* Lua's four are: preloaded, Lua files, and two for native code. */
    lua_getfield(lua, package, "searchers");
    for (int i = 4; i >= 2; i--) {
        if (trusted) {
            lua_rawgeti(lua, -1, i);
        } else {
            lua_pushnil(lua);
        }
        lua_rawseti(lua, -2, i + 1);
    }
    lua_pushcfunction(lua, search_beside_script);
    lua_rawseti(lua, -2, 2);
    if (!trusted) {
        lua_pushvalue(lua, package);
        lua_getfield(lua, package, "searchpath");
        lua_pushcclosure(lua, search_package_path, 2);
        lua_rawseti(lua, -2, 3);
    }
    lua_pop(lua, 2);
}
