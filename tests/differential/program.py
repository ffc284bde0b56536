"""A compute program under construction: a row of probes, each of which leaves four words in u0 for every thread."""
import random
import struct
from dataclasses import dataclass

GROUP_SIZE = 96
GROUPS = 2
THREADS = GROUP_SIZE * GROUPS

# Every probe starts with these loaded for its thread, and with r0 = 0. It leaves its result in r0.
FLOATS = ("r1", "r2")
INTEGERS = ("r3", "r4")
COORDINATES = "r5"
SPARE = ("r6", "r7", "r8", "r9")

AWKWARD_FLOATS = (0, 1, 0x7fffff, 0x800000, 0x3f800000, 0x4f000000, 0x4f800000, 0x7f7fffff, 0x7f800000, 0x7fc00001)
AWKWARD_INTEGERS = (0, 1, 2, 31, 32, 33, 0xffff, 0x7fffffff, 0x80000000, 0xfffffffe, 0xffffffff)


def bits_of(number: float) -> int:
    return struct.unpack("<I", struct.pack("<f", number))[0]


def pack(words: list[int]) -> bytes:
    return struct.pack(f"<{len(words)}I", *words)


def literal(words: list[int]) -> str:
    return "l(" + ", ".join(f"0x{word:08x}" for word in words) + ")"


@dataclass
class Probe:
    lines: list[str]
    tolerance: float | None = None  # None compares bits; a number compares floats, relative to at least 1


@dataclass
class Binding:
    data: bytes | None  # None for a sampler
    keys: str = ""


class Program:
    """A `wild` program also uses what only an exact executor gets right: NaN, denormals and bad addresses."""

    def __init__(self, seed: int, wild: bool) -> None:
        self.random = random.Random(seed)
        self.wild = wild
        self.probes: list[Probe] = []
        self.declarations: list[str] = []
        self.bindings: dict[str, Binding] = {}
        inputs = [word for _ in range(THREADS) for word in self.inputs()]
        self.declare("t", "dcl_resource_structured {}, 80", Binding(pack(inputs)))
        self.declare("u", "dcl_uav_raw {}", Binding(b""))
        self.declare("cb", "dcl_constantbuffer {}[8], dynamicIndexed", Binding(pack(self.constants())))
        self.immediate_constants = self.constants()

    def float_word(self) -> int:
        """A tame one has so few bits that sums of products are exact, fused or not."""
        if self.wild and self.random.random() < 0.3:
            return self.random.choice((*AWKWARD_FLOATS, self.random.getrandbits(31))) | self.random.getrandbits(1) << 31
        return bits_of(self.random.choice((-1, 1)) * self.random.randint(1, 512) / 32)

    def integer_word(self) -> int:
        return self.random.choice((self.random.choice(AWKWARD_INTEGERS), self.random.getrandbits(32),
                                   self.random.randrange(40)))

    def inputs(self) -> list[int]:
        """Tame coordinates lie on no boundary between texels, and need no more than 8 bits for a weight."""
        coordinates = [self.float_word() if self.wild and self.random.random() < 0.1
                       else bits_of(self.random.randrange(-255, 256, 2) / 128) for _ in range(4)]
        return [self.float_word() for _ in range(8)] + [self.integer_word() for _ in range(8)] + coordinates

    def constants(self) -> list[int]:
        """Four vectors of floats, and then four of integers."""
        return [self.float_word() for _ in range(16)] + [self.integer_word() for _ in range(16)]

    def declare(self, file: str, declaration: str, binding: Binding) -> str:
        """Returns the next free slot of a register file, which `declaration` names as {}."""
        slot = f"{file}{sum(name.rstrip('0123456789') == file for name in self.bindings)}"
        self.declarations.append(declaration.format(slot))
        self.bindings[slot] = binding
        return slot

    def mask(self) -> str:
        return "".join(sorted(self.random.sample("xyzw", self.random.randint(1, 4)), key="xyzw".index))

    def swizzle(self) -> str:
        return "".join(self.random.choices("xyzw", k=4))

    def finish(self) -> str:
        """Returns the listing, and gives u0 its size."""
        self.bindings["u0"].data = bytes(16 * THREADS * len(self.probes))
        vectors = (literal(self.immediate_constants[i:i + 4])[2:-1] for i in range(0, 32, 4))
        doubles = " | enableDoublePrecisionFloatOps | enable11_1DoubleExtensions | enable11_1ShaderExtensions"
        lines = ["cs_5_0", "dcl_globalFlags refactoringAllowed" + (doubles if self.wild else ""),
                 "dcl_immediateConstantBuffer { " + ",\n".join(f"{{ {vector} }}" for vector in vectors) + " }",
                 *self.declarations, "dcl_input vThreadID.x", "dcl_input vThreadIDInGroupFlattened", "dcl_temps 10",
                 "dcl_indexableTemp x0[4], 4", f"dcl_tgsm_structured g0, 16, {GROUP_SIZE}",
                 f"dcl_thread_group {GROUP_SIZE}, 1, 1"]
        for number, probe in enumerate(self.probes):
            lines.append("mov r0.xyzw, l(0, 0, 0, 0)")
            lines += [f"ld_structured {register}.xyzw, vThreadID.x, l({16 * i}), t0.xyzw"
                      for i, register in enumerate((*FLOATS, *INTEGERS, COORDINATES))
                      if any(register in line for line in probe.lines)]
            lines += probe.lines
            lines += [f"imad r1.x, vThreadID.x, l(16), l({16 * THREADS * number})", "store_raw u0.xyzw, r1.x, r0.xyzw"]
        return "\n".join([*lines, "ret", ""])
