/* Where typed commands are kept between runs. */
#ifndef SM5_UI_HISTORY_FILE_H
#define SM5_UI_HISTORY_FILE_H

/* $XDG_STATE_HOME/sm5dbg/history, with its folder made. The caller frees it; NULL if there is no such place. */
char *ui_history_path(void);

#endif
