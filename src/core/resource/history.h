/* Everything that a dispatch changes, and checkpoints of it.
 *
 * Whatever must go back in time lives in one of two places, and then needs no code of its own for that:
 *  - a tracked block, which every checkpoint copies whole;
 *  - a store, which is versioned by page. A checkpoint keeps only the pages written since the one before, and
 *    restoring costs nothing until a page is touched. So every use of a store must touch its bytes first.
 *
 * A history with a budget of 0 keeps no checkpoints, and its stores are plain memory. */
#ifndef SM5_RESOURCE_HISTORY_H
#define SM5_RESOURCE_HISTORY_H

#include "base/array.h"
#include "base/grid.h"

#define SM5_PAGE_SHIFT 12
#define SM5_PAGE_SIZE ((size_t)1 << SM5_PAGE_SHIFT)

typedef struct sm5_history sm5_history;

typedef struct sm5_store {
    uint8_t *bytes; /* followed by SM5_SLACK more */
    size_t size;

    /* The rest is for history.c. */
    sm5_history *history; /* NULL for plain memory */
    const uint8_t *initial;
    struct sm5_page *pages;
    uint32_t *dirty, dirty_count;
} sm5_store;

typedef enum sm5_lifetime {
    SM5_FOR_DISPATCH,
    SM5_FOR_GROUP, /* set up again for each group, so a checkpoint between groups leaves it out */
} sm5_lifetime;

/* NULL when out of memory. */
sm5_history *sm5_history_create(uint64_t budget);

/* Frees its stores and blocks too. Takes NULL. */
void sm5_history_free(sm5_history *history);

/* A zeroed, tracked block, aligned for vectors; NULL when out of memory. All come before the first checkpoint. */
void *sm5_history_block(sm5_history *history, size_t size, sm5_lifetime lifetime);

/* Tracks memory that the caller owns. */
bool sm5_history_track(sm5_history *history, void *bytes, size_t size, sm5_lifetime lifetime);

/* A store that starts as `initial`, which must outlive it, or as zeros for NULL. NULL when out of memory. */
sm5_store *sm5_history_store(sm5_history *history, size_t size, const uint8_t *initial);

/* Adds zeros to a store that started as zeros, and may move its bytes. It never shrinks again. */
bool sm5_store_grow(sm5_store *store, size_t size);

void sm5_store_touch_pages(sm5_store *store, size_t offset, size_t size, bool write);

/* Each returns the address of `offset`, with `size` bytes from there ready for use. */
static inline const void *sm5_store_read(sm5_store *store, size_t offset, size_t size)
{
    if (store->history) {
        sm5_store_touch_pages(store, offset, size, false);
    }
    return store->bytes + offset;
}

static inline void *sm5_store_write(sm5_store *store, size_t offset, size_t size)
{
    if (store->history) {
        sm5_store_touch_pages(store, offset, size, true);
    }
    return store->bytes + offset;
}

/* Where a checkpoint lies. `work` counts the ticks of all groups, and so measures the cost of a replay. */
typedef struct sm5_mark {
    sm5_moment moment;
    uint64_t work;
} sm5_mark;

/* Keeps the present state, and thins out older checkpoints to stay in the budget. False if it could not, which
 * only makes later replays longer. */
bool sm5_history_save(sm5_history *history, sm5_mark now);

/* Finds the latest checkpoint at or before a moment. */
bool sm5_history_find(const sm5_history *history, sm5_moment moment, sm5_mark *out);

/* Goes to the checkpoint at this moment. At tick 0 the caller must then set its group up again. */
void sm5_history_restore(sm5_history *history, sm5_moment moment);

/* The checkpoint last saved or restored. */
sm5_mark sm5_history_base(const sm5_history *history);

/* Drops the checkpoints after a moment, whose future is about to change. The base must not be one of them. */
void sm5_history_forget_after(sm5_history *history, sm5_moment moment);

/* Finds the latest checkpoint, at or before `moment`, whose stretch may have written the page that holds `offset`. */
bool sm5_store_last_written(sm5_store *store, size_t offset, sm5_moment moment, sm5_moment *out);

#endif
