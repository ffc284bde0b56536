/* Compiles HLSL with the user's fxc or vkd3d-compiler. */
#include "ui/process.h"
#include "ui/shader.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct job {
    const ui_arguments *arguments;
    const char *source;
    char output[PATH_MAX];
    ui_writer *notes;
    char **words; /* the command line, each from malloc() */
    size_t count;
    bool out_of_memory;
} job;

static void add_joined(job *j, const char *first, const char *second)
{
    if (asprintf(&j->words[j->count], "%s%s", first, second) >= 0) {
        j->count++;
    } else {
        j->out_of_memory = true;
    }
    j->words[j->count] = NULL;
}

static void add(job *j, const char *word)
{
    add_joined(j, "", word);
}

/* A path must not look like a flag, and those of fxc.exe start with a slash, so it gets the way up to the root. */
static void add_path(job *j, const char *path)
{
    char prefix[PATH_MAX] = "./";
    char here[PATH_MAX / 2];
    if (path[0] == '/' && strcasestr(j->words[0], ".exe") && getcwd(here, sizeof here)) {
        char *end = prefix + 2;
        for (const char *at = here; *at; at++) {
            end = *at == '/' ? stpcpy(end, "../") : end;
        }
        add_joined(j, prefix, path + 1);
    } else {
        add_joined(j, path[0] == '-' ? prefix : "", path);
    }
}

static void add_choice(job *j, const char *flag, ui_flag given, const char *otherwise)
{
    const char *value = ui_argument_of(j->arguments, given);
    add(j, flag);
    add(j, value ? value : otherwise);
}

static void add_arguments(job *j, const char *compiler)
{
    const char *name = strrchr(compiler, '/');
    const bool vkd3d = strstr(name ? name : compiler, "vkd3d");
    add(j, compiler);
    if (j->out_of_memory) {
        return;
    }
    if (vkd3d) {
        add(j, "-xhlsl");
        add(j, "-bdxbc-tpf");
    } else {
        add(j, "-Zi");
    }
    add_choice(j, vkd3d ? "-p" : "-T", UI_FLAG_TARGET, "cs_5_0");
    add_choice(j, vkd3d ? "-e" : "-E", UI_FLAG_ENTRY, "main");
    for (int i = 0; i < j->arguments->count; i++) {
        const ui_argument *argument = &j->arguments->items[i];
        if (argument->flag == UI_FLAG_DEFINE) {
            add(j, "-D");
            add(j, argument->value);
        } else if (argument->flag == UI_FLAG_INCLUDE) {
            add(j, "-I");
            add_path(j, argument->value);
        }
    }
    add(j, vkd3d ? "-o" : "-Fo");
    add_path(j, j->output);
    add_path(j, j->source);
}

/* SM5_ERR_NOT_FOUND if there is no such program. */
static sm5_status run_compiler(job *j, const char *compiler, sm5_error *err)
{
    enum { FIXED_WORDS = 12 };
    j->count = 0;
    j->words = calloc(FIXED_WORDS + 2 * (size_t)j->arguments->count, sizeof *j->words);
    if (!j->words) {
        return ui_fail_memory(err);
    }
    add_arguments(j, compiler);
    int exit_status = 0;
    const int failure = j->out_of_memory ? ENOMEM : ui_run_program(j->words, j->notes, &exit_status);
    for (size_t i = 0; i < j->count; i++) {
        free(j->words[i]);
    }
    free(j->words);
    if (failure) {
        ui_fail(err, "cannot start the compiler '%s': %s", compiler, strerror(failure));
        return failure == ENOENT ? SM5_ERR_NOT_FOUND : SM5_ERR_IO;
    }
    return exit_status == 0 ? SM5_OK
                            : ui_fail(err, "%s: %s could not compile it; -E names the entry point, and -T the profile",
                                      j->source, compiler);
}

static sm5_status run_any_compiler(job *j, sm5_error *err)
{
    static const char *const usual[] = {"fxc", "fxc.exe", "vkd3d-compiler"};
    const char *chosen = ui_argument_of(j->arguments, UI_FLAG_COMPILER);
    chosen = chosen ? chosen : getenv("SM5DBG_FXC");
    if (chosen && *chosen) {
        return run_compiler(j, chosen, err);
    }
    for (size_t i = 0; i < UI_COUNT(usual); i++) {
        const sm5_status status = run_compiler(j, usual[i], err);
        if (status != SM5_ERR_NOT_FOUND) {
            return status;
        }
    }
    return ui_fail(err,
                   "%s: this is HLSL, and neither fxc nor vkd3d-compiler is on the PATH; name one with --compiler or "
                   "$SM5DBG_FXC, or open the output of 'fxc /T cs_5_0 /Zi /Fo'",
                   j->source);
}

/* The program is named after its source, not after the temporary file. */
static sm5_status load_output(const job *j, sm5_program **out, sm5_error *err)
{
    const int file = open(j->output, O_RDONLY | O_CLOEXEC);
    struct stat about;
    const size_t size = file >= 0 && fstat(file, &about) == 0 ? (size_t)about.st_size : 0;
    void *bytes = size ? mmap(NULL, size, PROT_READ, MAP_PRIVATE, file, 0) : MAP_FAILED;
    if (file >= 0) {
        close(file);
    }
    if (bytes == MAP_FAILED) {
        return ui_fail(err, "%s: the compiler reported success, but wrote no shader", j->source);
    }
    const sm5_status status = sm5_program_load_within(&j->arguments->limits, bytes, size, j->source, out, err);
    munmap(bytes, size);
    return status;
}

sm5_status ui_compile(const ui_arguments *arguments, ui_writer *notes, sm5_program **out, sm5_error *err)
{
    const char *temporary = getenv("TMPDIR");
    char folder[PATH_MAX / 2];
    (void)snprintf(folder, sizeof folder, "%s/sm5dbg-XXXXXX", temporary && *temporary ? temporary : "/tmp");
    if (!mkdtemp(folder)) {
        return ui_fail(err, "cannot make the folder %s: %s", folder, strerror(errno));
    }
    job j = {.arguments = arguments, .source = ui_argument_of(arguments, UI_FLAG_OPERAND), .notes = notes};
    (void)snprintf(j.output, sizeof j.output, "%s/shader.dxbc", folder);
    sm5_status status = run_any_compiler(&j, err);
    if (status == SM5_OK) {
        status = load_output(&j, out, err);
    }
    unlink(j.output);
    rmdir(folder);
    return status;
}
