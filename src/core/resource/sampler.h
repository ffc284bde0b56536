/* Direct3D's sampler state (specification, 7.18.3), and its SPEC. */
#ifndef SM5_RESOURCE_SAMPLER_H
#define SM5_RESOURCE_SAMPLER_H

#include "base/text.h"

typedef enum sm5_filter {
    SM5_FILTER_POINT,
    SM5_FILTER_LINEAR,
} sm5_filter;

typedef enum sm5_reduction {
    SM5_REDUCTION_AVERAGE,
    SM5_REDUCTION_MINIMUM,
    SM5_REDUCTION_MAXIMUM,
} sm5_reduction;

typedef enum sm5_address_mode {
    SM5_ADDRESS_WRAP,
    SM5_ADDRESS_MIRROR,
    SM5_ADDRESS_CLAMP,
    SM5_ADDRESS_BORDER,
    SM5_ADDRESS_MIRROR_ONCE,
} sm5_address_mode;

/* Bit 0 passes a reference below the texel, bit 1 one equal to it, and bit 2 one above it. */
typedef enum sm5_comparison {
    SM5_COMPARE_NEVER,
    SM5_COMPARE_LESS,
    SM5_COMPARE_EQUAL,
    SM5_COMPARE_LESS_EQUAL,
    SM5_COMPARE_GREATER,
    SM5_COMPARE_NOT_EQUAL,
    SM5_COMPARE_GREATER_EQUAL,
    SM5_COMPARE_ALWAYS,
} sm5_comparison;

typedef struct sm5_sampler {
    bool bound; /* if not, the rest is Direct3D's default state */
    sm5_filter min, mag, mip;
    uint32_t anisotropy; /* 1 to 16 for an anisotropic filter, whose min and mag are linear; otherwise 0 */
    sm5_reduction reduction;
    sm5_address_mode address[3]; /* u, v, w */
    float border[4];
    bool compares; /* it has a comparison filter */
    sm5_comparison comparison;
    float bias, min_lod, max_lod;
} sm5_sampler;

/* What an empty slot holds. */
sm5_sampler sm5_default_sampler(void);

/* Reads a SPEC such as "linear,address=wrap". */
sm5_status sm5_sampler_parse(const char *text, sm5_sampler *out, sm5_error *err);

#endif
