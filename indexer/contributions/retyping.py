"""A line as a reader typed it, made into words with boxes. Those left alone keep their own."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise
from typing import Final, NamedTuple

from rapidfuzz.distance import LCSseq, Levenshtein

from indexer.anchoring.printed_lines import Direction, text_of, unspaced_runs
from indexer.model import BROKEN, FROM_A_LINE, NO_BOX, NO_SPACE, Box, Words, enclosing

NEW: Final = -1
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
    is_kept: bool = False


def retyped(
    words: Words, strings: range, typed: str, line: Box, direction: Direction
) -> list[TypedWord]:
    """`typed` in the place of some strings, which may be none, on a line with this box."""
    # An empty string is a hyphen that was set apart, and goes with the half before it.
    origins = [at for at in strings if words.text[at].strip()]
    printed = [words.text[at].strip() for at in origins]
    was_broken = bool(origins and words.flags[strings[-1]] & BROKEN)
    pieces, flags = _pieces(typed, words, strings)
    if pieces and _ends_broken(pieces[-1], printed, was_broken=was_broken):
        pieces[-1], flags[-1] = pieces[-1][:-1], BROKEN
        if not pieces[-1]:
            del pieces[-1], flags[-2]

    boxes = [direction.upright(box) for box in words.boxes[origins].tolist()]
    placer = _WordPlacer(printed, boxes, direction.upright(line))
    made = []
    for piece, flag, (at, box) in zip(pieces, flags, placer.places(pieces), strict=True):
        if at == NEW:
            made.append(TypedWord(piece, direction.on_page(box) if line.w else NO_BOX, flag, NEW))
            continue
        origin, is_kept = origins[at], piece == printed[at]
        flag |= int(words.flags[origin]) & FROM_A_LINE if flag & BROKEN else 0
        confidence = int(words.confidence[origin]) if is_kept else _CERTAIN
        own = Box(*words.boxes[origin].tolist())
        made.append(TypedWord(piece, own, flag, origin, confidence, is_kept))
    return made


def _ends_broken(last: str, printed: Sequence[str], *, was_broken: bool) -> bool:
    """A hyphen that the OCR has as part of a word, as in a price, stays so."""
    if was_broken and len(last) > 1 and last.endswith("-"):
        return True
    return bool(_BROKEN_WORD.fullmatch(last)) and last not in printed[-1:]


def _pieces(typed: str, words: Words, strings: range) -> tuple[list[str], list[int]]:
    """Typed words, cut as the OCR cut them around punctuation and in scripts with no spaces."""
    runs = unspaced_runs(words, strings)
    unchanged = {
        text_of(words, run.start, run.stop): [0, *accumulate(len(words.text[at]) for at in run)]
        for run in runs
    }
    closed_up = {words.text[at] for run in runs if len(run) > 1 for at in run}
    known = "|".join(map(re.escape, sorted(filter(None, closed_up), key=len, reverse=True)))
    pieces: list[str] = []
    flags: list[int] = []
    for word in typed.split():
        if word in unchanged:
            edges = {at for at in unchanged[word] if 0 < at < min(len(word), unchanged[word][-1])}
        else:
            spans = (found.span() for found in re.finditer(known, word)) if known else ()
            edges = {at for span in spans for at in span if _may_cut(word, at)}
        cuts = [0, *sorted(edges), len(word)]
        pieces += [word[start:stop] for start, stop in pairwise(cuts)]
        flags += [NO_SPACE] * (len(cuts) - 2) + [0]
    return pieces, flags


def _may_cut(word: str, at: int) -> bool:
    """Only where search would part the word anyway."""
    before, after = word[:at], word[at:]
    if not (before and after) or after == "-":
        return False
    is_wide = any(unicodedata.east_asian_width(each) == "W" for each in word[at - 1 : at + 1])
    return is_wide or not all(re.search(r"\w", side) for side in (before, after))


def aligned_offsets(old: str, new: str, offsets: Sequence[int]) -> list[int]:
    """For each offset in `new`, the one in `old` that answers to it."""
    steps = Levenshtein.opcodes(old, new)

    def aligned(offset: int) -> int:
        for step in steps:
            if step.dest_start <= offset < step.dest_end:
                return min(step.src_start + offset - step.dest_start, step.src_end)
        return len(old)

    return list(map(aligned, offsets))


class _WordPlacer:
    """Works on upright boxes."""

    def __init__(self, printed: list[str], boxes: list[Box], line: Box) -> None:
        self._printed, self._boxes, self._line = printed, boxes, line
        letters = sum(map(len, printed))
        self._letter = sum(box.w for box in boxes) / letters if letters else line.h * _LETTER_WIDTH

    def places(self, pieces: list[str]) -> list[tuple[int, Box]]:
        """For each piece, the printed word whose place it takes, or else NEW and a box."""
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
        printed = self._printed[old.start : old.stop]
        was, now = "".join(printed), "".join(new)
        if not new:
            return
        if len(printed) == len(new) and not _has_moved_spaces(printed, new):
            yield from ((at, self._boxes[at]) for at in old)
            return
        edges = list(accumulate(map(len, new), initial=0))
        if Levenshtein.normalized_similarity(was, now) < 1 - _ALIKE:
            offsets = [round(edge * len(was) / len(now)) for edge in edges]
        else:
            offsets = aligned_offsets(was, now, edges)
        spans, begins = list(pairwise(offsets)), list(accumulate(map(len, printed), initial=0))
        for number, (start, stop) in enumerate(spans):
            parts = {}
            for at, begin, word in zip(old, begins, printed, strict=False):
                end = begin + len(word)
                if start < end and stop > begin and start < stop:
                    # A word that shares a printed one with no other takes the whole of it.
                    is_shared = [a < end and b > begin and a < b for a, b in spans]
                    first = start - begin if any(is_shared[:number]) else 0
                    last = stop - begin if any(is_shared[number + 1 :]) else len(word)
                    parts[at] = _part(self._boxes[at], first / len(word), last / len(word))
            whole = [at for at, box in parts.items() if box == self._boxes[at]]
            yield whole[0] if len(parts) == len(whole) == 1 else NEW, enclosing(parts.values())

    def _with_insertions(self, pieces: list[str], boxes: list[Box | None]) -> Iterator[Box]:
        """Words that the OCR missed go between their neighbours, or beyond the line's end."""
        placed = [(at, box) for at, box in enumerate(boxes) if box]
        for (before, left), (after, right) in pairwise([(-1, None), *placed, (len(boxes), None)]):
            if missed := pieces[before + 1 : after]:
                letters = sum(len(each) + 1 for each in missed) + 1
                start, width = self._room(left, right, letters * self._letter)
                _, y, _, h = left or right or self._line
                step, passed = width / letters, 1
                for piece in missed:
                    yield Box(round(start + passed * step), y, max(round(len(piece) * step), 1), h)
                    passed += len(piece) + 1
            if right:
                yield right

    def _room(self, left: Box | None, right: Box | None, wanted: float) -> tuple[float, float]:
        """Its start and width. Where the gap is narrow, it overlaps both neighbours."""
        if left and right:
            gap = right.x - left.x - left.w
            width = max(gap, wanted / 2)
            return left.x + left.w - (width - gap) / 2, width
        if left:
            return left.x + left.w, wanted
        if right:
            return right.x - wanted, wanted
        return self._line.x, self._line.w if wanted > _ALIKE * self._line.w else wanted


def _has_moved_spaces(printed: list[str], new: list[str]) -> bool:
    """As from `th eking` to `the king`, where the words do not answer one for one."""
    was, now = "".join(printed), "".join(new)
    if Levenshtein.normalized_similarity(was, now) < _ALIKE:
        return False
    return sum(map(Levenshtein.distance, printed, new)) > Levenshtein.distance(was, now) + 1


def _part(box: Box, start: float, stop: float) -> Box:
    left, right = round(box.w * max(start, 0)), round(box.w * min(stop, 1))
    return Box(box.x + left, box.y, max(right - left, min(box.w, 1)), box.h)
