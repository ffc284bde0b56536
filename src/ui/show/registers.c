#include "ui/show/registers.h"

#include "ui/words.h"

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

/* The components of register `name` that a declaration has. */
static uint32_t components_in(const char *declared, const char *name)
{
    const size_t length = strcspn(name, ".:");
    return strcspn(declared, ".") == length && strncmp(declared, name, length) == 0 ? components_of(declared) : 0;
}

uint32_t ui_declared_components(const sm5_program *program, const char *name)
{
    const char *declared = NULL;
    uint32_t mask = 0;
    for (uint32_t i = 0; (declared = sm5_program_io_register(program, i)); i++) {
        mask |= components_in(declared, name);
    }
    return mask;
}

/* Each stream of a geometry shader declares its outputs anew. */
static bool repeats_earlier(const sm5_session *session, uint32_t index)
{
    const sm5_program *program = sm5_session_program(session);
    const char *name = sm5_program_io_register(program, index);
    uint32_t fresh = components_of(name);
    for (uint32_t i = index; fresh && i-- > 0;) {
        fresh &= sm5_session_declares_io(session, i) ? ~components_in(sm5_program_io_register(program, i), name) : ~0U;
    }
    return !fresh;
}

/* "v[3][1].xy" declares v[0][1].xy to v[2][1].xy. */
static void visit_vertices(const char *name, ui_register_visitor *visit, void *context)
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

void ui_each_register(const sm5_session *session, ui_register_visitor *visit, void *context)
{
    const sm5_program *program = sm5_session_program(session);
    const char *name = NULL;
    for (uint32_t i = 0; (name = sm5_program_io_register(program, i)); i++) {
        if (!sm5_session_declares_io(session, i) || repeats_earlier(session, i)) {
            continue;
        }
        if (strchr(name, '[')) {
            visit_vertices(name, visit, context);
        } else {
            visit(context, name);
        }
    }
    for (uint32_t i = 0; i < sm5_program_temp_count(program); i++) {
        char temp[SM5_NAME_SIZE];
        (void)snprintf(temp, sizeof temp, "r%" PRIu32, i);
        visit(context, temp);
    }
}

typedef struct register_list {
    ui_writer *out;
    sm5_session *session;
    sm5_type type;
    int name_width;
} register_list;

static void measure_name(void *context, const char *name)
{
    register_list *list = context;
    list->name_width = ui_max(list->name_width, (int)strlen(name));
}

static void show_register(void *context, const char *name)
{
    const register_list *list = context;
    sm5_value value;
    sm5_error err;
    const sm5_status status = sm5_session_eval(list->session, name, &value, &err);
    if (status == SM5_OK) {
        ui_write(list->out, UI_LABEL, "%-*s", list->name_width, name);
        ui_write_columns(list->out, &value, list->type);
    } else if (status == SM5_ERR_MEMORY) {
        ui_write(list->out, UI_ERROR, "%s: %s\n", name, err.message);
    }
}

void ui_show_registers(ui_writer *out, sm5_session *session, sm5_type type)
{
    register_list list = {out, session, type, .name_width = sizeof "x0[99]"};
    const sm5_resource_info *info = NULL;
    ui_each_register(session, measure_name, &list);
    ui_each_register(session, show_register, &list);
    for (uint32_t i = 0; (info = sm5_program_resource(sm5_session_program(session), i)); i++) {
        for (uint32_t k = 0; info->kind == SM5_RESOURCE_ARRAY && k < info->count; k++) {
            char name[2 * SM5_NAME_SIZE];
            (void)snprintf(name, sizeof name, "%s[%" PRIu32 "]", info->slot, k);
            show_register(&list, name);
        }
    }
}
