"""What a search asks, and how that is written in an address."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Final

from indexer.errors import Message, QueryError

MAX_LIMIT: Final = 100

# Those that come from the papers' details, and are in no index.
PAPER_FACETS: Final = ("region", "place")
FACETS: Final = (
    "category",
    "publication",
    *PAPER_FACETS,
    "decade",
    "year",
    "month",
    "illustrated",
    "illustration_type",
    "length",
    "language",
    "genre",
    "section",
    "contributor",
    "edition",
    "supplement",
)
# These narrow a search as a facet does, but are not counted.
SCOPES: Final = ("issue", "page", "dateline_place")
# The values of the length facet, shortest first, with what each means.
LENGTHS: Final = {
    "short": Message("Under 100 words"),
    "medium": Message("100 to 1,000 words"),
    "long": Message("Over 1,000 words"),
}


class Sort(StrEnum):
    RELEVANCE = "relevance"
    OLDEST = "date"
    NEWEST = "-date"


@dataclass(frozen=True, kw_only=True)
class SearchRequest:
    query: str = ""
    # By facet or scope. An article must have one of the values given for each.
    filters: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    date_from: str = ""
    date_to: str = ""
    sort: Sort = Sort.RELEVANCE
    tolerant: bool = True
    limit: int = 20
    cursor: str = ""
    facets: tuple[str, ...] = FACETS  # which to count
    # Spare the work of marking headings and snippets, and of finding each result's passage.
    plain: bool = False


_TRUTHS = {
    **dict.fromkeys(("true", "1", "on", "yes"), True),
    **dict.fromkeys(("false", "0", "off", "no"), False),
}


def request_from(params: Mapping[str, Sequence[str]], *, plain: bool = False) -> SearchRequest:
    """Blank and unknown parameters are ignored. Of a repeated single one, the last counts."""
    given = {name: [value for value in params[name] if value.strip()] for name in params}

    def last(name: str, default: str = "") -> str:
        return (given.get(name) or [default])[-1].strip()

    return SearchRequest(
        query=last("q"),
        filters={
            name: tuple(dict.fromkeys(given[name]))
            for name in (*FACETS, *SCOPES)
            if given.get(name)
        },
        date_from=last("from"),
        date_to=last("to"),
        sort=_sort(last("sort", Sort.RELEVANCE)),
        tolerant=_tolerant(last("tolerant", "true")),
        limit=_limit(last("limit", str(SearchRequest.limit))),
        cursor=last("cursor"),
        plain=plain,
    )


def _sort(value: str) -> Sort:
    try:
        return Sort(value)
    except ValueError:
        raise QueryError(
            Message("sort must be one of: %(names)s.", names=", ".join(Sort))
        ) from None


def _tolerant(value: str) -> bool:
    if value.lower() not in _TRUTHS:
        raise QueryError(Message("tolerant must be true or false."))
    return _TRUTHS[value.lower()]


def _limit(value: str) -> int:
    if not (value.isascii() and value.isdigit() and len(value) < 10 and int(value) <= MAX_LIMIT):
        raise QueryError(
            Message("limit must be a whole number from 0 to %(most)s.", most=MAX_LIMIT)
        )
    return int(value)
