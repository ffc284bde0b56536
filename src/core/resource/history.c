#include "resource/history.h"

#include "base/bits.h"
#include "base/pages.h"
#include "resource/buffer.h"

#include <stdlib.h>

enum { MAX_CHECKPOINTS = 512, BLOCK_ALIGNMENT = 64, SMALLEST_SLAB = 16, LARGEST_SLAB = 4096 };

/* What a page can hold besides a version, whose serial numbers follow these. */
enum { HOLDS_ZEROS, HOLDS_INITIAL, HOLDS_CHANGES, FIRST_SERIAL };

/* A page as it was at a checkpoint. */
typedef struct version {
    sm5_moment moment;
    uint64_t serial;
    sm5_store *store;
    uint32_t page;
    struct version *older;   /* of the same page */
    struct version *sibling; /* of the same checkpoint */
    uint8_t bytes[SM5_PAGE_SIZE];
} version;

/* Versions are allocated many at a time, since asking the system for each costs more than filling it. */
typedef struct slab {
    struct slab *previous;
    size_t used, capacity;
    version versions[];
} slab;

struct sm5_page {
    uint64_t era; /* it is up to date if this is the history's */
    uint64_t holds;
    version *newest;
};

typedef struct block {
    void *bytes;
    size_t size;
    sm5_lifetime lifetime;
    bool owned;
} block;

typedef struct checkpoint {
    sm5_mark mark;
    uint8_t *blocks;
    size_t blocks_size;
    version *versions;
} checkpoint;

struct sm5_history {
    uint64_t budget, size;
    uint64_t era; /* goes up with each restore */
    uint64_t next_serial;
    sm5_mark base;
    slab *slab;
    version *spare; /* linked as siblings */
    SM5_ARRAY(block) blocks;
    SM5_ARRAY(sm5_store *) stores;
    SM5_ARRAY(checkpoint) checkpoints; /* in order of time */
};

sm5_history *sm5_history_create(uint64_t budget)
{
    sm5_history *history = malloc(sizeof *history);
    if (history) {
        *history = (sm5_history){.budget = budget, .era = 1, .next_serial = FIRST_SERIAL};
    }
    return history;
}

bool sm5_history_track(sm5_history *history, void *bytes, size_t size, sm5_lifetime lifetime)
{
    block *tracked = SM5_PUSH(history->blocks);
    if (tracked) {
        *tracked = (block){bytes, size, lifetime, false};
    }
    return tracked != NULL;
}

void *sm5_history_block(sm5_history *history, size_t size, sm5_lifetime lifetime)
{
    const size_t padded = (size + SM5_SLACK + BLOCK_ALIGNMENT) / BLOCK_ALIGNMENT * BLOCK_ALIGNMENT;
    void *bytes = aligned_alloc(BLOCK_ALIGNMENT, padded);
    if (!bytes || !sm5_history_track(history, bytes, size, lifetime)) {
        free(bytes);
        return NULL;
    }
    history->blocks.items[history->blocks.count - 1].owned = true;
    return memset(bytes, 0, padded);
}

static size_t pages_for(size_t size)
{
    return (size + SM5_SLACK + SM5_PAGE_SIZE - 1) >> SM5_PAGE_SHIFT;
}

/* Like realloc(), but what is added is zero, and stays untouched so that the system need not back it yet. */
static bool extend(void *address, size_t size, size_t new_size)
{
    void *old = NULL;
    memcpy(&old, address, sizeof old);
    void *bytes = calloc(new_size, 1);
    if (!bytes) {
        return false;
    }
    sm5_prefer_huge_pages(bytes, new_size);
    if (old) {
        memcpy(bytes, old, size);
    }
    free(old);
    memcpy(address, &bytes, sizeof bytes);
    return true;
}

bool sm5_store_grow(sm5_store *store, size_t size)
{
    const size_t had = pages_for(store->size);
    const size_t pages = pages_for(size);
    if (!extend(&store->bytes, had * SM5_PAGE_SIZE, pages * SM5_PAGE_SIZE) ||
        (store->history && !(extend(&store->pages, had * sizeof *store->pages, pages * sizeof *store->pages) &&
                             extend(&store->dirty, had * sizeof *store->dirty, pages * sizeof *store->dirty)))) {
        return false;
    }
    store->size = size;
    return true;
}

sm5_store *sm5_history_store(sm5_history *history, size_t size, const uint8_t *initial)
{
    sm5_store *store = malloc(sizeof *store);
    sm5_store **kept = store ? SM5_PUSH(history->stores) : NULL;
    if (!kept) {
        free(store);
        return NULL;
    }
    *store = (sm5_store){.history = history->budget ? history : NULL, .initial = initial};
    *kept = store;
    if (!sm5_store_grow(store, size)) {
        return NULL;
    }
    if (initial && !store->history) {
        memcpy(store->bytes, initial, size);
    }
    return store;
}

/* The link to a page's latest version at or before a moment. */
static version **link_at(struct sm5_page *page, sm5_moment moment)
{
    version **link = &page->newest;
    while (*link && sm5_moment_compare((*link)->moment, moment) > 0) {
        link = &(*link)->older;
    }
    return link;
}

static void bring_up_to_date(sm5_store *store, size_t number)
{
    struct sm5_page *page = &store->pages[number];
    const version *wanted = *link_at(page, store->history->base.moment);
    const uint64_t holds = wanted ? wanted->serial : store->initial ? HOLDS_INITIAL : HOLDS_ZEROS;
    const size_t offset = number << SM5_PAGE_SHIFT;
    page->era = store->history->era;
    if (page->holds == holds) {
        return;
    }
    page->holds = holds;
    if (wanted) {
        memcpy(store->bytes + offset, wanted->bytes, SM5_PAGE_SIZE);
    } else if (!store->initial) {
        memset(store->bytes + offset, 0, SM5_PAGE_SIZE);
    } else if (offset < store->size) {
        memcpy(store->bytes + offset, store->initial + offset, sm5_min64(SM5_PAGE_SIZE, store->size - offset));
    }
}

void sm5_store_touch_pages(sm5_store *store, size_t offset, size_t size, bool write)
{
    for (size_t number = offset >> SM5_PAGE_SHIFT; number << SM5_PAGE_SHIFT < offset + size; number++) {
        struct sm5_page *page = &store->pages[number];
        if (page->era != store->history->era) {
            bring_up_to_date(store, number);
        }
        if (write && page->holds != HOLDS_CHANGES) {
            page->holds = HOLDS_CHANGES;
            store->dirty[store->dirty_count++] = (uint32_t)number;
        }
    }
}

/* How many checkpoints lie at or before a moment. */
static uint32_t count_up_to(const sm5_history *history, sm5_moment moment)
{
    uint32_t count = history->checkpoints.count;
    while (count > 0 && sm5_moment_compare(history->checkpoints.items[count - 1].mark.moment, moment) > 0) {
        count--;
    }
    return count;
}

bool sm5_history_find(const sm5_history *history, sm5_moment moment, sm5_mark *out)
{
    const uint32_t count = count_up_to(history, moment);
    if (count > 0) {
        *out = history->checkpoints.items[count - 1].mark;
    }
    return count > 0;
}

static version *new_version(sm5_history *history)
{
    version *v = history->spare;
    if (v) {
        history->spare = v->sibling;
        return v;
    }
    if (!history->slab || history->slab->used == history->slab->capacity) {
        const size_t capacity = history->slab ? sm5_min64(4 * history->slab->capacity, LARGEST_SLAB) : SMALLEST_SLAB;
        slab *added = malloc(sizeof *added + capacity * sizeof(version));
        if (!added) {
            return NULL;
        }
        sm5_prefer_huge_pages(added, capacity * sizeof(version));
        *added = (slab){history->slab, 0, capacity};
        history->slab = added;
    }
    return &history->slab->versions[history->slab->used++];
}

static void release_version(sm5_history *history, version *v)
{
    v->sibling = history->spare;
    history->spare = v;
}

/* Removes a checkpoint. The next one inherits the pages that it has no version of. */
static void drop(sm5_history *history, uint32_t index)
{
    const checkpoint dropped = history->checkpoints.items[index];
    SM5_REMOVE(history->checkpoints, index);
    checkpoint *heir = index < history->checkpoints.count ? &history->checkpoints.items[index] : NULL;
    for (version *v = dropped.versions, *next = NULL; v; v = next) {
        struct sm5_page *page = &v->store->pages[v->page];
        next = v->sibling;
        if (heir && *link_at(page, heir->mark.moment) == v) {
            v->moment = heir->mark.moment;
            v->sibling = heir->versions;
            heir->versions = v;
        } else {
            *link_at(page, v->moment) = v->older;
            history->size -= sizeof *v;
            release_version(history, v);
        }
    }
    history->size -= dropped.blocks_size;
    free(dropped.blocks);
}

/* The checkpoint whose loss makes the shortest gap, or 0 if none can go. The first and the base must stay. */
static uint32_t least_missed(const sm5_history *history)
{
    const checkpoint *all = history->checkpoints.items;
    const uint32_t count = history->checkpoints.count;
    uint32_t chosen = 0;
    uint64_t shortest = UINT64_MAX;
    for (uint32_t i = 1; i < count; i++) {
        const uint64_t gap = i + 1 < count ? all[i + 1].mark.work - all[i - 1].mark.work : UINT64_MAX - 1;
        if (gap < shortest && sm5_moment_compare(all[i].mark.moment, history->base.moment) != 0) {
            shortest = gap;
            chosen = i;
        }
    }
    return chosen;
}

static bool make_room(sm5_history *history, uint64_t size)
{
    if (history->checkpoints.count == 0) {
        return true; /* without a first one there is no way back */
    }
    while (size <= history->budget &&
           (history->size + size > history->budget || history->checkpoints.count >= MAX_CHECKPOINTS)) {
        const uint32_t index = least_missed(history);
        if (index == 0) {
            return false;
        }
        drop(history, index);
    }
    return size <= history->budget;
}

/* Copies the tracked blocks to or from `copy`, which may be NULL, and returns their size. */
static size_t copy_blocks(const sm5_history *history, sm5_moment moment, uint8_t *copy, bool restoring)
{
    size_t size = 0;
    for (uint32_t i = 0; i < history->blocks.count; i++) {
        const block *tracked = &history->blocks.items[i];
        if (tracked->lifetime == SM5_FOR_GROUP && moment.tick == 0) {
            continue;
        }
        if (copy) {
            memcpy(restoring ? tracked->bytes : copy + size, restoring ? copy + size : tracked->bytes, tracked->size);
        }
        size += tracked->size;
    }
    return size;
}

static uint64_t dirty_pages(const sm5_history *history)
{
    uint64_t count = 0;
    for (uint32_t i = 0; i < history->stores.count; i++) {
        count += history->stores.items[i]->dirty_count;
    }
    return count;
}

static void release_versions(sm5_history *history, version *list)
{
    for (version *next = NULL; list; list = next) {
        next = list->sibling;
        release_version(history, list);
    }
}

/* Copies every dirty page, or none. */
static bool copy_pages(sm5_history *history, checkpoint *saved)
{
    for (uint32_t i = 0; i < history->stores.count; i++) {
        sm5_store *store = history->stores.items[i];
        for (uint32_t k = 0; k < store->dirty_count; k++) {
            version *v = new_version(history);
            if (!v) {
                release_versions(history, saved->versions);
                return false;
            }
            v->moment = saved->mark.moment;
            v->serial = history->next_serial++;
            v->store = store;
            v->page = store->dirty[k];
            v->sibling = saved->versions;
            memcpy(v->bytes, store->bytes + ((size_t)v->page << SM5_PAGE_SHIFT), SM5_PAGE_SIZE);
            saved->versions = v;
        }
    }
    return true;
}

static bool add_checkpoint(sm5_history *history, sm5_mark now)
{
    checkpoint saved = {.mark = now, .blocks_size = copy_blocks(history, now.moment, NULL, false)};
    const uint64_t size = saved.blocks_size + dirty_pages(history) * sizeof(version);
    saved.blocks = make_room(history, size) ? malloc(saved.blocks_size + 1) : NULL;
    const uint32_t index = count_up_to(history, now.moment);
    if (!saved.blocks || !SM5_INSERT(history->checkpoints, index)) {
        free(saved.blocks);
        return false;
    }
    if (!copy_pages(history, &saved)) {
        SM5_REMOVE(history->checkpoints, index);
        free(saved.blocks);
        return false;
    }
    copy_blocks(history, now.moment, saved.blocks, false);
    for (version *v = saved.versions; v; v = v->sibling) {
        version **link = link_at(&v->store->pages[v->page], now.moment);
        v->older = *link;
        *link = v;
    }
    history->checkpoints.items[index] = saved;
    history->size += size;
    return true;
}

bool sm5_history_save(sm5_history *history, sm5_mark now)
{
    sm5_mark found;
    const bool exists =
        sm5_history_find(history, now.moment, &found) && sm5_moment_compare(found.moment, now.moment) == 0;
    if (!history->budget || (!exists && !add_checkpoint(history, now))) {
        return false;
    }
    for (uint32_t i = 0; i < history->stores.count; i++) {
        sm5_store *store = history->stores.items[i];
        for (; store->dirty_count > 0; store->dirty_count--) {
            struct sm5_page *page = &store->pages[store->dirty[store->dirty_count - 1]];
            const version *same = *link_at(page, now.moment);
            page->holds = same ? same->serial : history->next_serial++;
        }
    }
    history->base = now;
    return true;
}

void sm5_history_restore(sm5_history *history, sm5_moment moment)
{
    const checkpoint *saved = &history->checkpoints.items[count_up_to(history, moment) - 1];
    copy_blocks(history, moment, saved->blocks, true);
    for (uint32_t i = 0; i < history->stores.count; i++) {
        history->stores.items[i]->dirty_count = 0;
    }
    history->base = saved->mark;
    history->era++;
}

sm5_mark sm5_history_base(const sm5_history *history)
{
    return history->base;
}

void sm5_history_forget_after(sm5_history *history, sm5_moment moment)
{
    const uint32_t kept = count_up_to(history, moment);
    while (history->checkpoints.count > kept) {
        drop(history, history->checkpoints.count - 1);
    }
}

bool sm5_store_last_written(sm5_store *store, size_t offset, sm5_moment moment, sm5_moment *out)
{
    const version *latest = *link_at(&store->pages[offset >> SM5_PAGE_SHIFT], moment);
    if (latest) {
        *out = latest->moment;
    }
    return latest != NULL;
}

void sm5_history_free(sm5_history *history)
{
    if (!history) {
        return;
    }
    for (uint32_t i = 0; i < history->checkpoints.count; i++) {
        free(history->checkpoints.items[i].blocks);
    }
    for (slab *s = history->slab, *previous = NULL; s; s = previous) {
        previous = s->previous;
        free(s);
    }
    for (uint32_t i = 0; i < history->stores.count; i++) {
        sm5_store *store = history->stores.items[i];
        free(store->bytes);
        free(store->pages);
        free(store->dirty);
        free(store);
    }
    for (uint32_t i = 0; i < history->blocks.count; i++) {
        free(history->blocks.items[i].owned ? history->blocks.items[i].bytes : NULL);
    }
    free(history->checkpoints.items);
    free(history->stores.items);
    free(history->blocks.items);
    free(history);
}
