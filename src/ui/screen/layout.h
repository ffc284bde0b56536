/* Where the panes go on a terminal of any size, and their frames. */
#ifndef SM5_UI_SCREEN_LAYOUT_H
#define SM5_UI_SCREEN_LAYOUT_H

#include "ui/screen/desk.h"

/* Gives each pane its part of `area`, and fits its list to that. */
void ui_arrange_panes(ui_desk *desk, ui_box area);

void ui_draw_panes(ui_desk *desk, ui_box area);

#endif
