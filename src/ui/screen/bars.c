#include "ui/screen/bars.h"

#include <string.h>

enum { HEADER_FROM_LINES = 30, MAX_REASON_LINES = 2, FOOT_LINES = 2, MAX_RANK = 4, MAX_BAR_KEYS = 48, GAUGE = 20 };

static int header_lines(void)
{
    return LINES >= HEADER_FROM_LINES;
}

ui_box ui_arrange_bars(ui_desk *desk)
{
    const int reason_lines = (int)ui_page_wrap(&desk->scene.reason, COLS - UI_TEXT_MARGIN);
    const int top = header_lines() + ui_max(ui_min(reason_lines, MAX_REASON_LINES), 1);
    return (ui_box){0, top, COLS, ui_max(LINES - top - FOOT_LINES, 1)};
}

static ui_pen pen_on_line(int y)
{
    return ui_pen_at((ui_box){0, 0, COLS, LINES}, y);
}

static void draw_header(const ui_scene *scene)
{
    const char *name = sm5_program_name(scene->program);
    const sm5_progress *progress = &scene->progress;
    ui_pen pen = pen_on_line(0);
    pen.ground = UI_GROUND_BAR;
    ui_write(&pen.writer, UI_STRONG, " %s", strrchr(name, '/') ? strrchr(name, '/') + 1 : name);
    ui_write(&pen.writer, UI_PLAIN, "  %s", sm5_program_profile(scene->program));
    if (scene->has_thread) {
        ui_write(&pen.writer, UI_STRONG, "   thread " UI_ID, UI_XYZ(scene->thread.thread));
        ui_write(&pen.writer, UI_PLAIN, ", step %" PRIu64 "   group " UI_ID, scene->thread.steps,
                 UI_XYZ(scene->thread.group));
    }
    ui_write(&pen.writer, UI_PLAIN, "   %" PRIu64 " of %" PRIu64 " group%s done", progress->groups_done,
             progress->groups, ui_plural(progress->groups));
    ui_pen_fill(&pen, " ", COLS);
}

static void draw_reason(const ui_scene *scene)
{
    for (int row = 0; row < MAX_REASON_LINES; row++) {
        ui_pen pen = pen_on_line(header_lines() + row);
        pen.column = UI_TEXT_MARGIN;
        ui_page_write_row(&scene->reason, (size_t)row, &pen.writer);
    }
}

static int key_width(const ui_key *key)
{
    char name[UI_KEY_NAME_SIZE];
    return (int)(strlen(ui_key_name(key->codes[0], name)) + strlen(key->label)) + 3;
}

static size_t gather_keys(const ui_desk *desk, const ui_key *keys[MAX_BAR_KEYS])
{
    const ui_pane_class *class = ui_desk_active(desk)->class;
    const ui_key *const tables[] = {ui_running_keys, class->keys[0], class->keys[1], ui_screen_keys};
    size_t count = 0;
    for (size_t i = 0; i < UI_COUNT(tables); i++) {
        for (const ui_key *key = tables[i]; key && key->help && count < MAX_BAR_KEYS; key++) {
            keys[count] = key;
            count += key->label != NULL;
        }
    }
    return count;
}

static void draw_key(ui_pen *pen, const char *name, const char *label)
{
    pen->ground = UI_GROUND_CURSOR;
    ui_write(&pen->writer, UI_PLAIN, " %s ", name);
    pen->ground = UI_GROUND_NONE;
    ui_write(&pen->writer, UI_PLAIN, "%s ", label);
}

static void draw_keys(ui_desk *desk, ui_pen *pen)
{
    const ui_key *keys[MAX_BAR_KEYS];
    bool chosen[MAX_BAR_KEYS] = {false};
    const size_t count = gather_keys(desk, keys);
    for (int rank = 0, room = COLS + 1; rank <= MAX_RANK; rank++) {
        for (size_t i = 0; i < count; i++) {
            if (keys[i]->rank == rank && key_width(keys[i]) <= room) {
                chosen[i] = true;
                room -= key_width(keys[i]);
            }
        }
    }
    for (size_t i = 0; i < count; i++) {
        char name[UI_KEY_NAME_SIZE];
        if (chosen[i]) {
            ui_desk_add_button(desk, (ui_button){{pen->column, pen->box.y, key_width(keys[i]), 1}, .key = keys[i]});
            draw_key(pen, ui_key_name(keys[i]->codes[0], name), keys[i]->label);
        }
    }
}

static void draw_key_bar(ui_desk *desk)
{
    ui_pen pen = pen_on_line(LINES - 1);
    if (desk->question) {
        draw_key(&pen, "Enter", "Accept");
        draw_key(&pen, "Esc", "Cancel");
        draw_key(&pen, "Tab", "Complete");
        draw_key(&pen, "Up", "History");
    } else if (desk->overlay) {
        draw_key(&pen, "Esc", "Close");
        draw_key(&pen, "Arrows", "Scroll");
        draw_key(&pen, ":", "Command");
    } else {
        draw_keys(desk, &pen);
    }
    ui_pen_fill(&pen, " ", COLS);
}

/* The line being typed, or a message, or a word on what is under the cursor. It leaves the terminal's cursor. */
static void draw_message(const ui_desk *desk)
{
    const ui_pane *pane = ui_desk_active(desk);
    ui_pen pen = pen_on_line(LINES - 2);
    pen.column = desk->question ? 0 : UI_TEXT_MARGIN;
    if (desk->question) {
        ui_write(&pen.writer, UI_STRONG, "%s", desk->question);
        const int cursor = ui_input_draw(&desk->input, &pen);
        move(LINES - 2, cursor);
    } else if (desk->message.length > 0) {
        ui_page_write(&desk->message, 0, desk->message.length, &pen.writer);
    } else if (pane->class->describe && !pane->list.cursorless) {
        pane->class->describe(pane, &desk->scene, &pen.writer);
    }
    curs_set(desk->question != NULL);
}

void ui_draw_bars(ui_desk *desk)
{
    if (header_lines()) {
        draw_header(&desk->scene);
    }
    draw_reason(&desk->scene);
    draw_key_bar(desk);
    draw_message(desk);
}

void ui_draw_progress(sm5_progress progress)
{
    ui_pen pen = pen_on_line(LINES - 2);
    ui_write(&pen.writer, UI_STRONG, "Running  ");
    const int start = pen.column;
    ui_pen_fill(&pen, "━", start + (int)(progress.groups ? GAUGE * progress.groups_done / progress.groups : 0));
    ui_pen_fill(&pen, "·", start + GAUGE);
    ui_write(&pen.writer, UI_PLAIN, "  %" PRIu64 " of %" PRIu64 " groups, %" PRIu64 " M instructions",
             progress.groups_done, progress.groups, progress.instructions / 1000000);
    ui_pen_fill(&pen, " ", COLS);
    pen = pen_on_line(LINES - 1);
    draw_key(&pen, "Esc", "Stop");
    ui_pen_fill(&pen, " ", COLS);
    curs_set(0);
    refresh();
}
