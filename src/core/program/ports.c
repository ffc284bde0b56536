/* Makes a resource for each input and output register. */
#include "program/io.h"

#include <inttypes.h>

typedef struct port {
    sm5_resource_kind kind;
    sm5_file file;
    uint32_t number, stream;
} port;

static uint32_t key_of(uint32_t number, uint32_t stream)
{
    return stream * SM5_IO_REGISTERS + number;
}

uint32_t sm5_port_of(const sm5_program *program, sm5_file file, uint32_t number, uint32_t stream)
{
    return sm5_resource_number(program, file, key_of(number, stream));
}

uint32_t sm5_unwritten_components(const sm5_program *program, uint32_t resource)
{
    const sm5_resource *output = &program->resources.items[resource];
    if (program->stage != SM5_STAGE_PIXEL || output->info.kind != SM5_RESOURCE_OUTPUT) {
        return 0;
    }
    uint32_t unwritten = 0xf;
    for (uint32_t i = 0; i < program->instructions.count; i++) {
        const sm5_statement *statement = program->instructions.items[i];
        for (uint32_t k = 0; k < statement->operand_count; k++) {
            const sm5_operand *operand = &statement->operands[k];
            if (sm5_role_is_result(operand->role) && operand->file == output->file &&
                (operand->index[0].relative || operand->index[0].offset == output->number)) {
                unwritten &= ~(uint32_t)operand->mask;
            }
        }
    }
    return unwritten;
}

/* The next parameter of the signature that lies in this register, from *at on; NULL if there is none. */
static const sm5_parameter *next_parameter(const sm5_program *program, port p, uint32_t *at)
{
    const sm5_signature signature = p.file == SM5_FILE_PATCH_CONSTANT ? SM5_SIGNATURE_PATCH_CONSTANT
                                    : p.file == SM5_FILE_INPUT        ? SM5_SIGNATURE_INPUT
                                                                      : SM5_SIGNATURE_OUTPUT;
    const bool listed = p.file == SM5_FILE_PATCH_CONSTANT || p.file == SM5_FILE_INPUT || p.file == SM5_FILE_OUTPUT;
    const sm5_parameter *parameter = NULL;
    while (listed && (parameter = sm5_program_parameter(program, signature, (*at)++))) {
        if (parameter->number == p.number && parameter->stream == p.stream && parameter->mask) {
            return parameter;
        }
    }
    return NULL;
}

static void set_type(sm5_resource *resource, sm5_scalar scalar)
{
    const bool whole = scalar == SM5_SCALAR_INT || scalar == SM5_SCALAR_UINT;
    resource->info.type = !whole ? SM5_TYPE_F32 : scalar == SM5_SCALAR_INT ? SM5_TYPE_I32 : SM5_TYPE_U32;
    resource->return_type = !whole ? SM5_RETURN_FLOAT : scalar == SM5_SCALAR_INT ? SM5_RETURN_SINT : SM5_RETURN_UINT;
}

/* Such as "TEXCOORD0". */
static bool name_after(sm5_program *program, sm5_resource *resource, const sm5_parameter *parameter)
{
    char name[128];
    sm5_text text = SM5_TEXT_OVER(name);
    sm5_text_printf(&text, "%s%" PRIu32, parameter->semantic, parameter->index);
    set_type(resource, parameter->scalar);
    resource->info.name = sm5_arena_string(&program->arena, name);
    return resource->info.name != NULL;
}

/* A port has no declaration. The program's first statement stands in, since it has none of a view's flags. */
static sm5_resource *add(sm5_program *program, port p, uint32_t key)
{
    const sm5_file_info *file = sm5_file_by_code(p.file);
    const bool input = p.kind == SM5_RESOURCE_INPUT;
    const sm5_dimension picture = program->io->per_sample ? SM5_DIM_2D_MS : SM5_DIM_2D;
    sm5_resource *resource = SM5_PUSH(program->resources);
    if (!resource || !sm5_map_put(&program->resource_numbers, sm5_map_key(p.file, key), program->resources.count - 1)) {
        return NULL;
    }
    *resource = (sm5_resource){
        .info = {.declaration = input ? "an input of the stage" : "an output of the stage",
                 .kind = p.kind,
                 .stride = 16,
                 .dimension = input                               ? SM5_DIM_STRUCTURED
                              : program->stage == SM5_STAGE_PIXEL ? picture
                                                                  : SM5_DIM_BUFFER},
        .declaration = program->statements.items,
        .file = p.file,
        .number = key,
        .first = key,
        .last = key,
        .read = input,
        .written = !input,
        .counter_use = SM5_NONE,
    };
    const bool bits = p.file == SM5_FILE_COVERAGE_OUT || p.file == SM5_FILE_STENCIL_REF || p.file == SM5_FILE_STREAM;
    set_type(resource, bits ? SM5_SCALAR_UINT : SM5_SCALAR_FLOAT);
    sm5_text slot = SM5_TEXT_OVER(resource->info.slot);
    sm5_text_add(&slot, file->name);
    if (file->indices) {
        sm5_text_printf(&slot, "%" PRIu32, p.number);
    }
    if (p.stream) {
        sm5_text_printf(&slot, ":m%" PRIu32, p.stream);
    }
    return resource;
}

/* Says so where the pipeline fills in every one of these components that the shader declares. */
static void mark_generated(const sm5_io *io, port p, uint32_t mask, sm5_resource *resource)
{
    const uint32_t declared = p.file == SM5_FILE_INPUT ? mask & io->banks[p.file].masks[p.number] : 0;
    bool all = declared != 0;
    SM5_EACH_BIT (c, declared) {
        all = all && io->inputs[p.number][c].generated;
    }
    resource->info.generated = all;
    resource->info.declaration = all ? "a system value" : resource->info.declaration;
}

/* A semantic that shares its v# can be bound alone, as if it started at x. */
static bool add_packed(sm5_program *program, sm5_io *io, port p, const sm5_parameter *parameter)
{
    const uint32_t lag = sm5_lowest_bit(parameter->mask);
    sm5_resource *resource = add(program, p, key_of(p.number, 1 + lag));
    if (!resource) {
        return false;
    }
    mark_generated(io, p, parameter->mask, resource);
    char components[6] = ".";
    SM5_EACH_BIT (c, parameter->mask & 0xfU) {
        components[strlen(components)] = "xyzw"[c];
        io->inputs[p.number][c].packed = program->resources.count - 1;
        io->inputs[p.number][c].packed_lag = lag;
    }
    sm5_text slot = SM5_TEXT_OVER(resource->info.slot);
    sm5_text_printf(&slot, "v%" PRIu32 "%s", p.number, components);
    return name_after(program, resource, parameter);
}

static bool add_port(sm5_program *program, sm5_io *io, port p)
{
    if (sm5_port_of(program, p.file, p.number, p.stream) != SM5_NONE) {
        return true;
    }
    uint32_t at = 0;
    const sm5_parameter *first = next_parameter(program, p, &at);
    const bool alone = first && (first->mask & 1) && !next_parameter(program, p, &at);
    sm5_resource *resource = add(program, p, key_of(p.number, p.stream));
    if (resource) {
        mark_generated(io, p, 0xf, resource);
    }
    if (!resource || !first) {
        return resource != NULL;
    }
    set_type(resource, first->scalar);
    bool added = !alone || name_after(program, resource, first);
    at = 0;
    for (const sm5_parameter *packed = NULL;
         added && !alone && p.file == SM5_FILE_INPUT && (packed = next_parameter(program, p, &at));) {
        added = add_packed(program, io, p, packed);
    }
    return added;
}

static bool add_bank(sm5_program *program, sm5_io *io, port p, const uint8_t masks[SM5_IO_REGISTERS])
{
    bool added = true;
    for (p.number = 0; added && p.number < SM5_IO_REGISTERS; p.number++) {
        added = !masks[p.number] || add_port(program, io, p);
    }
    return added;
}

static bool add_inputs(sm5_program *program, sm5_io *io)
{
    const bool domain = program->stage == SM5_STAGE_DOMAIN;
    const port vertex = {SM5_RESOURCE_INPUT, SM5_FILE_INPUT, 0, 0};
    const port constant = {SM5_RESOURCE_INPUT, SM5_FILE_PATCH_CONSTANT, 0, 0};
    const port point = {SM5_RESOURCE_INPUT, SM5_FILE_DOMAIN_POINT, 0, 0};
    return add_bank(program, io, vertex, io->banks[SM5_FILE_INPUT].masks) &&
           add_bank(program, io, vertex, io->banks[SM5_FILE_CONTROL_POINT_IN].masks) &&
           (!domain || (add_bank(program, io, constant, io->banks[constant.file].masks) &&
                        add_bank(program, io, point, io->banks[point.file].masks)));
}

/* Control points that pass through are declared only by the signature, and by the phases that read them. */
static bool add_passed_through(sm5_program *program, sm5_io *io)
{
    uint8_t masks[SM5_IO_REGISTERS];
    memcpy(masks, io->banks[SM5_FILE_CONTROL_POINT_OUT].masks, sizeof masks);
    const sm5_parameter *parameter = NULL;
    for (uint32_t i = 0; (parameter = sm5_program_parameter(program, SM5_SIGNATURE_OUTPUT, i)); i++) {
        if (parameter->number < SM5_IO_REGISTERS) {
            masks[parameter->number] |= parameter->mask;
        }
    }
    return add_bank(program, io, (port){SM5_RESOURCE_INPUT, SM5_FILE_INPUT, 0, 0}, masks) &&
           add_bank(program, io, (port){SM5_RESOURCE_OUTPUT, SM5_FILE_OUTPUT, 0, 0}, masks);
}

static bool add_stream(sm5_program *program, sm5_io *io, const sm5_io_phase *phase, uint32_t stream)
{
    const uint32_t before = program->resources.count;
    const sm5_file file = phase->patch_constants ? SM5_FILE_PATCH_CONSTANT : SM5_FILE_OUTPUT;
    if (!add_bank(program, io, (port){SM5_RESOURCE_OUTPUT, file, 0, stream}, phase->outputs[stream])) {
        return false;
    }
    const bool emits = program->stage == SM5_STAGE_GEOMETRY && (stream == 0 || program->resources.count > before);
    return !emits || add_port(program, io, (port){SM5_RESOURCE_OUTPUT, SM5_FILE_STREAM, stream, 0});
}

sm5_status sm5_add_ports(sm5_program *program, sm5_io *io, sm5_error *err)
{
    for (uint32_t i = 0; i < 4 * SM5_IO_REGISTERS; i++) {
        io->inputs[i / 4][i % 4].packed = SM5_NONE;
    }
    if (!program->statements.count) {
        return SM5_OK;
    }
    bool added = add_inputs(program, io) && (!io->passes_through || add_passed_through(program, io));
    for (uint32_t i = 0; added && i < io->phase_count * SM5_STREAMS; i++) {
        added = add_stream(program, io, &io->phases[i / SM5_STREAMS], i % SM5_STREAMS);
    }
    for (sm5_file file = 0; added && file < SM5_FILE_LIMIT; file++) {
        if (sm5_is_output_file(file) && file != SM5_FILE_OUTPUT) {
            added = add_bank(program, io, (port){SM5_RESOURCE_OUTPUT, file, 0, 0}, io->banks[file].masks);
        }
    }
    return added ? SM5_OK : sm5_fail_memory(err);
}
