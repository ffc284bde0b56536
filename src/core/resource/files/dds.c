/* DirectDraw Surface files. Their texels lie in the same order as ours. */
#include "resource/dxgi.h"
#include "resource/files/files.h"
#include "resource/packed/packed.h"

#include <inttypes.h>
#include <stdlib.h>

typedef struct header {
    char magic[4];
    uint32_t size, flags, height, width, pitch, depth, mips, reserved[11];
    uint32_t format_size, format_flags;
    char four_cc[4];
    uint32_t bits, masks[4];
    uint32_t caps, caps2, unused[3];

    uint32_t dxgi, dimension, misc, array_size, misc2; /* only if four_cc is "DX10" */
} header;

#define LEGACY_SIZE offsetof(header, dxgi)

enum { FLAGS_REQUIRED = 0x1007, FLAG_PITCH = 0x8, FLAG_MIPS = 0x20000, FLAG_DEPTH = 0x800000 };
enum { HAS_ALPHA = 0x1, ONLY_ALPHA = 0x2, HAS_FOUR_CC = 0x4, IS_SIGNED = 0x80000 };
enum { CAPS_COMPLEX = 0x8, CAPS_TEXTURE = 0x1000, CAPS_MIPS = 0x400000 };
enum { CAPS2_CUBE = 0x200, CAPS2_FACES = 0xfc00, CAPS2_VOLUME = 0x200000, MISC_CUBE = 0x4 };
enum { DIMENSION_1D = 2, DIMENSION_2D, DIMENSION_3D };

/* Four letters, or the number of a Direct3D 9 format. */
static const struct {
    char code[5];
    const char *format;
} four_ccs[] = {
    {"DXT1", "BC1_UNORM"},       {"DXT2", "BC2_UNORM"},        {"DXT3", "BC2_UNORM"},
    {"DXT4", "BC3_UNORM"},       {"DXT5", "BC3_UNORM"},        {"ATI1", "BC4_UNORM"},
    {"BC4U", "BC4_UNORM"},       {"BC4S", "BC4_SNORM"},        {"ATI2", "BC5_UNORM"},
    {"BC5U", "BC5_UNORM"},       {"BC5S", "BC5_SNORM"},        {"RGBG", "R8G8_B8G8_UNORM"},
    {"GRGB", "G8R8_G8B8_UNORM"}, {{36}, "R16G16B16A16_UNORM"}, {{110}, "R16G16B16A16_SNORM"},
    {{111}, "R16_FLOAT"},        {{112}, "R16G16_FLOAT"},      {{113}, "R16G16B16A16_FLOAT"},
    {{114}, "R32_FLOAT"},        {{115}, "R32G32_FLOAT"},      {{116}, "R32G32B32A32_FLOAT"},
};

static bool is_extended(const header *h)
{
    return (h->format_flags & HAS_FOUR_CC) && memcmp(h->four_cc, "DX10", 4) == 0;
}

static uint32_t mask_of(const header *h, uint32_t channel)
{
    const bool present =
        channel < 3 ? !(h->format_flags & ONLY_ALPHA) : h->format_flags & (HAS_ALPHA | ONLY_ALPHA | IS_SIGNED);
    return present ? h->masks[channel] : 0;
}

/* The format with exactly the header's masks, or NULL. */
static const sm5_format *format_with_masks(const header *h)
{
    const sm5_encoding encoding = h->format_flags & IS_SIGNED ? SM5_ENCODING_SNORM : SM5_ENCODING_UNORM;
    for (uint32_t i = 0; sm5_format_at(i); i++) {
        const sm5_format *format = sm5_format_at(i);
        const bool real = format->size == 4 && format->bits[0] == 32 && format->encoding == SM5_ENCODING_FLOAT;
        bool same = (format->encoding == encoding || real) && format->size <= 4 && 8 * format->size == h->bits;
        for (uint32_t c = 0; same && c < 4; c++) {
            same = mask_of(h, c) == sm5_low_bits(format->bits[c]) << format->shift[c];
        }
        if (same) {
            return format;
        }
    }
    return NULL;
}

/* Direct3D 9 had layouts that DXGI lacks, such as 24-bit RGB and luminance with alpha. They become RGBA8. */
static sm5_status check_masks(const header *h, sm5_error *err)
{
    bool usable = h->bits >= 8 && h->bits <= 32 && h->bits % 8 == 0 && !(h->format_flags & IS_SIGNED) && mask_of(h, 0);
    for (uint32_t c = 0; c < 4; c++) {
        usable = usable && (!mask_of(h, c) || mask_of(h, c) >> sm5_lowest_bit(mask_of(h, c)) <= 255);
    }
    return usable ? SM5_OK
                  : sm5_fail(err, SM5_ERR_UNSUPPORTED,
                             "no DXGI format has %" PRIu32 " bits with the masks %" PRIx32 ", %" PRIx32 ", %" PRIx32
                             ", %" PRIx32,
                             h->bits, h->masks[0], h->masks[1], h->masks[2], h->masks[3]);
}

static void widen(const header *h, const uint8_t *texel, sm5_bytes out)
{
    for (size_t at = 0; at < out.size; at += 4, texel += h->bits / 8) {
        uint32_t word = 0;
        memcpy(&word, texel, h->bits / 8);
        for (uint32_t c = 0; c < 4; c++) {
            const uint64_t mask = c < 3 && !mask_of(h, c) ? mask_of(h, 0) : mask_of(h, c);
            out.data[at + c] = (uint8_t)(mask ? ((word & mask) * 255 + mask / 2) / mask : 255);
        }
    }
}

/* *out stays NULL for texels that must be widened. */
static sm5_status find_format(const header *h, const sm5_data *data, const sm5_format **out, sm5_error *err)
{
    if (is_extended(h)) {
        bool ambiguous = false;
        const sm5_status status = sm5_dxgi_by_number(h->dxgi, sm5_data_declared(data).info.type, out, &ambiguous, err);
        if (status == SM5_OK && ambiguous && !data->spec.format) {
            return sm5_fail(err, SM5_ERR_ARGUMENT, "the texture is typeless; add the view's format, such as format=%s",
                            (*out)->name);
        }
        return status;
    }
    if (!(h->format_flags & HAS_FOUR_CC)) {
        *out = format_with_masks(h);
        return *out ? SM5_OK : check_masks(h, err);
    }
    for (size_t i = 0; i < SM5_COUNT(four_ccs); i++) {
        if (memcmp(h->four_cc, four_ccs[i].code, 4) == 0) {
            return sm5_dxgi_by_name(four_ccs[i].format, out, err);
        }
    }
    return sm5_fail(err, SM5_ERR_UNSUPPORTED, "sm5dbg has no view of the format with FourCC 0x%08" PRIx32,
                    sm5_load32(h->four_cc));
}

/* format= may give the same bits another meaning, as a view does. */
static sm5_status choose_format(const sm5_format *stored, sm5_spec *spec, sm5_error *err)
{
    const sm5_packing *had = sm5_packing_of(stored);
    const sm5_packing *wanted = sm5_packing_of(spec->format);
    if (!spec->format) {
        sm5_spec_set_format(spec, stored);
    } else if (had || wanted ? !had || !wanted || strncmp(stored->name, spec->format->name, 3) != 0
                             : stored->size != spec->format->size) {
        return sm5_fail(err, SM5_ERR_ARGUMENT, "the texture is %s, and cannot be viewed as %s", stored->name,
                        spec->format->name);
    }
    return SM5_OK;
}

static sm5_status bring_shape(const header *h, sm5_spec *spec, sm5_error *err)
{
    const bool extended = is_extended(h);
    const bool cube = extended ? h->misc & MISC_CUBE : h->caps2 & CAPS2_CUBE;
    const bool volume = extended ? h->dimension == DIMENSION_3D : h->caps2 & CAPS2_VOLUME;
    const uint64_t slices = (uint64_t)(extended ? sm5_max(h->array_size, 1) : 1) * (cube ? 6 : 1);
    const uint32_t samples = sm5_spec_get(spec, SM5_KEY_SAMPLES, 1);
    if (cube && !extended && (h->caps2 & CAPS2_FACES) != CAPS2_FACES) {
        return sm5_fail(err, SM5_ERR_FORMAT, "a cube has 6 faces, and this one has %" PRIu32,
                        sm5_bit_count(h->caps2 & CAPS2_FACES));
    }
    if (slices % samples != 0) {
        return sm5_fail(err, SM5_ERR_ARGUMENT, "samples=%" PRIu32 ", but the file has %" PRIu64 " slice%s", samples,
                        slices, sm5_plural(slices));
    }
    const uint64_t lengths[] = {h->width, sm5_max(h->height, 1), volume ? h->depth : 1, slices / samples,
                                sm5_max(h->mips, 1)};
    sm5_status status = SM5_OK;
    for (uint32_t i = 0; status == SM5_OK && i < SM5_COUNT(lengths); i++) {
        status = sm5_spec_bring(spec, (sm5_key)(SM5_KEY_WIDTH + i), lengths[i], err);
    }
    return status;
}

static sm5_status read_header(sm5_bytes file, header *h, sm5_error *err)
{
    memcpy(h, file.data, sm5_min64(file.size, sizeof *h));
    if (memcmp(h->magic, "DDS ", 4) != 0) {
        return sm5_fail(err, SM5_ERR_FORMAT, "not a DDS file: it does not start with \"DDS \"");
    }
    const size_t needed = is_extended(h) ? sizeof *h : LEGACY_SIZE;
    return file.size >= needed
               ? SM5_OK
               : sm5_fail(err, SM5_ERR_FORMAT, "the header takes %zu bytes, but the file has %zu", needed, file.size);
}

static sm5_status read_texels(sm5_bytes file, const header *h, bool widened, sm5_data *data, sm5_error *err)
{
    const size_t start = is_extended(h) ? sizeof *h : LEGACY_SIZE;
    sm5_view whole = {.format = data->spec.format};
    sm5_status status = sm5_fit_shape(&data->spec, &whole, err);
    if (status != SM5_OK) {
        return status;
    }
    const uint64_t size = sm5_stored_size(&whole);
    const uint64_t stored = widened ? size / 4 * (h->bits / 8) : size;
    if (file.size - start != stored) { /* more could mean padded rows, and a skewed picture */
        sm5_fail_size(&whole, file.size - start, stored, err);
        sm5_error_prefix(err, "after the header ");
        return SM5_ERR_ARGUMENT;
    }
    status = sm5_data_allocate(data, size, err);
    if (status == SM5_OK && widened) {
        widen(h, file.data + start, data->bytes);
    } else if (status == SM5_OK) {
        memcpy(data->bytes.data, file.data + start, size);
    }
    return status;
}

sm5_status sm5_read_dds(sm5_bytes file, sm5_data *data, sm5_error *err)
{
    header h = {0};
    const sm5_format *format = NULL;
    sm5_status status = read_header(file, &h, err);
    if (status == SM5_OK) {
        status = sm5_require_texture(data, err);
    }
    if (status == SM5_OK) {
        status = find_format(&h, data, &format, err);
    }
    if (status == SM5_OK) {
        status = choose_format(format ? format : sm5_plain_format(4, 8, SM5_ENCODING_UNORM), &data->spec, err);
    }
    if (status == SM5_OK) {
        status = bring_shape(&h, &data->spec, err);
    }
    return status == SM5_OK ? read_texels(file, &h, !format, data, err) : status;
}

sm5_status sm5_check_dds(const sm5_view *view, sm5_error *err)
{
    if (sm5_shape_of(view->dimension).buffer) {
        return sm5_fail(err, SM5_ERR_ARGUMENT, "DDS holds textures; write a buffer as .csv, .npy or .bin");
    }
    return SM5_OK;
}

sm5_status sm5_write_dds(const sm5_export *export, sm5_bytes *out, sm5_error *err)
{
    const sm5_view *view = &export->view;
    const sm5_shape shape = sm5_shape_of(view->dimension);
    const bool volume = view->dimension == SM5_DIM_3D;
    const bool mips = view->mips > 1;
    const header h = {
        .magic = {'D', 'D', 'S', ' '},
        .size = LEGACY_SIZE - sizeof h.magic,
        .flags = FLAGS_REQUIRED | FLAG_PITCH | (mips ? FLAG_MIPS : 0) | (volume ? FLAG_DEPTH : 0),
        .height = view->height,
        .width = view->width,
        .pitch = view->width * view->stride,
        .depth = view->depth,
        .mips = view->mips,
        .format_size = offsetof(header, caps) - offsetof(header, format_size),
        .format_flags = HAS_FOUR_CC,
        .four_cc = {'D', 'X', '1', '0'},
        .caps = CAPS_TEXTURE | (mips ? CAPS_MIPS : 0) | (mips || volume || shape.cube ? CAPS_COMPLEX : 0),
        .caps2 = shape.cube ? CAPS2_CUBE | CAPS2_FACES
                 : volume   ? CAPS2_VOLUME
                            : 0,
        .dxgi = view->format->dxgi,
        .dimension = volume            ? DIMENSION_3D
                     : shape.axes == 1 ? DIMENSION_1D
                                       : DIMENSION_2D,
        .misc = shape.cube ? MISC_CUBE : 0,
        .array_size = view->layers * view->samples / (shape.cube ? 6 : 1),
    };
    *out = (sm5_bytes){malloc(sizeof h + view->size), sizeof h + view->size};
    if (!out->data) {
        return sm5_fail_memory(err);
    }
    memcpy(out->data, &h, sizeof h);
    memcpy(out->data + sizeof h, export->bytes, view->size);
    return SM5_OK;
}
