/* Questions about one statement and its operands. */
#include "program/program.h"

bool sm5_is_instruction(const sm5_statement *statement)
{
    return statement->info->kind != SM5_KIND_DECLARE && statement->info->kind != SM5_KIND_PHASE;
}

bool sm5_declares_io(const sm5_statement *statement)
{
    return statement->info->code >= SM5_OP_DCL_INPUT && statement->info->code <= SM5_OP_DCL_OUTPUT_SIV;
}

uint32_t sm5_control_of(const sm5_statement *statement, sm5_control control)
{
    if (!strchr(statement->info->controls, (int)control)) {
        return 0;
    }
    return sm5_bits_get(statement->token, sm5_control_by_letter((char)control)->bits);
}

bool sm5_declares_range(const sm5_program *program, const sm5_statement *statement)
{
    if (program->model != 51 || statement->info->kind != SM5_KIND_DECLARE || statement->operand_count != 1) {
        return false;
    }
    const sm5_operand *operand = statement->operands;
    const size_t plain_words = strlen(statement->info->operands) - 1 + (operand->file == SM5_FILE_CONSTANTS);
    return sm5_range_name(operand->file) && operand->index_count == 3 && statement->word_count == plain_words + 1;
}

sm5_interface_range sm5_interfaces_of(const sm5_statement *statement)
{
    if (statement->info->code != SM5_OP_DCL_INTERFACE) {
        return (sm5_interface_range){0};
    }
    const uint32_t *words = statement->words;
    return (sm5_interface_range){words[0], words[2] >> 16, words + 3, statement->word_count - 3};
}

const sm5_operand *sm5_operand_with(const sm5_statement *statement, const char *roles)
{
    for (uint32_t i = 0; i < statement->operand_count; i++) {
        if (strchr(roles, statement->operands[i].role)) {
            return &statement->operands[i];
        }
    }
    return NULL;
}

const sm5_operand *sm5_resource_operand(const sm5_statement *statement)
{
    for (uint32_t i = 0; i < statement->operand_count; i++) {
        if (sm5_role_is_resource(statement->operands[i].role)) {
            return &statement->operands[i];
        }
    }
    return NULL;
}

/* The components that the results, or a store, need from a source that runs beside them. */
static uint32_t components_written(const sm5_statement *statement)
{
    uint32_t mask = 0;
    for (uint32_t i = 0; i < statement->operand_count; i++) {
        const sm5_operand *operand = &statement->operands[i];
        if (sm5_role_is_result(operand->role) || operand->role == 'W') {
            mask |= operand->mask;
        }
    }
    return mask;
}

/* Between doubles and single words, the n-th result comes from the n-th source value. */
static uint32_t components_for_doubles(const sm5_statement *statement, const sm5_operand *source)
{
    const uint32_t mask = statement->operands[0].mask;
    const bool wide_result = sm5_role_is_double(statement->operands[0].role);
    if (!sm5_role_is_double(source->role)) {
        return (mask & 1) | (mask & 4) >> 1;
    }
    return wide_result ? mask : (uint32_t)sm5_low_bits(2 * sm5_min(sm5_bit_count(mask), 2));
}

/* Before Shader Model 5, one count shifts every component. */
static bool is_scalar_count(const sm5_program *program, const sm5_statement *statement, const sm5_operand *source)
{
    const sm5_opcode code = statement->info->code;
    const bool shifts = code == SM5_OP_ISHL || code == SM5_OP_ISHR || code == SM5_OP_USHR;
    return shifts && program->model < 50 && source == &statement->operands[2];
}

uint32_t sm5_components_read(const sm5_program *program, const sm5_statement *statement, const sm5_operand *source)
{
    const sm5_operand *resource = sm5_resource_operand(statement);
    const bool declared = resource && resource->resource != SM5_NONE;
    const sm5_shape shape =
        sm5_shape_of(declared ? program->resources.items[resource->resource].info.dimension : SM5_DIM_2D);
    const uint32_t coordinates = (uint32_t)sm5_low_bits(shape.axes + (shape.layered ? 1U : 0));
    if (source->file == SM5_FILE_NULL) {
        return 0;
    }
    if (is_scalar_count(program, statement, source)) {
        return 1;
    }
    switch (source->role) {
    case 'k':
    case 'j':
    case 'z':
        return 1;
    case 'p':
        return source->file == SM5_FILE_LITERAL64 || source->selection == SM5_SELECT_SWIZZLE ? 3 : 1;
    case 'o':
        return 3;
    case '2':
    case '3':
    case '4':
        return (uint32_t)sm5_low_bits((uint32_t)(source->role - '0'));
    case 'g':
        return (uint32_t)sm5_low_bits(shape.axes);
    case 'c':
        return coordinates;
    case 'a': /* only ld on a texture has a mip, in w */
        return coordinates | (resource && resource->role == 't' && !shape.buffer && !shape.multisampled ? 8 : 0);
    default:
        return statement->info->kind == SM5_KIND_DOUBLE ? components_for_doubles(statement, source)
                                                        : components_written(statement);
    }
}

bool sm5_negates_integer(const sm5_statement *statement, const sm5_operand *source)
{
    const sm5_opcode code = statement->info->code;
    const sm5_type type = sm5_role_type(source->role);
    return type == SM5_TYPE_I32 || type == SM5_TYPE_U32 || source->role == 'z' || code == SM5_OP_AND ||
           code == SM5_OP_OR || code == SM5_OP_XOR || code == SM5_OP_NOT;
}
