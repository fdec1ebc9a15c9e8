"""Turns the text of each page that no article claims into articles."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Final

import numpy as np

from indexer.layout.article_starts import LineStyles
from indexer.layout.columns import read_columns
from indexer.layout.grouping import group_lines
from indexer.layout.masthead import masthead_lines
from indexer.layout.text_lines import STOP, Indexes, TextLines, measure_lines
from indexer.model import (
    BROKEN,
    LINE_END,
    NEWS,
    NO_BOX,
    NO_SPACE,
    NO_WORDS,
    PARAGRAPH_END,
    UNSEGMENTED,
    Article,
    Box,
    Illustration,
    Issue,
    IssueText,
    Page,
    Role,
    Words,
    Zone,
    as_printed,
    joined,
    page_text_id,
)

_FEWEST_LEFT_OVER: Final = 15  # words: beside delivered articles, fewer are page numbers and specks
_HEADING_LINES: Final = 4
_HEADING_WORDS: Final = 25
_GRID: Final = 100  # an id gives a place in hundredths of the page


def find_articles(content: IssueText) -> IssueText:
    """What the delivery zoned stands. A page with no usable boxes keeps its text in one piece."""
    pages = {page.id: page for page in content.issue.pages}
    delivered: dict[str, list[tuple[Article, Zone]]] = defaultdict(list)
    for article in content.articles:
        for zone in article.zones if article.category != UNSEGMENTED else ():
            delivered[zone.page].append((article, zone))
    taken = {article.id for article in content.articles}
    articles, furniture = list[Article](), dict(content.furniture)
    for article in content.articles:
        page = pages[article.pages[0]]
        text = None
        if article.id == page_text_id(page.id):
            text = PageText.measured(article, content.issue, delivered[page.id])
        if text is None:
            articles.append(article)
            continue
        if text.masthead:
            furniture[page.id] = joined([furniture.get(page.id, NO_WORDS), text.masthead])
        is_free = text.styles.lines.start < len(article.words)
        on_page = [text.article(each, page, taken) for each in group_lines(text.styles, is_free)]
        articles += _with_pictures(on_page, article.illustrations)
    found = {article.id for article in articles if article.is_found}
    return IssueText(content.issue, tuple(articles), furniture, content.uncategorised | found)


class PageText:
    """A page's unclaimed words, followed by the rest, which show where its columns are."""

    def __init__(
        self,
        unclaimed: Article,
        issue: Issue,
        words: Words,
        zones: Sequence[Zone],
        lines: TextLines,
    ) -> None:
        number = next(page.number for page in issue.pages if page.id in unclaimed.pages)
        is_free = lines.start < len(unclaimed.words)
        in_masthead = is_free & masthead_lines(lines, words, issue, number)
        in_masthead &= (is_free & ~in_masthead).any()
        head = lines[np.flatnonzero(in_masthead)]
        head = head[np.lexsort((head.left, head.middle.round()))]
        self.masthead = joined(list(map(words.between, head.start.tolist(), head.stop.tolist())))
        self.words = words
        self.styles = styles = LineStyles(read_columns(lines[np.flatnonzero(~in_masthead)]))
        self._unclaimed = unclaimed
        self._rotation = np.array([zone.rotation for zone in zones])[styles.lines.block]
        self._is_caption = np.array([z.role is Role.CAPTION for z in zones])[styles.lines.block]

    @classmethod
    def measured(
        cls, unclaimed: Article, issue: Issue, delivered: Sequence[tuple[Article, Zone]] = ()
    ) -> "PageText | None":
        if len(unclaimed.words) < (_FEWEST_LEFT_OVER if delivered else 1):
            return None
        zones = [*unclaimed.zones, *(zone for _, zone in delivered)]
        others = (article.words.between(zone.start, zone.stop) for article, zone in delivered)
        words = joined([unclaimed.words, *others])
        sizes = [zone.stop - zone.start for zone in zones]
        turned = np.repeat([45 < zone.rotation % 360 < 315 for zone in zones], sizes)
        lines = measure_lines(words, np.repeat(np.arange(len(zones)), sizes), turned)
        return cls(unclaimed, issue, words, zones, lines) if lines else None

    def article(self, chosen: Indexes, page: Page, taken: set[str]) -> Article:
        lines = self.styles.lines
        words = self._words_of(chosen)
        offsets = np.append(0, np.cumsum((lines.stop - lines.start)[chosen])).tolist()
        heading = self._heading_length(chosen, offsets)
        zones = tuple(self._zones(chosen, heading, words, offsets, page))
        return replace(
            self._unclaimed,
            id=_id_at(page, _around(words, 0, offsets[1]), taken),
            category=NEWS,
            heading=as_printed(words.between(0, offsets[heading])) or self._run_in(chosen, words),
            zones=zones,
            illustrations=(),
            derived=("article", *self._unclaimed.derived),
            words=words,
        )

    def _words_of(self, chosen: Indexes) -> Words:
        styles, lines, source = self.styles, self.styles.lines, self.words
        sizes = (lines.stop - lines.start)[chosen]
        ends = np.cumsum(sizes)
        order = np.arange(ends[-1]) + np.repeat(lines.stop[chosen] - ends, sizes)
        indexes = order.tolist()
        text = [source.text[index] for index in indexes]
        flags = source.flags[order]
        here, following = chosen[:-1], chosen[1:]
        is_paragraph = (styles.is_display[here] != styles.is_display[following]) | (
            (lines.last[here] == STOP)
            & ((styles.shortfall[here] > 2) | (styles.indent[following] > 0.7))
        )
        # Where the OCR has the two lines in this order, and in one block, its word is taken too.
        in_order = lines.stop[here] == lines.start[following]
        is_paragraph |= (
            in_order & (flags[ends[:-1] - 1] & PARAGRAPH_END > 0) & (lines.last[here] == STOP)
        )
        is_paragraph = np.append(is_paragraph & ~lines.is_broken[here], True)
        kept = flags[ends - 1] & ~np.uint8(NO_SPACE | PARAGRAPH_END)
        flags[ends - 1] = kept | LINE_END | is_paragraph * np.uint8(PARAGRAPH_END)
        # The cells of a table's row were parted only to be placed.
        in_a_row = ends[:-1][in_order & styles.in_a_row[following]] - 1
        flags[in_a_row] = source.flags[order[in_a_row]]
        if flags[-1] & BROKEN:  # the rest of the word is not in this article
            flags[-1] ^= BROKEN
            text[-1] += "-"
        others = source.alternatives
        alternatives = (
            {at: others[i] for at, i in enumerate(indexes) if i in others} if others else {}
        )
        return Words(text, source.boxes[order], source.confidence[order], flags, alternatives)

    def _heading_length(self, chosen: Indexes, offsets: Sequence[int]) -> int:
        """How many lines the heading has: those at the start in one style of display type, and
        a smaller one that is set over them."""
        styles = self.styles
        sizes = styles.size[chosen[:3]] * styles.is_display[chosen[:3]]
        count = int(sizes.argmax()) if sizes.max() > max(sizes[0] + 0.3, 0.6) else 0
        if offsets[count] > _HEADING_WORDS / 2:
            count = 0
        first = chosen[count]
        for line in chosen[count:][:_HEADING_LINES].tolist():
            is_alike = (
                abs(styles.size[line] - styles.size[first]) < 0.3
                and styles.is_capitals[line] == styles.is_capitals[first]
                and (line == first or styles.space[line] < 1.2 * styles.lines.height[line])
            )
            if not (styles.is_display[line] and is_alike) or offsets[count + 1] > _HEADING_WORDS:
                break
            count += 1
        return count

    def _run_in(self, chosen: Indexes, words: Words) -> str:
        """A heading in capitals at the start of the first line: FIRE AT SEA.—On Monday..."""
        if not self.styles.lines.opens_in_capitals[chosen[0]]:
            return ""
        opening, *rest = as_printed(words.between(0, _HEADING_WORDS)).split("—", 1)
        return opening.strip() if rest and opening.isupper() else ""

    def _zones(
        self, chosen: Indexes, heading: int, words: Words, offsets: Sequence[int], page: Page
    ) -> Iterator[Zone]:
        changes = np.diff(chosen) != 1
        columns = self.styles.columns
        for values in (columns.leg, columns.overruns, self._rotation, self._is_caption):
            changes |= values[chosen[1:]] != values[chosen[:-1]]
        cuts = sorted({0, heading, *(np.flatnonzero(changes) + 1).tolist(), len(chosen)})
        for first, last in pairwise(cuts):
            start, stop, line = offsets[first], offsets[last], chosen[first]
            role = Role.CAPTION if self._is_caption[line] else Role.BODY
            role = Role.HEADING if first < heading else role
            box = _around(words, start, stop)
            yield Zone(page.id, box, start, stop, role, int(self._rotation[line]))


def _around(words: Words, start: int, stop: int) -> Box:
    boxes = words.boxes[start:stop]
    boxes = boxes[(boxes[:, 2] > 0) & (boxes[:, 3] > 0)]
    if not len(boxes):
        return NO_BOX
    corner = boxes[:, :2].min(axis=0)
    return Box(*corner.tolist(), *((boxes[:, :2] + boxes[:, 2:]).max(axis=0) - corner).tolist())


def _id_at(page: Page, first_line: Box, taken: set[str]) -> str:
    x = max(0, first_line.x * _GRID // max(page.width, 1))
    y = max(0, first_line.y * _GRID // max(page.height, 1))
    name = free = f"{page.id}-x{x}y{y}"
    count = 1
    while free in taken:
        count += 1
        free = f"{name}-{count}"
    taken.add(free)
    return free


def _with_pictures(articles: list[Article], pictures: Sequence[Illustration]) -> list[Article]:
    """Each picture goes with the article that is nearest above or below it."""
    owners = [number for number, article in enumerate(articles) for _ in article.zones]
    x, y, w, h = np.array([zone.box for article in articles for zone in article.zones]).T
    for picture in pictures:
        box = picture.box
        aside = np.maximum(np.abs(x + w / 2 - box.x - box.w / 2) - np.maximum(w, box.w) / 2, 0)
        apart = np.maximum(np.maximum(y - box.y - box.h, box.y - y - h), 0)
        nearest = owners[int(np.argmin(4 * aside + apart))]
        owner = articles[nearest]
        articles[nearest] = replace(owner, illustrations=(*owner.illustrations, picture))
    return articles
