/* A cursor over untrusted little-endian bytes. A read past the end gives zero and leaves `overrun` set, so a whole
 * record can be read and then checked once. */
#ifndef SM5_SOURCE_READER_H
#define SM5_SOURCE_READER_H

#include "base/bits.h"

typedef struct sm5_reader {
    const uint8_t *at;
    size_t left;
    bool overrun;
} sm5_reader;

/* Reads `size` bytes as a reader of their own. */
static inline sm5_reader sm5_read_part(sm5_reader *reader, uint64_t size)
{
    if (reader->overrun || !reader->at || size > reader->left) {
        *reader = (sm5_reader){.overrun = reader->overrun || size > 0};
        return *reader;
    }
    const sm5_reader part = {.at = reader->at, .left = size};
    reader->at += size;
    reader->left -= size;
    return part;
}

static inline void sm5_read_skip(sm5_reader *reader, uint64_t size)
{
    sm5_read_part(reader, size);
}

/* What follows the first `offset` bytes. */
static inline sm5_reader sm5_reader_from(sm5_reader reader, uint64_t offset)
{
    sm5_read_skip(&reader, offset);
    return reader;
}

static inline uint32_t sm5_read_uint(sm5_reader *reader, size_t size)
{
    const sm5_reader part = sm5_read_part(reader, size);
    uint32_t value = 0;
    if (part.at) {
        memcpy(&value, part.at, size);
    }
    return value;
}

static inline uint32_t sm5_read8(sm5_reader *reader)
{
    return sm5_read_uint(reader, 1);
}

static inline uint32_t sm5_read16(sm5_reader *reader)
{
    return sm5_read_uint(reader, 2);
}

static inline uint32_t sm5_read32(sm5_reader *reader)
{
    return sm5_read_uint(reader, 4);
}

/* A terminated string, which stays where it is. */
static inline const char *sm5_read_string(sm5_reader *reader)
{
    const uint8_t *end = reader->at ? memchr(reader->at, 0, reader->left) : NULL;
    const sm5_reader part = sm5_read_part(reader, end ? (size_t)(end - reader->at) + 1 : reader->left + 1);
    return part.at ? (const char *)part.at : "";
}

#endif
