#include "debug/types.h"

#include "exec/code.h"

/* How far to look, in instructions, in moves followed and in writers asked. */
enum { REACH = 2048, MOVES = 4, WRITERS = 16 };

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

static sm5_type half_of_double(uint32_t component)
{
    return component % 2 ? SM5_TYPE_HEX : SM5_TYPE_F64;
}

sm5_type sm5_source_type(const sm5_statement *statement, const sm5_operand *source, uint32_t c)
{
    if (statement->info->code == SM5_OP_F16TOF32) {
        return SM5_TYPE_F16;
    }
    return sm5_role_is_double(source->role) ? half_of_double(c) : sm5_role_type(source->role);
}

static sm5_type type_of_use(const sm5_program *program, const sm5_statement *statement, sm5_name name,
                            uint32_t component)
{
    for (uint32_t i = 0; i < statement->operand_count; i++) {
        const sm5_operand *operand = &statement->operands[i];
        const bool read = sm5_role_is_value(operand->role) && names(operand, name);
        SM5_EACH_BIT (c, read ? sm5_components_read(program, statement, operand) : 0) {
            if (operand->swizzle[c] == component && sm5_source_type(statement, operand, c) != SM5_TYPE_AUTO) {
                return sm5_source_type(statement, operand, c);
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

static sm5_typing infer(const sm5_program *program, uint32_t pc, sm5_name name, uint32_t component, uint32_t moves);

static sm5_type type_moved(const sm5_program *program, uint32_t writer, uint32_t component, uint32_t moves)
{
    const sm5_statement *statement = program->instructions.items[writer];
    const sm5_operand *source = &statement->operands[statement->operand_count - 1];
    if (sm5_control_of(statement, SM5_CONTROL_SATURATE) || source->negated || source->absolute) {
        return SM5_TYPE_F32;
    }
    if (source->file == SM5_FILE_TEMP || source->file == SM5_FILE_ARRAY) {
        const sm5_name from = {source->file, source->index[0].offset};
        const sm5_typing moved =
            moves ? infer(program, writer, from, source->swizzle[component], moves - 1) : (sm5_typing){0};
        return moved.certain && (moved.type != SM5_TYPE_F64 || component % 2 == 0) ? moved.type : SM5_TYPE_AUTO;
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
        return half_of_double(component);
    }
    if (code == SM5_OP_F32TOF16) {
        return SM5_TYPE_F16;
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

static sm5_type type_given(const sm5_program *program, uint32_t writer, sm5_name name, uint32_t component,
                           uint32_t moves)
{
    const sm5_operand *result = result_in(program->instructions.items[writer], name, component);
    const sm5_type type = result ? type_written(program, writer, result, component, moves) : SM5_TYPE_AUTO;
    return type != SM5_TYPE_AUTO ? type : first_use_after(program, writer, name, component);
}

/* Gathers the opinions of the instructions that can have written a component last. */
typedef struct poll {
    const sm5_program *program;
    sm5_name name;
    uint32_t component, moves;
    uint32_t writers;
    sm5_typing typing;
} poll;

/* Returns whether the instruction writes it. */
static bool ask(poll *p, uint32_t instruction)
{
    if (!result_in(p->program->instructions.items[instruction], p->name, p->component)) {
        return false;
    }
    if (p->writers++ >= WRITERS) {
        p->typing.certain = false;
        return true;
    }
    /* Only the nearest is followed through moves, which keeps the work linear. */
    const sm5_type type = type_given(p->program, instruction, p->name, p->component, p->writers == 1 ? p->moves : 0);
    p->typing.certain &= p->writers == 1 || type == p->typing.type;
    p->typing.type = p->typing.type == SM5_TYPE_AUTO ? type : p->typing.type;
    return true;
}

/* Goes up from `pc` to a writer that every path passes: one in a block that encloses all that lies between. */
static sm5_typing infer(const sm5_program *program, uint32_t pc, sm5_name name, uint32_t component, uint32_t moves)
{
    sm5_statement *const *code = program->instructions.items;
    poll p = {program, name, component, moves, .typing.certain = true};
    uint32_t outermost = pc < program->instructions.count ? code[pc]->about.nesting : 0;
    uint32_t looked = 0;
    for (uint32_t i = pc; i-- > 0 && looked++ < REACH;) {
        const sm5_opcode opcode = code[i]->info->code;
        if (ask(&p, i) && code[i]->about.nesting <= outermost && name.file == SM5_FILE_TEMP) {
            return p.typing;
        }
        if (opcode == SM5_OP_ELSE && code[i]->target > pc) {
            i = code[code[i]->target]->target;
        } else if (opcode == SM5_OP_LOOP && code[i]->target >= pc) {
            for (uint32_t later = pc; later < code[i]->target && looked++ < REACH; later++) {
                ask(&p, later);
            }
        } else if (opcode == SM5_OP_CASE || opcode == SM5_OP_DEFAULT || opcode == SM5_OP_LABEL ||
                   opcode == SM5_OP_CALL || opcode == SM5_OP_CALLC) {
            p.typing.certain = false;
        }
        outermost = sm5_min(outermost, code[i]->about.nesting);
    }
    p.typing.certain &= looked < REACH;
    return p.typing;
}

sm5_type sm5_written_type(const sm5_program *program, uint32_t writer, sm5_name name, uint32_t component)
{
    return type_given(program, writer, name, component, MOVES);
}

sm5_typing sm5_register_typing(const sm5_program *program, uint32_t pc, sm5_name name, uint32_t component)
{
    sm5_typing typing = infer(program, sm5_min(pc, program->instructions.count), name, component, MOVES);
    typing.certain &= pc < program->instructions.count; /* a thread that has returned may have done so early */
    return typing;
}
