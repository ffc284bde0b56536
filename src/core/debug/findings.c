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

sm5_status sm5_session_findings(sm5_session *session, const sm5_finding **out, uint32_t *count, sm5_error *err)
{
    const sm5_status status = sm5_require_dispatch(session, err);
    const sm5_logged *entry = NULL;
    session->findings.count = 0;
    *out = NULL;
    *count = 0;
    while (status == SM5_OK &&
           (entry = sm5_checker_entry(&session->timeline.machine->checker, session->findings.count))) {
        sm5_finding *finding = SM5_PUSH(session->findings);
        if (!finding) {
            return sm5_fail_memory(err);
        }
        *finding = entry->finding;
    }
    if (session->findings.count > 0) {
        qsort(session->findings.items, session->findings.count, sizeof(sm5_finding), compare_findings);
        *out = session->findings.items;
        *count = session->findings.count;
    }
    return status;
}

sm5_status sm5_session_known_findings(sm5_session *session, const sm5_finding **out, uint32_t *count, sm5_error *err)
{
    sm5_status status = sm5_require_dispatch(session, err);
    status = status == SM5_OK ? sm5_timeline_note_findings(&session->timeline, err) : status;
    session->known_findings.count = 0;
    *out = NULL;
    *count = 0;
    for (uint32_t i = 0; status == SM5_OK && i < session->timeline.known.count; i++) {
        sm5_finding *finding = SM5_PUSH(session->known_findings);
        if (!finding) {
            return sm5_fail_memory(err);
        }
        *finding = session->timeline.known.items[i].finding;
    }
    if (session->known_findings.count > 0) {
        qsort(session->known_findings.items, session->known_findings.count, sizeof(sm5_finding), compare_findings);
        *out = session->known_findings.items;
        *count = session->known_findings.count;
    }
    return status;
}
