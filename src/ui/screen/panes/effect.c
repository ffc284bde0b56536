/* What the next instruction does and what the last one did, or what the one under the listing's cursor did. */
#include "ui/show/effect.h"
#include "ui/screen/panes/panes.h"
#include "ui/show/syntax.h"

enum { HANG = 11 };

typedef struct effect_pane {
    ui_pane pane;
    uint32_t picked; /* the instruction that `earlier` is about, or SM5_NONE; finding it takes a replay */
    bool has_run;
    sm5_effect earlier;
} effect_pane;

static void update(ui_pane *pane, const ui_scene *scene)
{
    ((effect_pane *)pane)->picked = SM5_NONE;
    pane->list.rows.first = scene->moved ? 0 : pane->list.rows.first;
}

static void show(ui_pane *pane, const ui_scene *scene, const char *when, const sm5_effect *effect)
{
    ui_writer *out = &pane->page.writer;
    ui_write(out, UI_NOTE, "%s%-5s", pane->page.length ? "\n" : "", when);
    ui_write(out, UI_LABEL, "%4" PRIu32 "  ", effect->instruction);
    ui_show_code(out, sm5_program_instruction(scene->program, effect->instruction)->brief);
    ui_write(out, UI_PLAIN, "\n");
    ui_show_effect_body(out, &(ui_effect_view){scene->program, effect, scene->type, pane->box.width - UI_TEXT_MARGIN,
                                               pane->box.height - 1});
}

static void show_picked(effect_pane *self, const ui_scene *scene)
{
    if (self->picked != scene->selected && !ui_terminal_has_input()) { /* not for each line that the cursor passes */
        self->picked = scene->selected;
        self->has_run = sm5_session_effect_at(scene->session, self->picked, &self->earlier, NULL) == SM5_OK;
    }
    if (self->picked == scene->selected && self->has_run) {
        show(&self->pane, scene, "ran", &self->earlier);
    } else if (self->picked == scene->selected) {
        ui_write(&self->pane.page.writer, UI_LABEL, "This thread has not run instruction %" PRIu32 ".\n", self->picked);
    }
}

static void measure(ui_pane *pane, const ui_scene *scene)
{
    ui_writer *out = ui_pane_start_text(pane);
    pane->page.hang = HANG;
    if (!scene->has_thread) {
        ui_write(out, UI_LABEL, "The dispatch is over. S steps back, r starts again, and 7 lists the findings.");
        pane->page.hang = 0;
        return;
    }
    const bool picking = scene->selected != (scene->has_next   ? scene->next.instruction
                                             : scene->has_last ? scene->last.instruction
                                                               : SM5_NONE);
    if (picking) {
        show_picked((effect_pane *)pane, scene);
    }
    /* A watchpoint stops after the access that it is about. */
    const bool last_first = sm5_session_stop(scene->session)->reason == SM5_STOP_WATCHPOINT;
    if (scene->has_last && !picking && last_first) {
        show(pane, scene, "last", &scene->last);
    }
    if (scene->has_next) {
        show(pane, scene, "next", &scene->next);
    }
    if (scene->has_last && !picking && !last_first) {
        show(pane, scene, "last", &scene->last);
    }
}

static void title(const ui_pane *pane, const ui_scene *scene, ui_writer *out)
{
    if (ui_pane_is_shown(pane) && scene->has_thread) {
        ui_write(out, UI_PLAIN, " for thread " UI_ID, UI_XYZ(scene->thread.thread));
    }
}

const ui_pane_class ui_effect_pane = {"Effect", sizeof(effect_pane), .update = update, .measure = measure,
                                      .title = title};
