/* Gathers what a stage declares about its registers and phases. */
#include "program/io.h"

#include <inttypes.h>

enum { MOST_INSTANCES = 128, MOST_VERTICES = 1024, LINEAR_SAMPLE = 6 };

typedef struct gatherer {
    sm5_program *program;
    sm5_io *io;
    sm5_io_phase *phase;
    uint32_t stream;
    sm5_error *err;
} gatherer;

bool sm5_is_output_file(sm5_file file)
{
    return file == SM5_FILE_OUTPUT || file == SM5_FILE_DEPTH || file == SM5_FILE_DEPTH_GE ||
           file == SM5_FILE_DEPTH_LE || file == SM5_FILE_COVERAGE_OUT || file == SM5_FILE_STENCIL_REF;
}

bool sm5_is_io_file(sm5_file file)
{
    return sm5_is_output_file(file) || file == SM5_FILE_INPUT || file == SM5_FILE_PRIMITIVE_ID ||
           (file >= SM5_FILE_CONTROL_POINT_ID && file <= SM5_FILE_DOMAIN_POINT) || file == SM5_FILE_COVERAGE_IN ||
           file == SM5_FILE_GS_INSTANCE_ID || file == SM5_FILE_INNER_COVERAGE;
}

bool sm5_has_vertices(const sm5_program *program, sm5_file file)
{
    const bool primitives = program->stage == SM5_STAGE_GEOMETRY || program->stage == SM5_STAGE_HULL;
    return file == SM5_FILE_CONTROL_POINT_IN || file == SM5_FILE_CONTROL_POINT_OUT ||
           (file == SM5_FILE_INPUT && primitives);
}

bool sm5_runs_per_sample(const sm5_program *program)
{
    for (uint32_t i = 0; i < program->statements.count; i++) {
        const sm5_statement *statement = &program->statements.items[i];
        if (sm5_control_of(statement, SM5_CONTROL_INTERPOLATION) >= LINEAR_SAMPLE ||
            (statement->info->code == SM5_OP_DCL_INPUT_PS_SGV && statement->words[0] == SM5_SV_SAMPLE_INDEX)) {
            return true;
        }
    }
    return false;
}

uint32_t sm5_end_statement(const sm5_program *program, const sm5_io_phase *phase)
{
    const bool last = phase + 1 == program->io->phases + program->io->phase_count;
    return last ? program->statements.count : phase[1].first_statement;
}

const sm5_io_phase *sm5_phase_of(const sm5_io *io, uint32_t instruction)
{
    uint32_t low = 0;
    uint32_t high = io->phase_count - 1;
    while (low < high) {
        const uint32_t middle = low + (high - low) / 2;
        if (io->phases[middle].end <= instruction) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return &io->phases[low];
}

static sm5_status read_count(const gatherer *g, const sm5_statement *statement, uint32_t value, uint32_t most,
                             uint32_t *out)
{
    if (value > most) {
        return sm5_invalid(g->program, statement, g->err, "limit-exceeded",
                           "'%s' has %" PRIu32 ", but Direct3D allows %" PRIu32, statement->info->mnemonic, value,
                           most);
    }
    *out = value;
    return SM5_OK;
}

static void describe_input(const gatherer *g, const sm5_statement *statement, sm5_io_input *input)
{
    const sm5_opcode code = statement->info->code;
    const bool generated = code == SM5_OP_DCL_INPUT_SGV || code == SM5_OP_DCL_INPUT_PS_SGV ||
                           (code == SM5_OP_DCL_INPUT_PS_SIV && statement->words[0] == SM5_SV_POSITION);
    input->generated = generated && statement->words[0] <= SM5_SV_SAMPLE_INDEX ? statement->words[0] : SM5_SV_NONE;
    input->at_sample = g->io->per_sample && sm5_control_of(statement, SM5_CONTROL_INTERPOLATION) >= LINEAR_SAMPLE;
}

static sm5_status declare_register(const gatherer *g, const sm5_statement *statement)
{
    const sm5_operand *operand = statement->operands;
    const uint32_t number = operand->index_count ? operand->index[operand->index_count - 1].offset : 0;
    const uint32_t vertices = operand->index_count > 1 ? operand->index[0].offset : 1;
    if (!sm5_is_io_file(operand->file)) {
        return SM5_OK;
    }
    if (number >= SM5_IO_REGISTERS || vertices > SM5_IO_REGISTERS) {
        return sm5_invalid(g->program, statement, g->err, "limit-exceeded",
                           "a stage has at most %d registers of a kind, and as many vertices", SM5_IO_REGISTERS);
    }
    const uint8_t mask = sm5_file_by_code(operand->file)->size == 1 ? 1 : operand->mask;
    sm5_bank *bank = &g->io->banks[operand->file];
    bank->vertices = sm5_max(bank->vertices, sm5_max(vertices, 1));
    bank->registers = sm5_max(bank->registers, number + 1);
    bank->masks[number] |= mask;
    if (operand->file == SM5_FILE_OUTPUT) {
        g->phase->outputs[g->stream][number] |= mask;
        g->io->passes_through &= g->phase->patch_constants;
    }
    SM5_EACH_BIT (c, operand->file == SM5_FILE_INPUT ? mask : 0) {
        describe_input(g, statement, &g->io->inputs[number][c]);
    }
    return SM5_OK;
}

static bool starts_phase(const sm5_statement *statement)
{
    return statement->info->kind == SM5_KIND_PHASE && statement->info->code != SM5_OP_HS_DECLS;
}

/* The first phase also takes whatever comes before it. */
static sm5_status start_phase(gatherer *g, uint32_t number)
{
    const sm5_statement *statement = &g->program->statements.items[number];
    const bool points = statement->info->code == SM5_OP_HS_CONTROL_POINT_PHASE;
    if (points && g->io->phase_count > 0) {
        return sm5_invalid(g->program, statement, g->err, "bad-flow", "only the first phase can be for control points");
    }
    if (g->io->phase_count++) {
        g->phase[1] = (sm5_io_phase){.start = g->phase->end, .end = g->phase->end, .first_statement = number};
        g->phase++;
    }
    g->phase->instances = points ? sm5_control_point_count(g->program) : 1;
    g->phase->patch_constants = !points;
    return SM5_OK;
}

static sm5_status gather(gatherer *g, uint32_t number)
{
    const sm5_statement *statement = &g->program->statements.items[number];
    const sm5_opcode code = statement->info->code;
    if (sm5_is_instruction(statement)) {
        g->phase->end++;
    } else if (starts_phase(statement)) {
        return start_phase(g, number);
    } else if (sm5_declares_io(statement)) {
        return declare_register(g, statement);
    } else if (code == SM5_OP_DCL_STREAM) {
        return read_count(g, statement, statement->operands[0].index[0].offset, SM5_STREAMS - 1, &g->stream);
    } else if (code == SM5_OP_DCL_MAXOUT) {
        return read_count(g, statement, statement->words[0], MOST_VERTICES, &g->io->most_vertices);
    } else if (code == SM5_OP_DCL_GS_INSTANCES || code == SM5_OP_DCL_HS_FORK_PHASE_INSTANCE_COUNT ||
               code == SM5_OP_DCL_HS_JOIN_PHASE_INSTANCE_COUNT) {
        return read_count(g, statement, sm5_max(statement->words[0], 1), MOST_INSTANCES, &g->phase->instances);
    }
    return SM5_OK;
}

static void lay_out_banks(const sm5_program *program, sm5_io *io)
{
    if (program->stage == SM5_STAGE_GEOMETRY) { /* registers of our own, which count what each stream has had */
        io->banks[SM5_FILE_STREAM] = (sm5_bank){.vertices = 1, .registers = SM5_STREAMS};
    }
    for (uint32_t file = 0; file < SM5_FILE_LIMIT; file++) {
        io->banks[file].first = io->components;
        io->components += 4 * io->banks[file].vertices * io->banks[file].registers;
    }
}

/* Each phase of a hull shader declares its own x#, but operands name the last. That must be as long as any. */
static void merge_arrays(sm5_program *program)
{
    for (uint32_t i = 0; i < program->resources.count; i++) {
        const sm5_resource *array = &program->resources.items[i];
        if (array->file == SM5_FILE_ARRAY) {
            sm5_resource *last = &program->resources.items[sm5_resource_number(program, array->file, array->number)];
            last->info.count = sm5_max(last->info.count, array->info.count);
        }
    }
}

/* A wave's worth of invocations, but for a hull shader the instances of one patch. */
static sm5_id group_size_of(const sm5_program *program, const sm5_io *io)
{
    uint32_t instances = 1;
    for (uint32_t i = 0; i < io->phase_count; i++) {
        instances = sm5_max(instances, io->phases[i].instances);
    }
    if (program->stage == SM5_STAGE_HULL) {
        return (sm5_id){1, instances, 1};
    }
    return program->stage == SM5_STAGE_PIXEL ? (sm5_id){8, 8, 1} : (sm5_id){64, 1, 1};
}

sm5_status sm5_gather_io(sm5_program *program, sm5_error *err)
{
    if (program->stage == SM5_STAGE_COMPUTE) {
        return SM5_OK;
    }
    size_t phases = 1;
    for (uint32_t i = 0; i < program->statements.count; i++) {
        phases += starts_phase(&program->statements.items[i]);
    }
    sm5_io *io = sm5_arena_alloc(&program->arena, sizeof *io);
    gatherer g = {program, io, sm5_arena_alloc(&program->arena, phases * sizeof *g.phase), 0, err};
    if (!io || !g.phase) {
        return sm5_fail_memory(err);
    }
    *io = (sm5_io){.phases = g.phase,
                   .passes_through = program->stage == SM5_STAGE_HULL,
                   .per_sample = sm5_runs_per_sample(program)};
    g.phase->instances = 1;
    sm5_status status = SM5_OK;
    for (uint32_t i = 0; status == SM5_OK && i < program->statements.count; i++) {
        status = gather(&g, i);
    }
    io->phase_count = sm5_max(io->phase_count, 1);
    lay_out_banks(program, io);
    merge_arrays(program);
    program->io = io;
    program->group_size = group_size_of(program, io);
    return status == SM5_OK ? sm5_add_ports(program, io, err) : status;
}
