/* Moving a session. Each function returns the stop. */
#include "script/module/module.h"

static int current_stop(lua_State *lua)
{
    module_push_stop(lua, sm5_session_stop(module_running_session(lua)));
    return 1;
}

static int move(lua_State *lua, sm5_status (*how)(sm5_session *, sm5_error *))
{
    sm5_error err;
    module_check(lua, how(module_running_session(lua), &err), &err);
    return current_stop(lua);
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
    sm5_error err;
    module_check(lua, sm5_session_focus(module_running_session(lua), thread, &err), &err);
    return current_stop(lua);
}

const luaL_Reg module_control_methods[] = {
    {"stop", current_stop}, {"step", step}, {"run", run}, {"focus", focus}, {NULL, NULL},
};

const luaL_Reg module_control_functions[] = {{"continue", resume}, {NULL, NULL}};
