/* Memory as numbers. Only the words in view are ever read. */
#include "ui/screen/panes/memory.h"
#include "ui/screen/panes/parts.h"
#include "ui/show/effect.h"

#include <string.h>

enum { END = -1 }; /* the row or column that is the line for the end */
enum { LEAST_DIGITS = 5, SAMPLED_WORDS = 256, MAX_ACROSS = 16, LONGEST_HEAD = 12 };

static int64_t extent_count(const ui_extent *extent, bool always_ends)
{
    return extent->real + (always_ends || extent->ghosts > 0) + extent->ghosts;
}

/* From a position in the list to a row or column of memory, and back. */
static int64_t coordinate_at(const ui_extent *extent, int64_t position)
{
    return position < extent->real    ? position
           : position == extent->real ? END
                                      : extent->first_ghost + position - extent->real - 1;
}

static int64_t position_of(const ui_extent *extent, int64_t coordinate)
{
    const int64_t ghost = coordinate - extent->first_ghost;
    if (coordinate < extent->real) {
        return coordinate;
    }
    return extent->real + (ghost >= 0 && ghost < extent->ghosts ? 1 + ghost : 0);
}

/* Ghosts are of one access, whose words lie close together. */
static void extend_to(ui_extent *extent, int64_t coordinate)
{
    if (coordinate >= extent->real && extent->ghosts == 0) {
        extent->first_ghost = coordinate;
    }
    if (coordinate >= extent->real && coordinate >= extent->first_ghost && coordinate < extent->first_ghost + 4 &&
        coordinate - extent->first_ghost >= extent->ghosts) {
        extent->ghosts = coordinate - extent->first_ghost + 1;
    }
}

static ui_spot spot_of(const ui_memory *self, uint64_t element, uint32_t y, uint32_t word)
{
    if (ui_memory_is_texture(self)) {
        return (ui_spot){y, (int64_t)element * self->words + word};
    }
    if (self->words == 1) {
        return (ui_spot){(int64_t)((element + word) / self->across), (int64_t)((element + word) % self->across)};
    }
    return (ui_spot){(int64_t)element, word};
}

/* The channels up to the last one that a format's name has, as in R16G16_FLOAT or B5G6R5_UNORM. */
static uint32_t channels_of(const char *format)
{
    uint32_t count = strncmp(format, "BC", 2) == 0 ? 4 : 1;
    for (; *format && *format != '_'; format++) {
        const uint32_t channel = (uint32_t)strcspn("RGBA", (char[]){*format, '\0'});
        count = channel < 4 && channel >= count ? channel + 1 : count;
    }
    return count;
}

static void add_touches(ui_memory *self, const sm5_effect *effect, bool coming)
{
    const sm5_effect_access *access = &effect->access;
    const bool texture = ui_memory_is_texture(self);
    if (!effect->has_access || access->resource != self->resource ||
        (texture && memcmp(&access->texel[UI_Z], &self->texel[UI_Z], 4 * sizeof self->texel[0]) != 0)) {
        return;
    }
    for (uint32_t k = 0; k < 4; k++) {
        if (access->touched >> k & 1) {
            const ui_spot spot = texture ? spot_of(self, access->texel[UI_X], access->texel[UI_Y], k)
                                         : spot_of(self, access->element, 0, access->offset / 4 + k);
            self->touches[self->touch_count++] =
                (ui_touch){spot, access->kind != SM5_ACCESS_LOAD, !(access->performed >> k & 1), coming};
            extend_to(&self->rows, spot.row);
            extend_to(&self->columns, spot.column);
        }
    }
}

/* Looks at the words from `first` on for how wide the columns should be. */
static void widen(ui_memory *self, const ui_scene *scene, uint64_t first)
{
    sm5_value value;
    char text[SM5_WORD_TEXT_SIZE];
    self->digits = self->measured_type == scene->type ? ui_max(self->digits, LEAST_DIGITS) : LEAST_DIGITS;
    self->measured_type = scene->type;
    const int longest_head = ui_min(LONGEST_HEAD, self->pane.box.width / 3 - 2);
    for (uint32_t k = 0; self->words > 1 && k < self->words; k++) {
        char path[UI_SUBJECT_SIZE];
        self->digits =
            ui_max(self->digits,
                   ui_min((int)strlen(ui_member_of_word(scene->program, self->resource, k, path)), longest_head) - 1);
    }
    for (uint64_t element = first;
         (element - first) * self->words < SAMPLED_WORDS && element < self->view.count &&
         sm5_session_read_element(scene->session, self->resource, (uint32_t)element, &value, NULL) == SM5_OK;
         element++) {
        for (uint32_t k = 0; k < value.count && k < self->words; k++) {
            char member[UI_SUBJECT_SIZE];
            ui_reflect_word(scene->program, self->resource, element * self->view.stride + 4 * k, &value.words[k],
                            member);
            /* A float may be rounded, but an integer needs every digit. */
            ui_fit_word((ui_word_ref){&value.words[k], 1, 0}, scene->type, SM5_WORD_TEXT_SIZE - 1, text);
            self->digits = ui_max(self->digits, ui_min((int)strlen(text), strchr(text, '.') ? 8 : 11));
        }
    }
}

static void lay_out(ui_memory *self, const ui_scene *scene)
{
    ui_list *list = &self->pane.list;
    const sm5_view_info *view = &self->view;
    list->cell = self->digits + 2;
    list->margin = 1 + ui_max(ui_digits_of(ui_memory_is_texture(self) ? view->height : view->count), 3);
    self->across = ui_memory_is_texture(self) ? ui_memory_length(self, view->width) : 1;
    while (!ui_memory_is_texture(self) && self->words == 1 && self->across < MAX_ACROSS && self->across < view->count &&
           list->margin + 2 * (int)self->across * list->cell <= self->pane.box.width) {
        self->across *= 2;
    }
    self->rows =
        (ui_extent){.real = ui_memory_is_texture(self) ? ui_memory_length(self, view->height)
                                                       : ((int64_t)view->count + self->across - 1) / self->across};
    self->columns = (ui_extent){.real = (int64_t)self->across * self->words};
    self->touch_count = 0;
    if (scene->has_next) {
        add_touches(self, &scene->next, true);
    }
    if (scene->has_last) {
        add_touches(self, &scene->last, false);
    }
    if (self->rows.ghosts > 0) {
        const uint64_t ghost = (uint64_t)self->rows.first_ghost * (ui_memory_is_texture(self) ? 1 : self->across);
        list->margin = ui_max(list->margin, 1 + ui_digits_of(ghost));
    }
    list->rows.count = extent_count(&self->rows, true);
    list->columns.count = extent_count(&self->columns, false);
}

void ui_memory_grid_measure(ui_memory *self, const ui_scene *scene)
{
    ui_list *list = &self->pane.list;
    const uint32_t across = self->across;
    const uint64_t selected = (uint64_t)list->rows.cursor * across + (uint64_t)list->columns.cursor;
    self->words = self->view.format ? channels_of(self->view.format) : (uint32_t)ui_max((int)self->view.stride / 4, 1);
    widen(self, scene,
          self->has_target ? self->target_element : ui_memory_element_at(self, (ui_spot){list->rows.first, 0}));
    lay_out(self, scene);
    if (!self->has_target && across != self->across && !ui_memory_is_texture(self)) {
        ui_memory_aim(self, selected, 0, 0); /* rows have another length now */
    }
    if (self->has_target) {
        const ui_spot spot = spot_of(self, self->target_element, self->target_y, self->target_word);
        ui_axis_reveal(&list->rows, position_of(&self->rows, spot.row), 1);
        ui_axis_reveal(&list->columns, position_of(&self->columns, spot.column), 0);
        self->has_target = false;
    }
}

static void name_column(const ui_memory *self, const ui_scene *scene, int64_t column, char *text, size_t size)
{
    char path[UI_SUBJECT_SIZE];
    const char *member = ui_member_of_word(scene->program, self->resource, (uint64_t)column, path);
    const int excess = (int)strlen(member) - (self->pane.list.cell - 1);
    if (self->words > 0 && ui_memory_is_texture(self)) { /* a negative x is far past the end */
        (void)snprintf(text, size, self->words > 1 ? "%" PRId32 ".%c" : "%" PRId32, (int32_t)(column / self->words),
                       "rgba"[column % self->words]);
    } else if (self->words == 1) {
        (void)snprintf(text, size, "+%" PRId64, column);
    } else if (*member) {
        (void)snprintf(text, size, "%s%s", excess > 0 ? "…" : "", member + (excess > 0 ? excess + 1 : 0));
    } else if (self->words <= 4 && column < self->words) {
        (void)snprintf(text, size, "%c", "xyzw"[column]);
    } else {
        (void)snprintf(text, size, "@%" PRId64, 4 * column);
    }
}

static const ui_touch *touch_at(const ui_memory *self, ui_spot spot)
{
    for (int i = 0; i < self->touch_count; i++) {
        if (self->touches[i].spot.row == spot.row && self->touches[i].spot.column == spot.column) {
            return &self->touches[i];
        }
    }
    return NULL;
}

static bool is_sampled(const ui_memory *self, const sm5_effect *effect, ui_spot spot)
{
    const sm5_effect_sampling *sampling = &effect->sampling;
    if (!effect->has_sampling || sampling->resource != self->resource || spot.row >= self->rows.real ||
        spot.column >= self->columns.real || !(sampling->channels >> spot.column % self->words & 1)) {
        return false;
    }
    for (uint32_t i = 0; i < sampling->texel_count; i++) {
        if (sampling->texels[i].element == ui_memory_element_at(self, spot)) {
            return true;
        }
    }
    return false;
}

static void draw_word(const ui_memory *self, const ui_scene *scene, ui_spot spot, ui_pen *pen)
{
    const ui_touch sample = {spot, .coming = scene->has_next && is_sampled(self, &scene->next, spot)};
    const bool sampled = sample.coming || (scene->has_last && is_sampled(self, &scene->last, spot));
    const ui_touch *touch = sampled ? &sample : touch_at(self, spot);
    const char *marks = !touch ? "" : touch->writes ? UI_WRITE_MARKS : UI_READ_MARKS;
    ui_reading word;
    if (ui_memory_read(self, scene, spot, &word)) {
        const ui_style style = !touch          ? UI_PLAIN
                               : touch->missed ? UI_ERROR
                               : touch->coming ? UI_NOTE
                               : touch->writes ? UI_CHANGED
                                               : UI_READ;
        ui_draw_word(&self->pane, scene, style, (ui_word_ref){word.words, word.count, word.index}, marks, pen);
    } else if (touch) {
        ui_draw_cell(&self->pane, UI_ERROR, "none", marks, pen);
    }
}

static void draw_end(const ui_memory *self, int64_t row, ui_pen *pen)
{
    const ui_style style = self->rows.ghosts > 0 ? UI_ERROR : UI_LABEL;
    pen->ground = self->pane.focused && row == self->pane.list.rows.cursor ? UI_GROUND_CURSOR : UI_GROUND_NONE;
    ui_pen_fill(pen, "━", self->pane.list.margin);
    ui_write(&pen->writer, style, " end of %s ", self->info->slot);
    ui_pen_fill(pen, "━", pen->box.width);
}

void ui_memory_grid_draw_row(const ui_memory *self, const ui_scene *scene, int64_t row, ui_pen *pen)
{
    const ui_list *list = &self->pane.list;
    const int64_t y = coordinate_at(&self->rows, row);
    if (row == self->rows.real) {
        draw_end(self, row, pen);
        return;
    }
    if (row >= 0) {
        ui_write(&pen->writer, y < self->rows.real ? UI_LABEL : UI_ERROR, "%*" PRId64, list->margin,
                 ui_memory_is_texture(self) ? (int32_t)y : y * self->across);
    }
    for (int64_t column = list->columns.first; column < ui_axis_end(&list->columns); column++) {
        const int64_t x = coordinate_at(&self->columns, column);
        char head[SM5_NAME_SIZE];
        ui_pane_start_cell(&self->pane, row, column, pen);
        if (x == END) {
            ui_draw_cell(&self->pane, UI_ERROR, row < 0 ? "end ┃" : "┃", "", pen);
        } else if (row < 0) {
            name_column(self, scene, x, head, sizeof head);
            ui_draw_cell(&self->pane, x < self->columns.real ? UI_LABEL : UI_ERROR, head, "", pen);
        } else {
            draw_word(self, scene, (ui_spot){y, x}, pen);
        }
    }
}
