#!/usr/bin/env bash
# Runs the tests of the thread pool under ThreadSanitizer.
set -euo pipefail
# shellcheck source=scripts/prepare.sh
source "$(dirname "$0")/../scripts/prepare.sh"

build build-threads test_core_exec_pool -DSM5_SANITIZE=thread -DCMAKE_BUILD_TYPE=Debug "-DCMAKE_C_FLAGS_DEBUG=-O1 -g1"

# Older sanitizers cannot start under the wide address randomisation of newer kernels. A container may forbid this.
unrandomised=(setarch "$(uname -m)" --addr-no-randomize)
"${unrandomised[@]}" true 2>/dev/null || unrandomised=()
if ! said=$(TSAN_OPTIONS=halt_on_error=1 "${unrandomised[@]}" "$root/build-threads/tests/test_core_exec_pool" 2>&1); then
    echo "$said"
    [[ $said == *"ThreadSanitizer: unexpected memory mapping"* ]] || exit 1
    echo "Skipped: ThreadSanitizer cannot start on this machine"
    exit 0
fi
tail -n 1 <<<"$said"
