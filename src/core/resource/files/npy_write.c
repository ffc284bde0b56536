/* Writing NumPy's .npy files. */
#include "resource/files/files.h"

#include <inttypes.h>
#include <stdlib.h>

sm5_status sm5_check_npy(const sm5_view *view, sm5_error *err)
{
    return view->mips == 1 ? SM5_OK : sm5_fail(err, SM5_ERR_ARGUMENT, "NPY holds one array; write mips as .dds");
}

static void add_type(sm5_text *text, char kind, uint32_t size)
{
    sm5_text_printf(text, "'%c%c%" PRIu32 "'", size == 1 ? '|' : '<', kind, size);
}

static void add_shape(sm5_text *text, const sm5_view *view, uint32_t rows, uint32_t across)
{
    const sm5_shape shape = sm5_shape_of(view->dimension);
    const struct {
        bool present;
        uint32_t length;
    } axes[] = {
        {shape.layered || shape.cube, view->layers},  {shape.multisampled, view->samples},
        {view->dimension == SM5_DIM_3D, view->depth}, {!shape.buffer && shape.axes > 1, view->height},
        {true, shape.buffer ? rows : view->width},    {across > 1, across},
    };
    sm5_text_add(text, ", 'fortran_order': False, 'shape': (");
    for (size_t i = 0; i < SM5_COUNT(axes); i++) {
        if (axes[i].present) {
            sm5_text_printf(text, "%" PRIu32 ", ", axes[i].length);
        }
    }
    sm5_text_add(text, "), }");
}

static int by_offset(const void *a, const void *b)
{
    const uint32_t first = ((const sm5_column *)a)->offset;
    const uint32_t second = ((const sm5_column *)b)->offset;
    return (first > second) - (first < second);
}

/* A record's fields are in the order of their bytes, and its padding has no name. */
static void add_record(sm5_text *text, const sm5_columns *columns)
{
    static const char harmless[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_.[]$";
    qsort(columns->list.items, columns->list.count, sizeof *columns->list.items, by_offset);
    uint32_t end = 0;
    sm5_text_add(text, "[");
    for (uint32_t i = 0; i <= columns->list.count; i++) {
        const sm5_column *column = i < columns->list.count ? &columns->list.items[i] : NULL;
        const uint32_t offset = column ? column->offset : columns->stride;
        if (offset > end) {
            sm5_text_printf(text, "('', '|V%" PRIu32 "'), ", offset - end);
        }
        if (!column || offset < end) {
            continue;
        }
        const sm5_cell_info *info = sm5_cell_at(column->cell);
        if (column->name[0] && !column->name[strspn(column->name, harmless)]) {
            sm5_text_printf(text, "('%s', ", column->name);
        } else {
            sm5_text_printf(text, "('f%" PRIu32 "', ", i);
        }
        add_type(text, info->kind, info->size);
        sm5_text_add(text, "), ");
        end = offset + info->size;
    }
    sm5_text_add(text, "]");
}

/* Whether the bytes are a plain array of the columns. Those of a column-major matrix are not, and would come back
 * transposed. */
static bool is_uniform(const sm5_columns *columns)
{
    const sm5_cell cell = columns->list.items[0].cell;
    const uint32_t size = sm5_cell_at(cell)->size;
    bool uniform = columns->list.count * size == columns->stride;
    for (uint32_t i = 0; i < columns->list.count; i++) {
        uniform = uniform && columns->list.items[i].cell == cell && columns->list.items[i].offset == i * size;
    }
    return uniform || columns->format;
}

static char stored_kind(sm5_encoding encoding)
{
    if (encoding == SM5_ENCODING_FLOAT) {
        return 'f';
    }
    return encoding == SM5_ENCODING_SINT || encoding == SM5_ENCODING_SNORM ? 'i' : 'u';
}

/* A plain format is written as it is stored, and any other as the shader sees it. */
static char *describe(const sm5_export *export, uint32_t rows)
{
    const sm5_columns *columns = &export->columns;
    const sm5_format *format = columns->format;
    const sm5_cell_info *first = sm5_cell_at(columns->list.items[0].cell);
    const bool uniform = is_uniform(columns);
    sm5_text text = {0};
    sm5_text_add(&text, "{'descr': ");
    if (format && sm5_format_is_plain(format)) {
        add_type(&text, stored_kind(format->encoding), format->bits[0] / 8U);
    } else if (uniform) {
        add_type(&text, first->kind, first->size);
    } else {
        add_record(&text, columns);
    }
    add_shape(&text, &export->view, rows, uniform ? columns->list.count : 1);
    return sm5_text_take(&text);
}

static void write_channels(const sm5_export *export, uint8_t *out)
{
    const sm5_format *format = export->columns.format;
    for (size_t i = 0; i < export->view.count; i++) {
        uint32_t channels[4];
        sm5_format_decode(format, export->bytes + i * format->size, channels);
        SM5_EACH_BIT (c, sm5_format_channels(format)) {
            memcpy(out, &channels[c], sizeof *channels);
            out += sizeof *channels;
        }
    }
}

sm5_status sm5_write_npy(const sm5_export *export, sm5_bytes *out, sm5_error *err)
{
    enum { ALIGNMENT = 64 };
    const sm5_columns *columns = &export->columns;
    const uint32_t rows = export->view.size ? sm5_max(export->view.size / columns->stride, 1) : 0;
    const bool decoded = columns->format && !sm5_format_is_plain(columns->format);
    const size_t size = (size_t)rows * (decoded ? 4 * columns->list.count : columns->stride);
    char *header = describe(export, rows);
    const size_t length = header ? strlen(header) : 0;
    const size_t start = length + ALIGNMENT <= UINT16_MAX ? 10 : 12;
    const size_t end = (start + length + ALIGNMENT) / ALIGNMENT * ALIGNMENT;
    const uint32_t padded = (uint32_t)(end - start);
    *out = (sm5_bytes){header ? calloc(end + size, 1) : NULL, end + size};
    if (header && out->data) {
        memcpy(out->data, start == 10 ? "\x93NUMPY\1" : "\x93NUMPY\2", 8);
        memcpy(out->data + 8, &padded, start - 8);
        memset(out->data + start, ' ', padded);
        memcpy(out->data + start, header, length);
        out->data[end - 1] = '\n';
        if (decoded) {
            write_channels(export, out->data + end);
        } else {
            memcpy(out->data + end, export->bytes, sm5_min64(size, export->view.size));
        }
    }
    free(header);
    return out->data ? SM5_OK : sm5_fail_memory(err);
}
