"""Measures, wraps and draws lines of text in any script.

Pillow has no font fallback, so a line is split into runs, each in a font that has its letters.
"""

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
_SHRINK_STEP: Final = 0.92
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
    """A part of a line that has one font and one direction."""

    text: str
    font: Path
    is_right_to_left: bool

    def for_pillow(self) -> tuple[str, Literal["rtl"] | None]:
        """Return the text and direction to pass to Pillow.

        Without the system's FriBiDi, Pillow draws only left to right, so the text is reversed here.
        """
        if not self.is_right_to_left:
            return self.text, None
        return (self.text, "rtl") if features.check("raqm") else (self.text[::-1], None)


def width(text: str, size: float) -> float:
    """Return the width in pixels of a line of text at a type size."""
    measured = sum(_font(run.font, _MEASURING_SIZE).getlength(run.text) for run in _runs(text))
    return measured * size / _MEASURING_SIZE


def draw_line(
    draw: ImageDraw.ImageDraw, text: str, left: float, baseline: float, size: float, ink: str
) -> None:
    """Draw one line of text in the colour `ink`. Type smaller than a pixel is left out."""
    if size < 1:
        return
    for run in _runs(text):
        font = _font(run.font, size)
        letters, direction = run.for_pillow()
        draw.text((left, baseline), letters, ink, font, anchor="ls", direction=direction)
        left += font.getlength(run.text)


def fit_lines(
    text: str, size: float, line_width: float, most_lines: int
) -> tuple[list[str], float]:
    """Wrap text into even lines no wider than `line_width`; return them and their type size.

    The type shrinks to a third of `size` before any text is cut off with an ellipsis.
    """
    text = " ".join(unicodedata.normalize("NFC", text).split())
    smallest = size / 3
    while len(lines := _wrap(text, size, line_width, most_lines)) > most_lines and size > smallest:
        size *= _SHRINK_STEP
    if len(lines) > most_lines:
        return [*lines[: most_lines - 1], lines[most_lines - 1][:-2] + _ELLIPSIS], size
    # Narrow the lines while that adds none, so that the last is not a lone word.
    while len(lines) > 1:
        line_width *= _SHRINK_STEP
        narrower = _wrap(text, size, line_width, len(lines))
        splits_a_word = " ".join(narrower).count(" ") > " ".join(lines).count(" ")
        if len(narrower) > len(lines) or splits_a_word:
            break
        lines = narrower
    return lines, size


def _wrap(text: str, size: float, line_width: float, most_lines: int) -> list[str]:
    """Break text into lines no wider than `line_width`, stopping at one more than `most_lines`."""
    lines: list[str] = []
    line, used_width = "", 0.0
    for piece, advance in _unbreakable_pieces(text, size, line_width):
        if line and used_width + advance > line_width:
            lines.append(line)
            if len(lines) > most_lines:
                return lines
            line, used_width = "", 0.0
        line += piece if line else piece.lstrip()
        used_width += advance
    return [*lines, line] if line else lines


def _unbreakable_pieces(text: str, size: float, line_width: float) -> Iterator[tuple[str, float]]:
    """Yield each word with its width, or each letter of a word that is wider than a line.

    Chinese has no spaces, so a whole sentence may be one such word.
    """
    for word in regex.findall(r" ?[^ ]+", text):
        if (advance := width(word, size)) <= line_width:
            yield word, advance
        else:
            yield from ((letter, width(letter, size)) for letter in regex.findall(r"\X", word))


@lru_cache(maxsize=1024)
def _runs(text: str) -> tuple[_Run, ...]:
    """Split a line into runs of one font and direction, ordered from left to right."""
    font = _font_files()[0]
    runs: list[_Run] = []
    for stretch in _STRETCH.split(_in_display_order(text)):
        # Pillow shapes a word from its letters in reading order.
        is_right_to_left = bool(_RIGHT_TO_LEFT.search(stretch))
        letters_and_fonts = []
        for character in reversed(stretch) if is_right_to_left else stretch:
            # Spaces, stops and marks stay in the font of the letters before them, if it has them.
            if character.isalnum() or ord(character) not in _code_points(font):
                font = _font_for(character)
            letters_and_fonts.append((character, font))
        stretch_runs = [
            _Run("".join(character for character, _ in group), path, is_right_to_left)
            for path, group in groupby(letters_and_fonts, key=lambda pair: pair[1])
        ]
        runs += reversed(stretch_runs) if is_right_to_left else stretch_runs
    return tuple(runs)


def _in_display_order(text: str) -> str:
    """Return text ordered from left to right, by Unicode's bidirectional algorithm.

    python-bidi does not mirror brackets, so a probe is put after each bracket: if the probe comes
    back reversed, the bracket is in right-to-left text.
    """
    probed = "".join(letter + _PROBE if letter in MIRRORED else letter for letter in text)
    ordered = str(get_display(probed))
    mirrored = regex.sub(f"{_PROBE[::-1]}(.)", lambda m: MIRRORED.get(m[1], m[1]), ordered)
    return regex.sub(rf"[{_PROBE}\p{{Bidi_Control}}]", "", mirrored)


def _font_for(character: str) -> Path:
    """Return the first font that has a character, or the first of all if none has."""
    fonts = _font_files()
    return next((font for font in fonts if ord(character) in _code_points(font)), fonts[0])


@cache
def _font_files() -> list[Path]:
    """Return the fonts that the build installed, in order of preference."""
    return [_FONTS / name for name in tomllib.loads(_FONTS.with_suffix(".toml").read_text("utf-8"))]


@cache
def _code_points(path: Path) -> frozenset[int]:
    """Return the code points that a font has glyphs for."""
    with TTFont(path, lazy=True) as font:
        # The glyphs' real names are slow to read, and only their presence matters.
        font.setGlyphOrder([str(number) for number in range(font["maxp"].numGlyphs)])
        return frozenset(font.getBestCmap())


@lru_cache(maxsize=32)
def _font(path: Path, size: float) -> ImageFont.FreeTypeFont:
    return ImageFont.truetype(path, size)
