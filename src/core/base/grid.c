#include "base/grid.h"

#include "base/bits.h"

sm5_id sm5_thread_id(const sm5_grid *grid, sm5_thread thread)
{
    const sm5_id size = grid->group_size;
    const sm5_id group = sm5_unflatten(thread.group, grid->groups);
    const sm5_id local = sm5_unflatten(thread.index, size);
    return (sm5_id){group.x * size.x + local.x, group.y * size.y + local.y, group.z * size.z + local.z};
}

sm5_status sm5_find_thread(const sm5_grid *grid, sm5_id id, sm5_thread *out, sm5_error *err)
{
    const sm5_id size = grid->group_size;
    const sm5_id groups = grid->groups;
    const sm5_id group = {id.x / size.x, id.y / size.y, id.z / size.z};
    const sm5_id threads = grid->threads;
    if (id.x >= threads.x || id.y >= threads.y || id.z >= threads.z) {
        return sm5_fail(err, SM5_ERR_NOT_FOUND,
                        "there is no thread " SM5_ID_FORMAT "; the dispatch has %" PRIu32 " x %" PRIu32 " x %" PRIu32,
                        SM5_ID_ARGUMENTS(id), SM5_ID_ARGUMENTS(threads));
    }
    out->group = ((uint64_t)group.z * groups.y + group.y) * groups.x + group.x;
    out->index = (id.z % size.z * size.y + id.y % size.y) * size.x + id.x % size.x;
    return SM5_OK;
}

/* A Feistel network on the smallest even number of bits that holds every group. Walking on until a number is in range
 * again keeps it a permutation, and running the rounds backwards undoes it. */
static uint64_t shuffle(uint64_t number, uint64_t count, uint64_t seed, bool undo)
{
    enum { ROUNDS = 4 };
    const uint32_t half = sm5_highest_bit(count | 1) / 2 + 1;
    const uint64_t mask = sm5_low_bits(half);
    do {
        uint64_t halves[2] = {number & mask, number >> half};
        for (uint32_t i = 0; i < ROUNDS; i++) {
            const uint32_t round = undo ? ROUNDS - 1 - i : i;
            halves[round % 2] ^= sm5_scramble(sm5_scramble(seed + round) ^ halves[1 - round % 2]) & mask;
        }
        number = halves[1] << half | halves[0];
    } while (number >= count);
    return number;
}

static uint64_t reorder(const sm5_grid *grid, uint64_t number, bool undo)
{
    const uint64_t count = sm5_volume(grid->groups);
    switch (grid->schedule.kind) {
    case SM5_SCHEDULE_REVERSE:
        return count - 1 - number;
    case SM5_SCHEDULE_SEEDED:
        return shuffle(number, count, grid->schedule.seed, undo);
    default:
        return number;
    }
}

uint64_t sm5_group_at(const sm5_grid *grid, uint64_t turn)
{
    return reorder(grid, turn, false);
}

uint64_t sm5_turn_of(const sm5_grid *grid, uint64_t group)
{
    return reorder(grid, group, true);
}
