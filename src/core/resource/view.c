#include "resource/view.h"

sm5_view sm5_empty_view(const sm5_resource_info *declared)
{
    return (sm5_view){.dimension = declared->dimension,
                      .stride = declared->stride,
                      .width = 1,
                      .height = 1,
                      .depth = 1,
                      .layers = 1,
                      .mips = 1,
                      .samples = 1};
}

sm5_view sm5_declared_view(const sm5_resource_info *declared)
{
    sm5_view view = sm5_empty_view(declared);
    view.bound = true;
    view.count = view.width = declared->count;
    view.size = declared->count * declared->stride;
    return view;
}

uint64_t sm5_view_lay_out(sm5_view *view)
{
    uint64_t texels = 0;
    for (uint32_t mip = 0; mip < view->mips; mip++) {
        view->mip_start[mip] = (uint32_t)texels;
        texels += (uint64_t)sm5_mip_length(view->width, mip) * sm5_mip_length(view->height, mip) *
                  sm5_mip_length(view->depth, mip) * view->samples;
    }
    view->layer_size = (uint32_t)texels;
    return texels * view->layers;
}

sm5_view sm5_view_packed(const sm5_view *view)
{
    sm5_view packed = *view;
    packed.start = packed.gap = 0;
    packed.layer_size -= view->gap;
    packed.count -= (view->layers - 1) * view->gap;
    packed.size -= (view->layers - 1) * view->gap * view->stride;
    return packed;
}

uint32_t sm5_view_byte(const sm5_view *view, uint32_t offset)
{
    const uint32_t layer = view->gap ? offset / view->stride / (view->layer_size - view->gap) : 0;
    return view->start + offset + layer * view->gap * view->stride;
}

uint32_t sm5_view_extent(const sm5_view *view, sm5_part part, uint32_t mip)
{
    switch (part) {
    case SM5_PART_X:
        return sm5_mip_length(view->width, mip);
    case SM5_PART_Y:
        return sm5_mip_length(view->height, mip);
    case SM5_PART_Z:
        return sm5_mip_length(view->depth, mip);
    case SM5_PART_LAYER:
        return view->layers;
    case SM5_PART_MIP:
        return view->mips;
    default:
        return view->samples;
    }
}

sm5_part sm5_view_outside(const sm5_view *view, const sm5_address *address)
{
    /* The sample comes first since it alone is undefined, and the mip next since the lengths depend on it. */
    static const sm5_part order[] = {SM5_PART_SAMPLE, SM5_PART_MIP, SM5_PART_X, SM5_PART_Y, SM5_PART_Z, SM5_PART_LAYER};
    for (size_t i = 0; i < SM5_COUNT(order); i++) {
        if (address->part[order[i]] >= sm5_view_extent(view, order[i], address->part[SM5_PART_MIP])) {
            return order[i];
        }
    }
    return SM5_PART_COUNT;
}

uint32_t sm5_view_texel(const sm5_view *view, const sm5_address *address)
{
    const uint32_t *part = address->part;
    const uint32_t mip = part[SM5_PART_MIP];
    const uint32_t image = part[SM5_PART_Z] + part[SM5_PART_SAMPLE]; /* no view has both */
    const uint32_t row = image * sm5_mip_length(view->height, mip) + part[SM5_PART_Y];
    return part[SM5_PART_LAYER] * view->layer_size + view->mip_start[mip] + row * sm5_mip_length(view->width, mip) +
           part[SM5_PART_X];
}

sm5_address sm5_view_address(const sm5_view *view, uint32_t texel)
{
    sm5_address address = {.part[SM5_PART_LAYER] = texel / view->layer_size};
    uint32_t rest = texel % view->layer_size;
    uint32_t mip = view->mips - 1;
    while (view->mip_start[mip] > rest) {
        mip--;
    }
    rest -= view->mip_start[mip];
    const uint32_t width = sm5_max(view->width >> mip, 1);
    const uint32_t height = sm5_max(view->height >> mip, 1);
    address.part[SM5_PART_MIP] = mip;
    address.part[SM5_PART_X] = rest % width;
    address.part[SM5_PART_Y] = rest / width % height;
    address.part[view->samples > 1 ? SM5_PART_SAMPLE : SM5_PART_Z] = rest / width / height;
    return address;
}

const char *sm5_part_name(sm5_part part)
{
    static const char *const names[SM5_PART_COUNT] = {"x", "y", "z", "layer", "mip", "sample", "offset"};
    return names[part];
}

uint32_t sm5_view_parts(const sm5_view *view, sm5_part parts[SM5_PART_COUNT])
{
    const sm5_shape shape = sm5_shape_of(view->dimension);
    uint32_t count = 0;
    for (; count < (shape.cube ? 2U : shape.axes); count++) {
        parts[count] = (sm5_part)count;
    }
    if (shape.layered || shape.cube) {
        parts[count++] = SM5_PART_LAYER;
    }
    if (view->mips > 1) {
        parts[count++] = SM5_PART_MIP;
    }
    if (shape.multisampled) {
        parts[count++] = SM5_PART_SAMPLE;
    }
    return count;
}
