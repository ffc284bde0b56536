/* A map of the running group, one cell to a thread: by state, or shaded by an expression. */
#include "ui/screen/panes/panes.h"
#include "ui/screen/panes/parts.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { WAVE = 64, CELL = 2, SHADES = 8 };

/* Finding every thread with a finding replays the group. Later than this in one, each step would lag. */
enum { MOST_REPLAYED_TICKS = 200000 };

/* What a thread does, then what it has met. */
typedef enum look { ACTIVE, DIVERGED, WAITING, BARRIER, HELPER, DONE, ERROR, NOTE, ABSENT } look;

static const struct {
    const char *glyph, *name;
    ui_style style;
} looks[] = {
    [ACTIVE] = {"●", "active", UI_GOOD},        [DIVERGED] = {"◆", "diverged", UI_KEYWORD},
    [WAITING] = {"○", "waiting", UI_PLAIN},     [BARRIER] = {"‖", "at a barrier", UI_RESOURCE},
    [HELPER] = {"h", "helping", UI_LABEL},      [DONE] = {"·", "done", UI_LABEL},
    [ERROR] = {"!", "with an error", UI_ERROR}, [NOTE] = {"i", "with a note", UI_NOTE},
    [ABSENT] = {" ", "no thread", UI_LABEL},
};

typedef struct member {
    sm5_id id;
    uint32_t instruction;
    look state;
    look mark; /* ERROR, NOTE or ABSENT */
    bool has_value;
    sm5_word value;
} member;

typedef struct threads {
    ui_pane pane;
    member *members;
    uint32_t count;
    bool marked; /* the members have their marks */
    uint32_t across, cursor;
    char expression[UI_LINE_SIZE]; /* "" for the states */
    sm5_word low, high;
    ui_page legend;
} threads;

/* NaN if it is no number that can be shaded. */
static double number_of(const member *m)
{
    return m->has_value && !m->value.undefined && isfinite(ui_word_number(m->value)) ? ui_word_number(m->value) : NAN;
}

static void shade(threads *self, const ui_scene *scene)
{
    self->low = self->high = (sm5_word){.undefined = true};
    for (member *m = self->members; *self->expression && m < self->members + self->count; m++) {
        sm5_value value;
        m->has_value = sm5_session_eval_thread(scene->session, m->id, self->expression, &value, NULL) == SM5_OK;
        m->value = m->has_value ? value.words[0] : (sm5_word){.undefined = true};
        if (!isnan(number_of(m))) {
            self->low = self->low.undefined || number_of(m) < ui_word_number(self->low) ? m->value : self->low;
            self->high = self->high.undefined || number_of(m) > ui_word_number(self->high) ? m->value : self->high;
        }
    }
}

/* A thread that is ready while others of its wave run has taken another branch. */
static void mark_divergence(threads *self)
{
    uint32_t active = 0;
    while (active < self->count && self->members[active].state != ACTIVE) {
        active++;
    }
    for (uint32_t i = 0; active < self->count && i < self->count; i++) {
        if (self->members[i].state == WAITING && i / WAVE == active / WAVE) {
            self->members[i].state = DIVERGED;
        }
    }
}

static void mark(member *m, sm5_severity severity)
{
    m->mark = severity == SM5_SEVERITY_ERROR || m->mark == ERROR ? ERROR : NOTE;
}

/* False if the group cannot be replayed, or not quickly. */
static bool mark_by_replay(threads *self, sm5_session *session)
{
    uint8_t *met = sm5_session_now(session).tick <= MOST_REPLAYED_TICKS ? calloc(self->count, 1) : NULL;
    const bool known = met && sm5_session_thread_findings(session, met, self->count, NULL) == SM5_OK;
    for (uint32_t i = 0; known && i < self->count; i++) {
        if (met[i]) {
            mark(&self->members[i], met[i] >> SM5_SEVERITY_ERROR & 1 ? SM5_SEVERITY_ERROR : SM5_SEVERITY_NOTE);
        }
    }
    free(met);
    return known;
}

static void mark_first_threads(threads *self, const sm5_finding *findings, uint32_t count)
{
    for (uint32_t i = 0; i < count; i++) {
        for (member *m = self->members; m < self->members + self->count; m++) {
            if (ui_same_id(m->id, findings[i].thread)) {
                mark(m, findings[i].severity);
            }
        }
    }
}

static void mark_findings(threads *self, const ui_scene *scene)
{
    if (scene->finding_count > 0 && !mark_by_replay(self, scene->session)) {
        mark_first_threads(self, scene->findings, scene->finding_count);
    }
    if (scene->has_next) {
        mark_first_threads(self, scene->next.findings, scene->next.finding_count);
    }
    self->marked = true;
}

static look state_of(const sm5_thread_info *thread)
{
    static const look states[] = {[SM5_THREAD_ACTIVE] = ACTIVE,
                                  [SM5_THREAD_READY] = WAITING,
                                  [SM5_THREAD_BARRIER] = BARRIER,
                                  [SM5_THREAD_DONE] = DONE};
    return thread->absent ? ABSENT : thread->helper ? HELPER : states[thread->state];
}

static void update(ui_pane *pane, const ui_scene *scene)
{
    threads *self = (threads *)pane;
    sm5_thread_info info;
    uint32_t count = 0;
    while (sm5_session_thread(scene->session, count, &info)) {
        count++;
    }
    free(self->members);
    self->members = count ? calloc(count, sizeof *self->members) : NULL;
    self->count = self->members ? count : 0;
    self->marked = false;
    for (uint32_t i = 0; i < self->count; i++) {
        sm5_session_thread(scene->session, i, &info);
        self->members[i] = (member){info.thread, info.instruction, state_of(&info), .mark = ABSENT};
    }
    mark_divergence(self);
    shade(self, scene);
    if (scene->moved) {
        self->cursor = scene->thread.index;
        self->across = 0;
    }
}

static void write_legend(threads *self, const ui_scene *scene)
{
    ui_writer *out = &self->legend.writer;
    ui_page_clear(&self->legend);
    if (*self->expression && self->low.undefined) {
        ui_write(out, UI_PLAIN, " %s  ? no number", self->expression);
        return;
    }
    if (*self->expression) {
        ui_write(out, UI_PLAIN, " %s  ▁ ", self->expression);
        ui_write_word(out, UI_LABEL, self->low, scene->type, 0);
        ui_write(out, UI_PLAIN, "  █ ");
        ui_write_word(out, UI_LABEL, self->high, scene->type, 0);
        return;
    }
    int column = 0;
    for (look s = ACTIVE; s < ABSENT; s++) {
        uint32_t count = 0;
        for (uint32_t i = 0; i < self->count; i++) {
            count += self->members[i].state == s || self->members[i].mark == s;
        }
        const int width = ui_digits_of(count) + (int)strlen(looks[s].name) + 4;
        if (count > 0) {
            const bool wraps = column > 0 && column + width > self->pane.box.width;
            column = (wraps ? 0 : column) + width;
            ui_write(out, looks[s].style, "%s %s", wraps ? "\n" : "", looks[s].glyph);
            ui_write(out, UI_LABEL, " %" PRIu32 " %s", count, looks[s].name);
        }
    }
}

static void measure(ui_pane *pane, const ui_scene *scene)
{
    threads *self = (threads *)pane;
    ui_list *list = &pane->list;
    if (self->count == 0) {
        ui_write(ui_pane_start_text(pane), UI_LABEL, "No group is running. Type :thread X,Y,Z to go to one.");
        return;
    }
    if (!self->marked) { /* only now, since a hidden pane need not pay for it */
        mark_findings(self, scene);
    }
    const uint32_t row_length = sm5_program_group_size(scene->program).x;
    uint32_t across = row_length;
    list->cell = CELL;
    list->margin = 1 + ui_digits_of(self->count);
    if (row_length >= self->count || row_length <= 1) { /* a line of threads is folded to fit */
        for (across = 1; across < self->count && list->margin + 2 * CELL * (int)across < pane->box.width;) {
            across *= 2;
        }
    }
    if (self->across != across) {
        ui_axis_reveal(&list->rows, self->cursor / across, 0);
        ui_axis_reveal(&list->columns, self->cursor % across, 0);
    }
    self->across = across;
    write_legend(self, scene);
    ui_pane_set_rows(pane, (self->count + across - 1) / across,
                     ui_min((int)ui_page_wrap(&self->legend, pane->box.width), pane->box.height / 2));
    list->columns.count = across < self->count ? across : self->count;
    self->cursor = (uint32_t)(list->rows.cursor * across + list->columns.cursor) % self->count;
}

static void draw_look(look shown, ui_writer *out)
{
    ui_write(out, looks[shown].style, "%s", looks[shown].glyph);
}

/* A mark stands before the state. The focus takes its place, and it then takes that of the state. */
static void draw_member(const threads *self, const member *m, bool focused, ui_writer *out)
{
    static const char *const bars[SHADES] = {"▁", "▂", "▃", "▄", "▅", "▆", "▇", "█"};
    static const ui_style heat[] = {UI_RESOURCE, UI_GOOD, UI_KEYWORD, UI_ERROR};
    if (focused) {
        ui_write(out, UI_CHANGED, "▶");
    } else {
        draw_look(*self->expression ? ABSENT : m->mark, out);
    }
    if (!*self->expression || m->state == ABSENT) {
        draw_look(focused && m->mark != ABSENT ? m->mark : m->state, out);
    } else if (isnan(number_of(m))) {
        ui_write(out, UI_UNDEFINED, "?");
    } else {
        const double range = ui_word_number(self->high) - ui_word_number(self->low);
        const int level =
            range > 0 ? (int)((number_of(m) - ui_word_number(self->low)) / range * (SHADES - 1) + 0.5) : 0;
        ui_write(out, heat[level / 2], "%s", bars[level]);
    }
}

static void draw_row(const ui_pane *pane, const ui_scene *scene, int64_t row, ui_pen *pen)
{
    const threads *self = (const threads *)pane;
    if (row < 0) {
        ui_page_write_row(&self->legend, (size_t)(row + pane->head_rows), &pen->writer);
        return;
    }
    ui_write(&pen->writer, UI_LABEL, "%*" PRId64, pane->list.margin, row * self->across);
    for (int64_t column = pane->list.columns.first; column < ui_axis_end(&pane->list.columns); column++) {
        const int64_t index = row * self->across + column;
        ui_pane_start_cell(pane, row, column, pen);
        if (index < self->count) {
            draw_member(self, &self->members[index], index == scene->thread.index, &pen->writer);
        }
    }
}

static const member *selection(const threads *self)
{
    const int64_t index = self->pane.list.rows.cursor * self->across + self->pane.list.columns.cursor;
    return index < self->count && self->members[index].state != ABSENT ? &self->members[index] : NULL;
}

static void title(const ui_pane *pane, const ui_scene *scene, ui_writer *out)
{
    if (ui_pane_is_shown(pane) && scene->has_thread) {
        ui_write(out, UI_PLAIN, " of " UI_ID, UI_XYZ(scene->thread.group));
    }
}

static bool subject(const ui_pane *pane, const ui_scene *scene, char text[UI_SUBJECT_SIZE])
{
    const member *m = selection((const threads *)pane);
    (void)scene;
    return m && snprintf(text, UI_SUBJECT_SIZE, UI_ID, UI_XYZ(m->id)) > 0;
}

static void describe(const ui_pane *pane, const ui_scene *scene, ui_writer *out)
{
    const threads *self = (const threads *)pane;
    const member *m = selection(self);
    if (!m) {
        return;
    }
    ui_write(out, UI_PLAIN, "thread " UI_ID ": %s", UI_XYZ(m->id), looks[m->state].name);
    if (m->instruction != SM5_NONE) {
        ui_write(out, UI_PLAIN, ", instruction %" PRIu32, m->instruction);
    }
    if (m->mark != ABSENT) {
        ui_write(out, looks[m->mark].style, ", %s", looks[m->mark].name);
    }
    if (*self->expression && m->has_value) {
        ui_write(out, UI_PLAIN, ", %s = ", self->expression);
        ui_write_word(out, UI_STRONG, m->value, scene->type, 0);
    }
}

static void release(ui_pane *pane)
{
    free(((threads *)pane)->members);
    ui_page_clear(&((threads *)pane)->legend);
}

static void shade_by(ui_desk *desk, const char *answer)
{
    threads *self = (threads *)desk->panes[UI_PANE_THREADS];
    sm5_value value;
    sm5_error err;
    if (*answer && sm5_session_eval(desk->scene.session, answer, &value, &err) != SM5_OK) {
        ui_write(ui_desk_say(desk), UI_ERROR, "%s", err.message);
    } else if (*answer && value.count != 1) {
        ui_write(ui_desk_say(desk), UI_ERROR, "'%s' is %" PRIu32 " values, and a shade takes one", answer, value.count);
    } else {
        (void)snprintf(self->expression, sizeof self->expression, "%s", answer);
        shade(self, &desk->scene);
    }
}

static void ask_expression(ui_desk *desk, int variant)
{
    (void)variant;
    ui_desk_ask(desk, "Shade by (nothing for the states): ", "", shade_by);
}

const ui_key ui_thread_keys[] = {
    {{UI_ENTER}, "Focus the thread", "Focus", 1, .command = "thread %s"},
    {{'x'}, "Shade the map by an expression", "Shade", 1, .action = ask_expression},
    {.help = NULL},
};

const ui_pane_class ui_threads_pane = {
    "Threads",      sizeof(threads),      {ui_thread_keys},   .update = update,     .measure = measure,
    .title = title, .draw_row = draw_row, .subject = subject, .describe = describe, .release = release,
};
