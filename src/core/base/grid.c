#include "base/grid.h"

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
    if (group.x >= groups.x || group.y >= groups.y || group.z >= groups.z) {
        const sm5_id threads = {groups.x * size.x, groups.y * size.y, groups.z * size.z};
        return sm5_fail(err, SM5_ERR_NOT_FOUND,
                        "there is no thread " SM5_ID_FORMAT "; the dispatch has %" PRIu32 " x %" PRIu32 " x %" PRIu32,
                        SM5_ID_ARGUMENTS(id), SM5_ID_ARGUMENTS(threads));
    }
    out->group = ((uint64_t)group.z * groups.y + group.y) * groups.x + group.x;
    out->index = (id.z % size.z * size.y + id.y % size.y) * size.x + id.x % size.x;
    return SM5_OK;
}
