/* Letting a group through a barrier, and telling whether all of it arrived at the same one. */
#include "exec/schedule.h"

/* The barrier of the lowest thread that waits. */
typedef struct meeting {
    const sm5_machine *machine;
    uint32_t barrier;
    uint32_t here, elsewhere; /* threads */
    uint32_t other_barrier;
} meeting;

static meeting survey(const sm5_machine *machine)
{
    meeting found = {machine, SM5_NONE, 0, 0, SM5_NONE};
    for (uint32_t w = 0; w < machine->wave_count; w++) {
        const sm5_wave *wave = &machine->waves[w];
        for (uint32_t i = 0; i < wave->parked_count; i++) {
            const sm5_strand *strand = &wave->parked[i];
            if (found.barrier == SM5_NONE || found.barrier == strand->pc - 1) {
                found.barrier = strand->pc - 1;
                found.here += sm5_bit_count(strand->lanes);
            } else {
                found.other_barrier = strand->pc - 1;
                found.elsewhere += sm5_bit_count(strand->lanes);
            }
        }
    }
    return found;
}

static void describe_divergence(const void *context, uint32_t lane, sm5_text *message, sm5_text *outcome)
{
    const meeting *found = context;
    const uint32_t all = found->machine->thread_count;
    const uint32_t returned = all - found->here - found->elsewhere;
    (void)lane;
    (void)outcome;
    sm5_text_printf(message, "waits with %" PRIu32 " of the group's %" PRIu32 " threads", found->here, all);
    if (found->elsewhere) {
        sm5_text_printf(message, "; %" PRIu32 " wait at another barrier, such as instruction %" PRIu32,
                        found->elsewhere, found->other_barrier);
    }
    if (returned) {
        sm5_text_printf(message, "; %" PRIu32 " %s already returned", returned, returned == 1 ? "has" : "have");
    }
}

static void report_divergence(sm5_machine *machine, const meeting *found)
{
    const sm5_position *at = &machine->at;
    sm5_report report = {.rule = SM5_RULE_DIVERGENT_BARRIER,
                         .scene = {{at->moment.turn, at->moment.tick - 1}, {at->group, 0}, found->barrier},
                         .resource = SM5_NO_NAME,
                         .describe = describe_divergence,
                         .context = found};
    for (uint32_t w = 0; w < machine->wave_count; w++, report.scene.first.index += SM5_LANES) {
        const sm5_wave *wave = &machine->waves[w];
        for (uint32_t i = 0; i < wave->parked_count; i++) {
            report.lanes = wave->parked[i].pc - 1 == found->barrier ? wave->parked[i].lanes : 0;
            sm5_checker_report(&machine->checker, &report);
        }
    }
}

bool sm5_release_barrier(sm5_machine *machine)
{
    const meeting found = survey(machine);
    if (found.here == 0) {
        return false;
    }
    if (found.here != machine->thread_count) {
        report_divergence(machine, &found);
    }
    for (uint32_t w = 0; w < machine->wave_count; w++) {
        sm5_wave *wave = &machine->waves[w];
        sm5_strand waiting[SM5_LANES];
        const uint32_t count = wave->parked_count;
        memcpy(waiting, wave->parked, count * sizeof *waiting);
        wave->parked_count = 0;
        machine->at.wave = w;
        for (uint32_t i = 0; i < count; i++) {
            waiting[i].state = SM5_STRAND_READY;
            sm5_park(machine, waiting[i]);
        }
    }
    return true;
}
