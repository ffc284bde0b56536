/* From coordinates to texels and their weights (specification, 7.18.5 to 7.18.9 and 7.18.12). */
#include "exec/cube.h"
#include "exec/ops/sample.h"

#include <math.h>

static void project_onto_face(sm5_spots *spots, uint32_t lane)
{
    const float direction[3] = {spots->at[0][lane], spots->at[1][lane], spots->at[2][lane]};
    const uint32_t face = sm5_cube_face(direction);
    float point[3];
    sm5_cube_turn(face, direction, point);
    spots->at[0][lane] = point[0] / point[2] * 0.5F + 0.5F;
    spots->at[1][lane] = point[1] / point[2] * 0.5F + 0.5F;
    spots->layer[lane] = 6 * spots->layer[lane] + face;
}

void SM5_FOR_PATH(sm5_find_spots)(const sm5_sampling *sampling, sm5_spots *spots)
{
    const sm5_sample_site *site = sampling->site;
    const uint32_t last = site->texture->view.layers / (site->cube ? 6 : 1) - 1;
    float layers[SM5_LANES];
    for (uint32_t axis = 0; axis < 3; axis++) {
        sm5_read_floats(sampling, site->coordinates[axis], spots->at[axis]);
    }
    sm5_read_floats(sampling, site->layer, layers);
    SM5_EACH_LANE (i) {
        spots->layer[i] = (uint32_t)(int32_t)nearbyintf(sm5_clamp_float(layers[i], 0, (float)last));
    }
    SM5_EACH_BIT (lane, site->cube ? sampling->lanes : 0) {
        project_onto_face(spots, lane);
    }
}

/* The two texels that a linear filter takes along one axis. */
typedef struct span {
    _Alignas(64) int32_t length[SM5_LANES]; /* of the mip */
    int32_t texel[2][SM5_LANES];            /* after the address mode, which may leave them outside */
    float share[2][SM5_LANES];
    sm5_lanes outside[2];
} span;

/* The specification's limit of 10 leaves no room for the offsets of gather4_po in a small texture. */
SM5_INLINE float reduce_range(float coordinate, sm5_address_mode mode)
{
    switch (mode) {
    case SM5_ADDRESS_WRAP:
        return coordinate - floorf(coordinate);
    case SM5_ADDRESS_MIRROR:
        return coordinate - 2 * truncf(coordinate / 2);
    default:
        return coordinate > 64 ? 64 : coordinate < -64 ? -64 : coordinate;
    }
}

/* Vectors have no integer division, and a float's is exact enough for numbers this small. */
SM5_INLINE int32_t modulo(int32_t number, int32_t divisor)
{
    return number - divisor * (int32_t)floorf((float)number / (float)divisor);
}

SM5_INLINE int32_t clamp_texel(int32_t texel, int32_t length)
{
    return texel < 0 ? 0 : texel < length ? texel : length - 1;
}

SM5_INLINE int32_t apply_mode(int32_t texel, int32_t length, sm5_address_mode mode)
{
    const int32_t in_pair = mode == SM5_ADDRESS_MIRROR ? modulo(texel, 2 * length) : 0;
    switch (mode) {
    case SM5_ADDRESS_WRAP:
        return modulo(texel, length);
    case SM5_ADDRESS_MIRROR:
        return in_pair < length ? in_pair : 2 * length - 1 - in_pair;
    case SM5_ADDRESS_CLAMP:
        return clamp_texel(texel, length);
    case SM5_ADDRESS_MIRROR_ONCE:
        return clamp_texel(texel < 0 ? -texel - 1 : texel, length);
    default:
        return texel;
    }
}

SM5_INLINE void find_span_as(sm5_address_mode mode, const float *at, const uint32_t *offsets, const uint32_t *linear,
                             span *restrict out)
{
    SM5_EACH_LANE (i) {
        const float scaled = reduce_range(at[i], mode) * (float)out->length[i] - (linear[i] ? 0.5F : 0);
        const int32_t fixed = (int32_t)nearbyintf(isnan(scaled) ? 0 : scaled * SM5_FIXED_ONE);
        const int32_t fraction = fixed & (SM5_FIXED_ONE - 1);
        const int32_t texel = (fixed - fraction) / SM5_FIXED_ONE + sm5_sign_extend(offsets[i], 6);
        out->texel[0][i] = apply_mode(texel, out->length[i], mode);
        out->texel[1][i] = apply_mode(texel + 1, out->length[i], mode);
        out->share[1][i] = linear[i] ? (float)fraction / SM5_FIXED_ONE : 0;
        out->share[0][i] = 1 - out->share[1][i];
    }
}

static sm5_lanes lanes_outside(const int32_t *texels, const int32_t *lengths)
{
    SM5_LANE_ARRAY(outside);
    SM5_EACH_LANE (i) {
        outside[i] = (uint32_t)texels[i] >= (uint32_t)lengths[i];
    }
    return sm5_nonzero_lanes(outside);
}

/* A cube has no address modes. Its texels stay outside, as those of a border do, until they cross the edge. */
static void find_span(const sm5_sampling *s, uint32_t axis, const float *at, const uint32_t *mips,
                      const uint32_t *linear, span *restrict out)
{
    static const SM5_LANE_ARRAY(zeros);
    const sm5_sample_site *site = s->site;
    const uint32_t *offsets =
        site->offsets[axis] == SM5_NO_REF ? zeros : sm5_row_at(s->machine, site->offsets[axis])->lane;
    const uint32_t length = sm5_view_extent(&site->texture->view, (sm5_part)(SM5_PART_X + axis), 0);
    SM5_EACH_LANE (i) {
        out->length[i] = (int32_t)sm5_max(length >> mips[i], 1);
    }
    out->outside[0] = out->outside[1] = 0;
    switch (site->cube ? SM5_ADDRESS_BORDER : site->sampler->sampler.address[axis]) {
    case SM5_ADDRESS_WRAP:
        find_span_as(SM5_ADDRESS_WRAP, at, offsets, linear, out);
        break;
    case SM5_ADDRESS_MIRROR:
        find_span_as(SM5_ADDRESS_MIRROR, at, offsets, linear, out);
        break;
    case SM5_ADDRESS_CLAMP:
        find_span_as(SM5_ADDRESS_CLAMP, at, offsets, linear, out);
        break;
    case SM5_ADDRESS_MIRROR_ONCE:
        find_span_as(SM5_ADDRESS_MIRROR_ONCE, at, offsets, linear, out);
        break;
    default:
        find_span_as(SM5_ADDRESS_BORDER, at, offsets, linear, out);
        out->outside[0] = lanes_outside(out->texel[0], out->length);
        out->outside[1] = lanes_outside(out->texel[1], out->length);
        break;
    }
}

/* `starts` has the number of the first texel of each lane's image. */
static void find_tap(const sm5_sample_site *site, const span *spans, const uint32_t *starts, uint32_t number,
                     sm5_tap *restrict tap)
{
    const uint32_t start = site->texture->view.start;
    const uint32_t stride = site->texture->view.stride;
    SM5_LANE_ARRAY(texels) = {0};
    float weights[SM5_LANES];
    SM5_EACH_LANE (i) {
        weights[i] = 1;
    }
    tap->border = tap->missing = 0;
    for (uint32_t axis = site->axes; axis-- > 0;) {
        const span *along = &spans[axis];
        const uint32_t side = number >> axis & 1;
        tap->border |= along->outside[side];
        SM5_EACH_LANE (i) {
            texels[i] = texels[i] * (uint32_t)along->length[i] + (uint32_t)along->texel[side][i];
            weights[i] *= along->share[side][i];
        }
    }
    SM5_EACH_LANE (i) {
        tap->byte[i] = start + (starts[i] + texels[i]) * stride;
        tap->weight[i] = weights[i];
    }
}

/* Moves a tap that has left its face onto the next one. A point filter keeps to its face. */
static void cross_edge(const sm5_view *view, const span *spans, sm5_address address, bool linear, uint32_t lane,
                       uint32_t number, sm5_tap *tap)
{
    const int32_t size = spans[0].length[lane];
    const uint32_t face = address.part[SM5_PART_LAYER] % 6;
    sm5_cube_texel texel = {face, spans[0].texel[number & 1][lane], spans[1].texel[number >> 1][lane]};
    if (linear && sm5_has_bit(spans[0].outside[number & 1] & spans[1].outside[number >> 1], lane)) {
        tap->missing |= sm5_lane_bit(lane);
        return;
    }
    texel = linear ? sm5_cube_cross_edge(texel, size) : texel;
    address.part[SM5_PART_X] = (uint32_t)clamp_texel(texel.x, size);
    address.part[SM5_PART_Y] = (uint32_t)clamp_texel(texel.y, size);
    address.part[SM5_PART_LAYER] += texel.face - face;
    tap->byte[lane] = view->start + sm5_view_texel(view, &address) * view->stride;
}

static void share_missing_weights(sm5_footprint *footprint)
{
    for (uint32_t k = 0; k < footprint->count; k++) {
        SM5_EACH_BIT (lane, footprint->taps[k].missing) {
            const double third = footprint->taps[k].weight[lane] / 3;
            for (uint32_t other = 0; other < footprint->count; other++) {
                footprint->taps[other].weight[lane] += third;
            }
            footprint->taps[k].weight[lane] = 0;
        }
    }
}

void SM5_FOR_PATH(sm5_find_footprint)(const sm5_sampling *sampling, const sm5_spots *spots, const uint32_t *mips,
                                      const uint32_t *linear, sm5_footprint *footprint)
{
    const sm5_sample_site *site = sampling->site;
    const sm5_view *view = &site->texture->view;
    span spans[3];
    SM5_LANE_ARRAY(starts);
    for (uint32_t axis = 0; axis < site->axes; axis++) {
        find_span(sampling, axis, spots->at[axis], mips, linear, &spans[axis]);
    }
    SM5_EACH_LANE (i) {
        starts[i] = spots->layer[i] * view->layer_size + view->mip_start[mips[i]];
    }
    footprint->count = sm5_nonzero_lanes(linear) & sampling->lanes ? 1U << site->axes : 1;
    for (uint32_t k = 0; k < footprint->count; k++) {
        sm5_tap *tap = &footprint->taps[k];
        find_tap(site, spans, starts, k, tap);
        SM5_EACH_BIT (lane, site->cube ? tap->border & sampling->lanes : 0) {
            const sm5_address image = {{[SM5_PART_LAYER] = spots->layer[lane], [SM5_PART_MIP] = mips[lane]}};
            cross_edge(view, spans, image, linear[lane], lane, k, tap);
        }
        tap->border = site->cube ? 0 : tap->border;
    }
    share_missing_weights(footprint);
}
