/* Setting constants by their HLSL names. */
#include "debug/resources.h"
#include "resource/reflected.h"

#include <stdlib.h>

static sm5_status store_values(const sm5_columns *columns, const char *values, sm5_binding *binding, sm5_error *err)
{
    const uint32_t start = binding->view.start;
    sm5_packer packer = {.columns = columns, .element = binding->contents->bytes + start};
    sm5_status status = SM5_OK;
    while (status == SM5_OK && values) {
        const sm5_column *column = &columns->list.items[packer.column];
        sm5_number number;
        status = sm5_next_number(&values, &number, err);
        if (status == SM5_OK) {
            status = sm5_pack(&packer, number, err);
        }
        sm5_contents_mark(binding->contents, start + column->offset, sm5_cell_at(column->cell)->size, false);
    }
    return status;
}

/* A binding like `old` with contents of its own, grown if need be to hold `size` bytes in its view. */
static sm5_status copy_binding(const sm5_resource *resource, const sm5_binding *old, uint64_t size, sm5_binding *out,
                               sm5_error *err)
{
    static const char note[] = "values set by name";
    sm5_text source = {0};
    sm5_text_add(&source, old->source ? old->source : "");
    if (!old->source || !strstr(old->source, note)) {
        sm5_text_join(&source, ", and ", note);
    }
    out->source = sm5_text_take(&source);
    out->spec = old->spec;
    out->spec.given &= ~(1U << SM5_KEY_SIZE);
    const bool fixed = resource->info.kind != SM5_RESOURCE_CONSTANTS || sm5_spec_has(&old->spec, SM5_KEY_COUNT);
    if (old->contents && fixed && size > old->view.size) {
        return sm5_fail(err, SM5_ERR_ARGUMENT, "it ends at byte %" PRIu64 ", but the view of %s has %" PRIu32, size,
                        resource->info.slot, old->view.size);
    }
    size = old->view.start + size;
    size = old->contents && old->contents->size > size ? old->contents->size : size;
    out->contents = sm5_contents_copy(old->contents, size);
    return out->contents ? sm5_fit_view(resource, &out->spec, &size, &out->view, err) : sm5_fail_memory(err);
}

/* Shared contents belong to more than this slot, so a copy would part them unasked. */
static sm5_status check_private(const sm5_session *session, uint32_t resource, sm5_error *err)
{
    const sm5_binding *binding = &session->bindings[resource];
    const sm5_resource_info *declared = sm5_program_resource(session->program, resource);
    if (!binding->contents && declared->dimension == SM5_DIM_STRUCTURED) {
        return sm5_fail(err, SM5_ERR_ARGUMENT, "%s is empty; bind it first", declared->slot);
    }
    if (declared->kind != SM5_RESOURCE_CONSTANTS && binding->contents &&
        (binding->buffer || binding->contents->references > 1)) {
        return sm5_fail(err, SM5_ERR_ARGUMENT, "%s shares its memory; set this before it is shared", declared->slot);
    }
    return SM5_OK;
}

static sm5_status set_member(sm5_session *session, const sm5_member *member, const sm5_columns *columns,
                             const char *values, sm5_error *err)
{
    const sm5_resource *resource = &session->program->resources.items[member->resource];
    const sm5_binding *old = &session->bindings[member->resource];
    const sm5_layout *layout = sm5_program_layout(session->program, member->resource);
    const uint64_t given = sm5_count_numbers(values);
    if (given != member->count) {
        return sm5_fail(err, SM5_ERR_ARGUMENT, "expected %" PRIu32 " value%s, found %" PRIu64, member->count,
                        sm5_plural(member->count), given);
    }
    uint64_t size = columns->stride;
    if (!old->contents) {
        const uint32_t vectors = sm5_min((sm5_max(columns->stride, layout ? layout->size : 0) + 15) / 16, 4096);
        size = sm5_max(columns->stride, 16 * sm5_max(vectors, resource->info.count));
    }
    sm5_binding binding = {0};
    sm5_status status = check_private(session, member->resource, err);
    if (status == SM5_OK) {
        status = copy_binding(resource, old, size, &binding, err);
    }
    if (status == SM5_OK) {
        status = store_values(columns, values, &binding, err);
    }
    if (status != SM5_OK) {
        sm5_binding_clear(&binding);
        return status;
    }
    return sm5_install_binding(session, member->resource, SM5_OK, &binding, err);
}

sm5_status sm5_session_set_constant(sm5_session *session, const char *name, const char *values, sm5_error *err)
{
    sm5_member member;
    sm5_columns columns = {0};
    sm5_status status = sm5_program_find_member(session->program, SM5_NONE, name, &member, err);
    if (status == SM5_OK) {
        status = sm5_member_columns(session->program, &member, &columns, err);
    }
    if (status == SM5_OK) {
        status = set_member(session, &member, &columns, values, err);
    }
    if (status != SM5_OK) {
        sm5_error_prefix(err, "cannot set %s: ", name);
    }
    free(columns.list.items);
    return status;
}
