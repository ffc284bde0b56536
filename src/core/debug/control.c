/* Continue, step and focus. */
#include "debug/scout.h"

const char *sm5_stop_reason_name(sm5_stop_reason reason)
{
    static const char *const names[] = {
        [SM5_STOP_START] = "start",           [SM5_STOP_STEP] = "step",           [SM5_STOP_BREAKPOINT] = "breakpoint",
        [SM5_STOP_WATCHPOINT] = "watchpoint", [SM5_STOP_FINDING] = "finding",     [SM5_STOP_DONE] = "done",
        [SM5_STOP_LIMIT] = "limit",           [SM5_STOP_INTERRUPT] = "interrupt",
    };
    return (size_t)reason < SM5_COUNT(names) ? names[reason] : NULL;
}

const sm5_stop *sm5_session_stop(const sm5_session *session)
{
    return &session->stop;
}

sm5_id sm5_session_focused(const sm5_session *session)
{
    return sm5_require_threads(session, NULL) == SM5_OK
               ? sm5_thread_id(&session->timeline.machine->grid, session->focus)
               : (sm5_id){0};
}

void sm5_session_interrupt(sm5_session *session)
{
    atomic_store(&session->timeline.interrupted, true);
}

sm5_progress sm5_session_progress(const sm5_session *session)
{
    const sm5_machine *machine = session->timeline.machine;
    if (!machine) {
        return (sm5_progress){0};
    }
    const uint64_t groups = sm5_volume(machine->grid.groups);
    const uint64_t done = machine->at.moment.turn + (machine->at.phase == SM5_PHASE_GROUP_DONE);
    return (sm5_progress){sm5_min64(done, groups), groups, sm5_machine_executed(machine)};
}

/* The thread of the running strand that has executed the most. */
static uint32_t busiest_thread(const sm5_machine *machine)
{
    const uint64_t *steps = machine->waves[machine->at.wave].own_steps;
    uint32_t busiest = sm5_lowest_bit(machine->at.strand.lanes);
    SM5_EACH_BIT (lane, machine->at.strand.lanes) {
        busiest = steps[lane] > steps[busiest] ? lane : busiest;
    }
    return machine->at.wave * SM5_LANES + busiest;
}

static void describe_focus(sm5_session *session, sm5_stop_reason reason)
{
    sm5_thread_info info = {.instruction = SM5_NONE};
    sm5_session_thread(session, session->focus.index, &info);
    session->stop = (sm5_stop){.reason = reason, .thread = info.thread, .instruction = info.instruction};
}

void sm5_arrive(sm5_session *session, sm5_stop_reason reason)
{
    const sm5_machine *machine = session->timeline.machine;
    if (session->focus.group != machine->at.group) {
        session->focus = (sm5_thread){machine->at.group, 0};
    }
    if (machine->at.phase == SM5_PHASE_LIMIT) {
        reason = SM5_STOP_LIMIT;
    } else if (sm5_timeline_finished(&session->timeline)) {
        reason = SM5_STOP_DONE;
    }
    if (reason == SM5_STOP_LIMIT || (reason == SM5_STOP_INTERRUPT && machine->at.phase == SM5_PHASE_RUNNING)) {
        session->focus.index = busiest_thread(machine);
    }
    session->cursor = (sm5_event_key){.moment = machine->at.moment};
    session->pending.count = 0;
    session->stepped_at = UINT64_MAX;
    describe_focus(session, reason);
}

/* Makes an event at the present moment the session's stop, if its point still exists and wants it. */
static bool deliver(sm5_session *session, const sm5_event *event)
{
    const sm5_machine *machine = session->timeline.machine;
    sm5_point *point = sm5_find_point(session, event->stop.point);
    if (!point || (point->condition.root &&
                   !sm5_expression_holds(&point->condition, sm5_subject_of(machine, event->key.thread)))) {
        return false;
    }
    session->focus = (sm5_thread){machine->at.group, event->key.thread};
    session->stop = event->stop;
    point->info.hits++;
    if (point->info.temporary) {
        sm5_session_delete_point(session, point->info.id, NULL);
    }
    return true;
}

static bool deliver_pending(sm5_session *session)
{
    while (session->pending.count > 0) {
        const sm5_event event = session->pending.items[0];
        SM5_REMOVE(session->pending, 0);
        session->cursor = event.key;
        if (deliver(session, &event)) {
            return true;
        }
    }
    return false;
}

static sm5_status begin_moving(sm5_session *session, sm5_error *err)
{
    atomic_store(&session->timeline.interrupted, false);
    return sm5_require_dispatch(session, err);
}

/* Runs until there are pending events, and stands at their moment. With none, the run is over or interrupted. */
static sm5_status find_events(sm5_session *session, sm5_error *err)
{
    sm5_status status = sm5_set_traps(session, err);
    sm5_scout scout = {.session = session, .after = session->cursor, .found = &session->pending};
    const sm5_observer observer = sm5_scout_observer(&scout);
    if (status == SM5_OK) {
        status = sm5_timeline_advance(&session->timeline, SM5_END_OF_TIME, &observer, err);
    }
    if (status == SM5_OK && scout.out_of_memory) {
        status = sm5_fail_memory(err);
    }
    if (status == SM5_OK && session->pending.count > 0) {
        status = sm5_timeline_return(&session->timeline, session->pending.items[0].key.moment, err);
    }
    return status;
}

sm5_status sm5_session_continue(sm5_session *session, sm5_error *err)
{
    sm5_status status = begin_moving(session, err);
    while (status == SM5_OK && !deliver_pending(session)) {
        status = find_events(session, err);
        if (status != SM5_OK || session->pending.count == 0) {
            sm5_arrive(session, SM5_STOP_INTERRUPT);
            break;
        }
    }
    return status;
}

sm5_status sm5_session_run(sm5_session *session, sm5_error *err)
{
    sm5_status status = begin_moving(session, err);
    if (status == SM5_OK) {
        status = sm5_timeline_seek(&session->timeline, SM5_END_OF_TIME, err);
        sm5_arrive(session, SM5_STOP_INTERRUPT);
    }
    return status;
}

typedef struct stepper {
    sm5_scout scout; /* hears only the tick that the thread takes part in */
    uint32_t thread;
    bool in_this_tick, has_run, arrived;
} stepper;

static void step_before(void *context)
{
    stepper *s = context;
    const sm5_machine *machine = s->scout.session->timeline.machine;
    s->in_this_tick = machine->at.wave == s->thread / SM5_LANES && sm5_has_bit(machine->active, s->thread % SM5_LANES);
    if (s->in_this_tick) {
        sm5_scout_watch_before(&s->scout);
    }
}

static sm5_journal *step_access(void *context, const sm5_access *access)
{
    stepper *s = context;
    return s->in_this_tick ? sm5_scout_watch_access(&s->scout, access) : NULL;
}

static void step_after(void *context)
{
    stepper *s = context;
    sm5_machine *machine = s->scout.session->timeline.machine;
    if (s->in_this_tick) {
        sm5_scout_watch_after(&s->scout);
        s->has_run = true;
    }
    if (s->has_run) {
        sm5_thread_info info;
        sm5_machine_describe_thread(machine, s->thread, &info);
        machine->pause = s->arrived = info.state != SM5_THREAD_BARRIER;
    }
}

/* Other threads' watchpoint hits of the same tick stay pending. */
static void finish_step(sm5_session *session, const stepper *s)
{
    const uint32_t hits = s->arrived ? session->pending.count : 0;
    sm5_thread_info info;
    sm5_arrive(session, s->arrived ? SM5_STOP_STEP : SM5_STOP_INTERRUPT);
    sm5_machine_describe_thread(session->timeline.machine, session->focus.index, &info);
    session->stepped = session->focus;
    session->stepped_at = info.steps;
    session->pending.count = hits;
    bool delivered = false;
    for (uint32_t i = 0; i < session->pending.count;) {
        const sm5_event event = session->pending.items[i];
        if (event.key.thread == s->thread) {
            SM5_REMOVE(session->pending, i);
            delivered = delivered || deliver(session, &event);
        } else {
            i++;
        }
    }
}

sm5_status sm5_session_step(sm5_session *session, sm5_error *err)
{
    sm5_thread_info info;
    if (!sm5_session_thread(session, session->focus.index, &info) || info.state == SM5_THREAD_DONE) {
        return sm5_session_run(session, err);
    }
    stepper s = {.scout = {.session = session, .found = &session->pending},
                 .thread = info.index,
                 .has_run = info.state == SM5_THREAD_BARRIER};
    const sm5_observer observer = {.before = step_before, .after = step_after, .access = step_access, .context = &s};
    session->pending.count = 0;
    sm5_status status = begin_moving(session, err);
    if (status == SM5_OK) {
        status = sm5_timeline_advance(&session->timeline, SM5_END_OF_TIME, &observer, err);
        finish_step(session, &s);
    }
    return status == SM5_OK && s.scout.out_of_memory ? sm5_fail_memory(err) : status;
}

sm5_status sm5_session_focus(sm5_session *session, sm5_id id, sm5_error *err)
{
    sm5_timeline *timeline = &session->timeline;
    sm5_thread thread;
    sm5_status status = begin_moving(session, err);
    if (status == SM5_OK) {
        status = sm5_find_thread(&timeline->machine->grid, id, &thread, err);
    }
    if (status != SM5_OK) {
        return status;
    }
    session->focus = thread;
    if (thread.group == timeline->machine->at.group) {
        const sm5_stop_reason reason = session->stop.reason;
        const bool lasting = reason == SM5_STOP_START || reason == SM5_STOP_DONE || reason == SM5_STOP_LIMIT;
        describe_focus(session, lasting ? reason : SM5_STOP_STEP);
        return SM5_OK;
    }
    const uint64_t turn = sm5_turn_of_group(timeline->machine, thread.group);
    status = sm5_timeline_seek(timeline, (sm5_moment){turn, 0}, err);
    const bool arrived = timeline->machine->at.group == thread.group;
    sm5_arrive(session, !arrived ? SM5_STOP_INTERRUPT : turn == 0 ? SM5_STOP_START : SM5_STOP_STEP);
    return status;
}
