"""The API's routes and documents for correcting an article's text."""

import re
from typing import Annotated, Final, Self

from msgspec import Meta

from indexer.archive import MAX_LIMIT, ArticleLines, LineEdit, QueryError
from webapp.api.openapi import Parameter, operation
from webapp.api.payloads import ApiRegion, Payload
from webapp.api.views import CURSOR
from webapp.context import current_archive, number_parameter, posted_json, text_parameter
from webapp.readers.access import token_reader

_CHANGE_LIMIT: Final = Parameter(
    "limit",
    "Changes on a page. Without `limit` or `cursor`, every change is given.",
    {"type": "integer", "minimum": 1, "maximum": MAX_LIMIT},
)
_CHANGE_CURSOR: Final = re.compile("([0-9]{1,18})-([0-9a-f]*)")  # a change's number and line


class ApiLine(ApiRegion):
    """A printed line. `original` is the OCR's reading, and is empty for a line that was added.

    A word that is broken at the line's end has its hyphen.
    """

    id: str
    text: str
    original: str


class ApiLines(Payload):
    """An article's lines in reading order. Send `version` back with corrections to them."""

    version: int
    lines: list[ApiLine]
    heading: str
    original_heading: str

    @classmethod
    def of(cls, article: ArticleLines) -> Self:
        lines = [
            ApiLine(line.page, *line.box, line.id, line.text, line.original)
            for line in article.lines
        ]
        return cls(article.version, lines, article.heading, article.original_heading)


class ApiLineEdit(Payload):
    """New text for the line `id`, or a line to add `after` or `before` another.

    Give only one of those three. Empty text takes a line's words out.
    """

    text: str
    id: str = ""
    after: str = ""
    before: str = ""

    def edit(self) -> LineEdit:
        """Convert to the archive's type. Raise QueryError unless exactly one line is named."""
        sides = {0: self.id, 1: self.after, -1: self.before}
        edits = [LineEdit(line_id, self.text, side) for side, line_id in sides.items() if line_id]
        if len(edits) != 1:
            raise QueryError("Each line must have one of id, after and before.")
        return edits[0]


class ApiCorrections(Payload):
    """Corrections to an article's lines or heading. Either all are saved, or none."""

    version: Annotated[int, Meta(ge=0)]
    lines: list[ApiLineEdit] | None = None
    heading: str | None = None


class ApiChange(Payload):
    """`kind` is `line`, `heading`, `category` or `tag`. `reader` is null for a deleted account.

    It is null too while accounts are off. `undone` is when it was rolled back, if it was.
    """

    kind: str
    line: str | None
    before: str
    text: str
    reader: str | None
    time: str
    undone: str | None


class ApiHistory(Payload):
    """The changes to an article, newest first. `next` is null on the last page."""

    results: list[ApiChange]
    next: str | None


@operation("/articles/<article_id>/lines")
def lines(article_id: str) -> ApiLines:
    """An article's printed lines, as they now read and as the OCR read them."""
    return ApiLines.of(current_archive().editing.lines(article_id))


@operation("/articles/<article_id>/corrections", body=ApiCorrections)
def corrections(article_id: str) -> ApiLines:
    """Correct an article's lines or its heading."""
    body = posted_json(ApiCorrections)
    if body.lines is None and body.heading is None:
        raise QueryError("Give lines, or a heading, or both.")
    edits = [line.edit() for line in body.lines or ()]
    editing, account = current_archive().editing, token_reader().number
    return ApiLines.of(editing.correct(account, article_id, body.version, edits, body.heading))


@operation("/articles/<article_id>/history", _CHANGE_LIMIT, CURSOR)
def history(article_id: str) -> ApiHistory:
    """Who changed what in an article."""
    limit, before, after_line = number_parameter("limit", 1, MAX_LIMIT), None, None
    if cursor := text_parameter("cursor"):
        if not (last_seen := _CHANGE_CURSOR.fullmatch(cursor)):
            raise QueryError("The cursor must be the `next` of a page of this history.")
        limit, before, after_line = limit or MAX_LIMIT, int(last_seen[1]), last_seen[2]
    changes = current_archive().editing.history(
        article_id,
        before=before,
        after_line=after_line,
        limit=limit and limit + 1,  # one extra shows that there is a next page
    )
    page = changes[:limit]
    results = [
        ApiChange(
            kind=change.kind,
            line=change.line or None,
            before=change.before,
            text=change.text,
            reader=change.name,
            time=change.time,
            undone=change.undone or None,
        )
        for change in page
    ]
    has_more = len(changes) > len(page)
    return ApiHistory(results, f"{page[-1].number}-{page[-1].line}" if has_more else None)
