#include "debug/watch.h"

#define NO_TOUCH ((sm5_touch){SM5_NONE, 0, false})

static bool wants(const sm5_point *point, bool reads, bool writes)
{
    return (reads && point->info.kind != SM5_POINT_WATCH_WRITE) || (writes && point->info.kind != SM5_POINT_WATCH_READ);
}

static bool mentions(const sm5_operand *operand, const sm5_place *place)
{
    bool found =
        operand->file == place->file && (place->number == SM5_NONE || operand->index[0].offset == place->number);
    for (uint32_t i = 0; !found && i < operand->index_count; i++) {
        found = operand->index[i].relative && mentions(operand->index[i].relative, place);
    }
    return found;
}

bool sm5_may_trigger(const sm5_point *point, const sm5_statement *statement)
{
    const sm5_opcode_kind kind = statement->info->kind;
    if (sm5_place_is_memory(&point->place)) {
        const sm5_operand *memory = sm5_resource_operand(statement);
        const bool may_share = memory && (memory->file == SM5_FILE_SHARED ? memory->resource == point->place.resource
                                                                          : point->place.file != SM5_FILE_SHARED);
        return may_share && wants(point, kind != SM5_KIND_STORE, kind == SM5_KIND_STORE || kind == SM5_KIND_ATOMIC);
    }
    for (uint32_t i = 0; i < statement->operand_count; i++) {
        if (mentions(&statement->operands[i], &point->place)) {
            return true;
        }
    }
    return false;
}

/* The first word of the place among these components of the operand's register. */
static uint32_t shared_word(const sm5_machine *machine, const sm5_place *place, uint32_t thread,
                            const sm5_operand *operand, uint32_t components)
{
    if (operand->file != place->file) {
        return SM5_NONE;
    }
    const sm5_place named = sm5_operand_place(machine, thread, operand);
    const bool same = (place->number == SM5_NONE || named.number == place->number) && named.element == place->element;
    for (uint32_t i = 0; same && i < place->count; i++) {
        if (sm5_has_bit(components, sm5_place_pick(place, i))) {
            return i;
        }
    }
    return SM5_NONE;
}

static uint32_t word_read(const sm5_machine *machine, const sm5_place *place, uint32_t thread,
                          const sm5_statement *statement, const sm5_operand *operand)
{
    uint32_t components = 0;
    SM5_EACH_BIT (c, sm5_role_is_value(operand->role) ? sm5_components_read(machine->program, statement, operand) : 0) {
        components |= 1U << operand->swizzle[c];
    }
    uint32_t word = shared_word(machine, place, thread, operand, components);
    for (uint32_t i = 0; word == SM5_NONE && i < operand->index_count; i++) {
        word = operand->index[i].relative ? word_read(machine, place, thread, statement, operand->index[i].relative)
                                          : SM5_NONE;
    }
    return word;
}

sm5_touch sm5_register_touch(const sm5_machine *machine, const sm5_point *point, uint32_t thread)
{
    const sm5_statement *statement = machine->program->instructions.items[machine->at.strand.pc];
    sm5_touch touch = NO_TOUCH;
    for (uint32_t i = 0; touch.word == SM5_NONE && i < statement->operand_count; i++) {
        const sm5_operand *operand = &statement->operands[i];
        if (sm5_role_is_result(operand->role) && wants(point, false, true)) {
            touch.word = shared_word(machine, &point->place, thread, operand, operand->mask);
        }
        touch.writes = touch.word != SM5_NONE;
        if (!touch.writes && wants(point, true, false)) {
            touch.word = word_read(machine, &point->place, thread, statement, operand);
        }
    }
    return touch;
}

sm5_lanes sm5_lanes_near(const sm5_machine *machine, const sm5_point *point, const sm5_access *access)
{
    const sm5_access_kind kind = access->site->request.kind;
    if (!sm5_place_is_memory(&point->place) || !wants(point, kind != SM5_ACCESS_STORE, kind != SM5_ACCESS_LOAD)) {
        return 0;
    }
    const sm5_slot *slot = &machine->slots[point->place.resource];
    if (slot->memory != access->site->slot->memory || point->place.element >= slot->view.count) {
        return 0;
    }
    const uint32_t lowest = sm5_place_byte(machine, &point->place) - 15; /* an access spans 16 bytes at most */
    const uint32_t range = slot->view.stride + 15;
    uint32_t any = 0;
    for (uint32_t lane = 0; lane < SM5_LANES; lane++) {
        any |= access->byte[lane] - lowest < range;
    }
    sm5_lanes lanes = 0;
    SM5_EACH_BIT (lane, any ? access->lanes : 0) {
        lanes |= access->byte[lane] - lowest < range ? sm5_lane_bit(lane) : 0;
    }
    return lanes;
}

sm5_touch sm5_memory_touch(const sm5_machine *machine, const sm5_point *point, const sm5_access *access, uint32_t lane)
{
    const sm5_place *place = &point->place;
    const sm5_format *watched = machine->slots[place->resource].view.format;
    const sm5_format *accessed = access->site->slot->view.format;
    for (uint32_t i = 0; i < place->count; i++) {
        const uint32_t pick = sm5_place_pick(place, i);
        const uint32_t byte = sm5_place_byte(machine, place) + 4 * (watched ? watched->shift[pick] / 32U : pick);
        const uint32_t distance = byte - access->byte[lane];
        if ((!watched || watched->bits[pick]) && distance < 16 && distance % 4 == 0 &&
            sm5_has_bit(access->reached[distance / 4], lane)) {
            return (sm5_touch){i, watched && watched == accessed ? pick : distance / 4,
                               access->site->request.kind != SM5_ACCESS_LOAD};
        }
    }
    return NO_TOUCH;
}
