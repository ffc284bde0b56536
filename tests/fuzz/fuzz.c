/* libFuzzer's entry points. $SM5_FUZZ_TARGET chooses the target. */
#include "fuzz/fuzz.h"

#include <ftw.h>

static const struct {
    const char *name;
    fuzz_target *run;
} targets[] = {
    /* The loader tells these three apart by content, so only their seeds differ. */
    {"container", fuzz_shader},
    {"listing", fuzz_shader},
    {"header", fuzz_shader},

    {"reflection", fuzz_reflection},
    {"pdb", fuzz_pdb},
    {"run", fuzz_run},
    {"determinism", fuzz_determinism},
    {"csv", fuzz_csv},
    {"dds", fuzz_dds},
    {"npy", fuzz_npy},
    {"png", fuzz_png},
    {"spec", fuzz_spec},
    {"expression", fuzz_expression},
    {"command", fuzz_command},
};

sm5_error fuzz_error;

void fuzz_abort(const char *what)
{
    (void)fprintf(stderr, "failed: %s\n%s\n", what, fuzz_error.message);
    abort();
}

bool fuzz_succeeded(sm5_status status, const char *call)
{
    if (status != SM5_OK && !fuzz_error.message[0]) {
        fuzz_abort(call);
    }
    return status == SM5_OK;
}

static char folder[4096];

static int remove_entry(const char *path, const struct stat *facts, int kind, struct FTW *place)
{
    (void)facts, (void)kind, (void)place;
    return remove(path);
}

static void remove_folder(void)
{
    nftw(folder, remove_entry, 2, FTW_DEPTH | FTW_PHYS);
}

const char *fuzz_folder(void)
{
    if (!folder[0]) {
        const char *parent = getenv("TMPDIR");
        (void)snprintf(folder, sizeof folder, "%s/sm5dbg-fuzz-XXXXXX", parent ? parent : "/tmp");
        if (!mkdtemp(folder) || atexit(remove_folder) != 0) {
            fuzz_abort("making a folder");
        }
    }
    return folder;
}

char *fuzz_text(const uint8_t *bytes, size_t size)
{
    char *text = strndup(size ? (const char *)bytes : "", size);
    if (!text) {
        fuzz_abort("copying the input");
    }
    return text;
}

sm5_session *fuzz_begin(sm5_program *program)
{
    static const char *const specs[] = {
        "ramp,count=64", "ramp,width=4,height=4", "ramp,width=4,height=4,layers=6", "ramp,width=4", "ramp", "linear"};
    sm5_session *session = NULL;
    if (!SUCCEEDS(sm5_session_open(program, &session, &fuzz_error))) {
        return NULL;
    }
    MUST(sm5_session_set_option(session, "max-steps", "200", &fuzz_error));
    for (uint32_t i = 0; i < sm5_program_resource_count(program); i++) {
        const char *slot = sm5_program_resource(program, i)->slot;
        for (size_t k = 0;
             k < COUNT(specs) && sm5_session_bind(session, slot, specs[k], fuzz_folder(), NULL) != SM5_OK;) {
            k++;
        }
    }
    if (!SUCCEEDS(sm5_session_dispatch(session, (sm5_id){1, 1, 1}, &fuzz_error))) {
        sm5_session_free(session);
        return NULL;
    }
    return session;
}

static fuzz_target *chosen_target(void)
{
    const char *name = getenv("SM5_FUZZ_TARGET");
    for (size_t i = 0; name && i < COUNT(targets); i++) {
        if (strcmp(name, targets[i].name) == 0) {
            return targets[i].run;
        }
    }
    fuzz_abort("SM5_FUZZ_TARGET names no target");
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    chosen_target()(bytes, size);
    return 0;
}
