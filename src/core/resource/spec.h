/* A SPEC, "SOURCE[,key=value]...", taken apart. docs/bindings.md describes it. */
#ifndef SM5_RESOURCE_SPEC_H
#define SM5_RESOURCE_SPEC_H

#include "base/scan.h"
#include "resource/format.h"

typedef enum sm5_key {
    SM5_KEY_SIZE,
    SM5_KEY_FORMAT,
    SM5_KEY_WIDTH,
    SM5_KEY_HEIGHT,
    SM5_KEY_DEPTH,
    SM5_KEY_LAYERS,
    SM5_KEY_MIPS,
    SM5_KEY_SAMPLES,
    SM5_KEY_FIRST,
    SM5_KEY_COUNT,
    SM5_KEY_STRIDE,
    SM5_KEY_COUNTER,
    SM5_KEY_LIMIT,
} sm5_key;

/* The value of "counter=none". */
#define SM5_NO_COUNTER UINT64_MAX

typedef struct sm5_spec {
    uint32_t given; /* a bit for each key */
    uint64_t numbers[SM5_KEY_LIMIT];
    const sm5_format *format;
} sm5_spec;

/* How much of a SPEC is its source. A file's name may hold commas, so the keys start at the first ",word=". */
size_t sm5_spec_source_length(const char *text);

/* Reads "key=value,..." into `spec`, over what that already holds. */
sm5_status sm5_spec_parse_keys(const char *text, sm5_spec *spec, sm5_error *err);

/* Reads one of `names`, which end with NULL. An underscore can stand for a hyphen, as Lua's keys need. */
bool sm5_scan_choice(sm5_scanner *scan, const char *const *names, uint32_t *out);

const char *sm5_key_name(sm5_key key);

static inline bool sm5_spec_has(const sm5_spec *spec, sm5_key key)
{
    return sm5_has_bit(spec->given, key);
}

/* For keys other than the size, whose values all fit 32 bits. */
static inline uint32_t sm5_spec_get(const sm5_spec *spec, sm5_key key, uint32_t otherwise)
{
    return sm5_spec_has(spec, key) ? (uint32_t)spec->numbers[key] : otherwise;
}

#endif
