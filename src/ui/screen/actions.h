/* What the keys that work in every pane do, where that is more than a fixed command. */
#ifndef SM5_UI_SCREEN_ACTIONS_H
#define SM5_UI_SCREEN_ACTIONS_H

#include "ui/screen/desk.h"

/* `variant` comes from the key's row: mostly a direction, 1 or -1. */
typedef void ui_action(ui_desk *desk, int variant);

ui_action ui_run_to_cursor, ui_toggle_breakpoint, ui_change_thread, ui_change_group;
ui_action ui_change_pane, ui_toggle_zoom, ui_cycle_type, ui_close, ui_repaint, ui_start_command, ui_open_help;
ui_action ui_start_search, ui_repeat_search;
ui_action ui_move_by_row, ui_move_by_column, ui_move_by_page, ui_move_to_end;

/* Does what a row of the keymap says. */
void ui_press(ui_desk *desk, const ui_key *key);

/* Runs a line that was typed as a command. */
ui_answer_handler ui_run_typed;

#endif
