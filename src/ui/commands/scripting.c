/* Commands that run Lua and files of commands. */
#include "ui/commands/commands.h"

#include <string.h>

static sm5_status lua(ui_call *call)
{
    ui_target *target = &call->debugger->target;
    const sm5_status status = ui_target_need_lua(target, call->err);
    return status == SM5_OK ? script_run_line(target->lua, call->session, call->text, call->err) : status;
}

static sm5_status save(ui_call *call)
{
    static const char flag[] = "--replace";
    const bool replace = strcspn(call->text, " \t") == strlen(flag) && strncmp(call->text, flag, strlen(flag)) == 0;
    if (replace) {
        ui_take_word(call);
    }
    if (!*call->text) {
        return ui_usage_error(call);
    }
    ui_target *target = &call->debugger->target;
    char path[PATH_MAX];
    sm5_status status = ui_expand_file_name(call, 0, path);
    status = status == SM5_OK ? ui_target_need_lua(target, call->err) : status;
    if (status == SM5_OK) {
        status = script_save(target->lua, call->session, path, replace, call->err);
    }
    if (status == SM5_OK) {
        ui_write(call->out, UI_PLAIN, "Saved %s, with its data beside it.\n", path);
    }
    return status;
}

static sm5_status source(ui_call *call)
{
    char path[PATH_MAX];
    const sm5_status status = ui_expand_file_name(call, 0, path);
    return status == SM5_OK ? ui_execute_file(call->debugger, path, call->err) : status;
}

const ui_command ui_script_commands[] = {
    {"lua", NULL, "CODE", "Run Lua, in which s is this session", "lua #s:findings()", .run = lua},
    {"source", NULL, "FILE", "Run a file of commands", .run = source, .vocabulary = UI_FILES},
    {"save", NULL, "[--replace] FILE.lua", "Write this session as a script that reopens it and tests it",
     "save repro.lua", .run = save, .vocabulary = UI_FILES},
    {0},
};
