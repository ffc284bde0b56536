/* Opening a session and beginning its dispatch. */
#include "debug/session.h"

#include "base/limits.h"
#include "exec/stage.h"
#include "program/link.h"

#include <stdlib.h>

sm5_status sm5_session_open(sm5_program *program, sm5_session **out, sm5_error *err)
{
    *out = NULL;
    const sm5_status linked = sm5_link_program(program, &program, err);
    if (linked != SM5_OK) {
        return linked;
    }
    sm5_session *session = calloc(1, sizeof *session);
    sm5_binding *bindings = calloc(program->resources.capacity + 1, sizeof *bindings);
    if (!session || !bindings) {
        free(session);
        free(bindings);
        sm5_program_free(program);
        return sm5_fail_memory(err);
    }
    session->program = program;
    session->bindings = bindings;
    session->options = (sm5_settings){.checks = sm5_default_rules(),
                                      .max_steps = SM5_DEFAULT_MAX_STEPS,
                                      .history_bytes = SM5_DEFAULT_HISTORY_BYTES,
                                      .cpu = sm5_fastest_cpu_path()};
    session->timeline.program = program;
    session->timeline.bindings = bindings;
    session->timeline.session = session;
    atomic_init(&session->timeline.interrupted, false);
    *out = session;
    return SM5_OK;
}

void sm5_session_free(sm5_session *session)
{
    if (!session) {
        return;
    }
    sm5_timeline_free(&session->timeline);
    sm5_free_points(session);
    for (uint32_t i = 0; i < session->program->resources.count; i++) {
        sm5_binding_clear(&session->bindings[i]);
    }
    free(session->bindings);
    free(session->pending.items);
    free(session->findings.items);
    free(session->known_findings.items);
    free(session->causes.items);
    sm5_program_free(session->program);
    free(session);
}

const sm5_program *sm5_session_program(const sm5_session *session)
{
    return session->program;
}

static sm5_settings effective_settings(const sm5_session *session)
{
    sm5_settings settings = session->options;
    for (uint32_t i = 0; i < session->points.count; i++) {
        settings.checks |= session->points.items[i].rules;
    }
    return settings;
}

/* A failure leaves the timeline as it was. */
static sm5_status start(sm5_session *session, sm5_id groups, sm5_error *err)
{
    sm5_timeline *timeline = &session->timeline;
    const sm5_settings settings = timeline->settings;
    const sm5_id old_groups = timeline->groups;
    timeline->settings = effective_settings(session);
    timeline->groups = groups;
    const sm5_status status = sm5_timeline_start(timeline, err);
    if (status != SM5_OK) {
        timeline->settings = settings;
        timeline->groups = old_groups;
    }
    return status;
}

sm5_status sm5_update_checks(sm5_session *session, sm5_error *err)
{
    sm5_timeline *timeline = &session->timeline;
    if (!timeline->machine || !(effective_settings(session).checks & ~timeline->settings.checks)) {
        return SM5_OK;
    }
    const sm5_moment now = sm5_timeline_now(timeline);
    const sm5_moment furthest = sm5_moment_compare(timeline->frontier, now) > 0 ? timeline->frontier : now;
    sm5_status status = start(session, timeline->groups, err);
    if (status == SM5_OK) { /* the known findings need the new rules too */
        sm5_timeline_forget_findings(timeline);
        status = sm5_timeline_return(timeline, furthest, err);
    }
    return status == SM5_OK ? sm5_timeline_return(timeline, now, err) : status;
}

sm5_status sm5_session_dispatch(sm5_session *session, sm5_id groups, sm5_error *err)
{
    const sm5_status allowed = sm5_check_dispatch(session->program, groups, err);
    if (allowed != SM5_OK) {
        return allowed;
    }
    sm5_timeline *timeline = &session->timeline;
    const uint32_t edits = timeline->patches.list.count;
    timeline->patches.list.count = 0;
    const sm5_status status = start(session, groups, err);
    if (status != SM5_OK) {
        timeline->patches.list.count = edits;
        return status;
    }
    sm5_timeline_forget_findings(timeline);
    sm5_forget_traps(session);
    for (uint32_t i = 0; i < session->points.count; i++) {
        session->points.items[i].info.hits = 0;
    }
    session->focus = (sm5_thread){session->timeline.machine->at.group, 0};
    sm5_arrive(session, SM5_STOP_START);
    return SM5_OK;
}

bool sm5_session_dispatched(const sm5_session *session, sm5_id *groups)
{
    if (groups && session->timeline.machine) {
        *groups = session->timeline.groups;
    }
    return session->timeline.machine != NULL;
}

sm5_status sm5_require_dispatch(const sm5_session *session, sm5_error *err)
{
    return session->timeline.machine ? SM5_OK : sm5_fail(err, SM5_ERR_STATE, "no dispatch has begun");
}

sm5_status sm5_require_threads(const sm5_session *session, sm5_error *err)
{
    if (session->timeline.machine && sm5_volume(session->timeline.groups) == 0) {
        return sm5_fail(err, SM5_ERR_STATE, "the dispatch has no threads");
    }
    return sm5_require_dispatch(session, err);
}

sm5_status sm5_require_instruction(const sm5_session *session, uint32_t instruction, sm5_error *err)
{
    const uint32_t count = session->program->instructions.count;
    if (instruction >= count) {
        return sm5_fail(err, SM5_ERR_ARGUMENT,
                        "there is no instruction %" PRIu32 "; the shader has %" PRIu32 ", numbered from 0", instruction,
                        count);
    }
    return SM5_OK;
}
