"""Tokenize an article's labels (heading, subtitles, authors, captions) and find them in its OCR.

Labels are often re-keyed, and so are right where the OCR is garbled. Aligning the two lets a match
in a label highlight the printed word.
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
_DRIFT = 2  # tokens by which a weak match may lie beyond its place in the label
_LEAST_SIMILARITY = 55  # out of 100, between a re-keyed word and its garbled print
_MOST_PIECES = 3  # into which the OCR breaks one word
_WORD = re.compile(r"\S+")
_GAP = TokenSpan(0, 0, GAP)


class LocatedTokens(NamedTuple):
    """Tokens, and for each the strings that print it or the label box that stands for it."""

    tokens: list[str]
    places: list[StringRange]


def label_values(article: Article) -> list[list[str]]:
    """Return the values of each field in LABELS. The abstract is the last value of LEAD."""
    captions = [picture.caption for picture in article.illustrations if picture.caption]
    lead = [*article.subtitles, article.abstract]
    return [[article.heading], lead, list(article.authors), captions]


def label_spans(value: str) -> list[TokenSpan]:
    """Return a label's tokens as they are indexed, ending with a gap.

    If any word has another reading, such as Smith for Smith's, the whole label follows again with
    those readings.
    """
    as_written: list[TokenSpan] = []
    with_other_readings: list[TokenSpan] = []
    for match in _WORD.finditer(value):
        word, offset = match[0], match.start()
        if token := tokenizer.plain_token(word):
            bare = word.strip(tokenizer.COMMON_PUNCTUATION)
            offset += word.index(bare)
            spans = other_spans = [TokenSpan(offset, offset + len(bare), token)]
        else:
            spans = [
                TokenSpan(offset + start, offset + stop, token)
                for start, stop, token in tokenizer.spans(word)
            ]
            other_spans = [
                TokenSpan(spans[0].start, spans[-1].stop, token)
                for token in tokenizer.other_reading(word)
            ]
        as_written += spans
        with_other_readings += other_spans or spans
    if as_written != with_other_readings:
        return [*as_written, _GAP, *with_other_readings, _GAP]
    return [*as_written, _GAP] if as_written else []


class LabelLocator:
    """Finds one article's labels among its printed words."""

    def __init__(self, article: Article, text: PrintedText) -> None:
        self._article, self._text = article, text
        labels = (article.heading, *article.subtitles, *article.authors, article.abstract)
        self._top_words = sum(len(label.split()) for label in labels) + _SPARE_WORDS
        self.boxes: list[PageBox] = []  # for tokens that have no printed word of their own

    def locate(self, field: Field, values: Sequence[str]) -> LocatedTokens:
        """Return the tokens of a field's values, each with the place where it is printed.

        A token that is not found in the OCR gets a box around the whole label instead.
        """
        located = LocatedTokens([], [])
        for value in values:
            spans = label_spans(value)
            if not spans:
                continue
            as_written = spans[: spans.index(_GAP)]
            aligned = _align(
                [span.token for span in as_written], *self._candidates(field, len(as_written))
            )
            by_start = {span.start: place for span, place in zip(as_written, aligned, strict=True)}
            fallback = aligned[0]
            if fallback is None or None in aligned:
                self.boxes.append(self._label_box(field, value, aligned))
                fallback = (-len(self.boxes), -len(self.boxes))
            located.tokens.extend(span.token for span in spans)
            located.places.extend(by_start.get(span.start) or fallback for span in spans)
        return located

    def unplaced(self, values: Sequence[str]) -> LocatedTokens:
        """Return the tokens of values that are not printed in the article, with an empty box."""
        tokens = [span.token for value in values for span in label_spans(value)]
        if tokens:
            self.boxes.append((self._article.pages[0], *NO_BOX))
        return LocatedTokens(tokens, [(-len(self.boxes), -len(self.boxes))] * len(tokens))

    def _candidates(self, field: Field, length: int) -> LocatedTokens:
        """Return the printed tokens among which a label of `length` tokens may be."""
        word_count = len(self._article.words)
        zones = [zone for zone in self._article.zones if zone.role in _ROLES[field]]
        stretches = [range(zone.start, zone.stop) for zone in zones]
        if field is Field.TITLE:
            stretches = stretches or [range(length + _SPARE_WORDS)]
        elif field is Field.LEAD:
            stretches = [
                range(self._top_words),
                *(stretch for stretch in stretches if stretch.stop > self._top_words),
            ]
        elif not stretches:
            # A name may be signed at the foot, and a caption is often read last.
            foot = max(word_count - length - _SPARE_WORDS, self._top_words)
            stretches = [range(self._top_words), range(foot, word_count)]
        candidates = LocatedTokens([], [])
        for stretch in filter(None, stretches):
            tokens, places = self._text.tokens_of(stretch)
            candidates.tokens.extend(tokens)
            candidates.places.extend(places)
        return candidates

    def _label_box(self, field: Field, value: str, aligned: list[StringRange | None]) -> PageBox:
        """Return a label's box: its picture, or its zone, or as many lines as it would fill."""
        article = self._article
        # The label's first token that was found: how many come before it, and its printed word.
        matched = [(index, place[0]) for index, place in enumerate(aligned) if place]
        tokens_before, word = matched[0] if matched else (0, 0)
        role_zones = [zone for zone in article.zones if zone.role in _ROLES[field]]
        word_zone = next((zone for zone in article.zones if zone.start <= word < zone.stop), None)
        pictures = [picture for picture in article.illustrations if picture.caption == value]
        if field is Field.CAPTION and pictures and not matched:
            return (pictures[0].page, *pictures[0].box)
        if role_zones and (not matched or word_zone in role_zones or field is not Field.LEAD):
            zone = word_zone if word_zone and word_zone in role_zones else role_zones[0]
            return (zone.page, *zone.box)
        if word_zone and (lines := self._lines_box(word_zone, word - tokens_before, len(aligned))):
            return (word_zone.page, *lines)
        if article.zones:
            return (article.zones[0].page, *article.zones[0].box)
        return (article.pages[0], 0, 0, 0, 0)

    def _lines_box(self, zone: Zone, start: int, count: int) -> Box | None:
        """Return the box around the lines that hold `count` of a zone's words from `start`."""
        words = self._article.words
        ends = np.flatnonzero(words.flags[zone.start : zone.stop] & LINE_END) + zone.start + 1
        first, last = ends.searchsorted((start, start + count - 1), "right").tolist()
        bounds = [zone.start, *ends[: last + 1].tolist(), zone.stop]
        return enclosing(words.boxes[bounds[first] : bounds[last + 1]].tolist())


def _align(
    label: list[str], printed: list[str], places: list[StringRange]
) -> list[StringRange | None]:
    """Return the place where each of a label's tokens is printed, or None if it is not found."""
    if printed[: len(label)] == label:
        return list(places[: len(label)])
    anchors = list(_anchors(label, printed))
    if 2 * sum(len(label[in_label]) for in_label, _ in anchors) < sum(map(len, label)):
        # Under half the letters matched, which may be chance: keep only matches near their place.
        anchors = [
            (in_label, in_print) for in_label, in_print in anchors if in_print <= in_label + _DRIFT
        ]
    aligned: list[StringRange | None] = [None] * len(label)
    for in_label, in_print in anchors:
        aligned[in_label] = places[in_print]
    # However garbled, what is printed between two anchors is what was keyed between them.
    for (in_label, in_print), (next_in_label, next_in_print) in pairwise(anchors):
        missed, between = next_in_label - in_label - 1, places[in_print + 1 : next_in_print]
        if missed == len(between):
            aligned[in_label + 1 : next_in_label] = between
        elif missed == 1 and between and between[-1][1] - between[0][0] < _MOST_PIECES:
            aligned[in_label + 1] = (between[0][0], between[-1][1])
    return aligned


def _anchors(label: list[str], printed: list[str]) -> Iterator[tuple[int, int]]:
    """Yield, in order, the indexes of label tokens and printed tokens that match.

    Equal tokens are matched first, and then similar ones in the stretches between.
    """
    label_done = print_done = 0
    for in_label, in_print, size in LCSseq.editops(label, printed).as_matching_blocks():
        for missed in range(label_done, in_label):
            nearby = printed[print_done:in_print]
            if best := process.extractOne(
                label[missed], nearby, scorer=fuzz.ratio, score_cutoff=_LEAST_SIMILARITY
            ):
                _, _, index = best
                yield missed, print_done + index
                print_done += index + 1
        yield from zip(
            range(in_label, in_label + size), range(in_print, in_print + size), strict=True
        )
        label_done, print_done = in_label + size, in_print + size
