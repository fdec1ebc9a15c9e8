"""Right-to-left text: the order in which a line's words stand, and that in which they are read."""

import re
import unicodedata
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from indexer.formats.ocr.page import OcrWords
from indexer.model import BROKEN, LINE_END, PARAGRAPH_END, RIGHT_TO_LEFT_LETTER, is_right_to_left

_NUMBER = re.compile(r"\d")


def from_the_left(words: Sequence[str], *, right_to_left: bool) -> list[int]:
    """The indexes of a line's words as they stand; or, given those, as they are read.

    Words that run against the line, such as a Latin name in Hebrew, keep their own direction.
    """
    order = list(range(len(words)))
    start = None
    for index, word in enumerate(words):
        direction = _direction(word)
        if direction is right_to_left:
            start = None
        elif direction is not None or (start is not None and right_to_left and _NUMBER.match(word)):
            start = index if start is None else start
            order[start : index + 1] = reversed(range(start, index + 1))
    return order[::-1] if right_to_left else order


def read_from_the_right(words: OcrWords, spaced: NDArray[np.uint8]) -> bool:
    """Put into reading order each line that is listed as it stands. True if there was one.

    `spaced` marks the words that a space follows, and is changed to match.
    """
    text, found = words.text, False
    for first, last in _stretches(words.flags, PARAGRAPH_END, 0, len(text)):
        right_to_left = is_right_to_left(" ".join(text[first:last]))
        for start, stop in _stretches(words.flags, LINE_END, first, last):
            line, lefts = text[start:stop], words.boxes[start:stop, 0]
            if RIGHT_TO_LEFT_LETTER.search("".join(line)) and _runs_rightwards(line, lefts):
                order = from_the_left(line, right_to_left=right_to_left)
                if order != sorted(order):
                    _reorder(words, spaced, [start + index for index in order])
                    found = True
    return found


def _runs_rightwards(line: Sequence[str], lefts: NDArray[np.float64]) -> bool:
    # A mark of punctuation may lie over its word, and so a little out of turn.
    of_words = lefts[[any(map(str.isalnum, word)) for word in line]]
    return bool((np.diff(of_words if len(of_words) > 1 else lefts) > 0).all())


def _direction(word: str) -> bool | None:
    """True for right to left, and None for figures and signs, which go with their neighbours."""
    kinds = (unicodedata.bidirectional(letter) for letter in word)
    return next((kind != "L" for kind in kinds if kind in ("L", "R", "AL")), None)


def _stretches(flags: NDArray[np.uint8], end: int, start: int, stop: int) -> list[tuple[int, int]]:
    stops = np.flatnonzero(flags[start : stop - 1] & end) + start + 1
    return list(pairwise((start, *stops.tolist(), stop)))


def _reorder(words: OcrWords, spaced: NDArray[np.uint8], order: list[int]) -> None:
    start, stop = min(order), max(order) + 1
    words.text[start:stop] = [words.text[index] for index in order]
    words.boxes[start:stop] = words.boxes[order]
    words.confidence[start:stop] = words.confidence[order]
    spaced[start : stop - 1] = spaced[[min(pair) for pair in pairwise(order)]]
    if (words.flags[start:stop] & BROKEN).any():
        words.flags[start:stop] &= ~np.uint8(BROKEN)
        words.flags[stop - 1] |= BROKEN
    for notes in (words.alternatives, words.wholes):
        moved = {new: notes.pop(old) for new, old in enumerate(order, start) if old in notes}
        notes.update(moved)  # type: ignore[arg-type]
