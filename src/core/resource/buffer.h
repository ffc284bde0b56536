/* The bytes that a binding starts from. They never change, and bindings can share them. */
#ifndef SM5_RESOURCE_BUFFER_H
#define SM5_RESOURCE_BUFFER_H

#include "base/file.h"

/* Every resource is followed by this many readable bytes, so that a narrow texel can be read as a word. */
#define SM5_SLACK 4U

typedef struct sm5_buffer {
    uint32_t references;
    uint8_t *bytes; /* NULL if they are all zero */
    size_t size;
    bool undefined; /* allocated and never written */
} sm5_buffer;

/* Takes over bytes.data, which may be NULL, even if it fails. NULL when out of memory. */
sm5_buffer *sm5_buffer_adopt(sm5_bytes bytes);

/* Takes NULL too. */
void sm5_buffer_release(sm5_buffer *buffer);

#endif
