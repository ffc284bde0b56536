/* The methods that read a session. */
#include "script/module.h"

#include <string.h>

/* One word gives a number, and several an array. */
static int eval(lua_State *lua)
{
    const char *expression = luaL_checkstring(lua, 2);
    const sm5_type type = module_check_type(lua, 3);
    sm5_value value;
    sm5_error err;
    module_check(lua, sm5_session_eval(module_running_session(lua), expression, &value, &err), &err);
    if (value.count == 1) {
        module_push_word(lua, value.words[0], type);
        return 1;
    }
    lua_createtable(lua, (int)value.count, 0);
    for (uint32_t i = 0; i < value.count; i++) {
        module_push_word(lua, value.words[i], type);
        lua_seti(lua, -2, (lua_Integer)i + 1);
    }
    return 1;
}

static void push_bytes(lua_State *lua, uint32_t resource, size_t size)
{
    luaL_Buffer buffer;
    sm5_error err;
    char *bytes = luaL_buffinitsize(lua, &buffer, size);
    module_check(lua, sm5_session_read(module_session_argument(lua), resource, 0, size, bytes, NULL, &err), &err);
    luaL_pushresultsize(&buffer, size);
}

static void push_words(lua_State *lua, uint32_t resource, uint64_t size, sm5_type type)
{
    lua_createtable(lua, (int)(size / 4), 0);
    for (uint64_t offset = 0; offset < size; offset += 4) {
        sm5_word word = {0};
        bool undefined[4] = {false};
        sm5_error err;
        const size_t length = size - offset < 4 ? (size_t)(size - offset) : 4;
        module_check(
            lua, sm5_session_read(module_session_argument(lua), resource, offset, length, &word.bits, undefined, &err),
            &err);
        word.undefined = undefined[0] || undefined[1] || undefined[2] || undefined[3];
        module_push_word(lua, word, type);
        lua_seti(lua, -2, (lua_Integer)(offset / 4) + 1);
    }
}

/* The whole resource, as it is stored: an array of words, or a string for the type "bytes". */
static int read_resource(lua_State *lua)
{
    sm5_session *session = module_running_session(lua);
    const uint32_t resource = module_check_resource(lua, session, 2);
    sm5_view_info view;
    sm5_error err;
    module_check(lua, sm5_session_view(session, resource, &view, &err), &err);
    module_check(lua, sm5_session_read(session, resource, 0, 0, NULL, NULL, &err), &err);
    if (strcmp(luaL_optstring(lua, 3, ""), "bytes") == 0) {
        push_bytes(lua, resource, view.size);
    } else {
        push_words(lua, resource, view.size, lua_isnoneornil(lua, 3) ? SM5_TYPE_U32 : module_check_type(lua, 3));
    }
    return 1;
}

static int findings(lua_State *lua)
{
    const sm5_finding *found = NULL;
    uint32_t count = 0;
    sm5_error err;
    module_check(lua, sm5_session_findings(module_running_session(lua), &found, &count, &err), &err);
    lua_createtable(lua, (int)count, 0);
    for (uint32_t i = 0; i < count; i++) {
        module_push_finding(lua, &found[i]);
        lua_seti(lua, -2, (lua_Integer)i + 1);
    }
    return 1;
}

const luaL_Reg module_inspect_methods[] = {
    {"eval", eval},
    {"read", read_resource},
    {"findings", findings},
    {NULL, NULL},
};
