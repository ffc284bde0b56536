/* The line editor at the foot of the screen. libedit cannot draw inside ncurses, but it keeps the history. */
#ifndef SM5_UI_SCREEN_INPUT_H
#define SM5_UI_SCREEN_INPUT_H

#include "ui/history.h"
#include "ui/screen/pen.h"

enum { UI_LINE_SIZE = 1024 };

typedef struct ui_input {
    char text[UI_LINE_SIZE];
    size_t cursor; /* in bytes */
    History *history;
    int age;                  /* how many lines back in the history `text` came from */
    char draft[UI_LINE_SIZE]; /* what was being typed before that */
} ui_input;

/* These load and save the history that the prompt uses too. */
void ui_input_open(ui_input *input);
void ui_input_close(ui_input *input);

void ui_input_set(ui_input *input, const char *text);

/* Puts `length` bytes before the cursor, if there is room. */
void ui_input_insert(ui_input *input, const char *text, size_t length);

/* Types a character or carries out an editing key. */
void ui_input_press(ui_input *input, int code);

/* Adds the line to the history. */
void ui_input_remember(ui_input *input);

/* Returns the column of the cursor. */
int ui_input_draw(const ui_input *input, ui_pen *pen);

#endif
