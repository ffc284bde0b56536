/* The panes, one to a file, and the little that the rest of the screen knows about them. */
#ifndef SM5_UI_SCREEN_PANES_PANES_H
#define SM5_UI_SCREEN_PANES_PANES_H

#include "ui/screen/desk.h"

extern const ui_pane_class ui_source_pane, ui_listing_pane, ui_effect_pane, ui_registers_pane, ui_memory_pane,
    ui_threads_pane, ui_findings_pane, ui_watches_pane, ui_console_pane, ui_help_pane, ui_output_pane;

extern const ui_key ui_word_keys[], ui_memory_keys[], ui_thread_keys[], ui_finding_keys[], ui_watch_keys[];

bool ui_has_source(const ui_scene *scene);

/* Of the line under the cursor. */
ui_gutter ui_source_gutter(const ui_pane *pane);

/* Takes SM5_NONE too. */
void ui_listing_select(ui_pane *pane, uint32_t instruction);

/* Lets the two memory panes share out the current access. Returns the one that has gone to it, or NULL. */
const ui_pane *ui_memory_follow(ui_pane *first, ui_pane *second, const ui_scene *scene);

/* Adds a command, which may be NULL, and its output. */
void ui_console_add(ui_pane *pane, const char *command, const ui_page *output);

#endif
