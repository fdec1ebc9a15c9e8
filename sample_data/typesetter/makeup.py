"""Makes up a page: places what spans columns, then fills every column to its foot."""

import itertools
import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from sample_data.typesetter.composing import DISPLAY_BODY, HEADINGS, Row, compose
from sample_data.typesetter.manuscript import Piece

DPI = 400
WIDTH, HEIGHT = 3400, 4400
MARGIN = 150
COLUMNS = 4
GUTTER = 44
MEASURE = (WIDTH - 2 * MARGIN - (COLUMNS - 1) * GUTTER) // COLUMNS
BODY_SIZES = range(58, 45, -1)
RULE_DEPTH = 56


class Box(NamedTuple):
    left: int
    top: int
    right: int
    bottom: int

    @classmethod
    def around(cls, boxes: Iterable["Box"]) -> "Box":
        lefts, tops, rights, bottoms = zip(*boxes, strict=True)
        return cls(min(lefts), min(tops), max(rights), max(bottoms))

    def grown(self, by: int) -> "Box":
        return Box(self.left - by, self.top - by, self.right + by, self.bottom + by)


@dataclass(frozen=True)
class Placed:
    row: Row
    box: Box

    def word_boxes(self) -> list[Box]:
        """The extent of each word's ink."""
        boxes = []
        for word in self.row.words:
            inks = []
            for run in word.runs:
                x, y = self.box.left + run.x, self.box.top + run.baseline
                left, top, right, bottom = map(round, run.font.getbbox(run.text, anchor="ls"))
                inks.append(Box(x + left, y + top, x + right, y + bottom))
            boxes.append(Box.around(inks).grown(2))
        return boxes


@dataclass(frozen=True)
class Zone:
    """A rectangle of one piece: its heading, its picture, or its text in one column."""

    piece: Piece
    rows: tuple[Placed, ...]

    @property
    def box(self) -> Box:
        return Box.around(box for row in self.rows for box in (row.box, *row.word_boxes()))


@dataclass(frozen=True)
class Forme:
    """A page locked up for printing."""

    top: int
    body: int
    rows: tuple[Placed, ...]
    """In reading order."""

    def zones(self) -> list[Zone]:
        def kind(placed: Placed) -> tuple[Piece, int, bool, bool]:
            row = placed.row
            heading = row.paragraph is not None and row.paragraph.style in HEADINGS
            return row.piece, placed.box.left, heading, row.kind == "picture"

        matter = (placed for placed in self.rows if placed.row.kind in ("type", "picture"))
        return [Zone(key[0], tuple(rows)) for key, rows in itertools.groupby(matter, kind)]


def column_left(column: int) -> int:
    return MARGIN + column * (MEASURE + GUTTER)


def make_up(pieces: list[Piece], top: int) -> Forme:
    """Fill the page below `top`, in the largest type that lets all the copy in."""
    heads, feet = [top] * COLUMNS, [HEIGHT - MARGIN] * COLUMNS
    placed = [row for piece in pieces if piece.columns for row in _span(piece, heads, feet)]
    slots = [
        Box(column_left(column), head, column_left(column) + MEASURE, foot)
        for column, (head, foot) in enumerate(zip(heads, feet, strict=True))
    ]
    running = [piece for piece in pieces if not piece.columns]
    if not running:
        return Forme(top, DISPLAY_BODY, tuple(placed))
    for body in BODY_SIZES:
        galley = [row for piece in running for row in _ruled_off(piece, body)]
        if columns := _divide(galley, slots):
            for rows, slot in zip(columns, slots, strict=True):
                placed += _stack(rows, slot)
            placed.sort(key=lambda each: pieces.index(each.row.piece))
            return Forme(top, body, tuple(placed))
    raise ValueError(f"too much copy for the page that begins with {pieces[0].article!r}")


def _ruled_off(piece: Piece, body: int) -> list[Row]:
    return [Row(piece, 24, "rule", space=14, keep=True), *compose(piece, MEASURE, body)]


def _span(piece: Piece, heads: list[int], feet: list[int]) -> Iterator[Placed]:
    """Set a piece across its columns, and take the room from their heads or feet."""
    assert piece.columns
    first, last = piece.columns[0], piece.columns[-1]
    left, right = column_left(first), column_left(last) + MEASURE
    rows = compose(piece, right - left, DISPLAY_BODY + 4)
    rule = Row(piece, RULE_DEPTH, "rule" if "scene" in piece.options else "white")
    rows = [*rows, rule] if "head" in piece.options else [rule, *rows]
    depth = _depth(rows)
    if "head" in piece.options:
        top = max(heads[first : last + 1])
        heads[first : last + 1] = [top + depth] * len(piece.columns)
    else:
        top = min(feet[first : last + 1]) - depth
        feet[first : last + 1] = [top] * len(piece.columns)
    return _stack(rows, Box(left, top, right, top + depth))


def _divide(galley: list[Row], slots: list[Box]) -> list[list[Row]] | None:
    """Share the galley among the columns so that the white is spread most evenly."""
    ends = [end for end, row in enumerate(galley, 1) if not row.keep]
    tops = [n for n, row in enumerate(galley) if row.kind == "rule" and "top" in row.piece.options]
    best: dict[int, tuple[float, list[list[Row]]]] = {0: (0.0, [])}
    for slot in slots:
        reached, best = best, {}
        for start, (cost, columns) in reached.items():
            limit = min((top for top in tops if top > start), default=len(galley))
            for end in (end for end in ends if start < end <= limit):
                rows = galley[start + (galley[start].kind == "rule") : end]
                slack = slot.bottom - slot.top - _depth(rows)
                if slack < 0:
                    break
                total = cost + (slack / (sum(map(_stretchability, rows[1:])) or 1)) ** 2
                if total < best.get(end, (math.inf,))[0]:
                    best[end] = (total, [*columns, rows])
    return best[len(galley)][1] if len(galley) in best else None


def _depth(rows: list[Row]) -> int:
    return sum(row.height + row.space for row in rows) - rows[0].space


def _stretchability(row: Row) -> int:
    return row.space + 1


def _stack(rows: list[Row], slot: Box) -> Iterator[Placed]:
    """Lead the rows out until they reach the foot of the slot."""
    stretch = (slot.bottom - slot.top - _depth(rows)) / (sum(map(_stretchability, rows[1:])) or 1)
    y = float(slot.top)
    for number, row in enumerate(rows):
        if number:
            y += row.space + stretch * _stretchability(row)
        yield Placed(row, Box(slot.left, round(y), slot.right, round(y) + row.height))
        y += row.height
