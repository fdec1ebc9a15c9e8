"""A query's matches within one issue, each with its boxes and the words around it."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Final

from indexer.archive import (
    Archive,
    ArticleView,
    Highlight,
    NotFoundError,
    SearchRequest,
    separators,
)

_WORDS_AROUND: Final = 8


@dataclass(frozen=True)
class Hit:
    name: str  # unique within the search
    heading: str
    boxes: list[Highlight]  # several for a phrase or a broken word
    before: str
    match: str
    after: str


def find_hits(archive: Archive, issue_id: str, search: SearchRequest) -> list[Hit]:
    """By page, and on a page in reading order."""
    place = {page.id: n for n, page in enumerate(archive.issue(issue_id).pages)}
    if not search.query:
        return []
    results = archive.search_all(replace(search, filters={"issue": (issue_id,)}))
    found = {result.id for result in results}
    hits: list[Hit] = []
    for outline in archive.contents(issue_id):
        if outline.id in found:
            with suppress(NotFoundError):  # withdrawn or redelivered a moment ago
                hits += _hits(archive.article(outline.id, search.query, search.tolerant))
    return sorted(hits, key=lambda hit: place.get(hit.boxes[0].page, len(place)))


def _hits(view: ArticleView) -> Iterator[Hit]:
    article = view.article
    spaces = separators(article.words, article.language)

    def passage(start: int, stop: int) -> str:
        span = slice(max(start, 0), stop)
        return "".join(map(str.__add__, article.words.text[span], spaces[span])).replace(
            "\n\n", " "
        )

    boxes_by_hit: dict[int, list[Highlight]] = {}
    for box in view.lights.highlights:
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
        yield Hit(f"{article.id}-{number}", article.heading, boxes, before, match, after)
