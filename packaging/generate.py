"""Fills in the manual page and the shell completions from the program's own help: generate.py PROGRAM FOLDER"""
from __future__ import annotations

import re
import shlex
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

TEMPLATES = ["sm5dbg.1.in", "sm5dbg.bash.in", "_sm5dbg.in"]


class Flag(NamedTuple):
    name: str
    argument: str  # empty if it takes none
    summary: str

    @property
    def choices(self) -> str:
        """The literal words of an argument such as all|none|LIST."""
        return " ".join(word for word in self.argument.split("|") if re.fullmatch(r"[a-z][a-z0-9_-]*", word))


class Subcommand(NamedTuple):
    name: str
    operands: str
    summary: str
    flags: list[Flag]


def ask(*command: str) -> str:
    return subprocess.run(command, stdout=subprocess.PIPE, encoding="utf-8", check=True).stdout


def read_subcommands(program: str) -> list[Subcommand]:
    """The first is what a command line with no subcommand means."""
    subcommands = []
    for name, operands, summary in re.findall(r"^  sm5dbg \[?([\w-]+)\]? ?(.*)\n +(.*)", ask(program, "--help"), re.M):
        rows = re.findall(r"^  (-\S+)(?: (\S+))?\s+(.*)", ask(program, name, "--help"), re.M)
        subcommands.append(Subcommand(name, operands, summary, [Flag(*row) for row in rows]))
    return subcommands


def all_flags(subcommands: list[Subcommand]) -> list[Flag]:
    return list(dict.fromkeys(flag for subcommand in subcommands for flag in subcommand.flags))


def roff(text: str) -> str:
    for plain, escaped in ("\\", r"\e"), ("-", r"\-"), ("'", r"\(aq"):
        text = text.replace(plain, escaped)
    return r"\&" + text


def manual_entry(name: str, argument: str, text: str) -> str:
    return f".TP\n\\fB{roff(name)}\\fR {roff(argument)}\n{roff(text)}"


def manual_options(subcommands: list[Subcommand]) -> list[str]:
    """One section for each set of subcommands that have flags in common."""
    sections: dict[str, list[str]] = {}
    for flag in all_flags(subcommands):
        takers = ", ".join(subcommand.name for subcommand in subcommands if flag in subcommand.flags)
        sections.setdefault(takers, []).append(manual_entry(flag.name, flag.argument, flag.summary + "."))
    return [line for takers, entries in sections.items() for line in [f".SS For {takers}", *entries]]


def zsh_flag(flag: Flag) -> str:
    summary, argument = (re.sub(r"([][:\\])", r"\\\1", text) for text in (flag.summary, flag.argument))
    if not flag.argument:
        return shlex.quote(f"{flag.name}[{summary}]")
    action = " "
    if flag.choices:
        action = f"({flag.choices})"
    elif re.search("=(FILE|SPEC)", flag.argument):
        action = '{compset -P "*=" && _files}'
    elif re.search("FILE|FOLDER|PROGRAM", flag.argument):
        action = "_files -/" if flag.argument == "FOLDER" else "_files"
    return shlex.quote(f"*{flag.name}{'=' if flag.name.startswith('--') else ''}[{summary}]:{argument}:{action}")


def fields(program: str) -> dict[str, list[str]]:
    """The lines that stand for each @NAME@ of the templates."""
    subcommands = read_subcommands(program)
    cases = [(each.name, each.flags) for each in subcommands[1:]] + [("*", subcommands[0].flags)]
    return {
        "VERSION": [ask(program, "--version").strip()],
        "NAMES": [" ".join(each.name for each in subcommands)],
        "SYNOPSIS": [f"\\fBsm5dbg {roff(each.name)}\\fR {roff(each.operands)}" for each in subcommands],
        "SUBCOMMANDS": [manual_entry(each.name, "", each.summary + ".") for each in subcommands],
        "OPTIONS": manual_options(subcommands),
        "BASH_FLAGS": [f"    {case}) flags='{' '.join(flag.name for flag in flags)}' ;;" for case, flags in cases],
        "BASH_CHOICES": [f"    {flag.name}) mapfile -t COMPREPLY < <(compgen -W '{flag.choices}' -- \"$current\") ;;"
                         for flag in all_flags(subcommands) if flag.choices],
        "ZSH_SUBCOMMANDS": ["    " + shlex.quote(f"{each.name}:{each.summary}") for each in subcommands],
        "ZSH_FLAGS": ["\n    ".join([f"{case}) flags=(", *map(zsh_flag, flags), ") ;;"]) for case, flags in cases],
    }


def main(program: str, folder: Path) -> None:
    lines = fields(program)
    for name in TEMPLATES:
        template = Path(__file__).with_name(name)
        text = re.sub(r"@([A-Z_]+)@", lambda match: "\n".join(lines[match[1]]), template.read_text(encoding="utf-8"))
        (folder / template.stem).write_text(text, encoding="utf-8")


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]))
