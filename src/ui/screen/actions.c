#include "ui/screen/actions.h"

#include "ui/screen/panes/panes.h"
#include "ui/stage.h"

#include <string.h>

void ui_run_typed(ui_desk *desk, const char *answer)
{
    ui_input_remember(&desk->input);
    ui_desk_run(desk, "%s", answer);
    ui_repaint(desk, 0); /* Lua can write to the terminal behind ncurses' back */
}

void ui_press(ui_desk *desk, const ui_key *key)
{
    if (key->action) {
        key->action(desk, key->variant);
        return;
    }
    const char *command = key->by_line && desk->code == UI_PANE_SOURCE ? key->by_line : key->command;
    const char *gap = strstr(command, "%s");
    char subject[UI_SUBJECT_SIZE] = "";
    char line[UI_LINE_SIZE];
    if (gap && !ui_pane_subject(ui_desk_active(desk), &desk->scene, subject)) {
        ui_write(ui_desk_say(desk), UI_NOTE, "There is nothing under the cursor.");
        return;
    }
    (void)snprintf(line, sizeof line, "%.*s%s%s", (int)strcspn(command, "%"), command, subject, gap ? gap + 2 : "");
    if (command[strlen(command) - 1] == ' ') {
        ui_desk_ask(desk, ":", line, ui_run_typed);
    } else {
        ui_desk_run(desk, "%s", line);
    }
}

void ui_run_to_cursor(ui_desk *desk, int variant)
{
    char place[UI_SUBJECT_SIZE];
    (void)variant;
    if (ui_pane_subject(desk->panes[desk->code], &desk->scene, place)) {
        ui_desk_run(desk, "until %s", place);
    }
}

static const sm5_point_info *breakpoint_at_cursor(const ui_desk *desk)
{
    const ui_pane *pane = desk->panes[desk->code];
    return desk->code == UI_PANE_SOURCE ? ui_source_gutter(pane).breakpoint
                                        : ui_scene_gutter(&desk->scene, (uint32_t)pane->list.rows.cursor).breakpoint;
}

void ui_toggle_breakpoint(ui_desk *desk, int variant)
{
    const bool one_thread = variant;
    char place[UI_SUBJECT_SIZE];
    if (!breakpoint_at_cursor(desk) && ui_pane_subject(desk->panes[desk->code], &desk->scene, place)) {
        if (one_thread) {
            ui_desk_run(desk, "break %s thread " UI_ID, place, UI_XYZ(sm5_session_focused(desk->scene.session)));
        } else {
            ui_desk_run(desk, "break %s", place);
        }
        return;
    }
    for (uint32_t id = 0; breakpoint_at_cursor(desk) && breakpoint_at_cursor(desk)->id != id;) {
        id = breakpoint_at_cursor(desk)->id;
        ui_desk_run(desk, "delete %" PRIu32, id);
        ui_write(ui_desk_say(desk), UI_PLAIN, "Deleted breakpoint %" PRIu32, id);
    }
}

void ui_change_thread(ui_desk *desk, int variant)
{
    sm5_thread_info thread;
    uint32_t index = desk->scene.thread.index;
    bool found = false;
    do {
        index += (uint32_t)variant;
        found = sm5_session_thread(desk->scene.session, index, &thread);
    } while (found && thread.absent);
    if (found) {
        ui_desk_run(desk, "thread " UI_ID, UI_XYZ(thread.thread));
    } else {
        ui_write(ui_desk_say(desk), UI_NOTE, "This is the %s thread of its group; %s goes to the %s group.",
                 variant > 0 ? "last" : "first", variant > 0 ? "}" : "{", variant > 0 ? "next" : "previous");
    }
}

/* Keeps the thread's place within its group. */
void ui_change_group(ui_desk *desk, int variant)
{
    const sm5_id size = sm5_program_group_size(desk->scene.program);
    const sm5_id now = sm5_session_focused(desk->scene.session);
    const sm5_id groups = ui_group_counts(desk->scene.session);
    const int64_t plane = (int64_t)groups.x * groups.y;
    const int64_t group = now.z / size.z * plane + (int64_t)(now.y / size.y) * groups.x + now.x / size.x + variant;
    if (group < 0 || group >= plane * groups.z) {
        ui_write(ui_desk_say(desk), UI_NOTE, "This is the %s group.", variant > 0 ? "last" : "first");
        return;
    }
    sm5_id thread = {(uint32_t)(group % groups.x) * size.x + now.x % size.x,
                     (uint32_t)(group % plane / groups.x) * size.y + now.y % size.y,
                     (uint32_t)(group / plane) * size.z + now.z % size.z};
    sm5_id counts = {0};
    if (ui_stage_of(desk->scene.program)->counts && sm5_session_dispatched(desk->scene.session, &counts)) {
        /* The last group along an axis may hang over the edge. */
        thread.x = thread.x < counts.x ? thread.x : counts.x - 1;
        thread.y = thread.y < counts.y || size.x == 1 || size.y == 1 ? thread.y : counts.y - 1;
    }
    ui_desk_run(desk, "thread " UI_ID, UI_XYZ(thread));
}

void ui_change_pane(ui_desk *desk, int variant)
{
    int id = (int)desk->focus;
    do {
        id = (id + variant + UI_TILED_PANES) % UI_TILED_PANES;
    } while (!ui_desk_has_pane(desk, (ui_pane_id)id));
    ui_desk_focus(desk, (ui_pane_id)id);
}

void ui_toggle_zoom(ui_desk *desk, int variant)
{
    (void)variant;
    desk->zoomed = !desk->zoomed;
}

void ui_cycle_type(ui_desk *desk, int variant)
{
    sm5_type *type = &desk->scene.type;
    (void)variant;
    *type = sm5_type_name(*type + 1) ? *type + 1 : SM5_TYPE_AUTO;
    ui_write(ui_desk_say(desk), UI_PLAIN, "Number format: %s", sm5_type_name(*type));
}

void ui_close(ui_desk *desk, int variant)
{
    (void)variant;
    if (desk->zoomed) {
        desk->zoomed = false;
    } else if (*desk->scene.search) {
        *desk->scene.search = '\0';
    } else {
        ui_desk_focus(desk, desk->code);
        ui_listing_select(desk->panes[UI_PANE_LISTING], desk->scene.thread.instruction);
    }
}

void ui_repaint(ui_desk *desk, int variant)
{
    (void)desk, (void)variant;
    clearok(curscr, TRUE);
}

void ui_start_command(ui_desk *desk, int variant)
{
    (void)variant;
    ui_desk_ask(desk, ":", "", ui_run_typed);
}

void ui_open_help(ui_desk *desk, int variant)
{
    (void)variant;
    desk->overlay = desk->panes[UI_PANE_HELP];
}

static void search_for(ui_desk *desk, const char *answer)
{
    if (*answer) {
        (void)snprintf(desk->scene.search, sizeof desk->scene.search, "%s", answer);
    }
    ui_repeat_search(desk, 1);
}

void ui_start_search(ui_desk *desk, int variant)
{
    (void)variant;
    ui_desk_ask(desk, "/", "", search_for);
}

void ui_repeat_search(ui_desk *desk, int variant)
{
    ui_pane *pane = desk->panes[desk->code];
    ui_axis *rows = &pane->list.rows;
    const char *wanted = desk->scene.search;
    for (int64_t step = 1; *wanted && step <= rows->count; step++) {
        const int64_t row = (rows->cursor + rows->count + step * variant) % rows->count;
        if (strcasestr(pane->class->row_text(pane, &desk->scene, row), wanted)) {
            ui_desk_focus(desk, desk->code);
            ui_axis_reveal(rows, row, 1);
            return;
        }
    }
    if (*wanted) {
        ui_write(ui_desk_say(desk), UI_NOTE, "'%s' is nowhere in this text.", wanted);
    } else {
        ui_write(ui_desk_say(desk), UI_NOTE, "Type / to search.");
    }
}

void ui_move_by_row(ui_desk *desk, int variant)
{
    ui_list_move(&ui_desk_active(desk)->list, variant, 0);
}

void ui_move_by_column(ui_desk *desk, int variant)
{
    ui_list_move(&ui_desk_active(desk)->list, 0, variant);
}

void ui_move_by_page(ui_desk *desk, int variant)
{
    ui_list *list = &ui_desk_active(desk)->list;
    ui_list_scroll(list, (int64_t)variant * list->rows.shown);
}

void ui_move_to_end(ui_desk *desk, int variant)
{
    ui_list *list = &ui_desk_active(desk)->list;
    ui_list_scroll(list, variant * list->rows.count);
}
