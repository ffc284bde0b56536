/* Checks that blocks nest, and gives flow control its `target`:
 *
 *   if                      its else, or its endif
 *   else                    its endif
 *   loop                    its endloop
 *   endloop                 its loop
 *   break, breakc           the endloop or endswitch that it leaves
 *   continue, continuec     the endloop
 *   switch, case, default   the next case or default of that switch, or its endswitch
 *   call, callc             the label */
#include "program/program.h"

#include <inttypes.h>
#include <stdlib.h>

enum { MAX_NESTING = 64 };

typedef struct block {
    uint32_t start;  /* the if, loop or switch */
    uint32_t latest; /* the same, or its latest else, case or default */
} block;

typedef struct resolver {
    sm5_program *program;
    sm5_statement **code;
    uint32_t at;
    block open[MAX_NESTING];
    uint32_t depth;
    sm5_error *err;
} resolver;

#define INVALID(r, rule, ...) sm5_invalid((r)->program, (r)->code[(r)->at], (r)->err, rule, __VA_ARGS__)

static sm5_opcode code_at(const resolver *r, uint32_t number)
{
    return r->code[number]->info->code;
}

static const char *closer_of(sm5_opcode opener)
{
    return opener == SM5_OP_IF ? "endif" : opener == SM5_OP_LOOP ? "endloop" : "endswitch";
}

static sm5_status open_block(resolver *r)
{
    if (r->depth == MAX_NESTING) {
        return INVALID(r, "limit-exceeded", "blocks nest more than %d deep", MAX_NESTING);
    }
    r->open[r->depth++] = (block){r->at, r->at};
    return SM5_OK;
}

/* Chains an else, a case or an end to the innermost block, which `opener` must have started. */
static sm5_status extend_block(resolver *r, sm5_opcode opener)
{
    const char *found = r->code[r->at]->info->mnemonic;
    if (r->depth == 0) {
        return INVALID(r, "bad-flow", "found '%s' with no '%s' before it", found, sm5_opcode_by_code(opener)->mnemonic);
    }
    block *innermost = &r->open[r->depth - 1];
    const bool second_else = code_at(r, r->at) == SM5_OP_ELSE && innermost->latest != innermost->start;
    if (code_at(r, innermost->start) != opener || second_else) {
        return INVALID(r, "bad-flow", "expected '%s', found '%s'", closer_of(code_at(r, innermost->start)), found);
    }
    r->code[innermost->latest]->target = r->at;
    innermost->latest = r->at;
    return SM5_OK;
}

static sm5_status close_block(resolver *r, sm5_opcode opener)
{
    const sm5_status status = extend_block(r, opener);
    if (status != SM5_OK) {
        return status;
    }
    const uint32_t start = r->open[--r->depth].start;
    r->code[r->at]->about.nesting = r->depth;
    r->code[r->at]->target = start;
    for (uint32_t i = start + 1; opener != SM5_OP_IF && i < r->at; i++) {
        const sm5_opcode code = code_at(r, i);
        const bool leaves = code == SM5_OP_BREAK || code == SM5_OP_BREAKC;
        const bool repeats = opener == SM5_OP_LOOP && (code == SM5_OP_CONTINUE || code == SM5_OP_CONTINUEC);
        if ((leaves || repeats) && r->code[i]->target == SM5_NONE) {
            r->code[i]->target = r->at;
        }
    }
    return SM5_OK;
}

static sm5_status require_enclosing(const resolver *r, bool or_switch)
{
    for (uint32_t i = 0; i < r->depth; i++) {
        const sm5_opcode opener = code_at(r, r->open[i].start);
        if (opener == SM5_OP_LOOP || (or_switch && opener == SM5_OP_SWITCH)) {
            return SM5_OK;
        }
    }
    return INVALID(r, "bad-flow", "found '%s' outside any loop%s", r->code[r->at]->info->mnemonic,
                   or_switch ? " or switch" : "");
}

static sm5_status check_label(const resolver *r)
{
    if (r->depth > 0 || r->at == 0 || code_at(r, r->at - 1) != SM5_OP_RET) {
        return INVALID(r, "bad-flow", "a label must follow a ret that is in no block");
    }
    return SM5_OK;
}

static sm5_status resolve_blocks(resolver *r)
{
    r->code[r->at]->about.nesting = r->depth;
    switch (code_at(r, r->at)) {
    case SM5_OP_IF:
    case SM5_OP_LOOP:
    case SM5_OP_SWITCH:
        return open_block(r);
    case SM5_OP_ELSE:
        r->code[r->at]->about.nesting -= r->depth > 0;
        return extend_block(r, SM5_OP_IF);
    case SM5_OP_CASE:
    case SM5_OP_DEFAULT:
        return extend_block(r, SM5_OP_SWITCH);
    case SM5_OP_ENDIF:
        return close_block(r, SM5_OP_IF);
    case SM5_OP_ENDLOOP:
        return close_block(r, SM5_OP_LOOP);
    case SM5_OP_ENDSWITCH:
        return close_block(r, SM5_OP_SWITCH);
    case SM5_OP_BREAK:
    case SM5_OP_BREAKC:
        return require_enclosing(r, true);
    case SM5_OP_CONTINUE:
    case SM5_OP_CONTINUEC:
        return require_enclosing(r, false);
    case SM5_OP_LABEL:
        return check_label(r);
    default:
        return SM5_OK;
    }
}

static sm5_status resolve_call(const resolver *r, const sm5_words *labels)
{
    const sm5_operand *wanted = sm5_operand_with(r->code[r->at], "l");
    for (uint32_t i = 0; i < labels->count; i++) {
        const sm5_operand *label = &r->code[labels->items[i]]->operands[0];
        if (label->file == wanted->file && label->index[0].offset == wanted->index[0].offset) {
            r->code[r->at]->target = labels->items[i];
            return SM5_OK;
        }
    }
    return INVALID(r, "bad-flow", "label%" PRIu32 " is called, but not defined", wanted->index[0].offset);
}

static sm5_status resolve_calls(resolver *r)
{
    const uint32_t count = r->program->instructions.count;
    sm5_words labels = {0};
    sm5_status status = SM5_OK;
    for (uint32_t i = 0; i < count; i++) {
        if (code_at(r, i) == SM5_OP_LABEL) {
            uint32_t *label = SM5_PUSH(labels);
            if (!label) {
                free(labels.items);
                return sm5_fail_memory(r->err);
            }
            *label = i;
        }
    }
    for (r->at = 0; status == SM5_OK && r->at < count; r->at++) {
        const sm5_opcode code = code_at(r, r->at);
        status = code == SM5_OP_CALL || code == SM5_OP_CALLC ? resolve_call(r, &labels) : SM5_OK;
    }
    free(labels.items);
    return status;
}

sm5_status sm5_resolve_flow(sm5_program *program, sm5_error *err)
{
    resolver r = {.program = program, .code = program->instructions.items, .err = err};
    for (; r.at < program->instructions.count; r.at++) {
        const sm5_status status = resolve_blocks(&r);
        if (status != SM5_OK) {
            return status;
        }
    }
    if (r.depth > 0) {
        r.at = r.open[r.depth - 1].start;
        return INVALID(&r, "bad-flow", "expected '%s' for this '%s', found the end of the program",
                       closer_of(code_at(&r, r.at)), r.code[r.at]->info->mnemonic);
    }
    return resolve_calls(&r);
}
