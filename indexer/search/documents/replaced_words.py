"""What the index keeps of the OCR's reading of an article that readers have corrected."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import TypeVar

import numpy as np

from indexer.model import Article, Box, Uncorrected
from indexer.search.analysis.hyphens import PrintedWords
from indexer.search.analysis.tokenizer import tokens
from indexer.search.documents.fields import GAP
from indexer.search.documents.labels import LabelLocator, LocatedTokens
from indexer.search.documents.packing import StringRange
from indexer.search.documents.streams import NEIGHBOURS
from indexer.search.tolerance import Guess, Guesses, Respelling

_Reading = TypeVar("_Reading", Guess, Respelling)


class ReplacedWords:
    def __init__(self, before: Uncorrected, was: PrintedWords, now: PrintedWords) -> None:
        self._before, self._was, self.now = before, was, now
        firsts = before.successors[was.first]
        # For each of the OCR's words, where it still stands as it was; or else -1.
        self._kept = [
            at if first >= 0 and now.words[at] == word else -1
            for word, first, at in zip(
                was.words, firsts.tolist(), now.last.searchsorted(firsts).tolist(), strict=True
            )
        ]

    def still_standing(self, guesses: Guesses) -> Guesses:
        """The guesses about words that no reader has changed, at their new places."""
        names = [self._kept[at] for at in guesses.rare_names if self._kept[at] >= 0]
        return Guesses([*self._moved(guesses.words)], [*self._moved(guesses.readings)], names)

    def _moved(self, readings: Sequence[_Reading]) -> Iterator[_Reading]:
        for each in readings:
            kept = self._kept[each.start : each.stop]
            if kept[0] >= 0 and kept == list(range(kept[0], kept[0] + len(kept))):
                yield each._replace(start=kept[0], stop=kept[-1] + 1)

    def tokens(self, article: Article, locator: LabelLocator) -> LocatedTokens:
        """Each stretch that has changed, between its neighbours, so that phrases find it."""
        kept = np.array(self._kept, np.intp)
        is_changed = (kept < 0) | (np.diff(kept, append=kept[-1:] + 1) != 1)
        is_near = np.zeros(len(kept), np.bool_)
        for at in is_changed.nonzero()[0].tolist():
            is_near[max(at - NEIGHBOURS, 0) : at + NEIGHBOURS + 1] = True
        heading = self._before.article.heading
        found = locator.unplaced([heading] * (heading != article.heading))
        for is_wanted, stretch in groupby(range(len(kept)), is_near.item):
            for at in stretch if is_wanted else ():
                if own := tokens(self._was.words[at]):
                    found.tokens.extend(own)
                    found.places.extend([self._place(at, locator)] * len(own))
            if is_wanted and found.tokens:
                found.tokens.append(GAP)
                found.places.append(found.places[-1])
        return found

    def _place(self, at: int, locator: LabelLocator) -> StringRange:
        """The strings that have taken a word's place, or else the box that it had."""
        article, successors, _ = self._before
        string = self._was.first.item(at)
        first, last = successors.item(string), successors.item(self._was.last.item(at))
        if first >= 0:
            return first, max(first, last)
        page = next(zone.page for zone in article.zones if string < zone.stop)
        locator.boxes.append((page, *Box(*article.words.boxes[string].tolist())))
        return -len(locator.boxes), -len(locator.boxes)
