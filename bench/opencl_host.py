"""opencl_host.py KERNEL: run it under `oclgrind`, which supplies OpenCL. Prints the best time for each group."""
import ctypes
import math
import sys
import time
from typing import Any

from workloads import KERNELS, WORKLOADS, Workload

ALL_DEVICES = 0xFFFFFFFF
COPY_HOST_MEMORY = 1 << 5


def cl(name: str, *arguments: Any) -> Any:
    """clCreate* return a handle, and the others 0 for success."""
    function = getattr(ctypes.CDLL(None), "cl" + name)
    creates = name.startswith("Create")
    function.restype = ctypes.c_void_p if creates else ctypes.c_int
    result = function(*(ctypes.c_size_t(value) if isinstance(value, int) else value for value in arguments))
    if bool(result) != creates:
        sys.exit(f"cl{name} failed")
    return ctypes.c_void_p(result)


def measure(workload: Workload) -> float:
    platform, device = ctypes.c_void_p(), ctypes.c_void_p()
    source = ctypes.c_char_p((KERNELS / f"{workload.name}.cl").read_bytes())
    cl("GetPlatformIDs", 1, ctypes.byref(platform), None)
    cl("GetDeviceIDs", platform, ALL_DEVICES, 1, ctypes.byref(device), None)
    context = cl("CreateContext", None, 1, ctypes.byref(device), None, None, None)
    program = cl("CreateProgramWithSource", context, 1, ctypes.byref(source), None, None)
    cl("BuildProgram", program, 0, None, None, None, None)
    kernel = cl("CreateKernel", program, workload.name.encode(), None)
    queue = cl("CreateCommandQueue", context, device, 0, None)
    for index, data in enumerate(workload.slots(workload.few_groups).values()):
        buffer = cl("CreateBuffer", context, COPY_HOST_MEMORY, len(data), data, None)
        cl("SetKernelArg", kernel, index, ctypes.sizeof(buffer), ctypes.byref(buffer))
    pair = ctypes.c_size_t * 2
    threads = pair(*(count * size for count, size in zip(workload.few_groups, workload.group)))
    best = math.inf
    for _ in range(3):
        start = time.perf_counter()
        cl("EnqueueNDRangeKernel", queue, kernel, 2, None, threads, pair(*workload.group), 0, None, None)
        cl("Finish", queue)
        best = min(best, time.perf_counter() - start)
    return best / math.prod(workload.few_groups)


if __name__ == "__main__":
    print(measure(next(workload for workload in WORKLOADS if workload.name == sys.argv[1])))
