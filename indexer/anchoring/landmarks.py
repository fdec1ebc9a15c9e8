"""Finding a page again in a redelivery, and how its print has moved. Landmarks are stored."""

from collections import Counter
from collections.abc import Iterable
from itertools import combinations, islice
from typing import Final, NamedTuple
from zlib import crc32

import numpy as np
from msgspec import Struct

from indexer.model import Article, Box, Page

_LANDMARKS: Final = 64
_LONG_WORD: Final = 5
_PAIRS_TRIED: Final = 100
_SCALES: Final = (0.05, 20)
# Shares of the landmarks: at their places, or anywhere on the page.
_IN_PLACE, _ANYWHERE = 0.2, 0.7
_RIGID: Final = 0.8  # of those that are found, at their places

# By its hash, the middle of each word that is on a page only once.
UniqueWords = dict[int, complex]


class Landmarks(Struct, array_like=True):
    width: int
    height: int
    tolerance: int  # about half a line's height
    words: list[tuple[int, int, int]]  # a hash, and a place


class PageMatch(NamedTuple):
    """A point z of the old page, as a complex number, is at `scale` z + `shift` on this one."""

    page: Page
    merit: tuple[float, float, bool, bool]  # by places, by words, by its scan, by its id
    scale: complex
    shift: complex
    is_rigid: bool  # the print has moved as one piece, so a place tells more than a likeness

    @property
    def is_by_words(self) -> bool:
        return any(self.merit[:2])

    def moved(self, box: Box) -> Box:
        middle = self.scale * complex(box.x + box.w / 2, box.y + box.h / 2) + self.shift
        w, h = box.w * abs(self.scale), box.h * abs(self.scale)
        return Box(*map(round, (middle.real - w / 2, middle.imag - h / 2, w, h)))


def unique_words(page_id: str, articles: Iterable[Article], shortest: int = 1) -> UniqueWords:
    placed = [
        (crc32(word.casefold().encode()), complex(x + w // 2, y + h // 2))
        for words, start, stop in _runs(page_id, articles)
        for word, (x, y, w, h) in zip(
            words.words.text[start:stop], words.words.boxes[start:stop].tolist(), strict=True
        )
        if len(word) >= shortest
    ]
    counts = Counter(key for key, _ in placed)
    return {key: place for key, place in placed if counts[key] == 1}


def _runs(page_id: str, articles: Iterable[Article]) -> list[tuple[Article, int, int]]:
    return [
        (a, zone.start, zone.stop) for a in articles for zone in a.zones if zone.page == page_id
    ]


def landmarks(page: Page, articles: list[Article]) -> Landmarks:
    words = unique_words(page.id, articles, _LONG_WORD)
    if len(words) < _LANDMARKS:
        words = unique_words(page.id, articles)
    heights = [a.words.boxes[start:stop, 3] for a, start, stop in _runs(page.id, articles)]
    every = np.concatenate([[0], *heights])
    chosen = [(key, int(words[key].real), int(words[key].imag)) for key in sorted(words)]
    return Landmarks(page.width, page.height, int(np.median(every) / 2) + 1, chosen[:_LANDMARKS])


def match_page(
    old: Landmarks, page: Page, words: UniqueWords, *, same_scan: bool, same_id: bool
) -> PageMatch:
    pairs = [(complex(x, y), words[key]) for key, x, y in old.words if key in words]
    was, now = np.array(pairs, complex).reshape(-1, 2).T
    resized = complex(page.height / old.height if old.height else 1)
    moves = [(resized, 0j), *((resized, to - resized * at) for at, to in pairs[:10])]
    for (a, to_a), (b, to_b) in islice(combinations(pairs[::-1], 2), 0, None, len(pairs) // 4 + 1):
        if a != b and _SCALES[0] < abs(scale := (to_a - to_b) / (a - b)) < _SCALES[1]:
            moves.append((scale, to_a - scale * a))

    def in_place(move: tuple[complex, complex]) -> np.ndarray:
        found: np.ndarray = abs(move[0] * was + move[1] - now) <= old.tolerance * abs(move[0])
        return found

    scale, shift = max(moves[:_PAIRS_TRIED], key=lambda move: in_place(move).sum())
    count, total = int(in_place((scale, shift)).sum()), len(old.words) or 1
    # Any two words can be made to agree.
    by_places = count / total if count >= max(_IN_PLACE * total, min(3, total)) else 0.0
    if not by_places:
        scale, shift = moves[0]
    by_words = len(pairs) / total if len(pairs) >= _ANYWHERE * total else 0.0
    is_rigid = bool(by_places) and count >= _RIGID * len(pairs)
    return PageMatch(page, (by_places, by_words, same_scan, same_id), scale, shift, is_rigid)
