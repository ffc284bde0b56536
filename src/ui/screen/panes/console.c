/* What commands and Lua have written: all of it in the console, and the latest over the panes. */
#include "ui/screen/panes/panes.h"

typedef struct console {
    ui_pane pane;
    bool used;
} console;

void ui_console_add(ui_pane *pane, const char *command, const ui_page *output)
{
    console *self = (console *)pane;
    ui_writer *out = self->used ? &pane->page.writer : ui_pane_start_text(pane);
    self->used = true;
    if (command) {
        ui_write(out, UI_RESOURCE, ":%s\n", command);
    }
    ui_page_write(output, 0, output->length, out);
    ui_write(out, UI_PLAIN, "%s", output->text[output->length - 1] == '\n' ? "" : "\n");
    pane->list.rows.first = INT32_MAX;
}

static void measure(ui_pane *pane, const ui_scene *scene)
{
    (void)scene;
    if (!((const console *)pane)->used) {
        ui_write(ui_pane_start_text(pane), UI_LABEL, "Type : and a command, such as :print r0 or :help");
    }
}

const ui_pane_class ui_console_pane = {"Console", sizeof(console), .measure = measure};

const ui_pane_class ui_output_pane = {.name = "Output", sizeof(ui_pane)};
