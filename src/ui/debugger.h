/* An interactive session. The prompt, the screen and command files all drive it through ui_execute(). */
#ifndef SM5_UI_DEBUGGER_H
#define SM5_UI_DEBUGGER_H

#include "ui/setup.h"

typedef struct ui_display {
    char *expression;
    sm5_type type;
} ui_display;

typedef struct ui_debugger {
    ui_target target;
    ui_writer *out;
    bool quiet_stops; /* the screen shows a stop by itself */
    bool quitting;
    uint32_t source_depth;
    char *repeat; /* what an empty line does, or NULL */
    ui_display *displays;
    uint32_t display_count;
    uint32_t messages_shown; /* of the shader's printf */
    sm5_instant *causes;     /* one for each line of the last `why` */
    uint32_t cause_count;
} ui_debugger;

/* Frees what commands have left in it, but not its target. */
void ui_debugger_release(ui_debugger *debugger);

/* Shows the value of each display, from this index on. */
void ui_show_displays(const ui_debugger *debugger, uint32_t first);

/* Runs one command. */
sm5_status ui_execute(ui_debugger *debugger, const char *line, sm5_error *err);

/* The same for a line that the user typed: an empty one repeats a step, and an error is written out. */
void ui_execute_typed(ui_debugger *debugger, const char *line);

/* Runs a file of commands up to the first that fails. */
sm5_status ui_execute_file(ui_debugger *debugger, const char *path, sm5_error *err);

/* The ways to finish the word that ends `line`. */
typedef struct ui_completions {
    const char *word; /* points into the line */
    char candidates[256][2 * SM5_NAME_SIZE];
    uint32_t count;
    size_t shared; /* how many characters they all start with */
} ui_completions;

void ui_complete(const ui_debugger *debugger, const char *line, ui_completions *out);

/* Runs the -ex and -x commands, up to the first that fails. */
sm5_status ui_execute_arguments(ui_debugger *debugger, sm5_error *err);

struct ui_page;

/* The two front ends. Each returns when the user quits. `opening` is what was written before the screen began. */
sm5_status ui_prompt(ui_debugger *debugger, sm5_error *err);
sm5_status ui_screen(ui_debugger *debugger, const struct ui_page *opening, sm5_error *err);

#endif
