#include "resource/binding.h"

#include <inttypes.h>
#include <stdlib.h>

/* Releases `data` in every case. */
static sm5_status create(sm5_status status, sm5_data *data, sm5_buffer **out, sm5_error *err)
{
    sm5_contents *contents = NULL;
    *out = NULL;
    if (status == SM5_OK && (data->spec.given & SM5_VIEW_KEYS & ~(1U << SM5_KEY_COUNT))) {
        status = sm5_fail(err, SM5_ERR_ARGUMENT, "a buffer is whole; choose a part of it when you bind it");
    }
    if (status == SM5_OK) {
        status = sm5_data_finish(data, &contents, err);
    }
    free(data->bytes.data);
    if (status != SM5_OK) {
        return status;
    }
    *out = malloc(sizeof **out);
    if (!*out) {
        sm5_contents_release(contents);
        return sm5_fail_memory(err);
    }
    **out = (sm5_buffer){.references = 1,
                         .contents = contents,
                         .counter = sm5_spec_get(&data->spec, SM5_KEY_COUNTER, 0),
                         .spec = data->spec};
    return SM5_OK;
}

sm5_status sm5_buffer_create_within(const sm5_limits *limits, const char *spec, const char *folder, sm5_buffer **out,
                                    sm5_error *err)
{
    sm5_data data = {.limits = limits};
    return create(sm5_data_from_spec(&data, spec, folder, err), &data, out, err);
}

sm5_status sm5_buffer_from_bytes_within(const sm5_limits *limits, const void *bytes, size_t size, const char *keys,
                                        sm5_buffer **out, sm5_error *err)
{
    sm5_data data = {.limits = limits};
    return create(sm5_data_from_bytes(&data, bytes, size, keys, err), &data, out, err);
}

sm5_status sm5_buffer_create(const char *spec, const char *folder, sm5_buffer **out, sm5_error *err)
{
    return sm5_buffer_create_within(NULL, spec, folder, out, err);
}

sm5_status sm5_buffer_from_bytes(const void *bytes, size_t size, const char *keys, sm5_buffer **out, sm5_error *err)
{
    return sm5_buffer_from_bytes_within(NULL, bytes, size, keys, out, err);
}

void sm5_buffer_free(sm5_buffer *buffer)
{
    if (buffer && --buffer->references == 0) {
        sm5_contents_release(buffer->contents);
        free(buffer);
    }
}

size_t sm5_buffer_size(const sm5_buffer *buffer)
{
    return buffer->contents->size;
}

uint32_t sm5_buffer_counter(const sm5_buffer *buffer)
{
    return buffer->counter;
}

sm5_status sm5_buffer_read(const sm5_buffer *buffer, uint64_t offset, size_t size, void *bytes, bool *undefined,
                           sm5_error *err)
{
    const sm5_contents *contents = buffer->contents;
    if (offset > contents->size || size > contents->size - offset) {
        return sm5_fail(err, SM5_ERR_ARGUMENT, "offset %" PRIu64 " + %zu bytes > the buffer's %zu", offset, size,
                        contents->size);
    }
    if (size > 0 && contents->bytes) {
        memcpy(bytes, contents->bytes + offset, size);
    } else if (size > 0) {
        memset(bytes, 0, size);
    }
    for (size_t i = 0; undefined && i < size; i++) {
        undefined[i] = sm5_contents_is_undefined(contents, offset + i);
    }
    return SM5_OK;
}
