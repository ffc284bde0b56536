/* sm5dbg's own limits, which docs/limits.md lists. Direct3D's are stated where they are checked. */
#ifndef SM5_BASE_LIMITS_H
#define SM5_BASE_LIMITS_H

#include <sm5dbg/limits.h>

/* The most that the limits in limits.c can be raised to, where other code relies on it. */
#define SM5_MAX_FILE_BYTES ((uint64_t)1024 << 20)
#define SM5_MAX_RESOURCE_BYTES ((uint64_t)2048 << 20) /* Direct3D's, and byte offsets fit 32 bits */
#define SM5_MAX_NESTING 1024U

/* The options max-steps and history change these two. */
#define SM5_DEFAULT_MAX_STEPS 10000000U
#define SM5_DEFAULT_HISTORY_BYTES ((uint64_t)256 << 20)

/* The rest are fixed. */

/* Of a script, a file of commands or HLSL source. */
#define SM5_MAX_TEXT_BYTES ((uint64_t)256 << 20)

/* Indices within indices, as in cb0[x1[r0.x].y]. */
#define SM5_MAX_INDEX_DEPTH 4U

/* The parts that an expression may have, for each level that it may nest. */
#define SM5_EXPRESSION_PARTS_PER_LEVEL 16U

/* Structs within structs, in reflection data. */
#define SM5_MAX_STRUCT_DEPTH 32U

/* Of inlined calls, and of types within types, in debug information. */
#define SM5_MAX_SOURCE_DEPTH 64U

/* The memory and the work that reading debug information may take. */
#define SM5_MAX_SOURCE_BYTES ((uint64_t)256 << 20)

static inline uint64_t sm5_limit_bytes(const sm5_limits *limits, sm5_limit limit)
{
    return (uint64_t)sm5_limits_get(limits, limit) << 20;
}

/* Yields `status`. If that is SM5_ERR_LIMIT, the message in `err` gains the flag that raises this limit. */
sm5_status sm5_name_limit(sm5_status status, const sm5_limits *limits, sm5_limit limit, sm5_error *err);

/* Fails if a resource may not have this many bytes. */
sm5_status sm5_check_resource_size(const sm5_limits *limits, uint64_t size, sm5_error *err);

#endif
