#include "ui/show/table.h"

#include <stdarg.h>
#include <string.h>

ui_cell *ui_table_add_row(ui_table *table)
{
    table->rows = ui_min(table->rows + 1, UI_TABLE_ROWS);
    return table->cells[table->rows - 1];
}

void ui_cell_print(ui_cell *cell, ui_style style, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(cell->text, sizeof cell->text, format, arguments);
    va_end(arguments);
    cell->style = style;
}

void ui_cell_set_word(ui_cell *cell, ui_style style, ui_word_ref word, sm5_type type, int digits, const char *marks)
{
    char text[SM5_WORD_TEXT_SIZE];
    ui_cell_print(cell, word.words[word.index].undefined ? UI_UNDEFINED : style, "%s",
                  ui_fit_word(word, type, digits, text));
    (void)snprintf(cell->marks, sizeof cell->marks, "%s", marks);
}

/* With the gap before it and the room for marks. */
static int column_width(const ui_table *table, int column)
{
    int width = table->least_widths[column];
    bool marked = false;
    for (int row = 0; row < table->rows; row++) {
        const ui_cell *cell = &table->cells[row][column];
        width = ui_max(width, (int)(strlen(cell->text) + strlen(cell->tag)) + (*cell->tag != '\0'));
        marked |= *cell->marks != '\0';
    }
    return width ? width + 2 + marked : 0;
}

int ui_table_width(const ui_table *table)
{
    int width = 1;
    for (int column = 0; column < UI_TABLE_COLUMNS; column++) {
        width += column_width(table, column);
    }
    return width;
}

/* Blanks are owed until something follows them, so that no line ends in any. Returns how many are owed. */
static int show_cell(ui_writer *out, const ui_cell *cell, int width, bool left_aligned, int owed)
{
    if (!*cell->text) {
        return owed + width;
    }
    const bool marked = *cell->marks;
    const int tag = *cell->tag ? (int)strlen(cell->tag) + 1 : 0;
    const int spare = width - 2 - tag - (int)strlen(cell->text);
    ui_write(out, UI_PLAIN, "%*s", owed + (left_aligned ? 0 : spare) + !marked, "");
    ui_write(out, UI_LABEL, "%s%s", cell->tag, tag ? " " : "");
    ui_write(out, cell->style, "%.1s%s%s", cell->marks, cell->text, cell->marks + marked);
    return (left_aligned ? spare : 0) + !marked;
}

void ui_table_show(ui_writer *out, const ui_table *table, int first, int end)
{
    for (int row = first; row < end; row++) {
        for (int column = 0, owed = 1; column < UI_TABLE_COLUMNS; column++) {
            const int width = column_width(table, column);
            owed = show_cell(out, &table->cells[row][column], width, table->left_aligned[column], owed);
        }
        ui_write(out, UI_PLAIN, "\n");
    }
}
