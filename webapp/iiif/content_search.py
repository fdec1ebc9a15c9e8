"""IIIF Content Search within an issue: version 1, which today's viewers read, and version 2."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from math import ceil
from typing import Final, NamedTuple

from flask import Response, request

from indexer.archive import ArticleView, Highlight, NotFoundError, SearchRequest, separators
from webapp.context import current_archive, number_parameter, search_request, text_parameter
from webapp.iiif import presentation
from webapp.iiif.presentation import Resource, absolute_url, blueprint, iiif_response

_WORDS_AROUND: Final = 8


@dataclass(frozen=True)
class IssueHit:
    """One match of the query in an article, with the words before and after it."""

    name: str  # unique within the search
    heading: str
    boxes: list[Highlight]  # several for a phrase or a broken word
    before: str
    match: str
    after: str


def _find_hits(issue_id: str, search: SearchRequest) -> list[IssueHit]:
    """Return every hit of a search in an issue, by page and then in reading order."""
    archive = current_archive()
    page_order = {page.id: n for n, page in enumerate(archive.issue(issue_id).pages)}
    if not search.query:
        return []
    results = archive.search_all(replace(search, filters={"issue": (issue_id,)}))
    matching_ids = {result.id for result in results}
    hits: list[IssueHit] = []
    for outline in archive.contents(issue_id):
        if outline.id in matching_ids:
            with suppress(NotFoundError):  # withdrawn or redelivered a moment ago
                hits += _article_hits(archive.article(outline.id, search.query, search.tolerant))
    return sorted(hits, key=lambda hit: page_order.get(hit.boxes[0].page, len(page_order)))


def _article_hits(view: ArticleView) -> Iterator[IssueHit]:
    """Yield the hits in an article that was fetched with a query."""
    article = view.article
    spaces = separators(article.words, article.language)

    def passage(start: int, stop: int) -> str:
        """Return the text of the words from `start` up to `stop`, on one line."""
        span = slice(max(start, 0), stop)
        words_and_spaces = zip(article.words.text[span], spaces[span], strict=False)
        joined = "".join(word + space for word, space in words_and_spaces)
        return joined.replace("\n\n", " ")

    boxes_by_hit: dict[int, list[Highlight]] = {}
    for box in view.matches.highlights:
        boxes_by_hit.setdefault(box.hit, []).append(box)

    for number, boxes in boxes_by_hit.items():
        words = [box.word for box in boxes if box.word >= 0]
        if words:
            start, stop = min(words), max(words) + 1
            before = passage(start - _WORDS_AROUND, start)
            match = passage(start, stop).rstrip()
            after = passage(start, stop + _WORDS_AROUND).removeprefix(match).rstrip()
        else:  # re-keyed text, which has a place on the page but none among the OCR's words
            before, match, after = "", " ".join(dict.fromkeys(box.text for box in boxes)), ""
        yield IssueHit(f"{article.id}-{number}", article.heading, boxes, before, match, after)


HITS_PER_PAGE: Final = 500

_PRESENTATION_2: Final = "http://iiif.io/api/presentation/2/context.json"
_SEARCH_2: Final = "http://iiif.io/api/search/2/context.json"
_KNOWN_PARAMETERS: Final = ("q", "motivation", "tolerant")


class BoxAnnotation(NamedTuple):
    """A highlighted box, which both versions give as an annotation."""

    id: str
    text: str
    target: str


@dataclass(frozen=True)
class ResultPage:
    """One page of a search's hits. Pages are numbered from 1."""

    issue_id: str
    all_hits: list[IssueHit]
    number: int

    @classmethod
    def from_request(cls, issue_id: str) -> "ResultPage":
        """Run the current request's search in an issue, and return the page that it asks for."""
        number = number_parameter("page", 1, 999_999) or 1
        hits = _find_hits(issue_id, search_request("q", "tolerant"))
        # Printed text is all that there is to find, and its motivation is painting.
        motivations = text_parameter("motivation").split()
        if motivations and not {"painting", "sc:painting"}.intersection(motivations):
            hits = []
        page = cls(issue_id, hits, number)
        if number > page.last:
            raise NotFoundError(f"These results end at page {page.last}.")
        return page

    @property
    def last(self) -> int:
        """The number of the last page."""
        return max(1, ceil(len(self.all_hits) / HITS_PER_PAGE))

    @property
    def start(self) -> int:
        """The index of this page's first hit among all the hits."""
        return (self.number - 1) * HITS_PER_PAGE

    @property
    def hits(self) -> list[IssueHit]:
        return self.all_hits[self.start : self.start + HITS_PER_PAGE]

    @property
    def ignored(self) -> Resource:
        """The `ignored` property, which lists the request's unknown parameters; empty if none."""
        names = [name for name in request.args if name not in (*_KNOWN_PARAMETERS, "page")]
        return {"ignored": names} if names else {}

    @cached_property
    def id(self) -> str:
        return self.url(self.number)

    def url(self, number: int) -> str:
        """Return the URL of a page of these results."""
        parameters = {name: text_parameter(name) or None for name in _KNOWN_PARAMETERS}
        page = number if number > 1 else None
        return absolute_url(str(request.endpoint), issue_id=self.issue_id, **parameters, page=page)

    def neighbours(self) -> Iterator[tuple[str, str]]:
        """Yield "prev" and "next", each with its URL, where there is such a page."""
        if self.number > 1:
            yield "prev", self.url(self.number - 1)
        if self.number < self.last:
            yield "next", self.url(self.number + 1)

    def annotations(self, hit: IssueHit) -> list[BoxAnnotation]:
        """Return an annotation for each box of a hit."""
        return [
            BoxAnnotation(f"{self.id}#{hit.name}-{n}", box.text, _canvas_target(box))
            for n, box in enumerate(hit.boxes)
        ]


def _canvas_target(box: Highlight) -> str:
    """Return the URI of the region of a canvas that a box covers."""
    return presentation.canvas_region(absolute_url("iiif.canvas", page_id=box.page), box)


@blueprint.get("/issues/<issue_id>/search/1")
def search_1(issue_id: str) -> Response:
    """Search an issue, and answer with a Content Search 1 AnnotationList."""
    page = ResultPage.from_request(issue_id)
    annotated_hits = [(hit, page.annotations(hit)) for hit in page.hits]
    document = {
        "@id": page.id,
        "@type": "sc:AnnotationList",
        "within": {
            "@type": "sc:Layer",
            "total": len(page.all_hits),
            "first": page.url(1),
            "last": page.url(page.last),
            **page.ignored,
        },
        **dict(page.neighbours()),
        "startIndex": page.start,
        "resources": [_annotation_1(hit, word) for hit, words in annotated_hits for word in words],
        "hits": [_hit_1(hit, words) for hit, words in annotated_hits],
    }
    return iiif_response(document, [_PRESENTATION_2, presentation.SEARCH_1])


def _annotation_1(hit: IssueHit, word: BoxAnnotation) -> Resource:
    """Return one highlighted box as a version 1 annotation."""
    return {
        "@id": word.id,
        "@type": "oa:Annotation",
        "motivation": "sc:painting",
        **({"label": hit.heading} if hit.heading else {}),
        "resource": {"@type": "cnt:ContentAsText", "chars": word.text},
        "on": word.target,
    }


def _hit_1(hit: IssueHit, words: list[BoxAnnotation]) -> Resource:
    """Return a version 1 Hit, which groups a match's annotations and gives its context."""
    context = {"before": hit.before, "match": hit.match, "after": hit.after}
    return {
        "@type": "search:Hit",
        "annotations": [word.id for word in words],
        # These are plain text by the specification, but Mirador shows them as HTML. A
        # full-width bracket reads the same in either.
        **{name: value.replace("<", "＜") for name, value in context.items()},
    }


@blueprint.get("/issues/<issue_id>/search/2")
def search_2(issue_id: str) -> Response:
    """Search an issue, and answer with a Content Search 2 AnnotationPage."""
    page = ResultPage.from_request(issue_id)
    annotated_hits = [(hit, page.annotations(hit)) for hit in page.hits]
    document = {
        **_annotation_page(page.id),
        # Where version 1 counts hits, version 2 counts annotations.
        "partOf": {
            "id": f"{page.url(1)}#results",
            "type": "AnnotationCollection",
            "label": presentation.language_map("Search results", "en"),
            "total": _box_count(page.all_hits),
            "first": _annotation_page(page.url(1)),
            "last": _annotation_page(page.url(page.last)),
        },
        **{name: _annotation_page(url) for name, url in page.neighbours()},
        "startIndex": _box_count(page.all_hits[: page.start]),
        **page.ignored,
        "items": [_annotation_2(word) for _, words in annotated_hits for word in words],
        "annotations": [
            {
                **_annotation_page(f"{page.id}#contexts"),
                "items": [
                    _hit_2(f"{page.id}#{hit.name}", hit, words) for hit, words in annotated_hits
                ],
            }
        ],
    }
    return iiif_response(document, [_SEARCH_2, presentation.PRESENTATION_3])


def _annotation_page(url: str) -> Resource:
    return {"id": url, "type": "AnnotationPage"}


def _box_count(hits: list[IssueHit]) -> int:
    return sum(len(hit.boxes) for hit in hits)


def _annotation_2(word: BoxAnnotation) -> Resource:
    """Return one highlighted box as a version 2 annotation."""
    return {
        "id": word.id,
        "type": "Annotation",
        "motivation": "painting",
        "body": {"type": "TextualBody", "value": word.text, "format": "text/plain"},
        "target": word.target,
    }


def _hit_2(url: str, hit: IssueHit, words: list[BoxAnnotation]) -> Resource:
    """Return a version 2 annotation that groups a match's boxes and gives its context."""
    quotes = [{"type": "TextQuoteSelector", "exact": word.text} for word in words]
    quotes[0]["prefix"] = hit.before
    quotes[-1]["suffix"] = hit.after
    targets = [
        {"type": "SpecificResource", "source": word.id, "selector": [quote]}
        for word, quote in zip(words, quotes, strict=True)
    ]
    return {
        "id": url,
        "type": "Annotation",
        "motivation": "contextualizing",
        "target": targets if len(targets) > 1 else targets[0],
    }
