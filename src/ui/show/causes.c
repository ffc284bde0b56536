/* The tree of `why`: each value on the left, and where it came from on the right. */
#include "ui/show/show.h"
#include "ui/show/source.h"

#include <string.h>

enum { WIDEST = 56, DEEPEST = 12, INDENT = 3 };

typedef struct tree {
    ui_writer *out;
    sm5_session *session;
    const sm5_program *program;
    const sm5_cause *causes;
    uint32_t count;
    sm5_type type;
} tree;

/* Whether a cause at this depth is still to come under the same parent. */
static bool branch_goes_on(const tree *t, uint32_t index, uint32_t depth)
{
    while (++index < t->count && t->causes[index].depth > depth) {
    }
    return index < t->count && t->causes[index].depth == depth;
}

static const sm5_cause *parent_of(const tree *t, uint32_t index)
{
    const uint32_t depth = t->causes[index].depth;
    while (depth > 0 && t->causes[index].depth >= depth) {
        index--;
    }
    return depth > 0 ? &t->causes[index] : NULL;
}

/* Draws the guides before a cause, or with `below` those on a line under it. A very deep tree loses its outer ones. */
static int show_guides(const tree *t, uint32_t index, bool below)
{
    const uint32_t depth = t->causes[index].depth;
    const uint32_t first = depth > DEEPEST ? depth - DEEPEST + 1 : 1;
    for (uint32_t level = first; level <= depth; level++) {
        const bool more = branch_goes_on(t, index, level);
        const char *guide = level < depth || below ? (more ? "|  " : "   ") : (more ? "|- " : "`- ");
        ui_write(t->out, UI_LABEL, "%s", level == first && first > 1 ? ".. " : guide);
    }
    return INDENT * (int)(depth + 1 - first);
}

typedef struct label {
    char name[256];
    char value[SM5_WORD_TEXT_SIZE];
    char weight[SM5_WORD_TEXT_SIZE]; /* of a texel that is filtered */
    int width;                       /* with the guides */
} label;

static label label_of(const tree *t, const sm5_cause *cause)
{
    static const char *const roles[] = {
        [SM5_CAUSE_AS_VALUE] = "", [SM5_CAUSE_AS_ADDRESS] = "at ", [SM5_CAUSE_AS_CONDITION] = "if "};
    label l = {0};
    if (cause->word_count) {
        sm5_number_format(cause->words, cause->word_count, t->type, l.value);
    }
    if (cause->weight > 0 && cause->weight != 1) {
        (void)snprintf(l.weight, sizeof l.weight, " (weight %g)", cause->weight);
    }
    (void)snprintf(l.name, sizeof l.name, "%s%s%s", roles[cause->role], *cause->member ? cause->member : cause->place,
                   *cause->place && cause->word_count ? " = " : "");
    l.width = (int)(strlen(l.name) + strlen(l.value) + strlen(l.weight)) +
              INDENT * (int)(cause->depth < DEEPEST ? cause->depth : DEEPEST);
    return l;
}

/* A thread is named where it changes. */
static void show_thread(const tree *t, const sm5_cause *cause, const sm5_cause *parent, const char *link)
{
    if (!parent || !ui_same_id(parent->when.thread, cause->when.thread)) {
        ui_write(t->out, UI_STRONG, "thread " UI_ID "%s", UI_XYZ(cause->when.thread), link);
    }
}

static void show_writer(const tree *t, const sm5_cause *cause, const sm5_cause *parent)
{
    show_thread(t, cause, parent, " ");
    ui_write(t->out, UI_LABEL, "at %" PRIu32 ": ", cause->instruction);
    ui_write(t->out, UI_PLAIN, "%s", sm5_program_instruction(t->program, cause->instruction)->brief);
    if (cause->rule) {
        ui_write(t->out, UI_ERROR, "  [%s]", cause->rule);
    }
    ui_write(t->out, UI_LABEL, "%s", cause->cut ? "  ..." : "");
}

static void show_binding(const tree *t, const sm5_cause *cause)
{
    sm5_view_info view = {0};
    sm5_session_view(t->session, cause->resource, &view, NULL);
    if (!view.bound) {
        ui_write(t->out, UI_NOTE, "nothing is bound there");
        return;
    }
    const bool uav = sm5_program_resource(t->program, cause->resource)->kind == SM5_RESOURCE_UAV;
    ui_write(t->out, UI_PLAIN, "%sas bound", uav && cause->word_count ? "no thread has written it; " : "");
    ui_write(t->out, UI_LABEL, "%s%s", view.source ? ": " : "", view.source ? view.source : "");
}

static void show_input(const tree *t, const sm5_cause *cause)
{
    sm5_view_info view = {0};
    if (cause->resource == SM5_NONE) {
        ui_write(t->out, UI_PLAIN, "%s%s", *cause->input ? "the system value " : "a system value", cause->input);
        return;
    }
    sm5_session_view(t->session, cause->resource, &view, NULL);
    ui_write(t->out, UI_PLAIN, "the input %s, ", cause->input);
    if (view.source) {
        ui_write(t->out, UI_PLAIN, "as bound");
        ui_write(t->out, UI_LABEL, ": %s", view.source);
    } else {
        ui_write(t->out, UI_NOTE, "to which nothing is bound");
    }
}

static void show_origin(const tree *t, const sm5_cause *cause, const sm5_cause *parent)
{
    switch (cause->kind) {
    case SM5_CAUSE_WRITTEN:
        show_writer(t, cause, parent);
        break;
    case SM5_CAUSE_BINDING:
        show_binding(t, cause);
        break;
    case SM5_CAUSE_LITERAL:
        ui_write(t->out, UI_PLAIN, "a literal");
        break;
    case SM5_CAUSE_INPUT:
        show_thread(t, cause, parent ? parent : cause, ": ");
        show_input(t, cause);
        break;
    case SM5_CAUSE_UNWRITTEN:
        ui_write(t->out, UI_ERROR, "nothing has written it");
        break;
    case SM5_CAUSE_SPOILED:
        ui_write(t->out, UI_ERROR, "made undefined by %s", cause->rule);
        if (cause->instruction != SM5_NONE) {
            ui_write(t->out, UI_LABEL, " at %" PRIu32 ": ", cause->instruction);
            ui_write(t->out, UI_PLAIN, "%s", sm5_program_instruction(t->program, cause->instruction)->brief);
        }
        break;
    case SM5_CAUSE_EDIT:
        ui_write(t->out, UI_NOTE, "you set it");
        break;
    default:
        ui_write(t->out, UI_LABEL, "as in line %" PRIu32, cause->same + 1);
    }
}

/* The line of HLSL, unless it is that of the cause above. */
static void show_hlsl(const tree *t, uint32_t index, int width)
{
    const sm5_cause *cause = &t->causes[index];
    const sm5_cause *parent = parent_of(t, index);
    const sm5_source_frame *frame = sm5_source_frame_at(t->program, cause->instruction, 0);
    const sm5_source_frame *above = parent ? sm5_source_frame_at(t->program, parent->instruction, 0) : NULL;
    if (!frame || cause->kind == SM5_CAUSE_SAME ||
        (above && above->file == frame->file && above->statement.line == frame->statement.line)) {
        return;
    }
    const bool has_inputs = index + 1 < t->count && t->causes[index + 1].depth > cause->depth;
    ui_write(t->out, UI_PLAIN, "     ");
    const int used = show_guides(t, index, true);
    ui_write(t->out, UI_LABEL, "%-*s  ", width > used ? width - used : 1, has_inputs ? "|" : "");
    ui_write_source_place(t->out, t->program, cause->instruction);
    ui_write(t->out, UI_NOTE, ": %s\n", frame->text ? frame->text + strspn(frame->text, " \t") : "");
}

void ui_show_causes(ui_writer *out, sm5_session *session, const sm5_cause *causes, uint32_t count, sm5_type type)
{
    const tree t = {out, session, sm5_session_program(session), causes, count, type};
    int width = 0;
    for (uint32_t i = 0; i < count; i++) {
        const label l = label_of(&t, &causes[i]);
        width = l.width > width && l.width <= WIDEST ? l.width : width;
    }
    for (uint32_t i = 0; i < count; i++) {
        const label l = label_of(&t, &causes[i]);
        ui_write(out, UI_LABEL, "%3" PRIu32 "  ", i + 1);
        show_guides(&t, i, false);
        ui_write(out, causes[i].role == SM5_CAUSE_AS_VALUE ? UI_PLAIN : UI_LABEL, "%s", l.name);
        ui_write(out, causes[i].words[0].undefined ? UI_UNDEFINED : UI_STRONG, "%s", l.value);
        ui_write(out, UI_LABEL, "%s", l.weight);
        ui_write(out, UI_PLAIN, "%*s  ", width > l.width ? width - l.width : 0, "");
        show_origin(&t, &causes[i], parent_of(&t, i));
        ui_write(out, UI_PLAIN, "\n");
        show_hlsl(&t, i, width);
    }
}
