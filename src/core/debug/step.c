/* Stepping one thread forwards. */
#include "debug/goal.h"
#include "debug/scout.h"

typedef struct stepper {
    sm5_scout scout; /* first, as it is the observer's context. It hears only the tick that the thread takes part in */
    uint32_t thread;
    bool has_run, arrived;
} stepper;

/* Whether the thread has ended one phase of a hull shader, or has no part in it, but runs in a later one. */
static bool awaits_phase(const sm5_machine *machine, const sm5_thread_info *thread)
{
    const sm5_io *io = machine->program->io;
    if (!io || thread->state != SM5_THREAD_DONE || machine->at.aborted) {
        return false;
    }
    for (uint32_t phase = machine->at.stage_phase + 1; phase < io->phase_count; phase++) {
        if (thread->thread.y < io->phases[phase].instances && io->phases[phase].start < io->phases[phase].end) {
            return true;
        }
    }
    return false;
}

/* A step ends once the other threads have let it go on. */
static bool waits(const sm5_machine *machine, const sm5_thread_info *thread)
{
    return thread->state == SM5_THREAD_BARRIER || awaits_phase(machine, thread);
}

static void step_before(void *context)
{
    stepper *s = context;
    s->scout.muted = !sm5_takes_part(s->scout.session->timeline.machine, s->thread);
    sm5_scout_watch_before(&s->scout);
}

static void step_after(void *context)
{
    stepper *s = context;
    sm5_machine *machine = s->scout.session->timeline.machine;
    if (!s->scout.muted) {
        sm5_scout_watch_after(&s->scout);
        s->has_run = true;
    }
    if (s->has_run) {
        sm5_thread_info info;
        sm5_machine_describe_thread(machine, s->thread, &info);
        machine->pause = s->arrived = !waits(machine, &info);
    }
}

/* Delivers the focused thread's log points, or its breakpoints, where it now stands. It may not be the next to run, so
 * the cursor stays: other threads' stops before its turn are still to come. */
static bool meet_points(sm5_session *session, bool logs)
{
    const sm5_event_key cursor = session->cursor;
    sm5_thread_info thread;
    sm5_machine_describe_thread(session->timeline.machine, session->focus.index, &thread);
    sm5_event event = {
        .key.thread = thread.index,
        .stop = {.reason = SM5_STOP_BREAKPOINT, .thread = thread.thread, .instruction = thread.instruction}};
    bool stopped = false;
    for (uint32_t i = 0; !stopped && i < session->points.count;) {
        const uint32_t count = session->points.count;
        const sm5_point_info *point = &session->points.items[i].info;
        event.stop.point = point->id;
        stopped =
            sm5_breaks_at(point, thread.instruction) && (point->log != NULL) == logs && sm5_deliver(session, &event);
        i += session->points.count == count; /* a temporary one has gone */
    }
    session->cursor = cursor;
    return stopped;
}

/* Other threads' watchpoint hits of the same tick stay pending. */
static void finish_step(sm5_session *session, const stepper *s)
{
    const uint32_t hits = s->arrived ? session->pending.count : 0;
    sm5_arrive_by_step(session,
                       s->arrived && !atomic_load(&session->timeline.interrupted) ? SM5_STOP_STEP : SM5_STOP_INTERRUPT);
    session->pending.count = hits;
    session->pending_complete = true;
    bool stopped = false;
    for (uint32_t i = 0; i < session->pending.count;) {
        const sm5_event event = session->pending.items[i];
        if (event.key.thread == s->thread) {
            SM5_REMOVE(session->pending, i);
            stopped = stopped || sm5_deliver(session, &event);
        } else {
            i++;
        }
    }
    if (s->arrived) {
        meet_points(session, true);
    }
}

static sm5_status step_once(sm5_session *session, const sm5_thread_info *thread, sm5_error *err)
{
    stepper s = {.scout = {.session = session, .with_logs = true},
                 .thread = thread->index,
                 .has_run = waits(session->timeline.machine, thread)};
    sm5_observer observer = sm5_scout_watch_observer(&s.scout);
    observer.before = step_before;
    observer.after = step_after;
    session->pending.count = 0;
    const sm5_status status = sm5_timeline_advance(&session->timeline, SM5_END_OF_TIME, &observer, err);
    finish_step(session, &s);
    return sm5_scout_finish(&s.scout, status, err);
}

static bool can_step(const sm5_session *session, sm5_thread_info *thread)
{
    return sm5_session_thread(session, session->focus.index, thread) &&
           (thread->state != SM5_THREAD_DONE || awaits_phase(session->timeline.machine, thread));
}

sm5_status sm5_session_step(sm5_session *session, sm5_error *err)
{
    sm5_thread_info thread;
    if (!can_step(session, &thread)) {
        return sm5_session_run(session, err);
    }
    const sm5_status status = sm5_begin_moving(session, err);
    return status == SM5_OK ? step_once(session, &thread, err) : status;
}

sm5_status sm5_session_step_to(sm5_session *session, sm5_goal goal, uint32_t instruction, sm5_error *err)
{
    sm5_thread_info thread;
    if (!can_step(session, &thread)) {
        return sm5_session_run(session, err);
    }
    sm5_aim aim;
    sm5_status status = sm5_take_aim(session, &thread, goal, instruction, &aim, err);
    status = status == SM5_OK ? sm5_begin_moving(session, err) : status;
    for (bool more = status == SM5_OK; more;) {
        const uint32_t previous = thread.instruction;
        status = step_once(session, &thread, err);
        more = status == SM5_OK && session->stop.reason == SM5_STOP_STEP && can_step(session, &thread) &&
               !sm5_aim_is_met(&aim, session->timeline.machine,
                               (sm5_standpoint){previous, thread.instruction, thread.depth}, false) &&
               !meet_points(session, false);
    }
    return status;
}
