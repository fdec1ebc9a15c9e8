"""Headings, subtitles, authors and captions: their tokens, and where each is printed.

These are often re-keyed, and so right where the OCR is garbled. Aligning the two lets a match
in the one highlight the other.
"""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from rapidfuzz import fuzz, process
from rapidfuzz.distance import LCSseq

from indexer.model import LINE_END, NO_BOX, Article, Box, Role, Zone, enclosing
from indexer.search.analysis import tokenizer
from indexer.search.analysis.tokenizer import TokenSpan
from indexer.search.documents.fields import GAP, Field
from indexer.search.documents.packing import PageBox, StringRange
from indexer.search.documents.streams import PrintedText

_ROLES = {
    Field.TITLE: (Role.HEADING,),
    Field.LEAD: (Role.SUBHEADING, Role.LEAD),
    Field.AUTHOR: (Role.BYLINE,),
    Field.CAPTION: (Role.CAPTION,),
}
_SPARE_WORDS = 12  # searched beyond the labels' own length: a kicker or a date line may come first
_DRIFT = 2
_LEAST_LIKENESS = 55  # out of 100, between a re-keyed word and its garbled print
_MOST_PIECES = 3  # into which the OCR breaks one word
_WORD = re.compile(r"\S+")
_GAP = TokenSpan(0, 0, GAP)


class LocatedTokens(NamedTuple):
    tokens: list[str]
    places: list[StringRange]


def label_values(article: Article) -> list[list[str]]:
    """The text of each field in LABELS."""
    captions = [each.caption for each in article.illustrations if each.caption]
    lead = [*article.subtitles, article.abstract]
    return [[article.heading], lead, list(article.authors), captions]


def label_spans(value: str) -> list[TokenSpan]:
    """A value's tokens and then, if any word has another reading, all of them again with those."""
    first: list[TokenSpan] = []
    second: list[TokenSpan] = []
    for match in _WORD.finditer(value):
        word, at = match[0], match.start()
        if token := tokenizer.plain_token(word):
            at += word.index(bare := word.strip(tokenizer.COMMON_PUNCTUATION))
            own = others = [TokenSpan(at, at + len(bare), token)]
        else:
            own = [
                TokenSpan(at + start, at + stop, token)
                for start, stop, token in tokenizer.spans(word)
            ]
            others = [
                TokenSpan(own[0].start, own[-1].stop, each)
                for each in tokenizer.other_reading(word)
            ]
        first += own
        second += others or own
    if first != second:
        return [*first, _GAP, *second, _GAP]
    return [*first, _GAP] if first else []


class LabelLocator:
    """Finds one article's labels among its printed words."""

    def __init__(self, article: Article, text: PrintedText) -> None:
        self._article, self._text = article, text
        labels = (article.heading, *article.subtitles, *article.authors, article.abstract)
        self._top = sum(len(label.split()) for label in labels) + _SPARE_WORDS
        self.boxes: list[PageBox] = []  # for tokens that have no printed word of their own

    def locate(self, field: Field, values: Sequence[str]) -> LocatedTokens:
        located = LocatedTokens([], [])
        for value in values:
            found = label_spans(value)
            if not found:
                continue
            first = found[: found.index(_GAP)]
            aligned = _align([span.token for span in first], *self._candidates(field, len(first)))
            by_start = {span.start: place for span, place in zip(first, aligned, strict=True)}
            fallback = aligned[0]
            if fallback is None or None in aligned:
                self.boxes.append(self._label_box(field, value, aligned))
                fallback = (-len(self.boxes), -len(self.boxes))
            located.tokens.extend(span.token for span in found)
            located.places.extend(by_start.get(span.start) or fallback for span in found)
        return located

    def unplaced(self, values: Sequence[str]) -> LocatedTokens:
        """For names that are no part of the article, and so have nothing to highlight."""
        tokens = [span.token for value in values for span in label_spans(value)]
        if tokens:
            self.boxes.append((self._article.pages[0], *NO_BOX))
        return LocatedTokens(tokens, [(-len(self.boxes), -len(self.boxes))] * len(tokens))

    def _candidates(self, field: Field, length: int) -> LocatedTokens:
        """The printed tokens among which a label may be."""
        count = len(self._article.words)
        zones = [zone for zone in self._article.zones if zone.role in _ROLES[field]]
        stretches = [range(zone.start, zone.stop) for zone in zones]
        if field is Field.TITLE:
            stretches = stretches or [range(length + _SPARE_WORDS)]
        elif field is Field.LEAD:
            stretches = [range(self._top), *(s for s in stretches if s.stop > self._top)]
        elif not stretches:
            # A name may be signed at the foot, and a caption is often read last.
            foot = max(count - length - _SPARE_WORDS, self._top)
            stretches = [range(self._top), range(foot, count)]
        candidates = LocatedTokens([], [])
        for stretch in filter(None, stretches):
            found, places = self._text.tokens_of(stretch)
            candidates.tokens.extend(found)
            candidates.places.extend(places)
        return candidates

    def _label_box(self, field: Field, value: str, aligned: list[StringRange | None]) -> PageBox:
        """Where a label stands: its picture, or its zone, or as many lines as it would fill."""
        article = self._article
        known = [(before, place[0]) for before, place in enumerate(aligned) if place]
        before, at = known[0] if known else (0, 0)
        marked = [zone for zone in article.zones if zone.role in _ROLES[field]]
        holding = next((zone for zone in article.zones if zone.start <= at < zone.stop), None)
        pictures = [each for each in article.illustrations if each.caption == value]
        if field is Field.CAPTION and pictures and not known:
            return (pictures[0].page, *pictures[0].box)
        if marked and (not known or holding in marked or field is not Field.LEAD):
            zone = holding if holding and holding in marked else marked[0]
            return (zone.page, *zone.box)
        if holding and (lines := self._lines(holding, at - before, len(aligned))):
            return (holding.page, *lines)
        if article.zones:
            return (article.zones[0].page, *article.zones[0].box)
        return (article.pages[0], 0, 0, 0, 0)

    def _lines(self, zone: Zone, start: int, count: int) -> Box | None:
        """The box around the whole lines that hold so many of a zone's words."""
        words = self._article.words
        ends = np.flatnonzero(words.flags[zone.start : zone.stop] & LINE_END) + zone.start + 1
        first, last = ends.searchsorted((start, start + count - 1), "right").tolist()
        bounds = [zone.start, *ends[: last + 1].tolist(), zone.stop]
        return enclosing(words.boxes[bounds[first] : bounds[last + 1]].tolist())


def _align(
    label: list[str], printed: list[str], places: list[StringRange]
) -> list[StringRange | None]:
    """The place of each of a label's tokens, if it has one."""
    if printed[: len(label)] == label:
        return list(places[: len(label)])
    anchors = list(_anchors(label, printed))
    if 2 * sum(len(label[own]) for own, _ in anchors) < sum(map(len, label)):
        # So few may be chance, and are believed only about where they should be.
        anchors = [(own, theirs) for own, theirs in anchors if theirs <= own + _DRIFT]
    aligned: list[StringRange | None] = [None] * len(label)
    for own, theirs in anchors:
        aligned[own] = places[theirs]
    # However garbled, what is printed between two anchors is what was keyed between them.
    for (own, theirs), (next_own, next_theirs) in pairwise(anchors):
        missed, between = next_own - own - 1, places[theirs + 1 : next_theirs]
        if missed == len(between):
            aligned[own + 1 : next_own] = between
        elif missed == 1 and between and between[-1][1] - between[0][0] < _MOST_PIECES:
            aligned[own + 1] = (between[0][0], between[-1][1])
    return aligned


def _anchors(label: list[str], printed: list[str]) -> Iterator[tuple[int, int]]:
    """The indexes, in order, of tokens that are the same and of those between that are alike."""
    keyed = passed = 0
    for own, theirs, size in LCSseq.editops(label, printed).as_matching_blocks():
        for missed in range(keyed, own):
            nearby = printed[passed:theirs]
            if best := process.extractOne(
                label[missed], nearby, scorer=fuzz.ratio, score_cutoff=_LEAST_LIKENESS
            ):
                yield missed, passed + best[2]
                passed += best[2] + 1
        yield from zip(range(own, own + size), range(theirs, theirs + size), strict=True)
        keyed, passed = own + size, theirs + size
