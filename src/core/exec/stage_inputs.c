/* Filling the input registers, from ports and with system values. */
#include "exec/query.h"
#include "exec/stage.h"

/* An input port has an element for every invocation or vertex, or for those of one instance, sample, primitive or
 * patch, which the others then share; or just one. */
typedef struct spread {
    uint64_t all, shared;
} spread;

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
static uint64_t place_of(const sm5_machine *machine, sm5_file file, sm5_id id, uint32_t vertex)
{
    const sm5_id size = machine->dispatch;
    const sm5_stage stage = machine->program->stage;
    if (stage == SM5_STAGE_PIXEL || stage == SM5_STAGE_VERTEX || file == SM5_FILE_DOMAIN_POINT) {
        return ((uint64_t)id.z * size.y + sm5_min(id.y, size.y - 1)) * size.x + sm5_min(id.x, size.x - 1);
    }
    return (stage == SM5_STAGE_DOMAIN ? id.y : id.x) * spread_of(machine, file).shared + vertex;
}

sm5_status sm5_check_input(const sm5_machine *machine, const sm5_slot *slot, sm5_error *err)
{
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

/* Where a row of an input register comes from. That is the same for every invocation. */
typedef struct feed {
    sm5_file file;
    uint32_t vertex;
    uint32_t port, component; /* SM5_NONE, and the register's own component, if no port has it */
    sm5_io_input input;       /* of a v# */
} feed;

static bool is_bound(const sm5_machine *machine, uint32_t port)
{
    return port != SM5_NONE && (machine->slots[port].view.bound || machine->bindings[port].plane.bound);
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

static feed feed_of_attribute(const sm5_machine *machine, uint32_t vertex, uint32_t number, uint32_t component)
{
    const sm5_io *io = machine->program->io;
    feed f = {SM5_FILE_INPUT, vertex, sm5_port_of(machine->program, SM5_FILE_INPUT, number, 0), component,
              io->inputs[number][component]};
    if (is_bound(machine, f.input.packed)) {
        f.port = f.input.packed;
        f.component -= f.input.packed_lag;
    } else if (f.input.generated && (!is_bound(machine, f.port) || has_user_components(io, number))) {
        f.port = SM5_NONE;
    }
    return f;
}

static feed feed_of(const sm5_machine *machine, sm5_file file, uint32_t vertex, uint32_t number, uint32_t component)
{
    feed f = {.file = file, .vertex = vertex, .port = SM5_NONE, .component = component};
    if (file == SM5_FILE_INPUT || file == SM5_FILE_CONTROL_POINT_IN) {
        return feed_of_attribute(machine, vertex, number, component);
    }
    if (file == SM5_FILE_CONTROL_POINT_OUT) {
        f.port = sm5_port_of(machine->program, SM5_FILE_OUTPUT, number, 0);
    } else if (file == SM5_FILE_PATCH_CONSTANT || file == SM5_FILE_DOMAIN_POINT) {
        f.port = sm5_port_of(machine->program, file, number, 0);
    }
    return f;
}

/* Whether it is what an earlier phase of a hull shader has put out. */
static bool is_earlier_output(const sm5_machine *machine, const feed *f)
{
    return f->file == SM5_FILE_CONTROL_POINT_OUT ||
           (f->file == SM5_FILE_PATCH_CONSTANT && machine->program->stage == SM5_STAGE_HULL);
}

/* Of the port's view; SM5_NONE if there is none. */
static uint32_t element_of(const sm5_machine *machine, const feed *f, sm5_id id)
{
    const uint32_t count = f->port == SM5_NONE ? 0 : machine->slots[f->port].view.count;
    if (count == 0 || !machine->slots[f->port].view.bound) {
        return SM5_NONE;
    }
    if (is_earlier_output(machine, f)) {
        const uint64_t element = (uint64_t)id.x * machine->program->io->banks[f->file].vertices + f->vertex;
        return element < count ? (uint32_t)element : SM5_NONE;
    }
    return (uint32_t)(place_of(machine, f->file, id, f->vertex) % count);
}

sm5_input_source sm5_source_of_input(const sm5_machine *machine, sm5_id id, sm5_file file, uint32_t vertex,
                                     uint32_t number, uint32_t component)
{
    const feed f = feed_of(machine, file, vertex, number, component);
    return (sm5_input_source){f.port, element_of(machine, &f, id), f.component};
}

static uint32_t generated_attribute(const feed *f, sm5_id id, sm5_offset offset)
{
    const float position[4] = {(float)id.x + 0.5F + offset.x, (float)id.y + 0.5F + offset.y, 0, 1};
    switch (f->input.generated) {
    case SM5_SV_POSITION:
        return sm5_float_bits(position[f->component]);
    case SM5_SV_VERTEX_ID:
        return id.x;
    case SM5_SV_INSTANCE_ID:
        return id.y;
    case SM5_SV_SAMPLE_INDEX:
        return id.z;
    case SM5_SV_FRONT_FACE:
        return UINT32_MAX;
    default:
        return 0;
    }
}

static uint32_t system_value(const sm5_machine *machine, const feed *f, sm5_id id, sm5_offset offset)
{
    const sm5_stage stage = machine->program->stage;
    const bool covered = id.x < machine->dispatch.x && id.y < machine->dispatch.y;
    switch (f->file) {
    case SM5_FILE_INPUT:
        return generated_attribute(f, id, offset);
    case SM5_FILE_PRIMITIVE_ID:
        return stage == SM5_STAGE_DOMAIN ? id.y : stage == SM5_STAGE_PIXEL ? 0 : id.x;
    case SM5_FILE_CONTROL_POINT_ID:
    case SM5_FILE_FORK_INSTANCE_ID:
    case SM5_FILE_JOIN_INSTANCE_ID:
    case SM5_FILE_GS_INSTANCE_ID:
        return id.y;
    case SM5_FILE_COVERAGE_IN:
        return covered ? (uint32_t)sm5_low_bits(sm5_target_samples(machine)) : 0;
    case SM5_FILE_INNER_COVERAGE:
        return covered;
    default:
        return 0;
    }
}

static sm5_word word_of(const sm5_machine *machine, const feed *f, sm5_id id, sm5_offset offset)
{
    const uint32_t element = element_of(machine, f, id);
    if (element != SM5_NONE) {
        const sm5_slot *slot = &machine->slots[f->port];
        return sm5_slot_word(slot, slot->view.start + 16 * element + 4 * f->component);
    }
    if (is_earlier_output(machine, f)) {
        return (sm5_word){.undefined = true};
    }
    if (f->port == SM5_NONE) {
        return (sm5_word){.bits = system_value(machine, f, id, offset)};
    }
    const sm5_plane *plane = &machine->bindings[f->port].plane;
    const double u = (id.x + 0.5 + offset.x) / machine->dispatch.x;
    const double v = (id.y + 0.5 + offset.y) / machine->dispatch.y;
    return (sm5_word){.bits = plane->bound ? sm5_float_bits(sm5_plane_at(plane, f->component, u, v)) : 0};
}

sm5_word sm5_input_word(const sm5_machine *machine, sm5_id id, uint32_t vertex, uint32_t number, uint32_t component,
                        sm5_offset offset)
{
    const feed f = feed_of_attribute(machine, vertex, number, component);
    return word_of(machine, &f, id, offset);
}

sm5_offset sm5_sample_offset(const sm5_machine *machine, uint32_t sample)
{
    const uint32_t count = sm5_target_samples(machine);
    return (sm5_offset){sm5_sample_position(count, sample, 0), sm5_sample_position(count, sample, 1)};
}

static void load_row(const sm5_machine *machine, uint32_t wave, sm5_lanes lanes, const feed *f, sm5_row *row)
{
    const uint32_t sample = sm5_id_of_lane(machine, wave, 0).z; /* a tile has only one */
    const sm5_offset offset = f->input.at_sample ? sm5_sample_offset(machine, sample) : (sm5_offset){0};
    row->undefined &= ~lanes;
    SM5_EACH_BIT (lane, lanes) {
        const sm5_word word = word_of(machine, f, sm5_id_of_lane(machine, wave, lane), offset);
        row->lane[lane] = word.bits;
        row->undefined |= word.undefined ? sm5_lane_bit(lane) : 0;
    }
}

void sm5_load_inputs(sm5_machine *machine, uint32_t wave)
{
    const sm5_lanes lanes = sm5_lanes_of_phase(machine, wave);
    for (sm5_file file = 0; file < SM5_FILE_LIMIT; file++) {
        const sm5_bank *bank = &machine->program->io->banks[file];
        for (uint32_t i = 0; !sm5_is_output_file(file) && i < bank->vertices * bank->registers; i++) {
            const uint32_t vertex = i / bank->registers;
            const uint32_t number = i % bank->registers;
            SM5_EACH_BIT (c, file == SM5_FILE_STREAM ? 0x3U : bank->masks[number]) { /* a stream has two counts */
                const feed f = feed_of(machine, file, vertex, number, c);
                load_row(machine, wave, lanes, &f,
                         sm5_row_of_wave(machine, wave, sm5_stage_row(machine, file, vertex, number, c)));
            }
        }
    }
}
