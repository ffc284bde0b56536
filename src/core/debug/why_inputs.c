/* Which inputs of an instruction go into one word that it writes. */
#include "debug/member.h"
#include "debug/why.h"

static bool is_literal(const sm5_operand *operand)
{
    return operand->file == SM5_FILE_LITERAL || operand->file == SM5_FILE_LITERAL64;
}

static void describe_origin(const sm5_machine *machine, sm5_lead *lead)
{
    const sm5_slot *slot = &machine->slots[lead->place.resource];
    if (!sm5_shadow_is_undefined(&slot->memory->shadow, sm5_place_word_byte(machine, &lead->place, 0), &lead->origin)) {
        lead->origin.rule = SM5_RULE_UNINIT;
    }
}

sm5_lead sm5_lead_at(const sm5_session *session, const sm5_place *place, uint32_t i, uint32_t thread, sm5_type type)
{
    const sm5_machine *machine = session->timeline.machine;
    sm5_lead lead = {.cause = {.word_count = 1,
                               .words = {sm5_place_word(machine, thread, place, i)},
                               .resource = place->resource,
                               .instruction = SM5_NONE,
                               .when = sm5_instant_at(session, machine->at.moment, thread, SM5_STOP_STEP)},
                     .open = place->resource != SM5_NONE || sm5_place_is_register(place),
                     .place = sm5_narrow_place(place, i),
                     .reader = {machine->at.moment, thread},
                     .origin.rule = SM5_RULE_UNINIT};
    sm5_place shown = lead.place;
    const sm5_type declared = sm5_member_at(machine, place, i, lead.cause.member, sizeof lead.cause.member);
    if (type != SM5_TYPE_AUTO || declared != SM5_TYPE_AUTO) {
        lead.cause.words[0].type = type == SM5_TYPE_AUTO ? declared : type;
    }
    if (type == SM5_TYPE_F64) {
        shown.picks[shown.count++] = (uint16_t)(shown.picks[0] + 1);
        lead.cause.words[lead.cause.word_count++] = sm5_place_word(machine, thread, &shown, 1);
    }
    if (sm5_place_is_memory(place)) {
        describe_origin(machine, &lead);
    }
    lead.cause.kind = place->file == SM5_FILE_IMMEDIATE_CONSTANTS ? SM5_CAUSE_LITERAL : SM5_CAUSE_INPUT;
    sm5_text text = SM5_TEXT_OVER(lead.cause.place);
    sm5_describe_place(machine, &shown, &text);
    return lead;
}

/* The timeline stands just before the writer's tick. */
typedef struct tracer {
    const sm5_session *session;
    const sm5_statement *statement;
    const sm5_effect *effect;
    uint32_t thread;
    sm5_inputs *inputs;
} tracer;

static void add(const tracer *t, sm5_lead lead, sm5_cause_role role)
{
    sm5_inputs *inputs = t->inputs;
    for (uint32_t i = 0; lead.cause.place[0] && i < inputs->count; i++) {
        if (strcmp(inputs->leads[i].cause.place, lead.cause.place) == 0) {
            return;
        }
    }
    if (inputs->count < SM5_MAX_INPUTS) {
        lead.cause.role = role;
        inputs->leads[inputs->count++] = lead;
    }
}

static sm5_lead leaf(const tracer *t, sm5_cause_kind kind, uint32_t resource)
{
    const sm5_moment now = sm5_timeline_now(&t->session->timeline);
    return (sm5_lead){.cause = {.kind = kind,
                                .resource = resource,
                                .instruction = SM5_NONE,
                                .when = sm5_instant_at(t->session, now, t->thread, SM5_STOP_STEP)}};
}

static void add_source(const tracer *t, const sm5_operand *source, uint32_t c, sm5_cause_role role);

static void add_indices(const tracer *t, const sm5_operand *operand)
{
    for (uint32_t i = 0; i < operand->index_count; i++) {
        if (operand->index[i].relative) {
            add_source(t, operand->index[i].relative, 0, SM5_CAUSE_AS_ADDRESS);
        }
    }
}

/* A literal is there to see in the instruction, so it is listed only where it is the whole value. */
static void add_literal(const tracer *t, const sm5_operand *source, uint32_t c, sm5_type type)
{
    const sm5_opcode_info *info = t->statement->info;
    if (info->kind != SM5_KIND_STORE && source->role != 'b' && info->code != SM5_OP_DMOV) {
        return;
    }
    if (info->code == SM5_OP_AND || info->code == SM5_OP_OR || info->code == SM5_OP_XOR) {
        return;
    }
    sm5_lead lead = leaf(t, SM5_CAUSE_LITERAL, SM5_NONE);
    lead.cause.word_count = type == SM5_TYPE_F64 ? 2 : 1;
    for (uint32_t i = 0; i < lead.cause.word_count; i++) {
        lead.cause.words[i] = (sm5_word){.bits = source->literal[source->swizzle[c + i]], .type = type};
    }
    add(t, lead, SM5_CAUSE_AS_VALUE);
}

static void add_source(const tracer *t, const sm5_operand *source, uint32_t c, sm5_cause_role role)
{
    const sm5_machine *machine = t->session->timeline.machine;
    const sm5_type type = sm5_source_type(t->statement, source, c);
    if (sm5_role_is_double(source->role) && c % 2) {
        return;
    }
    if (is_literal(source)) {
        if (role == SM5_CAUSE_AS_VALUE) {
            add_literal(t, source, c, type);
        }
        return;
    }
    const sm5_place place = sm5_operand_place(machine, t->thread, source);
    add(t, sm5_lead_at(t->session, &place, source->swizzle[c], t->thread, type), role);
    add_indices(t, source);
}

/* The components of a source that go with component c of a result. Both are counted in numbers, and a double is two. */
static uint32_t matching(const sm5_operand *result, uint32_t c, const sm5_operand *source, uint32_t used)
{
    const uint32_t lows = 0x5;
    const bool wide_result = sm5_role_is_double(result->role);
    uint32_t before = result->mask & (uint32_t)sm5_low_bits(wide_result ? c & ~1U : c) & (wide_result ? lows : 0xf);
    used &= sm5_role_is_double(source->role) ? lows : 0xf;
    for (; before; before &= before - 1) {
        used &= used - 1;
    }
    return used & (0 - used);
}

/* Whether a conditional move takes source number `number` into this result. */
static bool is_chosen(const tracer *t, const sm5_operand *result, uint32_t c, uint32_t number)
{
    const sm5_operand *condition = sm5_operand_with(t->statement, "b");
    const uint32_t component = matching(result, c, condition, t->effect->sources[0].used);
    const bool holds = component && t->effect->sources[0].value[sm5_lowest_bit(component)].bits != 0;
    const bool swapped = t->statement->info->code == SM5_OP_SWAPC && result == t->statement->operands;
    return number == (holds != swapped ? 1 : 2);
}

static void add_operands(const tracer *t, const sm5_operand *result, uint32_t c)
{
    const sm5_opcode code = t->statement->info->code;
    const bool chooses = code == SM5_OP_MOVC || code == SM5_OP_DMOVC || code == SM5_OP_SWAPC;
    for (uint32_t i = 0, number = 0; i < t->statement->operand_count; i++) {
        const sm5_operand *source = &t->statement->operands[i];
        if (!sm5_role_is_value(source->role)) {
            continue;
        }
        uint32_t used = sm5_components_read(t->session->program, t->statement, source);
        if (strchr("fiubd", source->role)) {
            const bool doubles = t->statement->info->kind == SM5_KIND_DOUBLE;
            used = doubles ? matching(result, c, source, used) : used & 1U << c;
        }
        SM5_EACH_BIT (k, chooses && number > 0 && !is_chosen(t, result, c, number) ? 0 : used) {
            add_source(t, source, k, chooses && number == 0 ? SM5_CAUSE_AS_CONDITION : SM5_CAUSE_AS_VALUE);
        }
        number++;
    }
}

/* Every component that the instruction reads from the sources with these roles. */
static void add_all(const tracer *t, const char *roles, sm5_cause_role role)
{
    for (uint32_t i = 0; i < t->statement->operand_count; i++) {
        const sm5_operand *source = &t->statement->operands[i];
        const bool wanted = sm5_role_is_value(source->role) && strchr(roles, source->role);
        SM5_EACH_BIT (c, wanted ? sm5_components_read(t->session->program, t->statement, source) : 0) {
            add_source(t, source, c, role);
        }
    }
}

/* Word k of the access, as the thread found it. */
static void add_memory(const tracer *t, uint32_t k, sm5_type type)
{
    const sm5_effect_access *access = &t->effect->access;
    if (!sm5_has_bit(access->performed, k)) {
        return;
    }
    const sm5_machine *machine = t->session->timeline.machine;
    const sm5_slot *slot = &machine->slots[access->resource];
    const uint32_t byte = slot->view.format ? 0 : access->offset + 4 * k;
    const uint32_t word = slot->view.format ? k : byte % slot->view.stride / 4;
    const sm5_place place = sm5_whole_place(machine, slot->name.file, slot->name.number,
                                            (uint32_t)access->element + byte / slot->view.stride);
    const bool paired = type == SM5_TYPE_F64 && word + 1 < place.count;
    sm5_lead lead =
        sm5_lead_at(t->session, &place, word, t->thread, type != SM5_TYPE_F64 || paired ? type : SM5_TYPE_HEX);
    lead.cause.words[0].bits = access->before[k].bits;
    lead.cause.words[0].undefined = access->before[k].undefined;
    lead.same_tick = access->kind == SM5_ACCESS_ATOMIC;
    add(t, lead, SM5_CAUSE_AS_VALUE);
}

static void add_resource(const tracer *t, uint32_t resource)
{
    sm5_lead lead = leaf(t, SM5_CAUSE_BINDING, resource);
    sm5_text text = SM5_TEXT_OVER(lead.cause.place);
    sm5_text_add(&text, t->session->program->resources.items[resource].info.slot);
    add(t, lead, SM5_CAUSE_AS_VALUE);
}

static const sm5_operand *result_for(const tracer *t, const sm5_place *place)
{
    const sm5_operand *found = NULL;
    for (uint32_t i = 0; i < t->statement->operand_count; i++) {
        const sm5_operand *operand = &t->statement->operands[i];
        if (sm5_role_is_result(operand->role) && operand->file == place->file &&
            operand->index[0].offset == place->number && sm5_has_bit(operand->mask, place->picks[0])) {
            found = operand;
        }
    }
    return found;
}

static void trace_register(const tracer *t, const sm5_lead *lead)
{
    const sm5_operand *result = result_for(t, &lead->place);
    const sm5_operand *resource = sm5_resource_operand(t->statement);
    const uint32_t c = lead->place.picks[0];
    if (t->effect->has_access) {
        const sm5_effect_access *access = &t->effect->access;
        if (result->role != 'S') {
            add_memory(t, access->kind == SM5_ACCESS_LOAD ? access->swizzle[c] : 0, lead->cause.words[0].type);
        }
    } else if (!resource) {
        add_operands(t, result, c);
    } else if (!resource->picks && resource->resource != SM5_NONE && t->statement->info->kind != SM5_KIND_COUNTER) {
        add_resource(t, resource->resource);
    }
    if (resource) {
        add_all(t, "kacgoj", SM5_CAUSE_AS_ADDRESS);
    }
    add_indices(t, result);
}

static void trace_memory(const tracer *t, const sm5_lead *lead)
{
    if (t->statement->info->kind == SM5_KIND_STORE) {
        add_source(t, sm5_operand_with(t->statement, "b"), lead->writer.k, SM5_CAUSE_AS_VALUE);
    } else {
        add_all(t, "z", SM5_CAUSE_AS_VALUE);
        if (t->statement->info->code != SM5_OP_IMM_ATOMIC_EXCH) {
            add_memory(t, 0, lead->cause.words[0].type);
        }
    }
    add_all(t, "ka", SM5_CAUSE_AS_ADDRESS);
}

/* The word as the writer left it. */
static sm5_word written_word(const tracer *t, const sm5_lead *lead)
{
    const uint32_t c = lead->place.picks[0];
    if (!sm5_place_is_memory(&lead->place)) {
        const bool second = t->effect->result_count > 1 && result_for(t, &lead->place) != t->statement->operands;
        return t->effect->results[second].after[c];
    }
    sm5_word word = t->effect->access.after[lead->writer.k];
    if (word.type == SM5_TYPE_AUTO && t->statement->info->kind == SM5_KIND_STORE) {
        word.type = t->effect->sources[t->effect->source_count - 1].value[lead->writer.k].type;
    }
    return word;
}

sm5_status sm5_find_inputs(sm5_session *session, sm5_lead *lead, sm5_inputs *out, sm5_error *err)
{
    const sm5_act act = lead->writer.act;
    sm5_effect effect;
    sm5_status status = sm5_timeline_return(&session->timeline, act.moment, err);
    status = status == SM5_OK ? sm5_record_effect(session, act.thread, &effect, err) : status;
    status = status == SM5_OK ? sm5_timeline_return(&session->timeline, act.moment, err) : status;
    out->count = 0;
    if (status != SM5_OK) {
        return status;
    }
    const tracer t = {session, session->program->instructions.items[effect.instruction], &effect, act.thread, out};
    const sm5_word written = written_word(&t, lead);
    sm5_word *word = &lead->cause.words[0];
    if (word->undefined && !written.undefined) {
        lead->cause.kind = SM5_CAUSE_SPOILED;
        return SM5_OK;
    }
    if (written.type != SM5_TYPE_AUTO && lead->cause.word_count == 1) {
        word->type = written.type;
    }
    lead->cause.rule = effect.finding_count ? effect.findings[0].rule : effect.has_access ? effect.access.rule : NULL;
    if (sm5_place_is_memory(&lead->place)) {
        trace_memory(&t, lead);
    } else {
        trace_register(&t, lead);
    }
    return SM5_OK;
}
