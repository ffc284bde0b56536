/* Reading the threads and the findings of a session. */
#include "script/module/module.h"

/* s:eval(expression, type, thread) */
static int eval(lua_State *lua)
{
    const char *expression = module_check_text(lua, 2);
    const sm5_type type = module_check_type(lua, 3);
    sm5_session *session = module_running_session(lua);
    const sm5_id thread = lua_isnoneornil(lua, 4) ? sm5_session_focused(session) : module_check_id(lua, 4, 0);
    sm5_value value;
    sm5_error err;
    module_check(lua, sm5_session_eval_thread(session, thread, expression, &value, &err), &err);
    module_push_value(lua, &value, type);
    return 1;
}

static int format(lua_State *lua)
{
    const char *expression = module_check_text(lua, 2);
    const sm5_type type = module_check_type(lua, 3);
    char **text = module_push_owner(lua);
    sm5_error err;
    module_check(lua, sm5_session_format(module_running_session(lua), expression, type, text, &err), &err);
    lua_pushstring(lua, *text);
    return 1;
}

static int push_findings(lua_State *lua,
                         sm5_status (*list)(sm5_session *, const sm5_finding **, uint32_t *, sm5_error *))
{
    const sm5_finding *found = NULL;
    uint32_t count = 0;
    sm5_error err;
    module_check(lua, list(module_running_session(lua), &found, &count, &err), &err);
    lua_createtable(lua, (int)count, 0);
    for (uint32_t i = 0; i < count; i++) {
        module_push_finding(lua, &found[i]);
        module_append(lua);
    }
    return 1;
}

static int findings(lua_State *lua)
{
    return push_findings(lua, sm5_session_findings);
}

static int known_findings(lua_State *lua)
{
    return push_findings(lua, sm5_session_known_findings);
}

static void push_thread(lua_State *lua, const sm5_thread_info *thread)
{
    static const char *const states[] = {
        [SM5_THREAD_ACTIVE] = "active",
        [SM5_THREAD_READY] = "ready",
        [SM5_THREAD_BARRIER] = "barrier",
        [SM5_THREAD_DONE] = "done",
    };
    lua_newtable(lua);
    module_set_id(lua, "thread", thread->thread);
    module_set_id(lua, "group", thread->group);
    module_set_integer(lua, "index", thread->index);
    module_set_string(lua, "state", MODULE_NAME(states, thread->state));
    module_set_number_or_nil(lua, "instruction", thread->instruction);
    module_set_integer(lua, "steps", thread->steps);
    module_set_boolean(lua, "absent", thread->absent);
    module_set_boolean(lua, "helper", thread->helper);
    lua_newtable(lua);
    for (uint32_t i = 0; i < thread->depth; i++) {
        lua_pushinteger(lua, thread->calls[i]);
        module_append(lua);
    }
    lua_setfield(lua, -2, "calls");
}

static int threads(lua_State *lua)
{
    const sm5_session *session = module_running_session(lua);
    sm5_thread_info thread;
    lua_newtable(lua);
    for (uint32_t i = 0; sm5_session_thread(session, i, &thread); i++) {
        push_thread(lua, &thread);
        module_append(lua);
    }
    return 1;
}

static int focused_thread(lua_State *lua)
{
    const sm5_session *session = module_running_session(lua);
    sm5_thread_info thread;
    if (!sm5_session_thread(session, sm5_session_focused_index(session), &thread)) {
        return luaL_error(lua, "the dispatch has no threads");
    }
    push_thread(lua, &thread);
    return 1;
}

static int progress(lua_State *lua)
{
    const sm5_session *session = module_running_session(lua);
    const sm5_progress done = sm5_session_progress(session);
    sm5_id groups;
    sm5_session_dispatched(session, &groups);
    lua_newtable(lua);
    module_set_id(lua, "dispatch", groups);
    module_set_integer(lua, "groups", done.groups);
    module_set_integer(lua, "groups_done", done.groups_done);
    module_set_integer(lua, "instructions", done.instructions);
    return 1;
}

static int messages(lua_State *lua)
{
    const sm5_session *session = module_running_session(lua);
    sm5_shader_message message;
    lua_newtable(lua);
    for (uint32_t i = 0; sm5_session_message(session, i, &message); i++) {
        lua_newtable(lua);
        module_set_id(lua, "thread", message.thread);
        module_set_integer(lua, "instruction", message.instruction);
        module_set_boolean(lua, "is_error", message.is_error);
        module_set_string(lua, "text", message.text);
        module_append(lua);
    }
    lua_pushinteger(lua, (lua_Integer)sm5_session_message_count(session));
    return 2;
}

/* thread_id(any) gives a thread in any of its forms as { x, y, z }. */
static int thread_id(lua_State *lua)
{
    module_push_id(lua, module_check_id(lua, 1, 0));
    return 1;
}

static const luaL_Reg methods[] = {
    {"eval", eval},       {"format", format},         {"findings", findings}, {"messages", messages},
    {"threads", threads}, {"thread", focused_thread}, {"progress", progress}, {"known_findings", known_findings},
    {NULL, NULL},
};

static const luaL_Reg functions[] = {{"thread_id", thread_id}, {NULL, NULL}};

const module_chapter module_inspect = {methods, functions};
