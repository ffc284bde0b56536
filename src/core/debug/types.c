/* Registers have no types, but the instructions around them do. */
#include "debug/place.h"

/* How far to look, in instructions and in moves followed. */
enum { REACH = 2048, MOVES = 4 };

static bool names(const sm5_operand *operand, sm5_name name)
{
    return operand->file == name.file && operand->index[0].offset == name.number;
}

static const sm5_operand *result_in(const sm5_statement *statement, sm5_name name, uint32_t component)
{
    for (uint32_t i = 0; i < statement->operand_count; i++) {
        const sm5_operand *operand = &statement->operands[i];
        if (sm5_role_is_result(operand->role) && names(operand, name) && sm5_has_bit(operand->mask, component)) {
            return operand;
        }
    }
    return NULL;
}

static sm5_type type_of_use(const sm5_program *program, const sm5_statement *statement, sm5_name name,
                            uint32_t component)
{
    for (uint32_t i = 0; i < statement->operand_count; i++) {
        const sm5_operand *operand = &statement->operands[i];
        const bool read = sm5_role_is_value(operand->role) && names(operand, name);
        SM5_EACH_BIT (c, read ? sm5_components_read(program, statement, operand) : 0) {
            if (operand->swizzle[c] == component && sm5_role_type(operand->role) != SM5_TYPE_AUTO) {
                return sm5_role_type(operand->role);
            }
        }
    }
    return SM5_TYPE_AUTO;
}

static sm5_type first_use_after(const sm5_program *program, uint32_t writer, sm5_name name, uint32_t component)
{
    for (uint32_t i = writer + 1; i < program->instructions.count && i - writer < REACH; i++) {
        const sm5_statement *statement = program->instructions.items[i];
        const sm5_type type = type_of_use(program, statement, name, component);
        if (type != SM5_TYPE_AUTO || (name.file == SM5_FILE_TEMP && result_in(statement, name, component))) {
            return type;
        }
    }
    return SM5_TYPE_AUTO;
}

/* The nearest writer above `pc`, leaving out the other side of each if that `pc` is in. */
static uint32_t writer_before(const sm5_program *program, uint32_t pc, sm5_name name, uint32_t component)
{
    sm5_statement *const *code = program->instructions.items;
    for (uint32_t i = pc, looked = 0; i-- > 0 && looked < REACH; looked++) {
        if (result_in(code[i], name, component)) {
            return i;
        }
        if (code[i]->info->code == SM5_OP_ELSE && code[i]->target > pc) {
            i = code[code[i]->target]->target;
        }
    }
    return SM5_NONE;
}

static sm5_type infer(const sm5_program *program, uint32_t pc, sm5_name name, uint32_t component, uint32_t moves);

static sm5_type type_moved(const sm5_program *program, uint32_t writer, uint32_t component, uint32_t moves)
{
    const sm5_statement *statement = program->instructions.items[writer];
    const sm5_operand *source = &statement->operands[statement->operand_count - 1];
    if (sm5_control_of(statement, SM5_CONTROL_SATURATE) || source->negated || source->absolute) {
        return SM5_TYPE_F32;
    }
    if (source->file == SM5_FILE_TEMP || source->file == SM5_FILE_ARRAY) {
        const sm5_name from = {source->file, source->index[0].offset};
        return moves ? infer(program, writer, from, source->swizzle[component], moves - 1) : SM5_TYPE_AUTO;
    }
    return sm5_register_row(source->file, 0, 0) != SM5_NO_REF ? SM5_TYPE_U32 : SM5_TYPE_AUTO;
}

static sm5_type type_written(const sm5_program *program, uint32_t writer, const sm5_operand *result, uint32_t component,
                             uint32_t moves)
{
    const sm5_statement *statement = program->instructions.items[writer];
    const sm5_operand *memory = sm5_resource_operand(statement);
    const sm5_opcode code = statement->info->code;
    if (sm5_role_is_double(result->role)) {
        return SM5_TYPE_HEX;
    }
    if (result->role != 'B') {
        return sm5_role_type(result->role);
    }
    if (statement->info->kind == SM5_KIND_QUERY) {
        const bool whole =
            sm5_control_of(statement, SM5_CONTROL_UINT) || sm5_control_of(statement, SM5_CONTROL_RESINFO) == 2;
        return whole ? SM5_TYPE_U32 : SM5_TYPE_F32;
    }
    if (memory && memory->resource != SM5_NONE) {
        return program->resources.items[memory->resource].info.type;
    }
    return code == SM5_OP_MOV || code == SM5_OP_MOVC ? type_moved(program, writer, component, moves) : SM5_TYPE_AUTO;
}

static sm5_type infer(const sm5_program *program, uint32_t pc, sm5_name name, uint32_t component, uint32_t moves)
{
    const uint32_t writer = writer_before(program, pc, name, component);
    if (writer == SM5_NONE) {
        return SM5_TYPE_AUTO;
    }
    const sm5_operand *result = result_in(program->instructions.items[writer], name, component);
    const sm5_type type = type_written(program, writer, result, component, moves);
    return type != SM5_TYPE_AUTO ? type : first_use_after(program, writer, name, component);
}

sm5_type sm5_register_type(const sm5_program *program, uint32_t pc, sm5_name name, uint32_t component)
{
    return infer(program, sm5_min(pc, program->instructions.count), name, component, MOVES);
}
