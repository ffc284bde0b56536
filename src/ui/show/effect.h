/* The parts of an effect's drawing. ui_show_effect() puts them together for the prompt, and so does the screen. */
#ifndef SM5_UI_SHOW_EFFECT_H
#define SM5_UI_SHOW_EFFECT_H

#include "ui/words.h"

/* What stands around a word that is read, and around one that is written. */
#define UI_READ_MARKS "[]"
#define UI_WRITE_MARKS "<>"

/* One of the four components in a field of an effect record. */
#define UI_COMPONENT(words, c) ((ui_word_ref){words, 4, (uint32_t)(c)})

typedef struct ui_effect_view {
    const sm5_program *program;
    const sm5_effect *effect;
    sm5_type type;
    int width, height; /* the room that it should keep to */
} ui_effect_view;

/* All but the line that names the instruction. */
void ui_show_effect_body(ui_writer *out, const ui_effect_view *view);

/* The address, and the words around it. */
void ui_show_access(ui_writer *out, const ui_effect_view *view);

/* The texels of a sample with their weights, or those of a gather with their corners. */
void ui_show_texels(ui_writer *out, const ui_effect_view *view);

#endif
