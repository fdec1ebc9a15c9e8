"""Turns the strings that an OCR file lists into words in reading order, for every format."""

import unicodedata
from collections.abc import Callable, Sequence
from functools import partial
from itertools import accumulate, pairwise
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from indexer.formats import limits
from indexer.formats.ocr.direction import restore_reading_order, visual_order
from indexer.formats.ocr.page import OcrPage, OcrWords, WordRange
from indexer.formats.ocr.word_breaks import mark_broken, mark_unspaced
from indexer.model import BROKEN, FROM_A_LINE, LINE_END, RIGHT_TO_LEFT_LETTER, is_right_to_left


def settle_words(path: Path, page: OcrPage, spaced: NDArray[np.uint8]) -> None:
    """Make each of a page's strings one word, with a box of its own, in reading order.

    A reader gives strings that are trimmed, with single spaces within them; each may be a word, a
    whole line or empty. It flags the ends of lines and paragraphs, and the broken words that the
    file marks. `spaced` marks the strings that the file says a space follows.
    """
    letters = "".join(page.words.text)
    line_ends: list[int] = []
    if " " in letters or not all(page.words.text):
        limits.check(path, len(page.words.text) + letters.count(" "), limits.ISSUE_WORDS, "words")
        spaced, line_ends = _split_strings(page, spaced)
    if not letters.isascii() and RIGHT_TO_LEFT_LETTER.search(letters):
        page.was_in_visual_order = restore_reading_order(page.words, spaced)
    _share_boxes(page)
    mark_broken(page.words, set(np.flatnonzero(page.words.flags & BROKEN).tolist()))
    mark_unspaced(page.words, spaced)
    flags = page.words.flags
    flags[[index for index in line_ends if flags[index] & BROKEN]] |= FROM_A_LINE


def _split_strings(page: OcrPage, spaced: NDArray[np.uint8]) -> tuple[NDArray[np.uint8], list[int]]:
    """Split the page's strings at their spaces, and drop the empty ones.

    Return `spaced` for the new words, and the index of the last word of each string that was split.
    """
    old = page.words
    # An empty string that carries a hyphen or another reading still stands for a word.
    annotated = {*old.alternatives, *old.wholes, *np.flatnonzero(old.flags & BROKEN).tolist()}
    pieces = [
        text.split(" ") if text or string in annotated else []
        for string, text in enumerate(old.text)
    ]
    counts = np.array([len(words) for words in pieces])
    starts = list(accumulate(counts.tolist(), initial=0))  # of each string, among the words
    new = OcrWords(
        [word for words in pieces for word in words],
        old.boxes.repeat(counts, axis=0),
        old.confidence.repeat(counts),
        np.zeros(starts[-1], np.uint8),
        {},
        {},
    )
    # What follows a string now follows its last word, or the word before it if it has none.
    last_words = np.array(starts[1:]) - 1
    has_last = last_words >= 0
    np.bitwise_or.at(new.flags, last_words[has_last], old.flags[has_last])
    new_spaced = np.ones(starts[-1], np.uint8)
    new_spaced[last_words[counts > 0]] = spaced[counts > 0]
    new_spaced[last_words[has_last & (counts == 0)]] = 1
    for string, whole in old.wholes.items():
        new.wholes[starts[string + 1] - 1 if old.flags[string] & BROKEN else starts[string]] = whole
    for string, readings in old.alternatives.items():
        for reading in readings:
            alternatives = (
                reading.split(" ") if reading.count(" ") + 1 == counts[string] else [reading]
            )
            for index, alternative in enumerate(alternatives, starts[string]):
                if counts[string] == 1 or alternative != new.text[index]:
                    new.alternatives[index] = (*new.alternatives.get(index, ()), alternative)
    for block in page.blocks:
        block.start, block.stop = starts[block.start], starts[block.stop]
    page.words, page.find_words = new, partial(_find_split, page.find_words, starts)
    return new_spaced, last_words[counts > 1].tolist()


def _find_split(
    find: Callable[[str], WordRange | None], starts: list[int], identifier: str
) -> WordRange | None:
    """Look an id up with `find`, and convert its range of strings to a range of words."""
    strings = find(identifier)
    return strings and WordRange(starts[strings.start], starts[strings.stop])


def _share_boxes(page: OcrPage) -> None:
    """Where neighbouring words have the same box, divide it among them by their lengths."""
    text, boxes = page.words.text, page.words.boxes
    same_as_next = boxes[:-1, 0] == boxes[1:, 0]
    same_as_next &= page.words.flags[:-1] & LINE_END == 0
    same_as_next[same_as_next] = (boxes[:-1][same_as_next] == boxes[1:][same_as_next]).all(axis=1)
    if not same_as_next.any():
        return
    sharing = np.flatnonzero(np.append(same_as_next, False) | np.insert(same_as_next, 0, False))
    firsts = np.flatnonzero(~np.insert(same_as_next, 0, False)[sharing])
    offsets, lengths = _line_fractions([text[index] for index in sharing.tolist()], firsts)
    turns = np.zeros(len(text), np.intp)
    if any(block.rotation for block in page.blocks):
        for block in page.blocks:
            turns[block.start : block.stop] = round(block.rotation / 90) % 4
    turns = turns[sharing]
    # At one or two quarter turns the line runs up the page, or is upside down.
    offsets = np.where((turns == 1) | (turns == 2), 1 - offsets - lengths, offsets)
    axis = turns % 2  # 0 for x and width, 1 for y and height
    boxes[sharing, axis] += offsets * boxes[sharing, axis + 2]
    boxes[sharing, axis + 2] *= lengths


def _line_fractions(
    words: Sequence[str], firsts: NDArray[np.intp]
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Return each word's offset from the left and its length, as fractions of its line.

    `firsts` has the index of each line's first word.
    """
    letters = "".join(words)
    marks = {ord(letter): None for letter in set(letters) if unicodedata.combining(letter)}
    unaccented = [word.translate(marks) for word in words] if marks else words
    lengths = np.maximum(np.fromiter(map(len, unaccented), np.intp), 1)
    order = np.arange(len(words))
    if RIGHT_TO_LEFT_LETTER.search(letters):
        for start, stop in pairwise((*firsts.tolist(), len(words))):
            line = words[start:stop]
            from_left = visual_order(line, right_to_left=is_right_to_left("".join(line)))
            order[start:stop] = np.add(from_left, start)
    counts, spans = np.diff(firsts, append=len(words)), lengths[order] + 1
    before = np.cumsum(spans) - spans
    offsets = np.zeros(len(words))
    offsets[order] = before - before[firsts].repeat(counts)
    totals = (np.add.reduceat(spans, firsts) - 1).repeat(counts)
    return offsets / totals, lengths / totals
