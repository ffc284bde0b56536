#include "ui/screen/pane.h"

#include <stdlib.h>

ui_pane *ui_pane_new(const ui_pane_class *class)
{
    ui_pane *pane = calloc(1, class->size);
    if (pane) {
        pane->class = class;
        pane->page = ui_page_new();
        pane->list.cursorless = !class->draw_row;
    }
    return pane;
}

void ui_pane_free(ui_pane *pane)
{
    if (pane && pane->class->release) {
        pane->class->release(pane);
    }
    if (pane) {
        ui_page_clear(&pane->page);
    }
    free(pane);
}

bool ui_pane_is_shown(const ui_pane *pane)
{
    return pane->box.width > 0;
}

ui_writer *ui_pane_start_text(ui_pane *pane)
{
    ui_page_clear(&pane->page);
    pane->list.cursorless = true;
    pane->list.cell = pane->head_rows = 0;
    pane->list.columns.count = 0;
    return &pane->page.writer;
}

void ui_pane_set_rows(ui_pane *pane, int64_t rows, int head_rows)
{
    pane->list.cursorless = false;
    pane->list.rows.count = rows;
    pane->head_rows = head_rows;
}

void ui_pane_fit(ui_pane *pane, const ui_scene *scene)
{
    if (pane->class->measure) {
        pane->class->measure(pane, scene);
    }
    if (pane->list.cursorless) {
        pane->list.rows.count = (int64_t)ui_page_wrap(&pane->page, pane->box.width - UI_TEXT_MARGIN);
        pane->list.pan = pane->page.overflows ? pane->list.pan : 0;
    }
    ui_list_fit(&pane->list, pane->box.width, pane->box.height - pane->head_rows);
}

void ui_pane_draw(const ui_pane *pane, const ui_scene *scene)
{
    const ui_axis *rows = &pane->list.rows;
    for (int y = 0; y < pane->box.height; y++) {
        const int64_t row = y - pane->head_rows + (y < pane->head_rows ? 0 : rows->first);
        ui_pen pen = ui_pen_at(pane->box, y);
        if (pane->list.cursorless) {
            pen.column = UI_TEXT_MARGIN;
            pen.skip = pane->list.pan;
            ui_page_write_row(&pane->page, (size_t)row, &pen.writer);
        } else if (row < rows->count) {
            const bool barred = pane->focused && !pane->list.cell && row == rows->cursor;
            pen.ground = barred ? UI_GROUND_CURSOR : UI_GROUND_NONE;
            pane->class->draw_row(pane, scene, row, &pen);
            ui_pen_fill(&pen, " ", barred ? pane->box.width : 0);
        }
    }
}

bool ui_pane_subject(const ui_pane *pane, const ui_scene *scene, char subject[UI_SUBJECT_SIZE])
{
    return !pane->list.cursorless && pane->class->subject && pane->class->subject(pane, scene, subject);
}

void ui_pane_start_cell(const ui_pane *pane, int64_t row, int64_t column, ui_pen *pen)
{
    const ui_list *list = &pane->list;
    const int start = list->margin + (int)(column - list->columns.first) * list->cell;
    pen->ground = UI_GROUND_NONE;
    pen->column = start;
    if (pane->focused && row == list->rows.cursor && column == list->columns.cursor) {
        pen->ground = UI_GROUND_CURSOR;
        ui_pen_fill(pen, " ", start + list->cell);
        pen->column = start;
    }
}
