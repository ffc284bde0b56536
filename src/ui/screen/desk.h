/* The whole screen: its panes, what is open over them, and the commands that change what they show. */
#ifndef SM5_UI_SCREEN_DESK_H
#define SM5_UI_SCREEN_DESK_H

#include "ui/screen/input.h"
#include "ui/screen/pane.h"

/* A pane's value is also its digit key. */
typedef enum ui_pane_id {
    UI_PANE_SOURCE,
    UI_PANE_LISTING,
    UI_PANE_EFFECT,
    UI_PANE_REGISTERS,
    UI_PANE_MEMORY,
    UI_PANE_SECOND_MEMORY,
    UI_PANE_THREADS,
    UI_PANE_FINDINGS,
    UI_PANE_WATCHES,
    UI_PANE_CONSOLE,
    UI_TILED_PANES,
    UI_PANE_HELP = UI_TILED_PANES, /* these two open over the others */
    UI_PANE_OUTPUT,
    UI_PANE_COUNT,
} ui_pane_id;

/* What a click does: press a key, or else focus a pane. */
typedef struct ui_button {
    ui_box box;
    const ui_key *key;
    ui_pane_id pane;
} ui_button;

typedef void ui_answer_handler(ui_desk *desk, const char *answer);

struct ui_desk {
    ui_debugger *debugger;
    ui_scene scene;
    ui_pane *panes[UI_PANE_COUNT];
    ui_pane_id focus;
    ui_pane_id code; /* the listing or the source, whichever had the focus last */
    uint64_t raises;
    bool zoomed;
    ui_pane *overlay; /* or NULL */
    ui_page message;  /* lasts until the next key */

    const char *question; /* while a line is being typed */
    ui_answer_handler *on_answer;
    ui_input input;

    ui_button buttons[64];
    size_t button_count;
};

/* Call ui_desk_close() whatever the outcome. */
bool ui_desk_open(ui_desk *desk, ui_debugger *debugger);
void ui_desk_close(ui_desk *desk);

/* The source pane is there only for a shader that has debug information. */
bool ui_desk_has_pane(const ui_desk *desk, ui_pane_id id);

void ui_desk_focus(ui_desk *desk, ui_pane_id id);

/* The pane that keys go to. */
ui_pane *ui_desk_active(const ui_desk *desk);

/* Runs a command, and shows what it wrote and where it left the session. */
void ui_desk_run(ui_desk *desk, const char *format, ...) UI_PRINTF(2, 3);

/* The second half of that, for commands that were run some other way. `echo` may be NULL. */
void ui_desk_refresh(ui_desk *desk, const char *echo);

/* Opens the line editor. */
void ui_desk_ask(ui_desk *desk, const char *question, const char *start, ui_answer_handler *on_answer);

/* The writer for a message at the foot of the screen. */
ui_writer *ui_desk_say(ui_desk *desk);

void ui_desk_add_button(ui_desk *desk, ui_button button);

#endif
