/* Builds a string: on the heap if it starts zeroed, or in a fixed buffer, where it is cut to fit. */
#ifndef SM5_BASE_TEXT_H
#define SM5_BASE_TEXT_H

#include "base/error.h"

#include <stdarg.h>

typedef struct sm5_text {
    char *data; /* always terminated; NULL while a heap text is empty */
    size_t length, capacity;
    bool fixed;
    bool failed; /* a heap text ran out of memory; check once, at the end */
} sm5_text;

sm5_text sm5_text_over(char *buffer, size_t size);
#define SM5_TEXT_OVER(array) sm5_text_over(array, sizeof(array))

void sm5_text_add(sm5_text *text, const char *string);
void sm5_text_printf(sm5_text *text, const char *format, ...) SM5_PRINTF(2, 3);
void sm5_text_vprintf(sm5_text *text, const char *format, va_list arguments) SM5_PRINTF(2, 0);

/* Adds `separator` unless the text is still empty, then `item`. */
void sm5_text_join(sm5_text *text, const char *separator, const char *item);

/* Adds the letters of a component mask, such as "xz". */
void sm5_text_mask(sm5_text *text, uint32_t mask);

/* Hands a heap text to the caller, who frees it. NULL if memory ran out. */
char *sm5_text_take(sm5_text *text);

/* Whether `name`, which may be NULL, is exactly text[0, length). */
bool sm5_is_named(const char *name, const char *text, size_t length);

/* The start of the line after the one that `at` is in, or the end of the text. */
const char *sm5_next_line(const char *at);

/* "" for one, "s" for any other count. */
const char *sm5_plural(uint64_t count);

#endif
