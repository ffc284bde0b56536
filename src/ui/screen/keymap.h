/* The keymap. Keys, the key bar and the help all come from its rows. */
#ifndef SM5_UI_SCREEN_KEYMAP_H
#define SM5_UI_SCREEN_KEYMAP_H

#include "ui/screen/terminal.h"
#include "ui/writer.h"

typedef struct ui_desk ui_desk;

typedef struct ui_key {
    int codes[2];
    const char *help;
    const char *label; /* on the key bar, or NULL */
    int rank;          /* a narrow key bar keeps the lowest ranks */

    /* A "%s" stands for what is under the cursor. A command that ends in a space is left for the user to finish. */
    const char *command;
    const char *by_line; /* replaces `command` while the user works in the source pane */

    /* For keys that only change what is shown, or that have to work their command out. */
    void (*action)(ui_desk *desk, int variant);
    int variant;
} ui_key;

typedef struct ui_key_chapter {
    const char *title;
    const ui_key *keys; /* up to an empty row */
} ui_key_chapter;

/* The keys that work in every pane. */
extern const ui_key ui_running_keys[], ui_screen_keys[], ui_cursor_keys[];

/* Those, and then the panes' own; NULL past the last. */
const ui_key_chapter *ui_key_chapter_at(size_t index);

/* NULL if none of `keys`, which may be NULL, has this code. */
const ui_key *ui_find_key(const ui_key *keys, int code);

enum { UI_KEY_NAME_SIZE = 16 };

/* Such as "s", "Shift-F11" or "Ctrl-L". `name` is room for it. */
const char *ui_key_name(int code, char name[UI_KEY_NAME_SIZE]);

#endif
