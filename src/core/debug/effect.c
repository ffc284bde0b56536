/* Effect records: finds the tick in question, runs it under a recorder, and comes back. */
#include "debug/goal.h"
#include "debug/writer.h"
#include "program/print.h"

typedef struct recorder {
    sm5_session *session;
    uint32_t thread;
    sm5_effect *effect;
    bool recording, recorded;
    sm5_place results[SM5_EFFECT_RESULTS];
    sm5_type replayed[SM5_MAX_OPERANDS][4]; /* of each operand's register, where the program alone leaves doubt */
} recorder;

static void read_register(const recorder *r, const sm5_operand *operand, const sm5_place *place, sm5_word words[4])
{
    const sm5_program *program = r->session->program;
    const uint32_t pc = r->effect->instruction;
    const sm5_type *replayed = r->replayed[operand - program->instructions.items[pc]->operands];
    for (uint32_t c = 0; c < 4; c++) {
        words[c] = sm5_place_word(r->session->timeline.machine, r->thread, place, c);
        if (sm5_place_is_register(place)) {
            words[c].type =
                replayed[c] != SM5_TYPE_AUTO ? replayed[c] : sm5_register_type(program, pc, sm5_place_name(place), c);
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
        read_register(r, operand, &place, source->stored);
    }
    SM5_EACH_BIT (c, source->used) {
        if (sm5_source_type(statement, operand, c) != SM5_TYPE_AUTO) {
            source->stored[operand->swizzle[c]].type = sm5_source_type(statement, operand, c);
        }
    }
    for (uint32_t c = 0; c < 4; c++) {
        source->value[c] = source->stored[operand->swizzle[c]];
        source->value[c].bits = modified(statement, operand, c, source->value[c].bits);
        if (source->value[c].type == SM5_TYPE_F64 && (c == 3 || operand->swizzle[c + 1] != operand->swizzle[c] + 1)) {
            source->value[c].type = SM5_TYPE_HEX;
        }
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
    read_register(r, operand, place, result->before);
}

static void record_before(void *context)
{
    recorder *r = context;
    const sm5_machine *machine = r->session->timeline.machine;
    r->recording = sm5_takes_part(machine, r->thread);
    if (!r->recording) {
        return;
    }
    const sm5_statement *statement = machine->program->instructions.items[machine->at.strand.pc];
    *r->effect = (sm5_effect){.instruction = machine->at.strand.pc,
                              .thread = sm5_thread_id(&machine->grid, (sm5_thread){machine->at.group, r->thread}),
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

static void record_nearby(const sm5_slot *slot, const sm5_address *address, sm5_effect_access *access)
{
    const uint64_t element = slot->view.dimension == SM5_DIM_RAW ? 0 : address->part[SM5_PART_X];
    const uint64_t word = (element * slot->view.stride + address->part[SM5_PART_OFFSET]) / 4;
    for (uint32_t k = 0; k < SM5_COUNT(access->nearby); k++) {
        const uint64_t near = word + k - SM5_COUNT(access->nearby) / 2;
        if (near < slot->view.size / 4) {
            access->nearby[k] = sm5_slot_word(slot, slot->view.start + 4 * (uint32_t)near);
            access->inside |= (uint16_t)(1U << k);
        }
    }
}

static sm5_journal *record_access(void *context, const sm5_access *access)
{
    recorder *r = context;
    if (!r->recording || !sm5_has_bit(r->session->timeline.machine->active, r->thread % SM5_LANES)) {
        return NULL;
    }
    const sm5_slot *slot = access->site->slot;
    const sm5_address address = sm5_address_of(r->session->timeline.machine, access->site, r->thread % SM5_LANES);
    if (sm5_view_is_typed(&slot->view)) {
        memcpy(r->effect->access.texel, address.part, sizeof r->effect->access.texel);
    } else {
        record_nearby(slot, &address, &r->effect->access);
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
        sm5_effect_result *result = &effect->results[i];
        for (uint32_t c = 0; c < 4; c++) {
            result->after[c] = sm5_place_word(machine, r->thread, &r->results[i], c);
            result->after[c].type =
                sm5_has_bit(result->mask, c)
                    ? sm5_written_type(machine->program, effect->instruction, sm5_place_name(&r->results[i]), c)
                    : result->before[c].type;
        }
    }
    if (effect->has_access) {
        read_journal(r);
    }
    sm5_thread_info info;
    sm5_machine_describe_thread(machine, r->thread, &info);
    effect->next = info.instruction + (info.state == SM5_THREAD_BARRIER);
    machine->pause = r->recorded = true;
}

static sm5_status record(recorder *r, sm5_error *err)
{
    sm5_timeline *timeline = &r->session->timeline;
    const sm5_observer observer = {
        .before = record_before, .after = record_after, .access = record_access, .report = record_report, .context = r};
    const sm5_moment group_end = {sm5_timeline_now(timeline).turn, UINT64_MAX};
    const sm5_status status = sm5_timeline_advance(timeline, group_end, &observer, err);
    if (status == SM5_OK && !r->recorded) {
        return sm5_fail(err, SM5_ERR_NOT_FOUND, "the dispatch stops before this thread runs again");
    }
    return status;
}

sm5_status sm5_record_effect(sm5_session *session, uint32_t thread, sm5_effect *out, sm5_error *err)
{
    return record(&(recorder){.session = session, .thread = thread, .effect = out}, err);
}

/* Types the registers of the thread's next instruction as an expression would. An observer cannot replay, so this
 * comes first; the thread's registers do not change before it runs. */
static void replay_types(recorder *r)
{
    sm5_timeline *timeline = &r->session->timeline;
    const sm5_program *program = r->session->program;
    sm5_thread_info info;
    sm5_machine_describe_thread(timeline->machine, r->thread, &info);
    const sm5_statement *statement =
        info.instruction < program->instructions.count ? program->instructions.items[info.instruction] : NULL;
    for (uint32_t i = 0; statement && i < statement->operand_count; i++) {
        const sm5_operand *operand = &statement->operands[i];
        if (operand->file != SM5_FILE_TEMP && operand->file != SM5_FILE_ARRAY) {
            continue;
        }
        const sm5_place place = sm5_operand_place(timeline->machine, r->thread, operand);
        for (uint32_t c = 0; c < 4; c++) {
            const sm5_place word = sm5_narrow_place(&place, c);
            if (!sm5_register_typing(program, info.instruction, sm5_place_name(&place), c).certain &&
                !sm5_place_word(timeline->machine, r->thread, &place, c).undefined) {
                r->replayed[i][c] = sm5_replay_type(timeline, r->thread, &word, SM5_TYPE_AUTO);
            }
        }
    }
}

static sm5_status explore(sm5_session *session, bool past, uint32_t instruction, sm5_effect *out, sm5_error *err)
{
    const sm5_aim aim = {.goal = SM5_GOAL_INSTRUCTION, .instruction = instruction};
    const sm5_moment home = sm5_timeline_set_out(&session->timeline);
    sm5_status status = past ? sm5_seek_latest(session, instruction == SM5_NONE ? NULL : &aim, err) : SM5_OK;
    if (status == SM5_OK) {
        recorder r = {.session = session, .thread = session->focus.index, .effect = out};
        replay_types(&r);
        status = record(&r, err);
    }
    return sm5_timeline_come_back(&session->timeline, home, status, err);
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
