#include "debug/timeline.h"

#include <fenv.h>

enum {
    SLICE = 4096,          /* ticks between looks at the interrupt flag */
    SHORT_REPLAY = 256,    /* ticks that are not worth a checkpoint */
    LEAST_INTERVAL = 2048, /* ticks between checkpoints on the way forward */
    INTERVALS = 256,       /* how many of those a long dispatch is cut into */
};

static sm5_mark mark_of(const sm5_machine *machine)
{
    return (sm5_mark){machine->at.moment, machine->at.past_work + machine->at.moment.tick};
}

static void save_if_further_than(const sm5_timeline *timeline, uint64_t ticks)
{
    sm5_history *history = timeline->machine->history;
    const sm5_mark now = mark_of(timeline->machine);
    if (now.work - sm5_history_base(history).work >= ticks) {
        sm5_history_save(history, now);
    }
}

void sm5_timeline_bookmark(sm5_timeline *timeline)
{
    save_if_further_than(timeline, SHORT_REPLAY);
}

sm5_status sm5_timeline_start(sm5_timeline *timeline, sm5_error *err)
{
    sm5_machine *machine = NULL;
    const sm5_status status =
        sm5_machine_create(timeline->program, timeline->bindings, timeline->groups, &timeline->settings, &machine, err);
    if (status == SM5_OK) {
        sm5_machine_free(timeline->machine);
        timeline->machine = machine;
        timeline->furthest = 0;
        save_if_further_than(timeline, 0);
    }
    return status;
}

void sm5_timeline_free(sm5_timeline *timeline)
{
    sm5_machine_free(timeline->machine);
    timeline->machine = NULL;
}

bool sm5_timeline_finished(const sm5_timeline *timeline)
{
    const sm5_machine *machine = timeline->machine;
    return machine->at.phase == SM5_PHASE_GROUP_DONE && machine->at.moment.turn + 1 >= sm5_volume(machine->grid.groups);
}

/* A checkpoint between groups holds no registers, so one inside a group has to wait longer. */
static void save_in_passing(sm5_timeline *timeline)
{
    const sm5_mark now = mark_of(timeline->machine);
    timeline->furthest = now.work > timeline->furthest ? now.work : timeline->furthest;
    const uint64_t share = timeline->furthest / INTERVALS;
    const uint64_t interval = share > LEAST_INTERVAL ? share : LEAST_INTERVAL;
    save_if_further_than(timeline, now.moment.tick == 0 ? interval : 4 * interval);
}

static void run_to(sm5_timeline *timeline, sm5_moment until, const sm5_observer *observer, bool interruptible)
{
    sm5_machine *machine = timeline->machine;
    const sm5_position *at = &machine->at;
    machine->pause = false;
    while (sm5_moment_compare(at->moment, until) < 0 && at->phase != SM5_PHASE_LIMIT && !machine->pause &&
           !sm5_timeline_finished(timeline) && !(interruptible && atomic_load(&timeline->interrupted))) {
        if (at->phase == SM5_PHASE_GROUP_DONE) {
            sm5_machine_enter_group(machine, at->moment.turn + 1);
        } else {
            const uint64_t last = at->moment.turn == until.turn ? until.tick : UINT64_MAX;
            sm5_machine_run(machine, sm5_min64(last, at->moment.tick + SLICE), observer);
        }
        if (machine->settings.history_bytes) {
            save_in_passing(timeline);
        }
    }
}

/* The host program may round otherwise, flush denormals or trap, and gets its own mode and flags back. */
static sm5_status advance(sm5_timeline *timeline, sm5_moment until, const sm5_observer *observer, bool interruptible,
                          sm5_error *err)
{
    fenv_t host;
    (void)fegetenv(&host);
    (void)fesetenv(FE_DFL_ENV);
    run_to(timeline, until, observer, interruptible);
    (void)fesetenv(&host);
    return timeline->machine->checker.out_of_memory ? sm5_fail_memory(err) : SM5_OK;
}

sm5_status sm5_timeline_advance(sm5_timeline *timeline, sm5_moment until, const sm5_observer *observer, sm5_error *err)
{
    return advance(timeline, until, observer, true, err);
}

sm5_status sm5_timeline_rewind(sm5_timeline *timeline, sm5_moment moment, sm5_error *err)
{
    sm5_machine *machine = timeline->machine;
    sm5_mark found;
    if (!sm5_history_find(machine->history, moment, &found)) {
        return sm5_timeline_start(timeline, err);
    }
    sm5_history_restore(machine->history, found.moment);
    if (found.moment.tick == 0) {
        sm5_machine_enter_group(machine, found.moment.turn);
    }
    sm5_machine_follow_position(machine);
    return SM5_OK;
}

static sm5_status go_to(sm5_timeline *timeline, sm5_moment moment, bool interruptible, sm5_error *err)
{
    const sm5_moment now = sm5_timeline_now(timeline);
    sm5_mark nearest;
    const bool shortcut =
        sm5_history_find(timeline->machine->history, moment, &nearest) && sm5_moment_compare(nearest.moment, now) > 0;
    sm5_status status = SM5_OK;
    if (shortcut || sm5_moment_compare(moment, now) < 0) {
        status = sm5_timeline_rewind(timeline, moment, err);
    }
    if (status == SM5_OK) { /* whoever comes here is likely to want more of this group */
        status = advance(timeline, (sm5_moment){moment.turn, 0}, NULL, interruptible, err);
        sm5_timeline_bookmark(timeline);
    }
    if (status == SM5_OK) {
        status = advance(timeline, moment, NULL, interruptible, err);
        sm5_timeline_bookmark(timeline);
    }
    return status;
}

sm5_status sm5_timeline_seek(sm5_timeline *timeline, sm5_moment moment, sm5_error *err)
{
    return go_to(timeline, moment, true, err);
}

sm5_status sm5_timeline_return(sm5_timeline *timeline, sm5_moment moment, sm5_error *err)
{
    return go_to(timeline, moment, false, err);
}
