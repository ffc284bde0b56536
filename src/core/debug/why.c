/* Explains a value: grows a tree of causes, most telling branch first, and lays it out in reading order. */
#include "debug/why.h"

#include <stdlib.h>

enum {
    DEFAULT_LIMIT = 32,
    GREATEST_LIMIT = 2048,
    DETOUR = 4, /* how much further off an address, a condition or another turn of a loop counts */
};

typedef struct node {
    sm5_lead lead;
    uint32_t parent, first_child, child_count;
    uint32_t distance;
    sm5_inputs *waiting; /* its inputs, until they join the tree */
    uint32_t number;     /* in reading order */
} node;

typedef struct tree {
    sm5_session *session;
    SM5_ARRAY(node) nodes;
    sm5_error *err;
} tree;

/* Two views can show the same word. */
static bool is_same_word(const sm5_machine *machine, const sm5_place *a, const sm5_place *b)
{
    if (sm5_place_is_memory(a) && sm5_place_is_memory(b)) {
        const sm5_format *format = sm5_place_format(machine, a);
        return machine->slots[a->resource].memory == machine->slots[b->resource].memory &&
               sm5_place_word_byte(machine, a, 0) == sm5_place_word_byte(machine, b, 0) &&
               (!format || format != sm5_place_format(machine, b) || a->picks[0] == b->picks[0]);
    }
    return a->file == b->file && a->resource == b->resource && a->element == b->element && a->picks[0] == b->picks[0] &&
           (a->resource != SM5_NONE || a->number == b->number);
}

/* The user's last edit of the word, if no instruction has written it since. */
static const sm5_patch *find_edit(const sm5_timeline *timeline, const sm5_lead *lead)
{
    const sm5_place *place = &lead->reading.place;
    const sm5_act reader = lead->reading.act;
    for (uint32_t i = timeline->patches.list.count; i-- > 0;) {
        const sm5_patch *patch = &timeline->patches.list.items[i];
        if (is_same_word(timeline->machine, &patch->place, place) &&
            sm5_moment_compare(patch->moment, reader.moment) <= 0 &&
            (!sm5_place_is_of_group(place) || patch->moment.turn == reader.moment.turn) &&
            (!sm5_place_is_register(place) || patch->thread == reader.thread)) {
            return !lead->writer.found || sm5_moment_compare(patch->moment, lead->writer.act.moment) > 0 ? patch : NULL;
        }
    }
    return NULL;
}

/* For a word that no instruction accounts for. */
static void settle_origin(const sm5_session *session, sm5_lead *lead)
{
    sm5_cause *cause = &lead->cause;
    const sm5_reading *reading = &lead->reading;
    const bool undefined = cause->words[0].undefined;
    if (undefined && lead->origin.rule != SM5_RULE_UNINIT) {
        cause->kind = SM5_CAUSE_SPOILED;
        cause->rule = sm5_rule_at(lead->origin.rule)->id;
        cause->instruction = lead->origin.instruction;
    } else {
        const bool unwritten =
            sm5_place_is_of_group(&reading->place) || (undefined && reading->place.file != SM5_FILE_CONSTANTS);
        cause->kind = unwritten ? SM5_CAUSE_UNWRITTEN : SM5_CAUSE_BINDING;
        cause->instruction = SM5_NONE;
    }
    cause->when = sm5_instant_at(session, reading->act.moment, reading->act.thread, SM5_STOP_STEP);
}

static uint32_t find_same(const tree *t, const sm5_lead *lead)
{
    for (uint32_t i = 0; i < t->nodes.count; i++) {
        const sm5_lead *other = &t->nodes.items[i].lead;
        if (other->cause.kind == SM5_CAUSE_WRITTEN &&
            is_same_word(t->session->timeline.machine, &other->reading.place, &lead->reading.place) &&
            other->writer.act.thread == lead->writer.act.thread &&
            sm5_moment_compare(other->writer.act.moment, lead->writer.act.moment) == 0) {
            return i;
        }
    }
    return SM5_NONE;
}

static sm5_status trace_writer(tree *t, node *n)
{
    sm5_lead *lead = &n->lead;
    sm5_cause *cause = &lead->cause;
    cause->instruction = lead->writer.instruction;
    cause->when = sm5_instant_at(t->session, lead->writer.act.moment, lead->writer.act.thread, SM5_STOP_STEP);
    cause->same = find_same(t, lead);
    if (cause->same < t->nodes.count) {
        cause->kind = SM5_CAUSE_SAME;
        cause->words[0].type = t->nodes.items[cause->same].lead.cause.words[0].type;
        return SM5_OK;
    }
    cause->kind = SM5_CAUSE_WRITTEN;
    n->waiting = malloc(sizeof *n->waiting);
    const sm5_status status =
        n->waiting ? sm5_find_inputs(t->session, lead, n->waiting, t->err) : sm5_fail_memory(t->err);
    if (cause->kind == SM5_CAUSE_SPOILED) {
        settle_origin(t->session, lead);
    }
    return status;
}

static sm5_status settle(tree *t, node *n)
{
    sm5_timeline *timeline = &t->session->timeline;
    sm5_lead *lead = &n->lead;
    sm5_status status = sm5_find_writer(timeline, &lead->reading, &lead->writer, t->err);
    if (status == SM5_OK && lead->writer.found && !lead->writer.discards && sm5_place_is_port(&lead->reading.place)) {
        status = sm5_lead_to_sender(t->session, lead, t->err);
        status = status == SM5_OK ? sm5_find_writer(timeline, &lead->reading, &lead->writer, t->err) : status;
    }
    const sm5_patch *edit = find_edit(timeline, lead);
    if (status != SM5_OK) {
        return status;
    }
    if (edit && !lead->cause.words[0].undefined) {
        lead->cause.kind = SM5_CAUSE_EDIT;
        lead->cause.when = edit->edit.when;
    } else if (lead->writer.found) {
        return trace_writer(t, n);
    } else {
        settle_origin(t->session, lead);
    }
    return SM5_OK;
}

static bool repeats_ancestor(const tree *t, const node *n)
{
    for (uint32_t i = n->parent; i != SM5_NONE; i = t->nodes.items[i].parent) {
        if (t->nodes.items[i].lead.cause.instruction == n->lead.cause.instruction) {
            return true;
        }
    }
    return false;
}

static sm5_status add_node(tree *t, const sm5_lead *lead, uint32_t parent)
{
    node n = {.lead = *lead, .parent = parent};
    const sm5_status status = lead->open ? settle(t, &n) : SM5_OK;
    node *added = status == SM5_OK ? SM5_PUSH(t->nodes) : NULL;
    if (!added) {
        free(n.waiting);
        return status == SM5_OK ? sm5_fail_memory(t->err) : status;
    }
    if (parent != SM5_NONE) {
        const node *above = &t->nodes.items[parent];
        const bool detour = lead->cause.role != SM5_CAUSE_AS_VALUE || repeats_ancestor(t, &n);
        n.distance = above->distance + (detour ? DETOUR : 1);
        n.lead.cause.depth = above->lead.cause.depth + 1;
    }
    *added = n;
    return SM5_OK;
}

/* The nearest node whose inputs are not in the tree yet and still fit, or SM5_NONE. */
static uint32_t next_to_grow(const tree *t, uint32_t limit)
{
    uint32_t best = SM5_NONE;
    for (uint32_t i = 0; i < t->nodes.count; i++) {
        const node *n = &t->nodes.items[i];
        if (n->waiting && n->waiting->count > 0 && t->nodes.count + n->waiting->count <= limit &&
            (best == SM5_NONE || n->distance < t->nodes.items[best].distance)) {
            best = i;
        }
    }
    return best;
}

static sm5_status grow(tree *t, uint32_t limit)
{
    sm5_status status = SM5_OK;
    for (uint32_t i = 0; status == SM5_OK && (i = next_to_grow(t, limit)) != SM5_NONE;) {
        sm5_inputs *inputs = t->nodes.items[i].waiting;
        t->nodes.items[i].waiting = NULL;
        t->nodes.items[i].first_child = t->nodes.count;
        t->nodes.items[i].child_count = inputs->count;
        t->nodes.items[i].lead.cause.cut = inputs->partial;
        for (uint32_t k = 0; status == SM5_OK && k < inputs->count; k++) {
            status = add_node(t, &inputs->leads[k], i);
        }
        free(inputs);
    }
    return status;
}

static uint32_t number_from(const tree *t, uint32_t index, uint32_t number)
{
    node *n = &t->nodes.items[index];
    n->number = number++;
    for (uint32_t i = 0; i < n->child_count; i++) {
        number = number_from(t, n->first_child + i, number);
    }
    return number;
}

static sm5_status lay_out(const tree *t, uint32_t roots)
{
    sm5_session *session = t->session;
    for (uint32_t i = 0, number = 0; i < roots; i++) {
        number = number_from(t, i, number);
    }
    for (session->causes.count = 0; session->causes.count < t->nodes.count;) {
        if (!SM5_PUSH(session->causes)) {
            return sm5_fail_memory(t->err);
        }
    }
    for (uint32_t i = 0; i < t->nodes.count; i++) {
        const node *n = &t->nodes.items[i];
        sm5_cause *cause = &session->causes.items[n->number];
        *cause = n->lead.cause;
        cause->cut |= n->waiting && n->waiting->count > 0;
        cause->same = cause->kind == SM5_CAUSE_SAME ? t->nodes.items[cause->same].number : SM5_NONE;
    }
    return SM5_OK;
}

/* Of a texel the channels that it has, and of an input or an output the components that are declared. */
static uint32_t words_that_exist(const sm5_machine *machine, const sm5_place *place)
{
    const sm5_format *format = sm5_place_format(machine, place);
    const bool own = sm5_is_io_file(place->file) && place->resource == SM5_NONE;
    const uint32_t declared = own ? machine->program->io->banks[place->file].masks[place->number] : 0;
    if (sm5_place_is_port(place) && sm5_file_by_code(place->file)->size == 1) {
        return 1;
    }
    return declared ? declared : format ? sm5_format_channels(format) : UINT32_MAX;
}

/* The words to explain: one for each number. */
static sm5_status find_roots(sm5_session *session, const char *text, sm5_inputs *roots, sm5_error *err)
{
    sm5_place place;
    sm5_value value;
    sm5_status status = sm5_find_place(session, text, &place, err);
    status = status == SM5_OK ? sm5_session_eval(session, text, &value, err) : status;
    if (status != SM5_OK) {
        return status;
    }
    if (place.file == SM5_FILE_STREAM) {
        return sm5_fail(err, SM5_ERR_ARGUMENT, "%s only numbers a vertex; ask about the same element of an o#", text);
    }
    if (place.count > SM5_MAX_INPUTS) {
        return sm5_fail(err, SM5_ERR_ARGUMENT, "%s has %" PRIu32 " words; pick one, as in %s[5]", text, place.count,
                        text);
    }
    const uint32_t wanted = place.picked ? UINT32_MAX : words_that_exist(session->timeline.machine, &place);
    for (uint32_t i = 0; i < place.count; i += value.words[i].type == SM5_TYPE_F64 ? 2 : 1) {
        if (sm5_has_bit(wanted, i)) {
            roots->leads[roots->count++] = sm5_lead_at(session, &place, i, session->focus.index, value.words[i].type);
        }
    }
    return SM5_OK;
}

static sm5_status explain(tree *t, const sm5_inputs *roots, uint32_t limit)
{
    sm5_timeline *timeline = &t->session->timeline;
    const sm5_moment home = sm5_timeline_set_out(timeline);
    sm5_status status = SM5_OK;
    for (uint32_t i = 0; status == SM5_OK && i < roots->count; i++) {
        status = add_node(t, &roots->leads[i], SM5_NONE);
    }
    status = status == SM5_OK ? grow(t, limit) : status;
    status = sm5_timeline_come_back(timeline, home, status, t->err);
    return status == SM5_OK ? lay_out(t, roots->count) : status;
}

sm5_status sm5_session_why(sm5_session *session, const char *place, uint32_t limit, const sm5_cause **out,
                           uint32_t *count, sm5_error *err)
{
    tree t = {.session = session, .err = err};
    sm5_inputs roots = {0};
    sm5_status status = find_roots(session, place, &roots, err);
    if (status == SM5_OK) {
        status = explain(&t, &roots, limit ? sm5_min(limit, GREATEST_LIMIT) : DEFAULT_LIMIT);
    }
    for (uint32_t i = 0; i < t.nodes.count; i++) {
        free(t.nodes.items[i].waiting);
    }
    free(t.nodes.items);
    *out = status == SM5_OK ? session->causes.items : NULL;
    *count = status == SM5_OK ? session->causes.count : 0;
    return status;
}
