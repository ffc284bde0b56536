/* Commands that move the session. */
#include "ui/commands/commands.h"
#include "ui/show/show.h"

sm5_status ui_after_move(const ui_call *call, sm5_status status)
{
    if (status == SM5_OK && !call->debugger->quiet_stops) {
        ui_show_stop(call->out, call->session);
    }
    if (status == SM5_OK) {
        ui_show_displays(call->debugger, 0);
    }
    return status;
}

static sm5_status restart(ui_call *call)
{
    sm5_id groups = {1, 1, 1};
    sm5_session_dispatched(call->session, &groups);
    sm5_status status = sm5_session_dispatch(call->session, groups, call->err);
    if (status == SM5_OK && call->command->variant) {
        status = sm5_session_continue(call->session, call->err);
    }
    return ui_after_move(call, status);
}

static sm5_status resume(ui_call *call)
{
    return ui_after_move(call, sm5_session_continue(call->session, call->err));
}

static bool has_returned(const sm5_session *session)
{
    sm5_thread_info thread;
    return !sm5_session_thread(session, sm5_session_focused_index(session), &thread) || thread.state == SM5_THREAD_DONE;
}

static sm5_status step(ui_call *call)
{
    uint32_t count = 1;
    sm5_status status = *call->text ? ui_parse_number(call->text, "a number of steps", &count, call->err) : SM5_OK;
    if (status == SM5_OK && has_returned(call->session)) {
        return ui_fail(call->err, "thread " UI_ID " has returned; continue, or choose another thread",
                       UI_XYZ(sm5_session_focused(call->session)));
    }
    for (bool more = true; status == SM5_OK && more && count > 0; count--) {
        status = sm5_session_step(call->session, call->err);
        more = sm5_session_stop(call->session)->reason == SM5_STOP_STEP && !has_returned(call->session);
    }
    return ui_after_move(call, status);
}

static sm5_status focus(ui_call *call)
{
    sm5_id thread = sm5_session_focused(call->session);
    const sm5_status status = *call->text ? sm5_id_parse(call->text, 0, &thread, call->err) : SM5_OK;
    return ui_after_move(call, status == SM5_OK ? sm5_session_focus(call->session, thread, call->err) : status);
}

const ui_command ui_running_commands[] = {
    {"run", "r", "", "Start the dispatch again, and run to the first stop", .run = restart, .variant = true},
    {"start", NULL, "", "Go back to the start of the dispatch", .run = restart},
    {"continue", "c", "", "Run to the next stop", .run = resume, .repeats = true},
    {"stepi", "si", "[N]", "Let the focused thread execute one instruction, or N", .run = step, .repeats = true},
    {"thread", "t", "[X[,Y[,Z]]]", "Focus a thread; one of another group takes you to that group's start", "thread 70",
     .run = focus},
    {0},
};
