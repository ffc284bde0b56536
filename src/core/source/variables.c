/* Which variable a name means, and where it lives. */
#include "source/variables.h"

static bool covers(const sm5_residence *residence, uint32_t instruction)
{
    return instruction >= residence->first && instruction < residence->end;
}

bool sm5_is_resident(const sm5_variable *variable, uint32_t instruction)
{
    for (const sm5_residence *residence = variable->residences; residence; residence = residence->next) {
        if (covers(residence, instruction)) {
            return true;
        }
    }
    return false;
}

/* An old copy can outlast an assignment to another register, so the residence that began last counts. */
bool sm5_home_of(const sm5_variable_part *scalar, uint32_t instruction, sm5_home *out)
{
    const sm5_residence *latest = NULL;
    for (const sm5_residence *r = scalar->variable->residences; r; r = r->next) {
        if (covers(r, instruction) && scalar->offset - r->offset < r->size && (!latest || r->first > latest->first)) {
            latest = r;
        }
    }
    if (latest) {
        *out = latest->home;
        out->byte += scalar->offset - latest->offset;
    }
    return latest != NULL;
}

/* Blocks are not recorded, so of several with one name the last that has a location is taken to be the innermost. */
static const sm5_variable *find_in(const sm5_activation *scope, uint32_t instruction, const char *name, size_t length)
{
    const sm5_variable *found = NULL;
    for (const sm5_variable *variable = scope->variables; variable; variable = variable->next) {
        if (sm5_is_named(variable->info.name, name, length) && (!found || sm5_is_resident(variable, instruction))) {
            found = variable;
        }
    }
    return found;
}

static const sm5_activation *scope_at(const sm5_program *program, uint32_t instruction, uint32_t frame)
{
    const sm5_frame *found = (const sm5_frame *)sm5_source_frame_at(program, instruction, frame);
    return found ? found->scope : NULL;
}

/* A static in r# is tracked by the functions that use it, and the innermost of them knows best. */
static const sm5_variable *find_static(const sm5_program *program, uint32_t instruction, const char *name,
                                       size_t length)
{
    for (const sm5_activation *scope = scope_at(program, instruction, 0); scope; scope = scope->parent) {
        const sm5_variable *variable = find_in(scope, instruction, name, length);
        if (variable && variable->info.kind == SM5_VARIABLE_STATIC && sm5_is_resident(variable, instruction)) {
            return variable;
        }
    }
    return find_in(&program->source->globals, instruction, name, length);
}

const sm5_variable *sm5_find_variable(const sm5_program *program, uint32_t instruction, uint32_t frame,
                                      const char *name, size_t length)
{
    if (!sm5_source_of(program, NULL)) {
        return NULL;
    }
    const sm5_activation *scope = scope_at(program, instruction, frame);
    const sm5_variable *own = scope ? find_in(scope, instruction, name, length) : NULL;
    return own && own->info.kind != SM5_VARIABLE_STATIC ? own : find_static(program, instruction, name, length);
}

bool sm5_is_variable_name(const sm5_program *program, const char *name, size_t length)
{
    const sm5_source *source = sm5_source_of(program, NULL);
    for (const sm5_activation *scope = source ? &source->globals : NULL; scope; scope = scope->next) {
        if (find_in(scope, SM5_NONE, name, length)) {
            return true;
        }
    }
    return false;
}

/* Whether a name of the frame means this variable. A static counts once, among the globals. */
static bool is_listed(const sm5_variable *variable, const sm5_activation *scope, const sm5_activation *own,
                      uint32_t instruction)
{
    const char *name = variable->info.name;
    if (variable->has_namesake && find_in(scope, instruction, name, strlen(name)) != variable) {
        return false;
    }
    if (scope == own) {
        return variable->info.kind != SM5_VARIABLE_STATIC;
    }
    const sm5_variable *local = own ? find_in(own, instruction, name, strlen(name)) : NULL;
    return !local || local->info.kind == SM5_VARIABLE_STATIC;
}

const sm5_variable_info *sm5_source_variable_at(const sm5_program *program, uint32_t instruction, uint32_t frame,
                                                uint32_t index)
{
    const sm5_source *source = sm5_source_of(program, NULL);
    const sm5_activation *own = scope_at(program, instruction, frame);
    const sm5_activation *const scopes[] = {own, source ? &source->globals : NULL};
    for (size_t i = 0; i < SM5_COUNT(scopes); i++) {
        for (const sm5_variable *v = scopes[i] ? scopes[i]->variables : NULL; v; v = v->next) {
            if (is_listed(v, scopes[i], own, instruction) && index-- == 0) {
                return &v->info;
            }
        }
    }
    return NULL;
}
