"""An article's lines as the OCR has them, and the direction in which each is read."""

from collections.abc import Iterable, Sequence
from hashlib import blake2b
from itertools import pairwise
from typing import Final, NamedTuple

import numpy as np

from indexer.model import (
    BROKEN,
    LINE_END,
    NO_BOX,
    NO_SPACE,
    Article,
    Box,
    Words,
    enclosing,
    is_right_to_left,
)

ID_BYTES: Final = 6
_UPRIGHT_SHAPE: Final = 1.5  # a line of several words is never so much taller than it is wide


class PrintedLine(NamedTuple):
    """The article's strings from `start` up to `stop`.

    Its id comes from its page, place and text, so it holds whichever article the line is in.
    """

    id: str
    page: str
    box: Box
    text: str
    start: int
    stop: int
    zone: int  # as an index of the article's


class Direction(NamedTuple):
    """Turns boxes so that text runs to the right and lines follow downwards, and back."""

    is_vertical: bool = False
    runs_back: bool = False
    lines_go_back: bool = False

    def upright(self, box: Sequence[int]) -> Box:
        x, y, w, h = box
        return self._mirrored(y, x, h, w) if self.is_vertical else self._mirrored(x, y, w, h)

    def on_page(self, box: Sequence[int]) -> Box:
        x, y, w, h = self._mirrored(*box)
        x, y = max(x, 0), max(y, 0)
        return Box(y, x, h, w) if self.is_vertical else Box(x, y, w, h)

    def _mirrored(self, x: int, y: int, w: int, h: int) -> Box:
        return Box(-x - w if self.runs_back else x, -y - h if self.lines_go_back else y, w, h)


# By quarter turns anticlockwise. The last is also that of vertical Chinese and Japanese.
_TURNED: Final = (
    Direction(),
    Direction(is_vertical=True, runs_back=True),
    Direction(runs_back=True, lines_go_back=True),
    Direction(is_vertical=True, lines_go_back=True),
)


def printed_lines(article: Article) -> list[PrintedLine]:
    """In reading order. A line is cut where a zone ends in the middle of it."""
    words = article.words
    boxes, flags = words.boxes.tolist(), words.flags.tolist()
    ends = np.flatnonzero(words.flags & LINE_END) + 1
    lines: dict[str, PrintedLine] = {}
    whole = line_id(*words.text)
    for number, zone in enumerate(article.zones):
        inner = ends[slice(*ends.searchsorted((zone.start + 1, zone.stop)))].tolist()
        for start, stop in pairwise((zone.start, *inner, zone.stop) * (zone.start < zone.stop)):
            text = line_text(words.text[start:stop], flags[start:stop])
            box = enclosing(boxes[start:stop])
            key = line_id(zone.page, text, str(tuple(box)) if box else f"{whole} {start}")
            while key in lines:
                key = line_id(key)
            lines[key] = PrintedLine(key, zone.page, box or NO_BOX, text, start, stop, number)
    return list(lines.values())


def line_id(*parts: str) -> str:
    return blake2b("\n".join(parts).encode(), digest_size=ID_BYTES).hexdigest()


def line_text(strings: Iterable[str], flags: Sequence[int]) -> str:
    """With the hyphen of a word that is broken at its end."""
    after = ["" if each & (BROKEN | NO_SPACE) else " " for each in flags]
    if flags and flags[-1] & BROKEN:
        after[-1] = "-"
    return " ".join("".join(map(str.__add__, strings, after)).split())


def text_of(words: Words, start: int, stop: int) -> str:
    return line_text(words.text[start:stop], words.flags[start:stop].tolist())


def unspaced_runs(words: Words, strings: range) -> list[range]:
    """A line's strings, in runs that have no space between them."""
    starts = [at + 1 for at in strings[:-1] if not words.flags[at] & (BROKEN | NO_SPACE)]
    edges = [strings.start, *starts, strings.stop] if strings else []
    return [range(*pair) for pair in pairwise(edges)]


def direction_of(article: Article, line: PrintedLine) -> Direction:
    turns = round(article.zones[line.zone].rotation / 90) % 4
    if not turns and len(line.text) > 2 and line.box.h > _UPRIGHT_SHAPE * line.box.w:
        first, last = article.words.boxes[[line.start, line.stop - 1], 1]
        turns = 1 if last < first else 3
    direction = _TURNED[turns]
    return direction._replace(runs_back=direction.runs_back != is_right_to_left(line.text))
