"""Probes of loads, stores, atomics, queries and sampling."""
import struct
from dataclasses import dataclass

from program import GROUP_SIZE, THREADS, Binding, Probe, Program, bits_of, literal, pack

ATOMICS = "iadd and or xor imin imax umin umax".split()
ADDRESS_MODES = "wrap mirror clamp border mirror-once".split()
COMPARISONS = "never less equal less-equal greater not-equal greater-equal always".split()

# The bytes in a texel. These formats hold a number whatever their bits.
FORMATS = {"R8G8B8A8_UNORM": 4, "R8G8B8A8_SNORM": 4, "R8G8B8A8_UNORM_SRGB": 4, "B8G8R8A8_UNORM": 4, "R16G16_UNORM": 4,
           "R16G16_SNORM": 4, "R10G10B10A2_UNORM": 4, "R9G9B9E5_SHAREDEXP": 4, "R16G16B16A16_UNORM": 8,
           "R8G8B8A8_SINT": 4, "R16G16_SINT": 4, "R32G32_UINT": 8}
FLOAT_FORMATS = {"R32_FLOAT": "f", "R32G32B32A32_FLOAT": "4f", "R16G16B16A16_FLOAT": "4e"}

# The axes of an image, and the layers.
SHAPES = {"1d": (1, 1), "1darray": (1, 3), "2d": (2, 1), "2darray": (2, 3), "3d": (3, 1), "cube": (2, 6),
          "cubearray": (2, 12)}


@dataclass
class Texture:
    slot: str
    shape: str
    lengths: list[int]
    mips: int


def texels(p: Program, name: str, count: int) -> bytes:
    if name in FORMATS:
        return p.random.randbytes(count * FORMATS[name])
    layout = FLOAT_FORMATS[name]
    channels = 4 if layout[0] == "4" else 1
    return b"".join(struct.pack("<" + layout, *(p.random.randrange(64) / 64 for _ in range(channels)))
                    for _ in range(count))


def declare_texture(p: Program, shape: str, name: str) -> Texture:
    axes, layers = SHAPES[shape]
    sizes = (8, 16) if "cube" in shape else (4, 5, 8, 12)
    lengths = [p.random.choice(sizes) if axis < axes else 1 for axis in range(3)]
    lengths[1] = lengths[0] if "cube" in shape else lengths[1]
    mips = p.random.randint(1, 3)
    count = sum(max(lengths[0] >> m, 1) * max(lengths[1] >> m, 1) * max(lengths[2] >> m, 1) for m in range(mips))
    kind = {"UINT": "uint", "SINT": "sint"}.get(name[-4:], "float")
    keys = "format={},width={},height={},depth={},layers={},mips={}".format(name, *lengths, layers, mips)
    slot = p.declare("t", f"dcl_resource_texture{shape} ({kind},{kind},{kind},{kind}) {{}}",
                     Binding(texels(p, name, count * layers), keys))
    return Texture(slot, shape, lengths, mips)


def offsets(p: Program, texture: Texture, reach: int) -> str:
    if "cube" in texture.shape or p.random.random() < 0.5:
        return ""
    steps = [p.random.randint(-reach, reach) if axis < SHAPES[texture.shape][0] else 0 for axis in range(3)]
    return "_aoffimmi({},{},{})".format(*steps)


def texel_load(p: Program, name: str) -> Probe:
    texture = declare_texture(p, p.random.choice([shape for shape in SHAPES if "cube" not in shape]), name)
    axes, layers = SHAPES[texture.shape]
    mip = p.random.randrange(texture.mips)
    limits = [max(length >> mip, 1) for length in texture.lengths[:axes]] + [layers, 1, 1]
    return Probe([f"udiv null, r6.xyzw, r3.xyzw, {literal([limit + p.wild for limit in limits[:4]])}",
                  f"mov r6.w, l({mip})",
                  f"ld{offsets(p, texture, p.wild)} r0.{p.mask()}, r6.xyzw, {texture.slot}.{p.swizzle()}"],
                 None if name.endswith("INT") else 0.002 if name.endswith("SRGB") else 1e-6)


def size_query(p: Program, shape: str) -> Probe:
    texture = declare_texture(p, shape, "R32_FLOAT")
    suffix = p.random.choice(("", "_uint"))
    mask = "xyw" if shape == "cubearray" else "xyzw"
    return Probe([f"udiv null, r6.x, {'r3.x' if p.wild else 'cb0[4].x'}, l({texture.mips + p.wild})",
                  f"resinfo{suffix} r0.{mask}, r6.x, {texture.slot}.xyzw"])


def atomic(p: Program, name: str, memory: str, address: str) -> Probe:
    """Each thread has the word to itself, so what comes back does not depend on the order."""
    store = (f"store_raw {memory}.x, r6.x, r3.x" if address == "r6.x" else
             f"store_structured {memory}.x, r6.x, l(4), r3.x")
    return Probe([f"mov r6.x, {'vThreadIDInGroupFlattened.x' if memory == 'g0' else 'vThreadID.x'}",
                  "ishl r6.x, r6.x, l(2)" if address == "r6.x" else "mov r6.y, l(4)", store,
                  f"imm_atomic_{name} r0.x, {memory}, {address}, r3.y", f"atomic_{name} {memory}, {address}, r3.z",
                  f"imm_atomic_cmp_exch r0.y, {memory}, {address}, r3.z, r3.w",
                  f"imm_atomic_exch r0.z, {memory}, {address}, r3.x", "sync_g_t"])


def exchange(p: Program) -> Probe:
    """Threads pass words to each other through shared memory."""
    words = p.random.randint(1, 4)
    return Probe(["store_structured g0.xyzw, vThreadIDInGroupFlattened.x, l(0), r3.xyzw",
                  f"store_structured g0.{'xyzw'[:words]}, vThreadIDInGroupFlattened.x, l({16 - 4 * words}), "
                  f"r4.{p.swizzle()}", "sync_g_t", f"udiv null, r6.x, r4.x, l({GROUP_SIZE})",
                  f"ld_structured r0.{p.mask()}, r6.x, l(0), g0.{p.swizzle()}", "sync_g_t"])


def add_memory(p: Program) -> None:
    source = p.declare("t", "dcl_resource_raw {}", Binding(pack([p.integer_word() for _ in range(32)])))
    raw = p.declare("u", "dcl_uav_raw {}", Binding(bytes(4 * THREADS)))
    structured = p.declare("u", "dcl_uav_structured {}, 8", Binding(bytes(8 * THREADS)))
    p.probes += [Probe([f"and r6.x, r3.x, l({0xfc if p.wild else 0x3c})",
                        f"ld_raw r0.{p.mask()}, r6.x, {source}.{p.swizzle()}"]) for _ in range(4)]
    p.probes += [Probe([f"bufinfo r0.x, {slot}.xyzw"]) for slot in ("t0", source, raw, structured)]
    p.probes += [exchange(p) for _ in range(4)]
    p.probes += [atomic(p, name, *p.random.choice(((raw, "r6.x"), (structured, "r6.xyxx"), ("g0", "r6.xyxx"))))
                 for name in ATOMICS]
    p.probes += [texel_load(p, name) for name in p.random.sample([*FORMATS, *FLOAT_FORMATS], 8)]
    p.probes += [size_query(p, shape) for shape in SHAPES]


def declare_sampler(p: Program, compares: bool) -> str:
    keys = f"{p.random.choice(('point', 'linear'))},address={p.random.choice(ADDRESS_MODES)}"
    keys += f",compare={p.random.choice(COMPARISONS)}" if compares else ""
    if p.wild:
        keys += p.random.choice(("", ",mip=linear,bias=0.3", ",mag=linear,max-lod=1.4", ",address-v=mirror"))
        keys = p.random.choice((keys, keys, "linear,anisotropy=8" + (",compare=less" if compares else ""),
                                keys if compares else keys + ",reduction=minimum"))
    return p.declare("s", f"dcl_sampler {{}}, mode_{'comparison' if compares else 'default'}", Binding(None, keys))


def position(p: Program, texture: Texture) -> list[str]:
    """Leaves the coordinates in r5. A tame direction has a major axis of length 2, so that projecting it is exact."""
    if "cube" not in texture.shape or p.wild:
        return []
    return [f"mov r5.{p.random.choice('xyz')}, l({p.random.choice((-2.0, 2.0))})"]


def sample(p: Program, name: str, texture: Texture, sampler: str) -> Probe:
    lines = position(p, texture)
    operands = ["r5.xyzw", f"{texture.slot}.{'xxxx' if name == 'sample_c_lz' else p.swizzle()}", sampler]
    if name.startswith("gather4"):
        operands[2] += ".x" if name.endswith("_c") else f".{p.random.choice('xyzw')}"
    if "_po" in name:
        lines.append("ibfe r6.xy, l(4, 4, 0, 0), l(0, 0, 0, 0), r3.xyxx")
        operands.insert(1, "r6.xyxx")
    if "_c" in name:
        lines += ["frc r7.x, r1.x"]
        operands.append("r7.x")
    if name == "sample_l":
        lines += ["and r7.x, r3.x, l(15)", "utof r7.x, r7.x", "mad r7.x, r7.x, l(0.25), l(-0.625)"]
        operands.append("r1.x" if p.wild else "r7.x")
    if name == "sample_d":
        step = bits_of(2 ** p.random.randint(-1, 2) / texture.lengths[0])
        operands += ["r1.xyzw", "r2.xyzw"] if p.wild else [literal([step, 0, 0, 0]), literal([0] * 4)]
    suffix = "" if "_po" in name else offsets(p, texture, 7)
    return Probe([*lines, f"{name}{suffix} r0.{p.mask()}, {', '.join(operands)}"], 2e-4)


def add_sampling(p: Program) -> None:
    """Each texture keeps to one sampler, as OpenGL has room for few pairs."""
    for shape, (axes, _) in SHAPES.items():
        colours = declare_texture(p, shape, p.random.choice([*FLOAT_FORMATS, "R16G16_UNORM"]))
        names = ["sample_l"] * 2 + ["sample_d"] * (p.wild or "cube" not in shape)
        names += ["gather4"] * (axes == 2) + ["gather4_po"] * shape.startswith("2d")
        sampler = declare_sampler(p, False)
        p.probes += [sample(p, name, colours, sampler) for name in names]
        if axes == 2:
            depths = declare_texture(p, shape, "R32_FLOAT")
            names = ["sample_c_lz", "gather4_c"] + ["gather4_po_c"] * shape.startswith("2d")
            sampler = declare_sampler(p, True)
            p.probes += [sample(p, name, depths, sampler) for name in names]
