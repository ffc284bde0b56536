/* A writer that keeps styled text, so that it can be wrapped, scrolled and drawn later. */
#ifndef SM5_UI_SCREEN_PAGE_H
#define SM5_UI_SCREEN_PAGE_H

#include "ui/writer.h"

typedef struct ui_page {
    ui_writer writer;
    char *text;
    uint8_t *styles; /* one for each byte of text */
    size_t length, capacity;

    size_t *starts; /* of the rows */
    size_t rows, row_capacity;
    int width;      /* that the rows are wrapped to; 0 if the text has changed since */
    bool overflows; /* some row is wider than that */
    int hang;       /* the indentation of a row that continues a line */
} ui_page;

ui_page ui_page_new(void);

/* Frees its memory, and leaves it ready for more text. */
void ui_page_clear(ui_page *page);

/* Breaks the text into rows, between words where it can, and returns how many there are. Without a hang, an indented
 * line is taken for part of a table or a tree, and stays whole. */
size_t ui_page_wrap(ui_page *page, int width);

void ui_page_write_row(const ui_page *page, size_t row, ui_writer *out);

/* Writes the bytes from `start` up to `end`. */
void ui_page_write(const ui_page *page, size_t start, size_t end, ui_writer *out);

#endif
