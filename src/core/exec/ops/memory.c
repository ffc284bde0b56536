/* Loads, stores and atomics. Bounds are tested for the whole wave at once, and only the lanes that fail take the
 * path in access.c that works out what happens to them. */
#include "exec/access.h"
#include "exec/atomic.h"
#include "exec/ops/path.h"

SM5_INLINE const uint32_t *part_of(const sm5_machine *machine, const sm5_site *site, sm5_part part)
{
    return sm5_row_at(machine, site->address[part])->lane;
}

/* Each of the two fills access->byte and returns the lanes in which that is not to be trusted. */

SM5_INLINE sm5_lanes locate_words(const sm5_machine *machine, const sm5_site *site, sm5_access *access)
{
    const sm5_view *view = &site->slot->view;
    const bool raw = view->dimension == SM5_DIM_RAW; /* one element, as large as the view */
    const uint32_t room = raw ? view->size : view->stride;
    const uint32_t count = raw ? 1 : view->count;
    const uint32_t span = 4 * (sm5_highest_bit(site->request.words | 1U) + 1);
    const uint32_t start = view->start;
    const uint32_t *index = part_of(machine, site, SM5_PART_X);
    const uint32_t *offset = part_of(machine, site, SM5_PART_OFFSET);
    SM5_LANE_ARRAY(doubtful);
    SM5_EACH_LANE (i) {
        doubtful[i] = (offset[i] & 3) | sm5_truth(offset[i] > room - span) | sm5_truth(index[i] >= count);
        access->byte[i] = start + index[i] * room + offset[i];
    }
    return span > room ? SM5_ALL_LANES : sm5_nonzero_lanes(doubtful);
}

/* Takes the mip of the first active lane for the whole wave. */
SM5_INLINE sm5_lanes locate_texels(const sm5_machine *machine, const sm5_site *site, sm5_access *access)
{
    const sm5_view *view = &site->slot->view;
    const uint32_t *x = part_of(machine, site, SM5_PART_X);
    const uint32_t *y = part_of(machine, site, SM5_PART_Y);
    const uint32_t *layer = part_of(machine, site, SM5_PART_LAYER);
    const uint32_t *mips = part_of(machine, site, SM5_PART_MIP);
    const bool volume = view->dimension == SM5_DIM_3D;
    const uint32_t *image = part_of(machine, site, volume ? SM5_PART_Z : SM5_PART_SAMPLE);
    const uint32_t mip = sm5_min(mips[sm5_lowest_bit(machine->active)], view->mips - 1);
    const uint32_t width = sm5_mip_length(view->width, mip);
    const uint32_t height = sm5_mip_length(view->height, mip);
    const uint32_t images = volume ? sm5_mip_length(view->depth, mip) : view->samples;
    const uint32_t layers = view->layers;
    const uint32_t layer_size = view->layer_size;
    const uint32_t stride = view->stride;
    const uint32_t start = view->start + view->mip_start[mip] * stride;
    SM5_LANE_ARRAY(doubtful);
    SM5_EACH_LANE (i) {
        doubtful[i] = sm5_truth(x[i] >= width) | sm5_truth(y[i] >= height) | sm5_truth(image[i] >= images) |
                      sm5_truth(layer[i] >= layers) | (mips[i] ^ mip);
        access->byte[i] = start + (layer[i] * layer_size + (image[i] * height + y[i]) * width + x[i]) * stride;
    }
    return sm5_nonzero_lanes(doubtful);
}

SM5_INLINE void begin(sm5_machine *machine, const sm5_site *site, bool typed, sm5_access *access)
{
    const sm5_lanes doubtful = typed ? locate_texels(machine, site, access) : locate_words(machine, site, access);
    const bool refused = site->request.refusal != SM5_RULE_NONE || !site->request.words;
    const sm5_lanes plain = refused ? 0 : machine->active & ~doubtful;
    sm5_lanes undefined = 0;
    for (uint32_t part = 0; part < SM5_PART_COUNT; part++) {
        undefined |= sm5_row_at(machine, site->address[part])->undefined;
    }
    for (uint32_t k = 0; k < 4; k++) {
        access->reached[k] = sm5_has_bit(site->request.words, k) ? plain : 0;
        access->undefined[k] = 0;
    }
    access->site = site;
    access->lanes = plain;
    access->blank = access->bad_address = 0;
    access->journal = NULL;
    if (sm5_unlikely(plain != machine->active || (undefined & machine->active))) {
        sm5_judge_lanes(machine, access, plain);
    }
    sm5_prepare_access(machine, access);
}

static void load_words(sm5_machine *machine, const sm5_op *op)
{
    const sm5_site *site = op->detail;
    sm5_access access;
    begin(machine, site, false, &access);
    for (uint32_t c = 0; c < 4; c++) {
        if (site->results[c] != SM5_NO_REF) {
            const size_t k = site->swizzle[c];
            SM5_LANE_ARRAY(words);
            sm5_gather_lanes(words, site->slot->memory->bytes + 4 * k, access.byte, access.reached[k]);
            sm5_commit(machine, site->results[c], words, access.undefined[c]);
        }
    }
}

SM5_INLINE void decode_as(sm5_encoding encoding, const uint32_t *words, uint32_t shift, uint32_t width, uint32_t *out)
{
    SM5_EACH_LANE (i) {
        out[i] = sm5_decode_channel(encoding, words[i], shift, width);
    }
}

/* A word of zeros, which is what a lane out of bounds has, decodes to 0 in every encoding. */
static void decode_channel(const sm5_format *format, uint32_t channel, const uint32_t *words, uint32_t *out)
{
    const sm5_encoding encoding = sm5_channel_encoding(format, channel);
    const uint32_t shift = format->shift[channel] % 32U;
    const uint32_t width = format->bits[channel];
    if (encoding == SM5_ENCODING_UINT || width == 32) {
        decode_as(SM5_ENCODING_UINT, words, shift, width, out);
    } else if (encoding == SM5_ENCODING_UNORM) {
        decode_as(SM5_ENCODING_UNORM, words, shift, width, out);
    } else {
        decode_as(encoding, words, shift, width, out);
    }
}

static void load_texel(sm5_machine *machine, const sm5_op *op)
{
    static const SM5_LANE_ARRAY(zeros);
    const sm5_site *site = op->detail;
    const sm5_format *format = site->slot->view.format;
    sm5_access access;
    SM5_LANE_ARRAY(words);
    bool any_gathered = false;
    size_t gathered = 0;
    begin(machine, site, true, &access);
    for (uint32_t c = 0; c < 4; c++) {
        const uint32_t channel = site->swizzle[c];
        SM5_LANE_ARRAY(values);
        if (site->results[c] == SM5_NO_REF) {
            continue;
        }
        if (format && format->bits[channel]) {
            if (!any_gathered || gathered != format->shift[channel] / 32U) {
                any_gathered = true;
                gathered = format->shift[channel] / 32U;
                sm5_gather_lanes(words, site->slot->memory->bytes + 4 * gathered, access.byte, access.lanes);
            }
            decode_channel(format, channel, words, values);
        } else {
            const uint32_t missing = format ? sm5_format_default(format, channel) : 0;
            SM5_EACH_LANE (i) {
                values[i] = missing;
            }
            sm5_copy_lanes(values, zeros, access.blank);
        }
        sm5_commit(machine, site->results[c], values, access.undefined[c]);
    }
}

static void write_words(const sm5_machine *machine, sm5_access *access, sm5_lanes lanes, void *context)
{
    const sm5_site *site = access->site;
    const size_t size = sm5_min(site->slot->view.stride, 4);
    uint8_t *bytes = site->slot->memory->bytes;
    (void)machine;
    (void)context;
    SM5_EACH_BIT (lane, lanes) {
        SM5_EACH_BIT (k, site->request.words) {
            if (sm5_has_bit(access->reached[k], lane)) {
                memcpy(bytes + access->byte[lane] + 4 * (size_t)k, &access->stored[k][lane], size);
            }
        }
    }
}

static void store_words(sm5_machine *machine, const sm5_op *op)
{
    const sm5_site *site = op->detail;
    sm5_access access;
    for (uint32_t k = 0; k < 4; k++) {
        access.stored[k] = site->values[k] == SM5_NO_REF ? NULL : sm5_row_at(machine, site->values[k])->lane;
    }
    begin(machine, site, false, &access);
    sm5_perform_write(machine, &access, write_words, NULL);
}

static void store_texel(sm5_machine *machine, const sm5_op *op)
{
    const sm5_site *site = op->detail;
    const sm5_format *format = site->slot->view.format;
    _Alignas(64) uint32_t words[4][SM5_LANES];
    sm5_access access;
    SM5_EACH_BIT (lane, format ? machine->active : 0) {
        uint32_t channels[4];
        uint32_t texel[4] = {0};
        for (uint32_t c = 0; c < 4; c++) {
            channels[c] = site->values[c] == SM5_NO_REF ? 0 : sm5_row_at(machine, site->values[c])->lane[lane];
        }
        sm5_format_encode(format, channels, texel);
        for (uint32_t k = 0; k < 4; k++) {
            words[k][lane] = texel[k];
        }
    }
    for (uint32_t k = 0; k < 4; k++) {
        access.stored[k] = words[k];
    }
    begin(machine, site, true, &access);
    sm5_perform_write(machine, &access, write_words, NULL);
}

/* `context` is an array for the old values. */
static void write_atomics(const sm5_machine *machine, sm5_access *access, sm5_lanes lanes, void *context)
{
    const sm5_site *site = access->site;
    const sm5_atomic atomic = sm5_atomic_of(site->request.statement->info->code);
    const uint32_t *operands = sm5_row_at(machine, site->values[0])->lane;
    const uint32_t *replacements =
        site->values[1] == SM5_NO_REF ? operands : sm5_row_at(machine, site->values[1])->lane;
    uint8_t *bytes = site->slot->memory->bytes;
    uint32_t *old = context;
    SM5_EACH_BIT (lane, lanes) {
        old[lane] = sm5_load32(bytes + access->byte[lane]);
        const uint32_t word = sm5_apply_atomic(atomic, old[lane], operands[lane], replacements[lane]);
        memcpy(bytes + access->byte[lane], &word, sizeof word);
    }
}

static void update(sm5_machine *machine, const sm5_op *op)
{
    const sm5_site *site = op->detail;
    sm5_access access;
    SM5_LANE_ARRAY(old) = {0};
    begin(machine, site, sm5_view_is_typed(&site->slot->view), &access);
    sm5_perform_write(machine, &access, write_atomics, old);
    for (uint32_t c = 0; c < 4; c++) {
        if (site->results[c] != SM5_NO_REF) {
            sm5_commit(machine, site->results[c], old, access.undefined[c]);
        }
    }
}

void SM5_FOR_PATH(sm5_fill_memory)(sm5_handlers *handlers)
{
    handlers->load_words = load_words;
    handlers->load_texel = load_texel;
    handlers->store_words = store_words;
    handlers->store_texel = store_texel;
    handlers->atomic = update;
}
