/* Breakpoints, watchpoints and catches by their ids. points.lua makes objects of them. */
#include "script/module/module.h"

enum { KIND = 2, SUBJECT, OPTIONS };

static const char *const kinds[] = {
    [SM5_POINT_BREAK] = "breakpoint", [SM5_POINT_WATCH_WRITE] = "write", [SM5_POINT_WATCH_READ] = "read",
    [SM5_POINT_WATCH_ACCESS] = "any", [SM5_POINT_CATCH] = "catch",       NULL,
};

/* The value stays on the stack, which keeps a string alive. */
static bool push_option(lua_State *lua, const char *key)
{
    return lua_getfield(lua, OPTIONS, key) != LUA_TNIL;
}

/* NULL if the option is left out. */
static const sm5_id *id_option(lua_State *lua, const char *key, sm5_id *room)
{
    if (!push_option(lua, key)) {
        return NULL;
    }
    *room = module_check_id(lua, -1, 0);
    return room;
}

/* add_point(s, kind, subject, options) returns the id. */
static int add_point(lua_State *lua)
{
    const sm5_point_kind kind = (sm5_point_kind)luaL_checkoption(lua, KIND, NULL, kinds);
    sm5_point_options options = {0};
    sm5_id ids[3];
    options.thread = id_option(lua, "thread", &ids[0]);
    options.last_thread = id_option(lua, "last_thread", &ids[1]);
    options.group = id_option(lua, "group", &ids[2]);
    options.condition = push_option(lua, "when") ? module_check_text(lua, -1) : NULL;
    options.log = push_option(lua, "log") ? module_check_text(lua, -1) : NULL;
    options.temporary = push_option(lua, "temporary") && lua_toboolean(lua, -1);

    uint32_t id = 0;
    sm5_error err;
    sm5_status status = SM5_OK;
    if (kind == SM5_POINT_BREAK && !lua_isnumber(lua, SUBJECT)) {
        status =
            sm5_session_break_at(module_session_argument(lua), module_check_text(lua, SUBJECT), &options, &id, &err);
    } else if (kind == SM5_POINT_BREAK) {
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

/* change_point(s, id, enabled, ignore, when): nil leaves one as it is, and a `when` of false removes the condition. */
static int change_point(lua_State *lua)
{
    const uint32_t id = module_check_u32(lua, 2);
    sm5_session *session = module_session_argument(lua);
    sm5_error err;
    if (!lua_isnoneornil(lua, 5)) {
        const char *condition = lua_toboolean(lua, 5) ? module_check_text(lua, 5) : NULL;
        module_check(lua, sm5_session_set_condition(session, id, condition, &err), &err);
    }
    if (!lua_isnoneornil(lua, 4)) {
        module_check(lua, sm5_session_ignore_point(session, id, (uint64_t)luaL_checkinteger(lua, 4), &err), &err);
    }
    if (!lua_isnoneornil(lua, 3)) {
        module_check(lua, sm5_session_enable_point(session, id, lua_toboolean(lua, 3), &err), &err);
    }
    return 0;
}

static void push_point(lua_State *lua, const sm5_point_info *point)
{
    const bool watches = point->kind != SM5_POINT_BREAK && point->kind != SM5_POINT_CATCH;
    lua_newtable(lua);
    module_set_integer(lua, "id", point->id);
    module_set_string(lua, "kind", watches ? "watch" : MODULE_NAME(kinds, point->kind));
    module_set_string(lua, "access", watches ? MODULE_NAME(kinds, point->kind) : NULL);
    module_set_number_or_nil(lua, "instruction", point->instruction);
    module_set_string(lua, "subject", point->subject);
    module_set_string(lua, "when", point->condition);
    module_set_string(lua, "log", point->log);
    if (point->one_thread || point->thread_range) {
        module_set_id(lua, "thread", point->thread);
    }
    if (point->thread_range) {
        module_set_id(lua, "last_thread", point->last_thread);
    }
    if (point->one_group) {
        module_set_id(lua, "group", point->group);
    }
    module_set_boolean(lua, "temporary", point->temporary);
    module_set_boolean(lua, "enabled", point->enabled);
    module_set_integer(lua, "ignore", point->ignore);
    module_set_integer(lua, "hits", point->hits);
}

static int list_points(lua_State *lua)
{
    const sm5_session *session = module_session_argument(lua);
    lua_newtable(lua);
    for (uint32_t i = 0; sm5_session_point(session, i); i++) {
        push_point(lua, sm5_session_point(session, i));
        module_append(lua);
    }
    return 1;
}

/* describe_point(s, id) gives nothing for one that has gone. */
static int describe_point(lua_State *lua)
{
    const uint32_t id = module_check_u32(lua, 2);
    const sm5_session *session = module_session_argument(lua);
    const sm5_point_info *point = NULL;
    for (uint32_t i = 0; (point = sm5_session_point(session, i)); i++) {
        if (point->id == id) {
            push_point(lua, point);
            return 1;
        }
    }
    return 0;
}

static const luaL_Reg functions[] = {
    {"add_point", add_point}, {"delete_point", delete_point}, {"change_point", change_point},
    {"points", list_points},  {"point", describe_point},      {NULL, NULL},
};

const module_chapter module_points = {NULL, functions};
