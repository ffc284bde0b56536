/* Finds the register or the memory that a tree names. */
#include "debug/evaluator.h"
#include "debug/member.h"
#include "debug/source_variable.h"

sm5_node *sm5_base_of(sm5_node *node)
{
    while (node->kind == SM5_NODE_INDEX || node->kind == SM5_NODE_SWIZZLE) {
        node = node->children[0];
    }
    return node->kind == SM5_NODE_REGISTER ? node : NULL;
}

bool sm5_names_member(sm5_subject subject, const char *path)
{
    return !sm5_variable_in_scope(subject, path) && sm5_member_path_length(subject.machine->program, path) > 0;
}

/* What an index is applied to; NULL for any other node, and for NULL. */
static const sm5_node *indexed_by(const sm5_node *node)
{
    return node && node->kind == SM5_NODE_INDEX ? node->children[0] : NULL;
}

/* v0, o0, vPrim and the like. With an index, such a name is the port's. */
static bool is_io_register(const sm5_node *node)
{
    return node->kind == SM5_NODE_REGISTER && sm5_is_io_file(node->name.file) &&
           (node->name.number < SM5_IO_REGISTERS || !sm5_file_by_code(node->name.file)->indices);
}

/* The v of v[2][0] or of v[r0.x]. */
static bool is_io_file(const sm5_node *node)
{
    return node && node->kind == SM5_NODE_REGISTER && sm5_is_io_file(node->name.file) &&
           node->name.number == SM5_NONE && !is_io_register(node);
}

static bool needs_index(const sm5_node *node)
{
    return node && node->kind == SM5_NODE_REGISTER && sm5_register_row(node->name.file, 0, 0) == SM5_NO_REF;
}

static sm5_status find_texel(const sm5_evaluator *e, const sm5_slot *slot, const sm5_indices *indices, uint32_t *texel)
{
    const sm5_view *view = &slot->view;
    const uint32_t count = indices->count;
    sm5_part parts[SM5_PART_COUNT];
    sm5_address address = {0};
    const uint32_t most = sm5_view_parts(view, parts);
    char form[48];
    sm5_text text = SM5_TEXT_OVER(form);
    for (uint32_t i = 0; i < most; i++) {
        sm5_text_join(&text, ",", sm5_part_name(parts[i]));
        address.part[parts[i]] = i < count ? indices->items[i] : 0;
    }
    if (count > most || (count < most && parts[count] <= SM5_PART_Z)) {
        return SM5_REFUSE(e, "a texel is named %s[%s]", slot->resource->info.slot, form);
    }
    const sm5_part outside = sm5_view_outside(view, &address);
    if (outside != SM5_PART_COUNT) {
        return SM5_REFUSE(e, "%s %" PRIu32 " is outside %s, which has %" PRIu32, sm5_part_name(outside),
                          address.part[outside], slot->resource->info.slot,
                          sm5_view_extent(view, outside, address.part[SM5_PART_MIP]));
    }
    *texel = sm5_view_texel(view, &address);
    return SM5_OK;
}

static sm5_status check_index(const sm5_evaluator *e, const char *name, const sm5_indices *indices, uint32_t elements)
{
    if (indices->count != 1) {
        return SM5_REFUSE(e, "%s takes one index", name);
    }
    if (indices->items[0] >= elements) {
        return SM5_REFUSE(e, "index %" PRIu32 " is outside %s, which has %" PRIu32 " element%s", indices->items[0],
                          name, elements, sm5_plural(elements));
    }
    return SM5_OK;
}

static sm5_status find_element(const sm5_evaluator *e, sm5_name name, const sm5_indices *indices, sm5_place *out)
{
    const sm5_machine *machine = e->subject.machine;
    *out = sm5_whole_place(machine, name.file, name.number == SM5_NONE ? 0 : name.number, indices->items[0]);
    if (name.file == SM5_FILE_IMMEDIATE_CONSTANTS) {
        return check_index(e, "icb", indices, machine->program->immediate_constant_count);
    }
    if (out->resource == SM5_NONE) {
        return SM5_REFUSE(e, "%s is the thread's own, and takes no index", sm5_file_by_code(name.file)->name);
    }
    const sm5_slot *slot = &machine->slots[out->resource];
    const char *slot_name = slot->resource->info.slot;
    if (name.file == SM5_FILE_SAMPLER || name.file == SM5_FILE_INTERFACE) {
        return SM5_REFUSE(e, "%s is %s", slot_name, name.file == SM5_FILE_SAMPLER ? "a sampler" : "an interface");
    }
    if (machine->bindings[out->resource].plane.bound) {
        return SM5_REFUSE(e, "%s is interpolated, and has no elements; read it in a pixel's thread", slot_name);
    }
    if (!slot->view.bound) {
        return SM5_REFUSE(e, "%s has nothing bound to it", slot_name);
    }
    return sm5_shape_of(slot->view.dimension).buffer ? check_index(e, slot_name, indices, slot->view.count)
                                                     : find_texel(e, slot, indices, &out->element);
}

static sm5_status evaluate_one_index(const sm5_evaluator *e, const sm5_node *node, uint32_t *out)
{
    sm5_indices indices = {0};
    const sm5_status status = sm5_evaluate_indices(e, node, &indices);
    *out = indices.items[0];
    return status == SM5_OK && indices.count != 1 ? SM5_REFUSE(e, "a vertex or a register takes one index") : status;
}

/* `which` is the register itself, or the index that gives its number. `vertex` is the index before that, or NULL. */
static sm5_status find_io_register(const sm5_evaluator *e, sm5_file file, const sm5_node *vertex, const sm5_node *which,
                                   sm5_place *out)
{
    const sm5_machine *machine = e->subject.machine;
    const char *name = sm5_file_by_code(file)->name;
    if (sm5_has_vertices(machine->program, file) && !vertex) {
        return SM5_REFUSE(e, "%s takes a vertex and a register, as in %s[0][1]", name, name);
    }
    uint32_t vertex_number = 0;
    uint32_t number = which->name.number;
    sm5_status status = vertex ? evaluate_one_index(e, vertex, &vertex_number) : SM5_OK;
    if (status == SM5_OK && which->kind == SM5_NODE_INDEX) {
        status = evaluate_one_index(e, which, &number);
    }
    *out = sm5_io_place(machine, file, number, vertex_number);
    if (status == SM5_OK && sm5_place_row(machine, out, 0) == SM5_NO_REF) {
        return SM5_REFUSE(e, "the shader declares no such %s", name);
    }
    return status;
}

static sm5_status pick_from_place(const sm5_evaluator *e, const sm5_node *node, sm5_place *out)
{
    sm5_place whole;
    sm5_indices picks;
    sm5_status status = sm5_resolve_place(e, node->children[0], &whole);
    status = status == SM5_OK ? sm5_evaluate_picks(e, node, whole.count, &picks) : status;
    if (status == SM5_OK) {
        *out = whole;
        out->picked = true;
        out->count = picks.count;
        for (uint32_t i = 0; i < picks.count; i++) {
            out->picks[i] = (uint16_t)sm5_place_pick(&whole, picks.items[i]);
        }
    }
    return status;
}

sm5_status sm5_resolve_place(const sm5_evaluator *e, const sm5_node *node, sm5_place *out)
{
    const sm5_node *inner = indexed_by(node);
    const sm5_node *innermost = indexed_by(inner);
    if (is_io_register(node)) {
        return find_io_register(e, node->name.file, NULL, node, out);
    }
    if (is_io_file(inner)) {
        return find_io_register(e, inner->name.file, NULL, node, out);
    }
    if (is_io_file(innermost) && sm5_has_vertices(e->subject.machine->program, innermost->name.file)) {
        return find_io_register(e, innermost->name.file, inner, node, out);
    }
    if (needs_index(node)) {
        return SM5_REFUSE(e, "a resource needs an index, as in u0[3]");
    }
    if (node->kind == SM5_NODE_REGISTER) {
        *out = sm5_whole_place(e->subject.machine, node->name.file, node->name.number, 0);
        return SM5_OK;
    }
    if (needs_index(inner)) {
        sm5_indices indices = {0};
        const sm5_status status = sm5_evaluate_indices(e, node, &indices);
        return status == SM5_OK ? find_element(e, inner->name, &indices, out) : status;
    }
    return pick_from_place(e, node, out);
}

sm5_status sm5_expression_place(const sm5_expression *expression, sm5_subject subject, sm5_place *out, sm5_error *err)
{
    const sm5_evaluator e = {subject, err};
    const char *path = expression->root->path;
    if (path && sm5_names_member(subject, path)) {
        sm5_member member;
        const sm5_status status = sm5_member_find(subject, path, &member, err);
        return status == SM5_OK ? sm5_member_place(subject.machine, &member, out, err) : status;
    }
    if (path) {
        return sm5_variable_place(subject, path, out, err);
    }
    if (!sm5_base_of(expression->root)) {
        return SM5_REFUSE(&e, "expected a register or memory, such as r0.x or u0[3], found a computed value");
    }
    return sm5_resolve_place(&e, expression->root, out);
}
