/* What the panes show, gathered once after each command. Drawing only reads it. */
#ifndef SM5_UI_SCREEN_SCENE_H
#define SM5_UI_SCREEN_SCENE_H

#include "ui/debugger.h"
#include "ui/screen/page.h"

/* What the gutter says about an instruction, or about a line of source. */
typedef struct ui_gutter {
    uint32_t threads; /* of the group that stand before it */
    bool current;     /* the focused thread does */
    bool error, note;
    const sm5_point_info *breakpoint;
} ui_gutter;

typedef struct ui_scene {
    const ui_debugger *debugger;
    sm5_session *session;
    const sm5_program *program;
    bool reloaded; /* the last command replaced the program */
    bool moved;    /* or went to another moment or thread */

    ui_page reason; /* for the stop */
    sm5_progress progress;
    bool has_thread;
    sm5_thread_info thread;
    bool has_next, has_last;
    sm5_effect next, last;
    sm5_finding *findings;
    uint32_t finding_count;
    ui_gutter *gutters; /* by instruction */
    uint32_t gutter_count;

    /* The user's choices that several panes share. */
    sm5_type type;
    uint32_t selected; /* the instruction under the listing's cursor */
    char search[128];
} ui_scene;

void ui_scene_update(ui_scene *scene, const ui_debugger *debugger);
void ui_scene_free(ui_scene *scene);

/* Empty if there is no such instruction. */
ui_gutter ui_scene_gutter(const ui_scene *scene, uint32_t instruction);

#endif
