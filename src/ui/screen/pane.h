/* A pane is a scrolling list, and a class that says what its rows hold. */
#ifndef SM5_UI_SCREEN_PANE_H
#define SM5_UI_SCREEN_PANE_H

#include "ui/screen/keymap.h"
#include "ui/screen/list.h"
#include "ui/screen/pen.h"
#include "ui/screen/scene.h"
#include "ui/show/memory.h"

enum { UI_SUBJECT_SIZE = UI_MEMBER_SIZE, UI_TEXT_MARGIN = 1 };

typedef struct ui_pane_class ui_pane_class;

/* Each class has a struct that starts with this. */
typedef struct ui_pane {
    const ui_pane_class *class;
    ui_list list;
    ui_page page;  /* shown while the list is cursorless: a pane's text, or why it has no rows */
    int head_rows; /* that stay put above the list */
    ui_box box;    /* without the title; empty while the pane is hidden */
    bool focused;
    uint64_t raised; /* of the panes that share a place, the one raised last is shown */
} ui_pane;

/* Any function may be NULL. */
struct ui_pane_class {
    const char *name;
    size_t size;
    const ui_key *keys[2];

    /* After each command, whether the pane is shown or not. */
    void (*update)(ui_pane *pane, const ui_scene *scene);

    /* Before it is drawn: sets the list's size for the pane's box, or writes the page. */
    void (*measure)(ui_pane *pane, const ui_scene *scene);

    /* What follows the name. A hidden pane has room for a word at most. */
    void (*title)(const ui_pane *pane, const ui_scene *scene, ui_writer *out);

    /* The rows of the head are numbered -head_rows to -1. */
    void (*draw_row)(const ui_pane *pane, const ui_scene *scene, int64_t row, ui_pen *pen);

    /* What is under the cursor, as a command would name it. False if nothing is. */
    bool (*subject)(const ui_pane *pane, const ui_scene *scene, char subject[UI_SUBJECT_SIZE]);

    /* One line about that. */
    void (*describe)(const ui_pane *pane, const ui_scene *scene, ui_writer *out);

    /* The text in which a search looks. */
    const char *(*row_text)(const ui_pane *pane, const ui_scene *scene, int64_t row);

    void (*release)(ui_pane *pane);
};

/* NULL if memory runs out. */
ui_pane *ui_pane_new(const ui_pane_class *class);

/* Takes NULL too. */
void ui_pane_free(ui_pane *pane);

bool ui_pane_is_shown(const ui_pane *pane);

/* Sizes the list for the pane's box. */
void ui_pane_fit(ui_pane *pane, const ui_scene *scene);

void ui_pane_draw(const ui_pane *pane, const ui_scene *scene);

bool ui_pane_subject(const ui_pane *pane, const ui_scene *scene, char subject[UI_SUBJECT_SIZE]);

/* For `measure`: shows text instead of rows. Returns the writer for it. */
ui_writer *ui_pane_start_text(ui_pane *pane);

/* For `measure`: shows rows. */
void ui_pane_set_rows(ui_pane *pane, int64_t rows, int head_rows);

/* For `draw_row`: moves the pen to a cell of a grid, and gives it the ground for that cell. */
void ui_pane_start_cell(const ui_pane *pane, int64_t row, int64_t column, ui_pen *pen);

#endif
