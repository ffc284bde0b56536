#include "program/link.h"

#include "base/scan.h"

#include <inttypes.h>
#include <stdlib.h>

typedef struct slot_name {
    sm5_file file;
    uint32_t number;
    uint64_t space;
} slot_name;

static bool is_bound_file(sm5_file file)
{
    return sm5_range_name(file) != NULL;
}

bool sm5_may_name(const sm5_program *program, const sm5_operand *operand, uint32_t resource)
{
    const sm5_resource *resources = program->resources.items;
    if (!operand->picks) {
        return operand->resource == resource;
    }
    return operand->ranged ? resources[resource].declaration == resources[operand->resource].declaration
                           : resources[resource].file == operand->file;
}

/* Where resource_numbers has a slot that was added to the range with this declaration. */
static uint64_t descriptor_key(const sm5_program *program, const sm5_statement *declaration, uint32_t slot)
{
    return sm5_map_key(SM5_FILE_LIMIT + (uint32_t)(declaration - program->statements.items), slot);
}

/* The range's own resource stands for its first slot. */
static uint32_t find_descriptor(const sm5_program *program, uint32_t range, uint32_t slot)
{
    const sm5_resource *declared = &program->resources.items[range];
    return slot == declared->first
               ? range
               : sm5_map_get(&program->resource_numbers, descriptor_key(program, declared->declaration, slot));
}

uint32_t sm5_picked_resource(const sm5_program *program, const sm5_operand *operand, uint32_t index)
{
    return operand->ranged ? find_descriptor(program, operand->resource, index)
                           : sm5_resource_number(program, operand->file, index);
}

const sm5_statement *sm5_interface_at(const sm5_program *program, uint32_t slot)
{
    for (uint32_t i = 0; i < program->statements.count; i++) {
        const sm5_statement *statement = &program->statements.items[i];
        const sm5_interface_range range = sm5_interfaces_of(statement);
        if (slot >= range.first && slot - range.first < range.count) {
            return statement;
        }
    }
    return NULL;
}

/* Adds a resource like `model` in one slot. */
static sm5_status add(sm5_program *program, sm5_resource model, uint32_t slot, uint32_t *out, sm5_error *err)
{
    if (program->resources.count == program->resources.capacity) {
        return sm5_fail(err, SM5_ERR_LIMIT, "sm5dbg holds at most %u slots beyond those that a shader declares",
                        SM5_MAX_ADDED_SLOTS);
    }
    model.first = model.last = model.number = slot;
    while (sm5_resource_number(program, model.file, model.number) != SM5_NONE || model.number == SM5_NONE) {
        model.number += program->resources.count | 1; /* the id of a range, or a slot of another space */
    }
    sm5_name_slot(&model);
    if (!sm5_map_put(&program->resource_numbers, sm5_map_key(model.file, model.number), program->resources.count)) {
        return sm5_fail_memory(err);
    }
    *out = program->resources.count++;
    program->resources.items[*out] = model;
    return SM5_OK;
}

void sm5_unlink_last_slot(sm5_program *program)
{
    const sm5_resource *last = &program->resources.items[--program->resources.count];
    (void)sm5_map_put(&program->resource_numbers, sm5_map_key(last->file, last->number), SM5_NONE);
    if (!last->undeclared) {
        (void)sm5_map_put(&program->resource_numbers, descriptor_key(program, last->declaration, last->first),
                          SM5_NONE);
    }
}

/* Finds or adds a slot of a range. */
static sm5_status descriptor_of(sm5_program *program, uint32_t range, uint32_t slot, uint32_t *out, sm5_error *err)
{
    *out = find_descriptor(program, range, slot);
    if (*out != SM5_NONE) {
        return SM5_OK;
    }
    sm5_resource model = program->resources.items[range];
    if (model.info.name) {
        model.info.name = sm5_element_name(program, model.info.name, slot - model.first);
        if (!model.info.name) {
            return sm5_fail_memory(err);
        }
    }
    const sm5_status status = add(program, model, slot, out, err);
    if (status == SM5_OK &&
        !sm5_map_put(&program->resource_numbers, descriptor_key(program, model.declaration, slot), *out)) {
        sm5_unlink_last_slot(program);
        return sm5_fail_memory(err);
    }
    return status;
}

/* A class's t#, cb# or s# has no declaration, so an instruction that can pick it says what it is. */
static sm5_resource undeclared_resource(sm5_file file, const sm5_statement *use)
{
    sm5_resource model = {
        .info = {.declaration = use->about.text, .kind = SM5_RESOURCE_SAMPLER},
        .declaration = use,
        .file = file,
        .read = true,
        .counter_use = SM5_NONE,
        .undeclared = true,
    };
    if (file == SM5_FILE_CONSTANTS) {
        model.info.kind = SM5_RESOURCE_CONSTANTS;
        model.info.stride = 16;
    } else if (file == SM5_FILE_INTERFACE) {
        model.info.kind = SM5_RESOURCE_INTERFACE;
    } else if (file == SM5_FILE_SRV) {
        const bool known = use->dimension != SM5_DIM_NONE && use->dimension <= SM5_DIM_STRUCTURED;
        model.info.kind = SM5_RESOURCE_SRV;
        model.info.dimension = known ? use->dimension : SM5_DIM_2D;
        if (model.info.dimension >= SM5_DIM_RAW) {
            model.info.stride = model.info.dimension == SM5_DIM_RAW ? 4 : sm5_max(use->stride & ~3U, 4);
        } else {
            model.return_type = known ? (sm5_return_type)sm5_field(use->return_types, 0, 4) : SM5_RETURN_FLOAT;
            model.info.type = sm5_returned_type(model.return_type);
        }
    }
    return model;
}

static sm5_status add_samplers(sm5_program *program, const sm5_statement *use, sm5_error *err)
{
    sm5_status status = SM5_OK;
    for (uint32_t slot = 0, resource = 0; status == SM5_OK && slot < SM5_SAMPLER_SLOTS; slot++) {
        if (sm5_resource_number(program, SM5_FILE_SAMPLER, slot) == SM5_NONE) {
            status = add(program, undeclared_resource(SM5_FILE_SAMPLER, use), slot, &resource, err);
        }
    }
    return status;
}

static sm5_status link_operand(sm5_program *program, const sm5_statement *statement, sm5_operand *operand,
                               sm5_error *err)
{
    sm5_status status = SM5_OK;
    for (uint32_t i = 0; status == SM5_OK && i < operand->index_count; i++) {
        status =
            operand->index[i].relative ? link_operand(program, statement, operand->index[i].relative, err) : SM5_OK;
    }
    if (status != SM5_OK || !is_bound_file(operand->file)) {
        return status;
    }
    const sm5_index *index = sm5_slot_index(operand);
    if (operand->ranged) {
        const sm5_resource *range = &program->resources.items[operand->resource];
        operand->picks = index->relative || index->offset < range->first || index->offset > range->last;
        return operand->picks ? SM5_OK
                              : descriptor_of(program, operand->resource, index->offset, &operand->resource, err);
    }
    operand->picks = index->relative != NULL;
    if (!operand->picks || program->first_picks[operand->file]) {
        return SM5_OK;
    }
    program->first_picks[operand->file] = statement;
    /* An empty s# still samples, with the default state, so all must exist. */
    return operand->file == SM5_FILE_SAMPLER ? add_samplers(program, statement, err) : SM5_OK;
}

static sm5_status link_instructions(sm5_program *program, sm5_error *err)
{
    const uint32_t capacity = program->resources.count + SM5_MAX_ADDED_SLOTS;
    sm5_resource *resources = realloc(program->resources.items, capacity * sizeof *resources);
    if (!resources) {
        return sm5_fail_memory(err);
    }
    program->resources.items = resources;
    program->resources.capacity = capacity;
    program->linked = true;
    sm5_status status = SM5_OK;
    for (uint32_t i = 0; i < program->instructions.count; i++) {
        const sm5_statement *statement = program->instructions.items[i];
        for (uint32_t k = 0; status == SM5_OK && k < statement->operand_count; k++) {
            status = link_operand(program, statement, &statement->operands[k], err);
        }
        for (uint32_t k = 0; status == SM5_OK && k < statement->message.count; k++) {
            status = link_operand(program, statement, &statement->message.values[k], err);
        }
    }
    return status;
}

static bool has_dynamic_slot(const sm5_operand *operand)
{
    bool found = is_bound_file(operand->file) && operand->index[0].relative;
    for (uint32_t i = 0; !found && i < operand->index_count; i++) {
        found = operand->index[i].relative && has_dynamic_slot(operand->index[i].relative);
    }
    return found;
}

static bool needs_link(const sm5_program *program)
{
    bool needs = program->model == 51;
    for (uint32_t i = 0; !needs && i < program->statements.count; i++) {
        const sm5_statement *statement = &program->statements.items[i];
        needs = statement->info->code == SM5_OP_DCL_INTERFACE;
        for (uint32_t k = 0; k < statement->operand_count; k++) {
            needs |= has_dynamic_slot(&statement->operands[k]);
        }
        for (uint32_t k = 0; k < statement->message.count; k++) {
            needs |= has_dynamic_slot(&statement->message.values[k]);
        }
    }
    return needs;
}

static sm5_status copy_pdb(const sm5_chosen_pdb *pdb, sm5_program *copy, sm5_error *err)
{
    if (!pdb->bytes.data) {
        return SM5_OK;
    }
    copy->pdb = (sm5_chosen_pdb){{malloc(pdb->bytes.size), pdb->bytes.size}, sm5_arena_string(&copy->arena, pdb->path)};
    if (!copy->pdb.bytes.data || !copy->pdb.path) {
        return sm5_fail_memory(err);
    }
    memcpy(copy->pdb.bytes.data, pdb->bytes.data, pdb->bytes.size);
    return SM5_OK;
}

sm5_status sm5_link_program(sm5_program *program, sm5_program **out, sm5_error *err)
{
    if (!needs_link(program)) {
        program->references++;
        *out = program;
        return SM5_OK;
    }
    size_t size = 0;
    const void *bytes = sm5_program_bytes(program, &size);
    sm5_status status = sm5_program_load_within(&program->limits, bytes, size, program->name, out, err);
    status = status == SM5_OK ? copy_pdb(&program->pdb, *out, err) : status;
    status = status == SM5_OK ? link_instructions(*out, err) : status;
    if (status != SM5_OK) {
        sm5_program_free(*out);
        *out = NULL;
    }
    return status;
}

static bool find_interface(const sm5_reflection *reflection, const char *name, size_t length, uint32_t element,
                           slot_name *out)
{
    for (const sm5_layout *member = sm5_first_interface(reflection); member; member = member->next) {
        if (sm5_is_named(member->name, name, length) && element < sm5_max(member->elements, 1)) {
            *out = (slot_name){SM5_FILE_INTERFACE, member->offset + element, 0};
            return true;
        }
    }
    return false;
}

/* Reads "NAME" or "NAME[3]". */
static bool find_element(const sm5_program *program, const char *text, slot_name *out)
{
    const size_t length = strcspn(text, "[");
    sm5_scanner scan = {text + length, NULL};
    uint32_t element = 0;
    if (sm5_scan_accept(&scan, "[") &&
        !(sm5_scan_u32(&scan, &element) && sm5_scan_expect(&scan, "]") && sm5_scan_end(&scan))) {
        return false;
    }
    for (uint32_t i = 0; i < program->resources.count; i++) {
        const sm5_resource *range = &program->resources.items[i];
        if (sm5_is_named(range->info.name, text, length) && element <= range->last - range->first) {
            *out = (slot_name){range->file, range->first + element, range->space};
            return true;
        }
    }
    return find_interface(&program->reflection, text, length, element, out);
}

/* An instruction or a declaration through which class linkage can reach the slot, or NULL. */
static const sm5_statement *reached_by(const sm5_program *program, slot_name slot)
{
    static const uint32_t slots[SM5_COUNT(program->first_picks)] = {[SM5_FILE_SRV] = 128, [SM5_FILE_CONSTANTS] = 14};
    if (slot.space) {
        return NULL;
    }
    if (slot.file == SM5_FILE_INTERFACE) {
        return sm5_interface_at(program, slot.number);
    }
    return slot.file < SM5_COUNT(slots) && slot.number < slots[slot.file] ? program->first_picks[slot.file] : NULL;
}

sm5_status sm5_link_slot(sm5_program *program, const char *slot, uint32_t *resource, sm5_error *err)
{
    const sm5_status status = sm5_program_find_resource(program, slot, resource, err);
    slot_name name = {SM5_FILE_NULL, 0, 0};
    if (status == SM5_OK || !program->linked ||
        !(find_element(program, slot, &name) || sm5_parse_slot(slot, &name.file, &name.number, &name.space))) {
        return status;
    }
    for (uint32_t i = 0; i < program->resources.count; i++) {
        const sm5_resource *range = &program->resources.items[i];
        if (range->file == name.file && range->space == name.space && range->first <= name.number &&
            name.number <= range->last) {
            return descriptor_of(program, i, name.number, resource, err);
        }
    }
    const sm5_statement *use = reached_by(program, name);
    return use ? add(program, undeclared_resource(name.file, use), name.number, resource, err) : status;
}
