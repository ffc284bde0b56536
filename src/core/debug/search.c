/* Looking into a timeline's past. */
#include "debug/timeline.h"

#include <stdlib.h>

sm5_moment sm5_timeline_set_out(sm5_timeline *timeline)
{
    atomic_store(&timeline->interrupted, false);
    sm5_timeline_bookmark(timeline);
    return sm5_timeline_now(timeline);
}

sm5_status sm5_timeline_come_back(sm5_timeline *timeline, sm5_moment home, sm5_status status, sm5_error *err)
{
    if (atomic_load(&timeline->interrupted)) {
        status = sm5_fail(err, SM5_ERR_STATE, "interrupted");
    }
    const sm5_status returned = sm5_timeline_return(timeline, home, err);
    return returned == SM5_OK ? status : returned;
}

uint32_t *sm5_timeline_traps(const sm5_timeline *timeline, bool (*traps)(const void *context, uint32_t instruction),
                             const void *context)
{
    const uint32_t count = timeline->program->instructions.count;
    bool *trapped = calloc(count + 1, sizeof *trapped);
    uint32_t *lengths = trapped ? calloc(count + 1, sizeof *lengths) : NULL;
    if (lengths) {
        for (uint32_t i = 0; i < count; i++) {
            trapped[i] = traps(context, i);
        }
        sm5_measure_runs(&timeline->machine->code, count, trapped, lengths);
    }
    free(trapped);
    return lengths;
}

/* The end of the latest stretch, up to `end`, that the search has to look at. */
static sm5_moment skip_idle(const sm5_timeline *timeline, const sm5_search *search, sm5_moment end)
{
    sm5_mark nearest;
    sm5_moment written;
    if (!search->store || !sm5_history_find(timeline->machine->history, end, &nearest) ||
        sm5_moment_compare(nearest.moment, end) != 0) {
        return end;
    }
    return sm5_store_last_written(search->store, search->byte, end, &written) ? written : search->from;
}

sm5_status sm5_timeline_search(sm5_timeline *timeline, const sm5_search *search, sm5_error *err)
{
    sm5_status status = SM5_OK;
    sm5_moment end = skip_idle(timeline, search, search->to);
    while (status == SM5_OK && !*search->found && sm5_moment_compare(end, search->from) > 0 &&
           !atomic_load(&timeline->interrupted)) {
        status = sm5_timeline_rewind(timeline, sm5_moment_before(end), err);
        if (status == SM5_OK && sm5_moment_compare(sm5_timeline_now(timeline), search->from) < 0) {
            status = sm5_timeline_return(timeline, search->from, err);
        }
        const sm5_moment start = sm5_timeline_now(timeline);
        if (status == SM5_OK) {
            status = sm5_timeline_advance(timeline, end, &search->observer, err);
        }
        end = skip_idle(timeline, search, start);
    }
    return status;
}
