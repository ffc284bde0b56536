/* Constants and members of buffers by their HLSL names, from the reflection data. */
#ifndef SM5_DEBUG_MEMBER_H
#define SM5_DEBUG_MEMBER_H

#include "debug/expression.h"

/* How long the path at the start of `text` is; 0 if its name is no constant's or structured buffer's. */
size_t sm5_member_path_length(const sm5_program *program, const char *text);

/* Finds a path whose indices may be expressions. */
sm5_status sm5_member_find(sm5_subject subject, const char *path, sm5_member *out, sm5_error *err);

/* Its scalars in order, each as one word or the two of a double. */
sm5_status sm5_member_value(const sm5_machine *machine, const sm5_member *member, sm5_value *out, sm5_error *err);

/* Fails unless its words lie in one element. */
sm5_status sm5_member_place(const sm5_machine *machine, const sm5_member *member, sm5_place *out, sm5_error *err);

/* Writes its value with the names of a struct's members. */
void sm5_member_format(const sm5_member *member, const sm5_value *value, sm5_type type, sm5_text *text);

/* Writes the path of word i of a place, or "", and returns its type, or SM5_TYPE_AUTO. */
sm5_type sm5_member_at(const sm5_machine *machine, const sm5_place *place, uint32_t i, char *path, size_t size);

#endif
