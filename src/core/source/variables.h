/* Finding variables and their parts, and where those live at an instruction. */
#ifndef SM5_SOURCE_VARIABLES_H
#define SM5_SOURCE_VARIABLES_H

#include "source/source.h"

/* What a path such as "p.trail[1].yx" names. */
typedef struct sm5_variable_part {
    const sm5_variable *variable;
    const sm5_hlsl_type *type; /* after a swizzle, that of each scalar */
    uint32_t offset;
    uint32_t pick_count; /* a swizzle of two or more scalars, at these offsets; otherwise 0 */
    uint32_t picks[4];
} sm5_variable_part;

static inline bool sm5_part_is_scalar(const sm5_variable_part *part)
{
    return !part->pick_count && sm5_is_scalar(part->type);
}

static inline bool sm5_part_is_vector(const sm5_variable_part *part)
{
    return part->pick_count || part->type->kind == SM5_HLSL_VECTOR;
}

/* Works out the text between the brackets of a path. */
typedef struct sm5_indexer {
    sm5_status (*evaluate)(const void *context, const char *text, uint32_t *out, sm5_error *err);
    const void *context;
} sm5_indexer;

/* How long the name at the start of `text` is. */
size_t sm5_variable_name_length(const char *text);

/* The variable that a name means in a frame of an instruction, or NULL. */
const sm5_variable *sm5_find_variable(const sm5_program *program, uint32_t instruction, uint32_t frame,
                                      const char *name, size_t length);

/* Whether the name means a variable anywhere in the program. */
bool sm5_is_variable_name(const sm5_program *program, const char *name, size_t length);

/* The bracket that closes the one at `open`, or NULL. */
const char *sm5_closing_bracket(const char *open);

/* Applies the members, indices and swizzles at the start of `selectors`, such as "[2].x". */
sm5_status sm5_select_part(const sm5_variable *variable, const char *selectors, sm5_indexer indexer,
                           sm5_variable_part *out, sm5_error *err);

/* Steps through the elements or members of a part. Zero-initialise it. */
typedef struct sm5_part_cursor {
    uint32_t count;                /* how many have been given */
    const sm5_hlsl_member *member; /* the latest, if it is a struct's */
} sm5_part_cursor;

/* False past the last. A scalar has none. */
bool sm5_next_subpart(const sm5_variable_part *whole, sm5_part_cursor *cursor, sm5_variable_part *out);

/* Adds what selects the latest subpart, such as ".y" or "[2]". */
void sm5_describe_subpart(const sm5_variable_part *whole, const sm5_part_cursor *cursor, sm5_text *text);

/* Where a scalar is while a thread stands before `instruction`; false if it has no location there. */
bool sm5_home_of(const sm5_variable_part *scalar, uint32_t instruction, sm5_home *out);

/* Whether any of a variable has a location there. */
bool sm5_is_resident(const sm5_variable *variable, uint32_t instruction);

#endif
