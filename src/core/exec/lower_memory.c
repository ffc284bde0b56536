/* Loads, stores, atomics and counters. */
#include "exec/access.h"
#include "exec/lower.h"

const sm5_slot *sm5_lower_slot(sm5_lowering *l)
{
    return &l->machine->slots[sm5_resource_operand(l->statement)->resource];
}

void sm5_lower_status(sm5_lowering *l, const sm5_target *status)
{
    sm5_target target = *status;
    for (uint32_t c = 0; c < 4; c++) {
        target.rows[c] = sm5_constant_row(l, UINT32_MAX);
    }
    sm5_close_target(l, &target);
}

static void lower_texel_address(sm5_lowering *l, const sm5_ref rows[4], sm5_site *site)
{
    const sm5_shape shape = sm5_shape_of(site->slot->view.dimension);
    const sm5_operand *sample = sm5_operand_with(l->statement, "k");
    for (uint32_t axis = 0; axis < shape.axes; axis++) {
        site->address[axis] = sm5_offset_row(l, rows[axis], shape.buffer ? 0 : (uint32_t)l->statement->offsets[axis]);
    }
    if (shape.layered) {
        site->address[SM5_PART_LAYER] = rows[shape.axes];
    }
    if (rows[3] != SM5_NO_REF) {
        site->address[SM5_PART_MIP] = rows[3];
    }
    if (sample) {
        site->address[SM5_PART_SAMPLE] = sm5_source_row(l, sample, 0);
    }
}

static void lower_address(sm5_lowering *l, sm5_site *site)
{
    const sm5_view *view = &site->slot->view;
    const sm5_operand *first = sm5_operand_with(l->statement, "ak");
    sm5_ref rows[4];
    sm5_source_rows(l, first, rows);
    for (uint32_t part = 0; part < SM5_PART_COUNT; part++) {
        site->address[part] = sm5_constant_row(l, 0);
    }
    if (sm5_view_is_typed(view)) {
        lower_texel_address(l, rows, site);
    } else if (view->dimension == SM5_DIM_RAW) {
        site->address[SM5_PART_OFFSET] = rows[0];
    } else { /* an atomic has the offset in y; the others have an operand for it */
        site->address[SM5_PART_X] = rows[0];
        site->address[SM5_PART_OFFSET] = first->role == 'a' ? rows[1] : sm5_source_row(l, first + 1, 0);
    }
}

static void lower_values(sm5_lowering *l, sm5_site *site)
{
    const sm5_statement *statement = l->statement;
    const sm5_format *format = site->slot->view.format;
    if (site->request.kind == SM5_ACCESS_STORE) {
        sm5_source_rows(l, sm5_operand_with(statement, "b"), site->values);
        SM5_EACH_BIT (c, format ? ~sm5_format_channels(format) & 0xf : 0) {
            site->values[c] = SM5_NO_REF; /* a channel that the format lacks is not used */
        }
        return;
    }
    for (uint32_t i = 0, count = 0; i < statement->operand_count; i++) {
        if (statement->operands[i].role == 'z') {
            site->values[count++] = sm5_source_row(l, &statement->operands[i], 0);
        }
    }
}

static sm5_handler *handler_for(const sm5_handlers *handlers, const sm5_request *request)
{
    const bool typed = sm5_view_is_typed(request->view);
    switch (request->kind) {
    case SM5_ACCESS_LOAD:
        return typed ? handlers->load_texel : handlers->load_words;
    case SM5_ACCESS_STORE:
        return typed ? handlers->store_texel : handlers->store_words;
    default:
        return handlers->atomic;
    }
}

void sm5_lower_access(sm5_lowering *l)
{
    const sm5_statement *statement = l->statement;
    const sm5_slot *slot = sm5_lower_slot(l);
    sm5_site site = {
        .request = sm5_make_request(l->machine->program, statement, slot->resource, &slot->view),
        .instruction = l->instruction,
        .slot = slot,
        .values = {SM5_NO_REF, SM5_NO_REF, SM5_NO_REF, SM5_NO_REF},
    };
    lower_address(l, &site);
    lower_values(l, &site);
    sm5_target target = sm5_open_target(l, site.request.returns ? &statement->operands[0] : NULL);
    const sm5_target status = sm5_open_target(l, sm5_operand_with(statement, "S"));
    if (site.request.kind == SM5_ACCESS_LOAD) {
        memcpy(site.swizzle, sm5_resource_operand(statement)->swizzle, sizeof site.swizzle);
    }
    for (uint32_t c = 0; c < 4; c++) {
        /* An atomic's result gets its origin before the operands have given theirs, so it must be none of them. */
        if (target.rows[c] != SM5_NO_REF && (target.rows[c] == site.values[0] || target.rows[c] == site.values[1])) {
            target.rows[c] = sm5_scratch_row(l);
        }
        site.results[c] = target.rows[c];
    }
    sm5_add_op(l, handler_for(l->handlers, &site.request), SM5_NO_REF, NULL, 0, sm5_keep_detail(l, &site, sizeof site));
    if (site.request.kind != SM5_ACCESS_LOAD) {
        sm5_spare_helpers(l, slot, site.results);
    }
    sm5_close_target(l, &target);
    sm5_lower_status(l, &status);
}

void sm5_lower_counter(sm5_lowering *l)
{
    const sm5_slot *slot = sm5_lower_slot(l);
    sm5_target target = sm5_open_target(l, &l->statement->operands[0]);
    const sm5_ref index = sm5_add_op(l, sm5_use_counter, sm5_scratch_row(l), NULL, 0, slot);
    sm5_spare_helpers(l, slot, (const sm5_ref[]){index, SM5_NO_REF, SM5_NO_REF, SM5_NO_REF});
    for (uint32_t c = 0; c < 4; c++) {
        target.rows[c] = index;
    }
    sm5_close_target(l, &target);
}
