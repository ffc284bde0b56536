#include "ui/screen/input.h"

#include "ui/screen/terminal.h"

#include <limits.h>
#include <string.h>
#include <wchar.h>

void ui_input_open(ui_input *input)
{
    *input = (ui_input){.history = ui_history_open()};
}

void ui_input_close(ui_input *input)
{
    ui_history_close(input->history);
}

void ui_input_remember(ui_input *input)
{
    HistEvent event;
    char line[UI_LINE_SIZE + 1];
    (void)snprintf(line, sizeof line, "%s\n", input->text); /* as the prompt stores it */
    if (input->history && *input->text) {
        history(input->history, &event, H_ENTER, line);
    }
}

void ui_input_set(ui_input *input, const char *text)
{
    (void)snprintf(input->text, sizeof input->text, "%.*s", (int)strcspn(text, "\n"), text);
    input->cursor = strlen(input->text);
    input->age = 0;
}

static void recall(ui_input *input, int age)
{
    HistEvent event = {.str = input->draft};
    for (int i = 0; i < age; i++) {
        if (!input->history || history(input->history, &event, i ? H_NEXT : H_FIRST) < 0) {
            return;
        }
    }
    if (input->age == 0) {
        memcpy(input->draft, input->text, sizeof input->draft);
    }
    ui_input_set(input, event.str);
    input->age = ui_max(age, 0);
}

void ui_input_insert(ui_input *input, const char *text, size_t length)
{
    char *at = input->text + input->cursor;
    if (strlen(input->text) + length < sizeof input->text) {
        memmove(at + length, at, strlen(at) + 1);
        memcpy(at, text, length);
        input->cursor += length;
    }
}

static void type(ui_input *input, int code)
{
    char bytes[MB_LEN_MAX];
    mbstate_t state = {0};
    const size_t length = code >= ' ' && code < UI_KEY(0) ? wcrtomb(bytes, code, &state) : 0;
    ui_input_insert(input, bytes, length <= sizeof bytes ? length : 0);
}

/* Each of these gives a position in the line, seen from the cursor. */

static size_t line_start(const ui_input *input)
{
    (void)input;
    return 0;
}

static size_t line_end(const ui_input *input)
{
    return strlen(input->text);
}

static size_t previous_character(const ui_input *input)
{
    size_t at = input->cursor;
    while (at > 0 && (input->text[--at] & 0xc0) == 0x80) {
    }
    return at;
}

static size_t next_character(const ui_input *input)
{
    size_t at = input->cursor;
    while (input->text[at] && (input->text[++at] & 0xc0) == 0x80) {
    }
    return at;
}

static size_t previous_word(const ui_input *input)
{
    size_t at = input->cursor;
    while (at > 0 && input->text[at - 1] == ' ') {
        at--;
    }
    while (at > 0 && input->text[at - 1] != ' ') {
        at--;
    }
    return at;
}

static void go_to(ui_input *input, size_t target, bool deleting)
{
    const size_t low = target < input->cursor ? target : input->cursor;
    const char *rest = input->text + (target < input->cursor ? input->cursor : target);
    if (deleting) {
        memmove(input->text + low, rest, strlen(rest) + 1);
    }
    input->cursor = deleting ? low : target;
}

void ui_input_press(ui_input *input, int code)
{
    static const struct {
        int key, control;
        size_t (*target)(const ui_input *input);
        bool deletes;
    } edits[] = {
        {KEY_HOME, 'A', line_start, false},
        {KEY_END, 'E', line_end, false},
        {KEY_LEFT, 'B', previous_character, false},
        {KEY_RIGHT, 'F', next_character, false},
        {KEY_BACKSPACE, 'H', previous_character, true},
        {KEY_DC, 'D', next_character, true},
        {0, 'W', previous_word, true},
        {0, 'U', line_start, true},
        {0, 'K', line_end, true},
    };
    for (size_t i = 0; i < UI_COUNT(edits); i++) {
        if (code == UI_KEY(edits[i].key) || code == UI_CONTROL(edits[i].control)) {
            go_to(input, edits[i].target(input), edits[i].deletes);
            return;
        }
    }
    if (code == UI_KEY(KEY_UP) || code == UI_CONTROL('P')) {
        recall(input, input->age + 1);
    } else if (code == UI_KEY(KEY_DOWN) || code == UI_CONTROL('N')) {
        recall(input, input->age - 1);
    } else {
        type(input, code);
    }
}

int ui_input_draw(const ui_input *input, ui_pen *pen)
{
    const int cursor = pen->column + ui_text_width(input->text) - ui_text_width(input->text + input->cursor);
    const int hidden = ui_max(cursor - (pen->box.width - 2), 0);
    pen->skip = hidden;
    ui_write(&pen->writer, UI_PLAIN, "%s", input->text);
    return cursor - hidden;
}
