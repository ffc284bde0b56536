#include "ui/inputs.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

/* What may follow a path: a key of a SPEC or of a dump, or the name of a C header's array. */
enum { KEY = ',', ARRAY = ':' };

/* How a flag's value names a file. */
typedef struct file_flag {
    bool input, output;
    bool slotted; /* it starts with "SLOT=" */
    char suffix;  /* KEY, ARRAY or 0 */
} file_flag;

static const file_flag file_flags[UI_FLAG_COUNT] = {
    [UI_FLAG_OPERAND] = {.input = true, .suffix = ARRAY},
    [UI_FLAG_BIND] = {.input = true, .slotted = true, .suffix = KEY},
    [UI_FLAG_PDB] = {.input = true},
    [UI_FLAG_COMMAND_FILE] = {.input = true},
    [UI_FLAG_DUMP] = {.output = true, .slotted = true},
    [UI_FLAG_REPORT] = {.output = true},
    [UI_FLAG_JUNIT] = {.output = true},
    [UI_FLAG_OUTPUT] = {.output = true},
};

typedef struct file {
    char path[PATH_MAX];
    struct stat facts;
} file;

static const char *without_slot(const ui_argument *argument)
{
    const char *equals = file_flags[argument->flag].slotted ? strchr(argument->value, '=') : NULL;
    return equals ? equals + 1 : argument->value;
}

/* Whether the text names a regular file. */
static bool find_file(const char *text, char suffix, file *out)
{
    (void)snprintf(out->path, sizeof out->path, "%s", text);
    while (stat(out->path, &out->facts) != 0) {
        char *end = suffix ? strrchr(out->path, suffix) : NULL;
        if (!end) {
            return false;
        }
        *end = '\0';
    }
    return S_ISREG(out->facts.st_mode);
}

static bool names_file(const char *text, char suffix, const file *wanted)
{
    file named;
    return find_file(text, suffix, &named) && named.facts.st_dev == wanted->facts.st_dev &&
           named.facts.st_ino == wanted->facts.st_ino;
}

static bool is_input(const ui_arguments *arguments, const script *lua, const file *output)
{
    for (int i = 0; arguments && i < arguments->count; i++) {
        const file_flag *form = &file_flags[arguments->items[i].flag];
        if (form->input && names_file(without_slot(&arguments->items[i]), form->suffix, output)) {
            return true;
        }
    }
    const char *text = NULL;
    for (uint32_t i = 0; (text = script_input_at(lua, i)); i++) {
        if (names_file(text, KEY, output) || names_file(text, ARRAY, output)) {
            return true;
        }
    }
    return false;
}

sm5_status ui_spare_inputs_from(const ui_arguments *arguments, const script *lua, const char *path, sm5_error *err)
{
    file output;
    char resolved[PATH_MAX];
    if (strcmp(path, "-") == 0) {
        return ui_fail(err, "'-' is standard input; write to /dev/stdout, or to ./- for a file of that name");
    }
    if (!find_file(path, KEY, &output)) {
        return SM5_OK;
    }
    if (is_input(arguments, lua, &output)) {
        return ui_fail(err, "%s is also read, and an input is never written", output.path);
    }
    if (realpath(output.path, resolved) && script_is_lua_file(resolved)) { /* another script may load it */
        return ui_fail(err, "%s exists already, and a script is never written over", output.path);
    }
    return SM5_OK;
}

sm5_status ui_spare_inputs(const ui_arguments *arguments, sm5_error *err)
{
    sm5_status status = SM5_OK;
    for (int i = 0; status == SM5_OK && i < arguments->count; i++) {
        if (file_flags[arguments->items[i].flag].output) {
            status = ui_spare_inputs_from(arguments, NULL, without_slot(&arguments->items[i]), err);
        }
    }
    return status;
}
