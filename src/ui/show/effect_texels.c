/* The texels that a sample or a gather reads, a row for each. */
#include "ui/show/effect.h"
#include "ui/show/table.h"

enum { PLACE, SHARE, CHANNELS };
enum { ALL_DIGITS = SM5_WORD_TEXT_SIZE - 1, MOST_ROWS = 16 };

static void add_heads(ui_table *table, const sm5_effect_sampling *sampling)
{
    ui_cell *row = ui_table_add_row(table);
    ui_cell_print(&row[PLACE], UI_LABEL, "texel");
    ui_cell_print(&row[SHARE], UI_LABEL, "%s", sampling->gathers ? "corner" : "weight");
    for (int c = 0; c < 4; c++) {
        if (sampling->channels >> c & 1) {
            ui_cell_print(&row[CHANNELS + c], UI_LABEL, "%c", "xyzw"[c]);
        }
    }
}

/* At the corner of a cube, a gather takes a third of each of three texels. */
static void set_corners(ui_cell *cell, const sm5_effect_texel *texel)
{
    char corners[5] = "";
    for (int k = 0, count = 0; k < 4; k++) {
        if (texel->corners >> k & 1) {
            corners[count++] = "xyzw"[k];
        }
    }
    if (texel->weight == 1) {
        ui_cell_print(cell, UI_PLAIN, "%s", corners);
    } else {
        ui_cell_print(cell, UI_PLAIN, "%s * %g", corners, texel->weight);
    }
}

static void add_texel(ui_table *table, const ui_effect_view *view, const sm5_effect_texel *texel)
{
    const sm5_effect_sampling *sampling = &view->effect->sampling;
    ui_cell *row = ui_table_add_row(table);
    ui_cell_print(&row[PLACE], UI_RESOURCE, "%s", *texel->place ? texel->place : "border");
    if (sampling->gathers) {
        set_corners(&row[SHARE], texel);
    } else {
        ui_cell_print(&row[SHARE], UI_PLAIN, "%g", texel->weight);
    }
    for (int c = 0; c < 4; c++) {
        if (sampling->channels >> c & 1) {
            ui_cell_set_word(&row[CHANNELS + c], UI_READ, UI_COMPONENT(texel->channels, c), view->type, ALL_DIGITS,
                             UI_READ_MARKS);
        }
    }
}

void ui_show_texels(ui_writer *out, const ui_effect_view *view)
{
    const sm5_effect_sampling *sampling = &view->effect->sampling;
    ui_table table = {.left_aligned[PLACE] = true, .least_widths[PLACE] = 7};
    add_heads(&table, sampling);
    for (uint32_t i = 0; i < sampling->texel_count && i < MOST_ROWS; i++) {
        add_texel(&table, view, &sampling->texels[i]);
    }
    ui_table_show(out, &table, 0, table.rows);
    if (sampling->texel_count > MOST_ROWS) {
        ui_write(out, UI_LABEL, "  and %" PRIu32 " more\n", sampling->texel_count - MOST_ROWS);
    }
}
