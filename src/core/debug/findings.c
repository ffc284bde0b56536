/* The findings of a session, in a stable order. */
#include "debug/session.h"

#include <stdlib.h>

static int compare_findings(const void *left, const void *right)
{
    const sm5_finding *a = left;
    const sm5_finding *b = right;
    if (a->severity != b->severity) {
        return a->severity == SM5_SEVERITY_ERROR ? -1 : 1;
    }
    if (a->instruction != b->instruction) {
        return a->instruction < b->instruction ? -1 : 1;
    }
    const int order = strcmp(a->rule, b->rule);
    return order ? order : strcmp(a->resource, b->resource);
}

static sm5_status add(sm5_findings *list, const sm5_logged *entry, sm5_error *err)
{
    sm5_finding *finding = SM5_PUSH(*list);
    if (!finding) {
        return sm5_fail_memory(err);
    }
    *finding = entry->finding;
    return SM5_OK;
}

/* Passes on the `status` of filling the list. */
static sm5_status hand_out(const sm5_findings *list, sm5_status status, const sm5_finding **out, uint32_t *count)
{
    *count = status == SM5_OK ? list->count : 0;
    *out = *count ? list->items : NULL;
    if (*count) {
        qsort(list->items, list->count, sizeof *list->items, compare_findings);
    }
    return status;
}

sm5_status sm5_session_findings(sm5_session *session, const sm5_finding **out, uint32_t *count, sm5_error *err)
{
    sm5_status status = sm5_require_dispatch(session, err);
    const sm5_logged *entry = NULL;
    uint32_t cursor = 0;
    session->findings.count = 0;
    while (status == SM5_OK && (entry = sm5_checker_next(&session->timeline.machine->checker, &cursor))) {
        status = add(&session->findings, entry, err);
    }
    return hand_out(&session->findings, status, out, count);
}

sm5_status sm5_session_known_findings(sm5_session *session, const sm5_finding **out, uint32_t *count, sm5_error *err)
{
    sm5_status status = sm5_require_dispatch(session, err);
    status = status == SM5_OK ? sm5_timeline_note_findings(&session->timeline, err) : status;
    session->known_findings.count = 0;
    for (uint32_t i = 0; status == SM5_OK && i < session->timeline.known.count; i++) {
        status = add(&session->known_findings, &session->timeline.known.items[i], err);
    }
    return hand_out(&session->known_findings, status, out, count);
}
