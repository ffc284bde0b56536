/* The methods that move a session. Each returns the stop. */
#include "script/module.h"

static int move(lua_State *lua, sm5_status (*how)(sm5_session *, sm5_error *))
{
    sm5_session *session = module_running_session(lua);
    sm5_error err;
    module_check(lua, how(session, &err), &err);
    module_push_stop(lua, sm5_session_stop(session));
    return 1;
}

static int resume(lua_State *lua)
{
    return move(lua, sm5_session_continue);
}

static int step(lua_State *lua)
{
    return move(lua, sm5_session_step);
}

static int run(lua_State *lua)
{
    return move(lua, sm5_session_run);
}

static int focus(lua_State *lua)
{
    const sm5_id thread = module_check_id(lua, 2, 0);
    sm5_session *session = module_running_session(lua);
    sm5_error err;
    module_check(lua, sm5_session_focus(session, thread, &err), &err);
    module_push_stop(lua, sm5_session_stop(session));
    return 1;
}

const luaL_Reg module_control_methods[] = {
    {"continue", resume}, {"step", step}, {"run", run}, {"focus", focus}, {NULL, NULL},
};
