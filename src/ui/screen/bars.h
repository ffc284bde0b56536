/* The lines above and below the panes. */
#ifndef SM5_UI_SCREEN_BARS_H
#define SM5_UI_SCREEN_BARS_H

#include "ui/screen/desk.h"

/* Returns what they leave for the panes. */
ui_box ui_arrange_bars(ui_desk *desk);

void ui_draw_bars(ui_desk *desk);

/* Replaces the lines at the foot while a command runs. */
void ui_draw_progress(sm5_progress progress);

#endif
