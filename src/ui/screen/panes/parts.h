/* Pieces of drawing that several panes share. */
#ifndef SM5_UI_SCREEN_PANES_PARTS_H
#define SM5_UI_SCREEN_PANES_PARTS_H

#include "ui/screen/pane.h"
#include "ui/words.h"

/* The marks and the number before a line of code. The text after them pans. */
void ui_draw_gutter(const ui_pane *pane, ui_gutter gutter, int64_t number, ui_pen *pen);

/* Ends a line of code whose `text` was drawn from `column` on: marks the search's matches and the other threads. */
void ui_finish_code(const ui_pane *pane, const ui_scene *scene, ui_gutter gutter, const char *text, int column,
                    ui_pen *pen);

/* Fills a cell of a grid, with a mark on each side of the text. `marks` may be "". */
void ui_draw_cell(const ui_pane *pane, ui_style style, const char *text, const char *marks, ui_pen *pen);

void ui_draw_word(const ui_pane *pane, const ui_scene *scene, ui_style style, ui_word_ref word, const char *marks,
                  ui_pen *pen);

/* A word in full, and as the other types. `member` is its HLSL name, or "". */
void ui_describe_word(ui_writer *out, const char *name, const char *member, ui_word_ref ref);

int ui_digits_of(uint64_t number);

#endif
