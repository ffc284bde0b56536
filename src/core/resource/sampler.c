#include "resource/sampler.h"

#include "base/array.h"
#include "base/number.h"
#include "resource/spec.h"

#include <float.h>
#include <math.h>

/* Each list is in the order of its enum. */
static const char *const filters[] = {"point", "linear", NULL};
static const char *const reductions[] = {"average", "minimum", "maximum", NULL};
static const char *const address_modes[] = {"wrap", "mirror", "clamp", "border", "mirror-once", NULL};
static const char *const comparisons[] = {"never",     "less",          "equal",  "less-equal", "greater",
                                          "not-equal", "greater-equal", "always", NULL};

typedef enum key {
    KEY_MIN,
    KEY_MAG,
    KEY_MIP,
    KEY_ANISOTROPY,
    KEY_REDUCTION,
    KEY_ADDRESS,
    KEY_ADDRESS_U,
    KEY_ADDRESS_V,
    KEY_ADDRESS_W,
    KEY_BORDER,
    KEY_COMPARE,
    KEY_BIAS,
    KEY_MIN_LOD,
    KEY_MAX_LOD,
    KEY_LIMIT,
} key;

static const char *const keys[KEY_LIMIT + 1] = {
    [KEY_MIN] = "min",
    [KEY_MAG] = "mag",
    [KEY_MIP] = "mip",
    [KEY_ANISOTROPY] = "anisotropy",
    [KEY_REDUCTION] = "reduction",
    [KEY_ADDRESS] = "address",
    [KEY_ADDRESS_U] = "address-u",
    [KEY_ADDRESS_V] = "address-v",
    [KEY_ADDRESS_W] = "address-w",
    [KEY_BORDER] = "border",
    [KEY_COMPARE] = "compare",
    [KEY_BIAS] = "bias",
    [KEY_MIN_LOD] = "min-lod",
    [KEY_MAX_LOD] = "max-lod",
};

/* The keys that were given. They apply in no order, as those of a Lua table have none. */
typedef struct settings {
    uint32_t given;
    uint32_t choices[KEY_LIMIT];
    sm5_sampler sampler; /* takes the numbers */
} settings;

sm5_sampler sm5_default_sampler(void)
{
    return (sm5_sampler){.min = SM5_FILTER_LINEAR,
                         .mag = SM5_FILTER_LINEAR,
                         .mip = SM5_FILTER_LINEAR,
                         .address = {SM5_ADDRESS_CLAMP, SM5_ADDRESS_CLAMP, SM5_ADDRESS_CLAMP},
                         .border = {1, 1, 1, 1},
                         .min_lod = -FLT_MAX,
                         .max_lod = FLT_MAX};
}

static bool scan_float(sm5_scanner *scan, float *out)
{
    const char *end = NULL;
    *out = sm5_parse_float(scan->at, &end);
    if (end == scan->at || isnan(*out)) {
        return sm5_scan_expected(scan, "a number");
    }
    scan->at = end;
    return true;
}

static bool scan_border(sm5_scanner *scan, float border[4])
{
    for (uint32_t c = 0; c < 4; c++) {
        if (c > 0) {
            sm5_scan_accept(scan, ",");
        }
        if (!scan_float(scan, &border[c])) {
            return sm5_scan_expected(scan, "four numbers, as in border=0,0,0,1");
        }
    }
    return true;
}

static bool in_range(const sm5_scanner *scan, bool inside, const char *range)
{
    if (!inside) {
        sm5_error_set(scan->err, SM5_ERR_ARGUMENT, "Direct3D allows %s", range);
    }
    return inside;
}

static bool scan_value(sm5_scanner *scan, key which, settings *s)
{
    sm5_sampler *sampler = &s->sampler;
    uint32_t *choice = &s->choices[which];
    switch (which) {
    case KEY_MIN:
    case KEY_MAG:
    case KEY_MIP:
        return sm5_scan_choice(scan, filters, choice);
    case KEY_ANISOTROPY:
        return sm5_scan_u32(scan, choice) && in_range(scan, *choice >= 1 && *choice <= 16, "1 to 16");
    case KEY_REDUCTION:
        return sm5_scan_choice(scan, reductions, choice);
    case KEY_BORDER:
        return scan_border(scan, sampler->border);
    case KEY_COMPARE:
        return sm5_scan_choice(scan, comparisons, choice);
    case KEY_BIAS:
        return scan_float(scan, &sampler->bias) &&
               in_range(scan, sampler->bias >= -16 && sampler->bias <= 15.99F, "-16 to 15.99");
    case KEY_MIN_LOD:
        return scan_float(scan, &sampler->min_lod);
    case KEY_MAX_LOD:
        return scan_float(scan, &sampler->max_lod);
    default:
        return sm5_scan_choice(scan, address_modes, choice);
    }
}

static bool scan_key(sm5_scanner *scan, settings *s)
{
    uint32_t which = 0;
    if (!sm5_scan_choice(scan, keys, &which)) {
        return false;
    }
    s->given |= 1U << which;
    const bool read = sm5_scan_expect(scan, "=") && scan_value(scan, (key)which, s);
    if (!read) {
        sm5_error_prefix(scan->err, "%s: ", keys[which]);
    }
    return read;
}

static uint32_t chosen(const settings *s, key which, uint32_t otherwise)
{
    return sm5_has_bit(s->given, which) ? s->choices[which] : otherwise;
}

static sm5_status settle(const settings *s, sm5_filter filter, bool anisotropic, sm5_sampler *out, sm5_error *err)
{
    *out = s->sampler;
    out->min = (sm5_filter)chosen(s, KEY_MIN, filter);
    out->mag = (sm5_filter)chosen(s, KEY_MAG, filter);
    out->mip = (sm5_filter)chosen(s, KEY_MIP, filter);
    out->anisotropy = chosen(s, KEY_ANISOTROPY, anisotropic ? 16 : 0);
    out->reduction = (sm5_reduction)chosen(s, KEY_REDUCTION, SM5_REDUCTION_AVERAGE);
    for (uint32_t axis = 0; axis < SM5_COUNT(out->address); axis++) {
        out->address[axis] =
            (sm5_address_mode)chosen(s, (key)(KEY_ADDRESS_U + axis), chosen(s, KEY_ADDRESS, SM5_ADDRESS_CLAMP));
    }
    out->compares = sm5_has_bit(s->given, KEY_COMPARE);
    out->comparison = (sm5_comparison)chosen(s, KEY_COMPARE, SM5_COMPARE_NEVER);
    if (out->anisotropy && (out->min != SM5_FILTER_LINEAR || out->mag != SM5_FILTER_LINEAR)) {
        return sm5_fail(err, SM5_ERR_ARGUMENT, "an anisotropic filter cannot be a point filter too");
    }
    if (out->compares && out->reduction != SM5_REDUCTION_AVERAGE) {
        return sm5_fail(err, SM5_ERR_ARGUMENT, "a filter takes compare= or reduction=, but not both");
    }
    return SM5_OK;
}

sm5_status sm5_sampler_parse(const char *text, sm5_sampler *out, sm5_error *err)
{
    enum { POINT, LINEAR, ANISOTROPIC };
    static const char *const sources[] = {"point", "linear", "anisotropic", NULL};
    sm5_scanner scan = {text, err};
    settings s = {.sampler = {.bound = true, .min_lod = -FLT_MAX, .max_lod = FLT_MAX}};
    uint32_t source = POINT;
    bool read = sm5_scan_choice(&scan, sources, &source);
    while (read && sm5_scan_accept(&scan, ",")) {
        read = scan_key(&scan, &s);
    }
    if (!read || !sm5_scan_end(&scan)) {
        return SM5_ERR_ARGUMENT;
    }
    return settle(&s, source == POINT ? SM5_FILTER_POINT : SM5_FILTER_LINEAR, source == ANISOTROPIC, out, err);
}
