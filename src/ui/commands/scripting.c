/* Commands that run Lua and files of commands. */
#include "ui/commands/commands.h"

static sm5_status lua(ui_call *call)
{
    ui_target *target = &call->debugger->target;
    const sm5_status status = ui_target_need_lua(target, call->err);
    return status == SM5_OK ? script_run_line(target->lua, call->session, call->text, call->err) : status;
}

static sm5_status source(ui_call *call)
{
    return ui_execute_file(call->debugger, call->text, call->err);
}

const ui_command ui_script_commands[] = {
    {"lua", NULL, "CODE", "Run Lua, in which s is this session", "lua #s:findings()", .run = lua},
    {"source", NULL, "FILE", "Run a file of commands", .run = source},
    {0},
};
