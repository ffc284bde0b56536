#include "ui/screen/desk.h"

#include "ui/screen/panes/panes.h"

#include <stdarg.h>
#include <string.h>

bool ui_desk_open(ui_desk *desk, ui_debugger *debugger)
{
    static const ui_pane_class *const classes[UI_PANE_COUNT] = {
        [UI_PANE_SOURCE] = &ui_source_pane,   [UI_PANE_LISTING] = &ui_listing_pane,
        [UI_PANE_EFFECT] = &ui_effect_pane,   [UI_PANE_REGISTERS] = &ui_registers_pane,
        [UI_PANE_MEMORY] = &ui_memory_pane,   [UI_PANE_SECOND_MEMORY] = &ui_memory_pane,
        [UI_PANE_THREADS] = &ui_threads_pane, [UI_PANE_FINDINGS] = &ui_findings_pane,
        [UI_PANE_WATCHES] = &ui_watches_pane, [UI_PANE_CONSOLE] = &ui_console_pane,
        [UI_PANE_HELP] = &ui_help_pane,       [UI_PANE_OUTPUT] = &ui_output_pane,
    };
    *desk = (ui_desk){.debugger = debugger, .message = ui_page_new()};
    ui_input_open(&desk->input);
    for (int id = 0; id < UI_PANE_COUNT; id++) {
        desk->panes[id] = ui_pane_new(classes[id]);
        if (!desk->panes[id]) {
            return false;
        }
    }
    ui_desk_focus(desk, UI_PANE_LISTING);
    return true;
}

void ui_desk_close(ui_desk *desk)
{
    for (int id = 0; id < UI_PANE_COUNT; id++) {
        ui_pane_free(desk->panes[id]);
    }
    ui_input_close(&desk->input);
    ui_page_clear(&desk->message);
    ui_scene_free(&desk->scene);
}

bool ui_desk_has_pane(const ui_desk *desk, ui_pane_id id)
{
    return id != UI_PANE_SOURCE || ui_has_source(&desk->scene);
}

void ui_desk_focus(ui_desk *desk, ui_pane_id id)
{
    desk->focus = id;
    desk->code = id == UI_PANE_SOURCE || id == UI_PANE_LISTING ? id : desk->code;
    desk->panes[id]->raised = ++desk->raises;
}

ui_pane *ui_desk_active(const ui_desk *desk)
{
    return desk->overlay ? desk->overlay : desk->panes[desk->focus];
}

ui_writer *ui_desk_say(ui_desk *desk)
{
    ui_page_clear(&desk->message);
    return &desk->message.writer;
}

static bool fits(ui_page *text, int width, int height)
{
    return height > 0 && ui_page_wrap(text, width - UI_TEXT_MARGIN) <= (size_t)height && !text->overflows;
}

/* All output goes to the console. One line is also a message, and more opens over the panes unless the console
 * shows it whole. */
static void present_output(ui_desk *desk, const char *echo)
{
    ui_pane *output = desk->panes[UI_PANE_OUTPUT];
    ui_pane *console = desk->panes[UI_PANE_CONSOLE];
    ui_page *text = &output->page;
    if (text->length == 0) {
        return;
    }
    ui_console_add(console, echo, text);
    if (fits(text, COLS, 1)) {
        ui_page_write_row(text, 0, ui_desk_say(desk));
    } else if (!fits(text, console->box.width, console->box.height - 1)) {
        output->list.pan = 0;
        output->list.rows.first = 0;
        desk->overlay = output;
    }
}

/* Where the two memory panes share a place, the one with the current access comes to the front. */
static void follow_access(ui_desk *desk)
{
    ui_pane *first = desk->panes[UI_PANE_MEMORY];
    ui_pane *second = desk->panes[UI_PANE_SECOND_MEMORY];
    const ui_pane *follower = ui_memory_follow(first, second, &desk->scene);
    const ui_pane *other = follower == first ? second : first;
    if (follower && follower->raised <= other->raised) {
        const uint64_t front = other->raised;
        first->raised = follower == first ? front + (front == 0) : 0;
        second->raised = follower == second ? front + (front == 0) : 0;
    }
}

/* Says what to do next, at the stops where a newcomer would wonder. */
static void suggest(ui_desk *desk)
{
    const ui_scene *scene = &desk->scene;
    const sm5_stop_reason reason = sm5_session_stop(scene->session)->reason;
    const char *hint =
        reason == SM5_STOP_START     ? "Press c to run until something goes wrong, s to step, or ? for help."
        : reason == SM5_STOP_FINDING ? "This instruction has not run yet: s runs it, S steps back, and c goes on."
        : reason != SM5_STOP_DONE    ? NULL
        : scene->finding_count       ? "7 lists the findings. To trace a result, press 5, pick a word, and press y."
                                     : "To trace a result, press 5, pick a word, and press y. r starts again.";
    if (hint && scene->moved) {
        ui_write(ui_desk_say(desk), UI_NOTE, "%s", hint);
    }
}

void ui_desk_refresh(ui_desk *desk, const char *echo)
{
    ui_scene_update(&desk->scene, desk->debugger);
    for (int id = 0; id < UI_PANE_COUNT; id++) {
        if (desk->panes[id]->class->update) {
            desk->panes[id]->class->update(desk->panes[id], &desk->scene);
        }
    }
    if (!ui_desk_has_pane(desk, desk->code)) {
        ui_desk_focus(desk, UI_PANE_LISTING);
    }
    follow_access(desk);
    suggest(desk);
    present_output(desk, echo);
}

void ui_desk_run(ui_desk *desk, const char *format, ...)
{
    char line[UI_LINE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    desk->overlay = NULL;
    ui_page_clear(&desk->panes[UI_PANE_OUTPUT]->page);
    ui_execute_typed(desk->debugger, line);
    if (!desk->debugger->quitting) {
        ui_desk_refresh(desk, line);
    }
}

void ui_desk_ask(ui_desk *desk, const char *question, const char *start, ui_answer_handler *on_answer)
{
    desk->question = question;
    desk->on_answer = on_answer;
    ui_input_set(&desk->input, start);
}

void ui_desk_add_button(ui_desk *desk, ui_button button)
{
    if (desk->button_count < UI_COUNT(desk->buttons)) {
        desk->buttons[desk->button_count++] = button;
    }
}
