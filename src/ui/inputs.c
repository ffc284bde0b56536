#include "ui/inputs.h"

#include <limits.h>
#include <string.h>
#include <sys/stat.h>

static const uint64_t inputs = UI_TAKES(OPERAND) | UI_TAKES(BIND) | UI_TAKES(PDB) | UI_TAKES(COMMAND_FILE);
static const uint64_t outputs = UI_TAKES(DUMP) | UI_TAKES(REPORT) | UI_TAKES(JUNIT) | UI_TAKES(OUTPUT);

/* Whether the argument has one of these flags and names a regular file. */
static bool find_file(const ui_argument *argument, uint64_t flags, char path[PATH_MAX], struct stat *facts)
{
    if (!(flags >> argument->flag & 1)) {
        return false;
    }
    const bool slotted = argument->flag == UI_FLAG_BIND || argument->flag == UI_FLAG_DUMP; /* SLOT=FILE,KEY=VALUE */
    const char *equals = slotted ? strchr(argument->value, '=') : NULL;
    (void)snprintf(path, PATH_MAX, "%s", equals ? equals + 1 : argument->value);
    while (stat(path, facts) != 0) {
        char *suffix = strrchr(path, slotted ? ',' : ':'); /* a key, or the name of a C header's array */
        if (!suffix || !(slotted || argument->flag == UI_FLAG_OPERAND)) {
            return false;
        }
        *suffix = '\0';
    }
    return S_ISREG(facts->st_mode);
}

static bool is_input(const ui_arguments *arguments, const struct stat *file)
{
    for (int i = 0; i < arguments->count; i++) {
        char path[PATH_MAX];
        struct stat facts;
        if (find_file(&arguments->items[i], inputs, path, &facts) && facts.st_dev == file->st_dev &&
            facts.st_ino == file->st_ino) {
            return true;
        }
    }
    return false;
}

sm5_status ui_spare_inputs(const ui_arguments *arguments, sm5_error *err)
{
    for (int i = 0; i < arguments->count; i++) {
        char path[PATH_MAX];
        struct stat facts;
        if (find_file(&arguments->items[i], outputs, path, &facts) && is_input(arguments, &facts)) {
            return ui_fail(err, "%s is also read, and an input is never written", path);
        }
    }
    return SM5_OK;
}
