/* Many small allocations with one lifetime. A zeroed arena is empty. */
#ifndef SM5_BASE_ARENA_H
#define SM5_BASE_ARENA_H

#include <stddef.h>

typedef struct sm5_arena {
    struct sm5_arena_block *newest;
} sm5_arena;

/* Zeroed memory that never moves, or NULL. */
void *sm5_arena_alloc(sm5_arena *arena, size_t size);
char *sm5_arena_string(sm5_arena *arena, const char *string);
void sm5_arena_free(sm5_arena *arena);

#endif
