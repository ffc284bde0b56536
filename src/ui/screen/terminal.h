/* Takes the terminal over, reads keys and the mouse, and gives the terminal back on every way out. */
#ifndef SM5_UI_SCREEN_TERMINAL_H
#define SM5_UI_SCREEN_TERMINAL_H

#include <curses.h>
#include <stdbool.h>

/* A key's code is a Unicode character, or one of ncurses' KEY_ names put past them all. */
#define UI_KEY(name) (0x110000 + (name))
#define UI_FUNCTION(number) UI_KEY(KEY_F(number))
#define UI_SHIFT_FUNCTION(number) UI_FUNCTION((number) + 12)
#define UI_CONTROL(letter) ((letter)&0x1f)

enum { UI_TAB = '\t', UI_ENTER = '\n', UI_ESCAPE = 27 };

typedef enum ui_event_kind {
    UI_EVENT_NONE, /* a resize, or nothing that matters */
    UI_EVENT_KEY,
    UI_EVENT_CLICK,
    UI_EVENT_WHEEL,
    UI_EVENT_HANGUP,
} ui_event_kind;

typedef struct ui_event {
    ui_event_kind kind;
    int code; /* of a key; of the wheel, -1 for up and 1 for down */
    int x, y;
} ui_event;

/* False if there is no terminal, or it cannot move its cursor. */
bool ui_terminal_open(void);
void ui_terminal_close(void);

/* Waits for the next event. Ctrl-C arrives as Escape. */
ui_event ui_terminal_read(void);

bool ui_terminal_has_input(void);

/* For use while a command runs: takes Escape out of what has been typed, and leaves the rest for later. */
bool ui_terminal_take_escape(void);

#endif
