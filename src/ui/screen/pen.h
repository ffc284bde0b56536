/* A writer that draws on one row of the terminal. Colours and characters degrade here, and nowhere else. */
#ifndef SM5_UI_SCREEN_PEN_H
#define SM5_UI_SCREEN_PEN_H

#include "ui/writer.h"

typedef struct ui_box {
    int x, y, width, height;
} ui_box;

bool ui_box_holds(ui_box box, int x, int y);

/* What lies behind the text. */
typedef enum ui_ground {
    UI_GROUND_NONE,
    UI_GROUND_CURSOR, /* also the focused pane's name, and the keys on the key bar */
    UI_GROUND_BAR,
    UI_GROUND_MATCH, /* of a search, and the HLSL that the next instruction computes */
    UI_GROUND_COUNT,
} ui_ground;

typedef struct ui_pen {
    ui_writer writer;
    ui_box box;
    int column; /* may pass the box's width: what does not fit is cut off with an ellipsis */
    int skip;   /* columns of text to leave out first */
    ui_ground ground;
} ui_pen;

/* Call once the terminal is open. */
void ui_start_colours(void);

/* A pen at the start of one row of a box. */
ui_pen ui_pen_at(ui_box box, int row);

/* Repeats a character up to a column. */
void ui_pen_fill(ui_pen *pen, const char *character, int column);

/* Changes the ground of what has been drawn. */
void ui_pen_highlight(const ui_pen *pen, int column, int width, ui_ground ground);

typedef struct ui_colour {
    uint8_t red, green, blue;
} ui_colour;

/* Two pixels in one cell, one above the other. `lower` may be NULL. */
void ui_pen_pixels(ui_pen *pen, const ui_colour *upper, const ui_colour *lower);

/* Steps over one UTF-8 character, and returns how many columns it takes. */
int ui_take_character(const char **text);

int ui_text_width(const char *text);

#endif
