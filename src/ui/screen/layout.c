#include "ui/screen/layout.h"

#include "ui/screen/panes/panes.h"

#define ONLY(name) (1U << UI_PANE_##name)
#define CODE (ONLY(SOURCE) | ONLY(LISTING))
#define MEMORIES (ONLY(MEMORY) | ONLY(SECOND_MEMORY))
#define LISTS (ONLY(FINDINGS) | ONLY(WATCHES))
#define EVERY_PANE ((1U << UI_TILED_PANES) - 1)

/* A rectangle in per cent of the area, and the panes that take turns in it. */
typedef struct place {
    int left, top, right, bottom;
    uint32_t panes;
} place;

typedef struct layout {
    int least_width, least_height;
    bool needs_source;
    place places[UI_TILED_PANES + 1]; /* up to an empty one */
} layout;

/* The first that fits is used. The last is also the zoom. */
/* clang-format off */
static const layout layouts[] = {
    {150, 34, true, {
        {0, 0, 38, 40, ONLY(SOURCE)}, {38, 0, 69, 40, ONLY(LISTING)}, {69, 0, 100, 40, ONLY(REGISTERS)},
        {0, 40, 50, 80, ONLY(EFFECT)}, {50, 40, 75, 80, ONLY(MEMORY)}, {75, 40, 100, 80, ONLY(SECOND_MEMORY)},
        {0, 80, 25, 100, ONLY(THREADS)}, {25, 80, 50, 100, ONLY(WATCHES)},
        {50, 80, 100, 100, ONLY(FINDINGS) | ONLY(CONSOLE)}}},
    {130, 34, false, {
        {0, 0, 50, 40, CODE}, {50, 0, 100, 40, ONLY(REGISTERS)},
        {0, 40, 50, 80, ONLY(EFFECT)}, {50, 40, 75, 80, ONLY(MEMORY)}, {75, 40, 100, 80, ONLY(SECOND_MEMORY)},
        {0, 80, 25, 100, ONLY(THREADS)}, {25, 80, 69, 100, LISTS}, {69, 80, 100, 100, ONLY(CONSOLE)}}},
    {130, 14, false, {
        {0, 0, 50, 50, CODE}, {50, 0, 100, 50, ONLY(REGISTERS) | ONLY(THREADS) | LISTS | ONLY(CONSOLE)},
        {0, 50, 50, 100, ONLY(EFFECT)}, {50, 50, 75, 100, ONLY(MEMORY)}, {75, 50, 100, 100, ONLY(SECOND_MEMORY)}}},
    {70, 36, false, {
        {0, 0, 62, 30, CODE}, {62, 0, 100, 30, ONLY(THREADS)},
        {0, 30, 100, 58, ONLY(EFFECT)},
        {0, 58, 50, 82, ONLY(MEMORY)}, {50, 58, 100, 82, ONLY(SECOND_MEMORY)},
        {0, 82, 100, 100, ONLY(REGISTERS) | LISTS | ONLY(CONSOLE)}}},
    {70, 16, false, {
        {0, 0, 62, 39, CODE}, {62, 0, 100, 39, MEMORIES | ONLY(THREADS)},
        {0, 39, 100, 77, ONLY(EFFECT)},
        {0, 77, 100, 100, ONLY(REGISTERS) | LISTS | ONLY(CONSOLE)}}},
    {0, 0, false, {{0, 0, 100, 100, EVERY_PANE}}},
};
/* clang-format on */

static const place *places_for(const ui_desk *desk, ui_box area)
{
    const layout *last = &layouts[UI_COUNT(layouts) - 1];
    const layout *chosen = desk->zoomed ? last : layouts;
    while (chosen < last && (area.width < chosen->least_width || area.height < chosen->least_height ||
                             (chosen->needs_source && !ui_has_source(&desk->scene)))) {
        chosen++;
    }
    return chosen->places;
}

static bool is_in(const ui_desk *desk, const place *p, int id)
{
    return (p->panes >> id & 1) && ui_desk_has_pane(desk, (ui_pane_id)id);
}

static ui_pane *front_pane(const ui_desk *desk, const place *p)
{
    ui_pane *front = NULL;
    for (int id = 0; id < UI_TILED_PANES; id++) {
        if (is_in(desk, p, id) && (!front || desk->panes[id]->raised > front->raised)) {
            front = desk->panes[id];
        }
    }
    return is_in(desk, p, (int)desk->focus) ? desk->panes[desk->focus] : front;
}

/* What is left for the pane below its title, and beside the line on its left. */
static ui_box box_of(const place *p, ui_box area)
{
    const int left = area.width * p->left / 100 + (p->left > 0);
    const int top = area.height * p->top / 100 + 1;
    return (ui_box){area.x + left, area.y + top, area.width * p->right / 100 - left,
                    area.height * p->bottom / 100 - top};
}

/* It rises from the foot of the area as far as its text needs. */
static void arrange_overlay(ui_desk *desk, ui_box area)
{
    ui_pane *pane = desk->overlay;
    pane->box = (ui_box){area.x, area.y + 1, area.width, area.height - 1};
    ui_pane_fit(pane, &desk->scene);
    const int spare = (int)(pane->box.height - ui_axis_end(&pane->list.rows) + pane->list.rows.first);
    pane->box.y += spare;
    pane->box.height -= spare;
}

void ui_arrange_panes(ui_desk *desk, ui_box area)
{
    for (int id = 0; id < UI_PANE_COUNT; id++) {
        desk->panes[id]->box = (ui_box){0};
        desk->panes[id]->focused = desk->panes[id] == ui_desk_active(desk);
    }
    desk->scene.selected = (uint32_t)ui_axis_cursor(&desk->panes[UI_PANE_LISTING]->list.rows);
    for (const place *p = places_for(desk, area); p->panes; p++) {
        ui_pane *pane = front_pane(desk, p);
        pane->box = box_of(p, area);
        ui_pane_fit(pane, &desk->scene);
    }
    if (desk->overlay) {
        arrange_overlay(desk, area);
    }
}

/* With less room, the tabs of hidden panes lose their padding, and then their names. */
typedef enum tab_size { PADDED, TIGHT, DIGITS } tab_size;

static void draw_tab(const ui_desk *desk, int id, tab_size size, ui_pen *pen)
{
    const ui_pane *pane = desk->panes[id];
    const bool shown = ui_pane_is_shown(pane);
    const char *padding = shown || size == PADDED ? " " : "";
    ui_pen_fill(pen, "─", pen->column + 1);
    pen->ground = pane->focused ? UI_GROUND_CURSOR : UI_GROUND_NONE;
    if (id < UI_TILED_PANES) {
        ui_write(&pen->writer, UI_RESOURCE, "%s%d", padding, id);
    }
    if (shown || (size != DIGITS && pane->class != &ui_memory_pane)) { /* whose title says enough */
        ui_write(&pen->writer, shown ? UI_STRONG : UI_LABEL, " %s", pane->class->name);
    }
    if ((shown || size != DIGITS) && pane->class->title) {
        pane->class->title(pane, &desk->scene, &pen->writer);
    }
    ui_write(&pen->writer, UI_PLAIN, "%s", padding);
    pen->ground = UI_GROUND_NONE;
}

/* False if they did not fit. */
static bool draw_tabs(ui_desk *desk, uint32_t panes, tab_size size, ui_pen *pen)
{
    for (int id = 0; id < UI_PANE_COUNT; id++) {
        if ((panes >> id & 1) && ui_desk_has_pane(desk, (ui_pane_id)id)) {
            const int start = pen->column;
            draw_tab(desk, id, size, pen);
            const ui_box box = {pen->box.x + start, pen->box.y, pen->column - start, 1};
            ui_desk_add_button(desk, (ui_button){box, NULL, (ui_pane_id)id});
        }
    }
    return pen->column <= pen->box.width;
}

/* Arrows say on which sides there is more to see. */
static void draw_arrows(const ui_list *list, ui_pen *pen)
{
    char arrows[16];
    (void)snprintf(arrows, sizeof arrows, "%s%s%s%s", list->columns.first > 0 || list->pan > 0 ? "←" : "",
                   list->rows.first > 0 ? "↑" : "", ui_axis_end(&list->rows) < list->rows.count ? "↓" : "",
                   ui_axis_end(&list->columns) < list->columns.count ? "→" : "");
    const int start = pen->box.width - ui_text_width(arrows) - 1;
    if (start >= pen->column) {
        ui_pen_fill(pen, "─", start);
        ui_write(&pen->writer, UI_PLAIN, "%s", arrows);
    }
    ui_pen_fill(pen, "─", pen->box.width);
}

static void draw_framed(ui_desk *desk, const ui_pane *pane, uint32_t tabs)
{
    const size_t buttons = desk->button_count;
    ui_pen pen = ui_pen_at(pane->box, -1);
    for (tab_size size = PADDED; !draw_tabs(desk, tabs, size, &pen) && size < DIGITS; size++) {
        desk->button_count = buttons;
        pen.column = 0;
    }
    draw_arrows(&pane->list, &pen);
    for (int y = -1; pane->box.x > 0 && y < pane->box.height; y++) {
        pen = ui_pen_at((ui_box){pane->box.x - 1, pane->box.y, 1, 1}, y);
        ui_pen_fill(&pen, y < 0 ? "┬" : "│", 1);
    }
    ui_pane_draw(pane, &desk->scene);
}

void ui_draw_panes(ui_desk *desk, ui_box area)
{
    for (const place *p = places_for(desk, area); p->panes; p++) {
        draw_framed(desk, front_pane(desk, p), p->panes);
    }
    const ui_pane *overlay = desk->overlay;
    for (int y = 0; overlay && y < overlay->box.height; y++) {
        ui_pen pen = ui_pen_at(overlay->box, y);
        ui_pen_fill(&pen, " ", overlay->box.width);
    }
    if (overlay) {
        desk->button_count = 0;
        draw_framed(desk, overlay, overlay == desk->panes[UI_PANE_HELP] ? ONLY(HELP) : ONLY(OUTPUT));
    }
}
