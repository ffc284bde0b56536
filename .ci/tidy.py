"""Runs clang-tidy on the C files among those given, unless they have passed before: tidy.py BUILD_FOLDER FILE...

A pass is remembered in the build folder, under a hash of the linter's version, its settings, the compile commands,
and the text of the file and of every header that it reads.
"""
from __future__ import annotations

import hashlib
import json
import os
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path


def run(command: list[str], folder: str = ".") -> subprocess.CompletedProcess[str]:
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace")


def fingerprint(source: Path, entries: list[dict[str, str]]) -> str | None:
    """None if the compiler cannot say what the file depends on."""
    settings = run(["clang-tidy", "--version"]).stdout + run(["clang-tidy", "--dump-config", str(source), "--"]).stdout
    digest = hashlib.sha256((settings + json.dumps(entries)).encode())
    for entry in entries:
        command = shlex.split(entry["command"])
        output = command.index("-o")
        rule = run([*command[:output], *command[output + 2:], "-M"], entry["directory"])
        if rule.returncode:
            return None
        for name in shlex.split(rule.stdout.replace("\\\n", " "))[1:]:
            digest.update(Path(entry["directory"], name).read_bytes())
    return digest.hexdigest() if entries else None


def passes(build: Path, database: list[dict[str, str]], source: Path) -> bool:
    key = fingerprint(source, [entry for entry in database if Path(entry["file"]).resolve() == source])
    stamps = build / "tidy-passed"
    if key and (stamps / key).exists():
        return True
    done = run(["clang-tidy", "-p", str(build), "--quiet", str(source)])
    if done.returncode:
        print(done.stdout + done.stderr, end="", flush=True)
    elif key:
        stamps.mkdir(exist_ok=True)
        (stamps / key).touch()
    return done.returncode == 0


def main(build: Path, files: list[str]) -> int:
    sources = [Path(name).resolve() for name in files if name.endswith(".c")]
    if not sources:
        return 0
    commands = build / "compile_commands.json"
    if not commands.exists():
        sys.exit(f"{commands} is missing; run scripts/test first")
    sources.sort(key=os.path.getsize, reverse=True)  # so that no core is left alone with a long one
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        results = list(pool.map(partial(passes, build, json.loads(commands.read_text())), sources))
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]), sys.argv[2:]))
