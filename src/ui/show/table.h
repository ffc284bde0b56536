/* A small table whose columns are as wide as what they hold. */
#ifndef SM5_UI_SHOW_TABLE_H
#define SM5_UI_SHOW_TABLE_H

#include "ui/words.h"

enum { UI_TABLE_ROWS = 24, UI_TABLE_COLUMNS = 20 };

typedef struct ui_cell {
    char tag[8]; /* dim, at the left of the cell */
    char text[64];
    char marks[3]; /* the two characters around the text, or "" */
    ui_style style;
} ui_cell;

/* Zero-initialise it. Columns that stay empty take no room. */
typedef struct ui_table {
    ui_cell cells[UI_TABLE_ROWS][UI_TABLE_COLUMNS];
    bool left_aligned[UI_TABLE_COLUMNS];
    int least_widths[UI_TABLE_COLUMNS];
    int rows;
} ui_table;

/* The cells of a new row. */
ui_cell *ui_table_add_row(ui_table *table);

void ui_cell_print(ui_cell *cell, ui_style style, const char *format, ...) UI_PRINTF(3, 4);

/* A word in at most `digits` columns. `marks` may be "". */
void ui_cell_set_word(ui_cell *cell, ui_style style, ui_word_ref word, sm5_type type, int digits, const char *marks);

int ui_table_width(const ui_table *table);

/* Writes the rows from `first` up to `end`. */
void ui_table_show(ui_writer *out, const ui_table *table, int first, int end);

#endif
