"""Sets lines of text in any script. Pillow has no font fallback, so each run picks its own."""

import tomllib
import unicodedata
from collections.abc import Iterator
from functools import cache, lru_cache
from itertools import groupby
from pathlib import Path
from typing import Final, Literal, NamedTuple

import regex
from bidi import get_display
from bidi.mirror import MIRRORED
from fontTools.ttLib import TTFont
from PIL import ImageDraw, ImageFont, features

_MEASURING_SIZE: Final = 200
_SHRINKING: Final = 0.92
_ELLIPSIS: Final = "…"
_FONTS: Final = Path(__file__).with_name("fonts")
# In text that is in display order: a right-to-left word, whose marks now precede their letters;
# or Arabic digits, which Pillow would put in order a second time if a run held two numbers.
_STRETCH: Final = regex.compile(
    r"((?:[\p{bc=NSM}\p{Join_Control}]*[\p{bc=R}\p{bc=AL}])+|\p{bc=AN}+)"
)
_RIGHT_TO_LEFT: Final = regex.compile(r"[\p{bc=R}\p{bc=AL}]")
# Two unused variation selectors. Being marks, they take the direction of what they follow.
_PROBE: Final = "\U000e01ee\U000e01ef"


class _Run(NamedTuple):
    text: str
    font: Path
    is_right_to_left: bool

    def for_pillow(self) -> tuple[str, Literal["rtl"] | None]:
        """Its text and direction. Without the system's FriBiDi, Pillow knows only one direction."""
        if not self.is_right_to_left:
            return self.text, None
        return (self.text, "rtl") if features.check("raqm") else (self.text[::-1], None)


def width(text: str, size: float) -> float:
    measured = sum(_font(run.font, _MEASURING_SIZE).getlength(run.text) for run in _runs(text))
    return measured * size / _MEASURING_SIZE


def draw_line(
    draw: ImageDraw.ImageDraw, text: str, left: float, baseline: float, size: float, ink: str
) -> None:
    if size < 1:
        return
    for run in _runs(text):
        font = _font(run.font, size)
        letters, direction = run.for_pillow()
        draw.text((left, baseline), letters, ink, font, anchor="ls", direction=direction)
        left += font.getlength(run.text)


def fitted(text: str, size: float, measure: float, most_lines: int) -> tuple[list[str], float]:
    """Break text into even lines no wider than `measure`, and say at what size to set them.

    It shrinks to a third of `size` before anything is left out.
    """
    text = " ".join(unicodedata.normalize("NFC", text).split())
    smallest = size / 3
    while len(lines := _wrap(text, size, measure, most_lines)) > most_lines and size > smallest:
        size *= _SHRINKING
    if len(lines) > most_lines:
        return [*lines[: most_lines - 1], lines[most_lines - 1][:-2] + _ELLIPSIS], size
    # Narrow the measure while that costs no line, so that the last is not a lone word.
    while len(lines) > 1:
        measure *= _SHRINKING
        narrower = _wrap(text, size, measure, len(lines))
        if len(narrower) > len(lines) or " ".join(narrower).count(" ") > " ".join(lines).count(" "):
            break
        lines = narrower
    return lines, size


def _wrap(text: str, size: float, measure: float, most_lines: int) -> list[str]:
    """Gives up once there is a line too many."""
    lines: list[str] = []
    line, used = "", 0.0
    for piece, advance in _unbroken(text, size, measure):
        if line and used + advance > measure:
            lines.append(line)
            if len(lines) > most_lines:
                return lines
            line, used = "", 0.0
        line += piece if line else piece.lstrip()
        used += advance
    return [*lines, line] if line else lines


def _unbroken(text: str, size: float, measure: float) -> Iterator[tuple[str, float]]:
    """Words and their widths; or letters, of a word wider than a line, as Chinese may be."""
    for word in regex.findall(r" ?[^ ]+", text):
        if (advance := width(word, size)) <= measure:
            yield word, advance
        else:
            yield from ((letter, width(letter, size)) for letter in regex.findall(r"\X", word))


@lru_cache(maxsize=1024)
def _runs(text: str) -> tuple[_Run, ...]:
    """A line's stretches of one font and direction, from left to right."""
    font = _font_files()[0]
    runs: list[_Run] = []
    for stretch in _STRETCH.split(_in_display_order(text)):
        # Pillow shapes a word from its letters in reading order.
        step = -1 if _RIGHT_TO_LEFT.search(stretch) else 1
        styled = []
        for character in stretch[::step]:
            # Spaces, stops and marks stay in the font of the letters before them, if it has them.
            if character.isalnum() or ord(character) not in _repertoire(font):
                font = _font_for(character)
            styled.append((character, font))
        runs += [
            _Run("".join(character for character, _ in group), path, step < 0)
            for path, group in groupby(styled, key=lambda item: item[1])
        ][::step]
    return tuple(runs)


def _in_display_order(text: str) -> str:
    """Order text from left to right, by Unicode's bidirectional algorithm.

    The library does not mirror brackets, so each is followed by a probe: if that comes back
    reversed, the bracket is in right-to-left text.
    """
    probed = "".join(letter + _PROBE if letter in MIRRORED else letter for letter in text)
    ordered = str(get_display(probed))
    mirrored = regex.sub(f"{_PROBE[::-1]}(.)", lambda m: MIRRORED.get(m[1], m[1]), ordered)
    return regex.sub(rf"[{_PROBE}\p{{Bidi_Control}}]", "", mirrored)


def _font_for(character: str) -> Path:
    fonts = _font_files()
    return next((font for font in fonts if ord(character) in _repertoire(font)), fonts[0])


@cache
def _font_files() -> list[Path]:
    """The fonts that the build installed, in order of preference."""
    return [_FONTS / name for name in tomllib.loads(_FONTS.with_suffix(".toml").read_text("utf-8"))]


@cache
def _repertoire(path: Path) -> frozenset[int]:
    with TTFont(path, lazy=True) as font:
        # The glyphs' real names are slow to read, and only their presence matters.
        font.setGlyphOrder([str(number) for number in range(font["maxp"].numGlyphs)])
        return frozenset(font.getBestCmap())


@lru_cache(maxsize=32)
def _font(path: Path, size: float) -> ImageFont.FreeTypeFont:
    return ImageFont.truetype(path, size)
