/* A cursor over text, shared by the parsers of listings, expressions and options.
 * Every function first skips blanks, but never a line end. Letter case is ignored. */
#ifndef SM5_BASE_SCAN_H
#define SM5_BASE_SCAN_H

#include "base/error.h"

typedef struct sm5_scanner {
    const char *at;
    sm5_error *err;
} sm5_scanner;

/* The next character, which stays unread. */
char sm5_scan_peek(sm5_scanner *scanner);

/* Reads `text` if it comes next. If it ends in a letter or a digit, it must end a word too. */
bool sm5_scan_accept(sm5_scanner *scanner, const char *text);

/* Reads letters, digits and underscores into `word`, cut to fit. False if there are none. */
bool sm5_scan_word(sm5_scanner *scanner, char *word, size_t size);

/* The functions below return false after writing "expected ..., found ..." to scanner->err. */

/* Always fails; `what` is what should have come next. */
bool sm5_scan_expected(sm5_scanner *scanner, const char *what);
bool sm5_scan_expect(sm5_scanner *scanner, const char *text);
bool sm5_scan_end(sm5_scanner *scanner);

/* Decimal, or hexadecimal after "0x". */
bool sm5_scan_u64(sm5_scanner *scanner, uint64_t *out);
bool sm5_scan_u32(sm5_scanner *scanner, uint32_t *out);

/* The same with an optional minus sign, as two's complement. */
bool sm5_scan_int(sm5_scanner *scanner, uint32_t *out);

/* One to four of "xyzw", or of "rgba". Returns how many, or 0 after an error. */
uint32_t sm5_scan_components(sm5_scanner *scanner, uint8_t components[4]);

/* Whether the number that comes next has a point or an exponent. */
bool sm5_scan_sees_float(sm5_scanner *scanner);

/* Reads a whole string as one number. */
sm5_status sm5_parse_u64(const char *text, uint64_t *out, sm5_error *err);

#endif
