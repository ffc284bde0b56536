"""The six kernels of bench/kernels, and their seeded inputs."""
import json
import math
import random
import subprocess
from array import array
from dataclasses import dataclass
from pathlib import Path
from typing import Callable

KERNELS = Path(__file__).resolve().parent / "kernels"

Groups = tuple[int, int]


@dataclass(frozen=True)
class Workload:
    name: str
    group: Groups  # its threads
    groups: Groups
    few_groups: Groups  # for a simulator that is too slow for `groups`; every group has the same mean work
    element: str  # of its buffers, as an array type code
    tolerance: float  # how far an output may be off, times max(1, |expected|) for floats
    outliers: float  # the share of the outputs that may be further off
    sizes: Callable[[int, int], tuple[int, ...]]  # the bytes of t0, t1... and u0, for a width and height in threads

    def slots(self, groups: Groups) -> dict[str, bytes]:
        """In the order of the OpenCL kernel's arguments."""
        width, height = groups[0] * self.group[0], groups[1] * self.group[1]
        generator = random.Random(1)
        slots = {"cb0": array("I", [width, height, 0, 0]).tobytes()} if self.group[1] > 1 else {}
        *inputs, output = self.sizes(width, height)
        for number, size in enumerate(inputs):
            floats = self.element == "f"
            slots[f"t{number}"] = (array("f", (generator.random() for _ in range(size // 4))).tobytes() if floats
                                   else generator.randbytes(size))
        return slots | {"u0": bytes(output)}

    def prepare(self, folder: Path) -> list[str]:
        """Writes the inputs, and returns the arguments that run the kernel in that folder and dump output.bin."""
        arguments = ["run", str(KERNELS / f"{self.name}.dxbc"), "--dispatch", "{},{},1".format(*self.groups),
                     "--dump", "u0=output.bin"]
        image = ",format=R8G8B8A8_UNORM,width={},height={}".format(*(8 * count for count in self.groups))
        for slot, data in self.slots(self.groups).items():
            (folder / f"{slot}.bin").write_bytes(data)
            arguments += ["--bind", f"{slot}={slot}.bin" + (image if self.name == "blur" and slot != "cb0" else "")]
        return arguments

    def agree(self, got: bytes, expected: bytes) -> bool:
        if got == expected or len(got) != len(expected):
            return got == expected
        pairs = list(zip(array(self.element, got), array(self.element, expected)))
        scaled = self.element == "f"
        close = sum(abs(a - b) <= self.tolerance * (max(1, abs(b)) if scaled else 1) for a, b in pairs)
        return close >= (1 - self.outliers) * len(pairs)

    def time(self, sm5dbg: str, folder: Path, arguments: list[str], repeats: int = 10) -> float:
        """The best dispatch time, in seconds for each group."""
        best = math.inf
        for _ in range(repeats):
            subprocess.run([sm5dbg, *arguments, "--report", "report.json"], cwd=folder, check=True, capture_output=True)
            best = min(best, json.loads((folder / "report.json").read_text())["seconds"])
        return best / math.prod(self.groups)


WORKLOADS = [
    Workload("nbody", (64, 1), (768, 1), (8, 1), "f", 1e-3, 0, lambda w, h: (4096, 16 * w, 16 * w)),
    Workload("matmul", (16, 16), (32, 16), (3, 2), "f", 1e-4, 0, lambda w, h: (512 * h, 512 * w, 4 * w * h)),
    Workload("scan", (256, 1), (6144, 1), (48, 1), "I", 0, 0, lambda w, h: (4 * w, 4 * w)),
    Workload("mandelbrot", (8, 8), (160, 160), (7, 7), "I", 0, 0.005, lambda w, h: (4 * w * h,)),
    Workload("histogram", (256, 1), (1280, 1), (40, 1), "I", 0, 0, lambda w, h: (32 * w, 1024)),
    Workload("blur", (8, 8), (224, 224), (10, 10), "B", 1, 0, lambda w, h: (4 * w * h, 4 * w * h)),
]
