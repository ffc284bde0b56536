/* Registers and memory. */
#include "ui/needs.h"
#include "ui/show/registers.h"
#include "ui/show/show.h"

#include <string.h>

enum { CELL = 12 };

/* Writes the number that starts at word i, and returns how many words it took. */
static uint32_t show_number(ui_writer *out, ui_style style, const sm5_value *value, uint32_t i, sm5_type type,
                            int width)
{
    char text[SM5_WORD_TEXT_SIZE];
    const uint32_t taken = sm5_number_format(&value->words[i], value->count - i, type, text);
    const bool undefined = value->words[i].undefined || value->words[i + taken - 1].undefined;
    ui_write(out, undefined ? UI_UNDEFINED : style, "%*s", width && taken > 1 ? width + CELL : width, text);
    return taken;
}

void ui_show_value(ui_writer *out, const sm5_value *value, sm5_type type)
{
    char text[SM5_WORD_TEXT_SIZE];
    const bool alone = value->count && sm5_number_format(value->words, value->count, type, text) == value->count;
    ui_write(out, UI_PLAIN, "%s", alone ? "" : "(");
    for (uint32_t i = 0; i < value->count;) {
        ui_write(out, UI_PLAIN, "%s", i ? ", " : "");
        i += show_number(out, UI_PLAIN, value, i, type, 0);
    }
    ui_write(out, UI_PLAIN, "%s", alone ? "" : ")");
}

/* `name` may end in components, as "o1.zw" does. Bit 0 of the result is the first of them. */
static uint32_t written_by(const sm5_effect *effect, const char *name)
{
    const size_t length = strcspn(name, ".");
    uint32_t mask = 0;
    for (uint32_t i = 0; effect && i < effect->result_count; i++) {
        const char *result = effect->results[i].name;
        mask |= strncmp(result, name, length) == 0 && !result[length] ? effect->results[i].mask : 0;
    }
    return name[length] ? mask >> strcspn("xyzw", name + length + 1) : mask;
}

static void show_register(ui_writer *out, sm5_session *session, const char *name, const sm5_effect *last, sm5_type type)
{
    sm5_value value;
    if (sm5_session_eval(session, name, &value, NULL) != SM5_OK) {
        return;
    }
    ui_write(out, UI_LABEL, "%-6s", name);
    for (uint32_t c = 0; c < value.count;) {
        const bool changed = written_by(last, name) >> c & 1;
        ui_write(out, UI_PLAIN, " ");
        c += show_number(out, changed ? UI_CHANGED : UI_PLAIN, &value, c, type, name[0] == 'v' ? 0 : CELL - 2);
        ui_write(out, UI_CHANGED, "%s", changed ? "*" : " ");
    }
    ui_write(out, UI_PLAIN, "\n");
}

typedef struct register_list {
    ui_writer *out;
    sm5_session *session;
    const sm5_effect *last;
    sm5_type type;
} register_list;

static void show_io_register(void *context, const char *name)
{
    const register_list *list = context;
    show_register(list->out, list->session, name, list->last, list->type);
}

void ui_show_registers(ui_writer *out, sm5_session *session, const sm5_effect *last, sm5_type type)
{
    const sm5_program *program = sm5_session_program(session);
    char name[2 * SM5_NAME_SIZE];
    ui_each_io_register(program, show_io_register, &(register_list){out, session, last, type});
    for (uint32_t i = 0; i < sm5_program_temp_count(program); i++) {
        (void)snprintf(name, sizeof name, "r%" PRIu32, i);
        show_register(out, session, name, last, type);
    }
    for (uint32_t i = 0; i < sm5_program_resource_count(program); i++) {
        const sm5_resource_info *info = sm5_program_resource(program, i);
        for (uint32_t k = 0; info->kind == SM5_RESOURCE_ARRAY && k < info->count; k++) {
            (void)snprintf(name, sizeof name, "%s[%" PRIu32 "]", info->slot, k);
            show_register(out, session, name, last, type);
        }
    }
}

static void show_shape(ui_writer *out, const sm5_view_info *view)
{
    const struct {
        const char *unit;
        uint32_t count;
    } extras[] = {{"slices", view->depth}, {"layers", view->layers}, {"mips", view->mips}, {"samples", view->samples}};
    ui_write(out, UI_PLAIN, "%" PRIu32 " x %" PRIu32 " %s", view->width, view->height, view->format);
    for (size_t i = 0; i < UI_COUNT(extras); i++) {
        if (extras[i].count > 1) {
            ui_write(out, UI_PLAIN, ", %" PRIu32 " %s", extras[i].count, extras[i].unit);
        }
    }
}

void ui_show_view(ui_writer *out, sm5_session *session, uint32_t resource)
{
    const sm5_resource_info *info = sm5_program_resource(sm5_session_program(session), resource);
    sm5_view_info view = {0};
    ui_write(out, UI_STRONG, "%-4s ", info->slot);
    if (sm5_session_view(session, resource, &view, NULL) != SM5_OK || !view.bound) {
        if ((info->kind == SM5_RESOURCE_INPUT && view.source) || ui_is_generated(info)) {
            ui_write(out, UI_PLAIN, "%s\n", view.source ? view.source : "a system value");
            return;
        }
        ui_write(out, UI_NOTE, "empty%s", info->kind == SM5_RESOURCE_INPUT ? ", so it reads 0" : "");
        ui_write(out, UI_LABEL, "; bind it with: bind %s=FILE\n", info->slot);
        return;
    }
    if (view.format) {
        show_shape(out, &view);
    } else {
        ui_write(out, UI_PLAIN, "%" PRIu32 " element%s of %" PRIu32 " bytes", view.count, ui_plural(view.count),
                 view.stride);
    }
    if (view.has_counter) {
        ui_write(out, UI_PLAIN, ", counter %" PRIu32, view.counter);
    }
    if (view.mismatch) {
        ui_write(out, UI_ERROR, " (%s)", view.mismatch);
    }
    ui_write(out, UI_LABEL, "%s%s\n", view.source ? "  from " : "", view.source ? view.source : "");
}

static bool is_touched(const sm5_effect_access *access, const sm5_view_info *view, uint64_t element, uint32_t word)
{
    if (!access) {
        return false;
    }
    if (view->format) {
        return access->element == element && (access->touched >> word & 1);
    }
    const uint64_t distance =
        element * view->stride + 4 * (uint64_t)word - (access->element * view->stride + access->offset);
    return distance < 16 && (access->touched >> (distance / 4) & 1);
}

void ui_show_elements(ui_writer *out, sm5_session *session, uint32_t resource, uint32_t first, uint32_t count,
                      const sm5_effect_access *access, sm5_type type)
{
    const char *slot = sm5_program_resource(sm5_session_program(session), resource)->slot;
    sm5_view_info view = {0};
    sm5_value value;
    char label[2 * SM5_NAME_SIZE];
    sm5_session_view(session, resource, &view, NULL);
    access = access && access->resource == resource ? access : NULL;
    uint32_t i = first;
    for (; i - first < count && sm5_session_read_element(session, resource, i, &value, NULL) == SM5_OK; i++) {
        (void)snprintf(label, sizeof label, "%s[%" PRIu32 "]", slot, i);
        ui_write(out, UI_LABEL, "%-9s", label);
        for (uint32_t k = 0; k < value.count;) {
            const bool touched = is_touched(access, &view, i, k);
            ui_write(out, UI_PLAIN, " ");
            k += show_number(out, touched ? UI_CHANGED : UI_PLAIN, &value, k, type, CELL - 2);
            ui_write(out, UI_CHANGED, "%s", touched ? "<" : " ");
        }
        ui_write(out, UI_PLAIN, "\n");
    }
    if (i - first < count) {
        ui_write(out, UI_LABEL, "-- end of %s --\n", slot);
    }
    if (i - first < count && access && access->element >= view.count && access->element != UINT64_MAX) {
        ui_write(out, UI_ERROR, "%s[%" PRIu64 "]  < out of bounds\n", slot, access->element);
    }
}
