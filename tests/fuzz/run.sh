#!/usr/bin/env bash
# usage: tests/fuzz/run.sh [SECONDS [TARGET]...]
# Builds the fuzzer with clang, and runs each target, or all, for SECONDS (300) under ASan and UBSan. The corpus grows
# in build-fuzz/corpus. An input that breaks a target lands in build-fuzz/found: mend the fault, then move the input to
# tests/fuzz/kept/TARGET/, where ctest replays it.
set -euo pipefail
cd "$(dirname "$0")/../.."
seconds=${1:-300}
targets=("${@:2}")

[[ -f build-fuzz/CMakeCache.txt ]] || cmake -B build-fuzz -DCMAKE_C_COMPILER=clang -DCMAKE_BUILD_TYPE=None \
    -DCMAKE_C_FLAGS="-O1 -gline-tables-only" -DSM5_SANITIZE=address,undefined,fuzzer-no-link
cmake --build build-fuzz --target fuzz --parallel "$(getconf _NPROCESSORS_ONLN)"
PYTHONPATH=tests/support python3 -B tests/fuzz/seeds.py build-fuzz/corpus
((${#targets[@]})) || mapfile -t targets < <(find build-fuzz/corpus -mindepth 1 -maxdepth 1 -type d -printf '%f\n' | sort)
mkdir -p build-fuzz/found

# A large resource is valid but slow, so it meets a failed allocation instead.
export ASAN_OPTIONS=allocator_may_return_null=1:max_allocation_size_mb=32 UBSAN_OPTIONS=print_stacktrace=1
status=0
for target in "${targets[@]}"; do
    log=build-fuzz/$target.log
    flags=(-max_total_time="$seconds" -timeout=25 -artifact_prefix="build-fuzz/found/$target-")
    [[ ! -f build-fuzz/corpus/$target.dict ]] || flags+=(-dict="build-fuzz/corpus/$target.dict")
    if SM5_FUZZ_TARGET=$target nice build-fuzz/fuzz "build-fuzz/corpus/$target" "${flags[@]}" >"$log" 2>&1; then
        echo "$target: $(tail -n 1 "$log")"
    else
        echo "$target: FAILED; see $log"
        status=1
    fi
done
exit $status
