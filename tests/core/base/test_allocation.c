/* Fails each allocation of a session in turn. Every call must succeed or report it, and none may give another result.
 * Under AddressSanitizer this also finds what an error path leaks. */
#include "support/harness.h"

static uint64_t allocations, doomed; /* counted from 1 */

static bool fails(void)
{
    return ++allocations == doomed;
}

/* The linker's --wrap chooses these names. */
// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp,bugprone-macro-parentheses)
#define WRAP(type, name, parameters, arguments) \
    type __real_##name parameters; \
    type __wrap_##name parameters; \
    type __wrap_##name parameters \
    { \
        return fails() ? NULL : __real_##name arguments; \
    }

WRAP(void *, malloc, (size_t size), (size))
WRAP(void *, calloc, (size_t count, size_t size), (count, size))
WRAP(void *, realloc, (void *old, size_t size), (old, size))
WRAP(void *, aligned_alloc, (size_t alignment, size_t size), (alignment, size))
WRAP(char *, strdup, (const char *text), (text))
WRAP(char *, strndup, (const char *text, size_t size), (text, size))
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp,bugprone-macro-parentheses)

static bool succeeded(sm5_status status, const char *call)
{
    if (status != SM5_OK && (!doomed || !strstr(error.message, "out of memory"))) {
        fail_msg("with allocation %" PRIu64 " failing, %s says: %s", doomed, call, error.message);
    }
    return status == SM5_OK;
}

#define TRY(call) succeeded(call, #call)

static void fail_each_allocation(void (*scenario)(const char *), const char *argument)
{
    allocations = doomed = 0;
    scenario(argument);
    const uint64_t count = allocations;
    assert_true(count > 0);
    for (doomed = 1; doomed <= count; doomed++) {
        allocations = 0;
        scenario(argument);
    }
    doomed = 0;
}

static void load(const char *path)
{
    static char *whole; /* the listing when nothing fails */
    sm5_program *program = NULL;
    char *listing = NULL;
    void *container = NULL;
    size_t size = 0;
    if (!TRY(sm5_program_open(path, &program, &error))) {
        assert_null(program);
        return;
    }
    if (!doomed) {
        free(whole);
        OK(sm5_program_disassemble(program, &whole, &error));
    }
    if (TRY(sm5_program_disassemble(program, &listing, &error))) {
        assert_string_equal(listing, whole);
        free(listing);
    }
    if (TRY(sm5_program_assemble(program, &container, &size, &error))) {
        free(container);
    }
    if (strstr(path, "/source/")) {
        TRY(sm5_source_available(program, &error));
    }
    sm5_program_free(program);
}

TEST(loading)
{
    fail_each_allocation(load, TESTS_FOLDER "/core/program/fixtures/layout.dxbc");
    fail_each_allocation(load, TESTS_FOLDER "/core/program/fixtures/layout.asm");
    fail_each_allocation(load, TESTS_FOLDER "/core/program/fixtures/hs.asm");
    fail_each_allocation(load, TESTS_FOLDER "/data/source/walk.dxbc");
    fail_each_allocation(load, TESTS_FOLDER "/data/source/walk-od.asm");
}

/* u0[i] = t0[i ^ 1] + 100, by way of shared memory. The last two threads read past the end of t0. */
static const char exchange[] = "cs_5_0\n"
                               "dcl_resource_structured t0, 4\n"
                               "dcl_uav_structured u0, 4\n"
                               "dcl_input vThreadID.x\n"
                               "dcl_input vThreadIDInGroup.x\n"
                               "dcl_temps 1\n"
                               "dcl_tgsm_structured g0, 4, 4\n"
                               "dcl_thread_group 4, 1, 1\n"
                               "ld_structured r0.x, vThreadID.x, l(0), t0.xxxx\n"
                               "store_structured g0.x, vThreadIDInGroup.x, l(0), r0.x\n"
                               "sync_g_t\n"
                               "xor r0.y, vThreadIDInGroup.x, l(1)\n"
                               "ld_structured r0.x, r0.y, l(0), g0.xxxx\n"
                               "iadd r0.x, r0.x, l(100)\n"
                               "store_structured u0.x, vThreadID.x, l(0), r0.x\n"
                               "ret\n";

static bool holds(sm5_session *session, const char *expression)
{
    sm5_value value;
    if (!TRY(sm5_session_eval(session, expression, &value, &error))) {
        return false;
    }
    if (value.words[0].undefined || !value.words[0].bits) {
        fail_msg("with allocation %" PRIu64 " failing, %s is not so", doomed, expression);
    }
    return true;
}

static bool finds_the_overrun(sm5_session *session)
{
    const sm5_finding *findings = NULL;
    uint32_t count = 0;
    if (!TRY(sm5_session_findings(session, &findings, &count, &error))) {
        return false;
    }
    assert_int_equal(count, 1);
    assert_int_equal(findings[0].count, 2);
    return true;
}

static bool work(sm5_session *session, const char *history)
{
    const sm5_cause *causes = NULL;
    uint32_t count = 0;
    sm5_effect effect;
    return TRY(sm5_session_set_option(session, "history", history, &error)) &&
           TRY(sm5_session_set_option(session, "jobs", "1", &error)) &&
           TRY(sm5_session_bind(session, "t0", "ramp,count=6,type=u32", NULL, &error)) &&
           TRY(sm5_session_bind(session, "u0", "undefined,count=8", NULL, &error)) &&
           TRY(sm5_session_dispatch(session, (sm5_id){2, 1, 1}, &error)) &&
           TRY(sm5_session_break(session, 6, &(sm5_point_options){.condition = "vThreadID.x == 4"}, NULL, &error)) &&
           TRY(sm5_session_watch(session, "u0[7]", SM5_POINT_WATCH_WRITE, NULL, NULL, &error)) &&
           TRY(sm5_session_continue(session, &error)) && holds(session, "r0.x == 105") &&
           TRY(sm5_session_effect(session, SM5_EFFECT_LAST, &effect, &error)) &&
           TRY(sm5_session_reverse_step(session, &error)) && holds(session, "r0.x == 5") &&
           TRY(sm5_session_set(session, "r0.x", "0x9", &error)) && TRY(sm5_session_run(session, &error)) &&
           holds(session, "u0[0] == 101 && u0[4] == 109 && u0[7] == 100") && finds_the_overrun(session) &&
           TRY(sm5_session_why(session, "u0[2]", 0, &causes, &count, &error)) &&
           TRY(sm5_session_reverse_continue(session, &error)) && TRY(sm5_session_go_to_start(session, &error)) &&
           holds(session, "isundefined(u0[0])");
}

/* A user goes on after an error, so the session must still be safe to use. */
static void go_on(sm5_session *session)
{
    sm5_value value;
    sm5_session_eval(session, "u0[0] + r0.x", &value, NULL);
    sm5_session_reverse_step(session, NULL);
    sm5_session_step(session, NULL);
    sm5_session_run(session, NULL);
}

static void debug(const char *history)
{
    sm5_program *program = NULL;
    sm5_session *session = NULL;
    if (TRY(sm5_program_load(exchange, strlen(exchange), "exchange", &program, &error)) &&
        TRY(sm5_session_open(program, &session, &error)) && !work(session, history)) {
        go_on(session);
    }
    sm5_session_free(session);
    sm5_program_free(program);
}

TEST(debugging)
{
    fail_each_allocation(debug, "256");
    fail_each_allocation(debug, "0");
}

/* Dumps a texture to a file of this name, and binds that. */
static bool pass_through(sm5_session *session, const char *name)
{
    return TRY(sm5_session_bind(session, "t0", "ramp,format=R8G8B8A8_UINT,width=2,height=2", NULL, &error)) &&
           TRY(sm5_session_dispatch(session, (sm5_id){1, 1, 1}, &error)) &&
           TRY(sm5_session_dump(session, 0, name, &error)) &&
           TRY(sm5_session_bind(session, "u0", name, NULL, &error)) && holds(session, "u0[1,1].y == 13");
}

static void convert(const char *name)
{
    static const char listing[] = "cs_5_0\n"
                                  "dcl_resource_texture2d (uint,uint,uint,uint) t0\n"
                                  "dcl_uav_typed_texture2d (uint,uint,uint,uint) u0\n"
                                  "dcl_thread_group 1, 1, 1\n"
                                  "ret\n";
    sm5_program *program = NULL;
    sm5_session *session = NULL;
    if (TRY(sm5_program_load(listing, strlen(listing), "textures", &program, &error)) &&
        TRY(sm5_session_open(program, &session, &error))) {
        pass_through(session, name);
    }
    (void)remove(name);
    sm5_session_free(session);
    sm5_program_free(program);
}

TEST(data_files)
{
    fail_each_allocation(convert, "allocation.csv");
    fail_each_allocation(convert, "allocation.dds");
    fail_each_allocation(convert, "allocation.npy");
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(loading), cmocka_unit_test(debugging),
                                       cmocka_unit_test(data_files)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
