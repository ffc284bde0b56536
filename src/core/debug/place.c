#include "debug/place.h"

#include "check/bounds.h"
#include "exec/indexed.h"
#include "exec/linkage.h"
#include "program/link.h"

static uint32_t words_in(const sm5_machine *machine, const sm5_place *place)
{
    if (place->resource != SM5_NONE) {
        const sm5_view *view = &machine->slots[place->resource].view;
        return view->format ? 4 : view->stride / 4;
    }
    if (place->file == SM5_FILE_THREAD_ID || place->file == SM5_FILE_GROUP_ID || place->file == SM5_FILE_ID_IN_GROUP ||
        place->file == SM5_FILE_DOMAIN_POINT) {
        return 3;
    }
    return sm5_file_by_code(place->file)->size;
}

/* Each phase of a hull shader declares its own arrays. This is the running phase's, or else the nearest. */
static uint32_t array_of_phase(const sm5_machine *machine, uint32_t number)
{
    const sm5_program *program = machine->program;
    const uint32_t end = sm5_end_statement(program, &program->io->phases[machine->at.stage_phase]);
    uint32_t found = SM5_NONE;
    for (uint32_t i = 0; i < program->resources.count; i++) {
        const sm5_resource *array = &program->resources.items[i];
        if (array->file == SM5_FILE_ARRAY && array->number == number &&
            (found == SM5_NONE || array->declaration < program->statements.items + end)) {
            found = i;
        }
    }
    return found;
}

sm5_place sm5_whole_place(const sm5_machine *machine, sm5_file file, uint32_t number, uint32_t element)
{
    sm5_place place = {.file = file, .number = number, .resource = SM5_NONE, .element = element};
    if (file == SM5_FILE_ARRAY && machine->program->stage == SM5_STAGE_HULL) {
        place.resource = array_of_phase(machine, number);
    } else if (file != SM5_FILE_TEMP) {
        place.resource = sm5_resource_number(machine->program, file, number);
    }
    place.count = words_in(machine, &place);
    return place;
}

sm5_place sm5_element_place(const sm5_machine *machine, uint32_t resource, uint32_t element)
{
    const sm5_name name = machine->slots[resource].name;
    sm5_place place = {.file = name.file, .number = name.number, .resource = resource, .element = element};
    place.count = words_in(machine, &place);
    return place;
}

sm5_place sm5_io_place(const sm5_machine *machine, sm5_file file, uint32_t number, uint32_t vertex)
{
    sm5_place place = {
        .file = file, .number = sm5_file_by_code(file)->indices ? number : 0, .resource = SM5_NONE, .element = vertex};
    place.count = words_in(machine, &place);
    return place;
}

sm5_word sm5_relative_word(const sm5_machine *machine, uint32_t thread, const sm5_operand *relative)
{
    if (sm5_is_literal(relative)) {
        return (sm5_word){.bits = relative->literal[0]};
    }
    const sm5_place place = sm5_operand_place(machine, thread, relative);
    sm5_word word = sm5_place_word(machine, thread, &place, relative->swizzle[0]);
    word.bits &= relative->absolute ? ~SM5_SIGN : UINT32_MAX;
    word.bits = relative->negated ? 0 - word.bits : word.bits;
    return word;
}

static uint32_t index_value(const sm5_machine *machine, uint32_t thread, const sm5_index *index)
{
    return index->offset + (index->relative ? sm5_relative_word(machine, thread, index->relative).bits : 0);
}

/* What sm5_whole_place() knows the operand's register or resource by. */
static uint32_t number_of(const sm5_machine *machine, uint32_t thread, const sm5_operand *operand)
{
    if (!operand->ranged && !operand->picks) {
        return operand->index[0].offset;
    }
    const uint32_t slot = index_value(machine, thread, sm5_slot_index(operand));
    const uint32_t resource = operand->picks ? sm5_picked_resource(machine->program, operand, slot) : operand->resource;
    return resource == SM5_NONE ? SM5_NONE : machine->slots[resource].name.number;
}

sm5_place sm5_operand_place(const sm5_machine *machine, uint32_t thread, const sm5_operand *operand)
{
    const uint32_t element =
        index_value(machine, thread, &operand->index[operand->index_count ? operand->index_count - 1 : 0]);
    if (sm5_is_io_file(operand->file)) {
        return sm5_io_place(machine, operand->file, element,
                            operand->index_count > 1 ? index_value(machine, thread, operand->index) : 0);
    }
    return sm5_whole_place(machine, operand->file, number_of(machine, thread, operand),
                           operand->file == SM5_FILE_TEMP ? 0 : element);
}

bool sm5_place_is_output(const sm5_machine *machine, const sm5_place *place)
{
    return place->resource != SM5_NONE && place->file != SM5_FILE_STREAM &&
           machine->slots[place->resource].resource->info.kind == SM5_RESOURCE_OUTPUT;
}

bool sm5_place_exists(const sm5_machine *machine, const sm5_place *place)
{
    if (place->resource != SM5_NONE) {
        const sm5_view *view = &machine->slots[place->resource].view;
        return place->element < view->count || (place->file == SM5_FILE_CONSTANTS && !view->bound);
    }
    if (place->file == SM5_FILE_IMMEDIATE_CONSTANTS) {
        return place->element < machine->program->immediate_constant_count;
    }
    return sm5_is_io_file(place->file) ? sm5_place_row(machine, place, 0) != SM5_NO_REF
                                       : place->file != SM5_FILE_CONSTANTS;
}

bool sm5_place_is_memory(const sm5_place *place)
{
    return place->file == SM5_FILE_SRV || place->file == SM5_FILE_UAV || place->file == SM5_FILE_SHARED;
}

uint32_t sm5_place_byte(const sm5_machine *machine, const sm5_place *place)
{
    const sm5_view *view = &machine->slots[place->resource].view;
    return view->start + place->element * view->stride;
}

uint32_t sm5_place_word_byte(const sm5_machine *machine, const sm5_place *place, uint32_t i)
{
    const sm5_format *format = machine->slots[place->resource].view.format;
    const uint32_t word = sm5_place_pick(place, i);
    return sm5_place_byte(machine, place) + 4 * (format ? format->shift[word] / 32U : word);
}

sm5_ref sm5_place_row(const sm5_machine *machine, const sm5_place *place, uint32_t i)
{
    const uint32_t word = sm5_place_pick(place, i);
    if (sm5_is_io_file(place->file)) {
        return sm5_stage_row(machine, place->file, place->element, place->number, word);
    }
    return place->file == SM5_FILE_ARRAY
               ? SM5_REF(machine->code.array_rows[place->resource] + 4 * place->element + word)
               : sm5_register_row(place->file, place->number, word);
}

sm5_place sm5_narrow_place(const sm5_place *place, uint32_t i)
{
    sm5_place word = *place;
    word.picks[0] = (uint16_t)sm5_place_pick(place, i);
    word.picked = true;
    word.count = 1;
    return word;
}

static sm5_word row_word(const sm5_machine *machine, uint32_t thread, sm5_ref ref, sm5_type type)
{
    if (ref == SM5_NO_REF) {
        return (sm5_word){.type = type};
    }
    const sm5_row *row = sm5_row_of_wave(machine, thread / SM5_LANES, ref);
    return (sm5_word){row->lane[thread % SM5_LANES], type, sm5_has_bit(row->undefined, thread % SM5_LANES)};
}

/* An input or an output has the type that its signature gives. */
static sm5_word io_word(const sm5_machine *machine, uint32_t thread, const sm5_place *place, uint32_t i)
{
    const sm5_program *program = machine->program;
    const sm5_ref row = sm5_place_row(machine, place, i);
    if (row == SM5_NO_REF) {
        return (sm5_word){.undefined = true};
    }
    const sm5_file file = place->file == SM5_FILE_CONTROL_POINT_IN    ? SM5_FILE_INPUT
                          : place->file == SM5_FILE_CONTROL_POINT_OUT ? SM5_FILE_OUTPUT
                                                                      : place->file;
    const sm5_io_input *input =
        file == SM5_FILE_INPUT ? &program->io->inputs[place->number][sm5_place_pick(place, i)] : NULL;
    const uint32_t port =
        input && input->packed != SM5_NONE ? input->packed : sm5_port_of(program, file, place->number, 0);
    const bool counts =
        (input && input->generated > SM5_SV_POSITION) || (port == SM5_NONE && sm5_file_by_code(file)->size == 1);
    return row_word(machine, thread, row,
                    counts             ? SM5_TYPE_U32
                    : port == SM5_NONE ? SM5_TYPE_F32
                                       : program->resources.items[port].info.type);
}

sm5_word sm5_place_word(const sm5_machine *machine, uint32_t thread, const sm5_place *place, uint32_t i)
{
    const uint32_t word = sm5_place_pick(place, i);
    if (place->resource == SM5_NONE && sm5_is_io_file(place->file)) {
        return io_word(machine, thread, place, i);
    }
    if (place->file == SM5_FILE_THIS) {
        return sm5_this_word(machine, place->element, word);
    }
    if (place->resource == SM5_NONE && place->file != SM5_FILE_IMMEDIATE_CONSTANTS) {
        return row_word(machine, thread, sm5_place_row(machine, place, i),
                        place->file == SM5_FILE_TEMP ? SM5_TYPE_AUTO : SM5_TYPE_U32);
    }
    const sm5_slot *slot = place->resource == SM5_NONE ? NULL : &machine->slots[place->resource];
    if (!slot || place->file == SM5_FILE_CONSTANTS) {
        sm5_rule rule = SM5_RULE_NONE;
        return sm5_constant(machine, slot, place->element, word, &rule);
    }
    if (place->file == SM5_FILE_ARRAY) {
        return place->element < slot->view.count
                   ? row_word(machine, thread, sm5_place_row(machine, place, i), SM5_TYPE_AUTO)
                   : (sm5_word){.undefined = true};
    }
    if (!slot->view.format) {
        return sm5_slot_word(slot, sm5_place_byte(machine, place) + 4 * word);
    }
    sm5_word channels[4];
    sm5_slot_texel(slot, sm5_place_byte(machine, place), channels);
    return channels[word];
}

static void describe_element(const sm5_machine *machine, const sm5_place *place, sm5_text *text)
{
    const sm5_slot *slot = place->resource == SM5_NONE ? NULL : &machine->slots[place->resource];
    if (slot && slot->view.format) {
        sm5_describe_word(slot->resource, &slot->view, place->element * slot->view.stride, text);
    } else if (slot || place->file == SM5_FILE_IMMEDIATE_CONSTANTS || place->file == SM5_FILE_THIS) {
        sm5_text_printf(text, "%s[%" PRIu32 "]", slot ? slot->resource->info.slot : sm5_file_by_code(place->file)->name,
                        place->element);
    } else if (sm5_is_io_file(place->file) && sm5_has_vertices(machine->program, place->file)) {
        sm5_text_printf(text, "%s[%" PRIu32 "][%" PRIu32 "]", sm5_file_by_code(place->file)->name, place->element,
                        place->number);
    } else {
        sm5_text_name(text, (sm5_name){place->file, sm5_file_by_code(place->file)->indices ? place->number : SM5_NONE});
    }
}

void sm5_describe_place(const sm5_machine *machine, const sm5_place *place, sm5_text *text)
{
    const uint32_t words = words_in(machine, place);
    describe_element(machine, place, text);
    for (uint32_t i = 0; place->picked && words > 1 && i < place->count; i++) {
        if (words <= 4) {
            sm5_text_printf(text, "%s%c", i ? "" : ".", "xyzw"[place->picks[i]]);
        } else {
            sm5_text_printf(text, "%s%u%s", i ? "," : "[", place->picks[i], i + 1 < place->count ? "" : "]");
        }
    }
}
