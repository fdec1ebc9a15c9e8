"""Lays out a page: places the pieces that span columns, then fills every column to its foot."""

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
COLUMN_WIDTH = (WIDTH - 2 * MARGIN - (COLUMNS - 1) * GUTTER) // COLUMNS
BODY_SIZES = range(58, 45, -1)
RULE_HEIGHT = 56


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
class PlacedRow:
    """A row with its place on the page."""

    row: Row
    box: Box

    def word_boxes(self) -> list[Box]:
        """Return the box around each word's ink."""
        boxes = []
        for word in self.row.words:
            run_boxes = []
            for run in word.runs:
                x, y = self.box.left + run.x, self.box.top + run.baseline
                left, top, right, bottom = map(round, run.font.getbbox(run.text, anchor="ls"))
                run_boxes.append(Box(x + left, y + top, x + right, y + bottom))
            boxes.append(Box.around(run_boxes).grown(2))
        return boxes


@dataclass(frozen=True)
class Zone:
    """A rectangle of one piece: its heading, its picture, or its text in one column."""

    piece: Piece
    rows: tuple[PlacedRow, ...]

    @property
    def box(self) -> Box:
        return Box.around(box for row in self.rows for box in (row.box, *row.word_boxes()))


@dataclass(frozen=True)
class Forme:
    """A page that is laid out: where its columns begin, its body type size, and its rows."""

    top: int
    body: int
    rows: tuple[PlacedRow, ...]
    """In reading order."""

    def zones(self) -> list[Zone]:
        """Group the rows of type and pictures into zones, in reading order."""

        def zone_key(placed: PlacedRow) -> tuple[Piece, int, bool, bool]:
            row = placed.row
            is_heading = row.paragraph is not None and row.paragraph.style in HEADINGS
            return row.piece, placed.box.left, is_heading, row.kind == "picture"

        printed_rows = (placed for placed in self.rows if placed.row.kind in ("type", "picture"))
        return [
            Zone(key[0], tuple(rows)) for key, rows in itertools.groupby(printed_rows, zone_key)
        ]


def column_left(column: int) -> int:
    return MARGIN + column * (COLUMN_WIDTH + GUTTER)


def make_up(pieces: list[Piece], top: int) -> Forme:
    """Lay out the page below `top`, in the largest type at which all the copy fits."""
    column_tops, column_bottoms = [top] * COLUMNS, [HEIGHT - MARGIN] * COLUMNS
    placed = [
        row
        for piece in pieces
        if piece.columns
        for row in _place_across_columns(piece, column_tops, column_bottoms)
    ]
    slots = [
        Box(column_left(column), head, column_left(column) + COLUMN_WIDTH, foot)
        for column, (head, foot) in enumerate(zip(column_tops, column_bottoms, strict=True))
    ]
    running = [piece for piece in pieces if not piece.columns]
    if not running:
        return Forme(top, DISPLAY_BODY, tuple(placed))
    for body in BODY_SIZES:
        galley = [row for piece in running for row in _rows_under_rule(piece, body)]
        if columns := _divide_among_columns(galley, slots):
            for rows, slot in zip(columns, slots, strict=True):
                placed += _stack(rows, slot)
            placed.sort(key=lambda placed_row: pieces.index(placed_row.row.piece))
            return Forme(top, body, tuple(placed))
    raise ValueError(f"too much copy for the page that begins with {pieces[0].article!r}")


def _rows_under_rule(piece: Piece, body: int) -> list[Row]:
    """Set a piece in one column's width, under the rule that parts it from the piece above."""
    return [
        Row(piece, 24, "rule", space=14, keep_with_next=True),
        *compose(piece, COLUMN_WIDTH, body),
    ]


def _place_across_columns(
    piece: Piece, column_tops: list[int], column_bottoms: list[int]
) -> Iterator[PlacedRow]:
    """Place a piece across its columns, and shorten them in `column_tops` or `column_bottoms`."""
    assert piece.columns
    first, last = piece.columns[0], piece.columns[-1]
    left, right = column_left(first), column_left(last) + COLUMN_WIDTH
    rows = compose(piece, right - left, DISPLAY_BODY + 4)
    rule = Row(piece, RULE_HEIGHT, "rule" if "scene" in piece.options else "white")
    rows = [*rows, rule] if "head" in piece.options else [rule, *rows]
    height = _height(rows)
    if "head" in piece.options:
        top = max(column_tops[first : last + 1])
        column_tops[first : last + 1] = [top + height] * len(piece.columns)
    else:
        top = min(column_bottoms[first : last + 1]) - height
        column_bottoms[first : last + 1] = [top] * len(piece.columns)
    return _stack(rows, Box(left, top, right, top + height))


def _divide_among_columns(galley: list[Row], slots: list[Box]) -> list[list[Row]] | None:
    """Divide rows among the columns so that white is spread most evenly; None if too many."""
    ends = [end for end, row in enumerate(galley, 1) if not row.keep_with_next]
    forced_tops = [
        n for n, row in enumerate(galley) if row.kind == "rule" and "top" in row.piece.options
    ]
    # By the number of rows placed so far: the least cost of placing them, and their columns.
    best: dict[int, tuple[float, list[list[Row]]]] = {0: (0.0, [])}
    for slot in slots:
        reached, best = best, {}
        for start, (cost, columns) in reached.items():
            limit = min((top for top in forced_tops if top > start), default=len(galley))
            for end in (end for end in ends if start < end <= limit):
                # A rule is not printed at the top of a column.
                first = start + 1 if galley[start].kind == "rule" else start
                rows = galley[first:end]
                slack = slot.bottom - slot.top - _height(rows)
                if slack < 0:
                    break
                total = cost + (slack / (sum(map(_stretchability, rows[1:])) or 1)) ** 2
                if total < best.get(end, (math.inf,))[0]:
                    best[end] = (total, [*columns, rows])
    return best[len(galley)][1] if len(galley) in best else None


def _height(rows: list[Row]) -> int:
    """Return the least height of rows set one under another."""
    return sum(row.height + row.space for row in rows) - rows[0].space


def _stretchability(row: Row) -> int:
    """Return the weight by which the gap above a row shares in a column's spare white."""
    return row.space + 1


def _stack(rows: list[Row], slot: Box) -> Iterator[PlacedRow]:
    """Place rows down a slot, widening the gaps until the last reaches its foot."""
    stretch = (slot.bottom - slot.top - _height(rows)) / (sum(map(_stretchability, rows[1:])) or 1)
    y = float(slot.top)
    for number, row in enumerate(rows):
        if number:
            y += row.space + stretch * _stretchability(row)
        yield PlacedRow(row, Box(slot.left, round(y), slot.right, round(y) + row.height))
        y += row.height
