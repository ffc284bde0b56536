/* HLSL variables as a thread sees them. A path is a variable's name with any members, indices and swizzles. */
#ifndef SM5_DEBUG_SOURCE_VARIABLE_H
#define SM5_DEBUG_SOURCE_VARIABLE_H

#include "debug/expression.h"
#include "source/variables.h"

/* How long the path at the start of `text` is; 0 if its name is no variable's anywhere in the program. */
size_t sm5_variable_path_length(const sm5_program *program, const char *text);

/* Whether the name that starts `path` means a variable where the thread stands. */
bool sm5_variable_in_scope(sm5_subject subject, const char *path);

/* The path's scalars. Fails if one has no location. */
sm5_status sm5_variable_value(sm5_subject subject, const char *path, sm5_value *out, sm5_error *err);

/* Fails unless the path's scalars now lie together in one register or element. */
sm5_status sm5_variable_place(sm5_subject subject, const char *path, sm5_place *out, sm5_error *err);

/* Looks in `frame` and then in its callers. SM5_ERR_NOT_FOUND if the whole of `path` is not one of theirs. */
sm5_status sm5_resolve_variable(sm5_subject subject, uint32_t frame, const char *path, sm5_variable_part *out,
                                sm5_error *err);

/* The word of a scalar, or the two of a double; false if it has no location. */
bool sm5_scalar_place(sm5_subject subject, const sm5_variable_part *scalar, sm5_place *out);

/* Word i of that place, with the scalar's type. */
sm5_word sm5_scalar_word(sm5_subject subject, const sm5_variable_part *scalar, const sm5_place *place, uint32_t i);

#endif
