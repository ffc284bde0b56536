/* Files and their names. */
#include "script/module/module.h"

#include <string.h>
#include <sys/stat.h>

/* Finding a frame takes time in proportion to its level, and a runaway recursion has very many. */
enum { MAX_LEVEL = 100 };

bool module_find_script(lua_State *lua, int *level, lua_Debug *frame)
{
    while (++*level < MAX_LEVEL && lua_getstack(lua, *level, frame) && lua_getinfo(lua, "Sl", frame)) {
        if (frame->source[0] == '@') {
            return true;
        }
    }
    return false;
}

const char *module_push_folder(lua_State *lua)
{
    lua_Debug frame;
    const char *slash = module_find_script(lua, &(int){0}, &frame) ? strrchr(frame.source, '/') : NULL;
    return slash ? lua_pushlstring(lua, frame.source + 1, (size_t)(slash - frame.source)) : lua_pushliteral(lua, "");
}

/* Its address is the registry's key for the inputs: an array, which is also a set of what it holds. */
static const char inputs_key;

void module_note_input(lua_State *lua, const char *folder, const char *text)
{
    const int top = lua_gettop(lua);
    if (lua_rawgetp(lua, LUA_REGISTRYINDEX, &inputs_key) == LUA_TNIL) {
        lua_newtable(lua);
        lua_pushvalue(lua, -1);
        lua_rawsetp(lua, LUA_REGISTRYINDEX, &inputs_key);
    }
    const int inputs = lua_gettop(lua);
    const char *name = lua_pushfstring(lua, "%s%s", *text == '/' ? "" : folder, text);
    if (lua_getfield(lua, inputs, name) == LUA_TNIL) {
        lua_pushboolean(lua, true);
        lua_setfield(lua, inputs, name);
        lua_pushstring(lua, name);
        lua_rawseti(lua, inputs, (lua_Integer)lua_rawlen(lua, inputs) + 1);
    }
    lua_settop(lua, top);
}

const char *module_input_at(lua_State *lua, uint32_t index)
{
    const int top = lua_gettop(lua);
    const bool found = lua_rawgetp(lua, LUA_REGISTRYINDEX, &inputs_key) == LUA_TTABLE &&
                       lua_rawgeti(lua, -1, (lua_Integer)index + 1) == LUA_TSTRING;
    const char *name = found ? lua_tostring(lua, -1) : NULL;
    lua_settop(lua, top);
    return name;
}

sm5_status module_load_file(lua_State *lua, const char *path)
{
    sm5_error err;
    char **text = module_push_owner(lua);
    const char *name = lua_pushfstring(lua, "@%s", path);
    sm5_status status = sm5_read_text_file(path, text, &err);
    if (status == SM5_OK) {
        const char *code = *text + (**text == '#' ? strcspn(*text, "\n") : 0);
        status = luaL_loadbufferx(lua, code, strlen(code), name, "t") == LUA_OK ? SM5_OK : SM5_ERR_FORMAT;
    } else {
        lua_pushstring(lua, err.message);
    }
    lua_replace(lua, -3);
    lua_pop(lua, 1);
    return status;
}

static int load_file(lua_State *lua)
{
    return module_load_file(lua, module_check_text(lua, 1)) == SM5_OK ? 1
                                                                      : luaL_error(lua, "%s", lua_tostring(lua, -1));
}

static int folder(lua_State *lua)
{
    module_push_folder(lua);
    return 1;
}

/* A link that leads nowhere exists too. */
static int exists(lua_State *lua)
{
    struct stat facts;
    lua_pushboolean(lua, lstat(module_check_text(lua, 1), &facts) == 0);
    return 1;
}

const char *module_check_output(lua_State *lua, int index)
{
    const char *path = module_check_text(lua, index);
    lua_getfield(lua, LUA_REGISTRYINDEX, MODULE_PRIVATE);
    if (lua_getfield(lua, -1, "check_write") != LUA_TNIL) {
        lua_pushvalue(lua, index);
        lua_call(lua, 1, 1);
    }
    lua_pop(lua, 2);
    return path;
}

static int write_file(lua_State *lua)
{
    size_t size = 0;
    const char *bytes = luaL_checklstring(lua, 2, &size);
    sm5_error err;
    module_check(lua, sm5_write_file(module_check_output(lua, 1), bytes, size, &err), &err);
    return 0;
}

static const luaL_Reg functions[] = {
    {"load_file", load_file}, {"folder", folder}, {"exists", exists}, {"write_file", write_file}, {NULL, NULL},
};

const module_chapter module_files = {NULL, functions};
