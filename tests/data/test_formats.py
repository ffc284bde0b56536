"""Texel formats, against a model that knows only their names and section 3.2 of the specification."""
import random
import re
import struct
import unittest

from data_files import DataTest, dds, pack, texture

NAMES = [f"{''.join(c + str(bits) for c in 'RGBA'[:count])}_{kind}"
         for bits, counts, kinds in [(32, (1, 2, 3, 4), "FLOAT UINT SINT"),
                                     (16, (1, 2, 4), "FLOAT UNORM SNORM UINT SINT"),
                                     (8, (1, 2, 4), "UNORM SNORM UINT SINT")]
         for count in counts for kind in kinds.split()] + """
    R10G10B10A2_UNORM R10G10B10A2_UINT R11G11B10_FLOAT R8G8B8A8_UNORM_SRGB A8_UNORM R9G9B9E5_SHAREDEXP B5G6R5_UNORM
    B5G5R5A1_UNORM B4G4R4A4_UNORM B8G8R8A8_UNORM B8G8R8X8_UNORM B8G8R8A8_UNORM_SRGB B8G8R8X8_UNORM_SRGB
    R32_FLOAT_X8X24_TYPELESS X32_TYPELESS_G8X24_UINT R24_UNORM_X8_TYPELESS X24_TYPELESS_G8_UINT""".split()


def single(value):
    return struct.unpack("<f", struct.pack("<f", value))[0]


def channel(name, letter, code, bits):
    signed = code - (code >> bits - 1 << bits)
    if "INT" in name:
        return signed if "SINT" in name else code
    if "FLOAT" in name:
        return struct.unpack("<f", pack("I", code))[0] if bits == 32 else \
            struct.unpack("<e", pack("H", code if bits == 16 else code << 15 - bits))[0]
    value = max(signed / (2 ** (bits - 1) - 1), -1) if "SNORM" in name else code / (2 ** bits - 1)
    if "SRGB" in name and letter != "A":
        return value / 12.92 if value <= 0.04045 else ((value + 0.055) / 1.055) ** 2.4
    return value


def decode(name, fields, texel):
    codes = {}
    for letter, bits in fields:
        codes[letter] = (texel % 2 ** bits, bits)
        texel >>= bits
    if "E" in codes:
        return [codes[letter][0] * 2.0 ** (codes["E"][0] - 24) for letter in "RGB"]
    return [channel(name, letter, *codes[letter]) for letter in "RGBA" if letter in codes]


class Formats(DataTest):
    def rows(self, declared, spec, content):
        return [line.split(",") for line in self.through(declared, spec, content, to="out.csv").decode().split()[1:]]

    def test_every_format_decodes_as_its_name_says(self):
        for name in NAMES:
            fields = [(letter, int(bits)) for letter, bits in re.findall(r"([RGBAXE])(\d+)", name)]
            size = sum(bits for _, bits in fields) // 8
            texels = bytes(size) + b"\xff" * size + b"\x80" * size + random.Random(name).randbytes(size * 200)
            returns = "uint" if "UINT" in name else "sint" if "SINT" in name else "float"
            rows = self.rows(texture("buffer", returns), f"in.bin,format={name}", texels)
            self.assertEqual(len(rows), 203, name)
            for i, row in enumerate(rows):
                expected = decode(name, fields, int.from_bytes(texels[i * size:][:size], "little"))
                got = [single(float(cell)) if returns == "float" else int(cell) for cell in row[1:]]
                wanted = [single(value) if returns == "float" else value for value in expected]
                self.assertEqual(repr(got), repr(wanted), f"{name}, texel {i}")

    def test_a_depth_format_is_its_view(self):
        for name, dxgi in [("D32_FLOAT", 41), ("D16_UNORM", 56), ("DXGI_FORMAT_D24_UNORM_S8_UINT", 46),
                           ("d32_float_s8x24_uint", 21)]:
            self.assertEqual(self.shape(texture(), f"zero,format={name}")[0], dxgi)


def block(*fields):
    """Sixteen bytes from (value, bits) pairs, the lowest first."""
    number = 0
    for value, bits in reversed(fields):
        number = number << bits | value
    return number.to_bytes(16, "little")


class Blocks(DataTest):
    """The expected texels are worked out from section 19.5."""

    def row(self, name, content, width=4):
        return self.through(texture(), f"in.bin,format={name},width={width}", content)

    def test_bc1_to_bc3(self):
        red_blue, blue_red = (pack("H", *pair, 0b11100100, 0) for pair in [(0xf800, 0x1f), (0x1f, 0xf800)])
        self.assertEqual(list(self.row("BC1_UNORM", red_blue)),
                         [255, 0, 0, 255, 0, 0, 255, 255, 170, 0, 85, 255, 85, 0, 170, 255])
        self.assertEqual(list(self.row("BC1_UNORM", blue_red)[8:]), [127, 0, 127, 255, 0, 0, 0, 0])
        self.assertEqual(list(self.row("BC2_UNORM", pack("Q", 0x4321) + blue_red)[8:]),
                         [85, 0, 170, 51, 170, 0, 85, 68])
        alpha = bytes([70, 0]) + (0o7210).to_bytes(6, "little")
        self.assertEqual(list(self.row("BC3_UNORM", alpha + red_blue)[3::4]), [70, 0, 60, 10])

    def test_bc4_and_bc5(self):
        indices = (0o7620).to_bytes(6, "little")
        self.assertEqual(self.row("BC4_UNORM", bytes([1, 2]) + indices), pack("f", 1 / 255, 1.2 / 255, 0, 1))
        self.assertEqual(self.row("BC5_SNORM", bytes([128, 127]) + indices + bytes([127, 129]) + indices),
                         pack("f", -1, 1, -0.6, 5 / 7, -1, -3 / 7, 1, -5 / 7))
        self.assertEqual(self.row("BC4_SNORM", bytes([128, 127]) + indices), pack("f", -1, -0.6, -1, 1))
        self.assertEqual(self.row("BC5_UNORM", bytes([1, 2]) + indices + bytes([255, 0]) + indices, 2),
                         pack("f", 1 / 255, 1, 1.2 / 255, 6 / 7))

    def test_bc6h(self):
        plain = block((3, 5), (0, 10), (1023, 10), (512, 10), (1023, 10), (0, 10), (512, 10), (0, 3), (15, 4))
        middle = (512 * 64 + 32) * 31 >> 6
        self.assertEqual(self.row("BC6H_UF16", plain, 2),
                         pack("H", 0, 0x7bff, middle, 0x3c00, 0x7bff, 0, middle, 0x3c00))
        self.assertEqual(self.row("BC6H_SF16", plain, 1), pack("H", 0, 0x8000 | 96 * 31 >> 5, 0xfbff, 0x3c00))
        self.assertEqual(self.row("BC6H_UF16", block((19, 5), (2 ** 100 - 1, 100)), 1), pack("H", 0, 0, 0, 0x3c00))

    def test_bc7(self):
        one_subset = block((64, 7), *[(0, 7), (127, 7)] * 4, (0, 1), (1, 1), (0, 3), (15, 4), (8, 4))
        self.assertEqual(list(self.row("BC7_UNORM", one_subset, 3)), [0] * 4 + [255] * 4 + [34 * 255 + 32 >> 6] * 4)
        left_and_right = block((8, 4), (0, 6), (10, 7), (0, 7), (20, 7))
        self.assertEqual(list(self.row("BC7_UNORM", left_and_right)[::4]), [20, 20, 40, 40])
        red_is_alpha = block((32, 6), (1, 2), (0, 7), (127, 7), (0, 14), (127, 7), (127, 7), (10, 8), (200, 8),
                             (0b110, 31), (1, 31))
        self.assertEqual(list(self.row("BC7_UNORM", red_is_alpha, 2)),
                         [10 * 43 + 200 * 21 + 32 >> 6, 0, 255, 0, 10, 0, 255, 255])
        swapped_indices = block((16, 5), (0, 2), (1, 1), (0, 5), (31, 5), (0, 20), (0, 6), (63, 6), (1, 31), (3, 47))
        self.assertEqual(list(self.row("BC7_UNORM", swapped_indices, 1)),
                         [255 * 27 + 32 >> 6, 0, 0, 255 * 21 + 32 >> 6])
        self.assertEqual(self.row("BC7_UNORM", bytes(16), 1), bytes(4))

    def test_sub_sampled_texels_share_red_and_blue(self):
        self.assertEqual(list(self.row("R8G8_B8G8_UNORM", bytes([1, 2, 3, 4]), 2)), [1, 2, 3, 255, 1, 4, 3, 255])
        self.assertEqual(list(self.row("G8R8_G8B8_UNORM", bytes([1, 2, 3, 4]), 2)), [2, 1, 4, 255, 2, 3, 4, 255])

    def test_small_mips_take_whole_blocks(self):
        blocks = b"".join(bytes([value, 0]) + bytes(6) for value in (1, 2, 3, 4))
        texels = self.through(texture(), "in.dds", dds(6, 2, blocks, four_cc=b"ATI1", mips=3))
        self.assertEqual(texels, pack("f", *[v / 255 for v in [1, 1, 1, 1, 2, 2] * 2 + [3, 3, 3, 4]]))
        self.refused(texture(), "in.bin,format=BC1_UNORM,width=5", bytes(8), "takes 16")


if __name__ == "__main__":
    unittest.main()
