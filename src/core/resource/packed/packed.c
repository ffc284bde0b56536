#include "resource/packed/blocks.h"

static void decode_rg_bg(const uint8_t *block, uint8_t *texels)
{
    const uint8_t pair[] = {block[0], block[1], block[2], 255, block[0], block[3], block[2], 255};
    memcpy(texels, pair, sizeof pair);
}

static void decode_gr_gb(const uint8_t *block, uint8_t *texels)
{
    const uint8_t swapped[] = {block[1], block[0], block[3], block[2]};
    decode_rg_bg(swapped, texels);
}

/* The first two fields of a row, for each kind of decoded texel. */
/* clang-format off */
#define RGB8(name, dxgi)  {name, dxgi, 4, SM5_ENCODING_UNORM, {8, 8, 8},    {0, 8, 16}},     "R8G8B8A8_UNORM"
#define RGBA8(name, dxgi) {name, dxgi, 4, SM5_ENCODING_UNORM, {8, 8, 8, 8}, {0, 8, 16, 24}}, "R8G8B8A8_UNORM"
#define SRGB8(name, dxgi) {name, dxgi, 4, SM5_ENCODING_SRGB,  {8, 8, 8, 8}, {0, 8, 16, 24}}, "R8G8B8A8_UNORM_SRGB"
#define R32(name, dxgi)   {name, dxgi, 4, SM5_ENCODING_FLOAT, {32},         {0}},            "R32_FLOAT"
#define RG32(name, dxgi)  {name, dxgi, 8, SM5_ENCODING_FLOAT, {32, 32},     {0, 32}},        "R32G32_FLOAT"
#define RGB16(name, dxgi) {name, dxgi, 8, SM5_ENCODING_FLOAT, {16, 16, 16}, {0, 16, 32}},    "R16G16B16A16_FLOAT"
/* clang-format on */

static const sm5_packing packings[] = {
    {RGB8("R8G8_B8G8_UNORM", 68), 2, 1, 4, decode_rg_bg},
    {RGB8("G8R8_G8B8_UNORM", 69), 2, 1, 4, decode_gr_gb},
    {RGBA8("BC1_UNORM", 71), 4, 4, 8, sm5_decode_bc1},
    {SRGB8("BC1_UNORM_SRGB", 72), 4, 4, 8, sm5_decode_bc1},
    {RGBA8("BC2_UNORM", 74), 4, 4, 16, sm5_decode_bc2},
    {SRGB8("BC2_UNORM_SRGB", 75), 4, 4, 16, sm5_decode_bc2},
    {RGBA8("BC3_UNORM", 77), 4, 4, 16, sm5_decode_bc3},
    {SRGB8("BC3_UNORM_SRGB", 78), 4, 4, 16, sm5_decode_bc3},
    {R32("BC4_UNORM", 80), 4, 4, 8, sm5_decode_bc4_unorm},
    {R32("BC4_SNORM", 81), 4, 4, 8, sm5_decode_bc4_snorm},
    {RG32("BC5_UNORM", 83), 4, 4, 16, sm5_decode_bc5_unorm},
    {RG32("BC5_SNORM", 84), 4, 4, 16, sm5_decode_bc5_snorm},
    {RGB16("BC6H_UF16", 95), 4, 4, 16, sm5_decode_bc6h_unsigned},
    {RGB16("BC6H_SF16", 96), 4, 4, 16, sm5_decode_bc6h_signed},
    {RGBA8("BC7_UNORM", 98), 4, 4, 16, sm5_decode_bc7},
    {SRGB8("BC7_UNORM_SRGB", 99), 4, 4, 16, sm5_decode_bc7},
};

const sm5_packing *sm5_packing_at(uint32_t index)
{
    return index < SM5_COUNT(packings) ? &packings[index] : NULL;
}

const sm5_packing *sm5_packing_of(const sm5_format *format)
{
    for (size_t i = 0; i < SM5_COUNT(packings); i++) {
        if (format == &packings[i].format) {
            return &packings[i];
        }
    }
    return NULL;
}

uint64_t sm5_stored_size(const sm5_view *whole)
{
    const sm5_packing plain = {.width = 1, .height = 1, .size = whole->format->size};
    const sm5_packing *packing = sm5_packing_of(whole->format);
    const sm5_packing *block = packing ? packing : &plain;
    uint64_t blocks = 0;
    for (uint32_t mip = 0; mip < whole->mips; mip++) {
        const uint64_t across = (sm5_mip_length(whole->width, mip) + block->width - 1) / block->width;
        const uint64_t down = (sm5_mip_length(whole->height, mip) + block->height - 1) / block->height;
        blocks += across * down * sm5_mip_length(whole->depth, mip);
    }
    return blocks * whole->layers * whole->samples * block->size;
}

/* Returns the block after the image's last. */
static const uint8_t *unpack_image(const sm5_packing *packing, const uint8_t *block, uint32_t width, uint32_t height,
                                   uint8_t *image)
{
    const size_t size = packing->format.size;
    for (uint32_t y = 0; y < height; y += packing->height) {
        for (uint32_t x = 0; x < width; x += packing->width, block += packing->size) {
            uint8_t texels[16 * 8];
            packing->decode(block, texels);
            for (size_t row = 0; row < packing->height && y + row < height; row++) {
                memcpy(image + ((y + row) * width + x) * size, texels + row * packing->width * size,
                       sm5_min(packing->width, width - x) * size);
            }
        }
    }
    return block;
}

void sm5_unpack(const sm5_view *whole, const uint8_t *blocks, uint8_t *texels)
{
    const sm5_packing *packing = sm5_packing_of(whole->format);
    for (uint32_t layer = 0; layer < whole->layers; layer++) {
        for (uint32_t mip = 0; mip < whole->mips; mip++) {
            const uint32_t width = sm5_mip_length(whole->width, mip);
            const uint32_t height = sm5_mip_length(whole->height, mip);
            for (uint32_t image = 0; image < sm5_mip_length(whole->depth, mip) * whole->samples; image++) {
                blocks = unpack_image(packing, blocks, width, height, texels);
                texels += (size_t)width * height * packing->format.size;
            }
        }
    }
}
