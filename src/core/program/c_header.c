/* A shader as a C array, such as `const BYTE g_main[] = { 68, 88, 66, 67, ... };` from fxc /Fh. */
#include "base/scan.h"
#include "program/sniff.h"

#include <inttypes.h>
#include <stdlib.h>

#define BLANKS " \t\n"

typedef struct array {
    char name[128];
    const char *values; /* after the opening brace */
    uint32_t width;     /* bytes in an element */
} array;

/* Reads an element and the comma after it. */
static bool read_value(sm5_scanner *scan, uint32_t *value)
{
    scan->at += strspn(scan->at, BLANKS);
    if (!sm5_scan_int(scan, value)) {
        return false;
    }
    scan->at += strspn(scan->at, "uUlL");
    scan->at += strspn(scan->at, BLANKS);
    const bool ended = *scan->at == '}' || sm5_scan_expect(scan, ",");
    scan->at += strspn(scan->at, BLANKS);
    return ended;
}

static bool is_shader(uint32_t first_word)
{
    const uint8_t *bytes = (const uint8_t *)&first_word;
    return memcmp(bytes, "DXBC", 4) == 0 || sm5_refuse_binary(bytes, 4, NULL) != SM5_OK;
}

/* 1 or 4 if the values start as some kind of shader does; otherwise 0. */
static uint32_t element_width(const char *values)
{
    sm5_scanner scan = {values, NULL};
    uint32_t word = 0;
    for (uint32_t i = 0; i < 4; i++) {
        uint32_t value = 0;
        if (!read_value(&scan, &value)) {
            return 0;
        }
        if (i == 0 && is_shader(value)) {
            return 4;
        }
        word |= (value & 0xff) << 8 * i;
    }
    return is_shader(word);
}

/* Finds the next shader from *at on. Its name is the last word before the brace that stands outside brackets. */
static bool next_array(const char **at, array *out)
{
    uint32_t brackets = 0;
    out->name[0] = '\0';
    for (sm5_scanner scan = {*at, NULL}; sm5_scan_peek(&scan);) {
        char skipped[2];
        if (brackets ? sm5_scan_word(&scan, skipped, sizeof skipped)
                     : (*scan.at == '_' || (uint32_t)((*scan.at | 0x20) - 'a') < 26) &&
                           sm5_scan_word(&scan, out->name, sizeof out->name)) {
            continue;
        }
        const char symbol = *scan.at++;
        brackets = symbol == '[' || (brackets && symbol != ']');
        out->width = symbol == '{' ? element_width(scan.at) : 0;
        if (out->width) {
            *at = out->values = scan.at;
            return true;
        }
    }
    return false;
}

static sm5_status read_values(const array *chosen, sm5_bytes *out, sm5_error *err)
{
    sm5_chunk_writer bytes = {0};
    sm5_scanner scan = {chosen->values, err};
    bool read = true;
    while (read && *scan.at != '}') {
        uint32_t value = 0;
        read = read_value(&scan, &value);
        if (read && chosen->width == 1 && value + 128 > 383) {
            sm5_error_set(err, SM5_ERR_FORMAT, "%" PRIu32 " does not fit a byte", value);
            read = false;
        }
        sm5_chunk_add(&bytes, &value, read ? chosen->width : 0);
    }
    if (read && !bytes.failed) {
        *out = (sm5_bytes){bytes.bytes, bytes.size};
        return SM5_OK;
    }
    free(bytes.bytes);
    if (bytes.failed) {
        return sm5_fail_memory(err);
    }
    const sm5_error cause = err ? *err : (sm5_error){0};
    return sm5_fail(err, SM5_ERR_FORMAT, "%s[%" PRIu32 "]: %s", chosen->name, bytes.size / chosen->width,
                    cause.message);
}

sm5_status sm5_read_c_array(const char *code, const char *name, sm5_bytes *out, sm5_error *err)
{
    char names[320];
    sm5_text list = SM5_TEXT_OVER(names);
    array chosen = {0};
    uint32_t matches = 0;
    *out = (sm5_bytes){0};
    for (array found; next_array(&code, &found);) {
        sm5_text_join(&list, ", ", found.name);
        if (!name || strcmp(name, found.name) == 0) {
            chosen = found;
            matches++;
        }
    }
    if (matches == 0) {
        return name ? sm5_fail(err, SM5_ERR_NOT_FOUND, "no array '%s' holds a shader; the file has %s", name,
                               list.length ? names : "none")
                    : SM5_OK;
    }
    if (matches > 1) {
        return sm5_fail(err, SM5_ERR_ARGUMENT, "%" PRIu32 " arrays hold shaders; choose one as FILE:NAME from %s",
                        matches, names);
    }
    return read_values(&chosen, out, err);
}
