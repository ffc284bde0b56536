#include "base/text.h"

#include "base/bits.h"

#include <stdio.h>
#include <stdlib.h>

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
    const size_t capacity = 2 * (text->length + extra) + 1;
    char *data = realloc(text->data, capacity);
    if (!data) {
        text->failed = true;
        return;
    }
    text->data = data;
    text->capacity = capacity;
}

void sm5_text_vprintf(sm5_text *text, const char *format, va_list arguments)
{
    va_list measured;
    va_copy(measured, arguments);
    const int needed = vsnprintf(NULL, 0, format, measured);
    va_end(measured);
    if (needed < 0) {
        return;
    }
    make_room(text, (size_t)needed);
    if (text->failed) {
        return;
    }
    const size_t room = text->capacity - text->length;
    (void)vsnprintf(text->data + text->length, room, format, arguments);
    text->length += (size_t)needed < room ? (size_t)needed : room - 1;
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
    sm5_text_printf(text, "%s", string);
}

void sm5_text_join(sm5_text *text, const char *separator, const char *item)
{
    sm5_text_printf(text, "%s%s", text->length ? separator : "", item);
}

void sm5_text_mask(sm5_text *text, uint32_t mask)
{
    SM5_EACH_BIT (c, mask & 0xf) {
        sm5_text_printf(text, "%c", "xyzw"[c]);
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

const char *sm5_plural(uint64_t count)
{
    return count == 1 ? "" : "s";
}
