#!/usr/bin/env python3
"""Runs seeded random compute programs on sm5dbg and on another executor, and prints where they disagree.

The other executor is a command that takes a container and the --bind, --dispatch and --dump of `sm5dbg run`:

    tests/differential/compare.py --seeds 1 20 --wild -- build/sm5dbg run --cpu portable

The specification, not the majority, settles a disagreement. docs/emulation.md lists the known ones.
"""
import argparse
import math
import re
import struct
import subprocess
import sys
import tempfile
from pathlib import Path

import arithmetic
import resources
from program import GROUPS, THREADS, Probe, Program

PARTS = {"operations": arithmetic.add_operations, "flow": arithmetic.add_flow, "memory": resources.add_memory,
         "sampling": resources.add_sampling}


def write_program(program: Program, sm5dbg: str, folder: Path) -> list[str]:
    """Returns the arguments that run it from that folder."""
    (folder / "shader.asm").write_text(program.finish())
    subprocess.run([sm5dbg, "asm", "shader.asm", "-o", "shader.dxbc"], cwd=folder, check=True)
    arguments = ["shader.dxbc", "--dispatch", str(GROUPS)]
    for slot, binding in program.bindings.items():
        if binding.data is not None:
            (folder / f"{slot}.bin").write_bytes(binding.data)
        parts = ["" if binding.data is None else f"{slot}.bin", binding.keys]
        arguments += ["--bind", f"{slot}={','.join(filter(None, parts))}"]
    return arguments


def execute(command: list[str], folder: Path, dump: str) -> list[int]:
    """Status 1 only says that there were findings, as a wild program has."""
    (folder / dump).unlink(missing_ok=True)
    done = subprocess.run([*command, "--dump", f"u0={dump}"], cwd=folder, capture_output=True, text=True)
    if done.returncode not in (0, 1) or not (folder / dump).exists():
        sys.exit(f"{command[0]} failed with status {done.returncode}:\n{done.stdout}{done.stderr}")
    return [word for (word,) in struct.iter_unpack("<I", (folder / dump).read_bytes())]


def as_float(word: int) -> float:
    return struct.unpack("<f", struct.pack("<I", word))[0]


def agree(ours: int, theirs: int, tolerance: float | None) -> bool:
    if ours == theirs or tolerance is None:
        return ours == theirs
    a, b = as_float(ours), as_float(theirs)
    return (math.isnan(a) and math.isnan(b)) or (math.isfinite(a) and abs(a - b) <= tolerance * max(1, abs(a)))


def describe(program: Program, probe: Probe, wrong: list[tuple[int, int, int]]) -> str:
    index, ours, theirs = wrong[0]
    slots = sorted(set(re.findall(r"\b[ts]\d+", " ".join(probe.lines))))
    return "\n    ".join([f"{len(wrong)} words differ. Thread {index // 4} has r0.{'xyzw'[index % 4]} = 0x{ours:08x} "
                          f"({as_float(ours):g}) here and 0x{theirs:08x} ({as_float(theirs):g}) there, after",
                          *probe.lines, *(f"// {slot}: {program.bindings[slot].keys}" for slot in slots)])


def compare(program: Program, sm5dbg: str, other: list[str], folder: Path) -> list[str]:
    """Returns a report for each probe with a disagreement. A wild program allows no tolerance."""
    arguments = write_program(program, sm5dbg, folder)
    ours = execute([sm5dbg, "run", *arguments], folder, "ours.bin")
    theirs = execute([*other, *arguments], folder, "theirs.bin")
    reports = []
    for number, probe in enumerate(program.probes):
        start = 4 * THREADS * number
        wrong = [(i, ours[start + i], theirs[start + i]) for i in range(4 * THREADS)
                 if not agree(ours[start + i], theirs[start + i], None if program.wild else probe.tolerance)]
        if wrong:
            reports.append(describe(program, probe, wrong))
    return reports


def generate(seed: int, wild: bool, parts: list[str], without: str | None = None) -> Program:
    program = Program(seed, wild)
    for part in parts:
        PARTS[part](program)
    program.probes = [probe for probe in program.probes if not (without and re.search(without, "\n".join(probe.lines)))]
    return program


def located(command: str) -> str:
    """The executors run in another folder."""
    return str(Path(command).resolve()) if "/" in command else command


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--sm5dbg", default="build/sm5dbg", help="the program under test (default: %(default)s)")
    parser.add_argument("--seeds", type=int, nargs=2, default=(1, 1), metavar=("FIRST", "LAST"))
    parser.add_argument("--parts", nargs="+", choices=PARTS, default=list(PARTS))
    parser.add_argument("--wild", action="store_true", help="add NaN, doubles and bad addresses, and compare bits")
    parser.add_argument("--without", metavar="REGEX", help="leave out the probes whose code matches")
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="leave the last program and its data here")
    parser.add_argument("other", nargs="+", help="the other executor's command")
    options = parser.parse_args()
    probes = failures = 0
    with tempfile.TemporaryDirectory() as temporary:
        folder = options.keep or Path(temporary)
        folder.mkdir(exist_ok=True)
        for seed in range(options.seeds[0], options.seeds[1] + 1):
            program = generate(seed, options.wild, options.parts, options.without)
            reports = compare(program, located(options.sm5dbg), [located(options.other[0]), *options.other[1:]], folder)
            print("".join(f"seed {seed}: {report}\n" for report in reports), end="", flush=True)
            probes += len(program.probes)
            failures += len(reports)
    print(f"{failures} of {probes} probes disagree")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
