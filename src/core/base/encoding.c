#include "base/encoding.h"

#include "base/error.h"
#include "base/file.h"
#include "base/limits.h"

#include <iconv.h>
#include <stdlib.h>
#include <string.h>

/* The name of a wide encoding, or NULL for UTF-8. Without a mark, the first character is taken to be ASCII. */
static const char *wide_encoding(const uint8_t *bytes, size_t size)
{
    if (size < 4) {
        return size == 2 && bytes[0] == 0xff && bytes[1] == 0xfe ? "UTF-16" : NULL;
    }
    if (memcmp(bytes, "\xff\xfe\0\0", 4) == 0 || memcmp(bytes, "\0\0\xfe\xff", 4) == 0) {
        return "UTF-32";
    }
    if (memcmp(bytes, "\xff\xfe", 2) == 0 || memcmp(bytes, "\xfe\xff", 2) == 0) {
        return "UTF-16";
    }
    if (bytes[0] && !bytes[1] && bytes[2] && !bytes[3]) {
        return "UTF-16LE";
    }
    return !bytes[0] && bytes[1] && !bytes[2] && bytes[3] ? "UTF-16BE" : NULL;
}

/* `text` has room for twice the input. */
static sm5_status convert(const char *encoding, const uint8_t *bytes, size_t *size, char *text, sm5_error *err)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1) {
        return sm5_fail(err, SM5_ERR_UNSUPPORTED, "this system cannot read %s; save it as UTF-8", encoding);
    }
    char *in = (char *)bytes;
    char *end = text;
    size_t unread = *size;
    size_t room = 2 * *size;
    const bool converted = iconv(converter, &in, &unread, &end, &room) != (size_t)-1;
    iconv_close(converter);
    if (!converted) {
        return sm5_fail(err, SM5_ERR_FORMAT, "offset 0x%zx: not valid %s", *size - unread, encoding);
    }
    *size = (size_t)(end - text);
    return SM5_OK;
}

static sm5_status normalise(char *text, size_t size, sm5_error *err)
{
    while (size > 0 && (text[size - 1] == '\0' || text[size - 1] == '\x1a')) {
        size--; /* D3DDisassemble() ends its text with a NUL, and DOS tools with Ctrl-Z */
    }
    const char *nul = memchr(text, '\0', size);
    if (nul) {
        return sm5_fail(err, SM5_ERR_FORMAT, "offset 0x%zx: expected text, found a NUL byte", (size_t)(nul - text));
    }
    text[size] = '\0';
    char *out = text;
    for (const char *in = text + (strncmp(text, "\xef\xbb\xbf", 3) == 0 ? 3 : 0); *in; in++) {
        const size_t returns = strspn(in, "\r");
        if (returns == 0) {
            *out++ = *in;
        } else if (in[returns] != '\n') {
            memset(out, '\n', returns);
            out += returns;
        }
        in += returns ? returns - 1 : 0;
    }
    *out = '\0';
    return SM5_OK;
}

sm5_status sm5_decode_text(const uint8_t *bytes, size_t size, char **out, sm5_error *err)
{
    const char *encoding = wide_encoding(bytes, size);
    char *text = calloc((encoding ? 2 * size : size) + 1, 1);
    *out = NULL;
    if (!text) {
        return sm5_fail_memory(err);
    }
    sm5_status status = SM5_OK;
    if (encoding) {
        status = convert(encoding, bytes, &size, text, err);
    } else if (size > 0) {
        memcpy(text, bytes, size);
    }
    if (status == SM5_OK) {
        status = normalise(text, size, err);
    }
    if (status != SM5_OK) {
        free(text);
        return status;
    }
    *out = text;
    return SM5_OK;
}

sm5_status sm5_read_text_file(const char *path, char **out, sm5_error *err)
{
    sm5_bytes bytes;
    *out = NULL;
    sm5_status status = sm5_read_file(path, SM5_MAX_TEXT_BYTES, &bytes, err);
    if (status != SM5_OK) {
        return status;
    }
    status = sm5_decode_text(bytes.data, bytes.size, out, err);
    if (status != SM5_OK) {
        sm5_error_prefix(err, "%s: ", path);
    }
    free(bytes.data);
    return status;
}
