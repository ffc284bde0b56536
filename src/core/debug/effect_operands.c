/* The sources and the results of an effect record. */
#include "debug/recorder.h"
#include "exec/calculation.h"
#include "program/print.h"

/* What the types of registers are known by. */
static sm5_name name_of(const sm5_operand *operand)
{
    return (sm5_name){operand->file, operand->index[0].offset};
}

static void read_register(const sm5_recorder *r, const sm5_operand *operand, const sm5_place *place, sm5_word words[4])
{
    const sm5_program *program = r->session->program;
    const uint32_t pc = r->effect->instruction;
    const sm5_type *replayed = r->replayed[operand - program->instructions.items[pc]->operands];
    for (uint32_t c = 0; c < 4; c++) {
        words[c] = sm5_place_word(r->session->timeline.machine, r->thread, place, c);
        if (sm5_place_is_register(place) && !sm5_is_io_file(place->file)) {
            words[c].type =
                replayed[c] != SM5_TYPE_AUTO ? replayed[c] : sm5_register_type(program, pc, name_of(operand), c);
        }
    }
}

/* Such as "r0.x + 2 = 3 + 2 = element 5". False if the index is undefined. */
static bool describe_index(const sm5_recorder *r, const sm5_index *index, const char *noun, sm5_text *text)
{
    const sm5_word word = sm5_relative_word(r->session->timeline.machine, r->thread, index->relative);
    const int32_t offset = (int32_t)index->offset;
    sm5_print_operand(text, index->relative);
    if (offset) {
        sm5_text_printf(text, " + %" PRId32, offset);
    }
    if (word.undefined) {
        sm5_text_add(text, " = undefined");
        return false;
    }
    if (offset) {
        sm5_text_printf(text, " = %" PRId32 " + %" PRId32, (int32_t)word.bits, offset);
    }
    sm5_text_printf(text, " = %s %" PRId32, noun, (int32_t)(word.bits + index->offset));
    return true;
}

static void describe_indices(const sm5_recorder *r, const sm5_operand *operand, const sm5_place *place, sm5_text *text)
{
    const sm5_machine *machine = r->session->timeline.machine;
    const bool io = sm5_is_io_file(operand->file);
    const bool counted = place->resource != SM5_NONE || place->file == SM5_FILE_IMMEDIATE_CONSTANTS;
    for (uint32_t i = 0; i < operand->index_count; i++) {
        const bool last = i + 1 == operand->index_count;
        const char *noun = last ? (io ? "register" : "element") : (io ? "vertex" : "slot");
        if (!operand->index[i].relative) {
            continue;
        }
        sm5_text_add(text, text->length ? "; " : "");
        if (describe_index(r, &operand->index[i], noun, text) && last && counted) {
            sm5_text_printf(text, " of %" PRIu32,
                            place->resource == SM5_NONE ? machine->program->immediate_constant_count
                                                        : machine->slots[place->resource].view.count);
        }
    }
}

static uint32_t modified(const sm5_statement *statement, const sm5_operand *operand, uint32_t component, uint32_t bits)
{
    if (sm5_role_is_double(operand->role) && component % 2 == 0) {
        return bits;
    }
    bits &= operand->absolute ? ~SM5_SIGN : UINT32_MAX;
    return !operand->negated ? bits : sm5_negates_integer(statement, operand) ? 0 - bits : bits ^ SM5_SIGN;
}

static void record_source(const sm5_recorder *r, const sm5_statement *statement, const sm5_operand *operand)
{
    sm5_effect_source *source = &r->effect->sources[r->effect->source_count++];
    sm5_text text = SM5_TEXT_OVER(source->text);
    sm5_print_operand(&text, operand);
    source->used = (uint8_t)sm5_components_read(r->session->program, statement, operand);
    source->absolute = operand->absolute;
    source->negated = operand->negated;
    memcpy(source->swizzle, operand->swizzle, sizeof source->swizzle);
    if (sm5_is_literal(operand)) {
        for (uint32_t c = 0; c < 4; c++) {
            source->stored[c].bits = operand->literal[operand->swizzle[c]];
        }
    } else {
        const sm5_place place = sm5_operand_place(r->session->timeline.machine, r->thread, operand);
        sm5_text name = SM5_TEXT_OVER(source->name);
        sm5_text arithmetic = SM5_TEXT_OVER(source->arithmetic);
        sm5_describe_place(r->session->timeline.machine, &place, &name);
        describe_indices(r, operand, &place, &arithmetic);
        read_register(r, operand, &place, source->stored);
    }
    SM5_EACH_BIT (c, source->used) {
        if (sm5_source_type(statement, operand, c) != SM5_TYPE_AUTO) {
            source->stored[operand->swizzle[c]].type = sm5_source_type(statement, operand, c);
        }
    }
    for (uint32_t c = 0; c < 4; c++) {
        source->value[c] = source->stored[operand->swizzle[c]];
        source->value[c].bits = modified(statement, operand, c, source->value[c].bits);
        if (source->value[c].type == SM5_TYPE_F64 && (c == 3 || operand->swizzle[c + 1] != operand->swizzle[c] + 1)) {
            source->value[c].type = SM5_TYPE_HEX;
        }
    }
}

static void record_result(sm5_recorder *r, const sm5_operand *operand)
{
    const sm5_machine *machine = r->session->timeline.machine;
    const sm5_place place = sm5_operand_place(machine, r->thread, operand);
    const uint32_t number = r->effect->result_count++;
    sm5_effect_result *result = &r->effect->results[number];
    sm5_text name = SM5_TEXT_OVER(result->name);
    sm5_text arithmetic = SM5_TEXT_OVER(result->arithmetic);
    r->results[number].operand = operand;
    r->results[number].place = place;
    result->mask = operand->mask;
    sm5_describe_place(machine, &place, &name);
    describe_indices(r, operand, &place, &arithmetic);
    read_register(r, operand, &place, result->before);
}

void sm5_record_operands(sm5_recorder *r, const sm5_statement *statement)
{
    for (uint32_t i = 0; i < statement->operand_count; i++) {
        const sm5_operand *operand = &statement->operands[i];
        if (sm5_role_is_value(operand->role) && r->effect->source_count < SM5_EFFECT_SOURCES) {
            record_source(r, statement, operand);
        } else if (sm5_role_is_result(operand->role) && operand->mask) {
            record_result(r, operand);
        }
    }
}

/* The words of the results are saturated in order, so this is the first that has not been yet. */
static void record_unsaturated(sm5_recorder *r, sm5_ref ref)
{
    const sm5_row *row = sm5_row_at(r->session->timeline.machine, ref);
    const uint32_t lane = r->thread % SM5_LANES;
    for (uint32_t i = 0; i < r->effect->result_count; i++) {
        sm5_effect_result *result = &r->effect->results[i];
        const uint32_t left = result->mask & ~r->results[i].unsaturated;
        if (left) {
            const uint32_t c = sm5_lowest_bit(left);
            result->unsaturated[c] =
                (sm5_word){.bits = row->lane[lane], .undefined = sm5_has_bit(row->undefined, lane)};
            r->results[i].unsaturated |= 1U << c;
            return;
        }
    }
}

void sm5_record_op(void *context, const sm5_op *op)
{
    sm5_recorder *r = context;
    const sm5_handlers *handlers = &r->session->timeline.machine->handlers;
    if (sm5_records_op(r) && op->run == handlers->saturate) {
        record_unsaturated(r, op->sources[0]);
    } else if (sm5_records_op(r) && op->run == handlers->saturate_double) {
        const sm5_calculation *calculation = op->detail;
        record_unsaturated(r, calculation->sources[0].low);
        record_unsaturated(r, calculation->sources[0].high);
    }
}

void sm5_record_results(const sm5_recorder *r)
{
    const sm5_machine *machine = r->session->timeline.machine;
    for (uint32_t i = 0; i < r->effect->result_count; i++) {
        sm5_effect_result *result = &r->effect->results[i];
        for (uint32_t c = 0; c < 4; c++) {
            sm5_word word = sm5_place_word(machine, r->thread, &r->results[i].place, c);
            const sm5_type type =
                sm5_has_bit(result->mask, c)
                    ? sm5_written_type(machine->program, r->effect->instruction, name_of(r->results[i].operand), c)
                    : result->before[c].type;
            word.type = type == SM5_TYPE_AUTO ? word.type : type;
            result->after[c] = word;
            result->unsaturated[c] = sm5_has_bit(r->results[i].unsaturated, c) ? result->unsaturated[c] : word;
            result->unsaturated[c].type = word.type;
        }
    }
}
