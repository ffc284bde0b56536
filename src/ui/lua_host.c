/* What the program does for Lua, and asks of it. */
#include "ui/commands/commands.h"

#include <string.h>

static void print(void *context, const char *text)
{
    const ui_target *target = context;
    target->printer(target->context, text);
}

static void warn(void *context, const char *message)
{
    (void)context;
    ui_warn(message);
}

static bool has_command(const char *name)
{
    const ui_command *command = NULL;
    for (uint32_t i = 0; (command = ui_command_at(i)); i++) {
        if (strcmp(name, command->name) == 0 || (command->alias && strcmp(name, command->alias) == 0)) {
            return true;
        }
    }
    return false;
}

static sm5_status capture(ui_debugger *debugger, const char *line, char **output, sm5_error *err)
{
    size_t size = 0;
    FILE *file = open_memstream(output, &size);
    if (!file) {
        return ui_fail(err, "out of memory");
    }
    ui_file_writer captured = ui_writer_to(file);
    ui_writer *const out = debugger->out;
    const bool quiet_stops = debugger->quiet_stops;
    debugger->out = &captured.writer;
    debugger->quiet_stops = false;
    const sm5_status status = ui_execute(debugger, line, err);
    debugger->out = out;
    debugger->quiet_stops = quiet_stops;
    return fclose(file) == 0 || status != SM5_OK ? status : ui_fail(err, "out of memory");
}

/* A session that is not being debugged gets a debugger for the one command. */
static sm5_status execute(void *context, script *s, sm5_session *session, const char *line, char **output,
                          sm5_error *err)
{
    const ui_target *target = context;
    if (target && target->debugger && target->session == session) {
        return capture(target->debugger, line, output, err);
    }
    ui_debugger debugger = {.target = {.session = session, .lua = s, .scripted = true}};
    const sm5_status status = capture(&debugger, line, output, err);
    ui_debugger_release(&debugger);
    return status;
}

script_host ui_script_host(ui_target *target, const ui_arguments *arguments)
{
    static const ui_arguments none;
    arguments = arguments ? arguments : &none;
    return (script_host){
        .context = target,
        .trusted = ui_argument_of(arguments, UI_FLAG_TRUST) != NULL,
        .limits = arguments->limits,
        .print = target && target->printer ? print : NULL,
        .warn = warn,
        .has_command = has_command,
        .execute = execute,
    };
}

sm5_status ui_target_need_lua(ui_target *target, sm5_error *err)
{
    if (!target->lua) {
        const script_host host = ui_script_host(target, target->arguments);
        target->lua = script_create(&host, NULL);
    }
    return target->lua ? SM5_OK : ui_fail(err, "out of memory");
}

sm5_status ui_may_write(const ui_target *target, const char *path, sm5_error *err)
{
    return script_may_write(target->lua, path, err);
}

sm5_status ui_target_on_stop(ui_target *target, bool *resume, sm5_error *err)
{
    *resume = false;
    return target->lua ? script_on_stop(target->lua, target->session, resume, err) : SM5_OK;
}
