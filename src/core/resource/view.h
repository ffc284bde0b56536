/* How a shader sees the bytes of a resource. */
#ifndef SM5_RESOURCE_VIEW_H
#define SM5_RESOURCE_VIEW_H

#include "program/program.h"
#include "resource/format.h"

#define SM5_MAX_MIPS 15U

typedef struct sm5_view {
    bool bound;
    sm5_dimension dimension;  /* as declared */
    const sm5_format *format; /* of a typed view */
    char mismatch[128];       /* how it contradicts the declaration, or "" */

    uint32_t start, size; /* bytes of the memory behind it */
    uint32_t stride;      /* bytes in an element or a texel */
    uint32_t count;       /* whole elements or texels, with the gaps between layers */

    /* A typed buffer is one row of texels. A layer holds its mips, or one whole image for each sample. */
    uint32_t width, height, depth, layers, mips, samples;
    uint32_t mip_start[SM5_MAX_MIPS], layer_size; /* in texels */
    uint32_t gap; /* texels at the end of each layer_size that belong to mips outside the view */

    bool has_counter;
    uint32_t counter; /* at the start of a dispatch */
} sm5_view;

/* The parts of an address. Those that a view does not have are 0. */
typedef enum sm5_part {
    SM5_PART_X, /* also the index of a structure */
    SM5_PART_Y,
    SM5_PART_Z,
    SM5_PART_LAYER,
    SM5_PART_MIP,
    SM5_PART_SAMPLE,
    SM5_PART_OFFSET, /* bytes into a structure or into raw memory */
    SM5_PART_COUNT,
} sm5_part;

typedef struct sm5_address {
    uint32_t part[SM5_PART_COUNT];
} sm5_address;

static inline bool sm5_view_is_typed(const sm5_view *view)
{
    return view->dimension != SM5_DIM_NONE && view->dimension < SM5_DIM_RAW;
}

/* The bytes that are defined or undefined together: a word, or a texel that is smaller. */
static inline uint32_t sm5_view_unit(const sm5_view *view)
{
    return sm5_min(view->stride, 4);
}

/* A length of mip 0, as it is in another mip. */
static inline uint32_t sm5_mip_length(uint32_t length, uint32_t mip)
{
    return sm5_max(length >> mip, length > 0);
}

/* A view with nothing behind it yet, in which every length is 1. */
sm5_view sm5_empty_view(const sm5_resource_info *declared);

/* The view that a g# or an x# has of itself. */
sm5_view sm5_declared_view(const sm5_resource_info *declared);

/* Works out mip_start and layer_size from the shape, and returns how many texels there are in all. */
uint64_t sm5_view_lay_out(sm5_view *view);

/* The same view with no gaps and nothing before it, as the public API shows it. */
sm5_view sm5_view_packed(const sm5_view *view);

/* Where in the memory an offset into the packed view lies. */
uint32_t sm5_view_byte(const sm5_view *view, uint32_t offset);

/* How many values one part of a texel's address can take, in a mip that the view has. */
uint32_t sm5_view_extent(const sm5_view *view, sm5_part part, uint32_t mip);

/* The first part of the address that lies outside the view, or SM5_PART_COUNT. */
sm5_part sm5_view_outside(const sm5_view *view, const sm5_address *address);

/* The number of a texel inside the view, and the reverse. */
uint32_t sm5_view_texel(const sm5_view *view, const sm5_address *address);
sm5_address sm5_view_address(const sm5_view *view, uint32_t texel);

/* "x", "layer" and so on. */
const char *sm5_part_name(sm5_part part);

/* The parts that name a texel, in the order x, y, z, layer, mip, sample. Returns how many. */
uint32_t sm5_view_parts(const sm5_view *view, sm5_part parts[SM5_PART_COUNT]);

#endif
