/* Stepping one thread backwards. */
#include "debug/goal.h"

typedef struct lookout {
    const sm5_session *session;
    const sm5_aim *aim;
    sm5_moment seen; /* the thread's last tick in this replay, and its instruction */
    uint32_t previous;
    bool found;
    sm5_moment latest;
} lookout;

/* What came before the first tick of a stretch is not known, so that may be the start of a line. */
static void note_if_met(void *context)
{
    lookout *l = context;
    const sm5_machine *machine = l->session->timeline.machine;
    const sm5_position *at = &machine->at;
    if (!sm5_takes_part(machine, l->session->focus.index)) {
        return;
    }
    const uint32_t previous = sm5_moment_compare(l->seen, at->moment) < 0 ? l->previous : SM5_NONE;
    if (!l->aim || (l->aim->by_line && previous == SM5_NONE) ||
        sm5_aim_is_met(l->aim, machine, (sm5_standpoint){previous, at->strand.pc, at->strand.depth}, true)) {
        l->found = true;
        l->latest = at->moment;
    }
    l->seen = at->moment;
    l->previous = at->strand.pc;
}

static sm5_status seek_candidate(sm5_session *session, const sm5_aim *aim, sm5_error *err)
{
    sm5_timeline *timeline = &session->timeline;
    const sm5_moment now = sm5_timeline_now(timeline);
    lookout l = {.session = session, .aim = aim, .previous = SM5_NONE};
    const sm5_search search = {
        .from = {now.turn, 0}, .to = now, .observer = {.before = note_if_met, .context = &l}, .found = &l.found};
    const sm5_status status = sm5_timeline_search(timeline, &search, err);
    if (status == SM5_OK && (!l.found || atomic_load(&timeline->interrupted))) {
        return sm5_fail(err, SM5_ERR_NOT_FOUND, "this thread has not run %s yet", aim ? "that" : "anything");
    }
    return status == SM5_OK ? sm5_timeline_return(timeline, l.latest, err) : status;
}

/* Looks one instruction further back, to tell whether a step by line ends here. */
static sm5_status confirm_line(sm5_session *session, const sm5_aim *aim, bool *met, sm5_error *err)
{
    sm5_timeline *timeline = &session->timeline;
    const sm5_position here = timeline->machine->at;
    const sm5_status status = seek_candidate(session, NULL, err);
    if (status != SM5_OK && status != SM5_ERR_NOT_FOUND) {
        return status;
    }
    const uint32_t previous = status == SM5_OK ? timeline->machine->at.strand.pc : SM5_NONE;
    *met = sm5_aim_is_met(aim, timeline->machine, (sm5_standpoint){previous, here.strand.pc, here.strand.depth}, true);
    return sm5_timeline_return(timeline, here.moment, err);
}

sm5_status sm5_seek_latest(sm5_session *session, const sm5_aim *aim, sm5_error *err)
{
    sm5_status status = SM5_OK;
    for (bool met = false; status == SM5_OK && !met;) {
        status = seek_candidate(session, aim, err);
        met = !aim || !aim->by_line;
        status = status == SM5_OK && !met ? confirm_line(session, aim, &met, err) : status;
    }
    return status;
}

static sm5_status step_back(sm5_session *session, const sm5_thread_info *thread, const sm5_aim *aim, sm5_error *err)
{
    sm5_timeline *timeline = &session->timeline;
    const sm5_moment home = sm5_timeline_set_out(timeline);
    /* A thread at a barrier is shown as standing before it, though its tick has run. */
    sm5_status status = thread->state == SM5_THREAD_BARRIER ? sm5_seek_latest(session, NULL, err) : SM5_OK;
    status = status == SM5_OK ? sm5_seek_latest(session, aim, err) : status;
    sm5_stop_reason reason = SM5_STOP_STEP;
    if (status == SM5_ERR_NOT_FOUND) {
        reason = atomic_load(&timeline->interrupted) ? SM5_STOP_INTERRUPT : SM5_STOP_START;
        status = sm5_timeline_return(timeline, reason == SM5_STOP_START ? (sm5_moment){home.turn, 0} : home, err);
    }
    sm5_arrive_by_step(session, reason);
    return status;
}

sm5_status sm5_session_reverse_step(sm5_session *session, sm5_error *err)
{
    sm5_thread_info thread;
    if (!sm5_session_thread(session, session->focus.index, &thread)) {
        return sm5_require_threads(session, err);
    }
    return step_back(session, &thread, NULL, err);
}

sm5_status sm5_session_reverse_step_to(sm5_session *session, sm5_goal goal, uint32_t instruction, sm5_error *err)
{
    sm5_thread_info thread;
    sm5_aim aim;
    if (!sm5_session_thread(session, session->focus.index, &thread)) {
        return sm5_require_threads(session, err);
    }
    const sm5_status status = sm5_take_aim(session, &thread, goal, instruction, &aim, err);
    return status == SM5_OK ? step_back(session, &thread, &aim, err) : status;
}
