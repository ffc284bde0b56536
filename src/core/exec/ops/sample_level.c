/* From gradients and LODs to mips (specification, 7.18.10 and 7.18.11). The gradients are taken as they are, without
 * the optional turn onto the axes of their ellipse. */
#include "exec/cube.h"
#include "exec/ops/sample.h"
#include "exec/ops/transcendental.h"

/* Along x and along y, for each axis of the image, in texels of mip 0. */
typedef float gradients[2][3][SM5_LANES];

/* The derivative of the projection onto the face, which spans -1 to 1. */
static void project_gradients(const sm5_sampling *s, uint32_t lane, gradients g)
{
    float direction[3];
    float point[3];
    for (uint32_t axis = 0; axis < 3; axis++) {
        direction[axis] = sm5_lane_float(s, s->site->coordinates[axis], lane);
    }
    const uint32_t face = sm5_cube_face(direction);
    sm5_cube_turn(face, direction, point);
    for (uint32_t k = 0; k < 2; k++) {
        float change[3];
        sm5_cube_turn(face, (const float[]){g[k][0][lane], g[k][1][lane], g[k][2][lane]}, change);
        for (uint32_t axis = 0; axis < 2; axis++) {
            g[k][axis][lane] = (change[axis] - point[axis] / point[2] * change[2]) / point[2] / 2;
        }
        g[k][2][lane] = 0;
    }
}

static void find_gradients(const sm5_sampling *s, gradients g)
{
    const sm5_view *view = &s->site->texture->view;
    const float lengths[3] = {(float)view->width, (float)view->height, (float)view->depth};
    for (uint32_t n = 0; n < 6; n++) {
        sm5_read_floats(s, s->site->gradients[n / 3][n % 3], g[n / 3][n % 3]);
    }
    SM5_EACH_BIT (lane, s->site->cube ? s->lanes : 0) {
        project_gradients(s, lane, g);
    }
    for (uint32_t n = 0; n < 6; n++) {
        SM5_EACH_LANE (i) {
            g[n / 3][n % 3][i] *= lengths[n % 3];
        }
    }
}

SM5_INLINE float squared_length(gradients g, uint32_t k, uint32_t i)
{
    return g[k][0][i] * g[k][0][i] + g[k][1][i] * g[k][1][i] + g[k][2][i] * g[k][2][i];
}

SM5_INLINE float log_of(float value)
{
    return sm5_log2(sm5_in(sm5_float_bits(value)));
}

static void add_isotropic_lod(gradients g, float *restrict lod)
{
    SM5_EACH_LANE (i) {
        const float x = squared_length(g, 0, i);
        const float y = squared_length(g, 1, i);
        lod[i] += log_of(x > y || isnan(y) ? x : y) / 2;
    }
}

static void add_anisotropic_lod(const sm5_sampling *s, gradients g, float *lod, sm5_levels *levels)
{
    const sm5_view *view = &s->site->texture->view;
    const float most = (float)s->site->sampler->sampler.anisotropy;
    SM5_EACH_BIT (i, s->lanes) {
        const uint32_t k = squared_length(g, 0, i) > squared_length(g, 1, i) ? 0U : 1U;
        const float major = sqrtf(squared_length(g, k, i));
        const float area = fabsf(g[0][0][i] * g[1][1][i] - g[0][1][i] * g[1][0][i]);
        const float ratio = sm5_clamp_float(squared_length(g, k, i) / area, 1, most);
        const float minor = major / ratio;
        lod[i] += log_of(minor);
        levels->probes[i] = (uint32_t)ceilf(sm5_clamp_float(minor < 1 ? major : ratio, 1, most));
        levels->most_probes = sm5_max(levels->most_probes, levels->probes[i]);
        levels->line[0][i] = g[k][0][i] / (float)view->width;
        levels->line[1][i] = g[k][1][i] / (float)view->height;
    }
}

/* The lowest LOD of the instruction beats MinLOD, which beats MaxLOD. A NaN loses to each. */
static void choose_mips(const sm5_sampling *s, const float *lod, sm5_levels *restrict levels)
{
    const sm5_sampler sampler = s->site->sampler->sampler;
    const float last = (float)(s->site->texture->view.mips - 1);
    const uint32_t rounding = sampler.mip == SM5_FILTER_POINT ? SM5_FIXED_ONE / 2 : 0;
    const uint32_t fraction_mask = sampler.mip == SM5_FILTER_POINT ? 0 : SM5_FIXED_ONE - 1;
    const uint32_t magnifies_linearly = sampler.mag == SM5_FILTER_LINEAR;
    const uint32_t minifies_linearly = sampler.min == SM5_FILTER_LINEAR;
    float lowest[SM5_LANES];
    SM5_LANE_ARRAY(clamped_off);
    sm5_read_floats(s, s->site->lowest_lod, lowest);
    SM5_EACH_LANE (i) {
        const float biased = lod[i] + sampler.bias;
        const float capped = biased < sampler.max_lod ? biased : sampler.max_lod;
        const float raised = capped > sampler.min_lod ? capped : sampler.min_lod;
        const float clamped = lowest[i] > raised ? lowest[i] : raised;
        const uint32_t fixed = (uint32_t)(int32_t)nearbyintf(sm5_clamp_float(clamped, 0, last) * SM5_FIXED_ONE);
        levels->lod[i] = biased;
        levels->mip[i] = (fixed + rounding) / SM5_FIXED_ONE;
        levels->blend[i] = fixed & fraction_mask;
        levels->linear[i] = clamped <= 0 ? magnifies_linearly : minifies_linearly;
        clamped_off[i] = lowest[i] > last;
    }
    levels->clamped_off = sm5_nonzero_lanes(clamped_off);
}

void SM5_FOR_PATH(sm5_find_levels)(const sm5_sampling *sampling, sm5_levels *levels)
{
    const sm5_sample_site *site = sampling->site;
    float lod[SM5_LANES];
    sm5_read_floats(sampling, site->lod, lod);
    levels->most_probes = 1;
    SM5_EACH_LANE (i) {
        levels->probes[i] = 1;
        levels->line[0][i] = levels->line[1][i] = 0;
    }
    if (site->gradients[0][0] != SM5_NO_REF) {
        gradients g;
        find_gradients(sampling, g);
        if (site->sampler->sampler.anisotropy > 1 && site->axes == 2 && !site->cube) {
            add_anisotropic_lod(sampling, g, lod, levels);
        } else {
            add_isotropic_lod(g, lod);
        }
    }
    choose_mips(sampling, lod, levels);
}
