/* sm5dbg's own limits, which docs/limits.md lists. Direct3D's are stated where they are checked. */
#ifndef SM5_BASE_LIMITS_H
#define SM5_BASE_LIMITS_H

#include <stdint.h>

/* Of a shader file or a text file. */
#define SM5_MAX_FILE_BYTES ((uint64_t)256 << 20)

/* Of one resource. Byte offsets into it must fit 32 bits. */
#define SM5_MAX_RESOURCE_BYTES ((uint64_t)2048 << 20)

/* In one shader, declarations included. */
#define SM5_MAX_INSTRUCTIONS 1000000U

/* Structs within structs, in reflection data. */
#define SM5_MAX_STRUCT_DEPTH 32U

/* Of inlined calls, and of types within types, in debug information. */
#define SM5_MAX_SOURCE_DEPTH 64U

/* The memory and the work that reading debug information may take. */
#define SM5_MAX_SOURCE_BYTES ((uint64_t)256 << 20)

/* Indices within indices, as in cb0[x1[r0.x].y]. */
#define SM5_MAX_INDEX_DEPTH 4U

#define SM5_MAX_EXPRESSION_DEPTH 64U
#define SM5_MAX_EXPRESSION_NODES 1024U

#define SM5_DEFAULT_MAX_STEPS 10000000U
#define SM5_DEFAULT_HISTORY_BYTES ((uint64_t)256 << 20)

#endif
