#include "exec/pool.h"

#include "exec/sharing.h"

#include <fenv.h>
#include <pthread.h>
#include <sched.h>
#include <unistd.h>

enum {
    SLICE = 1 << 16,   /* ticks between looks at whether the pool has given up */
    SHARES = 8,        /* a worker takes this part of its share of the groups that remain */
    LEAST_WORK = 4096, /* threads in a dispatch that is worth a pool, unless one was asked for */
};

typedef struct pool {
    const sm5_memory_plan *plans;
    uint32_t jobs;
    uint64_t turns; /* those that are handed out: all but the last, which the leader keeps so as to end there */
    _Atomic uint64_t next, groups_done, instructions;
    atomic_bool abandoned;
} pool;

/* Each counts every group, so no two share a cache line. */
typedef struct worker {
    _Alignas(SM5_CACHE_LINE) pool *pool;
    sm5_machine *machine;
    sm5_pool_check *keep_going; /* only the leader has one */
    void *context;
    pthread_t thread;
    uint64_t groups, instructions; /* not yet added to the pool's */
} worker;

static bool should_go_on(worker *w)
{
    pool *p = w->pool;
    const uint64_t executed = sm5_machine_executed(w->machine);
    const sm5_progress progress = {
        .groups_done = atomic_fetch_add(&p->groups_done, w->groups) + w->groups,
        .groups = p->turns + 1,
        .instructions = atomic_fetch_add(&p->instructions, executed - w->instructions) + executed - w->instructions,
    };
    w->groups = 0;
    w->instructions = executed;
    if (sm5_has_clashed(w->machine, p->plans) || (w->keep_going && !w->keep_going(w->context, progress))) {
        atomic_store(&p->abandoned, true);
    }
    return !atomic_load(&p->abandoned);
}

static bool run_turns(worker *w, uint64_t first, uint64_t end)
{
    sm5_machine *machine = w->machine;
    const sm5_position *at = &machine->at;
    uint64_t looked = at->past_work;
    for (uint64_t turn = first; turn < end; turn++, w->groups++) {
        sm5_machine_enter_group(machine, turn);
        while (at->phase != SM5_PHASE_GROUP_DONE) {
            sm5_machine_run(machine, at->moment.tick + SLICE, NULL);
            const bool due = at->past_work + at->moment.tick - looked >= SLICE;
            if ((due || machine->clashed || at->phase == SM5_PHASE_LIMIT) && !should_go_on(w)) {
                return false;
            }
            looked = due ? at->past_work + at->moment.tick : looked;
        }
    }
    return should_go_on(w);
}

/* Long stretches first, so that machines keep to pages of their own, and short ones last, so that they end together. */
static void *work(void *context)
{
    worker *w = context;
    pool *p = w->pool;
    (void)fesetenv(FE_DFL_ENV);
    for (uint64_t first = atomic_load(&p->next); first < p->turns;) {
        const uint64_t end = first + 1 + (p->turns - first - 1) / ((uint64_t)SHARES * p->jobs);
        if (atomic_compare_exchange_weak(&p->next, &first, end)) {
            first = run_turns(w, first, end) ? end : p->turns;
        }
    }
    return NULL;
}

static uint32_t cores(void)
{
#ifdef CPU_COUNT
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) {
        return (uint32_t)CPU_COUNT(&allowed);
    }
#endif
    const long online = sysconf(_SC_NPROCESSORS_ONLN);
    return online > 0 ? (uint32_t)online : 1;
}

static uint32_t jobs_for(const sm5_machine *machine)
{
    const uint64_t groups = sm5_volume(machine->grid.groups);
    const bool at_start = machine->at.moment.turn == 0 && machine->at.moment.tick == 0;
    if (!at_start || machine->settings.history_bytes || groups < 2 ||
        (!machine->settings.jobs && groups * machine->thread_count < LEAST_WORK)) {
        return 1;
    }
    return (uint32_t)sm5_min64(sm5_min(machine->settings.jobs ? machine->settings.jobs : cores(), SM5_MAX_JOBS),
                               groups);
}

/* Returns how many workers there are, the leader included. Fewer than were wanted will do. */
static uint32_t make_followers(worker *workers, pool *p)
{
    uint32_t count = 1;
    for (; count < p->jobs; count++) {
        workers[count] = (worker){.pool = p, .machine = sm5_create_follower(workers[0].machine, p->plans)};
        if (!workers[count].machine || !sm5_start_claiming(workers[count].machine, p->plans)) {
            sm5_machine_free(workers[count].machine);
            break;
        }
    }
    return count;
}

static void run_workers(worker *workers, uint32_t count)
{
    pool *p = workers[0].pool;
    uint32_t started = 1;
    while (started < count && pthread_create(&workers[started].thread, NULL, work, &workers[started]) == 0) {
        started++;
    }
    fenv_t host;
    (void)fegetenv(&host);
    work(&workers[0]);
    if (!atomic_load(&p->abandoned)) {
        run_turns(&workers[0], p->turns, p->turns + 1);
    }
    (void)fesetenv(&host);
    while (--started > 0) {
        pthread_join(workers[started].thread, NULL);
    }
}

sm5_pool_outcome sm5_run_in_parallel(sm5_machine *machine, sm5_pool_check *keep_going, void *context)
{
    pool p = {.jobs = jobs_for(machine), .turns = sm5_volume(machine->grid.groups) - 1};
    p.plans = p.jobs > 1 ? sm5_plan_sharing(machine) : NULL;
    if (!p.plans) {
        return SM5_POOL_DECLINED;
    }
    if (!sm5_start_claiming(machine, p.plans)) {
        return SM5_POOL_ABANDONED;
    }
    worker workers[SM5_MAX_JOBS] = {{.pool = &p, .machine = machine, .keep_going = keep_going, .context = context}};
    const uint32_t count = make_followers(workers, &p);
    run_workers(workers, count);
    const bool finished = !atomic_load(&p.abandoned);
    for (uint32_t i = 1; i < count; i++) {
        if (finished) {
            sm5_merge_follower(machine, workers[i].machine, p.plans);
        }
        sm5_machine_free(workers[i].machine);
    }
    return finished && !machine->checker.out_of_memory ? SM5_POOL_FINISHED : SM5_POOL_ABANDONED;
}
