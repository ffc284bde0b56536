#include "debug/writer.h"

#include "debug/types.h"
#include "debug/watch.h"

#include <stdlib.h>

typedef struct hunt {
    const sm5_timeline *timeline;
    sm5_watch watch;
    sm5_act reader;
    sm5_writer_found *latest;
    uint32_t pixel;           /* for a pixel shader's output: the index of its thread */
    sm5_writer_found discard; /* and the running instruction, if that thread is no helper yet */
} hunt;

static sm5_writer_found act_of(const hunt *h, uint32_t thread)
{
    const sm5_position *at = &h->timeline->machine->at;
    return (sm5_writer_found){.found = true, .act = {at->moment, thread}, .instruction = at->strand.pc};
}

static void check_register(void *context)
{
    const hunt *h = context;
    const sm5_machine *machine = h->timeline->machine;
    if (sm5_takes_part(machine, h->reader.thread) &&
        sm5_register_touch(machine, &h->watch, h->reader.thread).word != SM5_NONE) {
        *h->latest = act_of(h, h->reader.thread);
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
            *h->latest = act_of(h, machine->at.wave * SM5_LANES + sm5_highest_bit(lanes));
            h->latest->k = touch.k;
            break;
        }
    }
    return NULL;
}

static void check_output(void *context, const sm5_output *output)
{
    const hunt *h = context;
    const sm5_machine *machine = h->timeline->machine;
    SM5_EACH_BIT (lane, output->lanes) {
        if (sm5_output_touch(machine, &h->watch, output, lane).word != SM5_NONE) {
            *h->latest = act_of(h, machine->at.wave * SM5_LANES + lane);
            h->latest->sent = sm5_sent_register(machine, output);
        }
    }
}

static void before_discard(void *context)
{
    hunt *h = context;
    h->discard = act_of(h, h->pixel);
    h->discard.discards = !sm5_has_bit(h->timeline->machine->at.helpers, h->pixel);
}

static void after_discard(void *context)
{
    const hunt *h = context;
    if (h->discard.discards && sm5_has_bit(h->timeline->machine->at.helpers, h->pixel)) {
        *h->latest = h->discard;
    }
}

/* Only one thread can put out a pixel, or else be discarded. */
static void narrow_to_pixel(hunt *h, sm5_search *search)
{
    const sm5_machine *machine = h->timeline->machine;
    const sm5_place *place = &h->watch.place;
    const sm5_address address = sm5_view_address(&machine->slots[place->resource].view, place->element);
    const sm5_id id = {address.part[SM5_PART_X], address.part[SM5_PART_Y], address.part[SM5_PART_SAMPLE]};
    sm5_thread thread = {0};
    sm5_find_thread(&machine->grid, id, &thread, NULL);
    const uint64_t turn = sm5_turn_of_group(machine, thread.group);
    h->pixel = thread.index;
    search->from = (sm5_moment){turn, 0};
    search->to = turn < search->to.turn ? (sm5_moment){turn + 1, 0} : search->to;
    search->observer.before = before_discard;
    search->observer.after = after_discard;
}

static bool may_write(const void *context, uint32_t instruction)
{
    const hunt *h = context;
    return sm5_may_trigger(h->timeline->machine, &h->watch, instruction);
}

/* False if nothing can write the place. */
static bool plan_search(hunt *h, bool undefined, sm5_search *search)
{
    const sm5_machine *machine = h->timeline->machine;
    const sm5_place *place = &h->watch.place;
    search->from.turn = sm5_place_is_of_group(place) ? h->reader.moment.turn : 0;
    if (sm5_place_is_register(place)) {
        search->observer.before = check_register;
        return true;
    }
    const bool output = sm5_place_is_output(machine, place);
    if (!output && !(sm5_place_is_memory(place) && machine->slots[place->resource].memory->writable)) {
        return false;
    }
    search->observer.access = check_memory;
    search->observer.output = check_output;
    if (output && machine->program->stage == SM5_STAGE_PIXEL) {
        narrow_to_pixel(h, search);
    } else if (!output || !undefined) { /* an undefined output leaves no mark on its page */
        search->store = machine->slots[place->resource].memory->store;
        search->byte = sm5_place_word_byte(machine, place, 0);
    }
    return true;
}

sm5_status sm5_find_writer(sm5_timeline *timeline, const sm5_reading *reading, sm5_writer_found *out, sm5_error *err)
{
    const sm5_moment moment = reading->act.moment;
    hunt h = {.timeline = timeline,
              .watch = {.place = reading->place, .span = 1, .writes = true},
              .reader = reading->act,
              .latest = out};
    sm5_search search = {
        .to = {moment.turn, moment.tick + reading->same_tick}, .observer.context = &h, .found = &out->found};
    *out = (sm5_writer_found){0};
    if (!plan_search(&h, reading->undefined, &search)) {
        return SM5_OK;
    }
    uint32_t *run_lengths = sm5_timeline_traps(timeline, may_write, &h);
    search.observer.run_lengths = run_lengths;
    const sm5_status status = run_lengths ? sm5_timeline_search(timeline, &search, err) : sm5_fail_memory(err);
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
    const sm5_status status =
        sm5_find_writer(timeline, &(sm5_reading){.place = *place, .act = {now, thread}}, &writer, NULL);
    if (sm5_timeline_come_back(timeline, now, status, NULL) != SM5_OK || !writer.found) {
        return guess;
    }
    return sm5_written_type(timeline->program, writer.instruction, sm5_place_name(place), sm5_place_pick(place, 0));
}
