/* Swapping the shader of a session. A second session is built beside it, so that a failure changes nothing. */
#include "debug/session.h"
#include "program/link.h"

#include <stdlib.h>

static bool is_viewed_alike(const sm5_resource_info *a, const sm5_resource_info *b)
{
    return a->dimension == b->dimension && a->type == b->type && a->stride == b->stride && a->samples == b->samples;
}

/* A declaration that has changed needs its view fitted again. */
static sm5_status copy_binding(const sm5_session *old, sm5_session *fresh, uint32_t resource, sm5_error *err)
{
    const sm5_resource_info *info = &fresh->program->resources.items[resource].info;
    uint32_t former = 0;
    if (sm5_program_find_resource(old->program, info->slot, &former, NULL) != SM5_OK || !old->bindings[former].source) {
        return SM5_OK;
    }
    const sm5_binding *binding = &old->bindings[former];
    if (binding->plane.bound && fresh->program->stage != SM5_STAGE_PIXEL) {
        return sm5_fail(err, SM5_ERR_ARGUMENT, "%s no longer fits its binding: only a pixel shader takes %s",
                        info->slot, binding->source);
    }
    sm5_binding *copy = &fresh->bindings[resource];
    sm5_status status = SM5_OK;
    if (info->kind == SM5_RESOURCE_INTERFACE) { /* its class may have another function table now */
        status =
            sm5_bind_instance(fresh->program, &fresh->program->resources.items[resource], binding->source, copy, err);
    } else if (!binding->contents || is_viewed_alike(info, &old->program->resources.items[former].info)) {
        *copy = *binding;
        copy->contents = binding->contents ? sm5_contents_retain(binding->contents) : NULL;
    } else {
        status = sm5_bind_contents(&fresh->program->resources.items[resource], binding->contents, &binding->spec, NULL,
                                   copy, err);
    }
    copy->source = strdup(binding->source);
    copy->buffer = binding->buffer;
    copy->version = binding->version;
    if (copy->buffer) {
        copy->buffer->references++;
    }
    if (status != SM5_OK) {
        sm5_error_prefix(err, "%s no longer fits its binding: ", info->slot);
    }
    return status == SM5_OK && !copy->source ? sm5_fail_memory(err) : status;
}

static uint32_t counterpart(const sm5_program *old, const sm5_program *fresh, uint32_t instruction)
{
    const char *text = old->instructions.items[instruction]->about.text;
    const uint32_t count = fresh->instructions.count;
    for (uint32_t distance = 0; distance <= sm5_max(count, instruction); distance++) {
        const uint32_t sides[] = {instruction + distance, instruction - distance};
        for (uint32_t i = 0; i < SM5_COUNT(sides); i++) {
            if (sides[i] < count && strcmp(fresh->instructions.items[sides[i]]->about.text, text) == 0) {
                return sides[i];
            }
        }
    }
    return instruction;
}

static sm5_status rebuild(const sm5_session *old, sm5_session *fresh, sm5_error *err)
{
    sm5_status status = SM5_OK;
    fresh->options = old->options;
    for (uint32_t i = 0, added = 0; status == SM5_OK && i < old->program->resources.count; i++) {
        const char *slot = old->program->resources.items[i].info.slot;
        if (old->bindings[i].source && sm5_link_slot(fresh->program, slot, &added, NULL) == SM5_ERR_MEMORY) {
            status = sm5_fail_memory(err);
        }
    }
    for (uint32_t i = 0; status == SM5_OK && i < fresh->program->resources.count; i++) {
        status = copy_binding(old, fresh, i, err);
    }
    if (status == SM5_OK && old->timeline.machine) {
        status = sm5_session_dispatch(fresh, old->timeline.groups, err);
    }
    for (uint32_t i = 0; status == SM5_OK && i < old->points.count; i++) {
        sm5_point_info point = old->points.items[i].info;
        if (point.kind == SM5_POINT_BREAK) {
            point.instruction = counterpart(old->program, fresh->program, point.instruction);
        }
        status = sm5_copy_point(fresh, &point, err) == SM5_ERR_MEMORY ? SM5_ERR_MEMORY : SM5_OK;
    }
    fresh->last_point_id = old->last_point_id;
    sm5_session_on_log(fresh, old->on_log, old->log_context);
    sm5_session_on_progress(fresh, old->timeline.on_progress, old->timeline.progress_context);
    return status;
}

sm5_status sm5_session_reload(sm5_session *session, sm5_program *program, sm5_error *err)
{
    sm5_session *fresh = NULL;
    sm5_status status = sm5_session_open(program, &fresh, err);
    status = status == SM5_OK ? rebuild(session, fresh, err) : status;
    if (status == SM5_OK) {
        const sm5_session old = *session;
        *session = *fresh;
        *fresh = old;
        session->timeline.session = session;
    }
    sm5_session_free(fresh);
    return status;
}
