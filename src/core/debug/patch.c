#include "debug/patch.h"

#include "exec/lower.h"

static bool is_read_only(const sm5_machine *machine, const sm5_place *place)
{
    return (place->file == SM5_FILE_SRV || place->file == SM5_FILE_CONSTANTS) &&
           !machine->slots[place->resource].memory->writable;
}

/* The bytes that an edit replaces: a word, or a whole texel. */
static uint8_t *target_bytes(const sm5_machine *machine, const sm5_place *place, size_t *size)
{
    const sm5_slot *slot = &machine->slots[place->resource];
    const size_t byte = slot->view.format ? sm5_place_byte(machine, place) : sm5_place_word_byte(machine, place, 0);
    *size = slot->view.format ? slot->view.stride : 4;
    return slot->memory->store ? sm5_store_write(slot->memory->store, byte, *size) : slot->memory->bytes + byte;
}

/* A binding's bytes never change, so the machine gets a copy. */
static bool make_private(sm5_machine *machine, sm5_memory *memory, const sm5_contents *contents)
{
    if (memory->bytes != contents->bytes) {
        return true;
    }
    uint8_t *copy = sm5_arena_alloc(&machine->arena, contents->size + SM5_SLACK);
    if (copy) {
        memory->bytes = memcpy(copy, contents->bytes, contents->size);
    }
    return copy != NULL;
}

static void write_memory(const sm5_machine *machine, sm5_patch *patch)
{
    const sm5_slot *slot = &machine->slots[patch->place.resource];
    size_t size = 0;
    uint8_t *bytes = target_bytes(machine, &patch->place, &size);
    memcpy(patch->undo, bytes, size);
    if (slot->view.format) {
        uint32_t channels[4];
        sm5_format_decode(slot->view.format, bytes, channels);
        channels[sm5_place_pick(&patch->place, 0)] = patch->edit.value.bits;
        sm5_format_encode(slot->view.format, channels, bytes);
    } else {
        memcpy(bytes, &patch->edit.value.bits, size);
    }
    sm5_shadow_write(&slot->memory->shadow, sm5_place_word_byte(machine, &patch->place, 0), NULL);
}

static bool apply(sm5_patches *patches, sm5_machine *machine, const sm5_binding *bindings, sm5_patch *patch)
{
    const sm5_place *place = &patch->place;
    if (sm5_place_is_of_group(place) && patch->moment.turn != machine->at.moment.turn) {
        return true; /* an earlier edit has made its group end sooner */
    }
    if (sm5_place_is_register(place)) {
        sm5_row *row = sm5_row_of_wave(machine, patch->thread / SM5_LANES, sm5_place_row(machine, place, 0));
        row->lane[patch->thread % SM5_LANES] = patch->edit.value.bits;
        row->undefined &= ~sm5_lane_bit(patch->thread % SM5_LANES);
        return true;
    }
    if (is_read_only(machine, place) &&
        !make_private(machine, machine->slots[place->resource].memory, bindings[place->resource].contents)) {
        return false;
    }
    write_memory(machine, patch);
    patches->stale_constants |= place->file == SM5_FILE_CONSTANTS;
    return true;
}

/* Lowering folds constants into the code. The rows of a wave do not depend on their values. */
static sm5_status lower_again(sm5_machine *machine, sm5_error *err)
{
    sm5_code spare = machine->code;
    machine->code = (sm5_code){0};
    const sm5_status status = sm5_lower(machine, err);
    if (status != SM5_OK) {
        const sm5_code failed = machine->code;
        machine->code = spare;
        spare = failed;
    }
    sm5_code_free(&spare);
    machine->constants_end = (char *)(machine->code.constants + machine->code.constant_count);
    return status;
}

sm5_status sm5_patches_apply(sm5_patches *patches, sm5_machine *machine, const sm5_binding *bindings, bool present,
                             sm5_error *err)
{
    for (; patches->applied < patches->list.count; patches->applied++) {
        sm5_patch *patch = &patches->list.items[patches->applied];
        const int order = sm5_moment_compare(patch->moment, machine->at.moment);
        if (order > 0 || (order == 0 && !present)) {
            break;
        }
        if (!apply(patches, machine, bindings, patch)) {
            return sm5_fail_memory(err);
        }
    }
    const sm5_status status = patches->stale_constants ? lower_again(machine, err) : SM5_OK;
    patches->stale_constants = status != SM5_OK;
    return status;
}

sm5_status sm5_patches_follow_restore(sm5_patches *patches, sm5_machine *machine, const sm5_binding *bindings,
                                      sm5_error *err)
{
    sm5_patch *list = patches->list.items;
    const sm5_moment now = machine->at.moment;
    while (patches->applied > 0 && sm5_moment_compare(list[patches->applied - 1].moment, now) >= 0) {
        const sm5_patch *patch = &list[--patches->applied];
        if (is_read_only(machine, &patch->place)) {
            size_t size = 0;
            uint8_t *bytes = target_bytes(machine, &patch->place, &size);
            memcpy(bytes, patch->undo, size);
            patches->stale_constants |= patch->place.file == SM5_FILE_CONSTANTS;
        }
    }
    while (patches->applied < patches->list.count && sm5_moment_compare(list[patches->applied].moment, now) < 0) {
        sm5_patch *patch = &list[patches->applied];
        if (is_read_only(machine, &patch->place) && !apply(patches, machine, bindings, patch)) {
            return sm5_fail_memory(err);
        }
        patches->applied++;
    }
    return sm5_patches_apply(patches, machine, bindings, true, err);
}

sm5_moment sm5_patches_next(const sm5_patches *patches, sm5_moment until)
{
    const sm5_patch *next = patches->applied < patches->list.count ? &patches->list.items[patches->applied] : NULL;
    return next && sm5_moment_compare(next->moment, until) < 0 ? next->moment : until;
}

bool sm5_patched_at(const sm5_patches *patches, sm5_moment moment)
{
    return patches->applied > 0 && sm5_moment_compare(patches->list.items[patches->applied - 1].moment, moment) == 0;
}
