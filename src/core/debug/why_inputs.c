/* Which inputs of an instruction go into one word that it writes. */
#include "debug/why.h"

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
        const sm5_lead *other = &inputs->leads[i];
        if (strcmp(other->cause.place, lead.cause.place) == 0 && other->reading.act.thread == lead.reading.act.thread) {
            return;
        }
    }
    if (inputs->count < SM5_MAX_INPUTS) {
        lead.cause.role = role;
        inputs->leads[inputs->count++] = lead;
    } else {
        inputs->partial = true;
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
    if (sm5_is_literal(source)) {
        if (role == SM5_CAUSE_AS_VALUE) {
            add_literal(t, source, c, type);
        }
        return;
    }
    const sm5_place place = sm5_operand_place(machine, t->thread, source);
    if (sm5_place_exists(machine, &place)) { /* otherwise the instruction has met a rule, which says why */
        add(t, sm5_lead_at(t->session, &place, source->swizzle[c], t->thread, type), role);
    }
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

/* The two pixels of its quad that a derivative subtracts. A tile is 8 wide. */
static void add_neighbours(const tracer *t, uint32_t c)
{
    enum { RIGHT = 1, BELOW = 8 };
    const char *mnemonic = t->statement->info->mnemonic;
    const uint32_t step = strstr(mnemonic, "_rty") ? BELOW : RIGHT;
    tracer neighbour = *t;
    neighbour.thread &= ~(strstr(mnemonic, "_fine") ? step : (uint32_t)(RIGHT | BELOW));
    add_source(&neighbour, &t->statement->operands[1], c, SM5_CAUSE_AS_VALUE);
    neighbour.thread |= step;
    add_source(&neighbour, &t->statement->operands[1], c, SM5_CAUSE_AS_VALUE);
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
            const bool scalar = used == 1; /* as a count of a shift is before SM 5 */
            used = doubles ? matching(result, c, source, used) : scalar ? used : used & 1U << c;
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
    const uint32_t element = sm5_unpacked_element(&slot->view, (uint32_t)access->element) + byte / slot->view.stride;
    const sm5_place place = sm5_element_place(machine, access->resource, element);
    const bool paired = type == SM5_TYPE_F64 && word + 1 < place.count;
    sm5_lead lead =
        sm5_lead_at(t->session, &place, word, t->thread, type != SM5_TYPE_F64 || paired ? type : SM5_TYPE_HEX);
    lead.cause.words[0].bits = access->before[k].bits;
    lead.cause.words[0].undefined = access->before[k].undefined;
    lead.reading.same_tick = access->kind == SM5_ACCESS_ATOMIC;
    add(t, lead, SM5_CAUSE_AS_VALUE);
}

static sm5_lead resource_leaf(const tracer *t, uint32_t resource, const char *part)
{
    sm5_lead lead = leaf(t, SM5_CAUSE_BINDING, resource);
    sm5_text text = SM5_TEXT_OVER(lead.cause.place);
    sm5_text_printf(&text, "%s%s", t->session->program->resources.items[resource].info.slot, part);
    return lead;
}

static void add_texel(const tracer *t, const sm5_effect_texel *texel, uint32_t channel)
{
    const sm5_machine *machine = t->session->timeline.machine;
    const sm5_effect_sampling *sampling = &t->effect->sampling;
    sm5_lead lead;
    if (texel->element == SM5_NONE) {
        lead = resource_leaf(t, sampling->sampler, ".border");
        lead.cause.word_count = 1;
        lead.cause.words[0] = texel->channels[channel];
    } else {
        const uint32_t element = sm5_unpacked_element(&machine->slots[sampling->resource].view, texel->element);
        const sm5_place place = sm5_element_place(machine, sampling->resource, element);
        lead = sm5_lead_at(t->session, &place, channel, t->thread, SM5_TYPE_AUTO);
    }
    lead.cause.weight = texel->weight;
    add(t, lead, SM5_CAUSE_AS_VALUE);
}

/* How many texels weigh more than this one, or as much and come before it. */
static uint32_t rank_by_weight(const sm5_effect_sampling *sampling, uint32_t index)
{
    const double weight = sampling->texels[index].weight;
    uint32_t rank = 0;
    for (uint32_t i = 0; i < sampling->texel_count; i++) {
        rank += i < index ? sampling->texels[i].weight >= weight : sampling->texels[i].weight > weight;
    }
    return rank;
}

static void add_texels(const tracer *t, uint32_t c)
{
    enum { MOST_TEXELS = 16 }; /* only an anisotropic filter has more */
    const sm5_effect_sampling *sampling = &t->effect->sampling;
    const uint32_t channel = sampling->gathers ? sm5_lowest_bit(sampling->channels) : sampling->swizzle[c];
    for (uint32_t i = 0; i < sampling->texel_count; i++) {
        const sm5_effect_texel *texel = &sampling->texels[i];
        if (rank_by_weight(sampling, i) >= MOST_TEXELS) {
            t->inputs->partial = true;
        } else if (!sampling->gathers || sm5_has_bit(texel->corners, sampling->swizzle[c])) {
            add_texel(t, texel, channel);
        }
    }
}

/* An operand that the instruction writes, and what the effect record has for it. */
typedef struct target {
    const sm5_operand *operand;
    const sm5_effect_result *record;
} target;

/* The one that has written a word of a register. Of two, the later wins. */
static target target_for(const tracer *t, const sm5_place *word)
{
    target found = {t->statement->operands, t->effect->results};
    const sm5_effect_result *record = t->effect->results;
    for (uint32_t i = 0; i < t->statement->operand_count; i++) {
        const sm5_operand *operand = &t->statement->operands[i];
        if (!sm5_role_is_result(operand->role) || !operand->mask) {
            continue;
        }
        const sm5_place place = sm5_operand_place(t->session->timeline.machine, t->thread, operand);
        if (place.file == word->file && place.number == word->number && place.element == word->element &&
            sm5_has_bit(operand->mask, word->picks[0])) {
            found = (target){operand, record};
        }
        record++;
    }
    return found;
}

/* What a resource gives to component c of a result that is no status. */
static void add_fetched(const tracer *t, const sm5_operand *resource, uint32_t c, sm5_type type)
{
    const sm5_effect_access *access = &t->effect->access;
    if (t->effect->has_access) {
        add_memory(t, access->kind == SM5_ACCESS_LOAD ? access->swizzle[c] : 0, type);
    } else if (t->effect->has_sampling) {
        add_texels(t, c);
    } else if (!resource->picks && resource->resource != SM5_NONE && t->statement->info->kind != SM5_KIND_COUNTER) {
        add(t, resource_leaf(t, resource->resource, ""), SM5_CAUSE_AS_VALUE);
    }
}

static void trace_register(const tracer *t, const sm5_lead *lead)
{
    const sm5_operand *written = target_for(t, &lead->reading.place).operand;
    const sm5_operand *resource = sm5_resource_operand(t->statement);
    const uint32_t c = lead->reading.place.picks[0];
    if (resource) {
        if (written->role != 'S') {
            add_fetched(t, resource, c, lead->cause.words[0].type);
        }
        add_all(t, "kacgoj", SM5_CAUSE_AS_ADDRESS);
        add_indices(t, resource);
    } else if (strncmp(t->statement->info->mnemonic, "deriv", strlen("deriv")) == 0) {
        add_neighbours(t, c);
    } else {
        add_operands(t, written, c);
    }
    add_indices(t, written);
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
    add_indices(t, sm5_resource_operand(t->statement));
}

/* The word as the writer left it. */
static sm5_word written_word(const tracer *t, const sm5_lead *lead)
{
    const sm5_place *place = &lead->reading.place;
    if (!sm5_place_is_memory(place)) {
        return target_for(t, place).record->after[place->picks[0]];
    }
    sm5_word word = t->effect->access.after[lead->writer.k];
    if (word.type == SM5_TYPE_AUTO && t->statement->info->kind == SM5_KIND_STORE) {
        word.type = t->effect->sources[t->effect->source_count - 1].value[lead->writer.k].type;
    }
    return word;
}

/* Whether it has become undefined since: by a broken rule, an emit, or the start of a hull phase. */
static bool is_lost(const tracer *t, const sm5_lead *lead, sm5_word written)
{
    const sm5_io *io = t->session->program->io;
    const bool of_other_phase = io && sm5_place_is_register(&lead->reading.place) &&
                                t->session->timeline.machine->at.stage_phase != lead->phase;
    return lead->cause.words[0].undefined && (!written.undefined || of_other_phase);
}

sm5_status sm5_find_inputs(sm5_session *session, sm5_lead *lead, sm5_inputs *out, sm5_error *err)
{
    const sm5_act act = lead->writer.act;
    sm5_effect effect;
    sm5_status status = sm5_timeline_return(&session->timeline, act.moment, err);
    status = status == SM5_OK ? sm5_record_effect(session, act.thread, &effect, err) : status;
    status = status == SM5_OK ? sm5_timeline_return(&session->timeline, act.moment, err) : status;
    out->count = 0;
    out->partial = false;
    if (status != SM5_OK) {
        return status;
    }
    const tracer t = {session, session->program->instructions.items[effect.instruction], &effect, act.thread, out};
    if (lead->writer.discards) {
        add_source(&t, t.statement->operands, 0, SM5_CAUSE_AS_CONDITION);
        return SM5_OK;
    }
    const sm5_word written = written_word(&t, lead);
    if (is_lost(&t, lead, written)) {
        lead->cause.kind = SM5_CAUSE_SPOILED;
        return SM5_OK;
    }
    if (written.type != SM5_TYPE_AUTO && lead->cause.word_count == 1) {
        lead->cause.words[0].type = written.type;
    }
    lead->cause.rule = effect.finding_count ? effect.findings[0].rule : effect.has_access ? effect.access.rule : NULL;
    if (sm5_place_is_memory(&lead->reading.place)) {
        trace_memory(&t, lead);
    } else {
        trace_register(&t, lead);
    }
    return SM5_OK;
}
