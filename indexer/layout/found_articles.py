"""Builds articles from the text on each page that no delivered article claims."""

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
)
from indexer.page_text import page_text_id

_FEWEST_LEFT_OVER: Final = 15  # words: beside delivered articles, fewer are page numbers and specks
_HEADING_LINES: Final = 4
_HEADING_WORDS: Final = 25
_ID_GRID: Final = 100  # an id gives a place in hundredths of the page


def find_articles(content: IssueText) -> IssueText:
    """Return the issue with each page's unclaimed text divided into articles.

    Delivered articles are kept as they are, and mastheads become furniture. A page with no usable
    word boxes keeps its text in one piece.
    """
    pages = {page.id: page for page in content.issue.pages}
    delivered_zones: dict[str, list[tuple[Article, Zone]]] = defaultdict(list)
    for article in content.articles:
        if article.category != UNSEGMENTED:
            for zone in article.zones:
                delivered_zones[zone.page].append((article, zone))
    used_ids = {article.id for article in content.articles}
    articles, furniture = list[Article](), dict(content.furniture)
    for article in content.articles:
        page = pages[article.pages[0]]
        page_text = None
        if article.id == page_text_id(page.id):
            page_text = MeasuredPage.measure(article, content.issue, delivered_zones[page.id])
        if page_text is None:
            articles.append(article)
            continue
        if page_text.masthead:
            furniture[page.id] = joined([furniture.get(page.id, NO_WORDS), page_text.masthead])
        is_unclaimed = page_text.styles.lines.start < len(article.words)
        page_articles = [
            page_text.build_article(line_numbers, page, used_ids)
            for line_numbers in group_lines(page_text.styles, is_unclaimed)
        ]
        articles += _with_pictures(page_articles, article.illustrations)
    found_ids = {article.id for article in articles if article.is_found}
    return IssueText(content.issue, tuple(articles), furniture, content.uncategorised | found_ids)


class MeasuredPage:
    """One page's lines in reading order, from which its articles are built.

    `words` holds the unclaimed words first, followed by those of the page's delivered articles,
    which help to show where the columns are. `masthead` holds the words set aside as furniture.
    """

    def __init__(
        self,
        unclaimed: Article,
        issue: Issue,
        words: Words,
        zones: Sequence[Zone],
        lines: TextLines,
    ) -> None:
        page_number = next(page.number for page in issue.pages if page.id in unclaimed.pages)
        is_unclaimed = lines.start < len(unclaimed.words)
        in_masthead = is_unclaimed & masthead_lines(lines, words, issue, page_number)
        in_masthead &= (is_unclaimed & ~in_masthead).any()  # never all of the text
        head = lines[np.flatnonzero(in_masthead)]
        head = head[np.lexsort((head.left, head.middle.round()))]
        self.masthead = joined(list(map(words.between, head.start.tolist(), head.stop.tolist())))
        self.words = words
        self.styles = styles = LineStyles(read_columns(lines[np.flatnonzero(~in_masthead)]))
        self._unclaimed = unclaimed
        blocks = styles.lines.block
        self._rotation = np.array([zone.rotation for zone in zones])[blocks]
        self._is_caption = np.array([zone.role is Role.CAPTION for zone in zones])[blocks]

    @classmethod
    def measure(
        cls, unclaimed: Article, issue: Issue, delivered: Sequence[tuple[Article, Zone]] = ()
    ) -> "MeasuredPage | None":
        """Measure a page's unclaimed text. Return None if it has too few words or level lines."""
        if len(unclaimed.words) < (_FEWEST_LEFT_OVER if delivered else 1):
            return None
        zones = [*unclaimed.zones, *(zone for _, zone in delivered)]
        delivered_words = (
            article.words.between(zone.start, zone.stop) for article, zone in delivered
        )
        words = joined([unclaimed.words, *delivered_words])
        sizes = [zone.stop - zone.start for zone in zones]
        is_turned = np.repeat([45 < zone.rotation % 360 < 315 for zone in zones], sizes)
        lines = measure_lines(words, np.repeat(np.arange(len(zones)), sizes), is_turned)
        return cls(unclaimed, issue, words, zones, lines) if lines else None

    def build_article(self, line_numbers: Indexes, page: Page, used_ids: set[str]) -> Article:
        """Build an article from the given lines, and add its new id to `used_ids`."""
        lines = self.styles.lines
        words = self._words_of(line_numbers)
        # Where each line starts in the article's words, and then where the last one ends.
        offsets = np.append(0, np.cumsum((lines.stop - lines.start)[line_numbers])).tolist()
        heading_lines = self._heading_length(line_numbers, offsets)
        heading = as_printed(words.between(0, offsets[heading_lines]))
        zones = tuple(self._zones(line_numbers, heading_lines, words, offsets, page))
        return replace(
            self._unclaimed,
            id=_new_id(page, _box_around(words, 0, offsets[1]), used_ids),
            category=NEWS,
            heading=heading or self._run_in_heading(line_numbers, words),
            zones=zones,
            illustrations=(),
            derived=("article", *self._unclaimed.derived),
            words=words,
        )

    def _words_of(self, line_numbers: Indexes) -> Words:
        """Return the words of the given lines, with line and paragraph ends set for this order."""
        styles, lines, page_words = self.styles, self.styles.lines, self.words
        sizes = (lines.stop - lines.start)[line_numbers]
        stops = np.cumsum(sizes)
        last_words = stops - 1
        order = np.arange(stops[-1]) + np.repeat(lines.stop[line_numbers] - stops, sizes)
        indexes = order.tolist()
        text = [page_words.text[index] for index in indexes]
        flags = page_words.flags[order]

        line, next_line = line_numbers[:-1], line_numbers[1:]
        ends_sentence = lines.last[line] == STOP
        ends_paragraph = (styles.is_display[line] != styles.is_display[next_line]) | (
            ends_sentence & ((styles.shortfall[line] > 2) | (styles.indent[next_line] > 0.7))
        )
        # The OCR's own paragraph end counts too, where it has the two lines in this same order.
        in_ocr_order = lines.stop[line] == lines.start[next_line]
        ends_paragraph |= (
            in_ocr_order & ends_sentence & (flags[last_words[:-1]] & PARAGRAPH_END > 0)
        )
        ends_paragraph = np.append(ends_paragraph & ~lines.is_broken[line], True)
        flags[last_words] = (flags[last_words] & ~np.uint8(NO_SPACE | PARAGRAPH_END)) | LINE_END
        flags[last_words[ends_paragraph]] |= np.uint8(PARAGRAPH_END)
        # A table's row was split into cells only to place them, so it gets its own flags back.
        cell_ends = last_words[:-1][in_ocr_order & styles.in_a_row[next_line]]
        flags[cell_ends] = page_words.flags[order[cell_ends]]
        if flags[-1] & BROKEN:  # the rest of the word is not in this article
            flags[-1] ^= BROKEN
            text[-1] += "-"

        alternatives = {}
        if page_words.alternatives:
            alternatives = {
                position: page_words.alternatives[index]
                for position, index in enumerate(indexes)
                if index in page_words.alternatives
            }
        return Words(
            text, page_words.boxes[order], page_words.confidence[order], flags, alternatives
        )

    def _heading_length(self, line_numbers: Indexes, offsets: Sequence[int]) -> int:
        """Return how many of an article's first lines are its heading.

        The heading is the opening lines in one style of display type, together with any smaller
        lines that are set over them.
        """
        styles = self.styles
        opening = line_numbers[:3]
        sizes = np.where(styles.is_display[opening], styles.size[opening], 0)
        count = int(sizes.argmax()) if sizes.max() > max(sizes[0] + 0.3, 0.6) else 0
        if offsets[count] > _HEADING_WORDS / 2:
            count = 0
        first = line_numbers[count]
        for line in line_numbers[count:][:_HEADING_LINES].tolist():
            is_alike = (
                abs(styles.size[line] - styles.size[first]) < 0.3
                and styles.is_capitals[line] == styles.is_capitals[first]
                and (line == first or styles.space[line] < 1.2 * styles.lines.height[line])
            )
            if not (styles.is_display[line] and is_alike) or offsets[count + 1] > _HEADING_WORDS:
                break
            count += 1
        return count

    def _run_in_heading(self, line_numbers: Indexes, words: Words) -> str:
        """Return the heading in capitals that opens a first line: "FIRE AT SEA.—On Monday...".

        Return an empty string if there is none.
        """
        if not self.styles.lines.opens_in_capitals[line_numbers[0]]:
            return ""
        opening, *rest = as_printed(words.between(0, _HEADING_WORDS)).split("—", 1)
        return opening.strip() if rest and opening.isupper() else ""

    def _zones(
        self,
        line_numbers: Indexes,
        heading_lines: int,
        words: Words,
        offsets: Sequence[int],
        page: Page,
    ) -> Iterator[Zone]:
        """Yield an article's zones, cut after the heading and wherever the layout breaks."""
        starts_zone = np.diff(line_numbers) != 1
        columns = self.styles.columns
        for values in (columns.leg, columns.overruns, self._rotation, self._is_caption):
            starts_zone |= values[line_numbers[1:]] != values[line_numbers[:-1]]
        cuts = sorted(
            {0, heading_lines, *(np.flatnonzero(starts_zone) + 1).tolist(), len(line_numbers)}
        )
        for first, last in pairwise(cuts):
            start, stop, line = offsets[first], offsets[last], line_numbers[first]
            if first < heading_lines:
                role = Role.HEADING
            else:
                role = Role.CAPTION if self._is_caption[line] else Role.BODY
            box = _box_around(words, start, stop)
            yield Zone(page.id, box, start, stop, role, int(self._rotation[line]))


def _box_around(words: Words, start: int, stop: int) -> Box:
    """Return the box that encloses words[start:stop], ignoring words that have no box."""
    boxes = words.boxes[start:stop]
    boxes = boxes[(boxes[:, 2] > 0) & (boxes[:, 3] > 0)]
    if not len(boxes):
        return NO_BOX
    corner = boxes[:, :2].min(axis=0)
    return Box(*corner.tolist(), *((boxes[:, :2] + boxes[:, 2:]).max(axis=0) - corner).tolist())


def _new_id(page: Page, first_line: Box, used_ids: set[str]) -> str:
    """Make an unused article id from the place of its first line, and add it to `used_ids`."""
    x = max(0, first_line.x * _ID_GRID // max(page.width, 1))
    y = max(0, first_line.y * _ID_GRID // max(page.height, 1))
    base_id = article_id = f"{page.id}-x{x}y{y}"
    count = 1
    while article_id in used_ids:
        count += 1
        article_id = f"{base_id}-{count}"
    used_ids.add(article_id)
    return article_id


def _with_pictures(articles: list[Article], pictures: Sequence[Illustration]) -> list[Article]:
    """Return the articles, with each picture given to the article nearest above or below it."""
    owners = [number for number, article in enumerate(articles) for _ in article.zones]
    x, y, w, h = np.array([zone.box for article in articles for zone in article.zones]).T
    for picture in pictures:
        box = picture.box
        distance_across = np.maximum(
            np.abs(x + w / 2 - box.x - box.w / 2) - np.maximum(w, box.w) / 2, 0
        )
        distance_down = np.maximum(np.maximum(y - box.y - box.h, box.y - y - h), 0)
        nearest = owners[int(np.argmin(4 * distance_across + distance_down))]
        owner = articles[nearest]
        articles[nearest] = replace(owner, illustrations=(*owner.illustrations, picture))
    return articles
