#include "ui/screen/pen.h"

#include <curses.h>
#include <langinfo.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>

enum { TAB_WIDTH = 4 };

bool ui_box_holds(ui_box box, int x, int y)
{
    return x >= box.x && x < box.x + box.width && y >= box.y && y < box.y + box.height;
}

void ui_start_colours(void)
{
    const char *refusal = getenv("NO_COLOR");
    if (has_colors() && !(refusal && *refusal)) {
        start_color();
        use_default_colors();
    }
}

typedef struct ink {
    attr_t attributes;
    int pair;
} ink;

static int pair_of(int foreground, int background)
{
    return COLORS >= 8 && (foreground >= 0 || background >= 0) ? ui_max(alloc_pair(foreground, background), 0) : 0;
}

static ink ink_of(ui_style style, ui_ground ground)
{
    static const struct {
        int foreground, background;
        attr_t monochrome;
    } grounds[UI_GROUND_COUNT] = {
        [UI_GROUND_CURSOR] = {COLOR_BLACK, COLOR_CYAN, A_REVERSE},
        [UI_GROUND_BAR] = {COLOR_WHITE, COLOR_BLUE, A_REVERSE},
        [UI_GROUND_MATCH] = {COLOR_BLACK, COLOR_YELLOW, A_UNDERLINE | A_BOLD},
    };
    const ui_look look = ui_look_of(style);
    const attr_t weight = (look.bold ? A_BOLD : 0) | (look.dim ? A_DIM : 0);
    if (ground == UI_GROUND_NONE) {
        return (ink){weight, pair_of(look.colour, -1)};
    }
    if (COLORS < 8) {
        return (ink){grounds[ground].monochrome, 0};
    }
    /* Many terminals show bold black as grey. */
    return (ink){ground == UI_GROUND_BAR ? weight & A_BOLD : 0,
                 pair_of(grounds[ground].foreground, grounds[ground].background)};
}

static bool has_unicode(void)
{
    return strcmp(nl_langinfo(CODESET), "UTF-8") == 0;
}

/* The program's own text is UTF-8 whatever the locale, so mbrtowc() will not do. */
static wchar_t decode(const char **text)
{
    const unsigned char lead = (unsigned char)*(*text)++;
    int more = lead >= 0xf0 ? 3 : lead >= 0xe0 ? 2 : lead >= 0xc2 ? 1 : 0;
    wchar_t character = lead < 0x80 ? lead : more ? lead & (0x3f >> more) : L'?';
    for (; more > 0 && (**text & 0xc0) == 0x80; more--) {
        character = character << 6 | (*(*text)++ & 0x3f);
    }
    return more ? L'?' : character;
}

static wchar_t showable(wchar_t character)
{
    static const wchar_t plain[][2] = {
        {L'─', L'-'}, {L'│', L'|'}, {L'┬', L'+'}, {L'┼', L'+'}, {L'━', L'='}, {L'┃', L'|'}, {L'…', L'>'},
        {L'▶', L'>'}, {L'●', L'*'}, {L'○', L'o'}, {L'◆', L'+'}, {L'‖', L'='}, {L'·', L'.'}, {L'×', L'x'},
        {L'↑', L'^'}, {L'↓', L'v'}, {L'←', L'<'}, {L'→', L'>'}, {L'░', L'.'}, {L'▁', L'1'}, {L'▂', L'2'},
        {L'▃', L'3'}, {L'▄', L'4'}, {L'▅', L'5'}, {L'▆', L'6'}, {L'▇', L'7'}, {L'█', L'8'},
    };
    if ((character >= L' ' && character < 0x7f) || (has_unicode() && wcwidth(character) > 0)) {
        return character;
    }
    for (size_t i = 0; i < UI_COUNT(plain); i++) {
        if (plain[i][0] == character) {
            return plain[i][1];
        }
    }
    return L'?';
}

static int width_of(wchar_t character)
{
    return character == L'\t' ? TAB_WIDTH : character == L'\n' ? 0 : wcwidth(showable(character));
}

int ui_take_character(const char **text)
{
    return width_of(decode(text));
}

int ui_text_width(const char *text)
{
    int width = 0;
    while (*text) {
        width += ui_take_character(&text);
    }
    return width;
}

static void put(const ui_pen *pen, int column, wchar_t character, ink with)
{
    const wchar_t text[] = {showable(character), L'\0'};
    cchar_t cell;
    setcchar(&cell, text, with.attributes, 0, &with.pair);
    mvadd_wch(pen->box.y, pen->box.x + column, &cell);
}

static void draw_text(ui_writer *writer, ui_style style, const char *text)
{
    ui_pen *pen = (ui_pen *)writer;
    const ink with = ink_of(style, pen->ground);
    while (*text && pen->column <= pen->box.width) {
        const wchar_t character = decode(&text);
        const int width = width_of(character);
        if (pen->skip > 0) {
            pen->skip -= width;
        } else if (character == L'\t' || character == L' ') {
            for (const int end = ui_min(pen->column + width, pen->box.width); pen->column < end; pen->column++) {
                put(pen, pen->column, L' ', with);
            }
        } else if (width > 0 && pen->box.width > 0) {
            const bool fits = pen->column + width <= pen->box.width;
            put(pen, fits ? pen->column : pen->box.width - 1, fits ? character : L'…',
                fits ? with : ink_of(UI_LABEL, pen->ground));
            pen->column += width;
        }
    }
}

ui_pen ui_pen_at(ui_box box, int row)
{
    return (ui_pen){.writer = {draw_text}, .box = {box.x, box.y + row, box.width, 1}};
}

void ui_pen_fill(ui_pen *pen, const char *character, int column)
{
    const wchar_t decoded = decode(&character);
    const ink with = ink_of(UI_LABEL, pen->ground);
    for (; pen->column < ui_min(column, pen->box.width); pen->column++) {
        put(pen, pen->column, decoded, with);
    }
}

void ui_pen_highlight(const ui_pen *pen, int column, int width, ui_ground ground)
{
    ink with = ink_of(UI_PLAIN, ground);
    const int start = ui_max(column, 0);
    const int end = ui_min(column + width, pen->box.width);
    if (start < end) {
        mvchgat(pen->box.y, pen->box.x + start, end - start, with.attributes, 0, &with.pair);
    }
}

static int cube_level(int value)
{
    return value < 48 ? 0 : value < 115 ? 1 : (value - 35) / 40;
}

/* The nearest of xterm's 256 colours: its ramp of greys, or its cube. */
static int palette_index(const ui_colour *colour)
{
    const int high = ui_max(colour->red, ui_max(colour->green, colour->blue));
    const int low = ui_min(colour->red, ui_min(colour->green, colour->blue));
    if (high - low < 12 && low >= 4 && high < 246) {
        return 232 + ui_min(ui_max(colour->green - 3, 0) / 10, 23);
    }
    return 16 + 36 * cube_level(colour->red) + 6 * cube_level(colour->green) + cube_level(colour->blue);
}

static int brightness(const ui_colour *colour)
{
    return (2 * colour->red + 5 * colour->green + colour->blue) / 8;
}

void ui_pen_pixels(ui_pen *pen, const ui_colour *upper, const ui_colour *lower)
{
    static const wchar_t shades[] = L" .:-=+*#%@";
    if (pen->column >= pen->box.width) {
        return;
    }
    if (COLORS == 256 && has_unicode()) {
        put(pen, pen->column++, L'▀', (ink){0, pair_of(palette_index(upper), lower ? palette_index(lower) : -1)});
        return;
    }
    const int level = (brightness(upper) + brightness(lower ? lower : upper)) / 2;
    const int strong = ui_max(upper->red, ui_max(upper->green, upper->blue)) / 2;
    const int hue = (upper->red > strong) | (upper->green > strong) << 1 | (upper->blue > strong) << 2;
    put(pen, pen->column++, shades[level * (int)wcslen(shades) / 256], (ink){0, pair_of(hue ? hue : -1, -1)});
}
