"""The columns of a page, and the order in which they are read."""

import heapq
from collections import defaultdict
from dataclasses import dataclass, field, replace
from typing import Final, NamedTuple

import numpy as np

from indexer.layout.text_lines import LONG_LINE, LOWER, Floats, Indexes, Mask, TextLines

# In heights of the body type.
_OVERHANG: Final = 1.2  # how far a line may reach past a column's edge without crossing it
_RULE_SPACE: Final = 1.3  # the white that a rule across the columns leaves

_LINES_TO_AN_EDGE: Final = 3
_LONGEST_EDGE: Final = 12  # lines: columns bend


@dataclass(eq=False)
class Leg:
    """Lines of one measure, one under another: part of a column, or a heading over several."""

    left: float
    right: float
    top: float
    lines: list[int] = field(default_factory=list)  # none, for a rule


class ColumnOrder(NamedTuple):
    """A page's lines in reading order, each with its leg's number and its column's edges."""

    lines: TextLines
    leg: Indexes
    left: Floats
    right: Floats
    overruns: Mask  # the OCR ran the line on beyond its column


def read_columns(lines: TextLines) -> ColumnOrder:
    lines = lines[np.lexsort((lines.left, lines.middle))]
    left, right = (
        -_trimmed(lines, -lines.right, -lines.left),
        _trimmed(lines, lines.left, lines.right),
    )
    overruns = (left > lines.left) | (right < lines.right)
    lines = replace(lines, left=left, right=right)
    reach = _reach(lines)
    left, right = _column_edges(lines, *reach)
    _widen_headlines(lines, left, right)
    legs = _in_reading_order(_cut_at_rules(_legs(lines, left, right), lines))
    order = np.array([line for leg in legs for line in leg.lines])
    numbers = np.repeat(np.arange(len(legs)), [len(leg.lines) for leg in legs])
    # The cells of a table's row are read from the left, whichever is highest.
    lower = np.diff(lines.middle[order]) > 0.5 * np.minimum(lines.height[order][1:], 1.5)
    rows = np.append(0, np.cumsum(lower | (np.diff(numbers) != 0)))
    order = order[np.lexsort((lines.left[order], rows))]
    return ColumnOrder(lines[order], numbers, left[order], right[order], overruns[order])


def _trimmed(lines: TextLines, starts: Floats, ends: Floats) -> Floats:
    """Where each line ends. One that is set close between two lines of running text ends with
    them, however far the OCR took it: else it would be read as a heading over the next column."""
    trimmed, middle = ends.copy(), lines.middle
    is_long = (lines.letters >= LONG_LINE) & (lines.height < 1.5)
    for shift in (0, 0.5):  # so that no column's starts fall only on the border of two strips
        strips = np.floor(starts / 6 + shift)
        order = np.lexsort((middle, strips))
        above, line, below = order[:-2], order[1:-1], order[2:]
        edge = np.maximum(ends[above], ends[below])
        overruns = (
            (strips[above] == strips[below])
            & (middle[below] - middle[above] < 3.5)
            & (is_long[above] & is_long[line] & is_long[below])
            & (edge - starts[line] > 0.85 * lines.column_width)
            & (np.abs(ends[above] - ends[below]) < 1)
            & (ends[line] > edge + _OVERHANG)
        )
        trimmed[line[overruns]] = edge[overruns]
    return trimmed


def _reach(lines: TextLines) -> tuple[Floats, Floats]:
    """Each line's block's left and right, unless the block has columns of its own."""
    count = lines.block.max() + 1
    left, right = np.full(count, np.inf), np.full(count, -np.inf)
    np.minimum.at(left, lines.block, lines.left)
    np.maximum.at(right, lines.block, lines.right)
    sizes = np.bincount(lines.block, minlength=count)
    is_long = lines.letters >= LONG_LINE
    is_full = lines.right - lines.left > 0.6 * (right - left)[lines.block]
    long, full = (np.bincount(lines.block, each, count) for each in (is_long, is_long & is_full))
    is_whole = (full >= 0.7 * long) & ((sizes <= 12) | (full > 0.3 * sizes))
    whole = (is_whole & (sizes < 0.5 * len(lines)))[lines.block]
    return (
        np.where(whole, left[lines.block], lines.left),
        np.where(whole, right[lines.block], lines.right),
    )


def _column_edges(lines: TextLines, left: Floats, right: Floats) -> tuple[Floats, Floats]:
    """The nearest edge on each side of each line. An edge starts beside running text, and goes
    up and down the page until a line crosses it."""
    centre, middle = (left + right) / 2, lines.middle
    to_left, to_right = np.full(len(lines), left.min()), np.full(len(lines), right.max())
    drawn: dict[int, list[tuple[int, int]]] = defaultdict(list)
    for x, line in _edge_starts(lines):
        if any(first <= line < last for first, last in drawn[round(x * 2)]):
            continue
        crossing = np.flatnonzero((left < x - _OVERHANG) & (right > x + _OVERHANG))
        at = int(np.searchsorted(crossing, line))
        first = int(np.searchsorted(middle, lines.bottom[crossing[at - 1]])) if at else 0
        last = len(lines)
        if at < len(crossing):
            last = int(np.searchsorted(middle, lines.top[crossing[at]]))
        drawn[round(x * 2)].append((first, last))
        beside = slice(first, last)
        np.maximum(to_left[beside], x, out=to_left[beside], where=centre[beside] > x)
        np.minimum(to_right[beside], x, out=to_right[beside], where=centre[beside] <= x)
    return to_left, to_right


def _edge_starts(lines: TextLines) -> list[tuple[float, int]]:
    """Both sides of each run of long lines that are flush with one another, and its middle line."""
    is_long = (lines.characters >= LONG_LINE) & (lines.letters > 0.5 * lines.characters)
    long = np.flatnonzero(is_long & (lines.right - lines.left > 0.55 * lines.column_width))
    left, right, middle = lines.left.tolist(), lines.right.tolist(), lines.middle.tolist()
    runs: list[list[int]] = []
    latest: dict[int, list[int]] = {}
    for line in long.tolist():
        place = round(left[line])
        for run in filter(None, map(latest.get, (place, place - 1, place + 1))):
            above = run[-1]
            if (
                len(run) < _LONGEST_EDGE
                and middle[line] - middle[above] < 5
                and abs(left[line] - left[above]) < 0.7
                and abs(right[line] - right[above]) < 3
            ):
                run.append(line)
                break
        else:
            runs.append(run := [line])
        latest[place] = run
    return [
        (x, run[len(run) // 2])
        for run in runs
        if len(run) >= _LINES_TO_AN_EDGE
        for x in (min(left[each] for each in run), max(right[each] for each in run))
    ]


def _widen_headlines(lines: TextLines, left: Floats, right: Floats) -> None:
    """A headline seldom fills its measure. It is also over each next column that is white beside
    it, and whose text starts level with the text under it."""
    size, width, middle = np.sqrt(lines.height * lines.pitch), lines.column_width, lines.middle
    is_wide = right - left > 1.5 * width
    is_text = (size < 1.3) & ~is_wide
    for line in np.flatnonzero((size > np.where(is_wide, 1.2, 1.5)) & (lines.letters >= 5)):
        near = np.arange(*np.searchsorted(middle, (lines.top[line], lines.bottom[line] + 16)))
        near = near[(near != line) & (lines.letters[near] >= 3)]
        under = near[
            is_text[near] & (left[near] < right[line] - 4) & (right[near] > left[line] + 4)
        ]
        if not len(under):
            continue
        edges = [left[line], right[line]]
        for side, (inner, outer) in enumerate(((right, left), (left, right))):
            while len(column := near[np.abs(inner[near] - edges[side]) < 4]):
                first = column[0]
                is_level = abs(lines.top[first] - lines.top[under[0]]) < 2.5
                is_clear = is_text[first] and lines.top[first] > lines.bottom[line]
                if not (is_level and is_clear and right[first] - left[first] > 8):
                    break
                edges[side] = outer[first]
        if is_wide[line] or (edges[0] < left[line] and edges[1] > right[line]):
            left[line], right[line] = edges


def _legs(lines: TextLines, left: Floats, right: Floats) -> list[Leg]:
    legs: list[Leg] = []
    unfinished: list[Leg] = []
    for line, (x0, x1, top) in enumerate(np.column_stack((left, right, lines.top)).tolist()):
        slack = min(2.5, (x1 - x0) / 3)
        above = [leg for leg in unfinished if leg.left < x1 - slack and leg.right > x0 + slack]
        if len(above) == 1 and abs(above[0].left - x0) + abs(above[0].right - x1) < 0.3 * (x1 - x0):
            leg = above[0]
            leg.left, leg.right = x0, x1
        else:
            legs.append(leg := Leg(x0, x1, top))
            unfinished = [each for each in unfinished if each not in above] + [leg]
        leg.lines.append(line)
    for leg in legs:
        half = leg.lines[len(leg.lines) // 2]
        leg.left, leg.right = float(left[half]), float(right[half])
    return legs


class _Space(NamedTuple):
    leg: Leg
    at: int  # the line below it, in the leg
    top: float
    bottom: float
    is_in_a_sentence: bool


def _cut_at_rules(legs: list[Leg], lines: TextLines) -> list[Leg]:
    """White at one height in neighbouring columns, where a sentence has no cause to stop, is a
    rule across them, as over a serial at the foot of the page."""
    spaces = []
    for leg in legs:
        own = np.array(leg.lines)
        tops, bottoms = lines.bottom[own[:-1]], lines.top[own[1:]]
        for at in np.flatnonzero(bottoms - tops > _RULE_SPACE).tolist():
            goes_on = lines.first[own[at + 1]] == LOWER and lines.letters[own[at + 1]] >= LONG_LINE
            spaces.append(_Space(leg, at + 1, tops[at], bottoms[at], bool(goes_on)))
    rows: list[list[_Space]] = []
    by_height: dict[int, list[list[_Space]]] = defaultdict(list)
    for space in sorted(spaces, key=lambda space: space.leg.left):
        band = int(space.top // 8)
        for row in (row for near in (band, band - 1, band + 1) for row in by_height[near]):
            last = row[-1]
            shared = min(last.bottom, space.bottom) - max(last.top, space.top)
            if abs(space.leg.left - last.leg.right) < 4 and shared > 0.6 * _RULE_SPACE:
                row.append(space)
                break
        else:
            rows.append([space])
            by_height[band].append(rows[-1])
    rules = [row for row in rows if len(row) >= 2 and any(s.is_in_a_sentence for s in row[1:])]
    cuts = sorted((space for row in rules for space in row), key=lambda space: -space.at)
    for leg, at, _, bottom, _ in cuts:
        legs.append(Leg(leg.left, leg.right, bottom, leg.lines[at:]))
        del leg.lines[at:]
    return legs + [
        Leg(row[0].leg.left, row[-1].leg.right, min(space.bottom for space in row) - 0.01)
        for row in rules
    ]


def _in_reading_order(legs: list[Leg]) -> list[Leg]:
    """Always the leftmost of those that have nothing unread above them."""
    legs = sorted(legs, key=lambda leg: leg.top)
    sides = []
    for leg in legs:
        slack = min(2.5, (leg.right - leg.left) / 3)
        sides.append((leg.left + slack, leg.right - slack))
    places = np.searchsorted(np.unique(sides), sides).tolist()
    lowest = np.full(2 * len(legs), -1)
    below: list[list[int]] = [[] for _ in legs]
    unread_above = []
    for number, (first, last) in enumerate(places):
        above = set(lowest[first : last + 1].tolist()) - {-1}
        for each in above:
            below[each].append(number)
        unread_above.append(len(above))
        lowest[first : last + 1] = number
    ready = sorted((leg.left, n) for n, leg in enumerate(legs) if not unread_above[n])
    ordered = []
    while ready:
        _, number = heapq.heappop(ready)
        ordered.append(legs[number])
        for each in below[number]:
            unread_above[each] -= 1
            if not unread_above[each]:
                heapq.heappush(ready, (legs[each].left, each))
    return [leg for leg in ordered if leg.lines]
