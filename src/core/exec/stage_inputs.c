/* Filling the input registers, from ports and with system values. */
#include "exec/query.h"
#include "exec/stage.h"

/* An input port has an element for every invocation or vertex, or for those of one instance, sample, primitive or
 * patch, which the others then share; or just one. */
typedef struct spread {
    uint64_t all, shared;
} spread;

static uint32_t vertices_of(const sm5_program *program)
{
    const sm5_bank *banks = program->io->banks;
    const uint32_t points = sm5_declared(program, SM5_OP_DCL_INPUT_CONTROL_POINT_COUNT, SM5_CONTROL_POINT_COUNT);
    return sm5_max(sm5_max(points, 1),
                   sm5_max(banks[SM5_FILE_INPUT].vertices, banks[SM5_FILE_CONTROL_POINT_IN].vertices));
}

static spread spread_of(const sm5_machine *machine, sm5_file file)
{
    const sm5_id size = machine->dispatch;
    const sm5_stage stage = machine->program->stage;
    if (stage == SM5_STAGE_PIXEL) {
        return (spread){(uint64_t)size.x * size.y * machine->grid.threads.z, (uint64_t)size.x * size.y};
    }
    if (stage == SM5_STAGE_VERTEX || file == SM5_FILE_DOMAIN_POINT) {
        return (spread){(uint64_t)size.x * size.y, size.x};
    }
    const uint64_t vertices = file == SM5_FILE_PATCH_CONSTANT ? 1 : machine->input_vertices;
    return (spread){vertices * (stage == SM5_STAGE_DOMAIN ? size.y : size.x), vertices};
}

/* Its place among all the elements. A helper pixel outside the rectangle gets that of its neighbour. */
static uint64_t element_of(const sm5_machine *machine, sm5_file file, sm5_id id, uint32_t vertex)
{
    const sm5_id size = machine->dispatch;
    const sm5_stage stage = machine->program->stage;
    if (stage == SM5_STAGE_PIXEL || stage == SM5_STAGE_VERTEX || file == SM5_FILE_DOMAIN_POINT) {
        return ((uint64_t)id.z * size.y + sm5_min(id.y, size.y - 1)) * size.x + sm5_min(id.x, size.x - 1);
    }
    return (stage == SM5_STAGE_DOMAIN ? id.y : id.x) * spread_of(machine, file).shared + vertex;
}

sm5_status sm5_check_input(sm5_machine *machine, const sm5_slot *slot, sm5_error *err)
{
    machine->input_vertices = vertices_of(machine->program);
    const spread wanted = spread_of(machine, slot->name.file);
    const uint32_t count = slot->view.count;
    if (slot->view.mismatch[0]) {
        return sm5_fail(err, SM5_ERR_ARGUMENT, "%s takes 16 bytes for each value, but %s", slot->resource->info.slot,
                        slot->view.mismatch);
    }
    if (!slot->view.bound || count == 1 || (count && count == wanted.shared) || count >= wanted.all) {
        return SM5_OK;
    }
    return sm5_fail(err, SM5_ERR_ARGUMENT,
                    "%s has %" PRIu32 " values of 16 bytes, but the dispatch needs %" PRIu64 ", or 1 that serves all",
                    slot->resource->info.slot, count, wanted.all);
}

static bool is_bound(const sm5_machine *machine, uint32_t port)
{
    return port != SM5_NONE && (machine->slots[port].view.bound || machine->bindings[port].plane.bound);
}

static sm5_word port_word(const sm5_machine *machine, uint32_t port, sm5_id id, uint32_t vertex, uint32_t component,
                          sm5_offset offset)
{
    if (!is_bound(machine, port)) {
        return (sm5_word){0};
    }
    const sm5_slot *slot = &machine->slots[port];
    if (!slot->view.bound) {
        const double u = (id.x + 0.5 + offset.x) / machine->dispatch.x;
        const double v = (id.y + 0.5 + offset.y) / machine->dispatch.y;
        return (sm5_word){.bits = sm5_float_bits(sm5_plane_at(&machine->bindings[port].plane, component, u, v))};
    }
    const uint32_t element = (uint32_t)(element_of(machine, slot->name.file, id, vertex) % slot->view.count);
    return sm5_slot_word(slot, slot->view.start + 16 * element + 4 * component);
}

static uint32_t generate(sm5_generated value, sm5_id id, uint32_t component, sm5_offset offset)
{
    const float position[4] = {(float)id.x + 0.5F + offset.x, (float)id.y + 0.5F + offset.y, 0, 1};
    switch (value) {
    case SM5_SV_POSITION:
        return sm5_float_bits(position[component]);
    case SM5_SV_VERTEX_ID:
        return id.x;
    case SM5_SV_INSTANCE_ID:
        return id.y;
    case SM5_SV_SAMPLE_INDEX:
        return id.z;
    default:
        return value == SM5_SV_FRONT_FACE ? UINT32_MAX : 0;
    }
}

/* If so, binding the register is meant for those, and leaves its system values as they are. */
static bool has_user_components(const sm5_io *io, uint32_t number)
{
    SM5_EACH_BIT (c, io->banks[SM5_FILE_INPUT].masks[number]) {
        if (!io->inputs[number][c].generated) {
            return true;
        }
    }
    return false;
}

/* Which port gives a component of a v#, and from which of its own; SM5_NONE for a system value. */
static uint32_t source_of(const sm5_machine *machine, uint32_t number, uint32_t *component)
{
    const sm5_io *io = machine->program->io;
    const sm5_io_input *input = &io->inputs[number][*component];
    const uint32_t port = sm5_port_of(machine->program, SM5_FILE_INPUT, number, 0);
    if (is_bound(machine, input->packed)) {
        *component -= input->packed_lag;
        return input->packed;
    }
    return input->generated && (!is_bound(machine, port) || has_user_components(io, number)) ? SM5_NONE : port;
}

sm5_word sm5_input_word(const sm5_machine *machine, sm5_id id, uint32_t vertex, uint32_t number, uint32_t component,
                        sm5_offset offset)
{
    const sm5_generated generated = machine->program->io->inputs[number][component].generated;
    const uint32_t port = source_of(machine, number, &component);
    return port == SM5_NONE ? (sm5_word){.bits = generate(generated, id, component, offset)}
                            : port_word(machine, port, id, vertex, component, offset);
}

sm5_offset sm5_sample_offset(const sm5_machine *machine, uint32_t sample)
{
    const uint32_t count = sm5_target_samples(machine);
    return (sm5_offset){sm5_sample_position(count, sample, 0), sm5_sample_position(count, sample, 1)};
}

/* What an earlier phase of a hull shader has put out. */
static sm5_word earlier_output(const sm5_machine *machine, sm5_file file, uint32_t number, uint32_t element,
                               uint32_t component)
{
    const uint32_t port = sm5_port_of(machine->program, file, number, 0);
    if (port == SM5_NONE || element >= machine->slots[port].view.count) {
        return (sm5_word){.undefined = true};
    }
    return sm5_slot_word(&machine->slots[port], 16 * element + 4 * component);
}

typedef struct wanted {
    sm5_file file;
    uint32_t vertex, number, component;
} wanted;

static uint32_t scalar_input(const sm5_machine *machine, sm5_file file, sm5_id id)
{
    const bool covered = id.x < machine->dispatch.x && id.y < machine->dispatch.y;
    switch (file) {
    case SM5_FILE_PRIMITIVE_ID:
        return machine->program->stage == SM5_STAGE_DOMAIN  ? id.y
               : machine->program->stage == SM5_STAGE_PIXEL ? 0
                                                            : id.x;
    case SM5_FILE_COVERAGE_IN:
        return covered ? (uint32_t)sm5_low_bits(sm5_target_samples(machine)) : 0;
    case SM5_FILE_INNER_COVERAGE:
        return covered;
    case SM5_FILE_STREAM:
        return 0;
    default: /* the instance of a phase or of a geometry shader */
        return id.y;
    }
}

static sm5_word input_of(const sm5_machine *machine, wanted w, sm5_id id)
{
    const sm5_program *program = machine->program;
    const bool at_sample = program->io->inputs[w.number][w.component].at_sample;
    switch (w.file) {
    case SM5_FILE_INPUT:
    case SM5_FILE_CONTROL_POINT_IN:
        return sm5_input_word(machine, id, w.vertex, w.number, w.component,
                              at_sample ? sm5_sample_offset(machine, id.z) : (sm5_offset){0});
    case SM5_FILE_CONTROL_POINT_OUT:
        return earlier_output(machine, SM5_FILE_OUTPUT, w.number, id.x * program->io->banks[w.file].vertices + w.vertex,
                              w.component);
    case SM5_FILE_PATCH_CONSTANT:
    case SM5_FILE_DOMAIN_POINT:
        return program->stage == SM5_STAGE_HULL
                   ? earlier_output(machine, w.file, w.number, id.x, w.component)
                   : port_word(machine, sm5_port_of(program, w.file, w.number, 0), id, 0, w.component, (sm5_offset){0});
    default:
        return (sm5_word){.bits = scalar_input(machine, w.file, id)};
    }
}

static void load_row(sm5_machine *machine, uint32_t wave, sm5_lanes lanes, wanted w)
{
    sm5_row *row = sm5_row_of_wave(machine, wave, sm5_stage_row(machine, w.file, w.vertex, w.number, w.component));
    SM5_EACH_BIT (lane, lanes) {
        const sm5_word word = input_of(machine, w, sm5_id_of_lane(machine, wave, lane));
        row->lane[lane] = word.bits;
        row->undefined = word.undefined ? row->undefined | sm5_lane_bit(lane) : row->undefined & ~sm5_lane_bit(lane);
    }
}

void sm5_load_inputs(sm5_machine *machine, uint32_t wave)
{
    const sm5_lanes lanes = sm5_lanes_of_phase(machine, wave);
    for (sm5_file file = 0; file < SM5_FILE_LIMIT; file++) {
        const sm5_bank *bank = &machine->program->io->banks[file];
        for (uint32_t i = 0; !sm5_is_output_file(file) && i < bank->vertices * bank->registers; i++) {
            const uint32_t number = i % bank->registers;
            SM5_EACH_BIT (c, file == SM5_FILE_STREAM ? 0x3U : bank->masks[number]) {
                load_row(machine, wave, lanes, (wanted){file, i / bank->registers, number, c});
            }
        }
    }
}
