"""Turn a line that a reader typed into words with boxes. Unchanged words keep the OCR's boxes."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise
from typing import Final, NamedTuple

from rapidfuzz.distance import LCSseq, Levenshtein

from indexer.anchoring.printed_lines import Direction, text_of, unspaced_runs
from indexer.model import BROKEN, FROM_A_LINE, NO_BOX, NO_SPACE, Box, Words, enclosing

NEW: Final = -1  # in place of the index of one of the OCR's strings
_BROKEN_WORD: Final = re.compile(r".*\w[-\u00ad\u2010¬⸗]")
_CERTAIN: Final = 100
_LETTER_WIDTH: Final = 0.5  # of a line's height, where it has no words to go by
_ALIKE: Final = 0.7


class TypedWord(NamedTuple):
    text: str
    box: Box
    flags: int
    origin: int  # the OCR's string whose place it takes, or NEW
    confidence: int = _CERTAIN
    is_unchanged: bool = False


def retyped(
    words: Words, strings: range, typed: str, line: Box, direction: Direction
) -> list[TypedWord]:
    """Return the words of `typed`, which replaces some `strings` (or none) in a `line`'s box."""
    # An empty string is a hyphen that was set apart, and goes with the half before it.
    origins = [index for index in strings if words.text[index].strip()]
    printed = [words.text[index].strip() for index in origins]
    was_broken = bool(origins and words.flags[strings[-1]] & BROKEN)
    pieces, flags = _split_like_ocr(typed, words, strings)
    if pieces and _ends_broken(pieces[-1], printed, was_broken=was_broken):
        pieces[-1], flags[-1] = pieces[-1][:-1], BROKEN
        if not pieces[-1]:
            del pieces[-1], flags[-2]

    boxes = [direction.upright(box) for box in words.boxes[origins].tolist()]
    placer = _WordPlacer(printed, boxes, direction.upright(line))
    typed_words = []
    for piece, flag, (index, box) in zip(pieces, flags, placer.places(pieces), strict=True):
        if index == NEW:
            typed_words.append(
                TypedWord(piece, direction.on_page(box) if line.w else NO_BOX, flag, NEW)
            )
            continue
        origin, is_unchanged = origins[index], piece == printed[index]
        if flag & BROKEN:
            flag |= int(words.flags[origin]) & FROM_A_LINE
        confidence = int(words.confidence[origin]) if is_unchanged else _CERTAIN
        ocr_box = Box(*words.boxes[origin].tolist())
        typed_words.append(TypedWord(piece, ocr_box, flag, origin, confidence, is_unchanged))
    return typed_words


def _ends_broken(last: str, printed: Sequence[str], *, was_broken: bool) -> bool:
    """Tell whether the last typed word is broken. A hyphen that the OCR has in a price is not."""
    if was_broken and len(last) > 1 and last.endswith("-"):
        return True
    return bool(_BROKEN_WORD.fullmatch(last)) and last not in printed[-1:]


def _split_like_ocr(typed: str, words: Words, strings: range) -> tuple[list[str], list[int]]:
    """Split typed text into strings, and return those with their flags.

    Besides at spaces, it is cut where the OCR cut it: at punctuation, and in unspaced scripts.
    """
    runs = unspaced_runs(words, strings)
    ocr_edges = {  # the offsets at which the OCR cut each run, by the run's text
        text_of(words, run.start, run.stop): [
            0,
            *accumulate(len(words.text[index]) for index in run),
        ]
        for run in runs
    }
    closed_up = {words.text[index] for run in runs if len(run) > 1 for index in run}
    known = "|".join(map(re.escape, sorted(filter(None, closed_up), key=len, reverse=True)))
    pieces: list[str] = []
    flags: list[int] = []
    for word in typed.split():
        if word in ocr_edges:
            edges = {
                edge for edge in ocr_edges[word] if 0 < edge < min(len(word), ocr_edges[word][-1])
            }
        else:
            spans = (match.span() for match in re.finditer(known, word)) if known else ()
            edges = {edge for span in spans for edge in span if _may_cut(word, edge)}
        cuts = [0, *sorted(edges), len(word)]
        pieces += [word[start:stop] for start, stop in pairwise(cuts)]
        flags += [NO_SPACE] * (len(cuts) - 2) + [0]
    return pieces, flags


def _may_cut(word: str, offset: int) -> bool:
    """Tell whether search would split a word at this offset anyway."""
    before, after = word[:offset], word[offset:]
    if not (before and after) or after == "-":
        return False
    is_wide = "W" in map(unicodedata.east_asian_width, (before[-1], after[0]))
    return is_wide or not all(re.search(r"\w", side) for side in (before, after))


def aligned_offsets(old: str, new: str, offsets: Sequence[int]) -> list[int]:
    """Map offsets in the text `new` to the corresponding offsets in the text `old`."""
    steps = Levenshtein.opcodes(old, new)

    def aligned(offset: int) -> int:
        for step in steps:
            if step.dest_start <= offset < step.dest_end:
                return min(step.src_start + offset - step.dest_start, step.src_end)
        return len(old)

    return list(map(aligned, offsets))


class _WordPlacer:
    """Finds boxes for the typed strings of one line, from the OCR's. All boxes are upright."""

    def __init__(self, printed: list[str], boxes: list[Box], line: Box) -> None:
        self._printed, self._boxes, self._line = printed, boxes, line
        letters = sum(map(len, printed))
        self._letter_width = (
            sum(box.w for box in boxes) / letters if letters else line.h * _LETTER_WIDTH
        )

    def places(self, pieces: list[str]) -> list[tuple[int, Box]]:
        """Return, for each piece, the index of the word that it replaces or NEW, and a box."""
        origins: list[int] = []
        boxes: list[Box | None] = []
        old = new = 0
        for same_old, same_new, size in LCSseq.editops(self._printed, pieces).as_matching_blocks():
            for origin, box in self._replacing(range(old, same_old), pieces[new:same_new]):
                origins.append(origin)
                boxes.append(box)
            old, new = same_old + size, same_new + size
            origins += range(same_old, old)
            boxes += self._boxes[same_old:old]
        return list(zip(origins, self._with_insertions(pieces, boxes), strict=True))

    def _replacing(self, old: range, new: list[str]) -> Iterator[tuple[int, Box | None]]:
        """Share the boxes of some old words among new ones. A word that gets no share has None."""
        if not new:
            return
        printed = self._printed[old.start : old.stop]
        if len(printed) == len(new) and not _has_moved_spaces(printed, new):
            yield from ((index, self._boxes[index]) for index in old)
            return
        spans = _spans_in_printed(printed, new)
        word_starts = list(accumulate(map(len, printed), initial=0))
        for number, (start, stop) in enumerate(spans):
            parts = {}
            for index, begin, word in zip(old, word_starts, printed, strict=False):
                end = begin + len(word)
                if max(start, begin) < min(stop, end):
                    # A new word takes the whole of a printed one that it shares with no other.
                    shares = [max(first, begin) < min(last, end) for first, last in spans]
                    left = start - begin if any(shares[:number]) else 0
                    right = stop - begin if any(shares[number + 1 :]) else len(word)
                    parts[index] = _part(self._boxes[index], left / len(word), right / len(word))
            whole = [index for index, box in parts.items() if box == self._boxes[index]]
            yield whole[0] if len(parts) == len(whole) == 1 else NEW, enclosing(parts.values())

    def _with_insertions(self, pieces: list[str], boxes: list[Box | None]) -> Iterator[Box]:
        """Fill in boxes for words that the OCR missed, between their neighbours or past the end."""
        placed = [(index, box) for index, box in enumerate(boxes) if box]
        for (before, left), (after, right) in pairwise([(-1, None), *placed, (len(boxes), None)]):
            if missed := pieces[before + 1 : after]:
                letters = sum(len(piece) + 1 for piece in missed) + 1
                start, width = self._room(left, right, letters * self._letter_width)
                _, y, _, h = left or right or self._line
                step, passed = width / letters, 1
                for piece in missed:
                    yield Box(round(start + passed * step), y, max(round(len(piece) * step), 1), h)
                    passed += len(piece) + 1
            if right:
                yield right

    def _room(self, left: Box | None, right: Box | None, needed: float) -> tuple[float, float]:
        """Return the start and width of room for missed words, which may overlap its neighbours."""
        if left and right:
            gap = right.x - left.x - left.w
            width = max(gap, needed / 2)
            return left.x + left.w - (width - gap) / 2, width
        if left:
            return left.x + left.w, needed
        if right:
            return right.x - needed, needed
        return self._line.x, self._line.w if needed > _ALIKE * self._line.w else needed


def _spans_in_printed(printed: list[str], new: list[str]) -> list[tuple[int, int]]:
    """Return the letters of the printed words, run together, to which each new word corresponds."""
    old_letters, new_letters = "".join(printed), "".join(new)
    edges = list(accumulate(map(len, new), initial=0))
    if Levenshtein.normalized_similarity(old_letters, new_letters) < 1 - _ALIKE:
        return list(pairwise(round(edge * len(old_letters) / len(new_letters)) for edge in edges))
    return list(pairwise(aligned_offsets(old_letters, new_letters, edges)))


def _has_moved_spaces(printed: list[str], new: list[str]) -> bool:
    """Tell whether words do not correspond one for one, as in `th eking` and `the king`."""
    old_letters, new_letters = "".join(printed), "".join(new)
    if Levenshtein.normalized_similarity(old_letters, new_letters) < _ALIKE:
        return False
    return (
        sum(map(Levenshtein.distance, printed, new))
        > Levenshtein.distance(old_letters, new_letters) + 1
    )


def _part(box: Box, start: float, stop: float) -> Box:
    """Return the slice of a box between two fractions of its width."""
    left, right = round(box.w * max(start, 0)), round(box.w * min(stop, 1))
    return Box(box.x + left, box.y, max(right - left, min(box.w, 1)), box.h)
