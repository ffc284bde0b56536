#include "ui/show/memory.h"

#include "ui/needs.h"
#include "ui/words.h"

#include <string.h>

enum { LABEL_SIZE = 2 * SM5_NAME_SIZE, LABEL_COLUMNS = 8 };

bool ui_holds_words(const sm5_resource_info *info)
{
    return info->kind != SM5_RESOURCE_SAMPLER && info->kind != SM5_RESOURCE_INTERFACE;
}

void ui_reflect_word(const sm5_program *program, uint32_t resource, uint64_t offset, sm5_word *word,
                     char member[UI_MEMBER_SIZE])
{
    static const sm5_type types[] = {[SM5_SCALAR_FLOAT] = SM5_TYPE_F32,
                                     [SM5_SCALAR_INT] = SM5_TYPE_I32,
                                     [SM5_SCALAR_UINT] = SM5_TYPE_U32,
                                     [SM5_SCALAR_BOOL] = SM5_TYPE_U32,
                                     [SM5_SCALAR_DOUBLE] = SM5_TYPE_F64};
    char before[UI_MEMBER_SIZE] = "";
    const sm5_scalar scalar = sm5_program_member_at(program, resource, offset, member, UI_MEMBER_SIZE);
    if (scalar == SM5_SCALAR_DOUBLE && offset >= 4) {
        sm5_program_member_at(program, resource, offset - 4, before, sizeof before);
    }
    if (scalar != SM5_SCALAR_NONE) {
        word->type = strcmp(before, member) == 0 ? SM5_TYPE_HEX : types[scalar]; /* the high word of a double */
    }
}

const char *ui_member_of_word(const sm5_program *program, uint32_t resource, uint64_t word, char path[UI_MEMBER_SIZE])
{
    const sm5_resource_info *info = sm5_program_resource(program, resource);
    *path = '\0';
    if (info->dimension == SM5_DIM_STRUCTURED && word < info->stride / 4) {
        sm5_program_member_at(program, resource, 4 * word, path, UI_MEMBER_SIZE);
    }
    const char *rest = path + strcspn(path, "]");
    return rest + strspn(rest, "].");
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

static void show_contents(ui_writer *out, const sm5_view_info *view)
{
    if (view->format) {
        show_shape(out, view);
    } else {
        ui_write(out, UI_PLAIN, "%" PRIu32 " element%s of %" PRIu32 " bytes", view->count, ui_plural(view->count),
                 view->stride);
    }
    if (view->has_counter) {
        ui_write(out, UI_PLAIN, ", counter %" PRIu32, view->counter);
    }
    if (view->mismatch) {
        ui_write(out, UI_ERROR, " (%s)", view->mismatch);
    }
    ui_write(out, UI_LABEL, "%s%s", view->source ? "  from " : "", view->source ? view->source : "");
}

static void show_empty(ui_writer *out, const sm5_program *program, uint32_t resource)
{
    const sm5_resource_info *info = sm5_program_resource(program, resource);
    ui_write(out, UI_NOTE, "empty%s", info->kind == SM5_RESOURCE_INPUT ? ", so it reads 0" : "");
    ui_write(out, UI_LABEL, "; try bind %s=", info->slot);
    ui_write_blank_spec(out, program, resource);
}

void ui_show_view(ui_writer *out, sm5_session *session, uint32_t resource)
{
    const sm5_resource_info *info = sm5_program_resource(sm5_session_program(session), resource);
    sm5_view_info view = {0};
    sm5_session_view(session, resource, &view, NULL);
    ui_write(out, UI_STRONG, "%-4s ", info->slot);
    if (view.bound && ui_holds_words(info)) {
        show_contents(out, &view);
    } else if (view.source || info->generated) {
        ui_write(out, UI_PLAIN, "%s", view.source ? view.source : "a system value");
    } else {
        show_empty(out, sm5_session_program(session), resource);
    }
    ui_write(out, UI_PLAIN, "\n");
}

/* A texture that is one image names its texels by x and y. */
static void name_element(const char *slot, const sm5_view_info *view, uint32_t element, char label[LABEL_SIZE])
{
    if (view->height > 1 && view->count == (uint64_t)view->width * view->height) {
        (void)snprintf(label, LABEL_SIZE, "%s[%" PRIu32 ",%" PRIu32 "]", slot, element % view->width,
                       element / view->width);
    } else {
        (void)snprintf(label, LABEL_SIZE, "%s[%" PRIu32 "]", slot, element);
    }
}

/* The members of a structure, each above its column. */
static void show_members(ui_writer *out, const sm5_program *program, uint32_t resource, uint32_t words, int margin)
{
    char path[UI_MEMBER_SIZE];
    if (!*ui_member_of_word(program, resource, 0, path)) {
        return;
    }
    ui_write(out, UI_LABEL, "%*s", margin, "");
    for (uint32_t k = 0; k < words; k++) {
        ui_write(out, UI_LABEL, " %*s", UI_COLUMN, ui_member_of_word(program, resource, k, path));
    }
    ui_write(out, UI_PLAIN, "\n");
}

void ui_show_elements(ui_writer *out, sm5_session *session, uint32_t resource, uint32_t first, uint32_t count,
                      sm5_type type)
{
    const sm5_program *program = sm5_session_program(session);
    const char *slot = sm5_program_resource(program, resource)->slot;
    sm5_view_info view = {0};
    sm5_value value;
    char member[UI_MEMBER_SIZE];
    sm5_session_view(session, resource, &view, NULL);
    uint32_t i = first;
    for (; i - first < count && sm5_session_read_element(session, resource, i, &value, NULL) == SM5_OK; i++) {
        for (uint32_t k = 0; k < value.count; k++) {
            ui_reflect_word(program, resource, (uint64_t)i * view.stride + 4 * k, &value.words[k], member);
        }
        char label[LABEL_SIZE];
        name_element(slot, &view, i, label);
        if (i == first) {
            show_members(out, program, resource, value.count, ui_max((int)strlen(label), LABEL_COLUMNS));
        }
        ui_write(out, UI_LABEL, "%-*s", LABEL_COLUMNS, label);
        ui_write_columns(out, &value, type);
    }
    if (i - first < count) {
        ui_write(out, UI_LABEL, "-- end of %s --\n", slot);
    }
}
