#include "program/print.h"

#include "program/message.h"
#include "program/sniff.h"

#include <inttypes.h>

static void print_flags(sm5_text *text, sm5_names names, uint32_t flags)
{
    const char *separator = " ";
    SM5_EACH_BIT (bit, flags & sm5_low_bits(names.count)) {
        sm5_text_printf(text, "%s%s", separator, names.names[bit]);
        separator = " | ";
    }
}

static void print_controls(sm5_text *text, const sm5_statement *statement, sm5_placement placement)
{
    static const char *const leads[] = {
        [SM5_PLACE_SUFFIX] = "_", [SM5_PLACE_LATE_SUFFIX] = "_", [SM5_PLACE_FIRST] = " ", [SM5_PLACE_LAST] = ", "};
    for (const char *letter = statement->info->controls; *letter; letter++) {
        const sm5_control_info *control = sm5_control_by_letter(*letter);
        const uint32_t value = sm5_bits_get(statement->token, control->bits);
        if (control->placement != placement) {
            continue;
        }
        if (placement == SM5_PLACE_FLAGS) {
            print_flags(text, control->names, value);
        } else if (placement == SM5_PLACE_NUMBER) {
            sm5_text_printf(text, " %" PRIu32, value);
        } else if (placement == SM5_PLACE_SAMPLES) {
            if (sm5_shape_of((sm5_dimension)sm5_control_of(statement, SM5_CONTROL_DIMENSION)).multisampled) {
                sm5_text_printf(text, "(%" PRIu32 ")", value);
            }
        } else if (*control->names.names[value]) {
            sm5_text_printf(text, "%s%s", leads[placement], control->names.names[value]);
        }
    }
}

static void print_return_types(sm5_text *text, uint32_t types)
{
    for (uint32_t c = 0; c < 4; c++) {
        sm5_text_printf(text, "%s%s", c ? "," : "(", sm5_name_of(sm5_return_type_names, sm5_field(types, 4 * c, 4)));
    }
    sm5_text_add(text, ")");
}

static void print_precise(sm5_text *text, const sm5_statement *statement)
{
    const uint32_t mask = sm5_is_instruction(statement) ? sm5_bits_get(statement->token, SM5_BITS_PRECISE) : 0;
    if (mask == 0xf) {
        sm5_text_add(text, " [precise]");
    } else if (mask) {
        sm5_text_add(text, " [precise(");
        sm5_text_mask(text, mask);
        sm5_text_add(text, ")]");
    }
}

static void print_mnemonic(sm5_text *text, const sm5_statement *statement, sm5_detail detail)
{
    const bool indexable = statement->dimension && detail != SM5_DETAIL_BRIEF;
    sm5_text_add(text, statement->info->mnemonic);
    if (detail == SM5_DETAIL_LISTING && sm5_control_of(statement, SM5_CONTROL_FENCE_GROUP)) {
        sm5_text_add(text, "_sat");
    }
    print_controls(text, statement, SM5_PLACE_SUFFIX);
    print_controls(text, statement, SM5_PLACE_SAMPLES);
    sm5_text_printf(text, "%s%s", statement->has_offsets ? "_aoffimmi" : "", indexable ? "_indexable" : "");
    print_precise(text, statement);
    if (statement->has_offsets) {
        sm5_text_printf(text, "(%d,%d,%d)", statement->offsets[0], statement->offsets[1], statement->offsets[2]);
    }
    if (indexable) {
        sm5_text_printf(text, "(%s", sm5_name_of(sm5_dimension_names, statement->dimension));
        if (statement->dimension == SM5_DIM_STRUCTURED) {
            sm5_text_printf(text, ", stride=%" PRIu32, statement->stride);
        }
        sm5_text_add(text, ")");
    }
    if (statement->return_types && detail != SM5_DETAIL_BRIEF) {
        print_return_types(text, statement->return_types);
    }
    print_controls(text, statement, SM5_PLACE_LATE_SUFFIX);
}

static void print_range(sm5_text *text, const sm5_statement *statement)
{
    const sm5_operand *operand = statement->operands;
    const sm5_index *index = operand->index;
    sm5_text_printf(text, "%s%" PRIu32 "[%" PRIu32 ":", sm5_range_name(operand->file), index[0].offset,
                    index[1].offset);
    if (index[2].offset == SM5_NONE) {
        sm5_text_add(text, "*]");
    } else {
        sm5_text_printf(text, "%" PRIu32 "]", index[2].offset);
    }
    if (operand->file == SM5_FILE_CONSTANTS) {
        sm5_text_printf(text, "[%" PRIu32 "]", statement->words[0]);
    }
}

static void print_operands(sm5_text *text, const sm5_statement *statement, bool ranged)
{
    const sm5_operand *operand = statement->operands;
    const uint32_t *word = statement->words;
    const char *roles = statement->info->operands;
    if (strchr(roles, 'R')) { /* the listing has the return types first, and the tokens last */
        sm5_text_add(text, " ");
        print_return_types(text, *word);
    }
    for (const char *role = roles; *role && *role != 'R'; role++) {
        sm5_text_add(text, role == roles || statement->info->code == SM5_OP_DCL_INDEX_RANGE ? " " : ", ");
        if (*role == '#') {
            sm5_text_printf(text, "%" PRIu32, *word++);
        } else if (*role == 'N') {
            sm5_text_add(text, sm5_name_of(sm5_system_value_names, *word++));
        } else if (*role == '$') {
            sm5_text_add(text, "l(");
            sm5_print_literal(text, *word++, 'f');
            sm5_text_add(text, ")");
        } else if (ranged) {
            print_range(text, statement);
        } else {
            sm5_print_operand_of(text, statement, operand++);
        }
    }
}

static void print_constants(sm5_text *text, const sm5_statement *statement)
{
    sm5_text_add(text, " {");
    for (uint32_t i = 0; i < statement->word_count / 4 * 4; i++) {
        sm5_text_add(text, i == 0 ? " { " : i % 4 == 0 ? ",\n                              { " : ", ");
        sm5_print_literal(text, statement->words[i], 'b');
        sm5_text_add(text, i % 4 == 3 ? "}" : "");
    }
    sm5_text_add(text, " }");
}

static void print_list(sm5_text *text, const char *prefix, const sm5_statement *statement, uint32_t first)
{
    sm5_text_add(text, " = {");
    for (uint32_t i = first; i < statement->word_count; i++) {
        sm5_text_printf(text, "%s%s%" PRIu32, i > first ? ", " : "", prefix, statement->words[i]);
    }
    sm5_text_add(text, "}");
}

static void print_arguments(sm5_text *text, const sm5_statement *statement, bool ranged)
{
    const uint32_t *words = statement->words;
    switch (statement->info->code) {
    case SM5_OP_CUSTOM_DATA:
        print_constants(text, statement);
        break;
    case SM5_OP_PRINTF:
    case SM5_OP_ERRORF:
        sm5_print_message(text, &statement->message);
        break;
    case SM5_OP_DCL_INDEXABLE_TEMP:
        sm5_text_printf(text, " x%" PRIu32 "[%" PRIu32 "], %" PRIu32, words[0], words[1], words[2]);
        break;
    case SM5_OP_DCL_FUNCTION_BODY:
        sm5_text_printf(text, " fb%" PRIu32, words[0]);
        break;
    case SM5_OP_DCL_FUNCTION_TABLE:
        sm5_text_printf(text, " ft%" PRIu32, words[0]);
        print_list(text, "fb", statement, 2);
        break;
    case SM5_OP_DCL_INTERFACE:
        sm5_text_printf(text, " fp%" PRIu32 "[%" PRIu32 "][%" PRIu32 "]", words[0], sm5_interfaces_of(statement).count,
                        words[1]);
        print_list(text, "ft", statement, 3);
        break;
    case SM5_OP_FCALL:
        sm5_text_add(text, " ");
        sm5_print_operand(text, &statement->operands[0]);
        sm5_text_printf(text, "[%" PRIu32 "]", words[0]);
        break;
    default:
        print_operands(text, statement, ranged);
    }
}

void sm5_print_statement(sm5_text *text, const sm5_program *program, const sm5_statement *statement, sm5_detail detail)
{
    const bool ranged = sm5_declares_range(program, statement);
    if (statement->info->code == SM5_OP_CUSTOM_DATA &&
        sm5_bits_get(statement->token, SM5_BITS_DATA_CLASS) != SM5_DATA_CONSTANTS) {
        sm5_text_printf(text, "// %" PRIu32 " words of custom data", statement->word_count);
        return;
    }
    print_mnemonic(text, statement, detail);
    print_controls(text, statement, SM5_PLACE_FIRST);
    print_controls(text, statement, SM5_PLACE_NUMBER);
    print_controls(text, statement, SM5_PLACE_FLAGS);
    print_arguments(text, statement, ranged);
    print_controls(text, statement, SM5_PLACE_LAST);
    if (ranged) {
        sm5_text_printf(text, ", space=%" PRIu32, statement->words[statement->word_count - 1]);
    }
    const sm5_opcode_info *info = statement->info;
    const bool bare = !*info->operands && !*info->controls && !statement->message.format;
    if (detail == SM5_DETAIL_LISTING &&
        (bare || info->code == SM5_OP_DCL_INPUT_PRIMITIVE || info->code == SM5_OP_DCL_OUTPUT_TOPOLOGY)) {
        sm5_text_add(text, " ");
    }
}

sm5_status sm5_program_disassemble(const sm5_program *program, char **out, sm5_error *err)
{
    sm5_text text = {0};
    if (program->reflection.present) {
        sm5_print_header(&text, program);
    }
    const size_t code = text.length;
    sm5_text_printf(&text, "%s\n", program->profile);
    for (uint32_t i = 0; i < program->statements.count; i++) {
        const sm5_statement *statement = &program->statements.items[i];
        sm5_text_printf(&text, "%*s", 2 * (int)statement->about.nesting, "");
        sm5_print_statement(&text, program, statement, SM5_DETAIL_LISTING);
        sm5_text_add(&text, "\n");
    }
    if (!text.failed && sm5_rounded_float_line(text.data + code)) {
        sm5_text_add(&text, SM5_EXACT_NOTE "\n");
    }
    if (program->reflection.present) {
        sm5_text_printf(&text, "// Approximately %" PRIu32 " instruction slots used\n",
                        program->reflection.instruction_slots);
    }
    *out = sm5_text_take(&text);
    return *out ? SM5_OK : sm5_fail_memory(err);
}
