/* Numbers by key, so that a look-up does not grow with the program. A zeroed map is empty; free(entries) ends it. */
#ifndef SM5_PROGRAM_MAP_H
#define SM5_PROGRAM_MAP_H

#include <sm5dbg/base.h>

typedef struct sm5_map {
    struct sm5_map_entry *entries;
    uint32_t count, capacity;
} sm5_map;

static inline uint64_t sm5_map_key(uint32_t kind, uint32_t number)
{
    return (uint64_t)kind << 32 | number;
}

/* SM5_NONE if the key is absent. */
uint32_t sm5_map_get(const sm5_map *map, uint64_t key);

/* Adds or replaces. False when out of memory, which only adding can be. */
bool sm5_map_put(sm5_map *map, uint64_t key, uint32_t value);

#endif
