/* A target for the promise that no result depends on stepping, going back, history, host threads or the CPU path. */
#include "fuzz/fuzz.h"

enum { MOST_BYTES = 4096, STEPS = 9 };

static void mix(uint64_t *hash, const void *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++) {
        *hash = (*hash ^ ((const uint8_t *)bytes)[i]) * UINT64_C(0x100000001b3); /* FNV-1a */
    }
}

static void mix_memory(uint64_t *hash, sm5_session *session, uint32_t resource)
{
    uint8_t bytes[MOST_BYTES];
    bool undefined[MOST_BYTES];
    sm5_view_info view;
    MUST(sm5_session_view(session, resource, &view, &fuzz_error));
    const size_t size = view.size < MOST_BYTES ? (size_t)view.size : MOST_BYTES;
    if (view.bound) {
        MUST(sm5_session_read(session, resource, 0, size, bytes, undefined, &fuzz_error));
        mix(hash, bytes, size);
        mix(hash, undefined, size);
        mix(hash, &view.counter, sizeof view.counter);
    }
}

/* A hash of all that a user gets from a run. */
static uint64_t outcome(sm5_session *session)
{
    const sm5_program *program = sm5_session_program(session);
    const sm5_finding *findings = NULL;
    uint32_t count = 0;
    uint64_t hash = sm5_session_progress(session).instructions;
    MUST(sm5_session_findings(session, &findings, &count, &fuzz_error));
    for (const sm5_finding *finding = findings; count > 0; count--, finding++) {
        char text[SM5_FINDING_TEXT_SIZE];
        mix(&hash, text, strlen(sm5_finding_format(finding, text)));
        mix(&hash, &finding->count, sizeof finding->count);
    }
    for (uint32_t i = 0; i < sm5_program_resource_count(program); i++) {
        const sm5_resource_kind kind = sm5_program_resource(program, i)->kind;
        if (kind == SM5_RESOURCE_UAV || kind == SM5_RESOURCE_OUTPUT) {
            mix_memory(&hash, session, i);
        }
    }
    return hash;
}

static bool set(sm5_session *session, const char *name, const char *value)
{
    return SUCCEEDS(sm5_session_set_option(session, name, value, &fuzz_error));
}

static bool wander(sm5_session *session)
{
    sm5_effect effect;
    bool moved = SUCCEEDS(sm5_session_catch(session, "all", NULL, NULL, &fuzz_error));
    for (int i = 0; moved && i < STEPS; i++) {
        (void)SUCCEEDS(sm5_session_effect(session, SM5_EFFECT_NEXT, &effect, &fuzz_error));
        moved = SUCCEEDS((i % 3 == 2 ? sm5_session_continue : sm5_session_step)(session, &fuzz_error));
    }
    return moved && SUCCEEDS(sm5_session_reverse_continue(session, &fuzz_error)) &&
           SUCCEEDS(sm5_session_reverse_step(session, &fuzz_error));
}

static void expect_again(sm5_session *session, uint64_t first, const char *otherwise)
{
    if (SUCCEEDS(sm5_session_run(session, &fuzz_error)) && outcome(session) != first) {
        fuzz_abort(otherwise);
    }
}

static void compare_runs(sm5_session *session)
{
    const uint64_t first = outcome(session);
    if (SUCCEEDS(sm5_session_go_to_start(session, &fuzz_error)) && wander(session)) {
        expect_again(session, first, "stepping and going back changed a result");
    }
    if (set(session, "history", "0") && set(session, "jobs", "2") && set(session, "cpu", "portable")) {
        expect_again(session, first, "two host threads on the portable path gave another result");
    }
}

void fuzz_determinism(const uint8_t *bytes, size_t size)
{
    sm5_program *program = fuzz_load(bytes, size);
    sm5_session *session = program ? fuzz_begin(program) : NULL;
    if (session && SUCCEEDS(sm5_session_dispatch(session, (sm5_id){3, 1, 1}, &fuzz_error)) &&
        SUCCEEDS(sm5_session_run(session, &fuzz_error))) {
        compare_runs(session);
    }
    sm5_session_free(session);
    sm5_program_free(program);
}
