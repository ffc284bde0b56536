/* Where and to whom the points apply. */
#include "debug/session.h"

#include <stdlib.h>

static bool is_for_all(const sm5_point *point)
{
    return !point->info.one_thread && !point->info.thread_range && !point->info.one_group;
}

sm5_lanes sm5_point_lanes(const sm5_machine *machine, const sm5_point *point, uint32_t wave, sm5_lanes lanes)
{
    if (is_for_all(point)) {
        return lanes;
    }
    const uint32_t first[3] = {point->first.x, point->first.y, point->first.z};
    const uint32_t last[3] = {point->last.x, point->last.y, point->last.z};
    for (uint32_t axis = 0; lanes && axis < 3; axis++) {
        const uint32_t *ids = sm5_row_of_wave(machine, wave, SM5_REF(SM5_ROW_THREAD_ID + axis))->lane;
        const uint32_t width = last[axis] - first[axis];
        uint32_t any = 0;
        for (uint32_t lane = 0; lane < SM5_LANES; lane++) {
            any |= ids[lane] - first[axis] <= width ? UINT32_MAX : 0;
        }
        lanes = any ? lanes : 0;
        SM5_EACH_BIT (lane, lanes) {
            lanes &= ids[lane] - first[axis] <= width ? lanes : ~sm5_lane_bit(lane);
        }
    }
    return lanes;
}

bool sm5_point_wants(const sm5_machine *machine, const sm5_point *point, uint32_t thread)
{
    const sm5_id id = sm5_thread_id(&machine->grid, (sm5_thread){machine->at.group, thread});
    const bool inside = id.x >= point->first.x && id.y >= point->first.y && id.z >= point->first.z &&
                        id.x <= point->last.x && id.y <= point->last.y && id.z <= point->last.z;
    return point->info.enabled && inside &&
           (!point->condition.root || sm5_expression_holds(&point->condition, sm5_subject_of(machine, thread)));
}

static bool is_trapped(const void *context, uint32_t instruction)
{
    const sm5_session *session = context;
    for (uint32_t i = 0; i < session->points.count; i++) {
        const sm5_point *point = &session->points.items[i];
        if (point->info.enabled &&
            (sm5_is_watchpoint(point) ? sm5_may_trigger(session->timeline.machine, &point->watch, instruction)
                                      : sm5_breaks_at(&point->info, instruction))) {
            return true;
        }
    }
    return false;
}

sm5_status sm5_set_traps(sm5_session *session, sm5_error *err)
{
    if (session->run_lengths) {
        return SM5_OK;
    }
    for (uint32_t i = 0; i < session->points.count; i++) {
        sm5_point *point = &session->points.items[i];
        if (point->info.instruction_count == 1) { /* the types that a sieve relies on are those at one instruction */
            sm5_sieve_build(&point->sieve, &point->condition, session->timeline.machine, point->info.instruction,
                            session->timeline.patches.list.count == 0);
        }
    }
    session->run_lengths = sm5_timeline_traps(&session->timeline, is_trapped, session);
    return session->run_lengths ? SM5_OK : sm5_fail_memory(err);
}

void sm5_forget_traps(sm5_session *session)
{
    free(session->run_lengths);
    session->run_lengths = NULL;
}
