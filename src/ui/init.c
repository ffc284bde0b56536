/* sm5dbg init. Names and paths come from files, so they enter the script only as quoted strings, as plain identifiers,
 * or after "-- " with no line end in them. */
#include "ui/needs.h"
#include "ui/shader.h"
#include "ui/stage.h"
#include "ui/words.h"

#include <errno.h>
#include <libgen.h>
#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static void write_string(ui_writer *out, const char *text)
{
    ui_write(out, UI_PLAIN, "\"");
    for (const unsigned char *at = (const unsigned char *)text; *at; at++) {
        ui_write(out, UI_PLAIN, *at < ' ' || *at > '~' || *at == '"' || *at == '\\' ? "\\%03u" : "%c", *at);
    }
    ui_write(out, UI_PLAIN, "\"");
}

static void write_key(ui_writer *out, const char *name)
{
    static const char keywords[] = " and break do else elseif end false for function goto if in local nil not or "
                                   "repeat return then true until while ";
    const size_t length = strspn(name, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_0123456789");
    char spaced[16];
    (void)snprintf(spaced, sizeof spaced, " %.12s ", name);
    if (!name[length] && name[0] > '9' && !strstr(keywords, spaced)) {
        ui_write(out, UI_PLAIN, "%s = ", name);
        return;
    }
    ui_write(out, UI_PLAIN, "[");
    write_string(out, name);
    ui_write(out, UI_PLAIN, "] = ");
}

/* `bytes` is NULL for zero. */
static void write_scalar(ui_writer *out, sm5_scalar scalar, const uint8_t *bytes)
{
    union {
        double wide;
        float real;
        uint32_t bits;
    } value = {0};
    if (bytes) {
        memcpy(&value, bytes, scalar == SM5_SCALAR_DOUBLE ? sizeof value.wide : sizeof value.bits);
    }
    const double real = scalar == SM5_SCALAR_DOUBLE ? value.wide : scalar == SM5_SCALAR_FLOAT ? value.real : 0;
    if (!isfinite(real)) {
        ui_write(out, UI_PLAIN, "%s", isnan(real) ? "0 / 0" : real < 0 ? "-math.huge" : "math.huge");
    } else if (scalar == SM5_SCALAR_DOUBLE) {
        ui_write(out, UI_PLAIN, "%.17g", real);
    } else {
        const sm5_type type = scalar == SM5_SCALAR_FLOAT ? SM5_TYPE_F32
                              : scalar == SM5_SCALAR_INT ? SM5_TYPE_I32
                                                         : SM5_TYPE_U32;
        ui_write_word(out, UI_PLAIN, (sm5_word){.bits = value.bits}, type, 0);
    }
}

static void write_numbers(ui_writer *out, const sm5_layout *layout, const uint8_t *initial)
{
    const sm5_member numbers = {.variable = layout, .count = layout->scalar_count};
    ui_write(out, UI_PLAIN, "%s", numbers.count > 1 ? "{ " : "");
    for (uint32_t i = 0; i < numbers.count; i++) {
        uint32_t offset = 0;
        const sm5_scalar scalar = sm5_member_scalar(&numbers, i, &offset);
        ui_write(out, UI_PLAIN, "%s", i ? ", " : "");
        write_scalar(out, scalar, initial ? initial + offset : NULL);
    }
    ui_write(out, UI_PLAIN, "%s", numbers.count > 1 ? " }" : "");
}

static void write_members(ui_writer *out, const sm5_layout *parent, const uint8_t *initial, int indent);

/* An array with no initialiser shows its first element as a pattern. */
static void write_value(ui_writer *out, const sm5_layout *layout, const uint8_t *initial, int indent)
{
    const uint32_t count = initial && layout->elements ? layout->elements : 1;
    ui_write(out, UI_PLAIN, "%s", layout->elements ? "{ " : "");
    for (uint32_t i = 0; i < count; i++) {
        const uint8_t *element = initial ? initial + i * layout->element_stride : NULL;
        ui_write(out, UI_PLAIN, "%s", i ? ", " : "");
        if (layout->scalar) {
            write_numbers(out, layout, element);
        } else {
            write_members(out, layout, element, indent);
        }
    }
    ui_write(out, UI_PLAIN, "%s", layout->elements ? " }" : "");
}

static void write_members(ui_writer *out, const sm5_layout *parent, const uint8_t *initial, int indent)
{
    ui_write(out, UI_PLAIN, "{\n");
    for (const sm5_layout *member = parent->members; member; member = member->next) {
        if (member->scalar_count == 0) {
            continue;
        }
        ui_write(out, UI_PLAIN, "%*s", indent + 4, "");
        write_key(out, member->name);
        write_value(out, member, initial ? initial + member->offset : member->initial, indent + 4);
        ui_write(out, UI_PLAIN, ", -- ");
        ui_write_layout_type(out, member);
        if (member->elements) {
            ui_write(out, UI_PLAIN, "[%" PRIu32 "]", member->elements);
        }
        ui_write(out, UI_PLAIN, "%s\n", member->unused ? ", unused" : "");
    }
    ui_write(out, UI_PLAIN, "%*s}", indent, "");
}

static void write_binding(ui_writer *out, const sm5_program *program, uint32_t resource)
{
    const sm5_resource_info *info = sm5_program_resource(program, resource);
    const sm5_layout *layout = sm5_program_layout(program, resource);
    ui_write(out, UI_PLAIN, "s:bind(");
    write_string(out, ui_binding_name(program, resource));
    ui_write(out, UI_PLAIN, ", \"");
    ui_write_blank_spec(out, program, resource);
    ui_write(out, UI_PLAIN, "\") -- %s: ", info->slot);
    ui_write_resource_type(out, program, resource);
    ui_write(out, UI_PLAIN, "\n");
    if (layout && info->dimension != SM5_DIM_STRUCTURED) {
        ui_write(out, UI_PLAIN, "s:constants(");
        write_members(out, layout, NULL, 0);
        ui_write(out, UI_PLAIN, ")\n");
    }
}

static void write_interfaces(ui_writer *out, const sm5_program *program)
{
    sm5_interface_info interface;
    for (uint32_t i = 0; sm5_program_interface(program, i, &interface); i++) {
        if (*interface.example) {
            ui_write(out, UI_PLAIN, "s:bind(\"%s\", ", interface.slot);
            write_string(out, interface.example);
            ui_write(out, UI_PLAIN, ") -- the class instance of an interface\n");
        }
    }
}

static void write_script(ui_writer *out, const sm5_program *program, const char *shader)
{
    const sm5_id group = sm5_program_group_size(program);
    const ui_stage *stage = ui_stage_of(program);
    ui_write(out, UI_PLAIN,
             "-- A session for sm5dbg debug and sm5dbg run. Put your data in place of the zeros: a file\n"
             "-- such as \"in.csv\", or a table such as { f32 = { 1, 2, 3 } }.\n"
             "local sm5 = require \"sm5dbg\"\n\nlocal s = sm5.open(");
    write_string(out, shader);
    ui_write(out, UI_PLAIN, ") -- %s\n", sm5_program_profile(program));
    for (uint32_t i = 0; i < sm5_program_resource_count(program); i++) {
        if (ui_is_bindable(sm5_program_resource(program, i))) {
            write_binding(out, program, i);
        }
    }
    write_interfaces(out, program);
    ui_write(out, UI_PLAIN, "s:dispatch(%" PRIu32 ", %" PRIu32 ", %" PRIu32 ")", UI_XYZ(stage->first_try));
    if (stage->counts) {
        ui_write(out, UI_PLAIN, " -- %s", stage->counts);
    } else {
        ui_write(out, UI_PLAIN, " -- groups of " UI_ID " threads", UI_XYZ(group));
    }
    ui_write(out, UI_PLAIN, "\nreturn s\n");
}

static sm5_status check_is_new(const char *path, sm5_error *err)
{
    return access(path, F_OK) == 0 ? ui_fail(err, "%s exists already; remove it, or give -o another name", path)
                                   : SM5_OK;
}

/* A script cannot start a compiler or read a pipe again, so it gets a container beside it. */
static sm5_status keep_container(const sm5_program *program, const char *script, char name[PATH_MAX], sm5_error *err)
{
    const size_t length = strlen(script);
    const bool suffixed = length > 4 && strcmp(script + length - 4, ".lua") == 0;
    char path[PATH_MAX];
    (void)snprintf(path, sizeof path, "%.*s.dxbc", (int)(suffixed ? length - 4 : length), script);
    void *bytes = NULL;
    size_t size = 0;
    sm5_status status = check_is_new(path, err);
    status = status == SM5_OK ? sm5_program_assemble(program, &bytes, &size, err) : status;
    status = status == SM5_OK ? sm5_write_file(path, bytes, size, err) : status;
    free(bytes);
    (void)snprintf(name, PATH_MAX, "%s", basename(path));
    return status;
}

/* The shader as the script must name it: from the script's folder if it lies under that, and else from the root. */
static sm5_status locate_shader(const char *shader, const char *script, char name[PATH_MAX], sm5_error *err)
{
    char copy[PATH_MAX];
    char folder[PATH_MAX];
    char home[PATH_MAX];
    (void)snprintf(copy, sizeof copy, "%s", script);
    bool found = realpath(dirname(copy), home);
    (void)snprintf(copy, sizeof copy, "%s", shader);
    found = found && realpath(dirname(copy), folder);
    if (!found) {
        return ui_fail(err, "%s: %s", script, strerror(errno));
    }
    const size_t length = strlen(home);
    const bool under = strncmp(folder, home, length) == 0 && (!folder[length] || folder[length] == '/');
    const char *way = under ? folder + length + (folder[length] == '/') : folder;
    (void)snprintf(copy, sizeof copy, "%s", shader);
    const int written = snprintf(name, PATH_MAX, "%s%s%s", way, *way ? "/" : "", basename(copy));
    return written < PATH_MAX ? SM5_OK : ui_fail(err, "%s: %s", shader, strerror(ENAMETOOLONG));
}

static sm5_status save_script(const sm5_program *program, const char *shader, const char *script, sm5_error *err)
{
    char name[PATH_MAX] = "";
    if (check_is_new(script, err) != SM5_OK) {
        return err->status;
    }
    sm5_status status = ui_shader_is_loadable(shader) ? locate_shader(shader, script, name, err)
                                                      : keep_container(program, script, name, err);
    if (status != SM5_OK) {
        return status;
    }
    ui_text text;
    if (!ui_text_open(&text)) {
        return ui_fail_memory(err);
    }
    write_script(&text.out.writer, program, name);
    status = ui_text_close(&text) ? sm5_write_file(script, text.text, text.length, err) : ui_fail_memory(err);
    free(text.text);
    return status;
}

int ui_init(const ui_arguments *arguments)
{
    const char *shader = ui_argument_of(arguments, UI_FLAG_OPERAND);
    const char *script = ui_argument_of(arguments, UI_FLAG_OUTPUT);
    sm5_session *session = NULL;
    sm5_error err;
    sm5_status status = script || ui_shader_is_loadable(shader)
                            ? ui_open_bare_session(arguments, ui_standard_error(), &session, &err)
                            : ui_fail(&err,
                                      "%s: a script needs this shader as a container; with -o FILE.lua, "
                                      "'init' writes one beside the script",
                                      shader);
    if (status == SM5_OK && script) {
        status = save_script(sm5_session_program(session), shader, script, &err);
    } else if (status == SM5_OK) {
        ui_file_writer out = ui_writer_to(stdout);
        write_script(&out.writer, sm5_session_program(session), shader);
    }
    sm5_session_free(session);
    return status == SM5_OK ? UI_EXIT_CLEAN : ui_complain(&err);
}
