#include "ui/screen/list.h"

enum { PAN_STEP = 8, MAX_PAN = 400 };

/* The lower bound wins. */
static int64_t clamp(int64_t value, int64_t low, int64_t high)
{
    value = value > high ? high : value;
    return value < low ? low : value;
}

static void fit_axis(ui_axis *axis, int shown)
{
    axis->shown = shown > 1 ? shown : 1;
    axis->cursor = ui_axis_cursor(axis);
    axis->first = axis->centre ? axis->cursor - (axis->shown - 1) / 2 : axis->first;
    axis->first = clamp(axis->first, axis->cursor - axis->shown + 1, axis->cursor);
    axis->first = clamp(axis->first, 0, axis->count - axis->shown);
    axis->centre = false;
}

void ui_list_fit(ui_list *list, int width, int height)
{
    if (list->cursorless) {
        list->rows.cursor = list->rows.first;
    }
    fit_axis(&list->rows, height);
    fit_axis(&list->columns, list->cell ? (width - list->margin) / list->cell : 1);
}

void ui_list_scroll(ui_list *list, int64_t rows)
{
    list->rows.first += rows;
    list->rows.cursor += rows;
}

void ui_list_move(ui_list *list, int64_t rows, int64_t columns)
{
    list->rows.first += list->cursorless ? rows : 0;
    list->rows.cursor += rows;
    list->columns.cursor += columns;
    list->pan = list->cell ? 0 : (int)clamp(list->pan + PAN_STEP * columns, 0, MAX_PAN);
}

bool ui_list_point_at(ui_list *list, int x, int y)
{
    if (y < 0 || list->rows.first + y >= list->rows.count) {
        return false;
    }
    list->rows.cursor = list->rows.first + y;
    if (list->cell) {
        list->columns.cursor = list->columns.first + clamp((x - list->margin) / list->cell, 0, list->columns.shown - 1);
    }
    return true;
}

int64_t ui_axis_cursor(const ui_axis *axis)
{
    return clamp(axis->cursor, 0, axis->count - 1);
}

void ui_axis_reveal(ui_axis *axis, int64_t cursor, int context)
{
    axis->cursor = cursor;
    axis->centre = cursor - context < axis->first || cursor + context >= axis->first + axis->shown;
}

int64_t ui_axis_end(const ui_axis *axis)
{
    return clamp(axis->first + axis->shown, 0, axis->count);
}
