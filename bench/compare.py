#!/usr/bin/env python3
"""Times six kernels on sm5dbg, and beside it on Oclgrind and on a JIT where those are at hand.

Times are the best dispatch alone, in microseconds for each group. After editing a kernel, keep its .cl equivalent and
rebuild it: fxc -T cs_5_0 -Fo NAME.dxbc NAME.hlsl
"""
import argparse
import math
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from workloads import WORKLOADS, Workload

CORES = str(len(os.sched_getaffinity(0)))
RATIOS = [("1 job", "unchecked"), ("unchecked", "jit"), ("checked", "jit"), ("oclgrind", "checked")]


def time_jit(workload: Workload, jit: str, folder: Path, arguments: list[str]) -> float:
    """The faster of its two renderers. Its output must agree with sm5dbg's, which is in the folder."""
    ours = (folder / "output.bin").read_bytes()
    times = []
    for renderer in "gl", "vulkan":
        done = subprocess.run([jit, *arguments, "--time", "10"], cwd=folder, check=True, capture_output=True, text=True,
                              env=os.environ | {"RENDERER": renderer, "LP_NUM_THREADS": CORES})
        times.append(float(done.stdout) / math.prod(workload.groups))
        if not workload.agree(ours, (folder / "output.bin").read_bytes()):
            sys.exit(f"{workload.name}: the outputs of sm5dbg and of the JIT ({renderer}) differ")
    return min(times)


def time_oclgrind(workload: Workload) -> float:
    """With both its checks, or with races alone where its check for uninitialised values crashes it."""
    host = [sys.executable, "-B", str(Path(__file__).with_name("opencl_host.py")), workload.name]
    for checks in ["--data-races", "--uninitialized"], ["--data-races"]:
        done = subprocess.run(["oclgrind", "--num-threads", CORES, *checks, *host], capture_output=True, text=True)
        if done.returncode == 0:
            return float(done.stdout)
    sys.exit(f"{workload.name}: Oclgrind failed\n{done.stderr}")


def measure(workload: Workload, options: argparse.Namespace, folder: Path) -> dict[str, float]:
    arguments = workload.prepare(folder)
    runs = {"1 job": ("none", "1"), "unchecked": ("none", CORES), "checked": ("all", CORES)}
    times = {column: workload.time(options.sm5dbg, folder, [*arguments, "--checks", checks, "--jobs", jobs])
             for column, (checks, jobs) in runs.items()}
    if options.jit:
        times["jit"] = time_jit(workload, options.jit, folder, arguments)
    if shutil.which("oclgrind"):
        times["oclgrind"] = time_oclgrind(workload)
    return times


def show(title: str, rows: dict[str, dict[str, float]]) -> None:
    columns = next(iter(rows.values()))
    print(f"{title:<16}" + "".join(f"{column:>20}" for column in columns))
    for name, row in rows.items():
        print(f"{name:<16}" + "".join(f"{value:>20,.2f}" for value in row.values()))
    print()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("sm5dbg", type=os.path.abspath)
    parser.add_argument("--jit", type=os.path.abspath, metavar="PROGRAM",
                        help="an executor that takes the arguments of `sm5dbg run`, and with --time N prints its best "
                             "of N dispatches in seconds; $RENDERER is gl or vulkan")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        times = {workload.name: measure(workload, options, Path(folder)) for workload in WORKLOADS}
    ratios = {name: {f"{a}/{b}": row[a] / row[b] for a, b in RATIOS if a in row and b in row}
              for name, row in times.items()}
    means = {key: statistics.geometric_mean(row[key] for row in ratios.values()) for key in ratios["blur"]}
    show("us per group", {name: {key: 1e6 * value for key, value in row.items()} for name, row in times.items()})
    show("time ratio", ratios | {"geometric mean": means})


if __name__ == "__main__":
    main()
