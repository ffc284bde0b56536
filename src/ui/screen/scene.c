#include "ui/screen/scene.h"

#include "ui/show/show.h"

#include <stdlib.h>
#include <string.h>

/* The session's own array lasts only until anyone asks for it again. */
static void copy_findings(ui_scene *scene)
{
    const sm5_finding *findings = NULL;
    uint32_t count = 0;
    sm5_session_known_findings(scene->session, &findings, &count, NULL);
    scene->findings = count ? malloc(count * sizeof *findings) : NULL;
    scene->finding_count = scene->findings ? count : 0;
    if (scene->findings) {
        memcpy(scene->findings, findings, count * sizeof *findings);
    }
}

static void mark_finding(ui_scene *scene, const sm5_finding *finding)
{
    if (finding->instruction < scene->gutter_count) {
        ui_gutter *gutter = &scene->gutters[finding->instruction];
        *(finding->severity == SM5_SEVERITY_ERROR ? &gutter->error : &gutter->note) = true;
    }
}

static void fill_gutters(ui_scene *scene)
{
    const uint32_t count = sm5_program_instruction_count(scene->program);
    scene->gutters = calloc(count, sizeof *scene->gutters);
    scene->gutter_count = scene->gutters ? count : 0;
    sm5_thread_info thread;
    for (uint32_t i = 0; sm5_session_thread(scene->session, i, &thread); i++) {
        if (thread.instruction < scene->gutter_count) {
            scene->gutters[thread.instruction].threads++;
            scene->gutters[thread.instruction].current |= i == scene->thread.index;
        }
    }
    const sm5_point_info *point = NULL;
    for (uint32_t i = 0; (point = sm5_session_point(scene->session, i)); i++) {
        for (uint32_t k = 0; k < point->instruction_count && point->instructions[k] < scene->gutter_count; k++) {
            scene->gutters[point->instructions[k]].breakpoint = point;
        }
    }
    for (uint32_t i = 0; i < scene->finding_count; i++) {
        mark_finding(scene, &scene->findings[i]);
    }
    for (uint32_t i = 0; scene->has_next && i < scene->next.finding_count; i++) {
        mark_finding(scene, &scene->next.findings[i]);
    }
}

void ui_scene_update(ui_scene *scene, const ui_debugger *debugger)
{
    sm5_session *session = debugger->target.session;
    const sm5_thread_info was = scene->thread;
    const uint64_t executed = scene->progress.instructions;
    ui_scene_free(scene);
    scene->debugger = debugger;
    scene->session = session;
    scene->reloaded = scene->program != sm5_session_program(session);
    scene->program = sm5_session_program(session);
    scene->progress = sm5_session_progress(session);
    scene->thread = (sm5_thread_info){.instruction = SM5_NONE, .state = SM5_THREAD_DONE};
    scene->has_thread = sm5_session_thread(session, sm5_session_focused_index(session), &scene->thread);
    scene->moved = scene->reloaded || executed != scene->progress.instructions || was.steps != scene->thread.steps ||
                   !ui_same_id(was.thread, scene->thread.thread);
    ui_show_stop_reason(&scene->reason.writer, session);
    scene->has_next = sm5_session_effect(session, SM5_EFFECT_NEXT, &scene->next, NULL) == SM5_OK;
    scene->has_last = sm5_session_effect(session, SM5_EFFECT_LAST, &scene->last, NULL) == SM5_OK;
    copy_findings(scene);
    fill_gutters(scene);
}

void ui_scene_free(ui_scene *scene)
{
    ui_page_clear(&scene->reason);
    free(scene->findings);
    free(scene->gutters);
    scene->findings = NULL;
    scene->gutters = NULL;
    scene->finding_count = scene->gutter_count = 0;
}

ui_gutter ui_scene_gutter(const ui_scene *scene, uint32_t instruction)
{
    return instruction < scene->gutter_count ? scene->gutters[instruction] : (ui_gutter){0};
}
