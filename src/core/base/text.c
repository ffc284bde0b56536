#include "base/text.h"

#include "base/bits.h"

#include <stdio.h>
#include <stdlib.h>

enum { SMALLEST_CAPACITY = 64 };

sm5_text sm5_text_over(char *buffer, size_t size)
{
    buffer[0] = '\0';
    return (sm5_text){.data = buffer, .capacity = size, .fixed = true};
}

static void make_room(sm5_text *text, size_t extra)
{
    if (text->fixed || text->length + extra < text->capacity) {
        return;
    }
    const size_t capacity = 2 * (text->length + extra) + SMALLEST_CAPACITY;
    char *data = realloc(text->data, capacity);
    if (!data) {
        text->failed = true;
        return;
    }
    text->data = data;
    text->capacity = capacity;
}

/* A heap text is printed into the room that it has, and again only if that was too little. */
void sm5_text_vprintf(sm5_text *text, const char *format, va_list arguments)
{
    make_room(text, 0);
    if (text->failed) {
        return;
    }
    va_list again;
    va_copy(again, arguments);
    const int printed = vsnprintf(text->data + text->length, text->capacity - text->length, format, arguments);
    const size_t length = printed > 0 ? (size_t)printed : 0;
    if (!text->fixed && text->length + length >= text->capacity) {
        make_room(text, length);
        (void)vsnprintf(text->data + text->length, text->capacity - text->length, format, again);
    }
    va_end(again);
    text->length = sm5_min64(text->length + length, text->capacity - 1);
    text->data[text->length] = '\0';
}

void sm5_text_printf(sm5_text *text, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    sm5_text_vprintf(text, format, arguments);
    va_end(arguments);
}

void sm5_text_add(sm5_text *text, const char *string)
{
    const size_t length = strlen(string);
    make_room(text, length);
    if (text->failed) {
        return;
    }
    const size_t kept = sm5_min64(length, text->capacity - text->length - 1);
    memcpy(text->data + text->length, string, kept);
    text->length += kept;
    text->data[text->length] = '\0';
}

void sm5_text_join(sm5_text *text, const char *separator, const char *item)
{
    sm5_text_add(text, text->length ? separator : "");
    sm5_text_add(text, item);
}

void sm5_text_mask(sm5_text *text, uint32_t mask)
{
    SM5_EACH_BIT (c, mask & 0xf) {
        sm5_text_add(text, (const char[]){"xyzw"[c], '\0'});
    }
}

char *sm5_text_take(sm5_text *text)
{
    sm5_text_add(text, "");
    char *data = text->data;
    if (text->failed) {
        free(data);
        data = NULL;
    }
    *text = (sm5_text){0};
    return data;
}

bool sm5_is_named(const char *name, const char *text, size_t length)
{
    return name && strncmp(name, text, length) == 0 && !name[length];
}

const char *sm5_next_line(const char *at)
{
    at += strcspn(at, "\n");
    return at + (*at == '\n');
}

const char *sm5_plural(uint64_t count)
{
    return count == 1 ? "" : "s";
}
