/* Reading and naming the words of the memory grid. */
#include "ui/screen/panes/memory.h"
#include "ui/screen/panes/parts.h"

#include <string.h>

uint64_t ui_memory_element_at(const ui_memory *self, ui_spot spot)
{
    return ui_memory_origin(self) + (uint64_t)spot.row * self->across + (uint64_t)spot.column / self->words;
}

static bool read_word(const ui_memory *self, const ui_scene *scene, ui_spot spot, sm5_word *out,
                      char member[UI_SUBJECT_SIZE])
{
    sm5_value value;
    if (spot.row < 0 || spot.row >= self->rows.real || spot.column < 0 || spot.column >= self->columns.real) {
        return false;
    }
    const uint64_t element = ui_memory_element_at(self, spot);
    const uint32_t k = (uint32_t)(spot.column % self->words);
    if (element >= self->view.count ||
        sm5_session_read_element(scene->session, self->resource, (uint32_t)element, &value, NULL) != SM5_OK ||
        k >= value.count) {
        return false;
    }
    *out = value.words[k];
    ui_reflect_word(scene->program, self->resource, element * self->view.stride + 4 * k, out, member);
    return true;
}

bool ui_memory_read(const ui_memory *self, const ui_scene *scene, ui_spot spot, ui_reading *out)
{
    char other[UI_SUBJECT_SIZE];
    const bool starts_pair = scene->type == SM5_TYPE_F64 && spot.column % 2 == 0;
    out->index = !starts_pair && read_word(self, scene, (ui_spot){spot.row, spot.column - 1}, out->words, other);
    out->count = out->index + 1;
    out->count += read_word(self, scene, (ui_spot){spot.row, spot.column + 1}, &out->words[out->count], other);
    return read_word(self, scene, spot, &out->words[out->index], out->member);
}

/* The coordinates that an expression takes for this texture. */
static int name_texel(const ui_memory *self, ui_spot spot, char name[UI_SUBJECT_SIZE])
{
    const sm5_dimension d = self->info->dimension;
    const bool multisampled = d == SM5_DIM_2D_MS || d == SM5_DIM_2D_MS_ARRAY;
    const bool has[UI_TEXEL_PARTS] = {
        [UI_Y] = d != SM5_DIM_1D && d != SM5_DIM_1D_ARRAY,
        [UI_Z] = d == SM5_DIM_3D,
        [UI_LAYER] = d >= SM5_DIM_CUBE,
        [UI_MIP] = self->view.mips > 1,
        [UI_SAMPLE] = multisampled,
    };
    int length = snprintf(name, UI_SUBJECT_SIZE, "%s[%" PRId64, self->info->slot, spot.column / self->words);
    for (int part = UI_Y; part < UI_TEXEL_PARTS; part++) {
        if (has[part]) {
            length += snprintf(name + length, (size_t)(UI_SUBJECT_SIZE - length), ",%" PRIu32,
                               part == UI_Y ? (uint32_t)spot.row : self->texel[part]);
        }
    }
    return length;
}

static ui_spot cursor_of(const ui_memory *self)
{
    return (ui_spot){self->pane.list.rows.cursor, self->pane.list.columns.cursor};
}

bool ui_memory_subject(const ui_memory *self, const ui_scene *scene, char name[UI_SUBJECT_SIZE])
{
    const ui_spot spot = cursor_of(self);
    ui_reading word;
    if (!ui_memory_read(self, scene, spot, &word)) {
        return false;
    }
    const int64_t k = spot.column % self->words;
    const int length = ui_memory_is_texture(self) ? name_texel(self, spot, name)
                                                  : snprintf(name, UI_SUBJECT_SIZE, "%s[%" PRIu64, self->info->slot,
                                                             ui_memory_element_at(self, spot));
    const size_t room = (size_t)(UI_SUBJECT_SIZE - length);
    if (self->words > 4) {
        (void)snprintf(name + length, room, "][%" PRId64 "]", k);
    } else {
        (void)snprintf(name + length, room, self->words > 1 || self->view.format ? "].%c" : "]", "xyzw"[k]);
    }
    return true;
}

bool ui_memory_describe(const ui_memory *self, const ui_scene *scene, ui_writer *out)
{
    char name[UI_SUBJECT_SIZE];
    ui_reading word;
    if (!ui_memory_subject(self, scene, name) || !ui_memory_read(self, scene, cursor_of(self), &word)) {
        return false;
    }
    ui_describe_word(out, name, word.member, (ui_word_ref){word.words, word.count, word.index});
    return true;
}
