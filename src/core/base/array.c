#include "base/array.h"

#include <stdlib.h>
#include <string.h>

void *sm5_array_insert(void *items_address, uint32_t *count, uint32_t *capacity, size_t item_size, uint32_t index)
{
    char *items = NULL;
    memcpy(&items, items_address, sizeof items);
    if (*count == *capacity) {
        const uint32_t grown = *capacity ? *capacity * 2 : 4;
        items = grown > *capacity ? realloc(items, grown * item_size) : NULL;
        if (!items) {
            return NULL;
        }
        memcpy(items_address, &items, sizeof items);
        *capacity = grown;
    }
    char *item = items + index * item_size;
    memmove(item + item_size, item, (*count - index) * item_size);
    ++*count;
    return memset(item, 0, item_size);
}

void sm5_array_remove(void *items, uint32_t *count, size_t item_size, uint32_t index)
{
    char *item = (char *)items + index * item_size;
    --*count;
    memmove(item, item + item_size, (*count - index) * item_size);
}
