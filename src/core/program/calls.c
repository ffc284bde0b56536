/* Gives call and callc their label as `target`, and refuses recursion. */
#include "program/program.h"

#include <inttypes.h>
#include <stdlib.h>

static bool is_call(const sm5_statement *statement)
{
    return statement->info->code == SM5_OP_CALL || statement->info->code == SM5_OP_CALLC;
}

/* Each phase of a hull shader has labels of its own. */
static uint64_t label_key(const sm5_statement *statement, uint32_t phase)
{
    const sm5_operand *label = sm5_operand_with(statement, "l");
    return sm5_map_key(2 * phase + (label->file == SM5_FILE_LABEL), label->index[0].offset);
}

static sm5_status bad_label(const sm5_program *program, const sm5_statement *statement, const char *fault,
                            sm5_error *err)
{
    const sm5_operand *label = sm5_operand_with(statement, "l");
    return sm5_invalid(program, statement, err, "bad-flow", "%s%" PRIu32 " %s", sm5_file_by_code(label->file)->name,
                       label->index[0].offset, fault);
}

static sm5_status gather_labels(const sm5_program *program, sm5_map *labels, sm5_error *err)
{
    for (uint32_t i = 0, phase = 0, number = 0; i < program->statements.count; i++) {
        const sm5_statement *statement = &program->statements.items[i];
        phase += statement->info->kind == SM5_KIND_PHASE;
        if (statement->info->code == SM5_OP_LABEL) {
            if (sm5_map_get(labels, label_key(statement, phase)) != SM5_NONE) {
                return bad_label(program, statement, "is defined twice", err);
            }
            if (!sm5_map_put(labels, label_key(statement, phase), number)) {
                return sm5_fail_memory(err);
            }
        }
        number += sm5_is_instruction(statement);
    }
    return SM5_OK;
}

static sm5_status link_calls(sm5_program *program, const sm5_map *labels, sm5_error *err)
{
    for (uint32_t i = 0, phase = 0; i < program->statements.count; i++) {
        sm5_statement *statement = &program->statements.items[i];
        phase += statement->info->kind == SM5_KIND_PHASE;
        if (is_call(statement)) {
            statement->target = sm5_map_get(labels, label_key(statement, phase));
            if (statement->target == SM5_NONE) {
                return bad_label(program, statement, "is called, but not defined", err);
            }
        }
    }
    return SM5_OK;
}

/* The walk's state in a subroutine, kept at the number of its label. */
typedef struct visit {
    enum { UNSEEN, ACTIVE, FINISHED } state;
    uint32_t caller, next;
} visit;

/* Walks depth first from one label. Returns a call that leads back into an active subroutine, or NULL. */
static const sm5_statement *find_recursion(const sm5_program *program, visit *visits, uint32_t label)
{
    visits[label] = (visit){ACTIVE, SM5_NONE, label + 1};
    while (label != SM5_NONE) {
        visit *here = &visits[label];
        const sm5_statement *statement =
            here->next < program->instructions.count ? program->instructions.items[here->next++] : NULL;
        if (!statement || statement->info->code == SM5_OP_LABEL) {
            here->state = FINISHED;
            label = here->caller;
        } else if (is_call(statement) && visits[statement->target].state == ACTIVE) {
            return statement;
        } else if (is_call(statement) && visits[statement->target].state == UNSEEN) {
            visits[statement->target] = (visit){ACTIVE, label, statement->target + 1};
            label = statement->target;
        }
    }
    return NULL;
}

static sm5_status check_recursion(const sm5_program *program, sm5_error *err)
{
    visit *visits = calloc(program->instructions.count, sizeof *visits);
    if (!visits) {
        return sm5_fail_memory(err);
    }
    const sm5_statement *call = NULL;
    for (uint32_t i = 0; !call && i < program->instructions.count; i++) {
        if (program->instructions.items[i]->info->code == SM5_OP_LABEL && visits[i].state == UNSEEN) {
            call = find_recursion(program, visits, i);
        }
    }
    free(visits);
    return call ? bad_label(program, call, "is called from within itself, but recursion is not allowed", err) : SM5_OK;
}

sm5_status sm5_resolve_calls(sm5_program *program, sm5_error *err)
{
    sm5_map labels = {0};
    sm5_status status = gather_labels(program, &labels, err);
    if (status == SM5_OK) {
        status = link_calls(program, &labels, err);
    }
    if (status == SM5_OK && labels.count > 0) {
        status = check_recursion(program, err);
    }
    free(labels.entries);
    return status;
}
