#include "resource/spec.h"

#include "base/limits.h"
#include "resource/view.h"

#include <inttypes.h>

/* The ranges are Direct3D's, apart from that of the size. */
static const struct {
    const char *name;
    uint64_t lowest, highest;
} keys[SM5_KEY_LIMIT] = {
    [SM5_KEY_SIZE] = {"size", 0, SM5_MAX_RESOURCE_BYTES},
    [SM5_KEY_FORMAT] = {"format", 0, 0},
    [SM5_KEY_WIDTH] = {"width", 1, 16384},
    [SM5_KEY_HEIGHT] = {"height", 1, 16384},
    [SM5_KEY_DEPTH] = {"depth", 1, 2048},
    [SM5_KEY_LAYERS] = {"layers", 1, 2048},
    [SM5_KEY_MIPS] = {"mips", 1, SM5_MAX_MIPS},
    [SM5_KEY_SAMPLES] = {"samples", 1, 32},
    [SM5_KEY_FIRST] = {"first", 0, UINT32_MAX},
    [SM5_KEY_COUNT] = {"count", 0, UINT32_MAX},
    [SM5_KEY_STRIDE] = {"stride", 4, 2048},
    [SM5_KEY_COUNTER] = {"counter", 0, UINT32_MAX},
};

const char *sm5_key_name(sm5_key key)
{
    return keys[key].name;
}

static size_t name_length(const char *text)
{
    return strspn(text, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-");
}

static bool accept_name(sm5_scanner *scan, const char *name)
{
    sm5_scan_peek(scan);
    const size_t length = name_length(scan->at);
    bool same = length == strlen(name);
    for (size_t i = 0; same && i < length; i++) {
        same = (scan->at[i] == '_' ? '-' : scan->at[i] | 0x20) == name[i];
    }
    scan->at += same ? length : 0;
    return same;
}

bool sm5_scan_choice(sm5_scanner *scan, const char *const *names, uint32_t *out)
{
    char known[256];
    sm5_text list = SM5_TEXT_OVER(known);
    for (*out = 0; names[*out]; ++*out) {
        if (accept_name(scan, names[*out])) {
            return true;
        }
        sm5_text_printf(&list, "%s%s", *out ? ", " : "one of ", names[*out]);
    }
    return sm5_scan_expected(scan, known);
}

size_t sm5_spec_source_length(const char *text)
{
    for (const char *comma = strchr(text, ','); comma; comma = strchr(comma + 1, ',')) {
        sm5_scanner scan = {comma + 1, NULL};
        char word[2];
        if (sm5_scan_word(&scan, word, sizeof word) && sm5_scan_peek(&scan) == '=') {
            return (size_t)(comma - text);
        }
    }
    return strlen(text);
}

static bool parse_format(sm5_scanner *scan, sm5_spec *spec)
{
    const char *start = scan->at;
    char name[64];
    spec->format = sm5_scan_word(scan, name, sizeof name) ? sm5_format_by_name(name) : NULL;
    if (!spec->format) {
        scan->at = start;
        return sm5_scan_expected(scan, "a format such as R32_FLOAT or R8G8B8A8_UNORM");
    }
    return true;
}

static bool parse_value(sm5_scanner *scan, sm5_key key, sm5_spec *spec)
{
    uint64_t *number = &spec->numbers[key];
    spec->given |= 1U << key;
    if (key == SM5_KEY_FORMAT) {
        return parse_format(scan, spec);
    }
    if (key == SM5_KEY_COUNTER && sm5_scan_accept(scan, "none")) {
        *number = SM5_NO_COUNTER;
        return true;
    }
    if (!sm5_scan_u64(scan, number)) {
        return false;
    }
    if (*number < keys[key].lowest || *number > keys[key].highest) {
        sm5_error_set(scan->err, SM5_ERR_ARGUMENT, "expected %" PRIu64 " to %" PRIu64 ", found %" PRIu64,
                      keys[key].lowest, keys[key].highest, *number);
        return false;
    }
    return true;
}

static bool parse_key(sm5_scanner *scan, sm5_spec *spec)
{
    char known[160];
    sm5_text list = SM5_TEXT_OVER(known);
    for (sm5_key key = 0; key < SM5_KEY_LIMIT; key++) {
        if (sm5_scan_accept(scan, keys[key].name)) {
            const bool read = sm5_scan_expect(scan, "=") && parse_value(scan, key, spec);
            if (!read) {
                sm5_error_prefix(scan->err, "%s: ", keys[key].name);
            }
            return read;
        }
        sm5_text_printf(&list, "%s%s", key ? ", " : "one of the keys ", keys[key].name);
    }
    return sm5_scan_expected(scan, known);
}

sm5_status sm5_spec_parse_keys(const char *text, sm5_spec *spec, sm5_error *err)
{
    sm5_scanner scan = {text, err};
    bool read = true;
    for (bool more = sm5_scan_peek(&scan) != '\0'; read && more; more = read && sm5_scan_accept(&scan, ",")) {
        read = parse_key(&scan, spec);
    }
    return read && sm5_scan_end(&scan) ? SM5_OK : SM5_ERR_ARGUMENT;
}
