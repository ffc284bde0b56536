#!/usr/bin/python3
"""Regenerates screenshot.png from the built program: docs/screenshot.py

It needs tmux, Pillow and DejaVu Sans Mono (Debian: tmux python3-pil fonts-dejavu-core).
"""
import re
import sys
import tempfile
import unicodedata
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Iterator

from PIL import Image, ImageDraw, ImageFont

sys.dont_write_bytecode = True
sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests" / "support"))
from product import EXAMPLE  # noqa: E402
from terminal import Terminal  # noqa: E402

Colour = tuple[int, ...]

FONT_SIZE, CELL_WIDTH, CELL_HEIGHT, MARGIN = 15, 9, 18, 10
INK, PAPER = (216, 220, 228), (22, 24, 30)
ANSI = [(22, 24, 30), (244, 108, 112), (140, 204, 126), (232, 196, 106),
        (48, 84, 160), (208, 134, 230), (92, 192, 208), (226, 230, 238)]


@dataclass(frozen=True)
class Style:
    ink: Colour = INK
    paper: Colour = PAPER
    bold: bool = False
    dim: bool = False
    underlined: bool = False
    reversed: bool = False


def palette(index: int) -> Colour:
    if index < 16:
        return ANSI[index % 8]
    if index >= 232:
        return (8 + 10 * (index - 232),) * 3
    levels = ((index - 16) // 36, (index - 16) // 6 % 6, (index - 16) % 6)
    return tuple(55 + 40 * level if level else 0 for level in levels)


def restyle(style: Style, parameters: str) -> Style:
    """Applies one Select Graphic Rendition sequence."""
    flags = {1: "bold", 2: "dim", 4: "underlined", 7: "reversed"}
    codes = iter(int(code or 0) for code in parameters.split(";"))
    for code in codes:
        if code == 0:
            style = Style()
        elif code in flags:
            style = replace(style, **{flags[code]: True})
        elif 30 <= code <= 49:
            side, choice = ("ink" if code < 40 else "paper"), code % 10
            if choice == 8:
                _, choice = next(codes), next(codes)
            colour = getattr(Style(), side) if code % 10 == 9 else palette(choice)
            style = replace(style, **{side: colour})
    return style


def cells(capture: str) -> Iterator[tuple[int, int, str, Style]]:
    style = Style()
    for row, line in enumerate(capture.splitlines()):
        column = 0
        for parameters, character in re.findall(r"\x1b\[([\d;]*)m|(.)", line):
            if character:
                yield column, row, character, style
                column += 2 if unicodedata.east_asian_width(character) == "W" else 1
            else:
                style = restyle(style, parameters)


def render(capture: str, size: tuple[int, int]) -> Image.Image:
    """Draws what `tmux capture-pane -e` printed."""
    fonts = [ImageFont.truetype(f"DejaVuSansMono{weight}.ttf", FONT_SIZE) for weight in ("", "-Bold")]
    image = Image.new("RGB", (size[0] * CELL_WIDTH + 2 * MARGIN, size[1] * CELL_HEIGHT + 2 * MARGIN), PAPER)
    draw = ImageDraw.Draw(image)
    for column, row, character, style in cells(capture):
        ink, paper = (style.paper, style.ink) if style.reversed else (style.ink, style.paper)
        if style.dim:
            ink = tuple((3 * a + 2 * b) // 5 for a, b in zip(ink, paper))
        x, y = MARGIN + column * CELL_WIDTH, MARGIN + row * CELL_HEIGHT
        right, bottom = x + CELL_WIDTH - 1, y + CELL_HEIGHT - 1
        draw.rectangle((x, y, right, bottom), paper)
        if character == "▀":
            draw.rectangle((x, y, right, (y + bottom) // 2), ink)
        else:
            draw.text((x, y), character, ink, fonts[style.bold])
        if style.underlined:
            draw.line((x, bottom, right, bottom), ink)
    return image


def main() -> None:
    size = (164, 44)
    with tempfile.TemporaryDirectory() as folder, Terminal(Path(folder), [EXAMPLE], size) as terminal:
        terminal.expect("Press c")
        terminal.press("c")
        terminal.expect("tgsm-oob-read", "end of g0")
        render(terminal.capture(styled=True), size).quantize().save(Path(__file__).with_suffix(".png"), optimize=True)


if __name__ == "__main__":
    main()
