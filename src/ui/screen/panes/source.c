/* The HLSL, for a shader with debug information. It shows the line of the instruction that the listing selects. */
#include "ui/show/source.h"
#include "ui/screen/panes/panes.h"
#include "ui/screen/panes/parts.h"
#include "ui/show/syntax.h"

#include <stdlib.h>
#include <string.h>

enum { CONTEXT_LINES = 2 };

typedef struct line {
    ui_gutter gutter;
    bool in_comment; /* at its start */
} line;

typedef struct source {
    ui_pane pane;
    const sm5_source_file *file; /* or NULL */
    line *lines;
    uint32_t followed; /* the instruction */
} source;

bool ui_has_source(const ui_scene *scene)
{
    return scene->program && sm5_source_available(scene->program, NULL) == SM5_OK;
}

/* The innermost line of this file that an instruction belongs to, or NULL. */
static line *line_of(const source *self, const ui_scene *scene, uint32_t instruction)
{
    const sm5_source_frame *frame = sm5_source_frame_at(scene->program, instruction, 0);
    while (frame && frame->file != self->file) {
        frame = frame->caller;
    }
    return frame && frame->statement.line - 1 < self->file->line_count ? &self->lines[frame->statement.line - 1] : NULL;
}

static void show_file(source *self, const ui_scene *scene, const sm5_source_file *file)
{
    free(self->lines);
    self->lines = file && file->line_count ? calloc(file->line_count, sizeof *self->lines) : NULL;
    self->file = file;
    if (!self->lines) {
        self->pane.list.rows.count = 0;
        ui_write(ui_pane_start_text(&self->pane), UI_LABEL, "The shader does not hold the text of this file.");
        return;
    }
    ui_pane_set_rows(&self->pane, file->line_count, 0);
    for (uint32_t i = 1; i < file->line_count; i++) {
        self->lines[i].in_comment = ui_show_hlsl(NULL, file->lines[i - 1], self->lines[i - 1].in_comment);
    }
    for (uint32_t i = 0; i < scene->gutter_count; i++) {
        const ui_gutter *from = &scene->gutters[i];
        line *to = line_of(self, scene, i);
        if (to) {
            to->gutter.threads += from->threads;
            to->gutter.current |= from->current;
            to->gutter.error |= from->error;
            to->gutter.note |= from->note;
            to->gutter.breakpoint = from->breakpoint ? from->breakpoint : to->gutter.breakpoint;
        }
    }
}

static void follow(source *self, const ui_scene *scene, uint32_t instruction)
{
    const sm5_source_frame *frame = sm5_source_frame_at(scene->program, instruction, 0);
    self->followed = instruction;
    if (frame && frame->file != self->file) {
        show_file(self, scene, frame->file);
    }
    if (frame) {
        ui_axis_reveal(&self->pane.list.rows, (int64_t)frame->statement.line - 1, CONTEXT_LINES);
    }
}

static void update(ui_pane *pane, const ui_scene *scene)
{
    source *self = (source *)pane;
    uint32_t index = 0;
    while (sm5_source_file_at(scene->program, index) && sm5_source_file_at(scene->program, index) != self->file) {
        index++;
    }
    const bool lasts = sm5_source_file_at(scene->program, index); /* a reload frees it */
    show_file(self, scene, sm5_source_file_at(scene->program, lasts ? index : 0));
    if (scene->moved && scene->thread.instruction != SM5_NONE) {
        follow(self, scene, scene->thread.instruction);
    }
}

static void measure(ui_pane *pane, const ui_scene *scene)
{
    source *self = (source *)pane;
    if (scene->selected != self->followed) {
        follow(self, scene, scene->selected);
    }
}

static void title(const ui_pane *pane, const ui_scene *scene, ui_writer *out)
{
    const source *self = (const source *)pane;
    (void)scene;
    if (self->file && ui_pane_is_shown(pane)) {
        ui_write(out, UI_PLAIN, " %s", self->file->name);
    }
}

static const char *row_text(const ui_pane *pane, const ui_scene *scene, int64_t row)
{
    const source *self = (const source *)pane;
    (void)scene;
    return self->lines ? self->file->lines[row] : "";
}

/* Marks what the focused thread's next instruction computes, where that is part of this row and not all of its
 * statement. */
static void mark_expression(const source *self, const ui_scene *scene, int64_t row, int column, const ui_pen *pen)
{
    const sm5_source_frame *frame = sm5_source_frame_at(scene->program, scene->thread.instruction, 0);
    if (!frame || frame->file != self->file || frame->expression.line != row + 1 ||
        memcmp(&frame->expression, &frame->statement, sizeof frame->statement) == 0) {
        return;
    }
    const char *text = self->file->lines[row];
    const size_t end = ui_span_end(frame->expression, text);
    if (end > 0) {
        const int line_end = column - self->pane.list.pan + ui_text_width(text);
        const int start = ui_max(line_end - ui_text_width(text + frame->expression.column - 1), column);
        ui_pen_highlight(pen, start, line_end - ui_text_width(text + end) - start, UI_GROUND_MATCH);
    }
}

static void draw_row(const ui_pane *pane, const ui_scene *scene, int64_t row, ui_pen *pen)
{
    const line *at = &((const source *)pane)->lines[row];
    ui_draw_gutter(pane, at->gutter, row + 1, pen);
    const int column = pen->column;
    ui_show_hlsl(&pen->writer, row_text(pane, scene, row), at->in_comment);
    ui_finish_code(pane, scene, at->gutter, row_text(pane, scene, row), column, pen);
    mark_expression((const source *)pane, scene, row, column, pen);
}

ui_gutter ui_source_gutter(const ui_pane *pane)
{
    const source *self = (const source *)pane;
    const int64_t row = pane->list.rows.cursor;
    return self->lines && row >= 0 && row < self->file->line_count ? self->lines[row].gutter : (ui_gutter){0};
}

static bool subject(const ui_pane *pane, const ui_scene *scene, char text[UI_SUBJECT_SIZE])
{
    (void)scene;
    return snprintf(text, UI_SUBJECT_SIZE, "%s:%" PRId64, ((const source *)pane)->file->name,
                    pane->list.rows.cursor + 1) < UI_SUBJECT_SIZE;
}

/* The inlined calls that the focused thread is in. */
static void describe(const ui_pane *pane, const ui_scene *scene, ui_writer *out)
{
    const sm5_source_frame *first = sm5_source_frame_at(scene->program, scene->thread.instruction, 0);
    (void)pane;
    for (const sm5_source_frame *frame = first; frame; frame = frame->caller) {
        ui_write(out, UI_LABEL, "%s %s at %s:%" PRIu32, frame == first ? "in" : ", called from",
                 frame->function ? frame->function : "the shader", frame->file->name, frame->statement.line);
    }
}

static void release(ui_pane *pane)
{
    free(((source *)pane)->lines);
}

const ui_pane_class ui_source_pane = {
    "Source",           sizeof(source),       .update = update,
    .measure = measure, .title = title,       .draw_row = draw_row,
    .subject = subject, .describe = describe, .row_text = row_text,
    .release = release,
};
