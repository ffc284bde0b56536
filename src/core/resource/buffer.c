#include "resource/buffer.h"

#include <stdlib.h>
#include <string.h>

sm5_buffer *sm5_buffer_adopt(sm5_bytes bytes)
{
    sm5_buffer *buffer = malloc(sizeof *buffer);
    uint8_t *padded = buffer && bytes.data ? realloc(bytes.data, bytes.size + SM5_SLACK) : NULL;
    if (!buffer || (bytes.data && !padded)) {
        free(bytes.data);
        free(buffer);
        return NULL;
    }
    if (padded) {
        memset(padded + bytes.size, 0, SM5_SLACK);
    }
    *buffer = (sm5_buffer){.references = 1, .bytes = padded, .size = bytes.size};
    return buffer;
}

void sm5_buffer_release(sm5_buffer *buffer)
{
    if (buffer && --buffer->references == 0) {
        free(buffer->bytes);
        free(buffer);
    }
}
