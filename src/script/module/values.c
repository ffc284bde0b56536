/* Between Lua's values and the core's. */
#include "script/module/module.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define UNDEFINED_KEY "sm5dbg.undefined"

static int free_owned(lua_State *lua)
{
    free(*(char **)lua_touserdata(lua, 1));
    return 0;
}

char **module_push_owner(lua_State *lua)
{
    char **owner = lua_newuserdatauv(lua, sizeof *owner, 0);
    *owner = NULL;
    lua_createtable(lua, 0, 1);
    lua_pushcfunction(lua, free_owned);
    lua_setfield(lua, -2, "__gc");
    lua_setmetatable(lua, -2);
    return owner;
}

void module_push_methods(lua_State *lua)
{
    lua_newtable(lua);
    lua_pushvalue(lua, -1);
    lua_setfield(lua, -3, "__index");
    lua_pushvalue(lua, -1);
    lua_setfield(lua, -3, "__metatable");
}

const char *module_check_text(lua_State *lua, int index)
{
    size_t size = 0;
    const char *text = luaL_checklstring(lua, index, &size);
    luaL_argcheck(lua, strlen(text) == size, index, "it holds a zero byte");
    return text;
}

uint32_t module_check_u32(lua_State *lua, int index)
{
    const lua_Integer value = luaL_checkinteger(lua, index);
    luaL_argcheck(lua, value >= 0 && value <= UINT32_MAX, index, "expected 0 to 4294967295");
    return (uint32_t)value;
}

sm5_id module_check_id(lua_State *lua, int index, uint32_t missing)
{
    uint32_t axes[3] = {missing, missing, missing};
    index = lua_absindex(lua, index);
    if (lua_type(lua, index) == LUA_TSTRING && lua_isnoneornil(lua, index + 1)) {
        sm5_id id;
        sm5_error err;
        module_check(lua, sm5_id_parse(module_check_text(lua, index), missing, &id, &err), &err);
        return id;
    }
    const bool table = lua_istable(lua, index);
    const int last = lua_gettop(lua);
    for (int i = 0; i < 3; i++) {
        if (table) {
            lua_rawgeti(lua, index, i + 1);
        } else if (index + i <= last) {
            lua_pushvalue(lua, index + i);
        } else {
            lua_pushnil(lua);
        }
        int is_integer = 0;
        const lua_Integer value = lua_tointegerx(lua, -1, &is_integer);
        if (is_integer && value >= 0 && value <= UINT32_MAX) {
            axes[i] = (uint32_t)value;
        } else if (i == 0 || !lua_isnil(lua, -1)) {
            luaL_error(lua, "expected whole numbers x[, y[, z]] from 0, found %s", luaL_tolstring(lua, -1, NULL));
        }
        lua_pop(lua, 1);
    }
    return (sm5_id){axes[0], axes[1], axes[2]};
}

sm5_type module_check_type(lua_State *lua, int index)
{
    sm5_type type = SM5_TYPE_AUTO;
    sm5_error err;
    module_check(lua, sm5_type_parse(luaL_optstring(lua, index, "auto"), &type, &err), &err);
    return type;
}

uint32_t module_check_resource(lua_State *lua, const sm5_session *session, int index)
{
    uint32_t resource = 0;
    sm5_error err;
    module_check(
        lua, sm5_program_find_resource(sm5_session_program(session), module_check_text(lua, index), &resource, &err),
        &err);
    return resource;
}

static int name_undefined(lua_State *lua)
{
    lua_pushliteral(lua, "undefined");
    return 1;
}

/* One object, which equals no number and takes part in no arithmetic. */
void module_push_undefined(lua_State *lua)
{
    if (lua_getfield(lua, LUA_REGISTRYINDEX, UNDEFINED_KEY) != LUA_TNIL) {
        return;
    }
    lua_pop(lua, 1);
    lua_newuserdatauv(lua, 0, 0);
    lua_newtable(lua);
    module_set_string(lua, "__name", UNDEFINED_KEY);
    module_set_boolean(lua, "__metatable", false);
    lua_pushcfunction(lua, name_undefined);
    lua_setfield(lua, -2, "__tostring");
    lua_setmetatable(lua, -2);
    lua_pushvalue(lua, -1);
    lua_setfield(lua, LUA_REGISTRYINDEX, UNDEFINED_KEY);
}

void module_push_id(lua_State *lua, sm5_id id)
{
    const uint32_t axes[] = {id.x, id.y, id.z};
    lua_createtable(lua, 3, 0);
    for (int i = 0; i < 3; i++) {
        lua_pushinteger(lua, axes[i]);
        lua_seti(lua, -2, i + 1);
    }
}

static double from_half(uint32_t bits)
{
    const int exponent = (int)(bits >> 10 & 31);
    const uint32_t fraction = bits & 1023;
    const double finite = exponent ? ldexp(1024 + fraction, exponent - 25) : ldexp(fraction, -24);
    const double size = exponent < 31 ? finite : fraction ? NAN : INFINITY;
    return bits & 0x8000 ? -size : size;
}

void module_push_word(lua_State *lua, sm5_word word, sm5_type type)
{
    float real = 0;
    memcpy(&real, &word.bits, sizeof real);
    type = type == SM5_TYPE_AUTO ? sm5_word_type(word) : type;
    if (word.undefined) {
        module_push_undefined(lua);
    } else if (type == SM5_TYPE_F32) {
        lua_pushnumber(lua, real);
    } else if (type == SM5_TYPE_F16) {
        lua_pushnumber(lua, from_half(word.bits));
    } else {
        lua_pushinteger(lua, type == SM5_TYPE_I32 ? (lua_Integer)(int32_t)word.bits : (lua_Integer)word.bits);
    }
}

uint32_t module_push_number(lua_State *lua, const sm5_word *words, uint32_t count, sm5_type type)
{
    if (count < 2 || (type == SM5_TYPE_AUTO ? words[0].type : type) != SM5_TYPE_F64) {
        module_push_word(lua, words[0], type);
        return 1;
    }
    double real = 0;
    memcpy(&real, (const uint32_t[]){words[0].bits, words[1].bits}, sizeof real);
    if (words[0].undefined || words[1].undefined) {
        module_push_undefined(lua);
    } else {
        lua_pushnumber(lua, real);
    }
    return 2;
}

void module_push_value(lua_State *lua, const sm5_value *value, sm5_type type)
{
    lua_newtable(lua);
    for (uint32_t i = 0; i < value->count; module_append(lua)) {
        i += module_push_number(lua, value->words + i, value->count - i, type);
    }
    if (lua_rawlen(lua, -1) == 1) {
        lua_rawgeti(lua, -1, 1);
        lua_remove(lua, -2);
    }
}

void module_append(lua_State *lua)
{
    lua_rawseti(lua, -2, (lua_Integer)lua_rawlen(lua, -2) + 1);
}

void module_set_id(lua_State *lua, const char *key, sm5_id id)
{
    module_push_id(lua, id);
    lua_setfield(lua, -2, key);
}

void module_set_word(lua_State *lua, const char *key, sm5_word word)
{
    module_push_word(lua, word, SM5_TYPE_AUTO);
    lua_setfield(lua, -2, key);
}

void module_set_integer(lua_State *lua, const char *key, uint64_t value)
{
    lua_pushinteger(lua, (lua_Integer)value);
    lua_setfield(lua, -2, key);
}

void module_set_number_or_nil(lua_State *lua, const char *key, uint32_t value)
{
    if (value != SM5_NONE) {
        module_set_integer(lua, key, value);
    }
}

void module_set_string(lua_State *lua, const char *key, const char *value)
{
    lua_pushstring(lua, value);
    lua_setfield(lua, -2, key);
}

void module_set_text_or_nil(lua_State *lua, const char *key, const char *value)
{
    module_set_string(lua, key, *value ? value : NULL);
}

void module_set_real(lua_State *lua, const char *key, double value)
{
    lua_pushnumber(lua, value);
    lua_setfield(lua, -2, key);
}

void module_set_boolean(lua_State *lua, const char *key, bool value)
{
    lua_pushboolean(lua, value);
    lua_setfield(lua, -2, key);
}

void module_push_finding(lua_State *lua, const sm5_finding *finding)
{
    char text[SM5_FINDING_TEXT_SIZE];
    lua_newtable(lua);
    module_set_string(lua, "rule", finding->rule);
    module_set_string(lua, "severity", sm5_severity_name(finding->severity));
    module_set_integer(lua, "instruction", finding->instruction);
    module_set_string(lua, "resource", finding->resource);
    module_set_integer(lua, "count", finding->count);
    module_set_string(lua, "message", sm5_finding_format(finding, text));
    module_set_id(lua, "thread", finding->thread);
}

void module_push_instant(lua_State *lua, sm5_instant instant)
{
    lua_newtable(lua);
    module_set_integer(lua, "turn", instant.turn);
    module_set_integer(lua, "tick", instant.tick);
    module_set_id(lua, "thread", instant.thread);
    module_set_string(lua, "reason", sm5_stop_reason_name(instant.reason));
}

void module_push_stop(lua_State *lua, const sm5_stop *stop)
{
    lua_newtable(lua);
    module_set_string(lua, "reason", sm5_stop_reason_name(stop->reason));
    module_set_number_or_nil(lua, "instruction", stop->instruction);
    module_set_number_or_nil(lua, "point", stop->point ? stop->point : SM5_NONE);
    module_set_id(lua, "thread", stop->thread);
    if (stop->reason == SM5_STOP_FINDING) {
        module_push_finding(lua, &stop->finding);
        lua_setfield(lua, -2, "finding");
    } else if (stop->reason == SM5_STOP_WATCHPOINT) {
        module_set_string(lua, "place", stop->place);
        module_set_boolean(lua, "written", stop->written);
        module_set_word(lua, "before", stop->before);
        module_set_word(lua, "after", stop->after);
    }
}
