#include "base/limits.h"

#include "base/array.h"
#include "base/bits.h"
#include "base/scan.h"
#include "base/text.h"

#include <inttypes.h>
#include <string.h>

/* The summary, and the default that it states. */
#define SUMMARY(text, by_default) text " (default: " #by_default ")", by_default

static const sm5_limit_info table[] = {
    [SM5_LIMIT_FILE_SIZE] = {"max-file-size", "MIB", SUMMARY("The largest shader or PDB file", 256),
                             SM5_MAX_FILE_BYTES >> 20},
    [SM5_LIMIT_INSTRUCTIONS] = {"max-instructions", "N",
                                SUMMARY("The most instructions and declarations in a shader", 1000000), 16000000},
    [SM5_LIMIT_NESTING] = {"max-nesting", "N", SUMMARY("How deep if, loop and switch blocks may nest", 64),
                           SM5_MAX_NESTING},
    [SM5_LIMIT_EXPRESSION_DEPTH] = {"max-expression-depth", "N", SUMMARY("How deep an expression may nest", 64), 256},
    [SM5_LIMIT_RESOURCE_SIZE] = {"max-resource-size", "MIB", SUMMARY("The largest resource or data file", 1024),
                                 SM5_MAX_RESOURCE_BYTES >> 20},
};

_Static_assert(SM5_COUNT(table) <= SM5_COUNT((sm5_limits){0}.chosen), "sm5_limits has no room left");

const sm5_limit_info *sm5_limit_at(uint32_t index)
{
    return index < SM5_COUNT(table) ? &table[index] : NULL;
}

static sm5_status set(sm5_limits *limits, uint32_t limit, const char *text, sm5_error *err)
{
    uint64_t value = 0;
    if (sm5_parse_u64(text, &value, NULL) != SM5_OK || value == 0 || value > table[limit].highest) {
        return sm5_fail(err, SM5_ERR_ARGUMENT, "%s: expected 1 to %" PRIu32 ", found '%s'", table[limit].name,
                        table[limit].highest, text);
    }
    limits->chosen[limit] = (uint32_t)value;
    return SM5_OK;
}

sm5_status sm5_limits_set(sm5_limits *limits, const char *name, const char *value, sm5_error *err)
{
    char known[256];
    sm5_text list = SM5_TEXT_OVER(known);
    for (uint32_t i = 0; i < SM5_COUNT(table); i++) {
        if (strcmp(name, table[i].name) == 0) {
            return set(limits, i, value, err);
        }
        sm5_text_join(&list, ", ", table[i].name);
    }
    return sm5_fail(err, SM5_ERR_ARGUMENT, "unknown limit '%s'; expected one of %s", name, known);
}

uint32_t sm5_limits_get(const sm5_limits *limits, sm5_limit limit)
{
    const sm5_limit_info *info = sm5_limit_at(limit);
    if (!info) {
        return 0;
    }
    const uint32_t chosen = limits ? limits->chosen[limit] : 0;
    return chosen ? sm5_min(chosen, info->highest) : info->by_default;
}

sm5_status sm5_name_limit(sm5_status status, const sm5_limits *limits, sm5_limit limit, sm5_error *err)
{
    if (status == SM5_ERR_LIMIT && err) {
        const sm5_error cause = *err;
        const bool can_rise = sm5_limits_get(limits, limit) < table[limit].highest;
        sm5_error_set(err, status, "%s; --%s %s", cause.message, table[limit].name,
                      can_rise ? "raises it" : "goes no higher");
    }
    return status;
}

sm5_status sm5_check_resource_size(const sm5_limits *limits, uint64_t size, sm5_error *err)
{
    const uint64_t most = sm5_limit_bytes(limits, SM5_LIMIT_RESOURCE_SIZE);
    if (size <= most) {
        return SM5_OK;
    }
    sm5_error_set(err, SM5_ERR_LIMIT, "%" PRIu64 " bytes are more than the limit of %" PRIu64 " MiB", size, most >> 20);
    return sm5_name_limit(SM5_ERR_LIMIT, limits, SM5_LIMIT_RESOURCE_SIZE, err);
}
