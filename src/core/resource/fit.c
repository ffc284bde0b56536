/* What Direct3D could not create is an error. What it could create, but the shader did not declare, is a mismatch:
 * a finding at each access. */
#include "resource/fit.h"

#include "base/limits.h"
#include "resource/packed/packed.h"

#include <inttypes.h>

static void mismatch(sm5_view *view, const char *format, ...) SM5_PRINTF(2, 3);
static void mismatch(sm5_view *view, const char *format, ...)
{
    if (view->mismatch[0]) {
        return;
    }
    sm5_text text = SM5_TEXT_OVER(view->mismatch);
    va_list arguments;
    va_start(arguments, format);
    sm5_text_vprintf(&text, format, arguments);
    va_end(arguments);
}

const sm5_format *sm5_format_for(const sm5_resource_info *declared, const sm5_spec *spec)
{
    if (declared->dimension == SM5_DIM_NONE || declared->dimension >= SM5_DIM_RAW) {
        return NULL;
    }
    const sm5_encoding encoding = sm5_encoding_for(declared->type, SM5_ENCODING_FLOAT);
    return spec->format ? spec->format : sm5_plain_format(declared->kind == SM5_RESOURCE_UAV ? 1 : 4, 32, encoding);
}

static void fit_element(const sm5_resource *resource, const sm5_spec *spec, sm5_view *view)
{
    const sm5_resource_info *declared = &resource->info;
    if (sm5_view_is_typed(view)) {
        view->format = sm5_format_for(declared, spec);
        view->stride = view->format->size;
        if (declared->type != SM5_TYPE_AUTO && declared->type != sm5_format_type(view->format)) {
            mismatch(view, "declared as %s, bound as %s", sm5_name_of(sm5_return_type_names, resource->return_type),
                     view->format->name);
        }
    } else if (spec->format) {
        mismatch(view, "declared without a format, bound as %s", spec->format->name);
    }
    if (!sm5_spec_has(spec, SM5_KEY_STRIDE)) {
        return;
    }
    const uint32_t stride = sm5_spec_get(spec, SM5_KEY_STRIDE, 0);
    if (view->dimension != SM5_DIM_STRUCTURED) {
        mismatch(view, "not declared as structured, bound with stride %" PRIu32, stride);
    } else if (stride != view->stride) {
        mismatch(view, "declared with stride %" PRIu32 ", bound with stride %" PRIu32, view->stride, stride);
    }
}

static void compare_shape(const sm5_resource_info *declared, const sm5_spec *spec, sm5_view *view)
{
    const sm5_shape shape = sm5_shape_of(view->dimension);
    const bool texture = !shape.buffer;
    const struct {
        sm5_key key;
        uint32_t value;
        bool declared;
    } axes[] = {
        {SM5_KEY_WIDTH, view->width, texture},
        {SM5_KEY_HEIGHT, view->height, texture && shape.axes > 1},
        {SM5_KEY_DEPTH, view->depth, view->dimension == SM5_DIM_3D},
        {SM5_KEY_LAYERS, view->layers, shape.layered || shape.cube},
        {SM5_KEY_MIPS, view->mips, texture && !shape.multisampled},
        {SM5_KEY_SAMPLES, view->samples, shape.multisampled},
    };
    const char *name = view->dimension ? sm5_name_of(sm5_dimension_names, view->dimension) : "constant buffer";
    for (size_t i = 0; i < SM5_COUNT(axes); i++) {
        const uint32_t value = texture ? axes[i].value : sm5_spec_get(spec, axes[i].key, 1);
        if (value > 1 && !axes[i].declared) {
            mismatch(view, "declared as %s, bound with %s=%" PRIu32, name, sm5_key_name(axes[i].key), value);
        }
    }
    const uint32_t samples = sm5_spec_get(spec, SM5_KEY_SAMPLES, 1);
    if (declared->samples && declared->samples != samples) {
        mismatch(view, "declared with %" PRIu32 " samples, bound with %" PRIu32, declared->samples, samples);
    }
}

static sm5_status size_buffer(const sm5_resource_info *declared, const sm5_spec *spec, const sm5_view *view,
                              uint64_t *size, sm5_error *err)
{
    if (spec->given & SM5_KEYS(SM5_KEY_FIRST_MIP, SM5_KEY_LAYER_COUNT)) {
        return sm5_fail(err, SM5_ERR_ARGUMENT, "a buffer has no mips or layers; first= and count= choose a part of it");
    }
    if (*size != SM5_UNSIZED) {
        return SM5_OK;
    }
    if (!sm5_spec_has(spec, SM5_KEY_COUNT) && declared->kind != SM5_RESOURCE_CONSTANTS) {
        return sm5_fail(err, SM5_ERR_ARGUMENT, "a buffer with no file needs size=BYTES or count=ELEMENTS");
    }
    *size = ((uint64_t)sm5_spec_get(spec, SM5_KEY_COUNT, declared->count) + sm5_spec_get(spec, SM5_KEY_FIRST, 0)) *
            view->stride;
    return SM5_OK;
}

static sm5_status fit_buffer(const sm5_spec *spec, uint64_t size, sm5_view *view, sm5_error *err)
{
    const bool constants = view->dimension == SM5_DIM_NONE; /* its last vector may be cut short */
    const uint32_t unit = constants ? 4 : view->stride;
    const bool whole = !sm5_spec_has(spec, SM5_KEY_COUNT);
    if (size % unit != 0 && whole && !view->mismatch[0]) {
        return sm5_fail(err, SM5_ERR_ARGUMENT, "%" PRIu64 " bytes are not a whole number of %" PRIu32 "-byte %s", size,
                        unit, constants || view->dimension == SM5_DIM_RAW ? "words" : "elements");
    }
    const uint64_t elements = (size + (constants ? view->stride - 1 : 0)) / view->stride;
    const uint32_t first = sm5_spec_get(spec, SM5_KEY_FIRST, 0);
    const uint32_t count = sm5_spec_get(spec, SM5_KEY_COUNT, first < elements ? (uint32_t)(elements - first) : 0);
    if ((uint64_t)first + count > elements) {
        return sm5_fail(err, SM5_ERR_ARGUMENT, "the view ends at element %" PRIu64 ", but the buffer has %" PRIu64,
                        (uint64_t)first + count, elements);
    }
    view->count = view->width = constants ? sm5_min(count, 4096) : count;
    view->start = (uint32_t)sm5_min64((uint64_t)first * view->stride, size);
    view->size = (uint32_t)sm5_min64((uint64_t)view->count * view->stride, size - view->start);
    sm5_view_lay_out(view);
    return SM5_OK;
}

static sm5_status check_texture(const sm5_spec *spec, const sm5_view *view, sm5_error *err)
{
    const uint32_t most_mips = sm5_highest_bit(view->width | view->height | view->depth) + 1;
    if (sm5_spec_has(spec, SM5_KEY_FIRST) || sm5_spec_has(spec, SM5_KEY_COUNT)) {
        return sm5_fail(err, SM5_ERR_ARGUMENT, "first= and count= are for buffers, and this is a texture");
    }
    if (view->mips > most_mips) {
        return sm5_fail(err, SM5_ERR_ARGUMENT, "mips=%" PRIu32 ", but a texture of this size has %" PRIu32 " at most",
                        view->mips, most_mips);
    }
    return SM5_OK;
}

static sm5_status check_cube(const sm5_view *view, sm5_error *err)
{
    const sm5_shape shape = sm5_shape_of(view->dimension);
    if (shape.cube && (view->width != view->height || view->layers % 6 != 0 || (!shape.layered && view->layers != 6))) {
        return sm5_fail(err, SM5_ERR_ARGUMENT,
                        "a cube has 6 square layers; found %" PRIu32 " of %" PRIu32 " x %" PRIu32, view->layers,
                        view->width, view->height);
    }
    return SM5_OK;
}

sm5_status sm5_fit_shape(const sm5_spec *spec, sm5_view *view, sm5_error *err)
{
    view->width = sm5_spec_get(spec, SM5_KEY_WIDTH, 1);
    view->height = sm5_spec_get(spec, SM5_KEY_HEIGHT, 1);
    view->depth = sm5_spec_get(spec, SM5_KEY_DEPTH, 1);
    view->layers = sm5_spec_get(spec, SM5_KEY_LAYERS, sm5_shape_of(view->dimension).cube ? 6 : 1);
    view->mips = sm5_spec_get(spec, SM5_KEY_MIPS, 1);
    view->samples = sm5_spec_get(spec, SM5_KEY_SAMPLES, 1);
    return check_texture(spec, view, err);
}

sm5_status sm5_fail_size(const sm5_view *view, uint64_t size, uint64_t needed, sm5_error *err)
{
    return sm5_fail(err, SM5_ERR_ARGUMENT,
                    "there are %" PRIu64 " bytes, but %s with width=%" PRIu32 ",height=%" PRIu32 ",depth=%" PRIu32
                    ",layers=%" PRIu32 ",mips=%" PRIu32 ",samples=%" PRIu32 " takes %" PRIu64,
                    size, view->format->name, view->width, view->height, view->depth, view->layers, view->mips,
                    view->samples, needed);
}

typedef struct range {
    uint32_t first, count;
} range;

/* Without a count, a view takes the rest, or `few` if that is not 0 and a first one was given. */
static sm5_status choose_range(const sm5_spec *spec, sm5_key first_key, uint32_t total, uint32_t few, range *out,
                               sm5_error *err)
{
    const sm5_key count_key = (sm5_key)(first_key + 1);
    out->first = sm5_spec_get(spec, first_key, 0);
    const uint32_t rest = out->first < total ? total - out->first : 1;
    out->count = sm5_spec_get(spec, count_key, few && sm5_spec_has(spec, first_key) ? few : rest);
    if (out->first + out->count > total) {
        return sm5_fail(err, SM5_ERR_ARGUMENT, "%s=%" PRIu32 ",%s=%" PRIu32 ", but the texture has %" PRIu32,
                        sm5_key_name(first_key), out->first, sm5_key_name(count_key), out->count, total);
    }
    return SM5_OK;
}

/* Narrows a view of a whole texture to some of its mips and layers. */
static void narrow(sm5_view *view, range mips, range layers)
{
    const uint32_t whole_layer = view->layer_size;
    view->start = (layers.first * whole_layer + view->mip_start[mips.first]) * view->stride;
    view->width = sm5_mip_length(view->width, mips.first);
    view->height = sm5_mip_length(view->height, mips.first);
    view->depth = sm5_mip_length(view->depth, mips.first);
    view->mips = mips.count;
    view->layers = layers.count;
    const uint32_t texels = (uint32_t)sm5_view_lay_out(view);
    view->gap = view->layers > 1 ? whole_layer - view->layer_size : 0;
    view->layer_size += view->gap;
    view->count = texels + (view->layers - 1) * view->gap;
    view->size = view->count * view->stride;
}

static sm5_status fit_texture(const sm5_resource_info *declared, const sm5_spec *spec, uint64_t *size, sm5_view *view,
                              sm5_error *err)
{
    sm5_status status = sm5_fit_shape(spec, view, err);
    if (status != SM5_OK) {
        return status;
    }
    const uint64_t needed = sm5_view_lay_out(view) * view->stride;
    if (*size != SM5_UNSIZED && *size != needed) {
        return sm5_fail_size(view, *size, needed, err);
    }
    *size = needed;
    const sm5_shape shape = sm5_shape_of(view->dimension);
    range mips;
    range layers;
    status = choose_range(spec, SM5_KEY_FIRST_MIP, view->mips, declared->kind == SM5_RESOURCE_UAV, &mips, err);
    if (status == SM5_OK) {
        const uint32_t few = shape.layered ? 0 : shape.cube ? 6 : 1;
        status = choose_range(spec, SM5_KEY_FIRST_LAYER, view->layers, few, &layers, err);
    }
    if (status != SM5_OK) {
        return status;
    }
    narrow(view, mips, layers);
    return check_cube(view, err);
}

static sm5_status fit_counter(const sm5_resource_info *declared, const sm5_spec *spec, sm5_view *view, sm5_error *err)
{
    const bool possible = declared->kind == SM5_RESOURCE_UAV && declared->dimension == SM5_DIM_STRUCTURED;
    if (sm5_spec_has(spec, SM5_KEY_COUNTER) && !possible) {
        return sm5_fail(err, SM5_ERR_ARGUMENT, "only a structured UAV has a counter");
    }
    view->has_counter = possible && spec->numbers[SM5_KEY_COUNTER] != SM5_NO_COUNTER;
    view->counter = view->has_counter ? sm5_spec_get(spec, SM5_KEY_COUNTER, 0) : 0;
    return SM5_OK;
}

sm5_status sm5_fit_view(const sm5_resource *resource, const sm5_spec *spec, uint64_t *size, sm5_view *view,
                        sm5_error *err)
{
    if (sm5_spec_has(spec, SM5_KEY_SIZE)) {
        if (*size != SM5_UNSIZED && *size != spec->numbers[SM5_KEY_SIZE]) {
            return sm5_fail(err, SM5_ERR_ARGUMENT, "size=%" PRIu64 ", but the data has %" PRIu64 " bytes",
                            spec->numbers[SM5_KEY_SIZE], *size);
        }
        *size = spec->numbers[SM5_KEY_SIZE];
    }
    *view = sm5_empty_view(&resource->info);
    view->bound = true;
    fit_element(resource, spec, view);
    const bool buffer = sm5_shape_of(view->dimension).buffer;
    if (sm5_packing_of(view->format) && (buffer || resource->info.kind == SM5_RESOURCE_UAV)) {
        return sm5_fail(err, SM5_ERR_ARGUMENT, "only a texture that is read through a t# can be %s",
                        view->format->name);
    }
    sm5_status status = buffer ? size_buffer(&resource->info, spec, view, size, err)
                               : fit_texture(&resource->info, spec, size, view, err);
    if (status == SM5_OK && *size > SM5_MAX_RESOURCE_BYTES) {
        return sm5_fail(err, SM5_ERR_LIMIT,
                        "%" PRIu64 " bytes, but a resource of Direct3D holds %" PRIu64 " MiB at most", *size,
                        SM5_MAX_RESOURCE_BYTES >> 20);
    }
    compare_shape(&resource->info, spec, view);
    if (status == SM5_OK && buffer) {
        status = fit_buffer(spec, *size, view, err);
    }
    return status == SM5_OK ? fit_counter(&resource->info, spec, view, err) : status;
}
