/* An input of a pixel shader that changes linearly over the rectangle. */
#ifndef SM5_RESOURCE_PLANE_H
#define SM5_RESOURCE_PLANE_H

#include <sm5dbg/base.h>

typedef struct sm5_plane {
    bool bound;
    float corners[3][4]; /* top left, top right and bottom left */
} sm5_plane;

/* Whether a SPEC is "uv", its other name "ramp", or starts with "corners:". */
bool sm5_is_plane(const char *spec);

sm5_status sm5_parse_plane(const char *spec, sm5_plane *out, sm5_error *err);

/* `u` and `v` go from 0 to 1 over the rectangle. */
float sm5_plane_at(const sm5_plane *plane, uint32_t component, double u, double v);

#endif
