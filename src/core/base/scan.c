#include "base/scan.h"

#include "base/text.h"

#include <string.h>
#include <strings.h>

#define DIGITS "0123456789"

static bool is_word_character(char c)
{
    return (c >= '0' && c <= '9') || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_';
}

static size_t word_length(const char *text)
{
    size_t length = 0;
    while (is_word_character(text[length])) {
        length++;
    }
    return length;
}

char sm5_scan_peek(sm5_scanner *scanner)
{
    scanner->at += strspn(scanner->at, " \t");
    return *scanner->at;
}

bool sm5_scan_accept(sm5_scanner *scanner, const char *text)
{
    const size_t length = strlen(text);
    sm5_scan_peek(scanner);
    if (!length || strncasecmp(scanner->at, text, length) != 0 ||
        (is_word_character(text[length - 1]) && is_word_character(scanner->at[length]))) {
        return false;
    }
    scanner->at += length;
    return true;
}

bool sm5_scan_word(sm5_scanner *scanner, char *word, size_t size)
{
    sm5_scan_peek(scanner);
    const size_t length = word_length(scanner->at);
    const size_t kept = length < size ? length : size - 1;
    memcpy(word, scanner->at, kept);
    word[kept] = '\0';
    scanner->at += length;
    return length > 0;
}

bool sm5_scan_expected(sm5_scanner *scanner, const char *what)
{
    char found[64];
    sm5_text text = SM5_TEXT_OVER(found);
    const unsigned char next = (unsigned char)sm5_scan_peek(scanner);
    const size_t length = word_length(scanner->at);
    if (next == '\0' || next == '\n') {
        sm5_text_add(&text, "the end of the line");
    } else if (next < ' ' || next > '~') {
        sm5_text_printf(&text, "the byte 0x%02x", next);
    } else {
        sm5_text_printf(&text, "'%.*s'", length > 48 ? 48 : length ? (int)length : 1, scanner->at);
    }
    sm5_error_set(scanner->err, SM5_ERR_ARGUMENT, "expected %s, found %s", what, found);
    return false;
}

bool sm5_scan_expect(sm5_scanner *scanner, const char *text)
{
    if (sm5_scan_accept(scanner, text)) {
        return true;
    }
    char quoted[32];
    sm5_text what = SM5_TEXT_OVER(quoted);
    sm5_text_printf(&what, "'%s'", text);
    return sm5_scan_expected(scanner, quoted);
}

bool sm5_scan_end(sm5_scanner *scanner)
{
    const char next = sm5_scan_peek(scanner);
    return next == '\0' || next == '\n' || sm5_scan_expected(scanner, "the end of the line");
}

/* 16 for anything that is no hexadecimal digit. */
static uint32_t digit_value(char c)
{
    const char lower = (char)(c | 0x20);
    if (c >= '0' && c <= '9') {
        return (uint32_t)(c - '0');
    }
    return lower >= 'a' && lower <= 'f' ? (uint32_t)(lower - 'a') + 10 : 16;
}

static bool scan_up_to(sm5_scanner *scanner, uint64_t limit, const char *too_large, uint64_t *out)
{
    sm5_scan_peek(scanner);
    const uint32_t base = strncasecmp(scanner->at, "0x", 2) == 0 ? 16 : 10;
    const char *at = scanner->at + (base == 16 ? 2 : 0);
    if (digit_value(*at) >= base) {
        return sm5_scan_expected(scanner, "a number");
    }
    uint64_t value = 0;
    for (; digit_value(*at) < base; at++) {
        if (value > (limit - digit_value(*at)) / base) {
            return sm5_scan_expected(scanner, too_large);
        }
        value = value * base + digit_value(*at);
    }
    scanner->at = at;
    *out = value;
    return true;
}

bool sm5_scan_u64(sm5_scanner *scanner, uint64_t *out)
{
    return scan_up_to(scanner, UINT64_MAX, "a number that fits 64 bits", out);
}

bool sm5_scan_u32(sm5_scanner *scanner, uint32_t *out)
{
    uint64_t value = 0;
    const bool read = scan_up_to(scanner, UINT32_MAX, "a number that fits 32 bits", &value);
    *out = (uint32_t)value;
    return read;
}

bool sm5_scan_int(sm5_scanner *scanner, uint32_t *out)
{
    if (!sm5_scan_accept(scanner, "-")) {
        return sm5_scan_u32(scanner, out);
    }
    uint64_t value = 0;
    const bool read = scan_up_to(scanner, 1U << 31, "a number that fits 32 bits", &value);
    *out = 0 - (uint32_t)value;
    return read;
}

uint32_t sm5_scan_components(sm5_scanner *scanner, uint8_t components[4])
{
    static const char letters[] = "xyzwrgbaXYZWRGBA";
    sm5_scan_peek(scanner);
    const size_t length = word_length(scanner->at);
    if (length == 0 || length > 4 || strspn(scanner->at, letters) != length) {
        return sm5_scan_expected(scanner, "one to four of the components x, y, z and w");
    }
    for (size_t i = 0; i < 4; i++) { /* a short swizzle repeats its last letter */
        components[i] = (uint8_t)((strchr(letters, scanner->at[i < length ? i : length - 1]) - letters) % 4);
    }
    scanner->at += length;
    return (uint32_t)length;
}

bool sm5_scan_sees_float(sm5_scanner *scanner)
{
    const char sign = sm5_scan_peek(scanner);
    const char *start = scanner->at + (sign == '-' || sign == '+');
    const char *after = start + strspn(start, DIGITS);
    if (after == start) {
        return *after == '.' && strspn(after + 1, DIGITS) > 0;
    }
    return *after == '.' || *after == 'e' || *after == 'E';
}

sm5_status sm5_parse_u64(const char *text, uint64_t *out, sm5_error *err)
{
    sm5_scanner scanner = {text, err};
    if (!sm5_scan_u64(&scanner, out)) {
        return SM5_ERR_ARGUMENT;
    }
    return sm5_scan_end(&scanner) ? SM5_OK
                                  : sm5_fail(err, SM5_ERR_ARGUMENT, "expected a whole number, found '%s'", text);
}

sm5_status sm5_id_parse(const char *text, uint32_t missing, sm5_id *out, sm5_error *err)
{
    sm5_scanner scanner = {text, err};
    uint32_t axes[3] = {missing, missing, missing};
    bool read = sm5_scan_u32(&scanner, &axes[0]);
    for (size_t i = 1; read && i < 3 && sm5_scan_accept(&scanner, ","); i++) {
        read = sm5_scan_u32(&scanner, &axes[i]);
    }
    if (!read || !sm5_scan_end(&scanner)) {
        sm5_error_prefix(err, "'%s' is not X[,Y[,Z]]: ", text);
        return SM5_ERR_ARGUMENT;
    }
    *out = (sm5_id){axes[0], axes[1], axes[2]};
    return SM5_OK;
}
