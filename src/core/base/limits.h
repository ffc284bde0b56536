/* sm5dbg's own limits. Direct3D's are stated where they are checked. */
#ifndef SM5_BASE_LIMITS_H
#define SM5_BASE_LIMITS_H

#include <stdint.h>

/* Of a shader file or a text file. */
#define SM5_MAX_FILE_BYTES ((uint64_t)256 << 20)

/* Of one resource. Byte offsets into it must fit 32 bits. */
#define SM5_MAX_RESOURCE_BYTES ((uint64_t)2048 << 20)

/* Indices within indices, as in cb0[x1[r0.x].y]. */
#define SM5_MAX_INDEX_DEPTH 4U

#define SM5_MAX_EXPRESSION_DEPTH 64U
#define SM5_MAX_EXPRESSION_NODES 1024U

#define SM5_DEFAULT_MAX_STEPS 10000000U
#define SM5_DEFAULT_HISTORY_BYTES ((uint64_t)256 << 20)

#endif
