#!/usr/bin/env bash
# usage: tests/coverage.sh [CTEST ARGUMENT]...
# Runs the tests in a build that counts lines, and prints the lines of src/core that none of them reached.
set -euo pipefail
# shellcheck source=scripts/prepare.sh
source "$(dirname "$0")/../scripts/prepare.sh"

install_missing "$needs_to_test
gcovr               command -v gcovr
"
build build-coverage all -DCMAKE_C_COMPILER=gcc -DCMAKE_BUILD_TYPE=None "-DCMAKE_C_FLAGS=-Og --coverage"
find "$root/build-coverage" -name '*.gcda' -delete
# A client of the installed library would have to be linked with the counting, and that cannot bear a failed allocation.
run_tests build-coverage -E '^(install|allocation)/' "$@" >&2
# Host threads share the counters, and now and then lose a count, which gcov may then show as a negative one.
cd "$root" && gcovr build-coverage/src/core --filter src/core/ --gcov-ignore-parse-errors
