/* What a stranger's files may ask for. Past a limit a call fails, and its message names the flag that raises it. */
#ifndef SM5DBG_LIMITS_H
#define SM5DBG_LIMITS_H

#include <sm5dbg/base.h>

typedef enum sm5_limit {
    SM5_LIMIT_FILE_SIZE,
    SM5_LIMIT_INSTRUCTIONS,
    SM5_LIMIT_NESTING,
    SM5_LIMIT_EXPRESSION_DEPTH,
    SM5_LIMIT_RESOURCE_SIZE,
} sm5_limit;

/* One that is all zero holds the defaults, and so does NULL wherever a function takes a const pointer to one. */
typedef struct sm5_limits {
    uint32_t chosen[16]; /* by sm5_limit, with room for those of later releases */
} sm5_limits;

typedef struct sm5_limit_info {
    const char *name;     /* also the command line's flag, after "--" */
    const char *argument; /* the unit of its values: "N" or "MIB" */
    const char *summary;
    uint32_t by_default, highest;
} sm5_limit_info;

/* Lists the limits in the order of sm5_limit; NULL past the last. */
SM5_API const sm5_limit_info *sm5_limit_at(uint32_t index);

/* Sets a limit, such as "max-file-size" to "512". SM5_ERR_ARGUMENT leaves `limits` as it was. */
SM5_API sm5_status sm5_limits_set(sm5_limits *limits, const char *name, const char *value, sm5_error *err);

/* 0 for a limit that this release does not have. */
SM5_API uint32_t sm5_limits_get(const sm5_limits *limits, sm5_limit limit);

#endif
