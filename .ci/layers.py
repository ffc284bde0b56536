"""Checks that the includes of some files point one way. Run it in the project's root: layers.py FILE..."""
from __future__ import annotations

import os
import re
import sys
from pathlib import Path
from typing import Iterator

# Lowest first. A layer may include itself and those before it in its own list, and every layer the public headers.
PUBLIC = "core/include"
CORE = [PUBLIC, "core/base", "core/program", "core/source", "core/resource", "core/check", "core/exec", "core/debug"]
CLIENTS = [PUBLIC, "script", "ui"]

SEARCHED = [Path("src"), Path("src/core"), Path("src/core/include")]
INCLUDE = re.compile(r'\s*#\s*include\s*["<]([^">]+)[">]')
NOT_FOR_THE_CORE = re.compile(r"(.*/)?(lua|lauxlib|lualib|n?curses|term|termios|histedit|readline)\.h")


def layer_of(path: Path) -> str | None:
    name = Path(os.path.relpath(path, "src")).as_posix()
    return next((layer for layer in CORE + CLIENTS if name.startswith(layer + "/")), None)


def violations(path: Path) -> Iterator[str]:
    layer = layer_of(path)
    if layer is None:
        yield f"{path}: its folder is in no layer; add it to .ci/layers.py"
        return
    order = CORE if layer in CORE else CLIENTS
    allowed = order[:order.index(layer) + 1]
    for number, line in enumerate(path.read_text(encoding="utf-8").splitlines(), 1):
        match = INCLUDE.match(line)
        if not match:
            continue
        name = match[1]
        header = next((folder / name for folder in [path.parent, *SEARCHED] if (folder / name).is_file()), None)
        if header and layer_of(header) not in allowed:
            yield f"{path}:{number}: {layer} includes {name}, but may see only {', '.join(allowed)}"
        elif not header and layer in CORE and NOT_FOR_THE_CORE.fullmatch(name):
            yield f"{path}:{number}: the core includes {name}, but must know nothing of Lua or the terminal"


if __name__ == "__main__":
    sys.exit("\n".join(found for name in sys.argv[1:] for found in violations(Path(name))) or 0)
