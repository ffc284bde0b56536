/* Filling the slots of a session. */
#include "debug/resources.h"
#include "program/link.h"
#include "resource/reflected.h"

#include <stdlib.h>

static const sm5_resource *resource_at(const sm5_session *session, uint32_t resource)
{
    return &session->program->resources.items[resource];
}

/* What is undefined is tracked in one unit for the whole of a memory. */
static sm5_status check_sharing(const sm5_session *session, uint32_t resource, const sm5_binding *binding,
                                sm5_error *err)
{
    const sm5_resource_kind kind = resource_at(session, resource)->info.kind;
    for (uint32_t i = 0; binding->contents && i < session->program->resources.count; i++) {
        const sm5_binding *other = &session->bindings[i];
        const sm5_resource_info *declared = &resource_at(session, i)->info;
        const bool shared = other->contents == binding->contents || (other->buffer && other->buffer == binding->buffer);
        if (i == resource || !shared || (kind != SM5_RESOURCE_UAV && declared->kind != SM5_RESOURCE_UAV)) {
            continue;
        }
        if (kind == SM5_RESOURCE_CONSTANTS || declared->kind == SM5_RESOURCE_CONSTANTS) {
            return sm5_fail(err, SM5_ERR_ARGUMENT, "%s has this buffer, and a dispatch cannot write its own constants",
                            declared->slot);
        }
        if (sm5_view_unit(&binding->view) != sm5_view_unit(&other->view)) {
            return sm5_fail(err, SM5_ERR_UNSUPPORTED,
                            "%s has this memory in %" PRIu32 "-byte elements, and this view in %" PRIu32
                            "-byte ones; below 4 bytes, the views of memory that is written must agree",
                            declared->slot, other->view.stride, binding->view.stride);
        }
    }
    return SM5_OK;
}

sm5_status sm5_install_binding(sm5_session *session, uint32_t resource, sm5_status status, sm5_binding *binding,
                               sm5_error *err)
{
    if (status == SM5_OK) {
        status = binding->source ? check_sharing(session, resource, binding, err) : sm5_fail_memory(err);
    }
    if (status != SM5_OK) {
        sm5_error_prefix(err, "cannot bind %s: ", resource_at(session, resource)->info.slot);
        sm5_binding_clear(binding);
        return status;
    }
    sm5_binding old = session->bindings[resource]; /* it must last until the machine that reads it has gone */
    session->bindings[resource] = *binding;
    status = session->timeline.machine ? sm5_session_dispatch(session, session->timeline.groups, err) : SM5_OK;
    if (status != SM5_OK) {
        session->bindings[resource] = old;
    }
    sm5_binding_clear(status == SM5_OK ? &old : binding);
    return status;
}

/* A machine has a slot for each resource, so a resource cannot be added without a new one. */
static sm5_status find_slot(sm5_session *session, const char *slot, uint32_t *resource, sm5_error *err)
{
    const uint32_t count = session->program->resources.count;
    sm5_status status = sm5_link_slot(session->program, slot, resource, err);
    if (session->program->resources.count > count && session->timeline.machine) {
        status = sm5_session_dispatch(session, session->timeline.groups, err);
        if (status != SM5_OK) {
            sm5_unlink_last_slot(session->program);
        }
    }
    return status;
}

sm5_status sm5_find_bindable(sm5_session *session, const char *slot, uint32_t *resource, sm5_error *err)
{
    const sm5_status status = find_slot(session, slot, resource, err);
    if (status != SM5_OK) {
        return status;
    }
    const sm5_resource_info *declared = &resource_at(session, *resource)->info;
    if (declared->kind == SM5_RESOURCE_SAMPLER) {
        return sm5_fail(err, SM5_ERR_ARGUMENT, "%s is a sampler, and takes a SPEC such as linear,address=wrap",
                        declared->slot);
    }
    if (declared->kind == SM5_RESOURCE_INTERFACE) {
        return sm5_fail(err, SM5_ERR_ARGUMENT, "%s is an interface, and takes the name of a class or an instance",
                        declared->slot);
    }
    if (declared->kind == SM5_RESOURCE_OUTPUT) {
        return sm5_fail(err, SM5_ERR_ARGUMENT, "%s is an output, which can be dumped but not bound", declared->slot);
    }
    if (declared->kind == SM5_RESOURCE_SHARED || declared->kind == SM5_RESOURCE_ARRAY) {
        return sm5_fail(err, SM5_ERR_ARGUMENT, "%s is the shader's own memory, and cannot be bound", declared->slot);
    }
    return SM5_OK;
}

/* `text` is "SLOT[,key=value]...". */
static sm5_status share(sm5_session *session, uint32_t resource, const char *text, sm5_binding *out, sm5_error *err)
{
    const size_t length = strcspn(text, ",");
    char *slot = strndup(text, length);
    uint32_t other = 0;
    const sm5_status status = slot ? sm5_find_bindable(session, slot, &other, err) : sm5_fail_memory(err);
    free(slot);
    if (status != SM5_OK) {
        return status == SM5_ERR_NOT_FOUND
                   ? sm5_fail(err, SM5_ERR_ARGUMENT, "the shader has no %.*s", (int)length, text)
                   : status;
    }
    const sm5_binding *shared = &session->bindings[other];
    if (!shared->contents) {
        return sm5_fail(err, SM5_ERR_ARGUMENT, "%s is empty; bind it first", resource_at(session, other)->info.slot);
    }
    out->buffer = shared->buffer;
    out->version = shared->version;
    out->committed = shared->committed;
    if (out->buffer) {
        out->buffer->references++;
    }
    return sm5_bind_contents(resource_at(session, resource), shared->contents, &shared->spec,
                             text + length + (text[length] == ','), out, err);
}

static sm5_status load(const sm5_session *session, uint32_t resource, const char *spec, const char *folder,
                       sm5_binding *out, sm5_error *err)
{
    sm5_columns reflected = {0};
    sm5_data data = {
        .limits = &session->program->limits, .resource = resource_at(session, resource), .reflected = &reflected};
    sm5_status status = sm5_reflected_columns(session->program, resource, &reflected, err);
    if (status == SM5_OK) {
        status = sm5_data_from_spec(&data, spec, folder, err);
    }
    if (status == SM5_OK) {
        status = sm5_bind_data(&data, out, err);
    }
    free(data.bytes.data);
    free(reflected.list.items);
    return status;
}

sm5_status sm5_session_bind(sm5_session *session, const char *slot, const char *spec, const char *folder,
                            sm5_error *err)
{
    uint32_t resource = 0;
    sm5_status status = find_slot(session, slot, &resource, err);
    const sm5_file file = status == SM5_OK ? resource_at(session, resource)->file : SM5_FILE_NULL;
    if (status == SM5_OK && file != SM5_FILE_SAMPLER && file != SM5_FILE_INTERFACE) {
        status = sm5_find_bindable(session, slot, &resource, err);
    }
    if (status != SM5_OK) {
        return status;
    }
    sm5_binding binding = {.source = strdup(spec)};
    if (file == SM5_FILE_INTERFACE) {
        status = sm5_bind_instance(session->program, resource_at(session, resource), spec, &binding, err);
    } else if (file == SM5_FILE_SAMPLER) {
        status = sm5_bind_sampler(resource_at(session, resource), spec, &binding, err);
    } else if (session->program->stage == SM5_STAGE_PIXEL &&
               resource_at(session, resource)->info.kind == SM5_RESOURCE_INPUT && sm5_is_plane(spec)) {
        status = sm5_parse_plane(spec, &binding.plane, err);
    } else if (spec[0] == '@') {
        status = share(session, resource, spec + 1, &binding, err);
    } else {
        status = load(session, resource, spec, folder, &binding, err);
    }
    return sm5_install_binding(session, resource, status, &binding, err);
}

sm5_status sm5_session_bind_bytes(sm5_session *session, const char *slot, const void *bytes, size_t size,
                                  const char *keys, sm5_error *err)
{
    uint32_t resource = 0;
    sm5_status status = sm5_find_bindable(session, slot, &resource, err);
    if (status != SM5_OK) {
        return status;
    }
    sm5_text source = {0};
    sm5_text_printf(&source, "%zu bytes%s%s", size, keys && *keys ? "," : "", keys ? keys : "");
    sm5_binding binding = {.source = sm5_text_take(&source)};
    sm5_data data = {.limits = &session->program->limits, .resource = resource_at(session, resource)};
    status = sm5_data_from_bytes(&data, bytes, size, keys, err);
    if (status == SM5_OK) {
        status = sm5_bind_data(&data, &binding, err);
    }
    free(data.bytes.data);
    return sm5_install_binding(session, resource, status, &binding, err);
}

sm5_status sm5_session_binding(const sm5_session *session, uint32_t resource, sm5_binding_info *out, sm5_error *err)
{
    *out = (sm5_binding_info){0};
    if (resource >= session->program->resources.count) {
        return sm5_fail(err, SM5_ERR_NOT_FOUND, "there is no resource number %" PRIu32, resource);
    }
    const sm5_binding *binding = &session->bindings[resource];
    const sm5_contents *contents = binding->contents;
    if (!contents) {
        out->spec = binding->source ? strdup(binding->source) : NULL;
        return out->spec || !binding->source ? SM5_OK : sm5_fail_memory(err);
    }
    uint32_t first = 0;
    while (session->bindings[first].contents != contents) {
        first++;
    }
    sm5_text text = {0};
    if (first < resource) {
        sm5_text_printf(&text, "@%s", resource_at(session, first)->info.slot);
    } else if (!contents->bytes) {
        sm5_text_add(&text, contents->unwritten ? "undefined" : "zero");
    } else {
        out->bytes = contents->packed.data ? contents->packed.data : contents->bytes;
        out->size = contents->packed.data ? contents->packed.size : contents->size;
    }
    sm5_text_binding(&text, binding, first < resource);
    out->spec = sm5_text_take(&text);
    return out->spec ? SM5_OK : sm5_fail_memory(err);
}
