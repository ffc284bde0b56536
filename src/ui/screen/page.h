/* A writer that keeps styled lines, so that they can be scrolled and drawn. */
#ifndef SM5_UI_SCREEN_PAGE_H
#define SM5_UI_SCREEN_PAGE_H

#include "ui/writer.h"

typedef struct ui_page {
    ui_writer writer;
    char *text;
    uint8_t *styles; /* one for each byte of text */
    size_t length, capacity;
    int lines;
} ui_page;

typedef struct ui_box {
    int x, y, width, height;
} ui_box;

ui_page ui_page_new(void);
void ui_page_free(ui_page *page);

/* Draws from line `top` on, cutting long lines off. */
void ui_page_draw(const ui_page *page, ui_box box, int top);

/* Call once ncurses has started. */
void ui_start_colours(void);

#endif
