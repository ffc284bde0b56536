/* Letting a group through a barrier, and telling whether all of it arrived at the same one. */
#include "exec/schedule.h"
#include "exec/undefined.h"

enum { MOST_RANGES = 4, MOST_PLACES = 3 };

/* Where a thread stands when none can run. */
typedef struct stand {
    uint32_t barrier; /* SM5_NONE if it has returned */
    uint32_t path;    /* differs between threads that came by other calls, or in other turns of a loop */
} stand;

typedef struct meeting {
    const sm5_machine *machine;
    stand stands[SM5_MAX_THREADS];
    stand first; /* of the lowest thread that waits */
} meeting;

static bool is_same(stand a, stand b)
{
    return a.barrier == b.barrier && a.path == b.path;
}

/* The usual case, which takes no look at single threads. */
static bool all_are_together(const sm5_machine *machine)
{
    const sm5_wave *first = &machine->waves[0];
    for (uint32_t w = 0; w < machine->wave_count; w++) {
        const sm5_wave *wave = &machine->waves[w];
        if (wave->parked_count != 1 || wave->parked[0].lanes != wave->threads || wave->parked[0].depth > 0 ||
            wave->parked[0].pc != first->parked[0].pc || wave->common_laps != first->common_laps || wave->lapped) {
            return false;
        }
    }
    return true;
}

static uint32_t path_of(const sm5_machine *machine, uint32_t thread, const sm5_strand *strand)
{
    const sm5_wave *wave = &machine->waves[thread / SM5_LANES];
    const bool may_repeat =
        strand->depth > 0 || machine->program->instructions.items[strand->pc - 1]->about.nesting > 0;
    uint64_t path = may_repeat ? wave->common_laps + wave->own_laps[thread % SM5_LANES] : 0;
    for (uint32_t i = 0; i < strand->depth; i++) {
        path = sm5_scramble(path) + sm5_returns_of(machine, thread)[i];
    }
    return (uint32_t)path;
}

/* Returns whether all threads stand alike. */
static bool survey(const sm5_machine *machine, meeting *m)
{
    m->machine = machine;
    m->first = (stand){SM5_NONE, 0};
    for (uint32_t i = 0; i < machine->thread_count; i++) {
        m->stands[i] = m->first;
    }
    for (uint32_t w = 0; w < machine->wave_count; w++) {
        for (uint32_t i = 0; i < machine->waves[w].parked_count; i++) {
            const sm5_strand *strand = &machine->waves[w].parked[i];
            SM5_EACH_BIT (lane, strand->lanes) {
                m->stands[w * SM5_LANES + lane] =
                    (stand){strand->pc - 1, path_of(machine, w * SM5_LANES + lane, strand)};
            }
        }
    }
    bool alike = true;
    for (uint32_t i = 0; i < machine->thread_count; i++) {
        m->first = m->first.barrier == SM5_NONE ? m->stands[i] : m->first;
        alike &= is_same(m->stands[i], m->stands[0]);
    }
    return alike;
}

/* Adds "index 3" or "indices 0-2, 5": SV_GroupIndex names a run of threads more briefly than ids do. */
static uint32_t add_threads(const meeting *m, stand place, sm5_text *text)
{
    char list[96];
    sm5_text ranges = SM5_TEXT_OVER(list);
    uint32_t count = 0;
    for (uint32_t i = 0, listed = 0; i < m->machine->thread_count; i++) {
        const uint32_t first = i;
        while (i < m->machine->thread_count && is_same(m->stands[i], place)) {
            i++;
        }
        count += i - first;
        if (i > first && ++listed <= MOST_RANGES) {
            char range[32];
            sm5_text ends = SM5_TEXT_OVER(range);
            sm5_text_printf(&ends, "%" PRIu32, first);
            if (i - first > 1) {
                sm5_text_printf(&ends, "-%" PRIu32, i - 1);
            }
            sm5_text_join(&ranges, ", ", range);
        } else if (i > first && listed == MOST_RANGES + 1) {
            sm5_text_add(&ranges, ", ...");
        }
    }
    sm5_text_printf(text, "%" PRIu32 " thread%s (%s %s)", count, sm5_plural(count), count == 1 ? "index" : "indices",
                    list);
    return count;
}

static void add_others(const meeting *m, stand place, sm5_text *text)
{
    sm5_text_add(text, "; ");
    const bool one = add_threads(m, place, text) == 1;
    if (place.barrier == SM5_NONE) {
        sm5_text_printf(text, " %s returned", one ? "has" : "have");
    } else if (place.barrier == m->first.barrier) {
        sm5_text_add(text, " came here in another turn of a loop, or by another call");
    } else {
        sm5_text_printf(text, " wait%s at instruction %" PRIu32, one ? "s" : "", place.barrier);
    }
}

static void describe_divergence(const void *context, uint32_t lane, sm5_text *message, sm5_text *outcome)
{
    const meeting *m = context;
    stand told[MOST_PLACES + 1] = {m->first};
    uint32_t told_count = 1;
    (void)lane;
    (void)outcome;
    sm5_text_add(message, "waits at a barrier that only ");
    add_threads(m, m->first, message);
    sm5_text_printf(message, " of its group's %" PRIu32 " reached", m->machine->thread_count);
    for (uint32_t i = 0; i < m->machine->thread_count; i++) {
        uint32_t k = 0;
        while (k < told_count && !is_same(told[k], m->stands[i])) {
            k++;
        }
        if (k == SM5_COUNT(told)) {
            sm5_text_add(message, "; and so on");
            return;
        }
        if (k == told_count) {
            told[told_count++] = m->stands[i];
            add_others(m, m->stands[i], message);
        }
    }
}

/* Only a group's first is reported, since the barriers after it are out of step for the same reason. */
static void report_divergence(sm5_machine *machine, const meeting *m)
{
    sm5_position *at = &machine->at;
    sm5_report report = {.rule = SM5_RULE_DIVERGENT_BARRIER,
                         .scene = {{at->moment.turn, at->moment.tick - 1}, {at->group, 0}, m->first.barrier},
                         .resource = SM5_NO_NAME,
                         .describe = describe_divergence,
                         .context = m};
    for (uint32_t first = 0; !at->diverged && first < machine->thread_count; first += SM5_LANES) {
        report.scene.first.index = first;
        report.lanes = 0;
        for (uint32_t i = first; i < sm5_min(first + SM5_LANES, machine->thread_count); i++) {
            report.lanes |= is_same(m->stands[i], m->first) ? sm5_lane_bit(i - first) : 0;
        }
        sm5_checker_report(&machine->checker, &report);
    }
    if (!at->diverged) {
        sm5_spoil_shared_memory(machine, sm5_broken_rule(machine, report.rule, m->first.barrier, SM5_NO_NAME));
    }
    at->diverged = true;
}

static void check_meeting(sm5_machine *machine)
{
    meeting m;
    if (!survey(machine, &m)) {
        report_divergence(machine, &m);
    }
}

static void release_wave(sm5_machine *machine, uint32_t number)
{
    sm5_wave *wave = &machine->waves[number];
    const uint32_t count = wave->parked_count;
    if (wave->lapped) {
        memset(wave->own_laps, 0, sizeof wave->own_laps);
    }
    wave->common_laps = 0;
    wave->lapped = false;
    machine->at.wave = number;
    for (uint32_t i = count; i-- > 0;) {
        wave->parked[i].state = SM5_STRAND_READY;
        const sm5_strand strand = wave->parked[i];
        if (strand.pc >= machine->program->instructions.count) { /* the barrier ends the listing */
            wave->parked[i] = wave->parked[--wave->parked_count];
            sm5_park(machine, strand);
        }
    }
}

bool sm5_release_barrier(sm5_machine *machine)
{
    uint32_t scopes = 0;
    bool waiting = false;
    for (uint32_t w = 0; w < machine->wave_count; w++) {
        for (uint32_t i = 0; i < machine->waves[w].parked_count; i++) {
            scopes |= machine->code.steps[machine->waves[w].parked[i].pc - 1].scopes;
            waiting = true;
        }
    }
    if (waiting && machine->checker.enabled && !all_are_together(machine)) {
        check_meeting(machine);
    }
    if (waiting && machine->checks_races) {
        sm5_races_barrier(&machine->races, scopes);
    }
    for (uint32_t w = 0; waiting && w < machine->wave_count; w++) {
        release_wave(machine, w);
    }
    return waiting;
}
