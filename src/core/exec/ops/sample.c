/* From texels to results: comparing, filtering and gathering (specification, 7.18.15, 7.18.16, 5.9.4.5.6 and 22.4). */
#include "exec/ops/sample.h"

#include "exec/ops/decode.h"

#include <math.h>

/* Four channels, or the four corners of a gather. */
typedef struct quartet {
    _Alignas(64) uint32_t words[4][SM5_LANES];
} quartet;

static void fill(uint32_t *words, uint32_t word, sm5_lanes lanes)
{
    SM5_LANE_ARRAY(same);
    SM5_EACH_LANE (i) {
        same[i] = word;
    }
    sm5_copy_lanes(words, same, lanes);
}

/* The reference is first rounded to the format, as a depth would be. With a NaN only "not equal" holds. */
static void compare(const sm5_sampling *s, uint32_t *texels)
{
    const sm5_format *format = s->site->texture->view.format;
    const uint32_t passing = s->site->sampler->sampler.comparison;
    const uint32_t unordered = passing == SM5_COMPARE_NOT_EQUAL || passing == SM5_COMPARE_ALWAYS;
    float references[SM5_LANES];
    sm5_read_floats(s, s->site->reference, references);
    if (format->encoding == SM5_ENCODING_UNORM) {
        const uint32_t width = format->bits[0];
        const double top = (double)sm5_low_bits(width);
        SM5_EACH_LANE (i) {
            const int32_t code = (int32_t)floor(sm5_clamp_float(references[i], 0, 1) * top + 0.5);
            references[i] = sm5_float(sm5_decode_channel(SM5_ENCODING_UNORM, (uint32_t)code, 0, width));
        }
    }
    SM5_EACH_LANE (i) {
        const float texel = sm5_in(texels[i]);
        const uint32_t order = (references[i] < texel ? SM5_COMPARE_LESS : 0U) |
                               (references[i] == texel ? SM5_COMPARE_EQUAL : 0U) |
                               (references[i] > texel ? SM5_COMPARE_GREATER : 0U);
        texels[i] = (order ? order & passing : unordered) ? SM5_ONE : 0;
    }
}

/* Reads the channels that the instruction needs. `corners` is as for sm5_touch_texels(). */
static void fetch(sm5_sampling *s, const sm5_tap *tap, sm5_lanes lanes, uint32_t corners, quartet *out)
{
    const sm5_sample_site *site = s->site;
    const sm5_format *format = site->texture->view.format;
    const sm5_lanes inside = lanes & ~tap->border & ~tap->missing;
    SM5_LANE_ARRAY(words) = {0};
    uint32_t gathered = SM5_NONE;
    sm5_touch_texels(s, tap->byte, inside, corners);
    SM5_EACH_BIT (c, site->channels) {
        if (!format->bits[c]) {
            const uint32_t missing = sm5_format_default(format, c);
            SM5_EACH_LANE (i) {
                out->words[c][i] = missing;
            }
            continue;
        }
        if (gathered != format->shift[c] / 32U) {
            gathered = format->shift[c] / 32U;
            sm5_gather_lanes(words, site->texture->memory->bytes + 4 * (size_t)gathered, tap->byte, inside);
        }
        sm5_decode_lanes(format, c, words, out->words[c]);
        if (tap->border) {
            fill(out->words[c], site->border[c], tap->border);
        }
    }
    if (site->reference != SM5_NO_REF) {
        compare(s, out->words[0]);
    }
}

/* Tells the observer of a tap. Lane i has `share` of the result, times shares[i] if there are any. */
static void show_tap(const sm5_sampling *s, const sm5_tap *tap, sm5_lanes lanes, uint32_t corners, double share,
                     const double *shares)
{
    sm5_texel_read read = {s->site, tap->byte, lanes & ~tap->border & ~tap->missing, lanes & tap->border, corners, {0}};
    SM5_EACH_BIT (lane, lanes) {
        read.weight[lane] = shares ? share * shares[lane] : share;
    }
    if (read.lanes | read.border) {
        s->machine->observer->texels(s->machine->observer->context, &read);
    }
}

/* Sums in doubles, so that texels which are all the same filter to exactly that value (7.18.16.3). A texel of weight
 * 0 does not count, even if it is a NaN. */
static void accumulate(sm5_reduction reduction, const uint32_t *texels, const double *weights, double *restrict totals)
{
    if (reduction == SM5_REDUCTION_AVERAGE) {
        SM5_EACH_LANE (i) {
            const double sum = totals[i] + weights[i] * sm5_in(texels[i]);
            totals[i] = weights[i] > 0 ? sum : totals[i];
        }
        return;
    }
    const double sign = reduction == SM5_REDUCTION_MINIMUM ? 1 : -1;
    SM5_EACH_LANE (i) {
        const double texel = sm5_in(texels[i]);
        totals[i] = weights[i] > 0 && (sign * texel < sign * totals[i] || isnan(totals[i])) ? texel : totals[i];
    }
}

typedef struct filter {
    sm5_sampling *sampling;
    sm5_levels levels;
    double totals[4][SM5_LANES];
} filter;

static void show_filtered_tap(const filter *f, const sm5_tap *tap, sm5_lanes lanes)
{
    double shares[SM5_LANES];
    SM5_EACH_LANE (i) {
        shares[i] = tap->weight[i] / f->levels.probes[i];
    }
    show_tap(f->sampling, tap, lanes, 0, 1, shares);
}

/* Adds one probe in the lower of each lane's two mips, or in the `upper`. */
static void add_mip(filter *f, const sm5_spots *spots, uint32_t probe, bool upper)
{
    const sm5_sample_site *site = f->sampling->site;
    SM5_LANE_ARRAY(mips);
    SM5_LANE_ARRAY(counts);
    double shares[SM5_LANES];
    SM5_EACH_LANE (i) {
        const uint32_t share = upper ? f->levels.blend[i] : SM5_FIXED_ONE - f->levels.blend[i];
        counts[i] = probe < f->levels.probes[i] ? share : 0;
        mips[i] = f->levels.mip[i] + (upper && share);
        shares[i] = (double)(int32_t)counts[i] / SM5_FIXED_ONE;
    }
    const sm5_lanes lanes = sm5_nonzero_lanes(counts) & f->sampling->lanes;
    if (!lanes) {
        return;
    }
    sm5_footprint footprint;
    SM5_FOR_PATH(sm5_find_footprint)(f->sampling, spots, mips, f->levels.linear, &footprint);
    for (sm5_tap *tap = footprint.taps; tap < footprint.taps + footprint.count; tap++) {
        quartet texels;
        SM5_EACH_LANE (i) {
            tap->weight[i] *= shares[i];
            counts[i] = tap->weight[i] > 0;
        }
        const sm5_lanes counted = lanes & sm5_nonzero_lanes(counts);
        fetch(f->sampling, tap, counted, 0, &texels);
        if (sm5_observes_texels(f->sampling->machine)) {
            show_filtered_tap(f, tap, counted);
        }
        SM5_EACH_BIT (c, site->channels) {
            accumulate(site->sampler->sampler.reduction, texels.words[c], tap->weight, f->totals[c]);
        }
    }
}

/* The probes stand in the middles of equal parts of the line. */
static void place_probe(const sm5_levels *levels, const sm5_spots *centres, uint32_t probe, sm5_spots *restrict out)
{
    *out = *centres;
    for (uint32_t axis = 0; axis < 2; axis++) {
        SM5_EACH_LANE (i) {
            const float along = ((float)probe + 0.5F) / (float)(int32_t)levels->probes[i] - 0.5F;
            out->at[axis][i] += levels->probes[i] > 1 ? along * levels->line[axis][i] : 0;
        }
    }
}

static void run_filter(filter *f, const sm5_spots *centres, quartet *out)
{
    const sm5_sample_site *site = f->sampling->site;
    const bool averages = site->sampler->sampler.reduction == SM5_REDUCTION_AVERAGE;
    const bool spread = f->levels.most_probes > 1;
    SM5_EACH_BIT (c, site->channels) {
        SM5_EACH_LANE (i) {
            f->totals[c][i] = averages ? -0.0 : NAN;
        }
    }
    for (uint32_t probe = 0; probe < f->levels.most_probes; probe++) {
        sm5_spots moved;
        if (spread) {
            place_probe(&f->levels, centres, probe, &moved);
        }
        add_mip(f, spread ? &moved : centres, probe, false);
        add_mip(f, spread ? &moved : centres, probe, true);
    }
    SM5_EACH_BIT (c, site->channels) {
        for (uint32_t i = 0; spread && averages && i < SM5_LANES; i++) {
            f->totals[c][i] /= (int32_t)f->levels.probes[i];
        }
        SM5_EACH_LANE (i) {
            out->words[c][i] = sm5_out((float)f->totals[c][i]);
        }
    }
}

/* Then the result is one texel, with every bit kept. */
static bool only_points(const sm5_sample_site *site)
{
    const sm5_sampler *sampler = &site->sampler->sampler;
    return sampler->min == SM5_FILTER_POINT && sampler->mag == SM5_FILTER_POINT &&
           (sampler->mip == SM5_FILTER_POINT || site->texture->view.mips == 1);
}

static void sample_texture(sm5_sampling *s, quartet *out)
{
    sm5_spots spots;
    filter f;
    f.sampling = s;
    SM5_FOR_PATH(sm5_find_spots)(s, &spots);
    SM5_FOR_PATH(sm5_find_levels)(s, &f.levels);
    const sm5_lanes refused = s->machine->active & ~s->lanes;
    s->lanes &= ~f.levels.clamped_off;
    if (only_points(s->site)) {
        sm5_footprint footprint;
        SM5_FOR_PATH(sm5_find_footprint)(s, &spots, f.levels.mip, f.levels.linear, &footprint);
        fetch(s, &footprint.taps[0], s->lanes, 0, out);
        if (sm5_observes_texels(s->machine)) {
            show_tap(s, &footprint.taps[0], s->lanes, 0, 1, NULL);
        }
    } else {
        run_filter(&f, &spots, out);
    }
    SM5_EACH_BIT (c, f.levels.clamped_off ? s->site->channels : 0) { /* as for a load out of bounds (5.8.5) */
        fill(out->words[c], sm5_format_default(s->site->texture->view.format, c), f.levels.clamped_off);
    }
    SM5_EACH_BIT (c, refused ? s->site->channels : 0) {
        fill(out->words[c], 0, refused);
    }
}

/* Where three faces meet, the fourth texel is the average of the other three. */
static uint32_t average_of_others(sm5_type type, const quartet *corners, uint32_t missing, uint32_t lane)
{
    double sum = 0;
    SM5_EACH_BIT (corner, 0xfU & ~(1U << missing)) {
        const uint32_t word = corners->words[corner][lane];
        sum += type == SM5_TYPE_F32 ? sm5_in(word) : type == SM5_TYPE_I32 ? (double)(int32_t)word : (double)word;
    }
    return type == SM5_TYPE_F32 ? sm5_out((float)(sum / 3)) : (uint32_t)(int64_t)(sum / 3);
}

/* The taps of a gather's corners: (-,+), (+,+), (+,-), (-,-). */
static const uint32_t tap_of_corner[4] = {2, 3, 1, 0};

static void make_up_missing_corners(sm5_sampling *s, const sm5_footprint *footprint, quartet *out)
{
    for (uint32_t corner = 0; corner < 4; corner++) {
        const sm5_lanes missing = footprint->taps[tap_of_corner[corner]].missing;
        for (uint32_t k = 0; missing && k < 4; k++) {
            sm5_touch_texels(s, footprint->taps[k].byte, missing & ~footprint->taps[k].missing, 1U << corner);
        }
        SM5_EACH_BIT (lane, missing) {
            out->words[corner][lane] =
                average_of_others(sm5_format_type(s->site->texture->view.format), out, corner, lane);
        }
    }
}

static void show_corners(const sm5_sampling *s, const sm5_footprint *footprint)
{
    SM5_EACH_BIT (corner, s->site->corners) {
        const sm5_tap *tap = &footprint->taps[tap_of_corner[corner]];
        show_tap(s, tap, s->lanes, 1U << corner, 1, NULL);
        for (uint32_t k = 0; k < 4; k++) {
            show_tap(s, &footprint->taps[k], tap->missing, 1U << corner, 1. / 3, NULL);
        }
    }
}

static void gather_texels(sm5_sampling *s, quartet *out)
{
    static const SM5_LANE_ARRAY(top_mip);
    SM5_LANE_ARRAY(linear);
    sm5_spots spots;
    sm5_footprint footprint;
    SM5_EACH_LANE (i) {
        linear[i] = 1;
    }
    SM5_FOR_PATH(sm5_find_spots)(s, &spots);
    SM5_FOR_PATH(sm5_find_footprint)(s, &spots, top_mip, linear, &footprint);
    for (uint32_t corner = 0; corner < 4; corner++) {
        quartet texels;
        fetch(s, &footprint.taps[tap_of_corner[corner]], s->lanes, 1U << corner, &texels);
        memcpy(out->words[corner], texels.words[sm5_lowest_bit(s->site->channels)], sizeof out->words[corner]);
    }
    make_up_missing_corners(s, &footprint, out);
    if (sm5_observes_texels(s->machine)) {
        show_corners(s, &footprint);
    }
}

/* The LOD that a sample would use, and that before its clamps (22.5.6). */
static void measure_lod(sm5_sampling *s, quartet *out)
{
    sm5_levels levels;
    SM5_FOR_PATH(sm5_find_levels)(s, &levels);
    SM5_EACH_BIT (lane, s->lanes) {
        out->words[0][lane] = sm5_out((float)levels.mip[lane] + (float)levels.blend[lane] / SM5_FIXED_ONE);
        out->words[1][lane] = sm5_out(levels.lod[lane]);
    }
}

SM5_INLINE void run(sm5_machine *machine, const sm5_sample_site *site, void (*read)(sm5_sampling *, quartet *))
{
    sm5_sampling sampling = sm5_begin_sampling(machine, site);
    quartet values = {0};
    if (sampling.lanes) {
        read(&sampling, &values);
    }
    for (uint32_t c = 0; c < 4; c++) {
        if (site->results[c] != SM5_NO_REF) {
            sm5_commit(machine, site->results[c], values.words[site->swizzle[c]], sampling.undefined[c]);
        }
    }
}

static void sample(sm5_machine *machine, const sm5_op *op)
{
    run(machine, op->detail, sample_texture);
}

static void gather(sm5_machine *machine, const sm5_op *op)
{
    run(machine, op->detail, gather_texels);
}

static void lod(sm5_machine *machine, const sm5_op *op)
{
    run(machine, op->detail, measure_lod);
}

void SM5_FOR_PATH(sm5_fill_sample)(sm5_handlers *handlers)
{
    handlers->sample = sample;
    handlers->gather = gather;
    handlers->lod = lod;
}
