"""Splits a page's words into printed lines, and measures each line's place, type and characters."""

from dataclasses import dataclass
from functools import cache
from typing import Final

import numpy as np
from numpy.typing import NDArray

from indexer.model import BROKEN, LINE_END, Words, is_right_to_left

Floats = NDArray[np.float64]
Indexes = NDArray[np.intp]
Mask = NDArray[np.bool_]

# Kinds of character. STOP is punctuation that can end a sentence.
OTHER, LOWER, UPPER, DIGIT, STOP = range(5)
LONG_LINE: Final = 18  # characters: a line of running text has more


@dataclass(frozen=True)
class TextLines:
    """A page's lines, as parallel arrays with one entry for each line.

    Positions are on the straightened page, and their unit is the height of the page's body type. A
    page that is read from the right is mirrored.
    """

    start: Indexes  # the line is words[start:stop]
    stop: Indexes
    block: Indexes  # the number of the OCR block that holds the line
    left: Floats
    right: Floats
    top: Floats
    bottom: Floats
    height: Floats  # of the line's type
    pitch: Floats  # the width of a letter, where the body type's is 1
    characters: Floats  # a count, as is `letters`
    letters: Floats
    capitals: Floats  # as a share of its letters
    digits: Floats  # as a share of its characters
    first: Indexes  # the kind of the first character
    last: Indexes  # the kind of the last character
    opens_in_capitals: Mask  # the first word is in capitals
    is_broken: Mask  # the last word is hyphenated onto the next line

    def __len__(self) -> int:
        return len(self.start)

    def __getitem__(self, indexes: Indexes) -> "TextLines":
        return TextLines(**{name: values[indexes] for name, values in vars(self).items()})

    @property
    def middle(self) -> Floats:
        return (self.top + self.bottom) / 2

    @property
    def column_width(self) -> float:
        """The usual width of a line of running text."""
        widths = (self.right - self.left)[self.characters >= LONG_LINE]
        return float(np.median(widths if len(widths) else self.right - self.left))


def character_kinds(text: str) -> NDArray[np.uint8]:
    """Return the kind (LOWER, UPPER, DIGIT, STOP or OTHER) of each character in `text`."""
    code_points = np.frombuffer(text.encode("utf-32-le", "replace"), np.uint32)
    return _kind_table().take(code_points, mode="clip")


def measure_lines(words: Words, blocks: Indexes, is_turned: Mask) -> TextLines | None:
    """Split a page's words into lines and measure them. Return None if too few lines are level.

    `blocks` gives each word's block number. A block whose words are turned on their side counts as
    one line.
    """
    has_box = (words.boxes[:, 2:] > 0).all(axis=1)
    is_level = has_box & ~is_turned
    if 2 * is_level.sum() <= len(words):
        return None
    ends_line = (words.flags & LINE_END > 0) & ~is_turned
    ends_line[:-1] |= blocks[1:] != blocks[:-1]
    # A word with no box borrows the box of the word before it.
    boxed_word = np.maximum.accumulate(np.where(has_box, np.arange(len(words)), has_box.argmax()))
    x, y, w, h = words.boxes[boxed_word].astype(np.float64).T
    lengths = np.fromiter(map(len, words.text), np.intp, len(words))
    is_sample = is_level & (lengths >= 3) if (is_level & (lengths >= 3)).any() else is_level
    body_height = float(np.median(h[is_sample]))
    if is_right_to_left("".join(words.text[:: len(words) // 50 + 1])):
        x = -x - w
    across, down = np.abs(np.diff(x))[~ends_line[:-1]], np.abs(np.diff(y))[~ends_line[:-1]]
    if 2 * (down > across).sum() > len(down):  # most lines run down the page
        return None
    slope = _slope(x + w / 2, y + h / 2, _line_starts(ends_line), body_height)
    # Straighten the page, and change the unit from pixels to heights of the body type.
    x, y = (x + slope * y) / body_height, (y - slope * x) / body_height
    w, h = w / body_height, h / body_height
    ends_line[:-1] |= _crosses_gutter(x, y, w, h, ends_line) & is_level[1:]

    start = _line_starts(ends_line)
    stop = np.append(start[1:], len(words))
    kinds = character_kinds("".join(words.text) + " ")
    offsets = np.append(0, np.cumsum(lengths))

    def count(kind: int, first: Indexes, last: Indexes) -> Floats:
        """Count the characters of one kind in each range of words[first:last]."""
        running = np.append(0.0, np.cumsum(kinds == kind))
        return running[offsets[last]] - running[offsets[first]]  # type: ignore[no-any-return]

    # A line's measures are means over its words, weighted by length. A borrowed box barely counts.
    weights = np.maximum(lengths, 0.01) * np.where(has_box, 1, 0.01)
    characters = np.add.reduceat(weights, start)
    height = np.add.reduceat(h * weights, start) / characters
    middle = np.add.reduceat((y + h / 2) * weights, start) / characters
    pitch = np.add.reduceat(np.where(has_box, w, 0), start) / characters
    body_pitch = np.median(w[is_sample] / np.maximum(lengths[is_sample], 1))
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
        pitch=np.maximum(pitch / body_pitch, 0.01),
        characters=characters,
        letters=letters,
        capitals=upper / np.maximum(letters, 1),
        digits=count(DIGIT, start, stop) / np.maximum(characters, 1),
        first=kinds[offsets[start]].astype(np.intp),
        last=kinds[offsets[stop] - 1].astype(np.intp),
        opens_in_capitals=count(UPPER, start, start + 1) >= np.maximum(3, 0.6 * lengths[start]),
        is_broken=words.flags[stop - 1] & BROKEN > 0,
    )


def _line_starts(ends_line: Mask) -> Indexes:
    """Return the index of each line's first word."""
    return np.append(0, np.flatnonzero(ends_line[:-1]) + 1)


def _slope(x: Floats, y: Floats, start: Indexes, body_height: float) -> float:
    """Estimate the page's skew, as the mean slope of the middle half of its long lines."""
    last = np.append(start[1:], len(x)) - 1
    run, rise = x[last] - x[start], y[last] - y[start]
    is_long = run > 8 * body_height
    if is_long.sum() < 10:
        return 0.0
    slopes = np.sort(rise[is_long] / run[is_long])
    return float(np.clip(slopes[len(slopes) // 4 : -len(slopes) // 4].mean(), -0.1, 0.1))


def _crosses_gutter(x: Floats, y: Floats, w: Floats, h: Floats, ends_line: Mask) -> Mask:
    """Mark each word after which the OCR has run a line of body type on into the next column.

    The sign is that the next word starts where lines above and below it start: either the OCR's
    own lines, or lines that have a wide space just there. Any line is split at a very wide space.
    """
    start = _line_starts(ends_line)
    line = np.cumsum(ends_line[:-1])
    width_before = x[1:] - np.minimum.reduceat(x, start)[line]
    width_after = np.maximum.reduceat(x + w, start)[line] - x[1:]
    space = x[1:] - x[:-1] - w[:-1]
    crosses: Mask = ~ends_line[:-1] & (space > 8 * np.maximum(h[1:], 1))
    # The words that could start a column: they have a column's width of their line on each side.
    has_room = (width_before > 12) & (width_after > 10)
    candidates = np.flatnonzero(~ends_line[:-1] & has_room & (h[1:] < 1.6)) + 1
    if not len(candidates):
        return crosses
    # Words are sorted by narrow strip of the page and then by height, so a count is two searches.
    strip_length = np.ptp(y) + 20

    def count_aligned(words: Indexes, upper: float, lower: float) -> Indexes:
        """Count the `words` that start in line with each candidate, `upper` to `lower` below it."""
        keys = np.sort(np.round(x[words] * 2) * strip_length + y[words])
        nearby_strips = np.round(x[candidates] * 2) + np.array([[-1], [0], [1]])
        origins = nearby_strips * strip_length + y[candidates]
        counts = np.searchsorted(keys, origins + lower) - np.searchsorted(keys, origins + upper)
        return counts.sum(axis=0)  # type: ignore[no-any-return]

    line_openers = start[np.diff(start, append=len(x)) >= 3]  # of lines with three words or more
    is_among_line_starts = (
        (count_aligned(line_openers, -6, -0.5) >= 1)
        & (count_aligned(line_openers, 0.5, 6) >= 1)
        & (count_aligned(line_openers, -6, 6) >= 3)
    )
    follows_wide_space = space[candidates - 1] > 0.8
    openers = np.append(line_openers, candidates[follows_wide_space])
    aligned = np.maximum(count_aligned(openers, -8, 0.5), count_aligned(openers, -0.5, 8))
    follows_gutter = follows_wide_space & (aligned >= 5)
    crosses[candidates[is_among_line_starts | follows_gutter] - 1] = True
    return crosses


@cache
def _kind_table() -> NDArray[np.uint8]:
    """Return a table of character kinds, indexed by code point.

    The last entry stands for all higher code points, which are mostly letters with no case.
    """
    return np.array([*(_kind(chr(point)) for point in range(0x2100)), LOWER], np.uint8)


def _kind(character: str) -> int:
    if character.isalpha():
        return UPPER if character.isupper() else LOWER
    if character.isdigit() or character in "¼½¾":
        return DIGIT
    return STOP if character in '.!?"”“»«)…' else OTHER
