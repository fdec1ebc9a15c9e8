"""Converts right-to-left lines between visual order (from the left) and reading order."""

import re
import unicodedata
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from indexer.formats.ocr.page import OcrWords
from indexer.model import BROKEN, LINE_END, PARAGRAPH_END, RIGHT_TO_LEFT_LETTER, is_right_to_left

_NUMBER = re.compile(r"\d")


def visual_order(words: Sequence[str], *, right_to_left: bool) -> list[int]:
    """Return the indexes of a line's words from left to right, given the words in reading order.

    Given the words from left to right, it returns their reading order. Words that run against the
    line, such as a Latin name in Hebrew, keep their own direction.
    """
    order = list(range(len(words)))
    start = None  # of the current run of words that go against the line
    for index, word in enumerate(words):
        direction = _is_right_to_left_word(word)
        if direction is right_to_left:
            start = None
        elif direction is not None or (start is not None and right_to_left and _NUMBER.match(word)):
            start = index if start is None else start
            order[start : index + 1] = reversed(range(start, index + 1))
    return order[::-1] if right_to_left else order


def restore_reading_order(words: OcrWords, spaced: NDArray[np.uint8]) -> bool:
    """Reorder each right-to-left line that is listed from the left. Return whether any was.

    `spaced` marks the words that a space follows, and is changed to match.
    """
    text, any_reordered = words.text, False
    for first, last in _split_at_flag(words.flags, PARAGRAPH_END, 0, len(text)):
        right_to_left = is_right_to_left(" ".join(text[first:last]))
        for start, stop in _split_at_flag(words.flags, LINE_END, first, last):
            line, lefts = text[start:stop], words.boxes[start:stop, 0]
            if RIGHT_TO_LEFT_LETTER.search("".join(line)) and _runs_rightwards(line, lefts):
                order = visual_order(line, right_to_left=right_to_left)
                if order != sorted(order):
                    _reorder(words, spaced, [start + index for index in order])
                    any_reordered = True
    return any_reordered


def _runs_rightwards(line: Sequence[str], lefts: NDArray[np.float64]) -> bool:
    """Return whether each word of a line lies to the right of the word listed before it."""
    # A mark of punctuation may lie over its word, and so a little out of turn.
    word_lefts = lefts[[any(map(str.isalnum, word)) for word in line]]
    return bool((np.diff(word_lefts if len(word_lefts) > 1 else lefts) > 0).all())


def _is_right_to_left_word(word: str) -> bool | None:
    """Return whether a word's first letter is right-to-left, or None if it has no letters.

    Figures and signs have no direction of their own, and go with their neighbours.
    """
    kinds = (unicodedata.bidirectional(letter) for letter in word)
    return next((kind != "L" for kind in kinds if kind in ("L", "R", "AL")), None)


def _split_at_flag(
    flags: NDArray[np.uint8], end: int, start: int, stop: int
) -> list[tuple[int, int]]:
    """Split the words from `start` up to `stop` after each one that has the flag `end`."""
    stops = np.flatnonzero(flags[start : stop - 1] & end) + start + 1
    return list(pairwise((start, *stops.tolist(), stop)))


def _reorder(words: OcrWords, spaced: NDArray[np.uint8], order: list[int]) -> None:
    """Rearrange one line's words in place. `order` has their present indexes, in the new order."""
    start, stop = min(order), max(order) + 1
    words.text[start:stop] = [words.text[index] for index in order]
    words.boxes[start:stop] = words.boxes[order]
    words.confidence[start:stop] = words.confidence[order]
    spaced[start : stop - 1] = spaced[[min(pair) for pair in pairwise(order)]]
    if (words.flags[start:stop] & BROKEN).any():
        words.flags[start:stop] &= ~np.uint8(BROKEN)
        words.flags[stop - 1] |= BROKEN
    for by_index in (words.alternatives, words.wholes):
        moved = {new: by_index.pop(old) for new, old in enumerate(order, start) if old in by_index}
        by_index.update(moved)  # type: ignore[arg-type]
