#include "ui/screen/page.h"

#include "ui/screen/pen.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_BYTES = 1 << 20 };

static void drop_older_half(ui_page *page)
{
    const char *line_end = strchr(page->text + page->length / 2, '\n');
    const size_t cut = line_end ? (size_t)(line_end + 1 - page->text) : page->length;
    page->length -= cut;
    memmove(page->text, page->text + cut, page->length + 1);
    memmove(page->styles, page->styles + cut, page->length);
}

/* Text that does not fit in memory is left out. */
static void append(ui_writer *writer, ui_style style, const char *text)
{
    ui_page *page = (ui_page *)writer;
    const size_t length = strlen(text);
    page->width = 0;
    page->rows = 0;
    if (page->length > MAX_BYTES) {
        drop_older_half(page);
    }
    if (page->length + length >= page->capacity) {
        const size_t capacity = 2 * (page->length + length) + 1;
        char *grown = realloc(page->text, capacity);
        page->text = grown ? grown : page->text;
        uint8_t *styles = grown ? realloc(page->styles, capacity) : NULL;
        if (!styles) {
            return;
        }
        page->styles = styles;
        page->capacity = capacity;
    }
    memcpy(page->text + page->length, text, length + 1);
    memset(page->styles + page->length, (int)style, length);
    page->length += length;
}

ui_page ui_page_new(void)
{
    return (ui_page){.writer = {append}};
}

void ui_page_clear(ui_page *page)
{
    free(page->text);
    free(page->styles);
    free(page->starts);
    *page = ui_page_new();
}

static bool add_row(ui_page *page, size_t start)
{
    if (page->rows == page->row_capacity) {
        size_t *grown = realloc(page->starts, (2 * page->rows + 16) * sizeof *grown);
        if (!grown) {
            return false;
        }
        page->starts = grown;
        page->row_capacity = 2 * page->rows + 16;
    }
    page->starts[page->rows++] = start;
    return true;
}

static int indentation(const ui_page *page, size_t start)
{
    return start > 0 && page->text[start - 1] != '\n' ? page->hang : 0;
}

/* Where the row after this one starts. */
static size_t row_end(ui_page *page, size_t start)
{
    const char *at = page->text + start;
    const char *word = NULL;
    for (int column = indentation(page, start); *at && *at != '\n';) {
        const char *character = at;
        column += ui_take_character(&at);
        if (*character == ' ') {
            word = at;
        } else if (column > page->width && page->hang == 0 && page->text[start] == ' ') {
            page->overflows = true;
        } else if (column > page->width && character > page->text + start) {
            return (size_t)((word ? word : character) - page->text);
        }
    }
    return (size_t)(at - page->text) + (*at == '\n');
}

size_t ui_page_wrap(ui_page *page, int width)
{
    if (page->width != width) {
        page->width = width;
        page->overflows = false;
        page->rows = 0;
        for (size_t start = 0; start < page->length && add_row(page, start);) {
            start = row_end(page, start);
        }
    }
    return page->rows;
}

void ui_page_write(const ui_page *page, size_t start, size_t end, ui_writer *out)
{
    for (size_t run = start; start < end; start = run) {
        while (run < end && page->styles[run] == page->styles[start]) {
            run++;
        }
        ui_write(out, (ui_style)page->styles[start], "%.*s", (int)(run - start), page->text + start);
    }
}

void ui_page_write_row(const ui_page *page, size_t row, ui_writer *out)
{
    if (row < page->rows) {
        ui_write(out, UI_PLAIN, "%*s", indentation(page, page->starts[row]), "");
        ui_page_write(page, page->starts[row], row + 1 < page->rows ? page->starts[row + 1] : page->length, out);
    }
}
