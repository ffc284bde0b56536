/* Commands for breakpoints, watchpoints and catches. */
#include "ui/commands/commands.h"

#include <string.h>

void ui_show_point(ui_writer *out, const sm5_point_info *point)
{
    static const char *const kinds[] = {
        [SM5_POINT_BREAK] = "Breakpoint",
        [SM5_POINT_WATCH_WRITE] = "Watchpoint",
        [SM5_POINT_WATCH_READ] = "Read watchpoint",
        [SM5_POINT_WATCH_ACCESS] = "Access watchpoint",
        [SM5_POINT_CATCH] = "Catch",
    };
    ui_write(out, UI_STRONG, "%s %" PRIu32, kinds[point->kind], point->id);
    if (point->subject) {
        ui_write(out, UI_PLAIN, ": %s", point->subject);
    } else {
        ui_write(out, UI_PLAIN, " at instruction %" PRIu32, point->instruction);
    }
    if (point->one_thread) {
        ui_write(out, UI_PLAIN, ", thread " UI_ID, UI_XYZ(point->thread));
    }
    if (point->condition) {
        ui_write(out, UI_PLAIN, ", if %s", point->condition);
    }
    ui_write(out, UI_PLAIN, "%s", point->temporary ? ", once" : "");
    if (point->hits) {
        ui_write(out, UI_LABEL, "  (hit %" PRIu64 " time%s)", point->hits, ui_plural(point->hits));
    }
    ui_write(out, UI_PLAIN, "\n");
}

/* Cuts `text` off before a keyword, and returns what followed that, or NULL. */
static char *cut_at(char *text, const char *keyword)
{
    const size_t length = strlen(keyword);
    for (char *at = strstr(text, keyword); at; at = strstr(at + 1, keyword)) {
        if (at > text && at[-1] == ' ' && (at[length] == ' ' || at[length] == '(' || !at[length])) {
            char *rest = at + length + strspn(at + length, " ");
            while (at > text && at[-1] == ' ') {
                at--;
            }
            *at = '\0';
            return rest;
        }
    }
    return NULL;
}

static sm5_status create(const ui_call *call, const sm5_point_options *options)
{
    const sm5_point_kind kind = (sm5_point_kind)call->command->variant;
    if (kind == SM5_POINT_CATCH) {
        return sm5_session_catch(call->session, call->text, options, NULL, call->err);
    }
    if (kind != SM5_POINT_BREAK) {
        return sm5_session_watch(call->session, call->text, kind, options, NULL, call->err);
    }
    uint32_t instruction = 0;
    const sm5_status status = ui_parse_number(call->text, "an instruction number", &instruction, call->err);
    return status == SM5_OK ? sm5_session_break(call->session, instruction, options, NULL, call->err) : status;
}

static sm5_status add(ui_call *call, bool temporary)
{
    sm5_point_options options = {.condition = cut_at(call->text, "if"), .temporary = temporary};
    const char *thread_text = cut_at(call->text, "thread");
    sm5_id thread;
    options.thread = thread_text ? &thread : NULL;
    sm5_status status = thread_text ? sm5_id_parse(thread_text, 0, &thread, call->err) : SM5_OK;
    if (status == SM5_OK) {
        status = create(call, &options);
    }
    for (uint32_t i = 0; status == SM5_OK && sm5_session_point(call->session, i); i++) {
        if (!sm5_session_point(call->session, i + 1)) {
            ui_show_point(call->out, sm5_session_point(call->session, i));
        }
    }
    return status;
}

static sm5_status add_lasting(ui_call *call)
{
    return add(call, false);
}

static sm5_status add_temporary(ui_call *call)
{
    return add(call, true);
}

static sm5_status delete_points(ui_call *call)
{
    sm5_status status = SM5_OK;
    while (!*call->text && status == SM5_OK && sm5_session_point(call->session, 0)) {
        status = sm5_session_delete_point(call->session, sm5_session_point(call->session, 0)->id, call->err);
    }
    while (status == SM5_OK && *call->text) {
        uint32_t id = 0;
        status = ui_parse_number(ui_take_word(call), "the number of a breakpoint", &id, call->err);
        if (status == SM5_OK) {
            status = sm5_session_delete_point(call->session, id, call->err);
        }
    }
    return status;
}

#define FILTERS " [thread T] [if EXPR]"

const ui_command ui_point_commands[] = {
    {"break", "b", "N" FILTERS, "Stop before an instruction runs", "break 12 thread 70 if r0.x < 0", add_lasting,
     SM5_POINT_BREAK, .vocabulary = UI_PLACES},
    {"tbreak", "tb", "N" FILTERS, "The same, once", NULL, add_temporary, SM5_POINT_BREAK, .vocabulary = UI_PLACES},
    {"watch", NULL, "EXPR" FILTERS, "Stop after a register or memory is written", "watch u0[1]", add_lasting,
     SM5_POINT_WATCH_WRITE, .vocabulary = UI_PLACES},
    {"rwatch", NULL, "EXPR" FILTERS, "Stop after it is read", NULL, add_lasting, SM5_POINT_WATCH_READ,
     .vocabulary = UI_PLACES},
    {"awatch", NULL, "EXPR" FILTERS, "Stop after it is read or written", NULL, add_lasting, SM5_POINT_WATCH_ACCESS,
     .vocabulary = UI_PLACES},
    {"catch", NULL, "RULE|oob|error|all" FILTERS, "Stop before a thread raises a finding", "catch oob", add_lasting,
     SM5_POINT_CATCH, .vocabulary = UI_RULES},
    {"delete", "d", "[N]...", "Delete breakpoints, watchpoints and catches; with no number, all", .run = delete_points},
    {0},
};
