/* The geometry of a cube texture (specification, 5.3.8, 7.18.7 and 7.18.12). The faces are +x, -x, +y, -y, +z, -z. */
#ifndef SM5_EXEC_CUBE_H
#define SM5_EXEC_CUBE_H

#include <stdint.h>

/* The face that a direction points at. A tie goes to z, and then to y. */
uint32_t sm5_cube_face(const float direction[3]);

/* A vector as a face sees it: along its u, along its v, and out through it. */
void sm5_cube_turn(uint32_t face, const float vector[3], float out[3]);

typedef struct sm5_cube_texel {
    uint32_t face;
    int32_t x, y;
} sm5_cube_texel;

/* For a texel that lies just over one edge of its face: the texel of the neighbouring face that stands there. */
sm5_cube_texel sm5_cube_cross_edge(sm5_cube_texel texel, int32_t size);

#endif
