"""Find the words that look like a string, at a cost that does not grow with the vocabulary.

A word is filed under many outlines of itself: with a letter or two left out, with letters of
like shape made one, by its ends alone. A string's neighbours share one of its outlines.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cache
from itertools import combinations
from typing import NamedTuple

import numpy as np

from indexer.search.tolerance import alphabet
from indexer.search.tolerance.alphabet import LONGEST, SYMBOL, Symbols
from indexer.search.tolerance.keys import POWERS, Indices, Keys


class Blur:
    """A way of seeing words in which letters of one group are the same."""

    def __init__(self, number: int, groups: str, strokes: Mapping[str, int] | None = None) -> None:
        self._symbols = alphabet.table(
            {letter: group[0] for group in groups.split() for letter in group}
        )
        self._strokes = None
        if strokes:
            self._strokes = (np.arange(256) > 0).astype(np.intp)
            self._strokes[[SYMBOL[letter] for letter in strokes]] = list(strokes.values())
        self.salt = np.uint64(
            pow(0xD6E8FEB86659FD93, number, 2**64)
        )  # keeps its keys apart from other blurs'

    def __call__(self, rows: Symbols) -> Symbols:
        blurred = self._symbols.take(rows)
        if self._strokes is None:
            return blurred
        strokes = self._strokes.take(rows)
        sizes = strokes.sum(axis=1)
        run = np.repeat(blurred.ravel(), strokes.ravel())
        return alphabet.rows(run, np.cumsum(sizes) - sizes, np.minimum(sizes, LONGEST))


LETTERS = Blur(0, "")
SHAPES = Blur(1, "eoc06 iltf1 nu bh s5 vy инп шщ")
LONG_S = Blur(2, "eoc iltf1s nu")
# `m` is three upright strokes, as are `rn`, `in` and `ui`.
STROKES = Blur(3, "eocas0568 iltfr1jnuhm vyw gq9", {"n": 2, "u": 2, "h": 2, "m": 3, "w": 2})
_ROUGH = Blur(4, "eoc06 as iltfr1j nu bh vy")

Places = Sequence[int | None]  # the letters kept; None holds a place open


def _whole(length: int) -> Iterator[Places]:
    yield range(length)


def _less_one(length: int) -> Iterator[Places]:
    yield range(length)
    if length > 3:
        yield from combinations(range(length), length - 1)


def _less_a_pair(length: int) -> Iterator[Places]:
    if length > 4:
        yield from ([*range(at), *range(at + 2, length)] for at in range(length - 1))


def _less_two(length: int) -> Iterator[Places]:
    # Longer words have too many such outlines, and are found by their ends.
    return combinations(range(length), length - 2) if 5 < length < 12 else _less_a_pair(length)


def _ends(length: int) -> Iterator[Places]:
    for head, tail in (6, 0), (5, 1), (3, 3), (1, 5), (0, 6):
        if length > 6:
            yield [*range(head), None, *range(length - tail, length)]


class Outline(NamedTuple):
    blur: Blur
    places: Callable[[int], Iterable[Places]]


NEAR = (
    Outline(LETTERS, _less_one),
    Outline(SHAPES, _less_one),
    Outline(LONG_S, _whole),
    Outline(STROKES, _whole),
)
ENDS = (Outline(SHAPES, _ends),)
FAR = (Outline(SHAPES, _less_two),)
WIDE = (*NEAR, *ENDS, *FAR, Outline(LETTERS, _less_a_pair))


def outline_keys(rows: Symbols, outlines: tuple[Outline, ...]) -> tuple[Indices, Keys]:
    """The keys of these outlines of each row, and the row that each belongs to."""
    owners, keys = [np.empty(0, np.intp)], [np.empty(0, np.uint64)]
    for blur in dict.fromkeys(outline.blur for outline in outlines):
        blurred = blur(rows)
        lengths = alphabet.lengths(blurred)
        for length in np.flatnonzero(np.bincount(lengths)).tolist():
            members = np.flatnonzero(lengths == length)
            weights = _weights(outlines, blur, length)
            keys.append((blurred[members, :length] @ weights).ravel())
            owners.append(np.repeat(members, weights.shape[1]))
    return np.concatenate(owners), np.concatenate(keys)


def signatures(rows: Symbols) -> Keys:
    """Each row's letters, and its pairs of neighbouring shapes, as a set of bits.

    The count of bits that differ between two rows is a rough, very quick measure of distance.
    """
    shapes = _ROUGH(rows).T
    pairs = shapes * np.uint8(11) + np.roll(shapes, 1, axis=0) * np.uint8(29)
    return _bits(pairs) ^ _bits(rows.T + np.uint8(17))


def _bits(columns: Symbols) -> Keys:
    places = np.ascontiguousarray(columns % 64, np.uint64)
    bits: Keys = np.bitwise_or.reduce(np.uint64(1) << places, axis=0)
    return bits


@cache
def _weights(outlines: tuple[Outline, ...], blur: Blur, length: int) -> Keys:
    """A matrix that turns a blurred word of this length into the keys of all its outlines."""
    kept = dict.fromkeys(
        tuple(places) for each in outlines if each.blur is blur for places in each.places(length)
    )
    weights = np.zeros((length, len(kept)), np.uint64)
    for column, places in enumerate(kept):
        for power, place in zip(POWERS, places, strict=False):
            if place is not None:
                weights[place, column] = power
    return weights * blur.salt
