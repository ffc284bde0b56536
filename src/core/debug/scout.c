#include "debug/scout.h"

#include "debug/watch.h"

static int compare_numbers(uint32_t a, uint32_t b)
{
    return (a > b) - (a < b);
}

int sm5_event_compare(const sm5_event_key *a, const sm5_event_key *b)
{
    int order = sm5_moment_compare(a->moment, b->moment);
    order = order ? order : compare_numbers(a->phase, b->phase);
    order = order ? order : compare_numbers(a->thread, b->thread);
    return order ? order : compare_numbers(a->rank, b->rank);
}

/* Makes room for an event, unless it is in the past or later than those found. Fills what all stops have. */
static sm5_stop *note(sm5_scout *scout, sm5_event_key key, const sm5_point *point, const sm5_scene *scene)
{
    static const sm5_stop_reason reasons[] = {[SM5_EVENT_WATCH] = SM5_STOP_WATCHPOINT,
                                              [SM5_EVENT_BREAK] = SM5_STOP_BREAKPOINT,
                                              [SM5_EVENT_FINDING] = SM5_STOP_FINDING};
    sm5_events *found = scout->found;
    const int order = found->count ? sm5_moment_compare(key.moment, found->items[0].key.moment) : 0;
    if (order > 0 || sm5_event_compare(&key, &scout->after) <= 0) {
        return NULL;
    }
    found->count = order < 0 ? 0 : found->count;
    uint32_t index = found->count;
    while (index > 0 && sm5_event_compare(&found->items[index - 1].key, &key) > 0) {
        index--;
    }
    sm5_event *event = SM5_INSERT(*found, index);
    if (!event) {
        scout->out_of_memory = true;
        scout->session->timeline.machine->pause = true;
        return NULL;
    }
    event->key = key;
    event->stop = (sm5_stop){
        .reason = reasons[key.phase],
        .thread = sm5_thread_id(&scout->session->timeline.machine->grid, (sm5_thread){scene->first.group, key.thread}),
        .instruction = scene->instruction,
        .point = point->info.id,
    };
    return &event->stop;
}

static bool was_stepped_here(const sm5_session *session, sm5_thread thread)
{
    if (thread.group != session->stepped.group || thread.index != session->stepped.index) {
        return false;
    }
    sm5_thread_info info;
    sm5_machine_describe_thread(session->timeline.machine, thread.index, &info);
    return info.steps == session->stepped_at;
}

/* Only the first thread that stops is noted: the user may change anything before the next. */
static void find_breakpoint(sm5_scout *scout, const sm5_point *point, uint32_t *first_lane)
{
    const sm5_machine *machine = scout->session->timeline.machine;
    const sm5_scene *scene = &scout->scene;
    const sm5_lanes lanes = machine->active & sm5_point_lanes(scout->session, point, scene->first);
    SM5_EACH_BIT (lane, lanes & sm5_low_bits(*first_lane)) {
        const sm5_thread thread = {scene->first.group, scene->first.index + lane};
        const sm5_event_key key = {scene->moment, SM5_EVENT_BREAK, thread.index, 0};
        if (sm5_event_compare(&key, &scout->after) > 0 && !was_stepped_here(scout->session, thread) &&
            (!point->condition.root ||
             sm5_expression_holds(&point->condition, (sm5_subject){machine, thread.index, scene->instruction}))) {
            scout->found->count = 0;
            note(scout, key, point, scene);
            *first_lane = lane;
            return;
        }
    }
}

/* The values are filled in once the instruction has run. Until then their bits hold the touch. */
static void note_touch(sm5_scout *scout, const sm5_point *point, uint32_t lane, sm5_touch touch)
{
    const sm5_machine *machine = scout->session->timeline.machine;
    const sm5_scene *scene = &scout->scene;
    const sm5_event_key key = {
        {scene->moment.turn, scene->moment.tick + 1}, SM5_EVENT_WATCH, scene->first.index + lane, point->info.id};
    sm5_stop *stop = touch.word == SM5_NONE ? NULL : note(scout, key, point, scene);
    if (!stop) {
        return;
    }
    sm5_text place = SM5_TEXT_OVER(stop->place);
    sm5_describe_place(machine, &point->place, touch.word, &place);
    stop->written = touch.writes;
    stop->after.bits = sm5_place_is_memory(&point->place) ? touch.k : touch.word;
    stop->before = sm5_place_word(machine, key.thread, &point->place, touch.word);
}

void sm5_scout_watch_before(sm5_scout *scout)
{
    const sm5_session *session = scout->session;
    const sm5_machine *machine = session->timeline.machine;
    scout->scene = sm5_scene_of(machine, machine->at.strand.pc);
    for (uint32_t i = 0; i < session->points.count; i++) {
        const sm5_point *point = &session->points.items[i];
        const bool applies = sm5_is_watchpoint(point) && !sm5_place_is_memory(&point->place);
        SM5_EACH_BIT (lane, applies ? machine->active & sm5_point_lanes(session, point, scout->scene.first) : 0) {
            note_touch(scout, point, lane, sm5_register_touch(machine, point, scout->scene.first.index + lane));
        }
    }
}

sm5_journal *sm5_scout_watch_access(sm5_scout *scout, const sm5_access *access)
{
    sm5_session *session = scout->session;
    const sm5_machine *machine = session->timeline.machine;
    for (uint32_t i = 0; i < session->points.count; i++) {
        const sm5_point *point = &session->points.items[i];
        const sm5_lanes near = sm5_is_watchpoint(point) ? sm5_lanes_near(machine, point, access) : 0;
        SM5_EACH_BIT (lane, near ? near & sm5_point_lanes(session, point, scout->scene.first) : 0) {
            note_touch(scout, point, lane, sm5_memory_touch(machine, point, access, lane));
        }
    }
    return scout->found->count ? &session->journal : NULL;
}

static void fill_values(const sm5_scout *scout, sm5_event *event)
{
    sm5_session *session = scout->session;
    const sm5_place *place = &sm5_find_point(session, event->stop.point)->place;
    const uint32_t word = event->stop.after.bits;
    if (sm5_place_is_memory(place)) {
        event->stop.before = session->journal.before[event->key.thread % SM5_LANES][word];
        event->stop.after = session->journal.after[event->key.thread % SM5_LANES][word];
        return;
    }
    event->stop.after = sm5_place_word(session->timeline.machine, event->key.thread, place, word);
    if (place->file == SM5_FILE_TEMP || place->file == SM5_FILE_ARRAY) {
        const sm5_name name = {place->file, place->number};
        const uint32_t instruction = event->stop.instruction;
        event->stop.before.type = sm5_register_type(session->program, instruction, name, sm5_place_pick(place, word));
        event->stop.after.type =
            sm5_register_type(session->program, instruction + 1, name, sm5_place_pick(place, word));
    }
}

void sm5_scout_watch_after(sm5_scout *scout)
{
    for (uint32_t i = 0; i < scout->found->count; i++) {
        if (scout->found->items[i].key.phase == SM5_EVENT_WATCH) {
            fill_values(scout, &scout->found->items[i]);
        }
    }
}

static void before(void *context)
{
    sm5_scout *scout = context;
    const sm5_session *session = scout->session;
    sm5_machine *machine = session->timeline.machine;
    uint32_t first_lane = SM5_LANES;
    scout->scene = sm5_scene_of(machine, machine->at.strand.pc);
    for (uint32_t i = 0; i < session->points.count; i++) {
        if (session->points.items[i].info.instruction == scout->scene.instruction) {
            find_breakpoint(scout, &session->points.items[i], &first_lane);
        }
    }
    if (scout->found->count) {
        machine->pause = true;
    } else {
        sm5_scout_watch_before(scout);
    }
}

static sm5_journal *on_access(void *context, const sm5_access *access)
{
    return sm5_scout_watch_access(context, access);
}

static void after(void *context)
{
    sm5_scout *scout = context;
    sm5_scout_watch_after(scout);
    scout->session->timeline.machine->pause |= scout->found->count > 0;
}

static void on_report(void *context, const sm5_report *report)
{
    sm5_scout *scout = context;
    const sm5_session *session = scout->session;
    sm5_machine *machine = session->timeline.machine;
    sm5_lanes left = report->lanes;
    for (uint32_t i = 0; left && i < session->points.count; i++) {
        const sm5_point *point = &session->points.items[i];
        const sm5_lanes caught =
            sm5_has_bit(point->rules, report->rule) ? left & sm5_point_lanes(session, point, report->scene.first) : 0;
        SM5_EACH_BIT (lane, caught) {
            const sm5_event_key key = {report->scene.moment, SM5_EVENT_FINDING, report->scene.first.index + lane,
                                       report->rule};
            sm5_stop *stop = note(scout, key, point, &report->scene);
            if (stop) {
                sm5_checker_describe(&machine->checker, report, lane, &stop->finding);
                machine->pause = true;
            }
        }
        left &= point->condition.root ? left : ~caught;
    }
}

sm5_observer sm5_scout_observer(sm5_scout *scout)
{
    return (sm5_observer){scout->session->run_lengths, before, after, on_access, on_report, scout};
}
