"""Results as CSV, streamed to their end."""

import csv
import io
from collections.abc import Iterable, Iterator
from itertools import chain, islice

from flask import Response, stream_with_context, url_for

from indexer.archive import Result, plain
from webapp.context import current_archive
from webapp.parameters import search_request
from webapp.site.downloads import attachment
from webapp.site.listing import result_title
from webapp.site.routing import blueprint

COLUMNS = ("id", "heading", "newspaper", "date", "pages", "category", "words", "snippet", "url")

_BYTE_ORDER_MARK = "\ufeff"  # without it, Excel does not read UTF-8
_FORMULA_SIGNS = tuple("=+-@＝＋－＠")


@blueprint.get("/results.csv")
def results_csv() -> Response:
    results = current_archive().search_all(search_request())
    # The search runs before the first byte is sent, so that a bad one gets its own status.
    first = list(islice(results, 1))
    lines = chain([_BYTE_ORDER_MARK + _line(COLUMNS)], _lines(chain(first, results)))
    return attachment(stream_with_context(lines), "results.csv", "text/csv; charset=utf-8")


def as_text(cell: str) -> str:
    """A spreadsheet takes a cell after an apostrophe as text, even if it looks like a formula."""
    risky = cell.lstrip().startswith(_FORMULA_SIGNS) or cell.startswith(("\t", "\r", "\n"))
    return f"'{cell}" if risky else cell


def _lines(results: Iterable[Result]) -> Iterator[str]:
    for result in results:
        yield _line(
            (
                result.id,
                result_title(result).text,
                result.publication_name,
                result.date,
                ", ".join(result.page_labels),
                result.category,
                str(result.word_count),
                plain(result.snippet),
                url_for("site.article", article_id=result.id, _external=True),
            )
        )


def _line(cells: Iterable[str]) -> str:
    line = io.StringIO()
    # Every cell is quoted, or a semicolon would start a new one where that is the separator.
    csv.writer(line, quoting=csv.QUOTE_ALL).writerow(map(as_text, cells))
    return line.getvalue()
