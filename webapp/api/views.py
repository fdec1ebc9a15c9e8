"""The API's routes."""

from dataclasses import replace

from indexer.archive import MAX_LIMIT
from webapp.api import parameters, shapes
from webapp.api.operations import Parameter, operation
from webapp.context import current_archive
from webapp.parameters import search_request, text, whole_number


@operation("/search", *parameters.SEARCH)
def search() -> shapes.Results:
    """Search the articles. With no query, browse them."""
    asked = replace(search_request(), plain=True)  # the API marks no words in its text
    return shapes.Results.of(current_archive().search(asked))


@operation("/articles/<article_id>", parameters.QUERY, parameters.TOLERANT)
def article(article_id: str) -> shapes.WholeArticle:
    """An article, with its text and every highlight of a query."""
    asked = search_request("q", "tolerant")
    view = current_archive().article(article_id, asked.query, asked.tolerant)
    return shapes.WholeArticle.of(view)


@operation(
    "/issues", parameters.PUBLICATION, parameters.YEAR, parameters.ISSUE_LIMIT, parameters.CURSOR
)
def issues() -> shapes.Issues:
    """List the issues, oldest first."""
    limit = _number(parameters.ISSUE_LIMIT) or MAX_LIMIT
    entries = current_archive().issues(
        publication=text("publication") or None,
        year=_number(parameters.YEAR),
        after=text("cursor"),
        limit=limit + 1,  # the one too many shows that there is a next page
    )
    return shapes.Issues(
        results=[shapes.Issue.listed(entry) for entry in entries[:limit]],
        next=entries[limit - 1].id if len(entries) > limit else None,
    )


@operation("/issues/<issue_id>")
def issue(issue_id: str) -> shapes.WholeIssue:
    """An issue, with its pages and its table of contents."""
    archive = current_archive()
    return shapes.WholeIssue.of(archive.issue(issue_id), archive.contents(issue_id))


@operation("/publications")
def publications() -> shapes.Publications:
    """List the papers."""
    held = current_archive().publications()
    return shapes.Publications([shapes.Publication.of(paper) for paper in held])


@operation("/publications/<publication_id>")
def publication(publication_id: str) -> shapes.Publication:
    """A paper, and how much of it is held."""
    return shapes.Publication.of(current_archive().publication(publication_id))


def _number(parameter: Parameter) -> int | None:
    return whole_number(parameter.name, parameter.schema["minimum"], parameter.schema["maximum"])
