/* Reading the resources of a session. */
#include "script/module/module.h"

#include <string.h>

enum { SLOT = 2, TYPE = 3, WORDS_AT_ONCE = 1024 };

static void push_bytes(lua_State *lua, sm5_session *session, uint32_t resource, size_t size)
{
    luaL_Buffer buffer;
    sm5_error err;
    char *bytes = luaL_buffinitsize(lua, &buffer, size);
    module_check(lua, sm5_session_read(session, resource, 0, size, bytes, NULL, &err), &err);
    luaL_pushresultsize(&buffer, size);
}

/* A last word that is cut short is filled with zeros. */
static void push_words(lua_State *lua, sm5_session *session, uint32_t resource, uint64_t size, sm5_type type)
{
    lua_createtable(lua, (int)(size / 4), 0);
    for (uint64_t offset = 0; offset < size; offset += 4 * WORDS_AT_ONCE) {
        uint32_t bits[WORDS_AT_ONCE] = {0};
        bool undefined[4 * WORDS_AT_ONCE] = {false};
        sm5_error err;
        const size_t length = size - offset < sizeof bits ? (size_t)(size - offset) : sizeof bits;
        module_check(lua, sm5_session_read(session, resource, offset, length, bits, undefined, &err), &err);
        for (size_t i = 0; 4 * i < length; i++) {
            module_push_word(lua, (sm5_word){.bits = bits[i], .undefined = memchr(&undefined[4 * i], true, 4)}, type);
            lua_rawseti(lua, -2, (lua_Integer)(offset / 4 + i) + 1);
        }
    }
}

/* The whole resource, as it is stored: an array of words, or a string for the type "bytes". */
static int read_resource(lua_State *lua)
{
    const bool as_bytes = strcmp(luaL_optstring(lua, TYPE, ""), "bytes") == 0;
    const sm5_type type = as_bytes || lua_isnoneornil(lua, TYPE) ? SM5_TYPE_U32 : module_check_type(lua, TYPE);
    sm5_session *session = module_running_session(lua);
    const uint32_t resource = module_check_resource(lua, session, SLOT);
    sm5_view_info view;
    sm5_error err;
    module_check(lua, sm5_session_view(session, resource, &view, &err), &err);
    module_check(lua, sm5_session_read(session, resource, 0, 0, NULL, NULL, &err), &err);
    if (as_bytes) {
        push_bytes(lua, session, resource, view.size);
    } else {
        push_words(lua, session, resource, view.size, type);
    }
    return 1;
}

static int read_element(lua_State *lua)
{
    const uint32_t element = module_check_u32(lua, 3);
    const sm5_type type = module_check_type(lua, 4);
    sm5_session *session = module_running_session(lua);
    sm5_value value;
    sm5_error err;
    const uint32_t resource = module_check_resource(lua, session, SLOT);
    module_check(lua, sm5_session_read_element(session, resource, element, &value, &err), &err);
    module_push_value(lua, &value, type);
    return 1;
}

static int describe_view(lua_State *lua)
{
    sm5_session *session = module_running_session(lua);
    sm5_view_info view;
    sm5_error err;
    module_check(lua, sm5_session_view(session, module_check_resource(lua, session, SLOT), &view, &err), &err);
    lua_newtable(lua);
    module_set_boolean(lua, "bound", view.bound);
    module_set_string(lua, "source", view.source);
    module_set_string(lua, "format", view.format);
    module_set_string(lua, "mismatch", view.mismatch);
    module_set_integer(lua, "size", view.size);
    module_set_integer(lua, "stride", view.stride);
    module_set_integer(lua, "count", view.count);
    module_set_integer(lua, "width", view.width);
    module_set_integer(lua, "height", view.height);
    module_set_integer(lua, "depth", view.depth);
    module_set_integer(lua, "layers", view.layers);
    module_set_integer(lua, "mips", view.mips);
    module_set_integer(lua, "samples", view.samples);
    if (view.has_counter) {
        module_set_integer(lua, "counter", view.counter);
    }
    return 1;
}

static int dump(lua_State *lua)
{
    const char *path = module_check_output(lua, 3);
    sm5_session *session = module_running_session(lua);
    sm5_error err;
    module_check(lua, sm5_session_dump(session, module_check_resource(lua, session, SLOT), path, &err), &err);
    return 0;
}

const luaL_Reg module_resource_methods[] = {
    {"read", read_resource},
    {"element", read_element},
    {"view", describe_view},
    {NULL, NULL},
};

const luaL_Reg module_resource_functions[] = {{"dump", dump}, {NULL, NULL}};
