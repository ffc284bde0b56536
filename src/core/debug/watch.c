#include "debug/watch.h"

#define NO_TOUCH ((sm5_touch){.word = SM5_NONE})

static bool wants(const sm5_watch *watch, bool reads, bool writes)
{
    return (reads && watch->reads) || (writes && watch->writes);
}

static bool names(const sm5_operand *operand, const sm5_place *place)
{
    if (sm5_is_io_file(place->file)) { /* which one is only known when it runs */
        return operand->file == place->file;
    }
    return operand->file == place->file && (place->file == SM5_FILE_TEMP ? operand->index[0].offset == place->number
                                                                         : operand->resource == place->resource);
}

static bool mentions(const sm5_operand *operand, const sm5_place *place)
{
    bool found = names(operand, place);
    for (uint32_t i = 0; !found && i < operand->index_count; i++) {
        found = operand->index[i].relative && mentions(operand->index[i].relative, place);
    }
    return found;
}

bool sm5_may_trigger(const sm5_machine *machine, const sm5_watch *watch, const sm5_statement *statement)
{
    const sm5_opcode_kind kind = statement->info->kind;
    if (sm5_place_is_memory(&watch->place)) {
        const sm5_operand *memory = sm5_resource_operand(statement);
        return memory &&
               (memory->picks ||
                machine->slots[memory->resource].memory == machine->slots[watch->place.resource].memory) &&
               wants(watch, kind != SM5_KIND_STORE, kind == SM5_KIND_STORE || kind == SM5_KIND_ATOMIC);
    }
    for (uint32_t i = 0; i < statement->operand_count; i++) {
        const sm5_operand *operand = &statement->operands[i];
        if (wants(watch, mentions(operand, &watch->place),
                  sm5_role_is_result(operand->role) && names(operand, &watch->place))) {
            return true;
        }
    }
    return false;
}

/* The first watched word among these components of the operand's register. */
static sm5_touch shared_word(const sm5_machine *machine, const sm5_watch *watch, uint32_t thread,
                             const sm5_operand *operand, uint32_t components)
{
    const sm5_place *place = &watch->place;
    if (!names(operand, place)) {
        return NO_TOUCH;
    }
    const sm5_place named = sm5_operand_place(machine, thread, operand);
    const uint32_t element = named.element;
    if (sm5_is_io_file(place->file) && named.number != place->number) {
        return NO_TOUCH;
    }
    for (uint32_t i = 0; element - place->element < watch->span && i < place->count; i++) {
        if (sm5_has_bit(components, sm5_place_pick(place, i))) {
            return (sm5_touch){.word = i, .element = element};
        }
    }
    return NO_TOUCH;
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

sm5_touch sm5_memory_touch(const sm5_machine *machine, const sm5_watch *watch, const sm5_access *access, uint32_t lane)
{
    const sm5_place *place = &watch->place;
    const sm5_view *view = &machine->slots[place->resource].view;
    const bool by_channel = view->format && view->format == access->site->slot->view.format;
    for (uint32_t k = 0; k < 4; k++) {
        const uint32_t byte = access->byte[lane] + 4 * k;
        const uint32_t further = (byte - sm5_place_byte(machine, place)) / view->stride;
        const bool near =
            sm5_has_bit(access->reached[k], lane) && further < watch->span && byte >= sm5_place_byte(machine, place);
        for (uint32_t i = 0; near && i < place->count; i++) {
            const uint32_t pick = sm5_place_pick(place, i);
            if (sm5_place_word_byte(machine, place, i) + further * view->stride == byte &&
                (!view->format || view->format->bits[pick])) {
                return (sm5_touch){i, place->element + further, by_channel ? pick : k,
                                   access->site->request.kind != SM5_ACCESS_LOAD};
            }
        }
    }
    return NO_TOUCH;
}
