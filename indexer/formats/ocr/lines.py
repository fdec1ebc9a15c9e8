"""From strings as a file lists them to words as they are read, alike for every OCR format."""

import unicodedata
from collections.abc import Callable, Sequence
from functools import partial
from itertools import accumulate, pairwise
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from indexer.formats import limits
from indexer.formats.ocr.direction import from_the_left, read_from_the_right
from indexer.formats.ocr.page import OcrPage, OcrWords, WordRange
from indexer.formats.ocr.word_breaks import mark_broken, mark_close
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
        spaced, line_ends = _split(page, spaced)
    if not letters.isascii() and RIGHT_TO_LEFT_LETTER.search(letters):
        page.was_in_visual_order = read_from_the_right(page.words, spaced)
    _share_boxes(page)
    mark_broken(page.words, set(np.flatnonzero(page.words.flags & BROKEN).tolist()))
    mark_close(page.words, spaced)
    flags = page.words.flags
    flags[[index for index in line_ends if flags[index] & BROKEN]] |= FROM_A_LINE


def _split(page: OcrPage, spaced: NDArray[np.uint8]) -> tuple[NDArray[np.uint8], list[int]]:
    """Part strings at their spaces, and drop the empty ones.

    Gives `spaced` for the words, and the last word of each string that was parted.
    """
    old = page.words
    # An empty string that carries a hyphen or another reading still stands for a word.
    kept = {*old.alternatives, *old.wholes, *np.flatnonzero(old.flags & BROKEN).tolist()}
    pieces = [text.split(" ") if text or at in kept else [] for at, text in enumerate(old.text)]
    counts = np.array([len(each) for each in pieces])
    starts = list(accumulate(counts.tolist(), initial=0))
    new = OcrWords(
        [word for each in pieces for word in each],
        old.boxes.repeat(counts, axis=0),
        old.confidence.repeat(counts),
        np.zeros(starts[-1], np.uint8),
        {},
        {},
    )
    # What follows a string now follows its last word, or the word before it if it has none.
    lasts = np.array(starts[1:]) - 1
    placed = lasts >= 0
    np.bitwise_or.at(new.flags, lasts[placed], old.flags[placed])
    now_spaced = np.ones(starts[-1], np.uint8)
    now_spaced[lasts[counts > 0]] = spaced[counts > 0]
    now_spaced[lasts[placed & (counts == 0)]] = 1
    for at, whole in old.wholes.items():
        new.wholes[starts[at + 1] - 1 if old.flags[at] & BROKEN else starts[at]] = whole
    for at, readings in old.alternatives.items():
        for reading in readings:
            others = reading.split(" ") if reading.count(" ") + 1 == counts[at] else [reading]
            for index, other in enumerate(others, starts[at]):
                if counts[at] == 1 or other != new.text[index]:
                    new.alternatives[index] = (*new.alternatives.get(index, ()), other)
    for block in page.blocks:
        block.start, block.stop = starts[block.start], starts[block.stop]
    page.words, page.find_words = new, partial(_find_split, page.find_words, starts)
    return now_spaced, lasts[counts > 1].tolist()


def _find_split(
    find: Callable[[str], WordRange | None], starts: list[int], identifier: str
) -> WordRange | None:
    found = find(identifier)
    return found and WordRange(starts[found.start], starts[found.stop])


def _share_boxes(page: OcrPage) -> None:
    """Neighbours in a line that have one box each take a part of it, by their lengths."""
    text, boxes = page.words.text, page.words.boxes
    same = boxes[:-1, 0] == boxes[1:, 0]
    same &= page.words.flags[:-1] & LINE_END == 0
    same[same] = (boxes[:-1][same] == boxes[1:][same]).all(axis=1)
    if not same.any():
        return
    sharing = np.flatnonzero(np.append(same, False) | np.insert(same, 0, False))
    firsts = np.flatnonzero(~np.insert(same, 0, False)[sharing])
    offsets, lengths = _shares([text[index] for index in sharing.tolist()], firsts)
    turns = np.zeros(len(text), np.intp)
    if any(block.rotation for block in page.blocks):
        for block in page.blocks:
            turns[block.start : block.stop] = round(block.rotation / 90) % 4
    turns = turns[sharing]
    # At one or two quarter turns the line runs up the page, or is upside down.
    offsets = np.where((turns == 1) | (turns == 2), 1 - offsets - lengths, offsets)
    along = turns % 2
    boxes[sharing, along] += offsets * boxes[sharing, along + 2]
    boxes[sharing, along + 2] *= lengths


def _shares(
    words: Sequence[str], firsts: NDArray[np.intp]
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Where each word starts from the left, and its length, as fractions of its line.

    `firsts` has the index of each line's first word.
    """
    letters = "".join(words)
    marks = {ord(letter): None for letter in set(letters) if unicodedata.combining(letter)}
    bare = [word.translate(marks) for word in words] if marks else words
    lengths = np.maximum(np.fromiter(map(len, bare), np.intp), 1)
    order = np.arange(len(words))
    if RIGHT_TO_LEFT_LETTER.search(letters):
        for start, stop in pairwise((*firsts.tolist(), len(words))):
            line = words[start:stop]
            standing = from_the_left(line, right_to_left=is_right_to_left("".join(line)))
            order[start:stop] = np.add(standing, start)
    counts, spans = np.diff(firsts, append=len(words)), lengths[order] + 1
    before = np.cumsum(spans) - spans
    offsets = np.zeros(len(words))
    offsets[order] = before - before[firsts].repeat(counts)
    totals = (np.add.reduceat(spans, firsts) - 1).repeat(counts)
    return offsets / totals, lengths / totals
