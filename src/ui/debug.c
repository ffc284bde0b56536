/* sm5dbg debug */
#include "ui/debugger.h"
#include "ui/needs.h"
#include "ui/show/show.h"

#include <signal.h>
#include <sm5dbg/source.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* A signal handler has no other way to find it. */
static _Atomic(const ui_target *) interruptible;

static void on_interrupt(int signal_number)
{
    (void)signal_number;
    const ui_target *target = atomic_load(&interruptible);
    if (target) {
        sm5_session_interrupt(target->session);
        script_interrupt(target->lua);
    }
}

void ui_interrupt_on_signal(const ui_target *target)
{
    const struct sigaction action = {.sa_handler = target ? on_interrupt : SIG_DFL};
    atomic_store(&interruptible, target);
    sigaction(SIGINT, &action, NULL);
}

static void print_from_lua(void *context, const char *text)
{
    const ui_debugger *debugger = context;
    ui_write(debugger->out, UI_PLAIN, "%s", text);
}

sm5_status ui_execute_arguments(ui_debugger *debugger, const ui_arguments *arguments, sm5_error *err)
{
    sm5_status status = SM5_OK;
    for (int i = 0; status == SM5_OK && !debugger->quitting && i < arguments->count; i++) {
        const ui_argument *argument = &arguments->items[i];
        if (argument->flag == UI_FLAG_COMMAND) {
            status = ui_execute(debugger, argument->value, err);
        } else if (argument->flag == UI_FLAG_COMMAND_FILE) {
            status = ui_execute_file(debugger, argument->value, err);
        }
    }
    return status;
}

/* A catch turns its rules on, so whoever has chosen the checks or a catch of their own gets no default one. */
static sm5_status catch_errors(sm5_session *session, sm5_error *err)
{
    const sm5_point_info *point = NULL;
    for (uint32_t i = 0; (point = sm5_session_point(session, i)); i++) {
        if (point->kind == SM5_POINT_CATCH && strcmp(point->subject, "error") == 0) {
            return SM5_OK;
        }
    }
    char *checks = NULL;
    const sm5_status status = sm5_session_option(session, "checks", &checks, err);
    const bool has_all = !checks || strcmp(checks, "all") == 0 || strncmp(checks, "all,", strlen("all,")) == 0;
    free(checks);
    return status == SM5_OK && has_all ? sm5_session_catch(session, "error", NULL, NULL, err) : status;
}

static void mention_empty_slots(const ui_debugger *debugger)
{
    sm5_session *session = debugger->target.session;
    const sm5_resource_info *info = NULL;
    uint32_t empty = 0;
    for (uint32_t i = 0; (info = sm5_program_resource(sm5_session_program(session), i)); i++) {
        sm5_view_info view;
        if (ui_is_bindable(info) && !ui_is_generated(info) && sm5_session_view(session, i, &view, NULL) == SM5_OK &&
            !view.source) {
            ui_write(debugger->out, UI_NOTE, "%s%s", empty++ ? ", " : "Nothing is bound to ", info->slot);
        }
    }
    if (empty) {
        ui_write(debugger->out, UI_NOTE, ". Use bind SLOT=SPEC, as in bind u0=zero,size=256.\n");
    }
}

static int interact(ui_debugger *debugger, const ui_arguments *arguments)
{
    sm5_error err;
    const sm5_status source = sm5_source_available(sm5_session_program(debugger->target.session), &err);
    if (source != SM5_OK && source != SM5_ERR_NOT_FOUND) {
        ui_warn(err.message);
    }
    ui_interrupt_on_signal(&debugger->target);
    if (ui_argument_of(arguments, UI_FLAG_BATCH)) {
        const bool ran = ui_execute_arguments(debugger, arguments, &err) == SM5_OK;
        return ran ? ui_exit_status(debugger->target.session, false) : ui_complain(&err);
    }
    if (!ui_argument_of(arguments, UI_FLAG_CLI) && isatty(STDIN_FILENO) && isatty(STDOUT_FILENO)) {
        return ui_screen(debugger, arguments, &err) == SM5_OK ? UI_EXIT_CLEAN : ui_complain(&err);
    }
    mention_empty_slots(debugger);
    ui_show_stop(debugger->out, debugger->target.session);
    if (ui_execute_arguments(debugger, arguments, &err) != SM5_OK) {
        ui_complain(&err);
    }
    return ui_prompt(debugger, &err) == SM5_OK ? UI_EXIT_CLEAN : ui_complain(&err);
}

void ui_debugger_release(ui_debugger *debugger)
{
    for (uint32_t i = 0; i < debugger->display_count; i++) {
        free(debugger->displays[i].expression);
    }
    free(debugger->displays);
    free(debugger->repeat);
    free(debugger->causes);
}

int ui_debug(const ui_arguments *arguments)
{
    ui_file_writer out = ui_writer_to(stdout);
    ui_debugger debugger = {.out = &out.writer};
    sm5_error err;
    debugger.target = (ui_target){.printer = print_from_lua, .context = &debugger, .debugger = &debugger};
    const bool opened = ui_target_open(&debugger.target, arguments, NULL, &err) == SM5_OK &&
                        catch_errors(debugger.target.session, &err) == SM5_OK;
    const int status = opened ? interact(&debugger, arguments) : ui_complain(&err);
    ui_interrupt_on_signal(NULL);
    ui_target_close(&debugger.target);
    ui_debugger_release(&debugger);
    return status;
}
