/* A texture as a picture that fits the pane, two pixels to a character. */
#include "ui/screen/panes/memory.h"
#include "ui/words.h"

#include <math.h>

enum { LARGEST_TEXEL = 8 }; /* in pixels */

static int pixels(const ui_memory *self, uint32_t full_length)
{
    return ui_max((int)(ui_memory_length(self, full_length) / self->scale), 1);
}

/* The nearest texel's colour channels. A lone channel is grey. False if one is undefined or not finite. */
static bool read_pixel(const ui_memory *self, const ui_scene *scene, int x, int y, double rgb[3])
{
    const uint64_t texel = ui_memory_origin(self) + (uint64_t)(x * self->scale) +
                           (uint64_t)(y * self->scale) * ui_memory_length(self, self->view.width);
    sm5_value value;
    bool good = sm5_session_read_element(scene->session, self->resource, (uint32_t)texel, &value, NULL) == SM5_OK;
    for (uint32_t c = 0; good && c < 3; c++) {
        const sm5_word word = value.words[self->words > 1 ? c : 0];
        rgb[c] = ui_word_number(word);
        good = !word.undefined && isfinite(rgb[c]);
    }
    return good;
}

void ui_memory_picture_measure(ui_memory *self, const ui_scene *scene)
{
    ui_pane *pane = &self->pane;
    ui_memory_grid_measure(self, scene);
    const double across = ui_memory_length(self, self->view.width) / (double)ui_max(pane->box.width - 1, 1);
    const double down =
        ui_memory_length(self, self->view.height) / (2.0 * ui_max(pane->box.height - pane->head_rows, 1));
    self->scale = across > down ? across : down;
    if (self->scale < 1) { /* every texel gets the same number of pixels */
        self->scale = 1.0 / ui_min((int)(1 / self->scale), LARGEST_TEXEL);
    }
    self->low = 0;
    self->high = 1;
    for (int y = 0; y < pixels(self, self->view.height); y++) {
        for (int x = 0; x < pixels(self, self->view.width); x++) {
            double rgb[3];
            for (int c = read_pixel(self, scene, x, y, rgb) ? 0 : 3; c < 3; c++) {
                self->low = rgb[c] < self->low ? rgb[c] : self->low;
                self->high = rgb[c] > self->high ? rgb[c] : self->high;
            }
        }
    }
    pane->list.rows.count = (pixels(self, self->view.height) + 1) / 2;
    pane->list.columns.count = 1;
}

static ui_colour colour_at(const ui_memory *self, const ui_scene *scene, int x, int y)
{
    double rgb[3];
    if (!read_pixel(self, scene, x, y, rgb)) {
        return (x + y) % 2 ? (ui_colour){255, 0, 255} : (ui_colour){0, 0, 0};
    }
    const double gain = 255 / (self->high - self->low);
    return (ui_colour){(uint8_t)((rgb[0] - self->low) * gain), (uint8_t)((rgb[1] - self->low) * gain),
                       (uint8_t)((rgb[2] - self->low) * gain)};
}

void ui_memory_picture_draw_row(const ui_memory *self, const ui_scene *scene, int64_t row, ui_pen *pen)
{
    const int y = 2 * (int)row;
    if (row < 0) {
        ui_write(&pen->writer, UI_LABEL, " black %g, white %g", self->low, self->high);
        return;
    }
    pen->column = 1;
    for (int x = 0; x < pixels(self, self->view.width); x++) {
        const bool has_lower = y + 1 < pixels(self, self->view.height);
        const ui_colour upper = colour_at(self, scene, x, y);
        const ui_colour lower = has_lower ? colour_at(self, scene, x, y + 1) : upper;
        ui_pen_pixels(pen, &upper, has_lower ? &lower : NULL);
    }
}
