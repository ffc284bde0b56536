#include "exec/schedule.h"

#include "exec/stage.h"

uint64_t sm5_group_of_turn(const sm5_machine *machine, uint64_t turn)
{
    return sm5_group_at(&machine->grid, turn);
}

uint64_t sm5_turn_of_group(const sm5_machine *machine, uint64_t group)
{
    return sm5_turn_of(&machine->grid, group);
}

void sm5_machine_follow_position(sm5_machine *machine)
{
    const sm5_position *at = &machine->at;
    machine->rows = (char *)sm5_row_of_wave(machine, at->wave, 0);
    machine->active = at->strand.lanes;
    machine->writable = at->strand.lanes | ~machine->waves[at->wave].threads;
}

/* Where a thread returns without a ret. */
static uint32_t end_for(const sm5_machine *machine, sm5_strand strand)
{
    return strand.depth ? machine->program->instructions.count : machine->at.end;
}

static bool same_place(sm5_strand a, sm5_strand b)
{
    return a.pc == b.pc && a.depth == b.depth && a.state == b.state;
}

void sm5_park(sm5_machine *machine, sm5_strand strand)
{
    sm5_wave *wave = &machine->waves[machine->at.wave];
    if (!strand.lanes) {
        return;
    }
    if (strand.pc >= end_for(machine, strand) && strand.state != SM5_STRAND_WAITING) {
        sm5_park_returning(machine, strand.lanes, strand.depth); /* a listing may leave out its last ret */
        return;
    }
    for (uint32_t i = 0; i < wave->parked_count; i++) {
        if (same_place(wave->parked[i], strand)) {
            wave->parked[i].lanes |= strand.lanes;
            return;
        }
    }
    wave->parked[wave->parked_count++] = strand;
}

void sm5_park_returning(sm5_machine *machine, sm5_lanes lanes, uint32_t depth)
{
    SM5_EACH_BIT (lane, depth > 0 ? lanes : 0) {
        const uint32_t call = sm5_returns_of(machine, machine->at.wave * SM5_LANES + lane)[depth - 1];
        sm5_park(machine, (sm5_strand){sm5_lane_bit(lane), call + 1, (uint16_t)(depth - 1), SM5_STRAND_READY});
    }
}

static void count_steps(sm5_machine *machine)
{
    sm5_position *at = &machine->at;
    sm5_wave *wave = &machine->waves[at->wave];
    const uint64_t steps = at->moment.tick - at->since;
    at->since = at->moment.tick;
    at->executed += steps * sm5_bit_count(at->strand.lanes);
    wave->ticks += steps;
    if (at->strand.lanes == wave->threads) {
        wave->common_steps += steps;
        return;
    }
    SM5_EACH_BIT (lane, at->strand.lanes) {
        wave->own_steps[lane] += steps;
    }
}

/* How many more instructions all these lanes may execute. The wave's ticks bound that cheaply at first. */
static uint64_t allowance(const sm5_machine *machine, const sm5_wave *wave, sm5_lanes lanes)
{
    const uint64_t limit = machine->settings.max_steps;
    if (wave->ticks < limit) {
        return limit - wave->ticks;
    }
    uint64_t left = limit;
    SM5_EACH_BIT (lane, lanes) {
        left = sm5_min64(left, limit - wave->common_steps - wave->own_steps[lane]);
    }
    return left;
}

static bool runs_before(sm5_strand a, sm5_strand b)
{
    return a.depth != b.depth ? a.depth > b.depth : a.pc < b.pc;
}

/* Takes the earliest of the ready strands out of the running wave. False if none is ready. */
static bool take_earliest(sm5_machine *machine)
{
    sm5_position *at = &machine->at;
    sm5_wave *wave = &machine->waves[at->wave];
    const sm5_strand *earliest = NULL;
    for (uint32_t i = 0; i < wave->parked_count; i++) {
        const sm5_strand *strand = &wave->parked[i];
        if (strand->state == SM5_STRAND_READY && (!earliest || runs_before(*strand, *earliest))) {
            earliest = strand;
        }
    }
    if (!earliest) {
        return false;
    }
    at->strand = *earliest;
    at->rejoin = end_for(machine, at->strand);
    for (uint32_t i = wave->parked_count; i-- > 0;) {
        const sm5_strand strand = wave->parked[i];
        if (same_place(strand, at->strand)) {
            at->strand.lanes |= strand.lanes;
            wave->parked[i] = wave->parked[--wave->parked_count];
        } else if (strand.state == SM5_STRAND_READY && strand.depth == at->strand.depth) {
            at->rejoin = sm5_min(at->rejoin, strand.pc);
        }
    }
    return true;
}

static void wake(sm5_wave *wave)
{
    for (uint32_t i = 0; i < wave->parked_count; i++) {
        if (wave->parked[i].state == SM5_STRAND_YIELDED) {
            wave->parked[i].state = SM5_STRAND_READY;
        }
    }
}

/* Gives each wave in turn, from `first`, a chance to run. */
static bool take_from_any_wave(sm5_machine *machine, uint32_t first)
{
    sm5_position *at = &machine->at;
    at->slice = SM5_TIME_SLICE;
    for (uint32_t i = 0; i < machine->wave_count; i++) {
        at->wave = first + i < machine->wave_count ? first + i : first + i - machine->wave_count;
        wake(&machine->waves[at->wave]);
        if (take_earliest(machine)) {
            return true;
        }
    }
    return false;
}

static uint64_t draw(sm5_machine *machine)
{
    return sm5_scramble(sm5_scramble(machine->grid.schedule.seed ^ sm5_scramble(machine->at.group)) +
                        machine->at.draws++);
}

static sm5_lanes lanes_in_state(const sm5_wave *wave, sm5_strand_state state)
{
    sm5_lanes lanes = 0;
    for (uint32_t i = 0; i < wave->parked_count; i++) {
        lanes |= wave->parked[i].state == state ? wave->parked[i].lanes : 0;
    }
    return lanes;
}

static void take_lane(sm5_machine *machine, uint32_t number, uint32_t lane)
{
    sm5_position *at = &machine->at;
    sm5_wave *wave = &machine->waves[number];
    sm5_strand *strand = wave->parked;
    while (!sm5_has_bit(strand->lanes, lane)) {
        strand++;
    }
    at->wave = number;
    at->strand = *strand;
    at->strand.lanes = sm5_lane_bit(lane);
    at->rejoin = end_for(machine, at->strand);
    strand->lanes &= ~at->strand.lanes;
    if (!strand->lanes) {
        *strand = wave->parked[--wave->parked_count];
    }
}

/* Takes the nearest ready thread at or below `start`, going round. */
static bool take_thread_from(sm5_machine *machine, uint32_t start)
{
    for (uint32_t i = 0, number = start / SM5_LANES; i <= machine->wave_count; i++) {
        const sm5_lanes ready = lanes_in_state(&machine->waves[number], SM5_STRAND_READY) &
                                (i == 0 ? sm5_low_bits(start % SM5_LANES + 1) : SM5_ALL_LANES);
        if (ready) {
            take_lane(machine, number, sm5_highest_bit(ready));
            return true;
        }
        number = (number ? number : machine->wave_count) - 1;
    }
    return false;
}

/* Threads that have yielded wait until no other can run. */
static bool take_one_thread(sm5_machine *machine)
{
    const bool seeded = machine->grid.schedule.kind == SM5_SCHEDULE_SEEDED;
    const uint32_t start = seeded ? (uint32_t)(draw(machine) % machine->thread_count) : machine->thread_count - 1;
    if (take_thread_from(machine, start)) {
        return true;
    }
    for (uint32_t i = 0; i < machine->wave_count; i++) {
        wake(&machine->waves[i]);
    }
    return take_thread_from(machine, start);
}

/* How long a seeded schedule stays with a thread: mostly for a few instructions, and now and then for many. A thread
 * that has run long is left to finish, so that an endless loop meets its limit once, and not in every thread. */
static uint64_t stretch(sm5_machine *machine)
{
    enum { LONG_RUN = 100000 };
    const sm5_wave *wave = &machine->waves[machine->at.wave];
    if (machine->grid.schedule.kind != SM5_SCHEDULE_SEEDED ||
        wave->common_steps + wave->own_steps[sm5_lowest_bit(machine->at.strand.lanes)] > LONG_RUN) {
        return UINT32_MAX;
    }
    const uint64_t random = draw(machine);
    return 1 + ((random >> 8) & sm5_low_bits((uint32_t)(random % 7)));
}

/* `anew` is for a group that is just starting, or has just passed a barrier. Pixels stay in lockstep under every
 * schedule, since derivatives need that. */
static bool take_next(sm5_machine *machine, bool anew)
{
    if (machine->grid.schedule.kind != SM5_SCHEDULE_FORWARD && machine->program->stage != SM5_STAGE_PIXEL) {
        return take_one_thread(machine);
    }
    return anew ? take_from_any_wave(machine, 0)
                : take_earliest(machine) || take_from_any_wave(machine, machine->at.wave + 1);
}

static void start_threads(sm5_machine *machine)
{
    const sm5_io *io = machine->program->io;
    const sm5_io_phase *phase = io ? &io->phases[machine->at.stage_phase] : NULL;
    machine->at.end = phase ? phase->end : machine->program->instructions.count;
    for (uint32_t i = 0; i < machine->wave_count; i++) {
        machine->at.wave = i;
        sm5_park(machine, (sm5_strand){.lanes = phase ? sm5_lanes_of_phase(machine, i) : machine->waves[i].threads,
                                       .pc = phase ? phase->start : 0});
    }
}

static bool start_next_phase(sm5_machine *machine)
{
    const sm5_io *io = machine->program->io;
    if (!io || machine->at.aborted || machine->at.stage_phase + 1 >= io->phase_count) {
        return false;
    }
    machine->at.stage_phase++;
    sm5_enter_phase(machine);
    start_threads(machine);
    return true;
}

static void choose(sm5_machine *machine, bool anew)
{
    sm5_position *at = &machine->at;
    bool taken = take_next(machine, anew);
    while (!taken && (sm5_release_barrier(machine) || start_next_phase(machine))) {
        taken = take_next(machine, true);
    }
    if (!taken) {
        at->phase = SM5_PHASE_GROUP_DONE;
        at->strand.lanes = 0;
        return;
    }
    const uint64_t allowed = allowance(machine, &machine->waves[at->wave], at->strand.lanes);
    at->phase = allowed > 0 ? SM5_PHASE_RUNNING : SM5_PHASE_LIMIT;
    at->deadline = at->moment.tick + sm5_min64(allowed, stretch(machine));
    sm5_machine_follow_position(machine);
}

void sm5_pick(sm5_machine *machine)
{
    count_steps(machine);
    choose(machine, false);
}

void sm5_schedule_start(sm5_machine *machine)
{
    for (uint32_t i = 0; i < machine->wave_count; i++) {
        sm5_wave *wave = &machine->waves[i];
        wave->threads = sm5_low_bits(machine->thread_count - i * SM5_LANES);
        if (machine->program->io && machine->program->stage != SM5_STAGE_HULL) {
            wave->threads = sm5_lanes_of_phase(machine, i);
        }
        wave->parked_count = 0;
        wave->ticks = wave->common_steps = 0;
        wave->common_laps = 0;
        wave->lapped = false;
        memset(wave->own_steps, 0, sizeof wave->own_steps);
        memset(wave->own_laps, 0, sizeof wave->own_laps);
    }
    start_threads(machine);
    machine->at.slice = SM5_TIME_SLICE;
    choose(machine, true);
}

uint64_t sm5_machine_executed(const sm5_machine *machine)
{
    const sm5_position *at = &machine->at;
    return at->executed + (at->moment.tick - at->since) * sm5_bit_count(at->strand.lanes);
}

void sm5_machine_describe_thread(const sm5_machine *machine, uint32_t index, sm5_thread_info *out)
{
    const sm5_position *at = &machine->at;
    const sm5_wave *wave = &machine->waves[index / SM5_LANES];
    const uint32_t lane = index % SM5_LANES;
    const sm5_strand *strand =
        index / SM5_LANES == at->wave && sm5_has_bit(at->strand.lanes, lane) ? &at->strand : NULL;
    *out = (sm5_thread_info){
        .thread = sm5_thread_id(&machine->grid, (sm5_thread){at->group, index}),
        .group = sm5_unflatten(at->group, machine->grid.groups),
        .index = index,
        .state = strand ? SM5_THREAD_ACTIVE : SM5_THREAD_DONE,
        .instruction = SM5_NONE,
        .steps = wave->common_steps + wave->own_steps[lane] + (strand ? at->moment.tick - at->since : 0),
    };
    for (uint32_t i = 0; !strand && i < wave->parked_count; i++) {
        if (sm5_has_bit(wave->parked[i].lanes, lane)) {
            strand = &wave->parked[i];
            out->state = strand->state == SM5_STRAND_WAITING ? SM5_THREAD_BARRIER : SM5_THREAD_READY;
        }
    }
    if (strand) {
        out->instruction = strand->pc - (out->state == SM5_THREAD_BARRIER);
        out->depth = strand->depth;
        memcpy(out->calls, sm5_returns_of(machine, strand->depth ? index : 0), strand->depth * sizeof(uint32_t));
    }
}
