/* A pane turns the state into lines. Drawing only reads that state. */
#ifndef SM5_UI_SCREEN_PANES_H
#define SM5_UI_SCREEN_PANES_H

#include "ui/debugger.h"
#include "ui/screen/page.h"

/* What the panes show, gathered once after each command. */
typedef struct ui_scene {
    sm5_session *session;
    const sm5_program *program;
    sm5_thread_info thread;
    bool has_next, has_last;
    sm5_effect next, last;
    uint32_t cursor;   /* a line of the listing */
    uint32_t resource; /* in the memory pane, or SM5_NONE */
    uint64_t element;  /* that it centres on */
    sm5_type type;
} ui_scene;

void ui_scene_update(ui_scene *scene, sm5_session *session);

/* Shows the next resource in the memory pane. */
void ui_scene_cycle_memory(ui_scene *scene);

typedef void ui_pane_renderer(ui_writer *out, const ui_scene *scene, int height);

ui_pane_renderer ui_render_listing, ui_render_registers, ui_render_memory, ui_render_effect;

#endif
