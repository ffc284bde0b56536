/* Where the search for a value's cause starts from. */
#include "debug/member.h"
#include "debug/why.h"
#include "exec/undefined.h"

static sm5_origin origin_of(const sm5_machine *machine, const sm5_reading *reading)
{
    const sm5_place *place = &reading->place;
    sm5_origin origin;
    if (reading->undefined && sm5_place_is_register(place)) {
        const uint32_t thread = reading->act.thread;
        const sm5_row *row = sm5_row_of_wave(machine, thread / SM5_LANES, sm5_place_row(machine, place, 0));
        if (sm5_has_bit(row->traced, thread % SM5_LANES)) {
            return sm5_origin_in_row(machine, row, thread % SM5_LANES);
        }
    } else if (sm5_place_is_memory(place) && sm5_shadow_is_undefined(&machine->slots[place->resource].memory->shadow,
                                                                     sm5_place_word_byte(machine, place, 0), &origin)) {
        return origin;
    }
    return (sm5_origin){.rule = SM5_RULE_UNINIT};
}

static void name_system_value(sm5_generated value, uint32_t component, sm5_text *text)
{
    static const char *const names[] = {
        [SM5_SV_POSITION] = "SV_Position",        [SM5_SV_VERTEX_ID] = "SV_VertexID",
        [SM5_SV_PRIMITIVE_ID] = "SV_PrimitiveID", [SM5_SV_INSTANCE_ID] = "SV_InstanceID",
        [SM5_SV_FRONT_FACE] = "SV_IsFrontFace",   [SM5_SV_SAMPLE_INDEX] = "SV_SampleIndex",
    };
    sm5_text_add(text, names[value] ? names[value] : "");
    if (value == SM5_SV_POSITION) {
        sm5_text_printf(text, ".%c", "xyzw"[component]);
    }
}

static void name_port(const sm5_machine *machine, sm5_input_source source, sm5_text *text)
{
    const sm5_resource_info *info = &machine->slots[source.port].resource->info;
    sm5_text_add(text, info->name ? info->name : info->slot);
    if (source.element != SM5_NONE) {
        sm5_text_printf(text, "[%" PRIu32 "]", source.element);
    }
    sm5_text_printf(text, ".%c", "xyzw"[source.component]);
}

/* Says what fills a word of an invocation's input register. What an earlier hull phase has put out leads on. */
static void trace_input(const sm5_machine *machine, sm5_id id, sm5_place input, sm5_lead *lead)
{
    const uint32_t c = input.picks[0];
    const sm5_input_source source = sm5_source_of_input(machine, id, input.file, input.element, input.number, c);
    sm5_text text = SM5_TEXT_OVER(lead->cause.input);
    lead->open = false;
    lead->cause.resource = source.port;
    if (source.port == SM5_NONE) {
        name_system_value(input.file == SM5_FILE_INPUT ? machine->program->io->inputs[input.number][c].generated
                                                       : SM5_SV_NONE,
                          c, &text);
    } else if (machine->slots[source.port].resource->info.kind == SM5_RESOURCE_INPUT) {
        name_port(machine, source, &text);
    } else if (source.element != SM5_NONE) {
        const sm5_place output = sm5_element_place(machine, source.port, source.element);
        lead->reading.place = sm5_narrow_place(&output, source.component);
        lead->open = true;
    }
}

/* Follows a word of a stage's input, and of the control points that a hull shader only passes on. */
static void trace_stage(const sm5_machine *machine, sm5_lead *lead)
{
    const sm5_io *io = machine->program->io;
    const sm5_place *place = &lead->reading.place;
    if (place->resource == SM5_NONE && sm5_is_io_file(place->file) && !sm5_is_output_file(place->file)) {
        if (!lead->reading.undefined || sm5_has_bit(io->banks[place->file].masks[place->number], place->picks[0])) {
            trace_input(machine, lead->cause.when.thread, *place, lead);
        } else {
            lead->cause.kind = SM5_CAUSE_UNWRITTEN;
        }
    }
    if (io->passes_through && place->file == SM5_FILE_OUTPUT && sm5_place_is_port(place) && !lead->reading.undefined) {
        const uint32_t points = sm5_control_point_count(machine->program);
        const sm5_place input = sm5_io_place(machine, SM5_FILE_INPUT, place->number, place->element % points);
        trace_input(machine, (sm5_id){place->element / points, 0, 0}, sm5_narrow_place(&input, place->picks[0]), lead);
    }
}

sm5_lead sm5_lead_at(const sm5_session *session, const sm5_place *place, uint32_t i, uint32_t thread, sm5_type type)
{
    const sm5_machine *machine = session->timeline.machine;
    const sm5_word word = sm5_place_word(machine, thread, place, i);
    sm5_place shown = sm5_narrow_place(place, i);
    sm5_lead lead = {
        .cause = {.word_count = 1,
                  .words = {word},
                  .kind = place->file == SM5_FILE_IMMEDIATE_CONSTANTS ? SM5_CAUSE_LITERAL : SM5_CAUSE_INPUT,
                  .resource = place->resource,
                  .instruction = SM5_NONE,
                  .when = sm5_instant_at(session, machine->at.moment, thread, SM5_STOP_STEP)},
        .open = place->resource != SM5_NONE || sm5_place_is_register(place),
        .reading = {.place = shown, .act = {machine->at.moment, thread}, .undefined = word.undefined},
        .phase = machine->at.stage_phase};
    lead.origin = origin_of(machine, &lead.reading);
    const sm5_type declared = sm5_member_at(machine, place, i, lead.cause.member, sizeof lead.cause.member);
    if (type != SM5_TYPE_AUTO || declared != SM5_TYPE_AUTO) {
        lead.cause.words[0].type = type == SM5_TYPE_AUTO ? declared : type;
    }
    if (type == SM5_TYPE_F64) {
        shown.picks[shown.count++] = (uint16_t)(shown.picks[0] + 1);
        lead.cause.words[lead.cause.word_count++] = sm5_place_word(machine, thread, &shown, 1);
    }
    sm5_text text = SM5_TEXT_OVER(lead.cause.place);
    sm5_describe_place(machine, &shown, &text);
    if (machine->program->io) {
        trace_stage(machine, &lead);
    }
    return lead;
}

sm5_status sm5_lead_to_sender(sm5_session *session, sm5_lead *lead, sm5_error *err)
{
    const sm5_writer_found sender = lead->writer;
    const sm5_status status = sm5_timeline_return(&session->timeline, sender.act.moment, err);
    if (status == SM5_OK) {
        const sm5_cause cause = lead->cause;
        *lead = sm5_lead_at(session, &sender.sent, lead->reading.place.picks[0], sender.act.thread, SM5_TYPE_AUTO);
        lead->cause = cause;
        lead->reading.same_tick = true; /* a shader with no ret ends with an instruction that may write it */
    }
    return status;
}
