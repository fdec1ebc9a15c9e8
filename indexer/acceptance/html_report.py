"""The report as one HTML file that needs no other, to send to the contractor.

It must go by e-mail, so each of the sample's pictures is held to its share of the size.
"""

import hashlib
from base64 import b64encode
from bisect import bisect_right
from collections.abc import Callable, Iterator, Mapping
from functools import lru_cache
from importlib.resources import files
from io import BytesIO
from typing import Final, NamedTuple, TextIO, TypeAlias

import numpy as np
from jinja2 import Environment, PackageLoader, StrictUndefined
from PIL import Image

from indexer.acceptance import criteria, marks, tracking_table
from indexer.acceptance.notice import notice
from indexer.acceptance.report import Report
from indexer.acceptance.summary import DeliverySummary, SampledIssue
from indexer.formats import read_issue
from indexer.formats.reading import Source
from indexer.model import Article, Box, IssueText, Page
from indexer.search.analysis.hyphens import plain_text

# A region of a page as it is shown, scaled to a width; None if its image cannot be had.
Cropper: TypeAlias = Callable[[Page, Box, int], Image.Image | None]

_PAGE_WIDTH: Final = 160
_MASTHEAD_WIDTH: Final = 1000
_MASTHEAD_DEPTH: Final = 0.2  # of the page
_COLUMN_WIDTH: Final = 520
_COLUMN_HEIGHT: Final = 4000
_WORD_HEIGHT: Final = 11  # in pixels: about the least at which print can be checked
_LEAST_BYTES_A_ROW: Final = 16  # saves cutting what could never be kept
_LEAST_HEIGHT: Final = 100
_GAP: Final = 6
_QUALITY: Final = 20


class InlineImage(NamedTuple):
    uri: str
    width: int
    height: int
    whole: bool = True


def _page_picture(crop: Cropper, page: Page) -> InlineImage | None:
    image = crop(page, Box(0, 0, page.width, page.height), _PAGE_WIDTH)
    return _encode(image) if image else None


def _masthead_picture(crop: Cropper, page: Page, budget: int) -> InlineImage | None:
    top = Box(0, 0, page.width, max(1, round(page.height * _MASTHEAD_DEPTH)))
    image = crop(page, top, min(page.width, _MASTHEAD_WIDTH))
    if image is None:
        return None
    while len((picture := _encode(image)).uri) > budget and image.width > _PAGE_WIDTH:
        image = image.resize((image.width * 7 // 8, max(1, image.height * 7 // 8)))
    return picture


def _article_picture(
    crop: Cropper, article: Article, pages: Mapping[str, Page], budget: int
) -> InlineImage | None:
    """Its zones in one column. To fit the budget it is cut short, not made illegible."""
    heights = article.words.boxes[:, 3]
    # The taller words are those with ascenders and descenders, and so show the size of the type.
    scale = min(1, _WORD_HEIGHT / np.percentile(heights[heights > 0], 80)) if heights.any() else 1
    pieces, depth, whole = [], 0, True
    for zone in article.zones:
        if zone.box.w < 1 or zone.box.h < 1:
            continue
        width = max(1, min(_COLUMN_WIDTH, round(zone.box.w * scale)))
        room = min(_COLUMN_HEIGHT, budget // _LEAST_BYTES_A_ROW) - depth
        box = zone.box._replace(h=min(zone.box.h, room * zone.box.w // width))
        whole = whole and box == zone.box
        if box.h < 1:
            break
        if piece := crop(pages[zone.page], box, width):
            pieces.append(piece)
            depth += piece.height + _GAP
    if not pieces:
        return None
    column = _stack(pieces)
    if len((picture := _encode(column)).uri) <= budget:
        return picture._replace(whole=whole)
    return _top_that_fits(column, budget)._replace(whole=False)


def _top_that_fits(column: Image.Image, budget: int) -> InlineImage:
    """Found by halving, since a heading costs far less than the print below it."""

    def top(height: int) -> InlineImage:
        return _encode(column.crop((0, 0, column.width, height)))

    heights = range(min(_LEAST_HEIGHT, column.height), column.height + 1, 3 * _WORD_HEIGHT)
    fitting = bisect_right(heights, budget, key=lambda height: len(top(height).uri))
    return top(heights[max(0, fitting - 1)])


def _stack(pieces: list[Image.Image]) -> Image.Image:
    height = sum(piece.height + _GAP for piece in pieces) - _GAP
    column = Image.new("L", (max(piece.width for piece in pieces), height), "white")
    top = 0
    for piece in pieces:
        column.paste(piece.convert("L"), (0, top))
        top += piece.height + _GAP
    return column


def _encode(image: Image.Image) -> InlineImage:
    stored = BytesIO()
    image.convert("L").save(stored, "WEBP", quality=_QUALITY)
    uri = f"data:image/webp;base64,{b64encode(stored.getvalue()).decode()}"
    return InlineImage(uri, *image.size)


# With the sample's text, and encoded once more as an attachment, this stays under the 20 MB
# that mail servers commonly allow.
PICTURE_BYTES: Final = 11_000_000
_MOST_BYTES_EACH: Final = 150_000
_MOST_PAGES_EACH: Final = 3
_MOST_CHARACTERS_EACH: Final = 4_000
_MOST_FINDINGS_OF_A_KIND: Final = 200


class PageThumbnail(NamedTuple):
    """A small image of a page, to show where an article's zones are."""

    page: Page
    picture: InlineImage | None
    zones: list[Box]


class SampleEntry(NamedTuple):
    issue: SampledIssue
    article: Article
    page_numbers: list[str]
    thumbnails: list[PageThumbnail]
    picture: InlineImage | None
    paragraphs: list[str]
    text_is_whole: bool


def write_html(report: Report, file: TextIO, crop: Cropper) -> None:
    environment = Environment(
        loader=PackageLoader("indexer.acceptance"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["figure"] = "{:,}".format
    script = files(__package__).joinpath("templates/marking.js").read_text("utf-8")
    environment.globals.update(
        report=report,
        criteria=criteria,
        marks=marks,
        notice=notice,
        tracking_columns=tracking_table.COLUMNS,
        script=script,
        script_digest=_digest(script),
        storage_key=_storage_key,
    )
    template = environment.get_template("report.html")
    samples = _SampleReader(report, crop)
    file.writelines(template.generate(samples=samples, most_findings=_MOST_FINDINGS_OF_A_KIND))


def _storage_key(delivery: DeliverySummary) -> str:
    """The browser's marks outlive the report, but not a change of sample or of marks given."""
    sample = delivery.sampled_issues, delivery.sampled_articles
    return _digest(repr((delivery.finished, sample, delivery.marks)))


def _digest(text: str) -> str:
    return b64encode(hashlib.sha256(text.encode(errors="replace")).digest()).decode()


class _SampleReader:
    """Reads the sampled issues again, one at a time, as the page is written."""

    def __init__(self, report: Report, crop: Cropper) -> None:
        self._crop = crop
        count = sum(len(d.sampled_issues) + len(d.sampled_articles) for d in report.deliveries)
        self._budget = min(_MOST_BYTES_EACH, PICTURE_BYTES // max(1, count))

        @lru_cache(maxsize=1)
        def read(source: Source) -> IssueText:
            return read_issue(source, report.options).content

        self._read = read

    def masthead(self, sampled: SampledIssue) -> InlineImage | None:
        front = next((page for page in self._read(sampled.source).issue.pages if page.scan), None)
        return _masthead_picture(self._crop, front, self._budget) if front else None

    def articles(self, delivery: DeliverySummary) -> Iterator[SampleEntry]:
        for sampled in delivery.sampled_articles:
            content = self._read(sampled.issue.source)
            pages = {page.id: page for page in content.issue.pages}
            article = next(article for article in content.articles if article.id == sampled.id)
            thumbnails = [
                PageThumbnail(
                    pages[page_id],
                    _page_picture(self._crop, pages[page_id]),
                    [zone.box for zone in article.zones if zone.page == page_id],
                )
                for page_id in article.pages[:_MOST_PAGES_EACH]
            ]
            spent = sum(len(thumbnail.picture.uri) for thumbnail in thumbnails if thumbnail.picture)
            text = plain_text(article.words)
            whole = len(text) <= _MOST_CHARACTERS_EACH
            shown = text if whole else text[:_MOST_CHARACTERS_EACH].rpartition(" ")[0]
            yield SampleEntry(
                issue=sampled.issue,
                article=article,
                page_numbers=[pages[id_].label or str(pages[id_].number) for id_ in article.pages],
                thumbnails=thumbnails,
                picture=_article_picture(
                    self._crop, article, pages, max(self._budget - spent, self._budget // 3)
                ),
                paragraphs=[paragraph for paragraph in shown.split("\n") if paragraph],
                text_is_whole=whole,
            )
