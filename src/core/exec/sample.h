/* A wave's sample or gather (specification, 7.18). The handlers under ops/ find the texels and filter them. The
 * functions here do the rest: findings and undefined values. */
#ifndef SM5_EXEC_SAMPLE_H
#define SM5_EXEC_SAMPLE_H

#include "exec/machine.h"

/* The detail of a sampling op. A row that the instruction lacks is SM5_NO_REF. */
typedef struct sm5_sample_site {
    uint32_t instruction;
    const sm5_slot *texture, *sampler;
    bool gathers, measures; /* the second is the instruction lod */
    bool cube;
    uint32_t axes; /* of one image, so 2 for a cube */

    /* The rows that choose texels. The LOD is that of the gradients, if there are any, plus `lod`, if there is one.
     * So the gradients may as well come from a quad, and `lod` be a bias. */
    sm5_ref coordinates[3], layer, offsets[3];
    sm5_ref gradients[2][3], lod, lowest_lod;

    sm5_ref bias;      /* of sample_b, which must be in range even where it does not matter */
    sm5_ref reference; /* of a comparison */
    sm5_ref results[4];
    uint8_t swizzle[4]; /* result c is channel swizzle[c], or for a gather that corner */
    uint32_t channels;  /* bit c: channel c of the texture is needed */
    uint32_t corners;   /* of a gather; bit k: a result takes corner k */
    uint32_t border[4]; /* as a texel of the view's format would read */

    sm5_rule refusal; /* the rule that keeps every lane from the texture, or SM5_RULE_NONE */
} sm5_sample_site;

/* One run of the op. */
typedef struct sm5_sampling {
    sm5_machine *machine;
    const sm5_sample_site *site;
    sm5_lanes lanes;        /* those that read the texture */
    sm5_lanes undefined[4]; /* of each result; their origins have been set */
} sm5_sampling;

/* One tap of a filter or a gather, for the observer, who hears of it before any result is written. A texel that counts
 * for nothing is left out, and one may come several times. */
typedef struct sm5_texel_read {
    const sm5_sample_site *site;
    const uint32_t *byte;     /* where each of `lanes` has its texel in the memory, which has been touched */
    sm5_lanes lanes;          /* those that read a texel */
    sm5_lanes border;         /* those that get the border colour instead */
    uint32_t corners;         /* of a gather; bit k: it goes into corner k */
    double weight[SM5_LANES]; /* its share of the result */
} sm5_texel_read;

static inline bool sm5_observes_texels(const sm5_machine *machine)
{
    return sm5_unlikely(machine->trapped) && machine->observer->texels;
}

/* Fills in `refusal` and `border` from the rest. */
void sm5_prepare_sample_site(sm5_sample_site *site);

/* Reports what is wrong with the bindings and the sources. */
sm5_sampling sm5_begin_sampling(sm5_machine *machine, const sm5_sample_site *site);

/* Readies the texels at these offsets for reading, and marks the results that undefined ones go into. For a gather,
 * `corners` has a bit for each of its four values that they go into. */
void sm5_touch_texels(sm5_sampling *sampling, const uint32_t *bytes, sm5_lanes lanes, uint32_t corners);

#endif
