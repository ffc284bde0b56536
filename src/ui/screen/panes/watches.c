/* The expressions on display, the breakpoints, watchpoints and catches, and the HLSL variables if there are any. */
#include "ui/commands/commands.h"
#include "ui/screen/panes/panes.h"
#include "ui/show/show.h"
#include "ui/show/source.h"

typedef struct watches {
    ui_pane pane;
    ui_page displays, variables;
    sm5_type type;          /* that they are written as */
    int64_t first_variable; /* its row */
} watches;

/* NULL on the row of a display. */
static const sm5_point_info *point_on(const ui_scene *scene, int64_t row)
{
    const uint32_t displays = scene->debugger->display_count;
    return row < displays ? NULL : sm5_session_point(scene->session, (uint32_t)(row - displays));
}

static void update(ui_pane *pane, const ui_scene *scene)
{
    watches *self = (watches *)pane;
    self->type = scene->type;
    ui_page_clear(&self->displays);
    for (uint32_t i = 0; i < scene->debugger->display_count; i++) {
        const ui_display *display = &scene->debugger->displays[i];
        ui_show_display(&self->displays.writer, scene->session, display->expression,
                        display->type == SM5_TYPE_AUTO ? scene->type : display->type);
    }
    ui_page_wrap(&self->displays, INT32_MAX);
    ui_page_clear(&self->variables);
    if (ui_has_source(scene) && scene->thread.instruction != SM5_NONE) {
        ui_show_variables(&self->variables.writer, scene->session, 0, scene->type);
    }
    self->first_variable = scene->debugger->display_count;
    while (point_on(scene, self->first_variable)) {
        self->first_variable++;
    }
}

static void measure(ui_pane *pane, const ui_scene *scene)
{
    watches *self = (watches *)pane;
    if (self->type != scene->type) {
        update(pane, scene);
    }
    const int64_t rows = self->first_variable + (int64_t)ui_page_wrap(&self->variables, INT32_MAX);
    if (rows == 0) {
        ui_write(ui_pane_start_text(pane), UI_LABEL, "b sets a breakpoint. On a word, w watches it and d displays it.");
    } else {
        ui_pane_set_rows(pane, rows, 0);
    }
}

static void draw_row(const ui_pane *pane, const ui_scene *scene, int64_t row, ui_pen *pen)
{
    const watches *self = (const watches *)pane;
    pen->skip = pane->list.pan;
    ui_write(&pen->writer, UI_PLAIN, " ");
    if (row >= self->first_variable) {
        ui_page_write_row(&self->variables, (size_t)(row - self->first_variable), &pen->writer);
    } else if (point_on(scene, row)) {
        ui_show_point(&pen->writer, point_on(scene, row));
    } else {
        ui_page_write_row(&self->displays, (size_t)row, &pen->writer);
    }
}

static void release(ui_pane *pane)
{
    ui_page_clear(&((watches *)pane)->displays);
    ui_page_clear(&((watches *)pane)->variables);
}

static void remove_row(ui_desk *desk, int variant)
{
    const int64_t row = desk->panes[UI_PANE_WATCHES]->list.rows.cursor;
    const sm5_point_info *point = point_on(&desk->scene, row);
    (void)variant;
    if (point) {
        ui_desk_run(desk, "delete %" PRIu32, point->id);
    } else if (row < desk->debugger->display_count) {
        ui_desk_run(desk, "undisplay %" PRId64, row + 1);
    }
}

static void toggle_point(ui_desk *desk, int variant)
{
    const sm5_point_info *point = point_on(&desk->scene, desk->panes[UI_PANE_WATCHES]->list.rows.cursor);
    (void)variant;
    if (point) {
        ui_desk_run(desk, "%s %" PRIu32, point->enabled ? "disable" : "enable", point->id);
    }
}

static void show_in_listing(ui_desk *desk, int variant)
{
    const sm5_point_info *point = point_on(&desk->scene, desk->panes[UI_PANE_WATCHES]->list.rows.cursor);
    (void)variant;
    if (point && point->instruction != SM5_NONE) {
        ui_listing_select(desk->panes[UI_PANE_LISTING], point->instruction);
        ui_desk_focus(desk, UI_PANE_LISTING);
    }
}

const ui_key ui_watch_keys[] = {
    {{UI_ENTER}, "Show the breakpoint in the listing", .action = show_in_listing},
    {{' '}, "Disable the point, or enable it", "Toggle", 2, .action = toggle_point},
    {{'d'}, "Add an expression", "Display", 1, .command = "display "},
    {{'x', UI_KEY(KEY_DC)}, "Delete this row", "Delete", 1, .action = remove_row},
    {.help = NULL},
};

const ui_pane_class ui_watches_pane = {
    "Watches",          sizeof(watches),      {ui_watch_keys},    .update = update,
    .measure = measure, .draw_row = draw_row, .release = release,
};
