/* The focused thread's inputs, outputs, r# and x#, and the constants. */
#include "ui/show/registers.h"
#include "ui/screen/panes/panes.h"
#include "ui/screen/panes/parts.h"
#include "ui/show/effect.h"

#include <stdlib.h>
#include <string.h>

enum { LEAST_NAME = 10, LEAST_CELL = 7, USUAL_CELL = 11, WIDEST_CELL = 16, HEADS_FROM_ROWS = 6 };

static const char letters[] = "xyzw";

typedef struct entry {
    char name[2 * SM5_NAME_SIZE];
    sm5_word words[4];
    uint32_t resource, element; /* of a constant; otherwise SM5_NONE */
    uint8_t present, changed;   /* a bit for each component */
} entry;

typedef struct entries {
    entry *items;
    size_t count, capacity;
} entries;

typedef struct registers {
    ui_pane pane;
    entries all;
    sm5_thread_info thread; /* whose they are */
    int longest_name;
} registers;

/* `name` may end in the components that `value` holds, as "v1.zw" does. */
static void add(entries *list, const char *name, const sm5_value *value, uint32_t resource, uint32_t element)
{
    if (list->count == list->capacity) {
        entry *grown = realloc(list->items, (2 * list->count + 16) * sizeof *grown);
        if (!grown) {
            return;
        }
        list->items = grown;
        list->capacity = 2 * list->count + 16;
    }
    entry *item = &list->items[list->count++];
    const char *mask = strchr(name, '.') ? strchr(name, '.') + 1 : letters;
    *item = (entry){.resource = resource, .element = element};
    (void)snprintf(item->name, sizeof item->name, "%.*s", (int)strcspn(name, "."), name);
    for (uint32_t i = 0; i < value->count && mask[i]; i++) {
        const size_t c = strcspn(letters, (char[]){mask[i], '\0'}) % 4;
        item->words[c] = value->words[i];
        item->present |= (uint8_t)(1U << c);
    }
}

static void add_vectors(entries *list, const ui_scene *scene, sm5_resource_kind kind)
{
    const sm5_resource_info *info = NULL;
    for (uint32_t resource = 0; (info = sm5_program_resource(scene->program, resource)); resource++) {
        char name[2 * SM5_NAME_SIZE];
        sm5_value value;
        for (uint32_t i = 0; info->kind == kind && i < info->count &&
                             sm5_session_read_element(scene->session, resource, i, &value, NULL) == SM5_OK;
             i++) {
            (void)snprintf(name, sizeof name, "%s[%" PRIu32 "]", info->slot, i);
            add(list, name, &value, kind == SM5_RESOURCE_CONSTANTS ? resource : SM5_NONE, i);
        }
    }
}

typedef struct gathering {
    entries *list;
    const ui_scene *scene;
} gathering;

static void add_register(void *context, const char *name)
{
    const gathering *g = context;
    sm5_value value;
    if (sm5_session_eval(g->scene->session, name, &value, NULL) == SM5_OK) {
        add(g->list, name, &value, SM5_NONE, SM5_NONE);
    }
}

static entries gather(const ui_scene *scene)
{
    entries list = {0};
    ui_each_register(scene->session, add_register, &(gathering){&list, scene});
    add_vectors(&list, scene, SM5_RESOURCE_ARRAY);
    add_vectors(&list, scene, SM5_RESOURCE_CONSTANTS);
    return list;
}

static uint8_t differences(const entry *a, const entry *b)
{
    uint32_t mask = 0;
    for (uint32_t c = 0; c < 4; c++) {
        const sm5_word now = a->words[c];
        const sm5_word was = b->words[c];
        mask |= (uint32_t)(now.undefined != was.undefined || (!now.undefined && now.bits != was.bits)) << c;
    }
    return (uint8_t)mask;
}

static uint8_t written_by(const sm5_effect *effect, const char *name)
{
    uint8_t mask = 0;
    for (uint32_t i = 0; i < effect->result_count; i++) {
        mask |= strcmp(effect->results[i].name, name) == 0 ? effect->results[i].mask : 0;
    }
    return mask;
}

/* A component has changed if its bits differ from the stop before, or if the last instruction wrote it. */
static void update(ui_pane *pane, const ui_scene *scene)
{
    registers *self = (registers *)pane;
    const entries now = scene->has_thread ? gather(scene) : (entries){0};
    const bool same =
        !scene->reloaded && now.count == self->all.count && ui_same_id(self->thread.thread, scene->thread.thread);
    const bool went_back = same && scene->thread.steps < self->thread.steps;
    self->longest_name = 0;
    for (size_t i = now.count; i-- > 0;) {
        entry *item = &now.items[i];
        const entry *was = same && strcmp(item->name, self->all.items[i].name) == 0 ? &self->all.items[i] : NULL;
        item->changed = was ? differences(item, was) : 0;
        item->changed |= was && !scene->moved ? was->changed : 0;
        item->changed |= scene->moved && scene->has_last && !went_back ? written_by(&scene->last, item->name) : 0;
        self->longest_name = ui_max(self->longest_name, (int)strlen(item->name));
        if (item->changed && scene->moved && !pane->focused) {
            ui_axis_reveal(&pane->list.rows, (int64_t)i, 0);
        }
    }
    free(self->all.items);
    self->all = now;
    self->thread = scene->thread;
}

static void measure(ui_pane *pane, const ui_scene *scene)
{
    const registers *self = (const registers *)pane;
    ui_list *list = &pane->list;
    if (self->all.count == 0) {
        ui_write(ui_pane_start_text(pane), UI_LABEL, "%s",
                 scene->has_thread ? "This shader has no registers." : "No thread is running.");
        return;
    }
    ui_pane_set_rows(pane, (int64_t)self->all.count, pane->box.height >= HEADS_FROM_ROWS);
    list->columns.count = 4;
    list->margin = 1 + ui_min(self->longest_name, ui_max(LEAST_NAME, pane->box.width - 1 - 4 * USUAL_CELL));
    list->cell = ui_max(LEAST_CELL, ui_min(WIDEST_CELL, (pane->box.width - list->margin) / 4));
}

/* Types a constant by reflection, and writes the HLSL name of one component. */
static entry reflected(const ui_scene *scene, entry item, int64_t component, char member[UI_SUBJECT_SIZE])
{
    char other[UI_SUBJECT_SIZE];
    *member = '\0';
    for (uint32_t c = 0; item.resource != SM5_NONE && c < 4; c++) {
        ui_reflect_word(scene->program, item.resource, 16 * item.element + 4 * c, &item.words[c],
                        c == component ? member : other);
    }
    return item;
}

/* Long names differ at the end, so they lose whole words from the start, as in "…GroupID". */
static void draw_name(const entry *item, int room, ui_writer *out)
{
    const int length = (int)strlen(item->name);
    const char *shown = item->name + (length > room ? length - room + 1 : 0);
    const char *word = length > room ? strpbrk(shown, "ABCDEFGHIJKLMNOPQRSTUVWXYZ") : NULL;
    const ui_style style = item->changed ? UI_CHANGED : item->name[0] == 'r' ? UI_PLAIN : UI_LABEL;
    ui_write(out, style, " %s%s", length > room ? "…" : "", word ? word : shown);
}

static void draw_row(const ui_pane *pane, const ui_scene *scene, int64_t row, ui_pen *pen)
{
    char member[UI_SUBJECT_SIZE];
    const entry shown = reflected(scene, ((const registers *)pane)->all.items[row < 0 ? 0 : row], 0, member);
    const entry *item = row < 0 ? NULL : &shown;
    if (item) {
        draw_name(item, pane->list.margin - 1, &pen->writer);
    }
    for (int64_t c = pane->list.columns.first; c < ui_axis_end(&pane->list.columns); c++) {
        ui_pane_start_cell(pane, row, c, pen);
        if (!item) {
            ui_draw_cell(pane, UI_LABEL, (char[]){letters[c], '\0'}, "", pen);
        } else if (item->present >> c & 1) {
            const bool changed = item->changed >> c & 1;
            ui_draw_word(pane, scene, changed ? UI_CHANGED : UI_PLAIN, UI_COMPONENT(item->words, c),
                         changed ? UI_WRITE_MARKS : "", pen);
        }
    }
}

static void title(const ui_pane *pane, const ui_scene *scene, ui_writer *out)
{
    if (ui_pane_is_shown(pane) && scene->type != SM5_TYPE_AUTO) {
        ui_write(out, UI_PLAIN, " as %s", sm5_type_name(scene->type));
    }
}

static bool subject(const ui_pane *pane, const ui_scene *scene, char text[UI_SUBJECT_SIZE])
{
    const entry *item = &((const registers *)pane)->all.items[pane->list.rows.cursor];
    (void)scene;
    (void)snprintf(text, UI_SUBJECT_SIZE, "%s.%c", item->name, letters[pane->list.columns.cursor]);
    return item->present >> pane->list.columns.cursor & 1;
}

static void describe(const ui_pane *pane, const ui_scene *scene, ui_writer *out)
{
    const int64_t c = pane->list.columns.cursor;
    char name[UI_SUBJECT_SIZE];
    char member[UI_SUBJECT_SIZE];
    const entry item = reflected(scene, ((const registers *)pane)->all.items[pane->list.rows.cursor], c, member);
    if (subject(pane, scene, name)) {
        ui_describe_word(out, name, member, UI_COMPONENT(item.words, c));
    }
}

static void release(ui_pane *pane)
{
    free(((registers *)pane)->all.items);
}

const ui_pane_class ui_registers_pane = {
    "Registers",    sizeof(registers),    {ui_word_keys},     .update = update,     .measure = measure,
    .title = title, .draw_row = draw_row, .subject = subject, .describe = describe, .release = release,
};
