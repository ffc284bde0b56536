#include "exec/cube.h"

#include <math.h>

/* For each face: the axis of the cube that is its u, its v and its normal, and which way each runs. */
static const struct {
    uint8_t axis[3];
    int8_t sign[3];
} faces[6] = {
    {{2, 1, 0}, {-1, -1, 1}}, {{2, 1, 0}, {1, -1, -1}}, {{0, 2, 1}, {1, 1, 1}},
    {{0, 2, 1}, {1, -1, -1}}, {{0, 1, 2}, {1, -1, 1}},  {{0, 1, 2}, {-1, -1, -1}},
};

uint32_t sm5_cube_face(const float direction[3])
{
    uint32_t major = fabsf(direction[1]) > fabsf(direction[2]) ? 1 : 2;
    major = fabsf(direction[0]) > fabsf(direction[major]) ? 0 : major;
    return 2 * major + (direction[major] < 0);
}

void sm5_cube_turn(uint32_t face, const float vector[3], float out[3])
{
    for (uint32_t i = 0; i < 3; i++) {
        out[i] = (float)faces[face].sign[i] * vector[faces[face].axis[i]];
    }
}

/* In half texels from the cube's centre, folding the texel over the edge moves it one step in on both axes. */
sm5_cube_texel sm5_cube_cross_edge(sm5_cube_texel texel, int32_t size)
{
    const int32_t seen[3] = {2 * texel.x + 1 - size, 2 * texel.y + 1 - size, size - 1};
    float point[3];
    for (uint32_t i = 0; i < 3; i++) {
        point[faces[texel.face].axis[i]] = (float)(faces[texel.face].sign[i] * seen[i]);
    }
    const uint32_t face = sm5_cube_face(point);
    float turned[3];
    sm5_cube_turn(face, point, turned);
    return (sm5_cube_texel){face, ((int32_t)turned[0] + size - 1) / 2, ((int32_t)turned[1] + size - 1) / 2};
}
