#include "debug/session.h"

#include <stdlib.h>

typedef struct profiler {
    const sm5_timeline *timeline;
    sm5_instruction_profile *rows;
} profiler;

static void count_execution(void *context)
{
    const profiler *p = context;
    const sm5_machine *machine = p->timeline->machine;
    sm5_instruction_profile *row = &p->rows[machine->at.strand.pc];
    row->executions += sm5_bit_count(machine->active);
    row->slots += sm5_bit_count(machine->waves[machine->at.wave].threads);
}

static sm5_journal *count_traffic(void *context, const sm5_access *access)
{
    const profiler *p = context;
    const sm5_request *request = &access->site->request;
    sm5_instruction_profile *row = &p->rows[access->site->instruction];
    for (uint32_t k = 0; k < 4; k++) {
        const uint64_t bytes = (uint64_t)sm5_bit_count(access->reached[k]) * sm5_min(request->view->stride, 4);
        row->bytes_read += request->kind == SM5_ACCESS_STORE ? 0 : bytes;
        row->bytes_written += request->kind == SM5_ACCESS_LOAD ? 0 : bytes;
    }
    return NULL;
}

sm5_status sm5_session_profile(sm5_session *session, sm5_instruction_profile **out, sm5_error *err)
{
    *out = NULL;
    sm5_status status = sm5_require_dispatch(session, err);
    if (status != SM5_OK) {
        return status;
    }
    profiler p = {&session->timeline, calloc(session->program->instructions.count + 1, sizeof *p.rows)};
    if (!p.rows) {
        return sm5_fail_memory(err);
    }
    const sm5_observer observer = {.before = count_execution, .access = count_traffic, .context = &p};
    atomic_store(&session->timeline.interrupted, false);
    status = sm5_timeline_advance(&session->timeline, SM5_END_OF_TIME, &observer, err);
    sm5_arrive(session, SM5_STOP_INTERRUPT);
    if (status != SM5_OK) {
        free(p.rows);
        return status;
    }
    *out = p.rows;
    return SM5_OK;
}
