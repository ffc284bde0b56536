/* The scrolling list that every pane is. It holds positions and no contents, so its length costs nothing. */
#ifndef SM5_UI_SCREEN_LIST_H
#define SM5_UI_SCREEN_LIST_H

#include <stdbool.h>
#include <stdint.h>

/* Up and down, or left and right. */
typedef struct ui_axis {
    int64_t count;
    int64_t cursor;
    int64_t first; /* that is shown */
    int shown;     /* how many there is room for */
    bool centre;   /* put the cursor in the middle when the room is next known */
} ui_axis;

typedef struct ui_list {
    ui_axis rows, columns;

    /* A grid's cells start after `margin` and are `cell` wide. Rows of plain text have no cells, and pan instead. */
    int margin, cell;
    int pan;

    bool cursorless; /* text that only scrolls */
} ui_list;

/* Brings the cursor into range and into view. */
void ui_list_fit(ui_list *list, int width, int height);

/* Moves the cursor, or scrolls if there is none. */
void ui_list_move(ui_list *list, int64_t rows, int64_t columns);

/* Scrolls, and takes the cursor along. */
void ui_list_scroll(ui_list *list, int64_t rows);

/* Puts the cursor on what is shown at this position. False if nothing is. */
bool ui_list_point_at(ui_list *list, int x, int y);

/* Sets the cursor, and centres it unless it is in view with `context` more on each side. */
void ui_axis_reveal(ui_axis *axis, int64_t cursor, int context);

/* The cursor, which a move may have left out of range until the list is next fitted. */
int64_t ui_axis_cursor(const ui_axis *axis);

/* One past the last that is shown. */
int64_t ui_axis_end(const ui_axis *axis);

#endif
