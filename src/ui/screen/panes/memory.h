/* The memory pane's state. memory.c chooses what it shows, and the other memory_*.c read and draw that. */
#ifndef SM5_UI_SCREEN_PANES_MEMORY_H
#define SM5_UI_SCREEN_PANES_MEMORY_H

#include "ui/screen/pane.h"

/* The parts of a texel's address, in the order of sm5_effect_access. */
enum { UI_X, UI_Y, UI_Z, UI_LAYER, UI_MIP, UI_SAMPLE, UI_TEXEL_PARTS };

/* A word of the grid, which may lie past its end. A row is an element, a run of one-word elements, or texels. */
typedef struct ui_spot {
    int64_t row, column;
} ui_spot;

/* The rows or the columns: those that exist, a line for the end, and those that an access past the end aims at. */
typedef struct ui_extent {
    int64_t real;
    int64_t first_ghost, ghosts;
} ui_extent;

typedef struct ui_touch {
    ui_spot spot;
    bool writes, missed;
    bool coming; /* by the next instruction, rather than the last */
} ui_touch;

typedef struct ui_memory {
    ui_pane pane;
    const sm5_resource_info *info; /* NULL if it shows nothing */
    uint32_t resource;
    sm5_view_info view;
    uint32_t texel[UI_TEXEL_PARTS]; /* of a texture, which image is shown; x and y are not used */
    bool pinned, picture;

    /* The grid. */
    uint32_t words;  /* in an element, or channels in a texel */
    uint32_t across; /* elements in a row */
    ui_extent rows, columns;
    ui_touch touches[8];
    int touch_count;
    int digits; /* only grows, so that the columns hold still */
    sm5_type measured_type;
    bool has_target; /* the cursor goes there when the grid is next measured */
    uint64_t target_element;
    uint32_t target_word, target_y;

    /* The picture. */
    double scale, low, high; /* texels to a pixel, and the values of black and white */
} ui_memory;

bool ui_memory_is_texture(const ui_memory *memory);

/* The width, height or depth of the mip that is shown. */
uint32_t ui_memory_length(const ui_memory *memory, uint32_t full_length);

/* The number of the first texel of the image that is shown; 0 for a buffer. */
uint64_t ui_memory_origin(const ui_memory *memory);

/* `element` is x in a texture; `y` is 0 in a buffer. */
void ui_memory_aim(ui_memory *memory, uint64_t element, uint32_t y, uint32_t word);

void ui_memory_grid_measure(ui_memory *self, const ui_scene *scene);

/* Row -1 is the column heads. */
void ui_memory_grid_draw_row(const ui_memory *self, const ui_scene *scene, int64_t row, ui_pen *pen);

/* A word with those beside it, either of which may be the other half of a double. */
typedef struct ui_reading {
    sm5_word words[3];
    uint32_t count, index;
    char member[UI_SUBJECT_SIZE]; /* its HLSL name, or "" */
} ui_reading;

uint64_t ui_memory_element_at(const ui_memory *self, ui_spot spot);

/* False if the spot lies outside the view. */
bool ui_memory_read(const ui_memory *self, const ui_scene *scene, ui_spot spot, ui_reading *out);

/* An expression for the word under the cursor. False if there is none. */
bool ui_memory_subject(const ui_memory *self, const ui_scene *scene, char name[UI_SUBJECT_SIZE]);

/* The same with its value. */
bool ui_memory_describe(const ui_memory *self, const ui_scene *scene, ui_writer *out);

void ui_memory_picture_measure(ui_memory *self, const ui_scene *scene);
void ui_memory_picture_draw_row(const ui_memory *self, const ui_scene *scene, int64_t row, ui_pen *pen);

#endif
