/* Words and values as text. */
#ifndef SM5_UI_WORDS_H
#define SM5_UI_WORDS_H

#include "ui/writer.h"

enum { UI_COLUMN = 11 }; /* the width of a word in ui_write_columns() */

/* A word, right-aligned in `width` columns. An undefined one has its own style. */
void ui_write_word(ui_writer *writer, ui_style style, sm5_word word, sm5_type type, int width);

/* One number bare, and several as "(a, b, c)". */
void ui_write_value(ui_writer *writer, const sm5_value *value, sm5_type type);

/* Each number after a blank, in columns that hold still from line to line. It ends the line. */
void ui_write_columns(ui_writer *writer, const sm5_value *value, sm5_type type);

/* One word among its neighbours, since a double takes two. */
typedef struct ui_word_ref {
    const sm5_word *words;
    uint32_t count, index;
} ui_word_ref;

/* A word in at most `width` columns, which is at least 5. Text that had to be cut ends in "~". A double stands in the
 * place of its low word, and its high word is "high". Returns `text`. */
const char *ui_fit_word(ui_word_ref word, sm5_type type, int width, char text[SM5_WORD_TEXT_SIZE]);

/* What a word stands for, read as its own type. */
double ui_word_number(sm5_word word);

#endif
