/* Effect records: finds the tick in question, runs it under a recorder, and comes back. */
#include "debug/session.h"
#include "program/print.h"

typedef struct recorder {
    sm5_session *session;
    uint32_t thread;
    sm5_effect *effect;
    bool recording, recorded;
    sm5_place results[SM5_EFFECT_RESULTS];
} recorder;

static bool takes_part(const sm5_machine *machine, uint32_t thread)
{
    return machine->at.wave == thread / SM5_LANES && sm5_has_bit(machine->active, thread % SM5_LANES);
}

static void read_register(const recorder *r, const sm5_place *place, uint32_t pc, sm5_word words[4])
{
    const bool untyped = place->file == SM5_FILE_TEMP || place->file == SM5_FILE_ARRAY;
    for (uint32_t c = 0; c < 4; c++) {
        words[c] = sm5_place_word(r->session->timeline.machine, r->thread, place, c);
        if (untyped) {
            words[c].type = sm5_register_type(r->session->program, pc, (sm5_name){place->file, place->number}, c);
        }
    }
}

static uint32_t modified(const sm5_statement *statement, const sm5_operand *operand, uint32_t component, uint32_t bits)
{
    if (sm5_role_is_double(operand->role) && component % 2 == 0) {
        return bits;
    }
    bits &= operand->absolute ? ~SM5_SIGN : UINT32_MAX;
    return !operand->negated ? bits : sm5_negates_integer(statement, operand) ? 0 - bits : bits ^ SM5_SIGN;
}

static void record_source(const recorder *r, const sm5_statement *statement, const sm5_operand *operand)
{
    sm5_effect_source *source = &r->effect->sources[r->effect->source_count++];
    sm5_text text = SM5_TEXT_OVER(source->text);
    sm5_print_operand(&text, operand);
    source->used = (uint8_t)sm5_components_read(r->session->program, statement, operand);
    source->absolute = operand->absolute;
    source->negated = operand->negated;
    memcpy(source->swizzle, operand->swizzle, sizeof source->swizzle);
    if (operand->file == SM5_FILE_LITERAL || operand->file == SM5_FILE_LITERAL64) {
        for (uint32_t c = 0; c < 4; c++) {
            source->stored[c].bits = operand->literal[operand->swizzle[c]];
        }
    } else {
        const sm5_place place = sm5_operand_place(r->session->timeline.machine, r->thread, operand);
        read_register(r, &place, r->effect->instruction, source->stored);
    }
    SM5_EACH_BIT (c, sm5_role_type(operand->role) == SM5_TYPE_AUTO ? 0 : source->used) {
        source->stored[operand->swizzle[c]].type = sm5_role_type(operand->role);
    }
    for (uint32_t c = 0; c < 4; c++) {
        source->value[c] = source->stored[operand->swizzle[c]];
        source->value[c].bits = modified(statement, operand, c, source->value[c].bits);
    }
}

static void record_result(recorder *r, const sm5_operand *operand)
{
    sm5_place *place = &r->results[r->effect->result_count];
    sm5_effect_result *result = &r->effect->results[r->effect->result_count++];
    sm5_text text = SM5_TEXT_OVER(result->name);
    *place = sm5_operand_place(r->session->timeline.machine, r->thread, operand);
    sm5_text_name(&text, (sm5_name){place->file, place->number});
    if (place->file == SM5_FILE_ARRAY) {
        sm5_text_printf(&text, "[%" PRIu32 "]", place->element);
    }
    result->mask = operand->mask;
    read_register(r, place, r->effect->instruction, result->before);
}

static void record_before(void *context)
{
    recorder *r = context;
    const sm5_machine *machine = r->session->timeline.machine;
    r->recording = takes_part(machine, r->thread);
    if (!r->recording) {
        return;
    }
    const sm5_statement *statement = machine->program->instructions.items[machine->at.strand.pc];
    *r->effect = (sm5_effect){.instruction = machine->at.strand.pc,
                              .thread = sm5_session_focused(r->session),
                              .saturated = sm5_control_of(statement, SM5_CONTROL_SATURATE)};
    for (uint32_t i = 0; i < statement->operand_count; i++) {
        const sm5_operand *operand = &statement->operands[i];
        if (sm5_role_is_value(operand->role) && r->effect->source_count < SM5_EFFECT_SOURCES) {
            record_source(r, statement, operand);
        } else if (sm5_role_is_result(operand->role) && operand->mask) {
            record_result(r, operand);
        }
    }
}

static sm5_journal *record_access(void *context, const sm5_access *access)
{
    recorder *r = context;
    (void)access;
    if (!r->recording) {
        return NULL;
    }
    r->effect->has_access = true;
    return &r->session->journal;
}

static void record_report(void *context, const sm5_report *report)
{
    recorder *r = context;
    const uint32_t lane = r->thread - report->scene.first.index;
    if (r->recording && lane < SM5_LANES && sm5_has_bit(report->lanes, lane) &&
        r->effect->finding_count < SM5_EFFECT_FINDINGS) {
        sm5_checker_describe(&r->session->timeline.machine->checker, report, lane,
                             &r->effect->findings[r->effect->finding_count++]);
    }
}

static void locate(const sm5_view *view, const sm5_address *address, sm5_effect_access *access)
{
    const uint32_t offset = address->part[SM5_PART_OFFSET];
    if (view->dimension == SM5_DIM_RAW) {
        access->element = offset / 4;
        access->offset = offset % 4;
    } else if (sm5_shape_of(view->dimension).buffer) {
        access->element = address->part[SM5_PART_X];
        access->offset = offset;
    } else {
        const bool inside = view->bound && sm5_view_outside(view, address) == SM5_PART_COUNT;
        access->element = inside ? sm5_view_texel(view, address) : UINT64_MAX;
    }
}

static void read_journal(const recorder *r)
{
    const sm5_journal *journal = &r->session->journal;
    const sm5_request *request = &journal->site->request;
    const uint32_t lane = r->thread % SM5_LANES;
    const sm5_address *address = &journal->address[lane];
    const sm5_verdict verdict = sm5_judge(request, address);
    sm5_effect_access *access = &r->effect->access;
    sm5_text text = SM5_TEXT_OVER(access->arithmetic);
    sm5_describe_address(request, address, &text);
    locate(request->view, address, access);
    access->resource = (uint32_t)(request->resource - r->session->program->resources.items);
    access->kind = request->kind;
    access->rule = verdict.rule == SM5_RULE_NONE ? NULL : sm5_rule_at(verdict.rule)->id;
    access->touched = request->view->format ? (uint8_t)sm5_format_channels(request->view->format) : request->words;
    access->performed = request->view->format && verdict.reached ? access->touched : verdict.reached;
    memcpy(access->swizzle, journal->site->swizzle, sizeof access->swizzle);
    memcpy(access->before, journal->before[lane], sizeof access->before);
    memcpy(access->after, journal->after[lane], sizeof access->after);
}

static void record_after(void *context)
{
    recorder *r = context;
    sm5_machine *machine = r->session->timeline.machine;
    sm5_effect *effect = r->effect;
    if (!r->recording) {
        return;
    }
    for (uint32_t i = 0; i < effect->result_count; i++) {
        read_register(r, &r->results[i], effect->instruction + 1, effect->results[i].after);
    }
    if (effect->has_access) {
        read_journal(r);
    }
    sm5_thread_info info;
    sm5_machine_describe_thread(machine, r->thread, &info);
    effect->next = info.instruction + (info.state == SM5_THREAD_BARRIER);
    machine->pause = r->recorded = true;
}

/* Records the next tick that the focused thread takes part in. */
static sm5_status record_next(sm5_session *session, sm5_effect *out, sm5_error *err)
{
    recorder r = {.session = session, .thread = session->focus.index, .effect = out};
    const sm5_observer observer = {NULL, record_before, record_after, record_access, record_report, &r};
    const sm5_moment group_end = {sm5_timeline_now(&session->timeline).turn, UINT64_MAX};
    const sm5_status status = sm5_timeline_advance(&session->timeline, group_end, &observer, err);
    if (status == SM5_OK && !r.recorded) {
        return sm5_fail(err, SM5_ERR_NOT_FOUND, "the dispatch stops before this thread runs again");
    }
    return status;
}

typedef struct search {
    sm5_session *session;
    uint32_t instruction; /* or SM5_NONE for any */
    bool found;
    sm5_moment latest;
} search;

static void note_if_matching(void *context)
{
    search *s = context;
    const sm5_machine *machine = s->session->timeline.machine;
    if (machine->at.group == s->session->focus.group && takes_part(machine, s->session->focus.index) &&
        (s->instruction == SM5_NONE || s->instruction == machine->at.strand.pc)) {
        s->found = true;
        s->latest = machine->at.moment;
    }
}

/* Goes to the latest tick in which the focused thread ran the instruction, trying one stretch between checkpoints
 * after another. */
static sm5_status seek_latest(sm5_session *session, uint32_t instruction, sm5_error *err)
{
    sm5_timeline *timeline = &session->timeline;
    search s = {.session = session, .instruction = instruction};
    const sm5_observer observer = {.before = note_if_matching, .context = &s};
    sm5_status status = SM5_OK;
    for (sm5_moment end = sm5_timeline_now(timeline); status == SM5_OK && !s.found && end.tick > 0;) {
        status = sm5_timeline_rewind(timeline, (sm5_moment){end.turn, end.tick - 1}, err);
        if (status == SM5_OK && sm5_timeline_now(timeline).turn < end.turn) {
            status = sm5_timeline_return(timeline, (sm5_moment){end.turn, 0}, err);
        }
        const sm5_moment start = sm5_timeline_now(timeline);
        if (status == SM5_OK) {
            status = sm5_timeline_advance(timeline, end, &observer, err);
        }
        end = start;
    }
    if (status == SM5_OK && !s.found) {
        return sm5_fail(err, SM5_ERR_NOT_FOUND, "this thread has not run %s yet",
                        instruction == SM5_NONE ? "anything" : "that");
    }
    return status == SM5_OK ? sm5_timeline_return(timeline, s.latest, err) : status;
}

static sm5_status explore(sm5_session *session, bool past, uint32_t instruction, sm5_effect *out, sm5_error *err)
{
    sm5_timeline *timeline = &session->timeline;
    const sm5_moment now = sm5_timeline_now(timeline);
    atomic_store(&timeline->interrupted, false);
    sm5_timeline_bookmark(timeline);
    sm5_status status = past ? seek_latest(session, instruction, err) : SM5_OK;
    if (status == SM5_OK) {
        status = record_next(session, out, err);
    }
    if (atomic_load(&timeline->interrupted)) {
        status = sm5_fail(err, SM5_ERR_STATE, "interrupted");
    }
    const sm5_status returned = sm5_timeline_return(timeline, now, err);
    return returned == SM5_OK ? status : returned;
}

sm5_status sm5_session_effect(sm5_session *session, sm5_effect_time time, sm5_effect *out, sm5_error *err)
{
    sm5_thread_info info;
    if (!sm5_session_thread(session, session->focus.index, &info)) {
        return sm5_require_threads(session, err);
    }
    if (time == SM5_EFFECT_NEXT && info.state == SM5_THREAD_DONE) {
        return sm5_fail(err, SM5_ERR_NOT_FOUND, "this thread has returned");
    }
    /* A thread at a barrier is shown as standing before it, though its tick has run. */
    return explore(session, time == SM5_EFFECT_LAST || info.state == SM5_THREAD_BARRIER, SM5_NONE, out, err);
}

sm5_status sm5_session_effect_at(sm5_session *session, uint32_t instruction, sm5_effect *out, sm5_error *err)
{
    const sm5_status status = sm5_require_threads(session, err);
    return status == SM5_OK ? explore(session, true, instruction, out, err) : status;
}
