/* Reading the resources of a session. */
#include "debug/resources.h"

/* NULL after setting *status. */
static const sm5_slot *find_slot(const sm5_session *session, uint32_t resource, sm5_status *status, sm5_error *err)
{
    *status = sm5_require_dispatch(session, err);
    if (*status == SM5_OK && resource >= session->program->resources.count) {
        *status = sm5_fail(err, SM5_ERR_NOT_FOUND, "there is no resource number %" PRIu32, resource);
    }
    return *status == SM5_OK ? &session->timeline.machine->slots[resource] : NULL;
}

const sm5_slot *sm5_find_memory(const sm5_session *session, uint32_t resource, sm5_status *status, sm5_error *err)
{
    const sm5_slot *slot = find_slot(session, resource, status, err);
    if (slot && (slot->name.file == SM5_FILE_ARRAY || slot->name.file == SM5_FILE_SAMPLER ||
                 slot->name.file == SM5_FILE_INTERFACE)) {
        *status = sm5_fail(err, SM5_ERR_ARGUMENT, "%s is not memory", slot->resource->info.slot);
    } else if (slot && !slot->view.bound) {
        *status = sm5_fail(err, SM5_ERR_STATE, "%s has nothing bound to it", slot->resource->info.slot);
    }
    return *status == SM5_OK ? slot : NULL;
}

sm5_status sm5_session_view(sm5_session *session, uint32_t resource, sm5_view_info *out, sm5_error *err)
{
    sm5_status status = SM5_OK;
    const sm5_slot *slot = find_slot(session, resource, &status, err);
    if (!slot) {
        return status;
    }
    const sm5_view packed = sm5_view_packed(&slot->view);
    const sm5_view *view = &packed;
    *out = (sm5_view_info){
        .bound = view->bound,
        .source = session->bindings[resource].source,
        .format = view->format ? view->format->name : NULL,
        .mismatch = view->mismatch[0] ? session->bindings[resource].view.mismatch : NULL,
        .size = view->size,
        .stride = view->stride,
        .count = view->count,
        .width = sm5_max(view->width, 1),
        .height = view->height,
        .depth = view->depth,
        .layers = view->layers,
        .mips = view->mips,
        .samples = view->samples,
        .has_counter = slot->counter && (slot->resource->counter_use != SM5_NONE || view->counter),
        .counter = slot->counter ? *slot->counter : 0,
    };
    return SM5_OK;
}

sm5_status sm5_session_read(sm5_session *session, uint32_t resource, uint64_t offset, size_t size, void *bytes,
                            bool *undefined, sm5_error *err)
{
    sm5_status status = SM5_OK;
    const sm5_slot *slot = sm5_find_memory(session, resource, &status, err);
    if (!slot) {
        return status;
    }
    const sm5_view packed = sm5_view_packed(&slot->view);
    if (offset > packed.size || size > packed.size - offset) {
        return sm5_fail(err, SM5_ERR_ARGUMENT, "offset %" PRIu64 " + %zu bytes > the %" PRIu32 " of %s", offset, size,
                        packed.size, slot->resource->info.slot);
    }
    const uint32_t stretch = slot->view.gap ? packed.layer_size * packed.stride : packed.size;
    for (uint32_t done = 0, length = 0; done < size; done += length) {
        const uint32_t start = sm5_view_byte(&slot->view, (uint32_t)offset + done);
        length = (uint32_t)sm5_min64(size - done, stretch - (offset + done) % stretch);
        memcpy((uint8_t *)bytes + done, sm5_memory_read(slot->memory, start, length), length);
        for (uint32_t i = 0; undefined && i < length; i++) {
            undefined[done + i] = sm5_shadow_is_undefined(&slot->memory->shadow, start + i, NULL);
        }
    }
    return SM5_OK;
}

sm5_status sm5_session_read_element(sm5_session *session, uint32_t resource, uint32_t element, sm5_value *out,
                                    sm5_error *err)
{
    sm5_status status = SM5_OK;
    const sm5_slot *slot = find_slot(session, resource, &status, err);
    if (!slot) {
        return status;
    }
    const sm5_view packed = sm5_view_packed(&slot->view);
    if (element >= packed.count) {
        return sm5_fail(err, SM5_ERR_ARGUMENT, "element %" PRIu32 " is outside %s, which has %" PRIu32, element,
                        slot->resource->info.slot, packed.count);
    }
    const sm5_machine *machine = session->timeline.machine;
    const sm5_place place = sm5_element_place(machine, resource, sm5_unpacked_element(&slot->view, element));
    for (out->count = 0; out->count < place.count; out->count++) {
        out->words[out->count] = sm5_place_word(machine, session->focus.index, &place, out->count);
    }
    return SM5_OK;
}
