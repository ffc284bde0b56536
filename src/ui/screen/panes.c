#include "ui/screen/panes.h"

#include "ui/show/show.h"

static const sm5_effect_access *current_access(const ui_scene *scene)
{
    if (scene->has_next && scene->next.has_access) {
        return &scene->next.access;
    }
    return scene->has_last && scene->last.has_access ? &scene->last.access : NULL;
}

void ui_scene_cycle_memory(ui_scene *scene)
{
    const uint32_t count = sm5_program_resource_count(scene->program);
    for (uint32_t i = 1; i <= count; i++) {
        const uint32_t resource = (scene->resource + i) % count;
        const sm5_resource_kind kind = sm5_program_resource(scene->program, resource)->kind;
        if (kind != SM5_RESOURCE_SAMPLER && kind != SM5_RESOURCE_ARRAY) {
            scene->resource = resource;
            scene->element = 0;
            return;
        }
    }
}

void ui_scene_update(ui_scene *scene, sm5_session *session)
{
    scene->session = session;
    scene->program = sm5_session_program(session);
    scene->thread = (sm5_thread_info){.instruction = SM5_NONE, .state = SM5_THREAD_DONE};
    sm5_session_thread(session, sm5_session_focused_index(session), &scene->thread);
    scene->has_next = sm5_session_effect(session, SM5_EFFECT_NEXT, &scene->next, NULL) == SM5_OK;
    scene->has_last = sm5_session_effect(session, SM5_EFFECT_LAST, &scene->last, NULL) == SM5_OK;
    scene->cursor = scene->thread.instruction == SM5_NONE ? scene->cursor : scene->thread.instruction;
    const sm5_effect_access *access = current_access(scene);
    if (access) {
        scene->resource = access->resource;
        scene->element = access->element;
    } else if (scene->resource == SM5_NONE) {
        ui_scene_cycle_memory(scene);
    }
}

/* The first of `rows` rows out of `count` that has `centre` in the middle. */
static uint32_t window_start(uint64_t centre, uint64_t count, int rows)
{
    const uint64_t size = rows > 0 ? (uint64_t)rows : 1;
    const uint64_t start = centre > size / 2 ? centre - size / 2 : 0;
    return (uint32_t)(count <= size ? 0 : start > count - size ? count - size : start);
}

static bool has_breakpoint(const sm5_session *session, uint32_t instruction)
{
    const sm5_point_info *point = NULL;
    for (uint32_t i = 0; (point = sm5_session_point(session, i)) && point->instruction != instruction; i++) {
    }
    return point != NULL;
}

void ui_render_listing(ui_writer *out, const ui_scene *scene, int height)
{
    const uint32_t count = sm5_program_instruction_count(scene->program);
    const uint32_t first = window_start(scene->cursor, count, height);
    for (uint32_t i = first; i < count && i - first < (uint32_t)height; i++) {
        ui_write(out, UI_ERROR, "%s", has_breakpoint(scene->session, i) ? "B" : " ");
        ui_show_instruction(out, scene->program, i,
                            i == scene->thread.instruction ? "=>"
                            : i == scene->cursor           ? " >"
                                                           : "  ");
    }
}

void ui_render_registers(ui_writer *out, const ui_scene *scene, int height)
{
    (void)height;
    ui_show_registers(out, scene->session, scene->has_last ? &scene->last : NULL, scene->type);
}

void ui_render_memory(ui_writer *out, const ui_scene *scene, int height)
{
    sm5_view_info view;
    if (sm5_session_view(scene->session, scene->resource, &view, NULL) != SM5_OK) {
        ui_write(out, UI_LABEL, "This shader has no memory.\n");
        return;
    }
    ui_show_view(out, scene->session, scene->resource);
    const uint32_t first = window_start(scene->element, (uint64_t)view.count + 2, height - 1);
    ui_show_elements(out, scene->session, scene->resource, first, (uint32_t)height, current_access(scene), scene->type);
}

void ui_render_effect(ui_writer *out, const ui_scene *scene, int height)
{
    (void)height;
    if (scene->has_next) {
        ui_write(out, UI_NOTE, "next ");
        ui_show_effect(out, scene->program, &scene->next, scene->type);
    }
    if (scene->has_last) {
        ui_write(out, UI_NOTE, "last ");
        ui_show_effect(out, scene->program, &scene->last, scene->type);
    }
}
