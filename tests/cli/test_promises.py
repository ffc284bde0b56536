"""No name that a release has had may go. With the argument `list`, this prints today's names for promised.txt."""
import re
import subprocess
import sys
import textwrap
import unittest
from pathlib import Path

from product import EXAMPLE, PROGRAM, ROOT


def said(*arguments):
    return subprocess.run([PROGRAM, *map(str, arguments)], capture_output=True, text=True, check=True).stdout


def names():
    """By kind. Other tests hold the headers, the annotations and the manual against the program."""
    headers = "".join(map(Path.read_text, ROOT.glob("src/core/include/sm5dbg/*.h")))
    annotations = (ROOT / "src" / "script" / "types" / "sm5dbg.lua").read_text()
    subcommands = re.findall(r"^  sm5dbg \[?(\w+)", said("--help"), re.M)
    found = {
        "c": re.findall(r"\b(?:sm5|SM5)_\w+", re.sub(r"/\*.*?\*/", "", headers, flags=re.S)),
        "lua": re.findall(r"^function (\S+?)\(", annotations, re.M),
        "rule": re.findall(r"^\| `(\S+)` \| (?:note|error)", (ROOT / "docs" / "rules.md").read_text(), re.M),
    }
    for kind, command in ("command", "help"), ("info", "help info"):
        found[kind] = re.findall(r"^  ([\w-]+)", said(EXAMPLE, "--batch", "-ex", command), re.M)
    for record, fields in re.findall(r"^---@class sm5dbg\.(\w+).*\n((?:---@field .*\n)+)", annotations, re.M):
        found[f"lua {record}"] = re.findall(r"@field (\w+)", fields)
    for subcommand in subcommands:
        found[f"sm5dbg {subcommand}"] = re.findall(r"^  (-[\w-]+)", said(subcommand, "--help"), re.M)
    return found


class Promises(unittest.TestCase):
    def test_every_promised_name_is_there(self):
        today = names()
        sections = re.findall(r"^\[(.*)\]\n([^[]*)", Path(__file__).with_name("promised.txt").read_text(), re.M)
        self.assertTrue(sections)
        for kind, promised in sections:
            self.assertEqual(set(promised.split()) - set(today.get(kind, [])), set(), kind)


if __name__ == "__main__" and sys.argv[1:] == ["list"]:
    for heading, members in names().items():
        print(f"[{heading}]", *textwrap.wrap(" ".join(sorted(set(members))), 120, break_on_hyphens=False), sep="\n")
elif __name__ == "__main__":
    unittest.main()
