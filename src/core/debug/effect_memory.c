/* The access or the texels of an effect record. */
#include "debug/recorder.h"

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

sm5_journal *sm5_record_access(void *context, const sm5_access *access)
{
    sm5_recorder *r = context;
    if (!sm5_records_op(r)) {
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
        access->element = inside ? sm5_packed_element(view, sm5_view_texel(view, address)) : UINT64_MAX;
    }
}

void sm5_record_journal(const sm5_recorder *r)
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

static void describe_texel(const sm5_machine *machine, const sm5_slot *texture, uint32_t byte, sm5_effect_texel *out)
{
    const sm5_view *view = &texture->view;
    const sm5_place place =
        sm5_element_place(machine, (uint32_t)(texture - machine->slots), (byte - view->start) / view->stride);
    const sm5_address address = sm5_view_address(view, place.element);
    sm5_text text = SM5_TEXT_OVER(out->place);
    sm5_describe_place(machine, &place, &text);
    out->element = sm5_packed_element(view, place.element);
    memcpy(out->texel, address.part, sizeof out->texel);
    sm5_slot_texel(texture, byte, out->channels);
}

static void describe_border(const sm5_sample_site *site, sm5_effect_texel *out)
{
    const sm5_format *format = site->texture->view.format;
    out->element = SM5_NONE;
    for (uint32_t c = 0; c < 4; c++) {
        out->channels[c].bits = format->bits[c] ? site->border[c] : sm5_format_default(format, c);
        out->channels[c].type = sm5_format_type(format);
    }
}

static void add_texel(sm5_effect_sampling *sampling, const sm5_effect_texel *texel)
{
    for (uint32_t i = 0; i < sampling->texel_count; i++) {
        sm5_effect_texel *known = &sampling->texels[i];
        if (known->element == texel->element && known->corners == texel->corners) {
            known->weight += texel->weight;
            return;
        }
    }
    if (sampling->texel_count < SM5_EFFECT_TEXELS) {
        sampling->texels[sampling->texel_count++] = *texel;
    }
}

void sm5_record_texels(void *context, const sm5_texel_read *read)
{
    const sm5_recorder *r = context;
    const sm5_machine *machine = r->session->timeline.machine;
    const sm5_sample_site *site = read->site;
    const uint32_t lane = r->thread % SM5_LANES;
    if (!sm5_records_op(r) || !sm5_has_bit(read->lanes | read->border, lane)) {
        return;
    }
    sm5_effect_sampling *sampling = &r->effect->sampling;
    r->effect->has_sampling = true;
    sampling->resource = (uint32_t)(site->texture - machine->slots);
    sampling->sampler = (uint32_t)(site->sampler - machine->slots);
    sampling->gathers = site->gathers;
    sampling->channels = (uint8_t)site->channels;
    memcpy(sampling->swizzle, site->swizzle, sizeof sampling->swizzle);

    sm5_effect_texel texel = {.corners = (uint8_t)read->corners, .weight = read->weight[lane]};
    if (sm5_has_bit(read->border, lane)) {
        describe_border(site, &texel);
    } else {
        describe_texel(machine, site->texture, read->byte[lane], &texel);
    }
    add_texel(sampling, &texel);
}
