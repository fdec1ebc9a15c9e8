"""Filters as people type them: a paper by its name, and any value in another letter case."""

import re
import unicodedata
from contextlib import suppress
from dataclasses import replace
from typing import Final

from indexer.archive import FACETS, Archive, NotFoundError, SearchRequest
from indexer.model import CATEGORIES

_IN_LOWER_CASE: Final = ("illustrated", "illustration_type", "language", "length")
_IN_FIGURES: Final = ("decade", "year", "month")


def with_held_values(archive: Archive, request: SearchRequest) -> SearchRequest:
    """The request with each filter's values as the index has them. Unknown ones are kept."""
    filters = {
        name: tuple(dict.fromkeys(held for v in values for held in held_values(archive, name, v)))
        for name, values in request.filters.items()
    }
    return replace(request, filters=filters)


def held_values(archive: Archive, name: str, value: str) -> list[str]:
    if name == "publication":
        with suppress(NotFoundError):  # of a paper that is the same as another, that other's
            return [archive.publication(value).publication.id]
    elif _is_held(archive, name, value):
        return [value]
    labels, typed = value_labels(archive, name), _folded(value)
    return [held for held in labels if typed in (_folded(held), _folded(labels[held]))] or [value]


def value_labels(archive: Archive, name: str) -> dict[str, str]:
    """Each value of a filter, with what it is called."""
    if name == "publication":
        return {held.publication.id: held.publication.name for held in archive.publications()}
    if name not in FACETS:
        return {}
    counts = archive.search(SearchRequest(limit=0, facets=(name,))).facets.get(name, ())
    return {facet.value: facet.value for facet in counts if facet.count}


def has_articles(archive: Archive, name: str, value: str) -> bool:
    return archive.search(SearchRequest(filters={name: (value,)}, limit=0, facets=())).total > 0


def _is_held(archive: Archive, name: str, value: str) -> bool:
    """The usual filters are told without a second search."""
    if name == "category":
        return value in CATEGORIES
    if name not in FACETS or name in _IN_FIGURES or (name in _IN_LOWER_CASE and value.islower()):
        return True
    return has_articles(archive, name, value)


def _folded(value: str) -> str:
    words = re.findall(r"\w+", unicodedata.normalize("NFKC", value).casefold())
    return " ".join(words).removeprefix("the ")
