/* The instructions, with where the threads stand. */
#include "ui/screen/panes/panes.h"
#include "ui/screen/panes/parts.h"
#include "ui/show/syntax.h"

#include <string.h>

enum { CONTEXT_LINES = 2, INDENT = 2 };

void ui_listing_select(ui_pane *pane, uint32_t instruction)
{
    if (instruction != SM5_NONE) {
        ui_axis_reveal(&pane->list.rows, instruction, CONTEXT_LINES);
    }
}

static void update(ui_pane *pane, const ui_scene *scene)
{
    ui_pane_set_rows(pane, sm5_program_instruction_count(scene->program), 0);
    if (scene->moved) {
        const bool returned = scene->thread.instruction == SM5_NONE && scene->has_last;
        ui_listing_select(pane, returned ? scene->last.instruction : scene->thread.instruction);
    }
}

static const char *row_text(const ui_pane *pane, const ui_scene *scene, int64_t row)
{
    (void)pane;
    return sm5_program_instruction(scene->program, (uint32_t)row)->brief;
}

static void draw_row(const ui_pane *pane, const ui_scene *scene, int64_t row, ui_pen *pen)
{
    const sm5_instruction_info *info = sm5_program_instruction(scene->program, (uint32_t)row);
    const ui_gutter gutter = ui_scene_gutter(scene, (uint32_t)row);
    ui_draw_gutter(pane, gutter, row, pen);
    const int column = pen->column + INDENT * (int)info->nesting;
    for (uint32_t level = 0; level < info->nesting; level++) {
        ui_write(&pen->writer, UI_LABEL, "│ ");
    }
    ui_show_code(&pen->writer, info->brief);
    ui_finish_code(pane, scene, gutter, info->brief, column, pen);
}

static bool subject(const ui_pane *pane, const ui_scene *scene, char text[UI_SUBJECT_SIZE])
{
    (void)scene;
    return snprintf(text, UI_SUBJECT_SIZE, "%" PRId64, pane->list.rows.cursor) > 0;
}

static void describe(const ui_pane *pane, const ui_scene *scene, ui_writer *out)
{
    const sm5_instruction_info *info = sm5_program_instruction(scene->program, (uint32_t)pane->list.rows.cursor);
    sm5_opcode_help help;
    if (info && sm5_opcode_find(info->mnemonic, &help)) {
        ui_write(out, UI_LABEL, "%s: %s", help.mnemonic, help.effect);
    }
}

const ui_pane_class ui_listing_pane = {
    "Listing",          sizeof(ui_pane),      .update = update,     .draw_row = draw_row,
    .subject = subject, .describe = describe, .row_text = row_text,
};
