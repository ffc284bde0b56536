#include "program/map.h"

#include <stdlib.h>

typedef struct sm5_map_entry {
    uint64_t key;
    uint32_t value;
    bool taken;
} entry;

/* The key's entry, or the free one where it belongs. */
static entry *find(const sm5_map *map, uint64_t key)
{
    const uint32_t mask = map->capacity - 1; /* the capacity is a power of two */
    uint32_t at = (uint32_t)((key ^ key >> 29) * UINT64_C(0x9e3779b97f4a7c15) >> 32) & mask;
    while (map->entries[at].taken && map->entries[at].key != key) {
        at = (at + 1) & mask;
    }
    return &map->entries[at];
}

static bool grow(sm5_map *map)
{
    sm5_map grown = {.count = map->count, .capacity = map->capacity ? 2 * map->capacity : 32};
    grown.entries = calloc(grown.capacity, sizeof *grown.entries);
    if (!grown.entries) {
        return false;
    }
    for (uint32_t i = 0; i < map->capacity; i++) {
        if (map->entries[i].taken) {
            *find(&grown, map->entries[i].key) = map->entries[i];
        }
    }
    free(map->entries);
    *map = grown;
    return true;
}

uint32_t sm5_map_get(const sm5_map *map, uint64_t key)
{
    const entry *found = map->capacity ? find(map, key) : NULL;
    return found && found->taken ? found->value : SM5_NONE;
}

bool sm5_map_put(sm5_map *map, uint64_t key, uint32_t value)
{
    entry *found = map->capacity ? find(map, key) : NULL;
    if (!found || (!found->taken && 2 * map->count >= map->capacity)) {
        if (!grow(map)) {
            return false;
        }
        found = find(map, key);
    }
    map->count += !found->taken;
    *found = (entry){key, value, true};
    return true;
}
