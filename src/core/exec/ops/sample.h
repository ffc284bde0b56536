/* The steps of sampling, each for a whole wave: coordinates to spots, gradients to levels, spots in a mip to a
 * footprint of texels, and texels to results. Every step is safe for the bits that an inactive lane holds. */
#ifndef SM5_EXEC_OPS_SAMPLE_H
#define SM5_EXEC_OPS_SAMPLE_H

#include "exec/ops/float_rules.h"
#include "exec/sample.h"

/* Texel coordinates and LODs are fixed point, in steps of one over this (7.18.16.1). */
enum { SM5_FIXED_ONE = 256 };

/* Where each lane looks. */
typedef struct sm5_spots {
    _Alignas(64) float at[3][SM5_LANES]; /* 0 to 1 spans the image, or the face of a cube */
    uint32_t layer[SM5_LANES];           /* which counts the faces of cubes */
} sm5_spots;

/* Which mips each lane reads, and how. */
typedef struct sm5_levels {
    _Alignas(64) uint32_t mip[SM5_LANES];
    uint32_t blend[SM5_LANES];  /* the fixed-point weight of the next mip */
    float lod[SM5_LANES];       /* before any clamp */
    uint32_t linear[SM5_LANES]; /* not 0 if the filter within a mip is */
    sm5_lanes clamped_off;      /* their lowest LOD leaves them no mip */

    /* An anisotropic filter averages several probes, spread along a line through the spot. */
    uint32_t most_probes;
    uint32_t probes[SM5_LANES];
    float line[2][SM5_LANES];
} sm5_levels;

/* One texel for each lane. */
typedef struct sm5_tap {
    _Alignas(64) uint32_t byte[SM5_LANES]; /* in the memory */
    double weight[SM5_LANES];
    sm5_lanes border;  /* it is the border colour */
    sm5_lanes missing; /* it lies over a corner of the cube, and the other three share its weight */
} sm5_tap;

/* Bit a of a tap's number says that it has the higher of the two texels along axis a. */
typedef struct sm5_footprint {
    sm5_tap taps[8];
    uint32_t count;
} sm5_footprint;

void SM5_FOR_PATH(sm5_find_spots)(const sm5_sampling *sampling, sm5_spots *spots);
void SM5_FOR_PATH(sm5_find_levels)(const sm5_sampling *sampling, sm5_levels *levels);

/* A lane that is not `linear` gives all its weight to tap 0. */
void SM5_FOR_PATH(sm5_find_footprint)(const sm5_sampling *sampling, const sm5_spots *spots, const uint32_t *mips,
                                      const uint32_t *linear, sm5_footprint *footprint);

/* A source that is a float, in one lane. */
SM5_INLINE float sm5_lane_float(const sm5_sampling *sampling, sm5_ref ref, uint32_t lane)
{
    return sm5_in(sm5_row_at(sampling->machine, ref)->lane[lane]);
}

/* The same in every lane; 0 for SM5_NO_REF. */
SM5_INLINE void sm5_read_floats(const sm5_sampling *sampling, sm5_ref ref, float *restrict out)
{
    static const SM5_LANE_ARRAY(zeros);
    const uint32_t *words = ref == SM5_NO_REF ? zeros : sm5_row_at(sampling->machine, ref)->lane;
    SM5_EACH_LANE (i) {
        out[i] = sm5_in(words[i]);
    }
}

/* A NaN gives `lowest`. */
SM5_INLINE float sm5_clamp_float(float value, float lowest, float highest)
{
    return value > lowest ? (value < highest ? value : highest) : lowest;
}

#endif
