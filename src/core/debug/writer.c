#include "debug/writer.h"

#include "debug/types.h"
#include "debug/watch.h"

#include <stdlib.h>

typedef struct hunt {
    const sm5_timeline *timeline;
    sm5_watch watch;
    sm5_act reader;
    sm5_writer_found *latest;
} hunt;

static void note(const hunt *h, uint32_t thread, uint32_t k)
{
    const sm5_position *at = &h->timeline->machine->at;
    *h->latest = (sm5_writer_found){true, {at->moment, thread}, at->strand.pc, k};
}

static void check_register(void *context)
{
    const hunt *h = context;
    const sm5_machine *machine = h->timeline->machine;
    if (sm5_takes_part(machine, h->reader.thread) &&
        sm5_register_touch(machine, &h->watch, h->reader.thread).word != SM5_NONE) {
        note(h, h->reader.thread, 0);
    }
}

static sm5_journal *check_memory(void *context, const sm5_access *access)
{
    const hunt *h = context;
    const sm5_machine *machine = h->timeline->machine;
    sm5_lanes lanes = sm5_lanes_near(machine, &h->watch, access);
    if (sm5_moment_compare(machine->at.moment, h->reader.moment) == 0) {
        lanes &= sm5_low_bits(h->reader.thread % SM5_LANES);
    }
    for (; lanes; lanes &= ~sm5_lane_bit(sm5_highest_bit(lanes))) {
        const sm5_touch touch = sm5_memory_touch(machine, &h->watch, access, sm5_highest_bit(lanes));
        if (touch.word != SM5_NONE) {
            note(h, machine->at.wave * SM5_LANES + sm5_highest_bit(lanes), touch.k);
            break;
        }
    }
    return NULL;
}

static bool may_write(const void *context, uint32_t instruction)
{
    const hunt *h = context;
    return sm5_may_trigger(h->timeline->machine, &h->watch, h->timeline->program->instructions.items[instruction]);
}

sm5_status sm5_find_writer(sm5_timeline *timeline, const sm5_place *place, sm5_act reader, bool same_tick,
                           sm5_writer_found *out, sm5_error *err)
{
    const sm5_machine *machine = timeline->machine;
    hunt h = {timeline, {.place = *place, .span = 1, .writes = true}, reader, out};
    const bool memory = sm5_place_is_memory(place);
    *out = (sm5_writer_found){0};
    if (memory ? !machine->slots[place->resource].memory->writable : !sm5_place_is_register(place)) {
        return SM5_OK;
    }
    uint32_t *run_lengths = sm5_timeline_traps(timeline, may_write, &h);
    if (!run_lengths) {
        return sm5_fail_memory(err);
    }
    const sm5_search search = {
        .from = {sm5_place_is_of_group(place) ? reader.moment.turn : 0, 0},
        .to = {reader.moment.turn, reader.moment.tick + same_tick},
        .observer = {.run_lengths = run_lengths,
                     .before = memory ? NULL : check_register,
                     .access = memory ? check_memory : NULL,
                     .context = &h},
        .found = &out->found,
        .store = memory ? machine->slots[place->resource].memory->store : NULL,
        .byte = memory ? sm5_place_word_byte(machine, place, 0) : 0,
    };
    const sm5_status status = sm5_timeline_search(timeline, &search, err);
    free(run_lengths);
    return status;
}

sm5_type sm5_replay_type(sm5_timeline *timeline, uint32_t thread, const sm5_place *place, sm5_type guess)
{
    if (!timeline->settings.history_bytes) {
        return guess;
    }
    const sm5_moment now = sm5_timeline_set_out(timeline);
    sm5_writer_found writer;
    const sm5_status status = sm5_find_writer(timeline, place, (sm5_act){now, thread}, false, &writer, NULL);
    if (sm5_timeline_come_back(timeline, now, status, NULL) != SM5_OK || !writer.found) {
        return guess;
    }
    return sm5_written_type(timeline->program, writer.instruction, sm5_place_name(place), sm5_place_pick(place, 0));
}
