/* An effect record, drawn in the order in which the data flows: sources, memory, results. Each register is a row,
 * with its components as they were on the left. On the right they stand under the component that they go to. */
#include "ui/show/effect.h"

#include "ui/show/show.h"
#include "ui/show/syntax.h"
#include "ui/show/table.h"

#include <string.h>

enum { NAME, BEFORE, ARROW = BEFORE + 4, SELECTION, AFTER, END = AFTER + 4 };
enum { ALL_DIGITS = SM5_WORD_TEXT_SIZE - 1, FEW_DIGITS = 7, LONGEST_INPUT = 12, ACCESS_ROWS = 5, PROMPT_WIDTH = 100 };

static const char letters[] = "xyzw";

typedef struct drawing {
    const ui_effect_view *view;
    int digits;       /* for values on the left */
    int right_digits; /* and on the right */
    bool stacked;     /* too wide for two halves: the right one goes under the left */
    bool terse;       /* and then too tall: a source has only its right half */
    bool listed;      /* too wide even so: what a load gives is listed apart, component by component */
    ui_table table;
    int results; /* their first row */
} drawing;

static bool is_literal(const sm5_effect_source *source)
{
    const char *text = source->text + strspn(source->text, "-|");
    return text[0] && text[1] == '(';
}

/* Where the second half of a row goes: its selection, and then its four cells. */
static ui_cell *second_half(drawing *d, ui_cell *row)
{
    if (d->stacked) {
        return *row[BEFORE].text ? ui_table_add_row(&d->table) : row;
    }
    ui_cell_print(&row[ARROW], UI_LABEL, "%s", *row[BEFORE].text ? "->" : "");
    return row + SELECTION;
}

static void add_heads(drawing *d)
{
    ui_cell *row = ui_table_add_row(&d->table);
    for (int half = 0; half <= !d->stacked; half++, row += SELECTION) {
        ui_cell_print(row, UI_LABEL, "%s", d->stacked ? "" : half ? "after" : "before");
        for (int c = 0; c < 4; c++) {
            ui_cell_print(&row[1 + c], UI_LABEL, "%c", letters[c]);
        }
    }
}

/* The system values have long names, which differ at the end. */
static void set_name(ui_cell *cell, const char *name, int length)
{
    if (*name == 'v' && length > LONGEST_INPUT && !memchr(name, '[', (size_t)length)) {
        ui_cell_print(cell, UI_PLAIN, "v..%.*s", LONGEST_INPUT - 3, name + length - (LONGEST_INPUT - 3));
    } else {
        ui_cell_print(cell, UI_PLAIN, "%.*s", length, name);
    }
}

static void add_source(drawing *d, const sm5_effect_source *source)
{
    const char *name = source->text + strspn(source->text, "-|");
    const char *indexed = strrchr(name, ']');
    const char *rest = indexed ? indexed + 1 : name + strcspn(name, ".| ");
    const bool literal = is_literal(source);
    ui_cell *row = ui_table_add_row(&d->table);
    set_name(&row[NAME], source->name, (int)strlen(source->name));
    if (literal) {
        ui_cell_print(&row[NAME], UI_LABEL, "literal");
    }
    uint32_t read = 0;
    for (int c = 0; c < 4; c++) {
        read |= (source->used >> c & 1U) << source->swizzle[c];
    }
    for (int c = 0; c < 4 && !literal && !d->terse; c++) {
        const bool used = read >> c & 1;
        if (used || *name != 'v') { /* an input may not have the others */
            ui_cell_set_word(&row[BEFORE + c], used ? UI_READ : UI_LABEL, UI_COMPONENT(source->stored, c),
                             d->view->type, used ? d->digits : FEW_DIGITS, used ? UI_READ_MARKS : "");
        }
    }
    row = second_half(d, row);
    if (!literal && d->terse) {
        set_name(row, source->text, (int)strlen(source->text));
    } else if (!literal) {
        ui_cell_print(row, UI_PLAIN, "%s%.*s%.*s", d->stacked ? " -> " : "", (int)(name - source->text), source->text,
                      (int)strcspn(rest, " "), rest);
    }
    for (int c = 0; c < 4; c++) {
        if (source->used >> c & 1) {
            ui_cell_set_word(&row[1 + c], UI_PLAIN, UI_COMPONENT(source->value, c), d->view->type, d->right_digits, "");
            (void)snprintf(row[1 + c].tag, sizeof row->tag, "%.*s", !literal, &letters[source->swizzle[c]]);
        }
    }
}

/* What _sat was given, if it changed any of that. */
static void add_unsaturated(drawing *d, const sm5_effect_result *result)
{
    bool clamped = false;
    for (int c = 0; c < 4; c++) {
        clamped |= (result->mask >> c & 1) && !result->after[c].undefined &&
                   result->unsaturated[c].bits != result->after[c].bits;
    }
    if (!clamped) {
        return;
    }
    ui_cell *row = second_half(d, ui_table_add_row(&d->table));
    ui_cell_print(row, UI_LABEL, "pre-sat");
    for (int c = 0; c < 4; c++) {
        if (result->mask >> c & 1) {
            ui_cell_set_word(&row[1 + c], UI_PLAIN, UI_COMPONENT(result->unsaturated, c), d->view->type,
                             d->right_digits, "");
        }
    }
}

/* The word, channel or corner that goes to a result's component; 0 where that needs no saying. */
static char origin_of(const sm5_effect *effect, int c)
{
    if (effect->has_access && effect->access.kind == SM5_ACCESS_LOAD) {
        return letters[effect->access.swizzle[c]];
    }
    if (effect->has_sampling && effect->sampling.swizzle[c] != c) {
        return letters[effect->sampling.swizzle[c]];
    }
    return 0;
}

static void add_result(drawing *d, const sm5_effect_result *result)
{
    const sm5_effect *effect = d->view->effect;
    char mask[5] = "";
    ui_cell *row = ui_table_add_row(&d->table);
    ui_cell_print(&row[NAME], UI_CHANGED, "%s", result->name);
    for (int c = 0; c < 4; c++) {
        const bool written = result->mask >> c & 1;
        ui_cell_set_word(&row[BEFORE + c], written ? UI_PLAIN : UI_LABEL, UI_COMPONENT(result->before, c),
                         d->view->type, written ? d->digits : FEW_DIGITS, "");
    }
    row = second_half(d, row);
    for (int c = 0; c < 4; c++) {
        if (result->mask >> c & 1) {
            mask[strlen(mask)] = letters[c];
            ui_cell_set_word(&row[1 + c], UI_CHANGED, UI_COMPONENT(result->after, c), d->view->type, d->right_digits,
                             UI_WRITE_MARKS);
        } else {
            ui_cell_print(&row[1 + c], UI_LABEL, "kept");
        }
        if ((result->mask >> c & 1) && origin_of(effect, c)) {
            (void)snprintf(row[1 + c].tag, sizeof row->tag, "%c<-%c", letters[c], origin_of(effect, c));
        }
    }
    ui_cell_print(row, UI_CHANGED, "%s.%s%s", d->stacked ? " -> " : "", mask, effect->saturated ? " sat" : "");
}

/* An address or a condition that is one component needs no row of its own. */
static bool is_brief(const sm5_effect *effect, const sm5_effect_source *source)
{
    const bool computes = effect->result_count > 0 && !effect->has_access;
    return !computes && (is_literal(source) || __builtin_popcount(source->used) <= 1);
}

static void show_brief_sources(ui_writer *out, const ui_effect_view *view)
{
    bool any = false;
    for (uint32_t i = 0; i < view->effect->source_count; i++) {
        const sm5_effect_source *source = &view->effect->sources[i];
        if (is_brief(view->effect, source) && !is_literal(source) && source->used) {
            const bool selects = strrchr(source->text, '.') && strlen(strrchr(source->text, '.')) == 5;
            const int c = __builtin_ctz(source->used);
            ui_write(out, UI_LABEL, "%s", any ? ", " : "  reads    ");
            if (selects && !source->negated && !source->absolute) { /* one of four letters counts */
                ui_write(out, UI_PLAIN, "%.*s%c", (int)strlen(source->text) - 4, source->text,
                         letters[source->swizzle[c]]);
            } else {
                ui_write(out, UI_PLAIN, "%s", source->text);
            }
            ui_write(out, UI_LABEL, " = ");
            ui_write_word(out, UI_READ, source->value[c], view->type, 0);
            any = true;
        }
    }
    ui_write(out, UI_PLAIN, "%s", any ? "\n" : "");
}

static void show_index(ui_writer *out, const char *name, const char *arithmetic)
{
    if (*arithmetic) {
        ui_write(out, UI_LABEL, "  index    ");
        ui_write(out, UI_PLAIN, "%s: %s\n", name, arithmetic);
    }
}

static void show_indices(ui_writer *out, const sm5_effect *effect)
{
    for (uint32_t i = 0; i < effect->source_count; i++) {
        show_index(out, effect->sources[i].name, effect->sources[i].arithmetic);
    }
    for (uint32_t i = 0; i < effect->result_count; i++) {
        show_index(out, effect->results[i].name, effect->results[i].arithmetic);
    }
}

static void fill_table(drawing *d)
{
    const sm5_effect *effect = d->view->effect;
    d->table = (ui_table){.left_aligned = {[NAME] = true, [SELECTION] = true}, .least_widths[NAME] = 7};
    if (!effect->has_access && effect->result_count > 0) {
        add_heads(d);
    }
    for (uint32_t i = 0; i < effect->source_count; i++) {
        if (!is_brief(effect, &effect->sources[i])) {
            add_source(d, &effect->sources[i]);
        }
    }
    d->results = d->table.rows;
    for (uint32_t i = 0; i < effect->result_count && !d->listed; i++) {
        if (effect->saturated) {
            add_unsaturated(d, &effect->results[i]);
        }
        add_result(d, &effect->results[i]);
    }
}

/* "r0.x <- w  7 -> <121>", with `across` of those in a row. */
static void list_components(ui_table *table, const ui_effect_view *view, const sm5_effect_result *result, int across)
{
    enum { PLACE, OLD, TO, NEW, GAP, CELLS };
    *table = (ui_table){.left_aligned = {[PLACE] = true, [CELLS + PLACE] = true}, .least_widths[GAP] = 1};
    ui_cell *cells = NULL;
    for (int c = 0; c < 4; c++) {
        const bool written = result->mask >> c & 1;
        cells = c % across ? cells + CELLS : ui_table_add_row(table);
        ui_cell_set_word(&cells[OLD], written ? UI_PLAIN : UI_LABEL, UI_COMPONENT(result->before, c), view->type,
                         FEW_DIGITS, "");
        if (written) {
            ui_cell_print(&cells[PLACE], UI_CHANGED, "%s.%c <- %c", result->name, letters[c],
                          origin_of(view->effect, c));
            ui_cell_print(&cells[TO], UI_LABEL, "->");
            ui_cell_set_word(&cells[NEW], UI_CHANGED, UI_COMPONENT(result->after, c), view->type, ALL_DIGITS,
                             UI_WRITE_MARKS);
        } else {
            ui_cell_print(&cells[PLACE], UI_LABEL, "%s.%c", result->name, letters[c]);
            ui_cell_print(&cells[NEW], UI_LABEL, "kept");
        }
    }
}

/* This takes the drawing's table, so the sources must have been shown. */
static void show_results(ui_writer *out, drawing *d)
{
    if (!d->listed) {
        ui_table_show(out, &d->table, d->results, d->table.rows);
        return;
    }
    list_components(&d->table, d->view, &d->view->effect->results[0], 2);
    if (ui_table_width(&d->table) > d->view->width) {
        list_components(&d->table, d->view, &d->view->effect->results[0], 1);
    }
    ui_table_show(out, &d->table, 0, d->table.rows);
}

static void show_outcome(ui_writer *out, const ui_effect_view *view)
{
    const sm5_effect *effect = view->effect;
    for (uint32_t i = 0; i < effect->finding_count; i++) {
        const sm5_finding *finding = &effect->findings[i];
        const bool explained = effect->has_access && effect->access.rule && !strcmp(effect->access.rule, finding->rule);
        ui_write(out, finding->severity == SM5_SEVERITY_ERROR ? UI_ERROR : UI_NOTE,
                 "  %-8s %s: ", sm5_severity_name(finding->severity), finding->rule);
        ui_write(out, UI_PLAIN, "%s%s%s\n", explained ? "" : finding->message, explained ? "" : "; ", finding->outcome);
    }
    if (effect->next == SM5_NONE) {
        ui_write(out, UI_LABEL, "  then     ");
        ui_write(out, UI_PLAIN, "the thread returns\n");
    } else if (effect->next != effect->instruction + 1 || (effect->result_count == 0 && !effect->has_access)) {
        ui_write(out, UI_LABEL, "  then     ");
        ui_write(out, UI_PLAIN, "%s to %" PRIu32 "\n", effect->next == effect->instruction + 1 ? "goes on" : "jumps",
                 effect->next);
    }
}

void ui_show_effect_body(ui_writer *out, const ui_effect_view *view)
{
    static const struct {
        int digits, right_digits;
        bool stacked, listed;
    } attempts[] = {
        {ALL_DIGITS, ALL_DIGITS, false, false}, {FEW_DIGITS, ALL_DIGITS, false, false},
        {ALL_DIGITS, ALL_DIGITS, true, false},  {ALL_DIGITS, ALL_DIGITS, true, true},
        {FEW_DIGITS, FEW_DIGITS, true, true},
    };
    const sm5_effect *effect = view->effect;
    const bool loads = effect->has_access && effect->access.kind == SM5_ACCESS_LOAD && effect->result_count == 1;
    drawing d = {.view = view};
    for (size_t i = 0; i < UI_COUNT(attempts) && (i == 0 || ui_table_width(&d.table) > view->width); i++) {
        d.digits = attempts[i].digits;
        d.right_digits = attempts[i].right_digits;
        d.stacked = attempts[i].stacked;
        d.listed = attempts[i].listed && loads;
        fill_table(&d);
    }
    if (d.stacked && d.table.rows + (effect->has_access ? ACCESS_ROWS : 0) > view->height) {
        d.terse = true;
        fill_table(&d);
    }
    show_indices(out, effect);
    show_brief_sources(out, view);
    ui_table_show(out, &d.table, 0, d.results);
    if (effect->has_access) {
        ui_show_access(out, view);
    }
    show_results(out, &d);
    show_outcome(out, view);
    if (effect->has_sampling) { /* last, since they can be many */
        ui_show_texels(out, view);
    }
}

void ui_show_effect(ui_writer *out, const sm5_program *program, const sm5_effect *effect, sm5_type type)
{
    ui_write(out, UI_STRONG, "%" PRIu32 "  ", effect->instruction);
    ui_show_code(out, sm5_program_instruction(program, effect->instruction)->brief);
    ui_write(out, UI_LABEL, "    thread " UI_ID, UI_XYZ(effect->thread));
    ui_write(out, UI_PLAIN, "\n");
    ui_show_effect_body(out, &(ui_effect_view){program, effect, type, PROMPT_WIDTH, INT32_MAX});
}
