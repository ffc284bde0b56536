/* The keys, straight from the keymap, and what the marks mean. */
#include "ui/screen/panes/panes.h"

#include <string.h>

enum { KEYS_WIDTH = 16, COLUMN_WIDTH = 76 };

static void show_key(ui_writer *out, const ui_key *key)
{
    char first[UI_KEY_NAME_SIZE];
    char second[UI_KEY_NAME_SIZE];
    const char *name = ui_key_name(key->codes[0], first);
    ui_write(out, UI_NOTE, "  %s %-*s", name, KEYS_WIDTH - 1 - (int)strlen(name),
             key->codes[1] ? ui_key_name(key->codes[1], second) : "");
    ui_write(out, UI_PLAIN, "%s\n", key->help);
}

static void show_marks(ui_writer *out)
{
    static const struct {
        const char *mark;
        ui_style style;
        const char *meaning;
    } marks[] = {
        {"▶", UI_CHANGED, "The focused thread"},
        {"×16", UI_NOTE, "How many threads of the group stand at a line"},
        {"● ◆ ○", UI_ERROR, "A breakpoint; for some threads only; disabled"},
        {"! i", UI_ERROR, "An error, and a note"},
        {"[1.5]", UI_READ, "A word that was just read, or is about to be"},
        {"<1.5>", UI_CHANGED, "A word that was just written, or is about to be"},
        {"[none]", UI_ERROR, "An access that reaches no memory"},
        {"undef", UI_UNDEFINED, "A value that Direct3D leaves undefined"},
        {"0.3333~", UI_PLAIN, "Rounded to fit; put the cursor on it for every digit"},
    };
    ui_write(out, UI_STRONG, "Marks\n");
    for (size_t i = 0; i < UI_COUNT(marks); i++) {
        ui_write(out, marks[i].style, "  %s%*s", marks[i].mark, KEYS_WIDTH - ui_text_width(marks[i].mark), "");
        ui_write(out, UI_PLAIN, "%s\n", marks[i].meaning);
    }
}

/* Sets the second half of a text beside the first. It is cut where a chapter starts. */
static void show_in_two_columns(ui_writer *out, ui_page *text)
{
    const size_t rows = ui_page_wrap(text, COLUMN_WIDTH);
    size_t half = rows / 2;
    while (half < rows && text->text[text->starts[half]] != '\n') {
        half++;
    }
    for (size_t row = 0; row < half; row++) {
        const char *line = text->text + text->starts[row];
        const size_t length = strcspn(line, "\n");
        ui_page_write(text, text->starts[row], text->starts[row] + length, out);
        ui_write(out, UI_PLAIN, "%*s", COLUMN_WIDTH - (int)length, "");
        ui_page_write_row(text, half + 1 + row, out);
        ui_write(out, UI_PLAIN, "%s", half + 1 + row < rows ? "" : "\n");
    }
}

static void measure(ui_pane *pane, const ui_scene *scene)
{
    ui_writer *out = ui_pane_start_text(pane);
    ui_page text = ui_page_new();
    const ui_key_chapter *chapter = NULL;
    (void)scene;
    for (size_t i = 0; (chapter = ui_key_chapter_at(i)); i++) {
        ui_write(&text.writer, UI_STRONG, "%s\n", chapter->title);
        for (const ui_key *key = chapter->keys; key->help; key++) {
            show_key(&text.writer, key);
        }
        ui_write(&text.writer, UI_PLAIN, "\n");
    }
    show_marks(&text.writer);
    if (pane->box.width > 2 * COLUMN_WIDTH) {
        show_in_two_columns(out, &text);
    } else {
        ui_page_write(&text, 0, text.length, out);
    }
    pane->page.hang = 2 + KEYS_WIDTH;
    ui_page_clear(&text);
}

const ui_pane_class ui_help_pane = {"Help", sizeof(ui_pane), .measure = measure};
