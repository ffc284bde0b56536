#include "ui/screen/page.h"

#include <curses.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>

/* Text that does not fit in memory is left out. */
static void append(ui_writer *writer, ui_style style, const char *text)
{
    ui_page *page = (ui_page *)writer;
    const size_t length = strlen(text);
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
    for (; *text; text++) {
        page->lines += *text == '\n';
    }
}

ui_page ui_page_new(void)
{
    return (ui_page){.writer = {append}};
}

void ui_page_free(ui_page *page)
{
    free(page->text);
    free(page->styles);
    *page = ui_page_new();
}

void ui_start_colours(void)
{
    const char *refusal = getenv("NO_COLOR");
    if (!has_colors() || (refusal && *refusal)) {
        return;
    }
    start_color();
    use_default_colors();
    for (int style = 1; style < UI_STYLE_COUNT; style++) {
        init_pair((short)style, (short)ui_look_of((ui_style)style).colour, -1);
    }
}

static void set_style(ui_style style)
{
    const ui_look look = ui_look_of(style);
    attr_set((look.bold ? A_BOLD : 0) | (look.dim ? A_DIM : 0), (short)(COLOR_PAIRS > 0 ? style : 0), NULL);
}

/* Returns the offset of the next line. */
static size_t draw_line(const ui_page *page, size_t at, int y, ui_box box)
{
    for (int column = 0; at < page->length && page->text[at] != '\n';) {
        mbstate_t state = {0};
        wchar_t character = L'?';
        const size_t size = mbrtowc(&character, page->text + at, page->length - at, &state);
        const bool valid = size <= page->length - at && wcwidth(character) >= 0;
        character = valid ? character : character == L'\t' ? L' ' : L'?';
        if (column + wcwidth(character) <= box.width) {
            set_style((ui_style)page->styles[at]);
            mvaddnwstr(y, box.x + column, &character, 1);
        }
        column += wcwidth(character);
        at += valid ? size : 1;
    }
    return at + 1;
}

void ui_page_draw(const ui_page *page, ui_box box, int top)
{
    size_t at = 0;
    for (int line = 0; at < page->length && line < top + box.height; line++) {
        at = line < top ? at + strcspn(page->text + at, "\n") + 1 : draw_line(page, at, box.y + line - top, box);
    }
    set_style(UI_PLAIN);
}
