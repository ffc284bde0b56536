#include "debug/watch.h"

#include "program/link.h"

#define NO_TOUCH ((sm5_touch){.word = SM5_NONE})

static bool wants(const sm5_watch *watch, bool reads, bool writes)
{
    return (reads && watch->reads) || (writes && watch->writes);
}

/* Which element, or which input or output, is known only when it runs. */
static bool may_name(const sm5_program *program, const sm5_operand *operand, const sm5_place *place)
{
    if (operand->file != place->file) {
        return false;
    }
    return place->resource != SM5_NONE ? sm5_may_name(program, operand, place->resource)
                                       : place->file != SM5_FILE_TEMP || operand->index[0].offset == place->number;
}

static bool mentions(const sm5_program *program, const sm5_operand *operand, const sm5_place *place)
{
    bool found = may_name(program, operand, place);
    for (uint32_t i = 0; !found && i < operand->index_count; i++) {
        found = operand->index[i].relative && mentions(program, operand->index[i].relative, place);
    }
    return found;
}

/* Outputs go to their ports at an emit, and wherever an invocation ends. */
static bool may_send(const sm5_machine *machine, uint32_t instruction)
{
    const sm5_step *step = &machine->code.steps[instruction];
    const uint32_t end = sm5_phase_of(machine->program->io, instruction)->end;
    return step->flow == SM5_FLOW_RETURN || step->flow == SM5_FLOW_END || step->target >= end || instruction + 1 >= end;
}

bool sm5_may_trigger(const sm5_machine *machine, const sm5_watch *watch, uint32_t instruction)
{
    const sm5_program *program = machine->program;
    const sm5_statement *statement = program->instructions.items[instruction];
    const sm5_opcode_kind kind = statement->info->kind;
    if (sm5_place_is_port(&watch->place)) {
        return may_send(machine, instruction);
    }
    if (sm5_place_is_memory(&watch->place)) {
        const sm5_operand *memory = sm5_resource_operand(statement);
        const bool reaches = memory && kind != SM5_KIND_QUERY; /* which may ask about the rasterizer */
        return reaches &&
               (memory->picks ||
                machine->slots[memory->resource].memory == machine->slots[watch->place.resource].memory) &&
               wants(watch, kind != SM5_KIND_STORE, kind == SM5_KIND_STORE || kind == SM5_KIND_ATOMIC);
    }
    for (uint32_t i = 0; i < statement->operand_count; i++) {
        const sm5_operand *operand = &statement->operands[i];
        if (wants(watch, mentions(program, operand, &watch->place),
                  sm5_role_is_result(operand->role) && may_name(program, operand, &watch->place))) {
            return true;
        }
    }
    for (uint32_t i = 0; watch->reads && i < statement->message.count; i++) {
        if (mentions(program, &statement->message.values[i], &watch->place)) {
            return true;
        }
    }
    return false;
}

/* The first watched word among these words of an element. */
static sm5_touch touch_among(const sm5_watch *watch, uint32_t element, uint32_t words)
{
    const sm5_place *place = &watch->place;
    for (uint32_t i = 0; element - place->element < watch->span && i < place->count; i++) {
        if (sm5_has_bit(words, sm5_place_pick(place, i))) {
            return (sm5_touch){.word = i, .element = element};
        }
    }
    return NO_TOUCH;
}

/* The first watched word among these components of the operand's register. */
static sm5_touch shared_word(const sm5_machine *machine, const sm5_watch *watch, uint32_t thread,
                             const sm5_operand *operand, uint32_t components)
{
    const sm5_place *place = &watch->place;
    if (!may_name(machine->program, operand, place)) {
        return NO_TOUCH;
    }
    const sm5_place named = sm5_operand_place(machine, thread, operand);
    const bool same =
        named.resource == place->resource && (!sm5_is_io_file(place->file) || named.number == place->number);
    return same ? touch_among(watch, named.element, components) : NO_TOUCH;
}

static sm5_touch word_read(const sm5_machine *machine, const sm5_watch *watch, uint32_t thread,
                           const sm5_statement *statement, const sm5_operand *operand)
{
    uint32_t components = 0;
    SM5_EACH_BIT (c, sm5_role_is_value(operand->role) ? sm5_components_read(machine->program, statement, operand) : 0) {
        components |= 1U << operand->swizzle[c];
    }
    sm5_touch touch = shared_word(machine, watch, thread, operand, components);
    for (uint32_t i = 0; touch.word == SM5_NONE && i < operand->index_count; i++) {
        if (operand->index[i].relative) {
            touch = word_read(machine, watch, thread, statement, operand->index[i].relative);
        }
    }
    return touch;
}

sm5_touch sm5_register_touch(const sm5_machine *machine, const sm5_watch *watch, uint32_t thread)
{
    const sm5_statement *statement = machine->program->instructions.items[machine->at.strand.pc];
    sm5_touch touch = NO_TOUCH;
    for (uint32_t i = 0; touch.word == SM5_NONE && i < statement->operand_count; i++) {
        const sm5_operand *operand = &statement->operands[i];
        if (sm5_role_is_result(operand->role) && watch->writes) {
            touch = shared_word(machine, watch, thread, operand, operand->mask);
        }
        touch.writes = touch.word != SM5_NONE;
        if (!touch.writes && watch->reads) {
            touch = word_read(machine, watch, thread, statement, operand);
        }
    }
    for (uint32_t i = 0; watch->reads && touch.word == SM5_NONE && i < statement->message.count; i++) {
        touch = word_read(machine, watch, thread, statement, &statement->message.values[i]);
    }
    return touch;
}

sm5_lanes sm5_lanes_near(const sm5_machine *machine, const sm5_watch *watch, const sm5_access *access)
{
    const sm5_access_kind kind = access->site->request.kind;
    if (!wants(watch, kind != SM5_ACCESS_STORE, kind != SM5_ACCESS_LOAD) || !sm5_place_is_memory(&watch->place)) {
        return 0;
    }
    const sm5_slot *slot = &machine->slots[watch->place.resource];
    if (slot->memory != access->site->slot->memory || watch->place.element >= slot->view.count) {
        return 0;
    }
    const uint32_t lowest = sm5_place_byte(machine, &watch->place) - 15; /* an access spans 16 bytes at most */
    const uint32_t range = watch->span * slot->view.stride + 15;
    uint32_t any = 0;
    for (uint32_t lane = 0; lane < SM5_LANES; lane++) {
        any |= access->byte[lane] - lowest < range ? UINT32_MAX : 0;
    }
    sm5_lanes lanes = 0;
    SM5_EACH_BIT (lane, any ? access->lanes : 0) {
        lanes |= access->byte[lane] - lowest < range ? sm5_lane_bit(lane) : 0;
    }
    return lanes;
}

/* The first watched word, or channel, in the word at `byte` of the memory. Through a view of the same format, only
 * these `channels` count. */
static sm5_touch touch_at(const sm5_machine *machine, const sm5_watch *watch, uint32_t byte, const sm5_view *through,
                          uint32_t channels)
{
    const sm5_place *place = &watch->place;
    const sm5_view *view = &machine->slots[place->resource].view;
    const uint32_t first = sm5_place_byte(machine, place);
    const uint32_t further = (byte - first) / view->stride;
    const uint32_t element = place->element + further;
    if (byte < first || further >= watch->span ||
        (view->gap && element % view->layer_size >= view->layer_size - view->gap)) {
        return NO_TOUCH;
    }
    const uint32_t seen =
        !view->format ? 0 : sm5_format_channels(view->format) & (view->format == through->format ? channels : 0xf);
    for (uint32_t i = 0; i < place->count; i++) {
        if (sm5_place_word_byte(machine, place, i) + further * view->stride == byte &&
            (!view->format || sm5_has_bit(seen, sm5_place_pick(place, i)))) {
            return (sm5_touch){.word = i, .element = element};
        }
    }
    return NO_TOUCH;
}

sm5_touch sm5_memory_touch(const sm5_machine *machine, const sm5_watch *watch, const sm5_access *access, uint32_t lane)
{
    const sm5_view *through = &access->site->slot->view;
    const bool by_channel = through->format && through->format == sm5_place_format(machine, &watch->place);
    for (uint32_t k = 0; k < 4; k++) {
        sm5_touch touch = sm5_has_bit(access->reached[k], lane)
                              ? touch_at(machine, watch, access->byte[lane] + 4 * k, through, 0xf)
                              : NO_TOUCH;
        if (touch.word != SM5_NONE) {
            touch.k = by_channel ? sm5_place_pick(&watch->place, touch.word) : k;
            touch.writes = access->site->request.kind != SM5_ACCESS_LOAD;
            return touch;
        }
    }
    return NO_TOUCH;
}

sm5_touch sm5_texel_touch(const sm5_machine *machine, const sm5_watch *watch, const sm5_texel_read *read, uint32_t lane)
{
    const sm5_slot *texture = read->site->texture;
    sm5_touch touch = NO_TOUCH;
    if (!watch->reads || !sm5_place_is_memory(&watch->place)) {
        return touch;
    }
    const sm5_slot *watched = &machine->slots[watch->place.resource];
    const bool shared = watched->memory == texture->memory && watch->place.element < watched->view.count;
    for (uint32_t offset = 0; shared && touch.word == SM5_NONE && offset < texture->view.stride; offset += 4) {
        touch = touch_at(machine, watch, read->byte[lane] + offset, &texture->view, read->site->channels);
    }
    return touch;
}

sm5_place sm5_sent_register(const sm5_machine *machine, const sm5_output *output)
{
    return sm5_io_place(machine, output->name.file, output->name.number, 0);
}

/* The instances of a hull shader's phase share one element, and each sends only what it has written. */
static uint32_t components_sent(const sm5_machine *machine, const sm5_output *output, uint32_t lane)
{
    const sm5_place sent = sm5_sent_register(machine, output);
    uint32_t mask = output->mask;
    SM5_EACH_BIT (c, machine->program->io->phases[machine->at.stage_phase].patch_constants ? output->mask : 0) {
        const sm5_row *row = sm5_row_at(machine, sm5_place_row(machine, &sent, c));
        mask &= sm5_has_bit(row->undefined & ~row->traced, lane) ? ~(1U << c) : mask;
    }
    return mask;
}

sm5_touch sm5_output_touch(const sm5_machine *machine, const sm5_watch *watch, const sm5_output *output, uint32_t lane)
{
    sm5_touch touch = output->port == watch->place.resource && output->port != SM5_NONE
                          ? touch_among(watch, output->element[lane], components_sent(machine, output, lane))
                          : NO_TOUCH;
    touch.writes = true;
    return touch;
}
