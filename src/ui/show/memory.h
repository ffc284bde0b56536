/* Resources and their contents. */
#ifndef SM5_UI_SHOW_MEMORY_H
#define SM5_UI_SHOW_MEMORY_H

#include "ui/writer.h"

enum { UI_MEMBER_SIZE = 320 };

/* Whether it has words to show, unlike a sampler or an interface. */
bool ui_holds_words(const sm5_resource_info *info);

/* Gives a word of memory the type that reflection says it has, and writes its HLSL name, or "". */
void ui_reflect_word(const sm5_program *program, uint32_t resource, uint64_t offset, sm5_word *word,
                     char member[UI_MEMBER_SIZE]);

/* The member that a word of a structured buffer's element belongs to, such as "pos.x", or "". `path` is room for it. */
const char *ui_member_of_word(const sm5_program *program, uint32_t resource, uint64_t word, char path[UI_MEMBER_SIZE]);

/* One line on what a slot holds. */
void ui_show_view(ui_writer *out, sm5_session *session, uint32_t resource);

/* A line for each of `count` elements, or for as many as there are. */
void ui_show_elements(ui_writer *out, sm5_session *session, uint32_t resource, uint32_t first, uint32_t count,
                      sm5_type type);

#endif
