#include "ui/screen/panes/parts.h"

#include <string.h>

enum { ROOMY = 56 };

int ui_digits_of(uint64_t number)
{
    return snprintf(NULL, 0, "%" PRIu64, number);
}

static bool is_partial(const sm5_point_info *point)
{
    return point->one_thread || point->thread_range || point->one_group || point->condition || point->log;
}

void ui_draw_gutter(const ui_pane *pane, ui_gutter gutter, int64_t number, ui_pen *pen)
{
    const sm5_point_info *point = gutter.breakpoint;
    ui_write(&pen->writer, UI_ERROR, "%s", !point ? " " : !point->enabled ? "○" : is_partial(point) ? "◆" : "●");
    ui_write(&pen->writer, gutter.error ? UI_ERROR : UI_NOTE, "%s", gutter.error ? "!" : gutter.note ? "i" : " ");
    ui_write(&pen->writer, gutter.current ? UI_CHANGED : UI_LABEL, "%*" PRId64 "%s ",
             ui_digits_of((uint64_t)pane->list.rows.count) + (pane->box.width >= ROOMY), number,
             gutter.current ? "▶" : " ");
    pen->skip = pane->list.pan;
}

void ui_finish_code(const ui_pane *pane, const ui_scene *scene, ui_gutter gutter, const char *text, int column,
                    ui_pen *pen)
{
    const int count_column = ui_max(pen->box.width - ui_digits_of(gutter.threads) - 2, 0);
    const bool covers = pen->column > count_column;
    pen->skip = 0;
    ui_pen_fill(pen, " ", pen->box.width);
    for (const char *match = text; *scene->search && (match = strcasestr(match, scene->search)); match++) {
        const int start = column + ui_text_width(text) - ui_text_width(match) - pane->list.pan;
        if (start >= column) {
            ui_pen_highlight(pen, start, ui_text_width(scene->search), UI_GROUND_MATCH);
        }
    }
    if (gutter.current ? gutter.threads > 1 && !covers : gutter.threads > 0) {
        pen->column = count_column;
        ui_write(&pen->writer, gutter.current ? UI_LABEL : UI_NOTE, "%s×%" PRIu32, covers ? "…" : " ", gutter.threads);
    }
}

void ui_draw_cell(const ui_pane *pane, ui_style style, const char *text, const char *marks, ui_pen *pen)
{
    const int end = pen->column + pane->list.cell;
    marks = *marks ? marks : "  ";
    ui_pen_fill(pen, " ", end - ui_text_width(text) - 2);
    const bool crowded = ui_text_width(text) + 2 > pane->list.cell; /* a column's head may be */
    ui_write(&pen->writer, style, "%.*s%s%c", !crowded, marks, text, marks[1]);
}

void ui_draw_word(const ui_pane *pane, const ui_scene *scene, ui_style style, ui_word_ref word, const char *marks,
                  ui_pen *pen)
{
    char text[SM5_WORD_TEXT_SIZE];
    ui_fit_word(word, scene->type, pane->list.cell - 2, text);
    ui_draw_cell(pane, word.words[word.index].undefined ? UI_UNDEFINED : style, text, marks, pen);
}

void ui_describe_word(ui_writer *out, const char *name, const char *member, ui_word_ref ref)
{
    static const sm5_type types[] = {SM5_TYPE_HEX, SM5_TYPE_F32, SM5_TYPE_I32, SM5_TYPE_U32};
    const sm5_word word = ref.words[ref.index];
    char text[SM5_WORD_TEXT_SIZE];
    sm5_number_format(ref.words + ref.index, ref.count - ref.index, SM5_TYPE_AUTO, text);
    ui_write(out, UI_PLAIN, "%s%s%s = ", member, *member ? " = " : "", name);
    ui_write(out, word.undefined ? UI_UNDEFINED : UI_STRONG, "%s", text);
    for (size_t i = 0; !word.undefined && i < UI_COUNT(types); i++) {
        if (types[i] != sm5_word_type(word) && (types[i] != SM5_TYPE_U32 || word.bits > INT32_MAX)) {
            ui_write(out, UI_LABEL, "   %s ", sm5_type_name(types[i]));
            ui_write_word(out, UI_PLAIN, word, types[i], 0);
        }
    }
}
