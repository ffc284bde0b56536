/* The full screen's loop: draw, wait for a key or a click, and hand it to whatever is open. */
#include "ui/needs.h"
#include "ui/screen/actions.h"
#include "ui/screen/bars.h"
#include "ui/screen/layout.h"

#include <string.h>
#include <time.h>

enum { WHEEL_ROWS = 3, PROGRESS_AFTER_MS = 200, PROGRESS_EVERY_MS = 50 };

static void complete(ui_desk *desk)
{
    ui_input *input = &desk->input;
    ui_pane *choices = desk->panes[UI_PANE_OUTPUT];
    char line[UI_LINE_SIZE + 8];
    ui_completions found;
    /* Any other question takes what `print` would. */
    (void)snprintf(line, sizeof line, "%s%.*s", desk->on_answer == ui_run_typed ? "" : "print ", (int)input->cursor,
                   input->text);
    ui_complete(desk->debugger, line, &found);
    const size_t typed = strlen(found.word);
    if (found.count > 0 && found.shared > typed) {
        ui_input_insert(input, found.candidates[0] + typed, found.shared - typed);
    }
    ui_page_clear(&choices->page);
    for (uint32_t i = 0; i < found.count; i++) {
        ui_write(&choices->page.writer, UI_PLAIN, "%s  ", found.candidates[i]);
    }
    desk->overlay = found.count > 1 ? choices : NULL;
}

static void edit(ui_desk *desk, int code)
{
    if (code == UI_TAB) {
        complete(desk);
    } else if (code == UI_ENTER || code == UI_ESCAPE || (code == UI_KEY(KEY_BACKSPACE) && !*desk->input.text)) {
        desk->question = NULL;
        desk->overlay = NULL;
        if (code == UI_ENTER) {
            desk->on_answer(desk, desk->input.text);
        }
    } else {
        ui_input_press(&desk->input, code);
    }
}

/* Cursor keys scroll an overlay. Any other closes it, and most then do what they always do. */
static void handle_key(ui_desk *desk, int code)
{
    const ui_key *key = ui_find_key(ui_cursor_keys, code);
    if (desk->overlay && !key) {
        const bool toggles = code == '?' && desk->overlay == desk->panes[UI_PANE_HELP];
        desk->overlay = NULL;
        if (code == UI_ESCAPE || code == UI_ENTER || code == 'q' || toggles) {
            return;
        }
    }
    const ui_pane_class *class = ui_desk_active(desk)->class;
    const ui_key *const tables[] = {class->keys[0], class->keys[1], ui_running_keys, ui_screen_keys};
    for (size_t i = 0; !key && i < UI_COUNT(tables); i++) {
        key = ui_find_key(tables[i], code);
    }
    if (key) {
        ui_press(desk, key);
    } else if (code >= '0' && code <= '9' && ui_desk_has_pane(desk, (ui_pane_id)(code - '0'))) {
        ui_desk_focus(desk, (ui_pane_id)(code - '0'));
    } else {
        ui_write(ui_desk_say(desk), UI_NOTE, "That key does nothing here; ? lists the keys.");
    }
}

/* A click in the gutter is the breakpoint key, and one on the cursor is Enter. */
static void click_in(ui_desk *desk, ui_pane_id id, int x, int y)
{
    ui_pane *pane = desk->panes[id];
    const ui_list was = pane->list;
    ui_desk_focus(desk, id);
    if (pane->list.cursorless || !ui_list_point_at(&pane->list, x, y - pane->head_rows)) {
        return;
    }
    const bool again =
        pane->focused && was.rows.cursor == pane->list.rows.cursor && was.columns.cursor == pane->list.columns.cursor;
    const ui_key *enter = ui_find_key(pane->class->keys[0], UI_ENTER);
    if (id == desk->code && x < 2) {
        ui_toggle_breakpoint(desk, false);
    } else if (again && enter) {
        ui_press(desk, enter);
    }
}

static void press_button(ui_desk *desk, const ui_button *button)
{
    if (button->key) {
        ui_press(desk, button->key);
    } else {
        ui_desk_focus(desk, button->pane);
    }
}

static void handle_mouse(ui_desk *desk, ui_event event)
{
    if (desk->overlay) {
        ui_list_scroll(&desk->overlay->list, event.kind == UI_EVENT_WHEEL ? WHEEL_ROWS * event.code : 0);
        desk->overlay = event.kind == UI_EVENT_WHEEL ? desk->overlay : NULL;
        return;
    }
    for (size_t i = 0; event.kind == UI_EVENT_CLICK && i < desk->button_count; i++) {
        const ui_button *button = &desk->buttons[i];
        if (ui_box_holds(button->box, event.x, event.y)) {
            press_button(desk, button);
            return;
        }
    }
    for (int id = 0; id < UI_TILED_PANES; id++) {
        ui_pane *pane = desk->panes[id];
        if (ui_box_holds(pane->box, event.x, event.y) && event.kind == UI_EVENT_WHEEL) {
            ui_list_scroll(&pane->list, WHEEL_ROWS * event.code);
        } else if (ui_box_holds(pane->box, event.x, event.y)) {
            click_in(desk, (ui_pane_id)id, event.x - pane->box.x, event.y - pane->box.y);
        }
    }
}

static void handle(ui_desk *desk, ui_event event)
{
    if (event.kind == UI_EVENT_NONE) {
        return;
    }
    ui_page_clear(&desk->message);
    if (event.kind == UI_EVENT_HANGUP) {
        desk->debugger->quitting = true;
    } else if (event.kind == UI_EVENT_KEY && desk->question) {
        edit(desk, event.code);
    } else if (event.kind == UI_EVENT_KEY) {
        handle_key(desk, event.code);
    } else if (!desk->question) {
        handle_mouse(desk, event);
    }
}

static int64_t milliseconds(void)
{
    struct timespec now = {0};
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

/* `context` is the time at which to draw next. A short run never shows it. */
static void on_progress(void *context, sm5_session *session)
{
    int64_t *due = context;
    if (milliseconds() < *due) {
        return;
    }
    ui_draw_progress(sm5_session_progress(session));
    if (ui_terminal_take_escape()) {
        sm5_session_interrupt(session);
    }
    *due = milliseconds() + PROGRESS_EVERY_MS;
}

static void draw(ui_desk *desk)
{
    const ui_box area = ui_arrange_bars(desk);
    ui_arrange_panes(desk, area);
    erase();
    desk->button_count = 0;
    ui_draw_panes(desk, area);
    ui_draw_bars(desk);
    refresh();
}

static void interact(ui_desk *desk)
{
    ui_debugger *debugger = desk->debugger;
    sm5_error err;
    int64_t progress_due = milliseconds() + PROGRESS_AFTER_MS;
    sm5_session_on_progress(debugger->target.session, on_progress, &progress_due);
    if (ui_execute_arguments(debugger, &err) != SM5_OK) {
        ui_write(debugger->out, UI_ERROR, "%s\n", err.message);
    }
    ui_show_empty_slots(debugger->out, debugger->target.session, ":bind");
    ui_desk_refresh(desk, NULL);
    ui_desk_focus(desk, ui_desk_has_pane(desk, UI_PANE_SOURCE) ? UI_PANE_SOURCE : UI_PANE_LISTING);
    while (!debugger->quitting) {
        draw(desk);
        const ui_event event = ui_terminal_read();
        progress_due = milliseconds() + PROGRESS_AFTER_MS;
        handle(desk, event);
    }
    sm5_session_on_progress(debugger->target.session, NULL, NULL);
}

sm5_status ui_screen(ui_debugger *debugger, const ui_page *opening, sm5_error *err)
{
    if (!ui_terminal_open()) {
        return ui_fail(err, "this terminal cannot show the full screen; use --cli");
    }
    ui_writer *outside = debugger->out;
    ui_desk desk;
    ui_start_colours();
    const bool opened = ui_desk_open(&desk, debugger);
    if (opened) {
        debugger->out = debugger->target.notes = &desk.panes[UI_PANE_OUTPUT]->page.writer;
        ui_page_write(opening, 0, opening->length, debugger->out);
        debugger->quiet_stops = true;
        interact(&desk);
    }
    debugger->out = debugger->target.notes = outside;
    ui_desk_close(&desk);
    ui_terminal_close();
    return opened ? SM5_OK : ui_fail_memory(err);
}
