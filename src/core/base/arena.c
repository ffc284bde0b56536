#include "base/arena.h"

#include <stdlib.h>
#include <string.h>

enum { BLOCK_SIZE = 16384, ALIGNMENT = _Alignof(max_align_t) };

struct sm5_arena_block {
    struct sm5_arena_block *older;
    size_t used, size;
    _Alignas(max_align_t) char bytes[];
};

void *sm5_arena_alloc(sm5_arena *arena, size_t size)
{
    size = (size + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
    struct sm5_arena_block *block = arena->newest;
    if (!block || size > block->size - block->used) {
        const size_t room = size > BLOCK_SIZE ? size : BLOCK_SIZE;
        block = calloc(1, sizeof *block + room);
        if (!block) {
            return NULL;
        }
        block->older = arena->newest;
        block->size = room;
        arena->newest = block;
    }
    block->used += size;
    return block->bytes + block->used - size;
}

char *sm5_arena_string(sm5_arena *arena, const char *string)
{
    const size_t size = strlen(string) + 1;
    char *copy = sm5_arena_alloc(arena, size);
    return copy ? memcpy(copy, string, size) : NULL;
}

void sm5_arena_free(sm5_arena *arena)
{
    while (arena->newest) {
        struct sm5_arena_block *block = arena->newest;
        arena->newest = block->older;
        free(block);
    }
}
