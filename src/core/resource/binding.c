#include "resource/binding.h"

#include "base/limits.h"

#include <inttypes.h>
#include <stdlib.h>

void sm5_binding_clear(sm5_binding *binding)
{
    free(binding->source);
    sm5_buffer_release(binding->buffer);
    *binding = (sm5_binding){0};
}

static sm5_status check_bindable(const sm5_resource *resource, sm5_error *err)
{
    const sm5_resource_kind kind = resource->info.kind;
    if (kind == SM5_RESOURCE_SHARED || kind == SM5_RESOURCE_ARRAY) {
        return sm5_fail(err, SM5_ERR_ARGUMENT, "this is the shader's own memory, and cannot be bound");
    }
    return SM5_OK;
}

/* Takes over `bytes` and `source`. Without data, the buffer is zero-filled to the size of the view. */
static sm5_status finish(const sm5_resource *resource, const sm5_spec *spec, sm5_bytes bytes, char *source,
                         sm5_binding *out, sm5_error *err)
{
    uint64_t size = bytes.data ? bytes.size : SM5_UNSIZED;
    *out = (sm5_binding){0};
    out->source = source;
    sm5_status status = sm5_fit_view(resource, spec, &size, &out->view, err);
    if (status == SM5_OK) {
        out->buffer = sm5_buffer_adopt((sm5_bytes){bytes.data, (size_t)size});
        status = out->buffer && source ? SM5_OK : sm5_fail_memory(err);
    } else {
        free(bytes.data);
    }
    if (status != SM5_OK) {
        sm5_binding_clear(out);
    }
    return status;
}

static sm5_status read_source(const char *name, const char *folder, sm5_bytes *bytes, sm5_error *err)
{
    if (!*name) {
        return sm5_fail(err, SM5_ERR_ARGUMENT, "expected a file, zero or undefined before the keys");
    }
    char *path = sm5_join_path(folder, name);
    const sm5_status status = path ? sm5_read_file(path, SM5_MAX_RESOURCE_BYTES, bytes, err) : sm5_fail_memory(err);
    free(path);
    return status;
}

sm5_status sm5_binding_from_spec(const sm5_resource *resource, const char *text, const char *folder, sm5_binding *out,
                                 sm5_error *err)
{
    if (resource->info.kind == SM5_RESOURCE_SAMPLER) {
        *out = (sm5_binding){.view = sm5_empty_view(&resource->info)};
        out->view.bound = true;
        const sm5_status status = sm5_sampler_parse(text, &out->sampler, err);
        out->source = status == SM5_OK ? strdup(text) : NULL;
        return status != SM5_OK || out->source ? status : sm5_fail_memory(err);
    }
    const size_t length = sm5_spec_source_length(text);
    char *name = strndup(text, length);
    if (!name) {
        return sm5_fail_memory(err);
    }
    const bool undefined = strcmp(name, "undefined") == 0;
    sm5_spec spec = {0};
    sm5_bytes bytes = {0};
    sm5_status status = check_bindable(resource, err);
    if (status == SM5_OK) {
        status = sm5_spec_parse_keys(text + length + (text[length] == ','), &spec, err);
    }
    if (status == SM5_OK && !undefined && strcmp(name, "zero") != 0) {
        status = read_source(name, folder, &bytes, err);
    }
    free(name);
    if (status == SM5_OK) {
        status = finish(resource, &spec, bytes, strdup(text), out, err);
    }
    if (status == SM5_OK) {
        out->buffer->undefined = undefined;
    }
    return status;
}

sm5_status sm5_binding_from_bytes(const sm5_resource *resource, const void *bytes, size_t size, const char *keys,
                                  sm5_binding *out, sm5_error *err)
{
    sm5_spec spec = {0};
    sm5_status status = check_bindable(resource, err);
    if (status == SM5_OK) {
        status = sm5_spec_parse_keys(keys ? keys : "", &spec, err);
    }
    if (status != SM5_OK) {
        return status;
    }
    if (size > SM5_MAX_RESOURCE_BYTES) {
        return sm5_fail(err, SM5_ERR_LIMIT, "%zu bytes, but a resource holds %" PRIu64 " MiB at most", size,
                        SM5_MAX_RESOURCE_BYTES >> 20);
    }
    const sm5_bytes copy = {malloc(size + 1), size};
    if (!copy.data) {
        return sm5_fail_memory(err);
    }
    if (size > 0) {
        memcpy(copy.data, bytes, size);
    }
    sm5_text source = {0};
    sm5_text_printf(&source, "%zu bytes%s%s", size, keys && *keys ? "," : "", keys ? keys : "");
    return finish(resource, &spec, copy, sm5_text_take(&source), out, err);
}
