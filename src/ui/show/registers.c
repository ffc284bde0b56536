#include "ui/show/registers.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_VERTICES = 32 };

static uint32_t components_of(const char *expression)
{
    const char *letters = strchr(expression, '.');
    uint32_t mask = 0;
    for (uint32_t c = 0; c < 4; c++) {
        mask |= (uint32_t)(!letters || strchr(letters, "xyzw"[c])) << c;
    }
    return mask;
}

/* As the first `count` declarations have it. */
static uint32_t declared_by(const sm5_program *program, const char *name, uint32_t count)
{
    const size_t length = strcspn(name, ".:");
    const char *other = NULL;
    uint32_t mask = 0;
    for (uint32_t i = 0; i < count && (other = sm5_program_io_register(program, i)); i++) {
        mask |= strcspn(other, ".") == length && strncmp(other, name, length) == 0 ? components_of(other) : 0;
    }
    return mask;
}

uint32_t ui_declared_components(const sm5_program *program, const char *name)
{
    return declared_by(program, name, UINT32_MAX);
}

/* "v[3][1].xy" declares v[0][1].xy to v[2][1].xy. */
static void visit_vertices(const char *name, void (*visit)(void *context, const char *name), void *context)
{
    const char *open = strchr(name, '[');
    char *rest = NULL;
    const unsigned long count = strtoul(open + 1, &rest, 10);
    for (uint32_t vertex = 0; vertex < count && vertex < MOST_VERTICES; vertex++) {
        char one[2 * SM5_NAME_SIZE];
        (void)snprintf(one, sizeof one, "%.*s[%" PRIu32 "%s", (int)(open - name), name, vertex, rest);
        visit(context, one);
    }
}

void ui_each_io_register(const sm5_program *program, void (*visit)(void *context, const char *name), void *context)
{
    const char *name = NULL;
    for (uint32_t i = 0; (name = sm5_program_io_register(program, i)); i++) {
        if (!(components_of(name) & ~declared_by(program, name, i))) {
            continue;
        }
        if (strchr(name, '[')) {
            visit_vertices(name, visit, context);
        } else {
            visit(context, name);
        }
    }
}
