"""A page's printed lines, measured: where each is, how large its type, and what it is made of."""

from dataclasses import dataclass
from functools import cache
from typing import Final

import numpy as np
from numpy.typing import NDArray

from indexer.model import BROKEN, LINE_END, Words, is_right_to_left

Floats = NDArray[np.float64]
Indexes = NDArray[np.intp]
Mask = NDArray[np.bool_]

OTHER, LOWER, UPPER, DIGIT, STOP = range(5)
LONG_LINE: Final = 18  # characters: a line of running text has more


@dataclass(frozen=True)
class TextLines:
    """Parallel arrays. Places are on the straightened page, in heights of its body type, and a
    page that is read from the right is mirrored."""

    start: Indexes  # of its words
    stop: Indexes
    block: Indexes
    left: Floats
    right: Floats
    top: Floats
    bottom: Floats
    height: Floats  # of its type
    pitch: Floats  # the width of its letters, where the body type's is 1
    characters: Floats
    letters: Floats
    capitals: Floats  # as a share of its letters
    digits: Floats  # as a share of its characters
    first: Indexes  # the kind of its first character
    last: Indexes
    opens_in_capitals: Mask
    is_broken: Mask

    def __len__(self) -> int:
        return len(self.start)

    def __getitem__(self, chosen: Indexes) -> "TextLines":
        return TextLines(**{name: values[chosen] for name, values in vars(self).items()})

    @property
    def middle(self) -> Floats:
        return (self.top + self.bottom) / 2

    @property
    def column_width(self) -> float:
        widths = (self.right - self.left)[self.characters >= LONG_LINE]
        return float(np.median(widths if len(widths) else self.right - self.left))


def character_kinds(text: str) -> NDArray[np.uint8]:
    points = np.frombuffer(text.encode("utf-32-le", "replace"), np.uint32)
    return _kinds().take(points, mode="clip")


def measure_lines(words: Words, blocks: Indexes, turned: Mask) -> TextLines | None:
    """`blocks` numbers each word's block; one whose words are `turned` counts as one line.

    None if the page has no level lines to go by.
    """
    placed = (words.boxes[:, 2:] > 0).all(axis=1)
    level = placed & ~turned
    if 2 * level.sum() <= len(words):
        return None
    ends = (words.flags & LINE_END > 0) & ~turned
    ends[:-1] |= blocks[1:] != blocks[:-1]
    # A word with no place goes wherever the one before it does.
    nearest = np.maximum.accumulate(np.where(placed, np.arange(len(words)), placed.argmax()))
    x, y, w, h = words.boxes[nearest].astype(np.float64).T
    lengths = np.fromiter(map(len, words.text), np.intp, len(words))
    sample = level & (lengths >= 3) if (level & (lengths >= 3)).any() else level
    body = float(np.median(h[sample]))
    if is_right_to_left("".join(words.text[:: len(words) // 50 + 1])):
        x = -x - w
    across, down = np.abs(np.diff(x))[~ends[:-1]], np.abs(np.diff(y))[~ends[:-1]]
    if 2 * (down > across).sum() > len(down):
        return None
    slope = _slope(x + w / 2, y + h / 2, _starts(ends), body)
    x, y, w, h = (x + slope * y) / body, (y - slope * x) / body, w / body, h / body
    ends[:-1] |= _crosses_gutter(x, y, w, h, ends) & level[1:]

    start = _starts(ends)
    stop = np.append(start[1:], len(words))
    kinds = character_kinds("".join(words.text) + " ")
    offsets = np.append(0, np.cumsum(lengths))

    def count(kind: int, first: Indexes, last: Indexes) -> Floats:
        running = np.append(0.0, np.cumsum(kinds == kind))
        return running[offsets[last]] - running[offsets[first]]  # type: ignore[no-any-return]

    weights = np.maximum(lengths, 0.01) * np.where(placed, 1, 0.01)
    characters = np.add.reduceat(weights, start)
    height = np.add.reduceat(h * weights, start) / characters
    middle = np.add.reduceat((y + h / 2) * weights, start) / characters
    pitch = np.add.reduceat(w * placed, start) / characters
    upper = count(UPPER, start, stop)
    letters = upper + count(LOWER, start, stop)
    return TextLines(
        start=start,
        stop=stop,
        block=blocks[start],
        left=np.minimum.reduceat(x, start),
        right=np.maximum.reduceat(x + w, start),
        top=middle - height / 2,
        bottom=middle + height / 2,
        height=height,
        pitch=np.maximum(pitch / np.median(w[sample] / np.maximum(lengths[sample], 1)), 0.01),
        characters=characters,
        letters=letters,
        capitals=upper / np.maximum(letters, 1),
        digits=count(DIGIT, start, stop) / np.maximum(characters, 1),
        first=kinds[offsets[start]].astype(np.intp),
        last=kinds[offsets[stop] - 1].astype(np.intp),
        opens_in_capitals=count(UPPER, start, start + 1) >= np.maximum(3, 0.6 * lengths[start]),
        is_broken=words.flags[stop - 1] & BROKEN > 0,
    )


def _starts(ends: Mask) -> Indexes:
    return np.append(0, np.flatnonzero(ends[:-1]) + 1)


def _slope(x: Floats, y: Floats, start: Indexes, body: float) -> float:
    last = np.append(start[1:], len(x)) - 1
    run, rise = x[last] - x[start], y[last] - y[start]
    long = run > 8 * body
    if long.sum() < 10:
        return 0.0
    slopes = np.sort(rise[long] / run[long])
    return float(np.clip(slopes[len(slopes) // 4 : -len(slopes) // 4].mean(), -0.1, 0.1))


def _crosses_gutter(x: Floats, y: Floats, w: Floats, h: Floats, ends: Mask) -> Mask:
    """After which words the OCR has run a line of body type on into the next column.

    The next word starts where lines above and below it do: either the OCR's own lines, or those
    that have a wide space just there. Any line is parted at a very wide space.
    """
    start = _starts(ends)
    line = np.cumsum(ends[:-1])
    before = x[1:] - np.minimum.reduceat(x, start)[line]
    after = np.maximum.reduceat(x + w, start)[line] - x[1:]
    space = x[1:] - x[:-1] - w[:-1]
    inner = np.flatnonzero(~ends[:-1] & (before > 12) & (after > 10) & (h[1:] < 1.6)) + 1
    crosses: Mask = ~ends[:-1] & (space > 8 * np.maximum(h[1:], 1))
    if not len(inner):
        return crosses
    # Places are sorted by strip of the page and then by height, so each count is two searches.
    span = np.ptp(y) + 20

    def count(starts: Indexes, upper: float, lower: float) -> Indexes:
        keys = np.sort(np.round(x[starts] * 2) * span + y[starts])
        here = (np.round(x[inner] * 2) + np.array([[-1], [0], [1]])) * span + y[inner]
        found = np.searchsorted(keys, here + lower) - np.searchsorted(keys, here + upper)
        return found.sum(axis=0)  # type: ignore[no-any-return]

    long = start[np.diff(start, append=len(x)) >= 3]
    is_wide = space[inner - 1] > 0.8
    between = (count(long, -6, -0.5) >= 1) & (count(long, 0.5, 6) >= 1) & (count(long, -6, 6) >= 3)
    either = np.append(long, inner[is_wide])
    in_a_gutter = is_wide & (np.maximum(count(either, -8, 0.5), count(either, -0.5, 8)) >= 5)
    crosses[inner[between | in_a_gutter] - 1] = True
    return crosses


@cache
def _kinds() -> NDArray[np.uint8]:
    """By code point. The last stands for all beyond it, which are mostly letters with no case."""
    return np.array([*(_kind(chr(point)) for point in range(0x2100)), LOWER], np.uint8)


def _kind(character: str) -> int:
    if character.isalpha():
        return UPPER if character.isupper() else LOWER
    if character.isdigit() or character in "¼½¾":
        return DIGIT
    return STOP if character in '.!?"”“»«)…' else OTHER
