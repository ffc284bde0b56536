/* Any u#, g#, t# or cb#: which one the pane shows, and its keys. */
#include "ui/screen/panes/memory.h"

#include "ui/screen/panes/panes.h"

#include <string.h>

enum { HEAD_ROWS = 2 };

bool ui_memory_is_texture(const ui_memory *memory)
{
    return memory->info && memory->view.format && memory->info->dimension != SM5_DIM_BUFFER;
}

uint32_t ui_memory_length(const ui_memory *memory, uint32_t full_length)
{
    const uint32_t length = full_length >> memory->texel[UI_MIP];
    return length ? length : 1;
}

uint64_t ui_memory_origin(const ui_memory *memory)
{
    const sm5_view_info *view = &memory->view;
    if (!ui_memory_is_texture(memory)) {
        return 0;
    }
    uint64_t origin = (uint64_t)memory->texel[UI_LAYER] * (view->count / view->layers);
    for (uint32_t mip = 0; mip < memory->texel[UI_MIP]; mip++) {
        origin += (uint64_t)ui_max((int)(view->width >> mip), 1) * (uint64_t)ui_max((int)(view->height >> mip), 1) *
                  (uint64_t)ui_max((int)(view->depth >> mip), 1);
    }
    const uint64_t image = (uint64_t)ui_memory_length(memory, view->width) * ui_memory_length(memory, view->height);
    return origin + image * (memory->texel[UI_Z] + memory->texel[UI_SAMPLE]);
}

void ui_memory_aim(ui_memory *memory, uint64_t element, uint32_t y, uint32_t word)
{
    memory->has_target = true;
    memory->target_element = element;
    memory->target_y = y;
    memory->target_word = word;
}

/* How many slices, layers, mips or samples there are to choose from. */
static uint32_t choices(const ui_memory *self, int part)
{
    const sm5_view_info *view = &self->view;
    return part == UI_Z       ? ui_memory_length(self, view->depth)
           : part == UI_LAYER ? view->layers
           : part == UI_MIP   ? view->mips
                              : view->samples;
}

static void read_view(ui_memory *self, const ui_scene *scene)
{
    self->view = (sm5_view_info){0};
    self->info = sm5_program_resource(scene->program, self->resource);
    sm5_session_view(scene->session, self->resource, &self->view, NULL);
    for (int part = UI_SAMPLE; part >= UI_Z; part--) { /* the mip decides the depth */
        self->texel[part] = self->texel[part] < choices(self, part) ? self->texel[part] : 0;
    }
}

static void show_resource(ui_memory *self, const ui_scene *scene, uint32_t resource)
{
    self->resource = resource;
    self->digits = 0;
    memset(self->texel, 0, sizeof self->texel);
    read_view(self, scene);
    ui_memory_aim(self, 0, 0, 0);
}

static bool is_memory(const sm5_resource_info *info)
{
    return ui_holds_words(info) && info->kind != SM5_RESOURCE_ARRAY;
}

enum { MEMORY_KINDS = 6 };

/* The first resource of the earliest of these kinds, other than `taken`. */
static uint32_t first_of(const ui_scene *scene, const sm5_resource_kind kinds[MEMORY_KINDS], uint32_t taken)
{
    const sm5_resource_info *info = NULL;
    for (int k = 0; k < MEMORY_KINDS; k++) {
        for (uint32_t i = 0; (info = sm5_program_resource(scene->program, i)); i++) {
            if (info->kind == kinds[k] && i != taken) {
                return i;
            }
        }
    }
    return SM5_NONE;
}

static void go_to_access(ui_memory *self, const ui_scene *scene, const sm5_effect_access *access)
{
    if (self->resource != access->resource) {
        show_resource(self, scene, access->resource);
    }
    const uint32_t word = access->touched ? (uint32_t)__builtin_ctz(access->touched) : 0;
    if (ui_memory_is_texture(self)) {
        memcpy(self->texel, access->texel, sizeof self->texel);
        read_view(self, scene);
        ui_memory_aim(self, access->texel[UI_X], access->texel[UI_Y], word);
    } else {
        ui_memory_aim(self, access->element, 0, access->offset / 4 + word);
    }
}

/* False if the effect touches no memory. A sample stands for a load of its first texel. */
static bool access_of(const sm5_effect *effect, sm5_effect_access *out)
{
    const sm5_effect_sampling *sampling = &effect->sampling;
    for (uint32_t i = 0; effect->has_sampling && i < sampling->texel_count; i++) {
        if (sampling->texels[i].element != SM5_NONE) {
            *out = (sm5_effect_access){.resource = sampling->resource, .touched = sampling->channels};
            memcpy(out->texel, sampling->texels[i].texel, sizeof out->texel);
            return true;
        }
    }
    *out = effect->access;
    return effect->has_access;
}

/* What is written goes to the second pane and the rest to the first, unless one is pinned or has it already. */
static ui_memory *follow(ui_memory *panes[2], const ui_scene *scene, const sm5_effect_access *access)
{
    const sm5_resource_info *info = sm5_program_resource(scene->program, access->resource);
    ui_memory *preferred = panes[info->kind == SM5_RESOURCE_UAV];
    ui_memory *other = panes[info->kind != SM5_RESOURCE_UAV];
    const bool has_it = preferred->resource == access->resource;
    ui_memory *chosen = !has_it && (preferred->pinned || other->resource == access->resource) ? other : preferred;
    if (chosen->pinned || !is_memory(info)) {
        return NULL;
    }
    go_to_access(chosen, scene, access);
    return chosen;
}

const ui_pane *ui_memory_follow(ui_pane *first, ui_pane *second, const ui_scene *scene)
{
    static const sm5_resource_kind inputs[] = {SM5_RESOURCE_SHARED, SM5_RESOURCE_SRV,       SM5_RESOURCE_UAV,
                                               SM5_RESOURCE_INPUT,  SM5_RESOURCE_CONSTANTS, SM5_RESOURCE_OUTPUT};
    static const sm5_resource_kind outputs[] = {SM5_RESOURCE_OUTPUT,    SM5_RESOURCE_UAV,    SM5_RESOURCE_SRV,
                                                SM5_RESOURCE_CONSTANTS, SM5_RESOURCE_SHARED, SM5_RESOURCE_INPUT};
    ui_memory *panes[2] = {(ui_memory *)first, (ui_memory *)second};
    ui_memory *follower = NULL;
    sm5_effect_access access;
    if (scene->reloaded) {
        const uint32_t output = first_of(scene, outputs, SM5_NONE);
        const uint32_t input = first_of(scene, inputs, output);
        show_resource(panes[0], scene, input == SM5_NONE ? output : input);
        show_resource(panes[1], scene, input == SM5_NONE ? SM5_NONE : output);
    }
    read_view(panes[0], scene);
    read_view(panes[1], scene);
    if (scene->moved && scene->has_last && access_of(&scene->last, &access)) {
        follower = follow(panes, scene, &access);
    }
    const bool watched = follower && sm5_session_stop(scene->session)->reason == SM5_STOP_WATCHPOINT;
    if (scene->moved && scene->has_next && !watched && access_of(&scene->next, &access)) {
        follower = follow(panes, scene, &access);
    }
    if (scene->moved && sm5_session_stop(scene->session)->reason == SM5_STOP_DONE && panes[1]->info) {
        follower = panes[1]; /* the results */
    }
    return follower ? &follower->pane : NULL;
}

static bool shows_picture(const ui_memory *self)
{
    return self->picture && ui_memory_is_texture(self);
}

/* An input may be worked out for each thread, and so have no memory behind it. */
static void show_without_words(const ui_memory *self, ui_writer *out)
{
    if (self->view.source || self->info->generated) {
        ui_write(out, UI_PLAIN, "%s is %s.\n", self->info->slot,
                 self->view.source ? self->view.source : "a system value");
        ui_write(out, UI_LABEL, "Registers shows it for this thread.\n");
    } else {
        ui_write(out, UI_NOTE, "%s is empty.\n", self->info->slot);
        ui_write(out, UI_LABEL, "To bind it, type\n");
        ui_write(out, UI_PLAIN, ":bind %s=FILE\n", self->info->slot);
    }
}

static void measure(ui_pane *pane, const ui_scene *scene)
{
    ui_memory *self = (ui_memory *)pane;
    if (!self->info) {
        ui_write(ui_pane_start_text(pane), UI_LABEL, "Nothing else to show. Here m chooses a resource.");
    } else if (!self->view.bound) {
        show_without_words(self, ui_pane_start_text(pane));
    } else {
        ui_pane_set_rows(pane, 0, HEAD_ROWS);
        (shows_picture(self) ? ui_memory_picture_measure : ui_memory_grid_measure)(self, scene);
    }
}

static void title(const ui_pane *pane, const ui_scene *scene, ui_writer *out)
{
    const ui_memory *self = (const ui_memory *)pane;
    (void)scene;
    ui_write(out, ui_pane_is_shown(pane) ? UI_PLAIN : UI_LABEL, " %s", self->info ? self->info->slot : "-");
    if (self->pinned && ui_pane_is_shown(pane)) {
        ui_write(out, UI_PLAIN, " pinned");
    }
}

static void draw_summary(const ui_memory *self, ui_writer *out)
{
    static const char *const parts[] = {[UI_Z] = "slice", "layer", "mip", "sample"};
    const sm5_view_info *view = &self->view;
    if (self->info->name) {
        ui_write(out, UI_RESOURCE, " %s", self->info->name);
    }
    if (view->has_counter) {
        ui_write(out, UI_NOTE, " counter %" PRIu32 ",", view->counter);
    }
    if (ui_memory_is_texture(self)) {
        ui_write(out, UI_LABEL, " %" PRIu32 "×%" PRIu32, ui_memory_length(self, view->width),
                 ui_memory_length(self, view->height));
    } else {
        ui_write(out, UI_LABEL, view->format ? " %" PRIu32 " ×" : " %" PRIu32 " × %" PRIu32 " bytes", view->count,
                 view->stride);
    }
    for (int part = UI_Z; ui_memory_is_texture(self) && part <= UI_SAMPLE; part++) {
        if (choices(self, part) > 1) {
            ui_write(out, UI_PLAIN, " %s %" PRIu32 "/%" PRIu32, parts[part], self->texel[part], choices(self, part));
        }
    }
    ui_write(out, UI_ERROR, "%s%s", view->mismatch ? " " : "", view->mismatch ? view->mismatch : "");
    ui_write(out, UI_LABEL, " %s", view->format ? view->format : "");
}

static void draw_row(const ui_pane *pane, const ui_scene *scene, int64_t row, ui_pen *pen)
{
    const ui_memory *self = (const ui_memory *)pane;
    if (row == -HEAD_ROWS) {
        draw_summary(self, &pen->writer);
    } else {
        (shows_picture(self) ? ui_memory_picture_draw_row : ui_memory_grid_draw_row)(self, scene, row, pen);
    }
}

static bool subject(const ui_pane *pane, const ui_scene *scene, char text[UI_SUBJECT_SIZE])
{
    const ui_memory *self = (const ui_memory *)pane;
    return !shows_picture(self) && ui_memory_subject(self, scene, text);
}

static void describe(const ui_pane *pane, const ui_scene *scene, ui_writer *out)
{
    const ui_memory *self = (const ui_memory *)pane;
    if (shows_picture(self) || !ui_memory_describe(self, scene, out)) {
        ui_write(out, UI_LABEL, "%s", self->info->declaration);
    }
}

static ui_memory *focused(const ui_desk *desk)
{
    return (ui_memory *)desk->panes[desk->focus];
}

static void change_resource(ui_desk *desk, int direction)
{
    ui_memory *self = focused(desk);
    const int64_t count = sm5_program_resource_count(desk->scene.program);
    for (int64_t step = 1; step <= count; step++) {
        const uint32_t resource =
            (uint32_t)(((self->info ? self->resource : count - 1) + count + step * direction) % count);
        if (is_memory(sm5_program_resource(desk->scene.program, resource))) {
            show_resource(self, &desk->scene, resource);
            return;
        }
    }
}

static bool evaluate_index(ui_desk *desk, const char *text, uint32_t *out)
{
    sm5_value value;
    sm5_error err;
    const bool number = *text && !text[strspn(text, "0123456789 ")]; /* these work with no thread running too */
    sm5_id id = {0};
    if ((number ? sm5_id_parse(text, 0, &id, &err) : sm5_session_eval(desk->scene.session, text, &value, &err)) !=
        SM5_OK) {
        ui_write(ui_desk_say(desk), UI_ERROR, "%s", err.message);
        return false;
    }
    if (!number && (value.count != 1 || value.words[0].undefined)) {
        ui_write(ui_desk_say(desk), UI_ERROR, "'%s' is not one defined number", text);
        return false;
    }
    *out = number ? id.x : value.words[0].bits;
    return true;
}

static void go_to(ui_desk *desk, const char *answer)
{
    ui_memory *self = focused(desk);
    const bool texture = ui_memory_is_texture(self);
    const bool bytes = *answer == '@' && !texture && self->view.stride;
    char text[UI_LINE_SIZE];
    char *second = text;
    uint32_t x = 0;
    uint32_t y = 0;
    (void)snprintf(text, sizeof text, "%s", answer + bytes);
    strsep(&second, texture ? "," : "");
    if (!evaluate_index(desk, text, &x) || (second && !evaluate_index(desk, second, &y))) {
        return;
    }
    const uint32_t element = bytes ? x / self->view.stride : x;
    if (element >= (texture ? ui_memory_length(self, self->view.width) : self->view.count) ||
        y >= ui_memory_length(self, self->view.height)) {
        ui_write(ui_desk_say(desk), UI_NOTE, "%s is past the end.", answer);
    }
    self->picture = false;
    ui_memory_aim(self, element, y, bytes && !self->view.format ? x % self->view.stride / 4 : 0);
}

static void ask_address(ui_desk *desk, int variant)
{
    (void)variant;
    ui_desk_ask(desk, ui_memory_is_texture(focused(desk)) ? "Go to x,y: " : "Go to element, or @byte: ", "", go_to);
}

static void toggle_pin(ui_desk *desk, int variant)
{
    ui_memory *self = focused(desk);
    (void)variant;
    self->pinned = !self->pinned;
    ui_write(ui_desk_say(desk), UI_PLAIN, "This pane %s.", self->pinned ? "stays put" : "follows the accesses");
}

static void toggle_picture(ui_desk *desk, int variant)
{
    ui_memory *self = focused(desk);
    (void)variant;
    if (ui_memory_is_texture(self)) {
        self->picture = !self->picture;
        ui_memory_aim(self, 0, 0, 0);
    } else {
        ui_write(ui_desk_say(desk), UI_NOTE, "Only a texture has a picture.");
    }
}

static void next_image(ui_desk *desk, int part)
{
    ui_memory *self = focused(desk);
    part = part == UI_LAYER && self->view.depth > 1 ? UI_Z : part;
    self->texel[part]++;
    read_view(self, &desk->scene);
}

/* clang-format off */
const ui_key ui_memory_keys[] = {
    {{'m'}, "Show the next resource", "Resource", 1, .action = change_resource, .variant = 1},
    {{'M'}, "Show the previous resource", .action = change_resource, .variant = -1},
    {{'g'}, "Go to an element, a byte or a texel", "Go", 2, .action = ask_address},
    {{'p'}, "Stay put, or follow the accesses again", "Pin", 3, .action = toggle_pin},
    {{'v'}, "Show a texture as a picture, or as numbers", "Picture", 3, .action = toggle_picture},
    {{'i'}, "Show the next mip", .action = next_image, .variant = UI_MIP},
    {{'a'}, "Show the next layer or slice", .action = next_image, .variant = UI_LAYER},
    {{'A'}, "Show the next sample", .action = next_image, .variant = UI_SAMPLE},
    {.help = NULL},
};
/* clang-format on */

const ui_pane_class ui_memory_pane = {
    "Memory",           sizeof(ui_memory),    {ui_word_keys, ui_memory_keys},
    .measure = measure, .title = title,       .draw_row = draw_row,
    .subject = subject, .describe = describe,
};
