/* The threads of a dispatch, and its moments. */
#ifndef SM5_BASE_GRID_H
#define SM5_BASE_GRID_H

#include "base/text.h"

#include <inttypes.h>

typedef enum sm5_schedule_kind {
    SM5_SCHEDULE_FORWARD, /* groups in order, whole waves in lockstep */
    SM5_SCHEDULE_REVERSE, /* groups from the last, and one thread at a time from the last */
    SM5_SCHEDULE_SEEDED,  /* groups shuffled, and random threads for random stretches */
} sm5_schedule_kind;

typedef struct sm5_schedule {
    sm5_schedule_kind kind;
    uint64_t seed;
} sm5_schedule;

typedef struct sm5_grid {
    sm5_id groups, group_size;
    sm5_schedule schedule;
    sm5_id threads; /* along each axis; outside compute, the last groups can be part empty */
} sm5_grid;

/* A thread by its two linear numbers, in which x changes fastest. */
typedef struct sm5_thread {
    uint64_t group;
    uint32_t index;
} sm5_thread;

/* A point on the timeline: the group with this place in the schedule has run `tick` instructions, each for
 * one wave. */
typedef struct sm5_moment {
    uint64_t turn, tick;
} sm5_moment;

#define SM5_ID_FORMAT "%" PRIu32 ",%" PRIu32 ",%" PRIu32
#define SM5_ID_ARGUMENTS(id) (id).x, (id).y, (id).z

static inline uint64_t sm5_volume(sm5_id size)
{
    return (uint64_t)size.x * size.y * size.z;
}

static inline sm5_id sm5_unflatten(uint64_t number, sm5_id size)
{
    return (sm5_id){(uint32_t)(number % size.x), (uint32_t)(number / size.x % size.y),
                    (uint32_t)(number / size.x / size.y)};
}

static inline int sm5_moment_compare(sm5_moment a, sm5_moment b)
{
    if (a.turn != b.turn) {
        return a.turn < b.turn ? -1 : 1;
    }
    return (a.tick > b.tick) - (a.tick < b.tick);
}

static inline bool sm5_thread_precedes(sm5_thread a, sm5_thread b)
{
    return a.group != b.group ? a.group < b.group : a.index < b.index;
}

/* The schedule's order of groups, and its inverse. */
uint64_t sm5_group_at(const sm5_grid *grid, uint64_t turn);
uint64_t sm5_turn_of(const sm5_grid *grid, uint64_t group);

sm5_id sm5_thread_id(const sm5_grid *grid, sm5_thread thread);

/* SM5_ERR_NOT_FOUND if the id lies outside the grid. */
sm5_status sm5_find_thread(const sm5_grid *grid, sm5_id id, sm5_thread *out, sm5_error *err);

#endif
