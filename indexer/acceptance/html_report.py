"""The report as one HTML file that needs no other, to send to the contractor."""

from collections.abc import Iterator
from functools import lru_cache
from typing import Final, NamedTuple, TextIO

from jinja2 import Environment, PackageLoader, StrictUndefined

from indexer.acceptance.report import DeliverySummary, Report, SampledIssue
from indexer.acceptance.sample_images import (
    Cropper,
    InlineImage,
    article_picture,
    masthead_picture,
    page_picture,
)
from indexer.formats import read_issue
from indexer.formats.reading import Source
from indexer.model import Article, Box, IssueText, Page
from indexer.search.analysis.hyphens import plain_text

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
    samples = _SampleReader(report, crop)
    file.writelines(
        environment.get_template("report.html").generate(
            report=report, samples=samples, most_findings=_MOST_FINDINGS_OF_A_KIND
        )
    )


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
        return masthead_picture(self._crop, front, self._budget) if front else None

    def articles(self, delivery: DeliverySummary) -> Iterator[SampleEntry]:
        for sampled in delivery.sampled_articles:
            content = self._read(sampled.issue.source)
            pages = {page.id: page for page in content.issue.pages}
            article = next(article for article in content.articles if article.id == sampled.id)
            thumbnails = [
                PageThumbnail(
                    pages[page_id],
                    page_picture(self._crop, pages[page_id]),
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
                picture=article_picture(
                    self._crop, article, pages, max(self._budget - spent, self._budget // 3)
                ),
                paragraphs=[paragraph for paragraph in shown.split("\n") if paragraph],
                text_is_whole=whole,
            )
