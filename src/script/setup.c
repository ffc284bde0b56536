/* The methods that set a session up: bind, option and dispatch. */
#include "script/module.h"

#include <string.h>

enum { SLOT = 2, SOURCE = 3 };

/* The word for the value on top of the stack. False if it is not of this type. */
static bool to_word(lua_State *lua, sm5_type type, uint32_t *word)
{
    int valid = lua_type(lua, -1) == LUA_TNUMBER;
    if (type == SM5_TYPE_F32) {
        const float real = (float)lua_tonumber(lua, -1);
        memcpy(word, &real, sizeof real);
        return valid;
    }
    const lua_Integer value = valid ? lua_tointegerx(lua, -1, &valid) : 0;
    *word = (uint32_t)value;
    return valid && value >= INT32_MIN && value <= UINT32_MAX;
}

/* Replaces the array on top of the stack with a string of its words. */
static void pack(lua_State *lua, sm5_type type)
{
    if (!lua_istable(lua, -1)) {
        luaL_error(lua, "%s must be an array of numbers, not a %s", sm5_type_name(type), luaL_typename(lua, -1));
    }
    const int array = lua_gettop(lua);
    const size_t count = lua_rawlen(lua, array);
    luaL_Buffer buffer;
    char *bytes = luaL_buffinitsize(lua, &buffer, 4 * count);
    for (size_t i = 0; i < count; i++) {
        uint32_t word = 0;
        lua_rawgeti(lua, array, (lua_Integer)i + 1);
        if (!to_word(lua, type, &word)) {
            luaL_error(lua, "%s[%I] is %s, which is no %s", sm5_type_name(type), (lua_Integer)i + 1,
                       luaL_tolstring(lua, -1, NULL), sm5_type_name(type));
        }
        memcpy(bytes + 4 * i, &word, sizeof word);
        lua_pop(lua, 1);
    }
    luaL_pushresultsize(&buffer, 4 * count);
    lua_replace(lua, array);
}

/* With a key and a value on the stack, stores the value's bytes at `data` if the key names data. */
static bool take_data(lua_State *lua, const char *key, int data)
{
    sm5_type type = SM5_TYPE_AUTO;
    const bool numbers = sm5_type_parse(key, &type, NULL) == SM5_OK && type != SM5_TYPE_AUTO;
    if (!numbers && strcmp(key, "bytes") != 0) {
        return false;
    }
    if (!lua_isnil(lua, data)) {
        luaL_error(lua, "a binding takes only one of u32, i32, f32 and bytes");
    }
    if (numbers) {
        pack(lua, type);
    } else if (lua_type(lua, -1) != LUA_TSTRING) {
        luaL_error(lua, "bytes must be a string, not a %s", luaL_typename(lua, -1));
    }
    lua_replace(lua, data);
    return true;
}

/* Pushes the table's data or nil, then its other fields as ",key=value,...". */
static void split_table(lua_State *lua)
{
    lua_pushnil(lua);
    const int data = lua_gettop(lua);
    lua_pushliteral(lua, "");
    const int keys = lua_gettop(lua);
    for (lua_pushnil(lua); lua_next(lua, SOURCE);) {
        if (lua_type(lua, -2) != LUA_TSTRING) {
            if (!lua_isinteger(lua, -2) || lua_tointeger(lua, -2) != 1 || lua_type(lua, -1) != LUA_TSTRING) {
                luaL_error(lua, "numbers need a type, as in { u32 = { 1, 2, 3 } }");
            }
            lua_pop(lua, 1);
        } else if (!take_data(lua, lua_tostring(lua, -2), data)) {
            int whole = 0;
            const lua_Integer number = lua_tointegerx(lua, -1, &whole);
            const char *value = whole ? lua_pushfstring(lua, "%I", number) : luaL_tolstring(lua, -1, NULL);
            lua_pushfstring(lua, "%s,%s=%s", lua_tostring(lua, keys), lua_tostring(lua, -3), value);
            lua_replace(lua, keys);
            lua_pop(lua, 2);
        }
    }
}

/* s:bind(slot, spec), where a table has data or a source as its first item, and the keys of a SPEC. */
static int bind(lua_State *lua)
{
    const char *slot = luaL_checkstring(lua, SLOT);
    const char *spec = lua_type(lua, SOURCE) == LUA_TSTRING ? lua_tostring(lua, SOURCE) : NULL;
    sm5_error err;
    if (!spec) {
        luaL_argexpected(lua, lua_istable(lua, SOURCE), SOURCE, "SPEC string or table");
        split_table(lua);
        const char *keys = lua_tostring(lua, -1);
        size_t size = 0;
        const char *bytes = lua_tolstring(lua, -2, &size);
        if (bytes) {
            module_check(
                lua,
                sm5_session_bind_bytes(module_session_argument(lua), slot, bytes, size, keys + (*keys == ','), &err),
                &err);
            return 0;
        }
        const char *source = lua_rawgeti(lua, SOURCE, 1) == LUA_TSTRING ? lua_tostring(lua, -1) : "zero";
        spec = lua_pushfstring(lua, "%s%s", source, keys);
    }
    const char *folder = module_push_folder(lua);
    module_check(lua, sm5_session_bind(module_session_argument(lua), slot, spec, folder, &err), &err);
    return 0;
}

static int option(lua_State *lua)
{
    sm5_error err;
    const char *name = luaL_checkstring(lua, 2);
    const char *value = luaL_checkstring(lua, 3);
    module_check(lua, sm5_session_set_option(module_session_argument(lua), name, value, &err), &err);
    return 0;
}

static int dispatch(lua_State *lua)
{
    sm5_error err;
    const sm5_id groups = lua_isnoneornil(lua, 2) ? (sm5_id){1, 1, 1} : module_check_id(lua, 2, 1);
    sm5_session *session = module_session_argument(lua);
    module_check(lua, sm5_session_dispatch(session, groups, &err), &err);
    module_push_stop(lua, sm5_session_stop(session));
    return 1;
}

const luaL_Reg module_setup_methods[] = {{"bind", bind}, {"option", option}, {"dispatch", dispatch}, {NULL, NULL}};
