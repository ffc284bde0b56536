/* What debugging costs beside a plain run, and how time and memory grow. Every figure is a ratio within one run. */
#include <inttypes.h>
#include <sm5dbg/sm5dbg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { REPEATS = 7, MILLION_THREADS = 4096 /* groups of the scan */, JUMPS = 200, SEPARATE_RUNS = 20 };

static sm5_error error;

static void check(sm5_status status)
{
    if (status != SM5_OK) {
        (void)fprintf(stderr, "scaling: %s\n", error.message);
        exit(1);
    }
}

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

typedef struct setup {
    uint32_t groups;
    uint32_t elements; /* in each buffer; by default one for each thread */
    uint32_t length;   /* of a generated program; 0 for the scan kernel */
    const char *jobs;
    bool debugging; /* with history, and a breakpoint in the loop and a watchpoint that never fire */
} setup;

static sm5_program *generate(uint32_t length)
{
    char *text = NULL;
    size_t size = 0;
    FILE *listing = open_memstream(&text, &size);
    (void)fputs("cs_5_0\ndcl_resource_structured t0, 4\ndcl_uav_structured u0, 4\ndcl_input vThreadID.x\ndcl_temps 1\n"
                "dcl_thread_group 256, 1, 1\nmov r0.x, vThreadID.x\n",
                listing);
    for (uint32_t i = 0; i < length; i += 5) {
        (void)fputs("imad r0.x, r0.x, l(3), l(1)\nand r0.y, r0.x, l(4)\nif_nz r0.y\nxor r0.x, r0.x, l(9)\nendif\n",
                    listing);
    }
    (void)fputs("store_structured u0.x, vThreadID.x, l(0), r0.x\nret\n", listing);
    (void)fclose(listing);
    sm5_program *program = NULL;
    check(sm5_program_load(text, size, "generated", &program, &error));
    free(text);
    return program;
}

static sm5_session *open_session(setup s)
{
    sm5_program *program = s.length ? generate(s.length) : NULL;
    sm5_session *session = NULL;
    char spec[48];
    if (!program) {
        check(sm5_program_open(KERNELS "/scan.dxbc", &program, &error));
    }
    check(sm5_session_open(program, &session, &error));
    sm5_program_free(program);
    (void)snprintf(spec, sizeof spec, "zero,count=%" PRIu32, s.elements ? s.elements : 256 * s.groups + 1);
    check(sm5_session_bind(session, "t0", spec, NULL, &error));
    check(sm5_session_bind(session, "u0", spec, NULL, &error));
    check(sm5_session_set_option(session, "history", s.debugging ? "256" : "0", &error));
    check(sm5_session_set_option(session, "jobs", s.jobs ? s.jobs : "1", &error));
    check(sm5_session_dispatch(session, (sm5_id){s.groups, 1, 1}, &error));
    return session;
}

static void run(sm5_session *session, setup s)
{
    char unwritten[32];
    (void)snprintf(unwritten, sizeof unwritten, "u0[%" PRIu32 "]", 256 * s.groups);
    if (s.debugging) {
        check(sm5_session_break(session, 6, &(sm5_point_options){.condition = "r0.y == 12345"}, NULL, &error));
        check(sm5_session_watch(session, unwritten, SM5_POINT_WATCH_WRITE, NULL, NULL, &error));
    }
    check(s.debugging ? sm5_session_continue(session, &error) : sm5_session_run(session, &error));
}

/* From loading the shader to the end of the dispatch. */
static double time_run(setup s)
{
    const double start = now();
    sm5_session *session = open_session(s);
    run(session, s);
    const double time = now() - start;
    sm5_session_free(session);
    return time;
}

/* The two take turns, so that noise hits both. */
static double time_ratio(setup a, setup b)
{
    double best[2] = {1e9, 1e9};
    for (int i = 0; i < 2 * REPEATS; i++) {
        const double time = time_run(i % 2 ? b : a);
        best[i % 2] = time < best[i % 2] ? time : best[i % 2];
    }
    return best[0] / best[1];
}

/* The peak resident size of a process that does just this. */
static double peak_memory(setup s)
{
    (void)fflush(stdout);
    const pid_t child = fork();
    if (child == 0) {
        run(open_session(s), s);
        _exit(0);
    }
    struct rusage usage = {0};
    wait4(child, NULL, 0, &usage);
    return (double)usage.ru_maxrss;
}

/* How long some processes take over a queue of dispatches that share nothing. A byte in the pipe is one dispatch. */
static double time_separate_runs(int processes)
{
    const setup part = {.groups = 10 * MILLION_THREADS / SEPARATE_RUNS};
    char tickets[SEPARATE_RUNS] = {0};
    int queue[2];
    if (pipe(queue) != 0 || write(queue[1], tickets, sizeof tickets) != sizeof tickets || close(queue[1]) != 0) {
        perror("scaling");
        exit(1);
    }
    const double start = now();
    for (int i = 0; i < processes; i++) {
        if (fork() == 0) {
            while (read(queue[0], tickets, 1) == 1) {
                sm5_session *session = open_session(part);
                run(session, part);
                sm5_session_free(session);
            }
            _exit(0);
        }
    }
    while (wait(NULL) > 0) {
    }
    close(queue[0]);
    return now() - start;
}

/* The cores of a virtual machine may be shared or uneven, so the pool is set beside what they can give at all. */
static void measure_threads(void)
{
    const setup one = {.groups = 10 * MILLION_THREADS};
    const setup two = {.groups = 10 * MILLION_THREADS, .jobs = "2"};
    double best[4] = {1e9, 1e9, 1e9, 1e9};
    for (int i = 0; i < REPEATS; i++) {
        const double times[4] = {time_run(one), time_run(two), time_separate_runs(1), time_separate_runs(2)};
        for (int k = 0; k < 4; k++) {
            best[k] = times[k] < best[k] ? times[k] : best[k];
        }
    }
    printf("%7.2f   speed of two host threads over one\n", best[0] / best[1]);
    printf("%7.2f   speed of two processes that share nothing over one\n", best[2] / best[3]);
}

static void measure_time_travel(void)
{
    const setup plain = {.groups = MILLION_THREADS};
    sm5_session *session = open_session(plain);
    double start = now();
    run(session, plain);
    const double whole = now() - start;
    sm5_session_free(session);

    session = open_session((setup){.groups = MILLION_THREADS, .debugging = true});
    check(sm5_session_run(session, &error));
    double jumping = 0;
    double reversing = 0;
    for (uint32_t i = 1; i <= JUMPS; i++) {
        start = now();
        check(sm5_session_focus(session, (sm5_id){i * 2654435761U % (256 * MILLION_THREADS), 0, 0}, &error));
        jumping += now() - start;
        for (int step = 0; step < 40; step++) {
            check(sm5_session_step(session, &error));
        }
        start = now();
        check(sm5_session_reverse_step(session, &error));
        reversing += now() - start;
    }
    sm5_session_free(session);
    printf("%7.2f%%  a jump to a thread, of running a million threads (mean)\n", 100 * jumping / JUMPS / whole);
    printf("%7.2f%%  a reverse step, likewise\n", 100 * reversing / JUMPS / whole);
}

int main(void)
{
    const setup million = {.groups = MILLION_THREADS};
    printf("%7.2f   memory for ten times the groups, nearly all of whose threads are out of bounds\n",
           peak_memory((setup){.groups = 10 * MILLION_THREADS, .elements = 256}) /
               peak_memory((setup){.groups = MILLION_THREADS, .elements = 256}));
    printf("%7.2f   time of continue with history, a breakpoint and a watchpoint, over a run\n",
           time_ratio((setup){.groups = MILLION_THREADS, .debugging = true}, million));
    measure_time_travel();
    printf("%7.2f   time for ten times the groups and their data\n",
           time_ratio((setup){.groups = 10 * MILLION_THREADS}, million));
    printf("%7.2f   time for ten times the buffer size alone\n",
           time_ratio((setup){.groups = MILLION_THREADS, .elements = 2560 * MILLION_THREADS}, million));
    printf("%7.2f   time for ten times the program length\n",
           time_ratio((setup){.groups = 256, .length = 20000}, (setup){.groups = 256, .length = 2000}));
    measure_threads();
    return 0;
}
