"""Writes the report as one self-contained HTML file, to mark and to send to the contractor.

The file must be small enough to e-mail, so each picture has a budget of bytes.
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

# Returns a region of a page scaled to a width, or None if the page's image cannot be read.
Cropper: TypeAlias = Callable[[Page, Box, int], Image.Image | None]

# With the sample's text, and encoded once more as an attachment, this stays under the 20 MB
# that mail servers commonly allow.
PICTURE_BYTES: Final = 11_000_000
_MAX_BYTES_PER_ITEM: Final = 150_000
_MAX_THUMBNAILS_PER_ARTICLE: Final = 3
_MAX_CHARACTERS_PER_ARTICLE: Final = 4_000
_MAX_FINDINGS_PER_GROUP: Final = 200

# Sizes are in pixels.
_THUMBNAIL_WIDTH: Final = 160
_MASTHEAD_WIDTH: Final = 1000
_MASTHEAD_DEPTH: Final = 0.2  # of the page
_COLUMN_WIDTH: Final = 520
_COLUMN_HEIGHT: Final = 4000
_WORD_HEIGHT: Final = 11  # about the least at which print can be checked
_MIN_BYTES_PER_ROW: Final = 16  # rows of pixels that the budget could never hold are not read
_MIN_HEIGHT: Final = 100
_ZONE_GAP: Final = 6
_WEBP_QUALITY: Final = 20


class InlineImage(NamedTuple):
    """A picture as a data URI. `whole` is false if it was cut short to fit its budget."""

    uri: str
    width: int
    height: int
    whole: bool = True


def _page_thumbnail(crop: Cropper, page: Page) -> InlineImage | None:
    image = crop(page, Box(0, 0, page.width, page.height), _THUMBNAIL_WIDTH)
    return _encode(image) if image else None


def _masthead_picture(crop: Cropper, page: Page, budget: int) -> InlineImage | None:
    """Return a picture of the top of a page, shrunk until it fits in `budget` bytes."""
    top = Box(0, 0, page.width, max(1, round(page.height * _MASTHEAD_DEPTH)))
    image = crop(page, top, min(page.width, _MASTHEAD_WIDTH))
    if image is None:
        return None
    while len((picture := _encode(image)).uri) > budget and image.width > _THUMBNAIL_WIDTH:
        image = image.resize((image.width * 7 // 8, max(1, image.height * 7 // 8)))
    return picture


def _article_picture(
    crop: Cropper, article: Article, pages: Mapping[str, Page], budget: int
) -> InlineImage | None:
    """Return a picture of an article's zones stacked in one column, or None if none can be read.

    To fit in `budget` bytes the picture is cut short, since shrinking would make it illegible.
    """
    word_heights = article.words.boxes[:, 3]
    # The taller words are those with ascenders and descenders, and so show the size of the type.
    scale = (
        min(1, _WORD_HEIGHT / np.percentile(word_heights[word_heights > 0], 80))
        if word_heights.any()
        else 1
    )
    pieces, height_used, whole = [], 0, True
    for zone in article.zones:
        if zone.box.w < 1 or zone.box.h < 1:
            continue
        width = max(1, min(_COLUMN_WIDTH, round(zone.box.w * scale)))
        rows_left = min(_COLUMN_HEIGHT, budget // _MIN_BYTES_PER_ROW) - height_used
        box = zone.box._replace(h=min(zone.box.h, rows_left * zone.box.w // width))
        whole = whole and box == zone.box
        if box.h < 1:
            break
        if piece := crop(pages[zone.page], box, width):
            pieces.append(piece)
            height_used += piece.height + _ZONE_GAP
    if not pieces:
        return None
    column = _stack(pieces)
    if len((picture := _encode(column)).uri) <= budget:
        return picture._replace(whole=whole)
    return _top_that_fits(column, budget)._replace(whole=False)


def _top_that_fits(column: Image.Image, budget: int) -> InlineImage:
    """Return the tallest top part of a picture that fits in `budget` bytes.

    The height is found by binary search: a heading costs far fewer bytes than the print below it.
    """

    def top(height: int) -> InlineImage:
        return _encode(column.crop((0, 0, column.width, height)))

    heights = range(min(_MIN_HEIGHT, column.height), column.height + 1, 3 * _WORD_HEIGHT)
    fitting_count = bisect_right(heights, budget, key=lambda height: len(top(height).uri))
    return top(heights[max(0, fitting_count - 1)])


def _stack(pieces: list[Image.Image]) -> Image.Image:
    """Join pictures into one greyscale column, from top to bottom."""
    height = sum(piece.height + _ZONE_GAP for piece in pieces) - _ZONE_GAP
    column = Image.new("L", (max(piece.width for piece in pieces), height), "white")
    top = 0
    for piece in pieces:
        column.paste(piece.convert("L"), (0, top))
        top += piece.height + _ZONE_GAP
    return column


def _encode(image: Image.Image) -> InlineImage:
    buffer = BytesIO()
    image.convert("L").save(buffer, "WEBP", quality=_WEBP_QUALITY)
    uri = f"data:image/webp;base64,{b64encode(buffer.getvalue()).decode()}"
    return InlineImage(uri, *image.size)


class PageThumbnail(NamedTuple):
    """A small image of a page, to show where an article's zones are."""

    page: Page
    picture: InlineImage | None
    zones: list[Box]


class SampleEntry(NamedTuple):
    """What the report shows of one sampled article."""

    issue: SampledIssue
    article: Article
    page_numbers: list[str]
    thumbnails: list[PageThumbnail]
    picture: InlineImage | None
    paragraphs: list[str]
    text_is_whole: bool


def write_html(report: Report, file: TextIO, crop: Cropper) -> None:
    """Write the report to `file`, using `crop` to cut the sample's pictures from the scans."""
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
    file.writelines(template.generate(samples=samples, most_findings=_MAX_FINDINGS_PER_GROUP))


def _storage_key(delivery: DeliverySummary) -> str:
    """Return the key under which the browser stores a delivery's marks.

    The key is the same each time the report is written, unless the sample or the marks given with
    --marks have changed.
    """
    sample = delivery.sampled_issues, delivery.sampled_articles
    return _digest(repr((delivery.finished, sample, delivery.marks)))


def _digest(text: str) -> str:
    """Return the SHA-256 of a text in base64, the form that a Content-Security-Policy takes."""
    return b64encode(hashlib.sha256(text.encode(errors="replace")).digest()).decode()


class _SampleReader:
    """Reads the sampled issues again, one at a time, as the report is written."""

    def __init__(self, report: Report, crop: Cropper) -> None:
        self._crop = crop
        item_count = sum(
            len(delivery.sampled_issues) + len(delivery.sampled_articles)
            for delivery in report.deliveries
        )
        self._budget = min(_MAX_BYTES_PER_ITEM, PICTURE_BYTES // max(1, item_count))

        @lru_cache(maxsize=1)
        def read(source: Source) -> IssueText:
            return read_issue(source, report.options).content

        self._read = read

    def masthead(self, sampled: SampledIssue) -> InlineImage | None:
        """Return a picture of the top of the issue's first page that has a scan."""
        front = next((page for page in self._read(sampled.source).issue.pages if page.scan), None)
        return _masthead_picture(self._crop, front, self._budget) if front else None

    def articles(self, delivery: DeliverySummary) -> Iterator[SampleEntry]:
        """Yield the pictures and text of each of a delivery's sampled articles."""
        for sampled in delivery.sampled_articles:
            content = self._read(sampled.issue.source)
            pages = {page.id: page for page in content.issue.pages}
            article = next(article for article in content.articles if article.id == sampled.id)
            thumbnails = [
                PageThumbnail(
                    pages[page_id],
                    _page_thumbnail(self._crop, pages[page_id]),
                    [zone.box for zone in article.zones if zone.page == page_id],
                )
                for page_id in article.pages[:_MAX_THUMBNAILS_PER_ARTICLE]
            ]
            thumbnail_bytes = sum(
                len(thumbnail.picture.uri) for thumbnail in thumbnails if thumbnail.picture
            )
            text = plain_text(article.words)
            is_whole = len(text) <= _MAX_CHARACTERS_PER_ARTICLE
            shown = text if is_whole else text[:_MAX_CHARACTERS_PER_ARTICLE].rpartition(" ")[0]
            yield SampleEntry(
                issue=sampled.issue,
                article=article,
                page_numbers=[
                    pages[page_id].label or str(pages[page_id].number) for page_id in article.pages
                ],
                thumbnails=thumbnails,
                picture=_article_picture(
                    self._crop,
                    article,
                    pages,
                    max(self._budget - thumbnail_bytes, self._budget // 3),
                ),
                paragraphs=[paragraph for paragraph in shown.split("\n") if paragraph],
                text_is_whole=is_whole,
            )
