/* Reading NumPy's .npy files: a header that is a Python dictionary, then the numbers. */
#include "resource/files/files.h"

#include <inttypes.h>
#include <stdlib.h>

enum { MAX_AXES = 8 };

typedef struct array {
    char kind; /* 'f', 'u', 'i', or 'V' for records */
    uint32_t size;
    bool big_endian, fortran;
    uint32_t axes, shape[MAX_AXES];
    uint64_t count;
    sm5_bytes numbers;
} array;

static bool find_key(const char *header, const char *key, sm5_scanner *scan)
{
    const char *found = strstr(header, key);
    scan->at = found ? found + strlen(key) : "";
    return found && sm5_scan_accept(scan, ":");
}

static bool parse_type(const char *header, array *a)
{
    sm5_scanner scan = {0};
    if (!find_key(header, "'descr'", &scan)) {
        return false;
    }
    if (sm5_scan_accept(&scan, "[")) {
        a->kind = 'V';
        a->size = 1;
        return !strstr(scan.at, "'>") && !strstr(scan.at, "'|O");
    }
    if (!sm5_scan_accept(&scan, "'") || !scan.at[0] || !scan.at[1] || !strchr("fuib", scan.at[1])) {
        return false;
    }
    a->big_endian = scan.at[0] == '>';
    a->kind = (char)(scan.at[1] == 'b' ? 'u' : scan.at[1]);
    scan.at += 2;
    return sm5_scan_u32(&scan, &a->size) && a->size <= 8 && sm5_bit_count(a->size) == 1 &&
           (a->kind != 'f' || a->size > 1);
}

static bool parse_shape(const char *header, array *a)
{
    sm5_scanner scan = {0};
    a->fortran = find_key(header, "'fortran_order'", &scan) && sm5_scan_accept(&scan, "True");
    if (!find_key(header, "'shape'", &scan) || !sm5_scan_accept(&scan, "(")) {
        return false;
    }
    for (a->count = 1; !sm5_scan_accept(&scan, ")"); sm5_scan_accept(&scan, ",")) {
        if (a->axes == MAX_AXES || a->count > UINT32_MAX || !sm5_scan_u32(&scan, &a->shape[a->axes])) {
            return false;
        }
        a->count *= a->shape[a->axes++];
    }
    return a->count <= UINT32_MAX;
}

static sm5_status parse(sm5_bytes file, array *a, sm5_error *err)
{
    if (file.size < 12 || memcmp(file.data, "\x93NUMPY", 6) != 0) {
        return sm5_fail(err, SM5_ERR_FORMAT, "not a file from numpy.save()");
    }
    const size_t start = file.data[6] == 1 ? 10 : 12;
    const size_t length = sm5_load32(file.data + 8) & (start == 10 ? UINT16_MAX : UINT32_MAX);
    if (length > file.size - start) {
        return sm5_fail(err, SM5_ERR_FORMAT, "the header takes %zu bytes, but the file has %zu", start + length,
                        file.size);
    }
    char *header = strndup((const char *)file.data + start, length);
    if (!header) {
        return sm5_fail_memory(err);
    }
    const bool typed = parse_type(header, a);
    const bool shaped = parse_shape(header, a);
    free(header);
    a->numbers = (sm5_bytes){file.data + start + length, file.size - start - length};
    if (!typed || !shaped || (a->kind == 'V' && a->fortran)) {
        return sm5_fail(err, SM5_ERR_FORMAT, "expected an array of floats, integers or little-endian records of them");
    }
    if (a->kind == 'V' ? (a->count ? a->numbers.size % a->count : a->numbers.size) != 0
                       : a->numbers.size != a->count * a->size) {
        return sm5_fail(err, SM5_ERR_FORMAT, "the header promises %" PRIu64 " items, but %zu bytes follow it", a->count,
                        a->numbers.size);
    }
    a->count = a->numbers.size / a->size;
    return SM5_OK;
}

/* The bytes of a number, little-endian, counting in C's order. */
static uint64_t bits_at(const array *a, uint64_t index)
{
    uint64_t place = a->fortran ? 0 : index;
    for (uint32_t axis = a->fortran ? a->axes : 0; axis-- > 0; index /= a->shape[axis]) {
        place = place * a->shape[axis] + index % a->shape[axis];
    }
    uint64_t bits = 0;
    memcpy(&bits, a->numbers.data + place * a->size, a->size);
    return a->big_endian ? __builtin_bswap64(bits) >> (64 - 8 * a->size) : bits;
}

/* The cell that holds the array's numbers. NumPy's default of 64 bits is narrowed. */
static sm5_cell cell_of(const array *a)
{
    sm5_cell cell = 0;
    while (sm5_cell_at(cell)->kind != a->kind || sm5_cell_at(cell)->size != sm5_min(a->size, 4)) {
        cell++;
    }
    return cell;
}

static sm5_number number_at(const array *a, uint64_t index)
{
    const uint64_t bits = bits_at(a, index);
    if (a->size == 8 && a->kind != 'f') {
        return sm5_number_of(a->kind == 'i' ? (double)(int64_t)bits : (double)bits);
    }
    return sm5_number_of(sm5_cell_load(a->size == 8 ? SM5_CELL_F64 : cell_of(a), (const uint8_t *)&bits));
}

/* The keys that a texture's axes stand for, from the outermost. Returns how many. */
static uint32_t texture_axes(sm5_dimension dimension, sm5_key keys[4])
{
    const sm5_shape shape = sm5_shape_of(dimension);
    uint32_t count = 0;
    if (shape.layered || shape.cube) {
        keys[count++] = SM5_KEY_LAYERS;
    }
    if (shape.multisampled || dimension == SM5_DIM_3D) {
        keys[count++] = shape.multisampled ? SM5_KEY_SAMPLES : SM5_KEY_DEPTH;
    }
    if (shape.axes > 1) {
        keys[count++] = SM5_KEY_HEIGHT;
    }
    keys[count++] = SM5_KEY_WIDTH;
    return count;
}

/* *channels stays 0 if the array has no axis for them, and the keys alone give the shape. */
static sm5_status bring_shape(const array *a, sm5_data *data, uint32_t *channels, sm5_error *err)
{
    const sm5_dimension dimension = sm5_data_declared(data).info.dimension;
    const bool buffer = sm5_shape_of(dimension).buffer;
    sm5_key keys[4];
    const uint32_t axes = texture_axes(dimension, keys);
    const bool has_channels = a->axes == axes + 1 && a->shape[axes] >= 1 && a->shape[axes] <= 4;
    if (a->axes != axes && !has_channels) {
        return buffer || (data->spec.given & SM5_SHAPE_KEYS)
                   ? SM5_OK
                   : sm5_fail(err, SM5_ERR_ARGUMENT,
                              "the array has %" PRIu32 " axes, but this texture takes %" PRIu32
                              ", and may have one more of 1 to 4 channels",
                              a->axes, axes);
    }
    *channels = has_channels ? a->shape[axes] : 0;
    sm5_status status = SM5_OK;
    for (uint32_t i = 0; status == SM5_OK && !buffer && i < axes; i++) {
        status = sm5_spec_bring(&data->spec, keys[i], a->shape[i], err);
    }
    return status;
}

static const sm5_format *natural_format(const array *a, uint32_t channels, sm5_type declared)
{
    const uint32_t bits = 8 * sm5_min(a->size, 4);
    sm5_encoding encoding = a->kind == 'f'   ? SM5_ENCODING_FLOAT
                            : a->kind == 'i' ? SM5_ENCODING_SINT
                                             : SM5_ENCODING_UINT;
    if (a->size == 8 && declared != SM5_TYPE_AUTO) {
        encoding = sm5_encoding_for(declared, SM5_ENCODING_FLOAT);
    } else if (a->kind != 'f' && bits < 32 && declared == SM5_TYPE_F32) {
        encoding = a->kind == 'i' ? SM5_ENCODING_SNORM : SM5_ENCODING_UNORM;
    }
    return sm5_plain_format(channels == 3 && bits < 32 ? 4 : channels, bits, encoding);
}

/* With `padded`, every three numbers get the alpha of a format that lacks one. */
static sm5_status copy_bits(const array *a, bool padded, sm5_data *data, sm5_error *err)
{
    const uint64_t count = padded ? a->count / 3 * 4 : a->count;
    const sm5_status status = sm5_data_allocate(data, count * a->size, err);
    for (uint64_t i = 0, taken = 0; status == SM5_OK && i < count; i++) {
        if (padded && i % 4 == 0) {
            const uint32_t opaque[4] = {[3] = sm5_format_type(data->spec.format) == SM5_TYPE_F32 ? SM5_ONE : 1};
            sm5_format_encode(data->spec.format, opaque, data->bytes.data + i * a->size);
        }
        if (!padded || i % 4 != 3) {
            const uint64_t bits = bits_at(a, taken++);
            memcpy(data->bytes.data + i * a->size, &bits, a->size);
        }
    }
    return status;
}

static sm5_status convert(const array *a, sm5_data *data, sm5_error *err)
{
    sm5_columns columns = {0};
    sm5_packer packer = {0};
    sm5_status status = sm5_data_columns(data, &columns, err);
    if (status == SM5_OK && columns.list.count == 0 && !sm5_columns_append(&columns, cell_of(a))) {
        status = sm5_fail_memory(err);
    }
    if (status == SM5_OK) {
        status = sm5_data_expect(data, &columns, a->count, &packer, err);
    }
    for (uint64_t i = 0; status == SM5_OK && i < a->count; i++) {
        status = sm5_pack(&packer, number_at(a, i), err);
        if (status != SM5_OK) {
            sm5_error_prefix(err, "number %" PRIu64 ": ", i);
        }
    }
    free(columns.list.items);
    return status;
}

/* Numbers are stored bit for bit where the view could have meant that, and are otherwise converted. */
static bool needs_converting(const array *a, const sm5_data *data)
{
    const sm5_format *format = data->spec.format;
    if (a->kind == 'V') {
        return false;
    }
    if (a->size == 8 || sm5_spec_has(&data->spec, SM5_KEY_TYPE)) {
        return true;
    }
    if (format) {
        const bool same_width = format->bits[0] == 8 * a->size;
        return a->kind == 'f' ? format->encoding != SM5_ENCODING_FLOAT || !same_width
                              : format->encoding == SM5_ENCODING_FLOAT && sm5_format_is_plain(format);
    }
    const sm5_columns *members = data->reflected;
    bool converts = members && members->list.count > 0 && a->size > 1;
    for (uint32_t i = 0; converts && a->kind != 'f' && i < members->list.count; i++) {
        converts = a->size == 4 && sm5_cell_at(members->list.items[i].cell)->kind == 'f';
    }
    return converts && (a->kind != 'f' || a->size == 4);
}

sm5_status sm5_read_npy(sm5_bytes file, sm5_data *data, sm5_error *err)
{
    array a = {0};
    uint32_t channels = 0;
    const sm5_resource_info declared = sm5_data_declared(data).info;
    sm5_status status = parse(file, &a, err);
    const bool typed = sm5_format_for(&declared, &data->spec) != NULL;
    if (status == SM5_OK && typed) {
        status = bring_shape(&a, data, &channels, err);
    }
    if (status != SM5_OK) {
        return status;
    }
    if (typed && !data->spec.format && a.kind != 'V') {
        sm5_spec_set_format(&data->spec, natural_format(&a, sm5_max(channels, 1), declared.type));
    }
    if (needs_converting(&a, data)) {
        return convert(&a, data, err);
    }
    const sm5_format *format = data->spec.format;
    return copy_bits(&a, channels == 3 && a.kind != 'V' && format->size == 4 * a.size, data, err);
}
