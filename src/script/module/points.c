/* Breakpoints, watchpoints and catches by their ids. points.lua makes objects of them. */
#include "script/module/module.h"

enum { KIND = 2, SUBJECT, OPTIONS };

static const char *const kinds[] = {
    [SM5_POINT_BREAK] = "break",      [SM5_POINT_WATCH_WRITE] = "write", [SM5_POINT_WATCH_READ] = "read",
    [SM5_POINT_WATCH_ACCESS] = "any", [SM5_POINT_CATCH] = "catch",       NULL,
};

/* The value stays on the stack, which keeps a string alive. */
static bool push_option(lua_State *lua, const char *key)
{
    return lua_getfield(lua, OPTIONS, key) != LUA_TNIL;
}

/* add_point(s, kind, subject, options) returns the id. */
static int add_point(lua_State *lua)
{
    const sm5_point_kind kind = (sm5_point_kind)luaL_checkoption(lua, KIND, NULL, kinds);
    sm5_point_options options = {0};
    sm5_id thread;
    if (push_option(lua, "thread")) {
        thread = module_check_id(lua, -1, 0);
        options.thread = &thread;
    }
    options.condition = push_option(lua, "when") ? module_check_text(lua, -1) : NULL;
    options.temporary = push_option(lua, "temporary") && lua_toboolean(lua, -1);

    uint32_t id = 0;
    sm5_error err;
    sm5_status status = SM5_OK;
    if (kind == SM5_POINT_BREAK) {
        status = sm5_session_break(module_session_argument(lua), module_check_u32(lua, SUBJECT), &options, &id, &err);
    } else if (kind == SM5_POINT_CATCH) {
        status = sm5_session_catch(module_session_argument(lua), module_check_text(lua, SUBJECT), &options, &id, &err);
    } else {
        status =
            sm5_session_watch(module_running_session(lua), module_check_text(lua, SUBJECT), kind, &options, &id, &err);
    }
    module_check(lua, status, &err);
    lua_pushinteger(lua, id);
    return 1;
}

/* One that has gone already stays gone. */
static int delete_point(lua_State *lua)
{
    sm5_session_delete_point(module_session_argument(lua), module_check_u32(lua, 2), NULL);
    return 0;
}

static int list_points(lua_State *lua)
{
    const sm5_session *session = module_session_argument(lua);
    const sm5_point_info *point = NULL;
    lua_newtable(lua);
    for (uint32_t i = 0; (point = sm5_session_point(session, i)); i++) {
        lua_newtable(lua);
        module_set_integer(lua, "id", point->id);
        module_set_string(lua, "kind", MODULE_NAME(kinds, point->kind));
        module_set_number_or_nil(lua, "instruction", point->instruction);
        module_set_string(lua, "subject", point->subject);
        module_set_string(lua, "when", point->condition);
        if (point->one_thread) {
            module_set_id(lua, "thread", point->thread);
        }
        module_set_boolean(lua, "temporary", point->temporary);
        module_set_integer(lua, "hits", point->hits);
        module_append(lua);
    }
    return 1;
}

const luaL_Reg module_point_functions[] = {
    {"add_point", add_point},
    {"delete_point", delete_point},
    {"points", list_points},
    {NULL, NULL},
};
