#include "program/chunk.h"

#include "base/bits.h"
#include "base/limits.h"

#include <stdlib.h>

enum { MAX_NAME = 1024, PADDING = 0xab };

bool sm5_chunk_holds(sm5_chunk_reader *in, uint64_t offset, uint64_t count, uint32_t size)
{
    in->damaged |= count > 0 && offset + count * size > in->size;
    return !in->damaged;
}

uint32_t sm5_chunk_word(sm5_chunk_reader *in, uint64_t offset, uint32_t index)
{
    return sm5_chunk_holds(in, offset, index + 1, 4) ? sm5_load32(in->bytes + offset + 4 * index) : 0;
}

const char *sm5_chunk_string(sm5_chunk_reader *in, uint32_t offset)
{
    for (uint32_t at = offset; at < in->size && at - offset < MAX_NAME; at++) {
        if (in->bytes[at] == '\0') {
            return (const char *)in->bytes + offset;
        }
        if (in->bytes[at] < ' ') {
            break;
        }
    }
    in->damaged = true;
    return "";
}

uint32_t sm5_chunk_add(sm5_chunk_writer *out, const void *bytes, uint64_t size)
{
    const uint64_t needed = out->size + size;
    if (!out->failed && needed > out->capacity) {
        uint8_t *grown = needed <= SM5_MAX_FILE_BYTES ? realloc(out->bytes, 2 * needed) : NULL;
        out->failed = !grown;
        out->bytes = grown ? grown : out->bytes;
        out->capacity = grown ? (uint32_t)(2 * needed) : out->capacity;
    }
    const uint32_t offset = out->size - out->base;
    if (out->failed || size == 0) {
        return offset;
    }
    if (bytes) {
        memcpy(out->bytes + out->size, bytes, size);
    } else {
        memset(out->bytes + out->size, 0, size);
    }
    out->size = (uint32_t)needed;
    return offset;
}

uint32_t sm5_chunk_add_string(sm5_chunk_writer *out, const char *string)
{
    return sm5_chunk_add(out, string, strlen(string) + 1);
}

uint32_t sm5_chunk_add_words(sm5_chunk_writer *out, const void *words, uint64_t count)
{
    static const uint8_t padding[3] = {PADDING, PADDING, PADDING};
    sm5_chunk_add(out, padding, (4 - out->size % 4) % 4);
    return sm5_chunk_add(out, words, 4 * count);
}

void sm5_chunk_set(sm5_chunk_writer *out, uint32_t offset, const uint32_t *words, uint32_t count)
{
    if (!out->failed) {
        memcpy(out->bytes + out->base + offset, words, 4 * (size_t)count);
    }
}
