"""Anchors what readers do to a printed line, and finds that line again in a redelivery.

Place proposes and text confirms: in doubt, a contribution is left unplaced. Anchors are stored.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import accumulate, pairwise
from typing import Final, NamedTuple

from msgspec import Struct
from rapidfuzz import fuzz

from indexer.anchoring.landmarks import Landmarks, PageMatch, match_page, unique_words
from indexer.anchoring.printed_lines import PrintedLine, direction_of, printed_lines, text_of
from indexer.contributions.corrections import lines_printing
from indexer.contributions.model import ContributionKind, Spot
from indexer.contributions.retyping import aligned_offsets
from indexer.model import (
    NO_BOX,
    UNSEGMENTED,
    Article,
    Box,
    IssueText,
    masthead_of,
    page_text_id,
)

# Likenesses, out of 100. Two unrelated lines of English have about 40.
_AT_ITS_PLACE, _WITHOUT_PLACES, _ELSEWHERE = 55, 70, 85
_OVERLAP: Final = 0.4  # of the smaller of two lines
_SAME_ZONE: Final = 0.6  # of the larger of two zones
_OPENING_LINES: Final = 5
_MOST_MISSED: Final = 10  # lines in a row


class LineAnchor(Struct, omit_defaults=True):
    """A line as the OCR had it, and its article."""

    line: str = ""
    box: Box = NO_BOX
    text: str = ""
    order: int = 0  # in its article
    added: str = ""  # the id of a line that was added beside it
    rank: float = 0.0
    beyond: str = ""  # the text of the line on the other side of that one
    heading: str = ""
    zone: Box = NO_BOX
    is_page_text: bool = False


class _Owned(NamedTuple):
    article: Article
    line: PrintedLine
    order: int


class _Covered(NamedTuple):
    """Some of a line's strings."""

    owned: _Owned
    strings: range

    @property
    def text(self) -> str:
        return text_of(self.owned.article.words, self.strings.start, self.strings.stop)


def line_anchor(lines: Sequence[PrintedLine], order: int, added: str, rank: float) -> LineAnchor:
    """For one of an article's lines, or for one that is added beside it."""
    line, other = lines[order], order + (1 if rank > 0 else -1)
    beyond = lines[other].text if added and 0 <= other < len(lines) else ""
    return LineAnchor(line.id, line.box, line.text, order, added, rank, beyond)


def article_anchor(article: Article) -> tuple[str, LineAnchor]:
    """A page, and a line on it that is likely to be recognised."""
    lines, is_page_text = printed_lines(article), article.category == UNSEGMENTED
    start = len(lines) // 2 if is_page_text else 0  # a page's first lines are its masthead
    order = max(
        range(start, min(start + _OPENING_LINES, len(lines))),
        key=lambda at: len(lines[at].text),
        default=0,
    )
    line = lines[order] if lines else PrintedLine("", article.pages[0], NO_BOX, "", 0, 0, 0)
    zone = next(iter(article.boxes_on(line.page)), NO_BOX)
    return line.page, LineAnchor(
        line.id, line.box, line.text, order,
        heading=article.heading, zone=zone, is_page_text=is_page_text,
    )  # fmt: skip


def heading_lines(article: Article, lines: Sequence[PrintedLine]) -> set[str]:
    return {line.id for line in lines_printing(article.heading, article, lines)}


class Relocator:
    """Finds anchors in one version of an issue."""

    def __init__(self, content: IssueText) -> None:
        self._content = content
        mastheads = (masthead_of(p, content.articles, w) for p, w in content.furniture.items())
        self._articles = [*filter(None, mastheads), *content.articles]
        self._words = cache(lambda page_id: unique_words(page_id, self._articles))
        self._lines = cache(self._lines_on)
        self._heading_lines: set[str] = set()
        # By line, what stands for each run of its strings: it may be two of the old lines.
        self._typed: dict[str, dict[range, str]] = defaultdict(dict)

    def page(self, old: Landmarks, old_id: str, stamp: str) -> PageMatch | None:
        matches = (
            match_page(
                old,
                page,
                self._words(page.id),
                same_scan=bool(page.scan and page.scan.stamp == stamp),
                same_id=page.id == old_id,
            )
            for page in self._content.issue.pages
        )
        return max((m for m in matches if any(m.merit)), key=lambda m: m.merit, default=None)

    def spots(
        self, page: PageMatch, kind: str, anchor: LineAnchor, text: str, *, stands: bool
    ) -> list[Spot]:
        """Call it in the order in which contributions were made."""
        if kind != ContributionKind.LINE:
            article_id = self._article(page, kind, anchor)
            is_in_contents = kind in (ContributionKind.HEADING, ContributionKind.CATEGORY)
            return [Spot(article_id, text, is_in_contents=is_in_contents)] if article_id else []
        if not anchor.added:
            return list(self._shared_out(self._find(page, anchor, text), text, stands=stands))
        if not (found := self._find(page, anchor, anchor.text)):
            return []
        beside = found[0].owned
        if now_read := self._read_since(beside, anchor, text):
            return list(self._shared_out([_whole(now_read)], text, stands=stands))
        spot = self._spot(beside, text)
        return [spot._replace(line=anchor.added, beside=spot.line, rank=anchor.rank)]

    def _read_since(self, beside: _Owned, anchor: LineAnchor, typed: str) -> _Owned | None:
        """The line that was added, if new OCR has it."""
        lines = list(self._lines(beside.line.page).values())[:: 1 if anchor.rank > 0 else -1]
        first = [each.line.id for each in lines].index(beside.line.id) + 1
        for owned in lines[first : first + _MOST_MISSED]:
            likeness = _likeness(owned.line.text, [typed])
            if _likeness(owned.line.text, [anchor.beyond]) >= max(likeness, _AT_ITS_PLACE):
                break
            if likeness >= _WITHOUT_PLACES:
                return owned
        return None

    def _lines_on(self, page_id: str) -> dict[str, _Owned]:
        found = {}
        for article in (each for each in self._articles if page_id in each.pages):
            lines = printed_lines(article)
            self._heading_lines |= heading_lines(article, lines)
            for order, line in enumerate(lines):
                if line.page == page_id:
                    found[line.id] = _Owned(article, line, order)
        return found

    def _spot(self, owned: _Owned, text: str) -> Spot:
        key = owned.line.id
        return Spot(owned.article.id, text, key, is_in_contents=key in self._heading_lines)

    def _find(self, page: PageMatch, anchor: LineAnchor, typed: str) -> list[_Covered]:
        lines = self._lines(page.page.id)
        if same := lines.get(anchor.line):
            return [_whole(same)]
        texts = [anchor.text, typed]
        likeness, here = self._at_place(page, anchor.box, texts)
        if likeness < _AT_ITS_PLACE:
            likeness, here = 0, []
        if (here and page.is_rigid) or not (lines and page.is_by_words):
            return here

        def merit(owned: _Owned) -> tuple[float, int]:
            return _likeness(owned.line.text, texts), -abs(owned.order - anchor.order)

        best, *others = sorted(lines.values(), key=merit, reverse=True)[:2]
        score = merit(best)[0]
        if NO_BOX in (anchor.box, best.line.box):
            return [_whole(best)] if score >= _WITHOUT_PLACES else []
        # The lines of a list may differ in nothing but their figures.
        has_figures = _figures(best.line.text) in map(_figures, texts)
        is_alone = all(merit(other)[0] < score for other in others)
        is_better = score >= _ELSEWHERE and score > likeness
        return [_whole(best)] if is_better and is_alone and has_figures else here

    def _at_place(
        self, page: PageMatch, old: Box, texts: Sequence[str]
    ) -> tuple[float, list[_Covered]]:
        """What is printed there that is most like the texts: lines side by side, or part of one."""
        box = page.moved(old)
        near = [
            owned
            for owned in self._lines(page.page.id).values()
            if _overlap(owned.line.box, box) > _OVERLAP * min(_area(owned.line.box), _area(box))
        ]

        def likeness(parts: list[_Covered]) -> float:
            return _likeness(" ".join(part.text for part in parts), texts)

        choices = [[_whole(owned)] for owned in near]
        for first in near:
            upright = direction_of(first.article, first.line).upright
            row = [first]
            for other in sorted(near, key=lambda each: upright(each.line.box).x):
                last, own = upright(row[-1].line.box), upright(other.line.box)
                row += [other] * (own.x + own.h >= last.x + last.w and other != row[-1])
            parts = [part for owned in row if (part := _inside(owned, box)).strings]
            # A column between two others may have been read as a line of its own.
            for part in parts[:]:
                parts = max(parts, [each for each in parts if each is not part], key=likeness)
            choices.append(parts)
        best = max(choices, key=likeness, default=[])
        return likeness(best), best

    def _shared_out(self, parts: Sequence[_Covered], typed: str, *, stands: bool) -> Iterator[Spot]:
        """Each line's whole text, with its share of what was typed."""
        starts = list(accumulate((len(part.text) + 1 for part in parts), initial=0))[1:-1]
        spaces = [0, *(found.start() for found in re.finditer(" ", typed)), len(typed)]
        cuts = [
            min(spaces, key=lambda at: abs(at - offset))
            for offset in aligned_offsets(typed, " ".join(part.text for part in parts), starts)
        ]
        for part, (start, stop) in zip(parts, pairwise((0, *cuts, len(typed))), strict=False):
            line, words, own = part.owned.line, part.owned.article.words, part.strings
            earlier = self._typed[line.id].items()
            runs = {r: text for r, text in earlier if r.stop <= own.start or own.stop <= r.start}
            runs[own] = typed[start:stop]
            if stands:
                self._typed[line.id] = runs
            pieces, passed = [], line.start
            for run in sorted(runs, key=lambda each: each.start):
                pieces += [text_of(words, passed, run.start), runs[run]]
                passed = run.stop
            text = " ".join([*pieces, text_of(words, passed, line.stop)])
            yield self._spot(part.owned, " ".join(text.split()))

    def _article(self, page: PageMatch, kind: str, anchor: LineAnchor) -> str | None:
        page_id = page.page.id
        on_page = [each for each in self._content.articles if page_id in each.pages]
        found = self._find(page, anchor, anchor.text)[:1] if anchor.text else []
        owners = [each for each in on_page if found and each is found[0].owned.article]
        if not owners and anchor.heading:
            owners = [each for each in on_page if each.heading == anchor.heading]
        if len(owners) != 1 and any(page.merit[:3]):
            zone = page.moved(anchor.zone)
            owners = [
                each
                for each in on_page
                for box in each.boxes_on(page_id)[:1]
                if _overlap(box, zone) > _SAME_ZONE * max(_area(box), _area(zone))
            ]
        if len(owners) != 1:
            return None
        (owner,) = owners
        if kind in (ContributionKind.HEADING, ContributionKind.CATEGORY):
            # Neither is true of a larger item that the article is now a part of.
            is_inside = any(each.owned.order > anchor.order + _OPENING_LINES for each in found)
            if is_inside or anchor.is_page_text != (owner.category == UNSEGMENTED):
                return None
        is_whole_page = kind == ContributionKind.BOOKMARK and anchor.is_page_text and owner.is_found
        return page_text_id(page_id) if is_whole_page else owner.id


def _whole(owned: _Owned) -> _Covered:
    return _Covered(owned, range(owned.line.start, owned.line.stop))


def _inside(owned: _Owned, box: Box) -> _Covered:
    """The strings whose middles are within the length of a box."""
    article, line, _ = owned
    upright = direction_of(article, line).upright
    left, _, length, _ = upright(box)
    boxes = map(upright, article.words.boxes[line.start : line.stop].tolist())
    inside = [at for at, b in enumerate(boxes, line.start) if 0 <= b.x + b.w / 2 - left <= length]
    return _Covered(owned, range(inside[0], inside[-1] + 1) if inside else range(0))


def _likeness(text: str, others: Sequence[str]) -> float:
    scores = (fuzz.ratio(text, other, processor=str.casefold) for other in others if other)
    return max(scores, default=0.0)


def _figures(text: str) -> list[str]:
    return re.findall(r"\b\d+", text)


def _area(box: Box) -> int:
    return box.w * box.h


def _overlap(one: Box, other: Box) -> int:
    width = min(one.x + one.w, other.x + other.w) - max(one.x, other.x)
    return max(width, 0) * max(min(one.y + one.h, other.y + other.h) - max(one.y, other.y), 0)
