/* Typed commands, which the prompt and the screen share and keep in $XDG_STATE_HOME/sm5dbg/history. */
#ifndef SM5_UI_HISTORY_H
#define SM5_UI_HISTORY_H

#include <histedit.h>

/* NULL if memory runs out. */
History *ui_history_open(void);

/* Saves it first. Takes NULL too. */
void ui_history_close(History *lines);

#endif
