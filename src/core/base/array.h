/* Growable arrays. A zeroed one is empty, and free(array.items) releases it. */
#ifndef SM5_BASE_ARRAY_H
#define SM5_BASE_ARRAY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define SM5_COUNT(array) (sizeof(array) / sizeof((array)[0]))

#define SM5_ARRAY(type) \
    struct { \
        type *items; \
        uint32_t count, capacity; \
    }

/* Opens a zeroed item at `index` and returns it, or NULL when out of memory. Items may move. */
#define SM5_INSERT(array, index) \
    sm5_array_insert(&(array).items, &(array).count, &(array).capacity, sizeof(__typeof__(*(array).items)), index)
#define SM5_PUSH(array) SM5_INSERT(array, (array).count)
#define SM5_REMOVE(array, index) \
    sm5_array_remove((array).items, &(array).count, sizeof(__typeof__(*(array).items)), index)

void *sm5_array_insert(void *items_address, uint32_t *count, uint32_t *capacity, size_t item_size, uint32_t index);
void sm5_array_remove(void *items, uint32_t *count, size_t item_size, uint32_t index);

#endif
