/* The table of breakpoints, watchpoints and catches. */
#include "debug/session.h"
#include "debug/watch.h"

#include <stdlib.h>

static void free_point(sm5_point *point)
{
    sm5_arena_free(&point->strings);
    sm5_expression_free(&point->condition);
}

static void forget_traps(sm5_session *session)
{
    free(session->run_lengths);
    session->run_lengths = NULL;
}

void sm5_free_points(sm5_session *session)
{
    for (uint32_t i = 0; i < session->points.count; i++) {
        free_point(&session->points.items[i]);
    }
    free(session->points.items);
    forget_traps(session);
}

static sm5_status apply_options(const sm5_session *session, const sm5_point_options *options, sm5_point *point,
                                sm5_error *err)
{
    point->info.temporary = options->temporary;
    if (options->thread) {
        point->info.one_thread = true;
        point->info.thread = *options->thread;
    }
    if (options->thread && session->timeline.machine) {
        sm5_thread thread;
        const sm5_status status = sm5_find_thread(&session->timeline.machine->grid, *options->thread, &thread, err);
        if (status != SM5_OK) {
            return status;
        }
    }
    if (!options->condition) {
        return SM5_OK;
    }
    point->info.condition = sm5_arena_string(&point->strings, options->condition);
    return point->info.condition ? sm5_expression_parse(session->program, options->condition, &point->condition, err)
                                 : sm5_fail_memory(err);
}

/* Completes a point whose subject is still the caller's string, and adds it. */
static sm5_status add(sm5_session *session, sm5_point point, const sm5_point_options *options, uint32_t *id,
                      sm5_error *err)
{
    const char *subject = point.info.subject;
    point.info.subject = subject ? sm5_arena_string(&point.strings, subject) : NULL;
    sm5_status status = subject && !point.info.subject ? sm5_fail_memory(err) : SM5_OK;
    if (status == SM5_OK && options) {
        status = apply_options(session, options, &point, err);
    }
    sm5_point *added = status == SM5_OK ? SM5_PUSH(session->points) : NULL;
    if (!added) {
        free_point(&point);
        return status == SM5_OK ? sm5_fail_memory(err) : status;
    }
    *added = point;
    added->info.id = ++session->last_point_id;
    forget_traps(session);
    status = sm5_update_checks(session, err);
    if (status != SM5_OK) {
        sm5_session_delete_point(session, added->info.id, NULL);
    } else if (id) {
        *id = added->info.id;
    }
    return status;
}

sm5_status sm5_session_break(sm5_session *session, uint32_t instruction, const sm5_point_options *options, uint32_t *id,
                             sm5_error *err)
{
    const uint32_t count = session->program->instructions.count;
    if (instruction >= count) {
        return sm5_fail(err, SM5_ERR_ARGUMENT,
                        "there is no instruction %" PRIu32 "; the shader has %" PRIu32 ", numbered from 0", instruction,
                        count);
    }
    return add(session, (sm5_point){.info = {.kind = SM5_POINT_BREAK, .instruction = instruction}}, options, id, err);
}

static sm5_status find_place(const sm5_session *session, const char *text, sm5_place *place, sm5_error *err)
{
    sm5_expression expression;
    sm5_status status = sm5_require_threads(session, err);
    if (status == SM5_OK) {
        status = sm5_expression_parse(session->program, text, &expression, err);
    }
    if (status == SM5_OK) {
        status = sm5_expression_place(&expression, sm5_subject_of(session->timeline.machine, session->focus.index),
                                      place, err);
        sm5_expression_free(&expression);
    }
    return status;
}

sm5_status sm5_session_watch(sm5_session *session, const char *expression, sm5_point_kind kind,
                             const sm5_point_options *options, uint32_t *id, sm5_error *err)
{
    sm5_point point = {.info = {.kind = kind, .instruction = SM5_NONE, .subject = expression}};
    if (kind < SM5_POINT_WATCH_WRITE || kind > SM5_POINT_WATCH_ACCESS) {
        return sm5_fail(err, SM5_ERR_ARGUMENT, "a watchpoint is for writes, reads or both");
    }
    const sm5_status status = find_place(session, expression, &point.place, err);
    if (status != SM5_OK) {
        return status;
    }
    const sm5_file file = point.place.file;
    const bool own = file == SM5_FILE_TEMP || file == SM5_FILE_ARRAY;
    if (kind == SM5_POINT_WATCH_WRITE && !own && file != SM5_FILE_UAV && file != SM5_FILE_SHARED) {
        return sm5_fail(err, SM5_ERR_ARGUMENT, "a shader cannot write %s; watch it for reads instead", expression);
    }
    if (own || sm5_register_row(file, 0, 0) != SM5_NO_REF) {
        point.info.one_thread = true;
        point.info.thread = sm5_session_focused(session);
    }
    return add(session, point, options, id, err);
}

sm5_status sm5_session_catch(sm5_session *session, const char *what, const sm5_point_options *options, uint32_t *id,
                             sm5_error *err)
{
    sm5_point point = {.info = {.kind = SM5_POINT_CATCH, .instruction = SM5_NONE, .subject = what}};
    const sm5_status status = sm5_parse_rules(what, &point.rules, err);
    if (strcmp(what, "all") == 0) {
        point.rules |= session->options.checks;
    }
    return status == SM5_OK ? add(session, point, options, id, err) : status;
}

sm5_point *sm5_find_point(sm5_session *session, uint32_t id)
{
    for (uint32_t i = 0; i < session->points.count; i++) {
        if (session->points.items[i].info.id == id) {
            return &session->points.items[i];
        }
    }
    return NULL;
}

sm5_status sm5_session_delete_point(sm5_session *session, uint32_t id, sm5_error *err)
{
    sm5_point *point = sm5_find_point(session, id);
    if (!point) {
        return sm5_fail(err, SM5_ERR_NOT_FOUND, "there is no breakpoint, watchpoint or catch number %" PRIu32, id);
    }
    free_point(point);
    SM5_REMOVE(session->points, (uint32_t)(point - session->points.items));
    forget_traps(session);
    return SM5_OK;
}

const sm5_point_info *sm5_session_point(const sm5_session *session, uint32_t index)
{
    return index < session->points.count ? &session->points.items[index].info : NULL;
}

sm5_lanes sm5_point_lanes(const sm5_session *session, const sm5_point *point, sm5_thread first)
{
    sm5_thread thread;
    if (!point->info.one_thread) {
        return SM5_ALL_LANES;
    }
    const bool here = sm5_find_thread(&session->timeline.machine->grid, point->info.thread, &thread, NULL) == SM5_OK &&
                      thread.group == first.group && thread.index - first.index < SM5_LANES;
    return here ? sm5_lane_bit(thread.index - first.index) : 0;
}

sm5_status sm5_set_traps(sm5_session *session, sm5_error *err)
{
    const uint32_t count = session->program->instructions.count;
    if (session->run_lengths) {
        return SM5_OK;
    }
    bool *traps = calloc(count + 1, sizeof *traps);
    session->run_lengths = traps ? calloc(count + 1, sizeof *session->run_lengths) : NULL;
    if (!session->run_lengths) {
        free(traps);
        return sm5_fail_memory(err);
    }
    for (uint32_t i = 0; i < session->points.count; i++) {
        const sm5_point *point = &session->points.items[i];
        if (point->info.kind == SM5_POINT_BREAK) {
            traps[point->info.instruction] = true;
        }
        for (uint32_t k = 0; sm5_is_watchpoint(point) && k < count; k++) {
            traps[k] |= sm5_may_trigger(point, session->program->instructions.items[k]);
        }
    }
    sm5_measure_runs(&session->timeline.machine->code, count, traps, session->run_lengths);
    free(traps);
    return SM5_OK;
}
