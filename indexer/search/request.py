"""The request for a search, and its conversion to and from the parameters of an address."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import StrEnum
from typing import Final, Self

from indexer import stamps
from indexer.errors import FieldError, Message, QueryError
from indexer.model import day_span

MAX_LIMIT: Final = 100

# These facets come from the papers' details, and are in no index.
PAPER_FACETS: Final = ("region", "place")
FACETS: Final = (
    "category",
    "notice",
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
NOTICES: Final = ("birth", "marriage", "death")  # the values of the notice facet, in their order


class Sort(StrEnum):
    RELEVANCE = "relevance"
    OLDEST = "date"
    NEWEST = "-date"
    LATEST_ADDED = "-added"


@dataclass(frozen=True, kw_only=True)
class SearchRequest:
    query: str = ""
    # By facet or scope. An article must have one of the values given for each.
    filters: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    date_from: str = ""
    date_to: str = ""
    added_since: str = ""  # a year, month, day or time, in UTC unless it says
    added_until: str = ""  # a time, for mail that must repeat nothing. No address has it.
    sort: Sort = Sort.RELEVANCE
    tolerant: bool = True
    limit: int = 20
    cursor: str = ""
    facets: tuple[str, ...] = FACETS  # the facets to count
    # Skip the work of marking headings and snippets, and of finding each result's passage.
    plain: bool = False
    # Also say how the words were matched, and work out other searches to offer. That can take some
    # dozens of further searches.
    offers: bool = False
    mended: bool = False  # also give each heading and snippet with misread words mended
    # The rest are internal, and no address has them.
    forms_only: bool = False  # give the page's `forms` and no results, for offers
    snippets_only: bool = False  # give results without boxes, passages or spellings, to be folded
    ids: tuple[str, ...] = ()  # if there are any, find only these articles

    def in_date_order(self) -> Self:
        """Return the request with its dates swapped if they are the wrong way round.

        Raise FieldError if either is not a date.
        """
        first, last = _day_span("from", self.date_from)[0], _day_span("to", self.date_to)[1]
        if first and last and last < first:
            return replace(self, date_from=self.date_to, date_to=self.date_from)
        return self

    def day_range(self) -> tuple[str, str]:
        """Return the first and last days that the request allows, with "" for an open end."""
        ordered = self.in_date_order()
        return _day_span("from", ordered.date_from)[0], _day_span("to", ordered.date_to)[1]

    def allows_period(self, period: str) -> bool:
        """Tell whether the chosen decades, years and months leave in a year or a month."""
        decades, years, months = map(self.filters.get, ("decade", "year", "month"))
        return (
            (not decades or f"{period[:3]}0" in decades)
            and (not years or period[:4] in years)
            and (not months or any(month.startswith(period) for month in months))
        )

    def added_range(self) -> tuple[int | None, int | None]:
        """Return `added_since` and `added_until` as stamps, with None for an open end."""
        return _stamp(self.added_since), _stamp(self.added_until)

    def parameters(self) -> dict[str, list[str]]:
        """Return the query parameters that ask for this search: the inverse of `request_from`.

        Defaults are left out, but `q` always stays, to mark the address as a search. `offers` and
        `mended` are left out too, as they do not change what is found.
        """
        optional = {
            "from": self.date_from,
            "to": self.date_to,
            "added_since": self.added_since,
            "sort": "" if self.sort == SearchRequest.sort else str(self.sort),
            "tolerant": "" if self.tolerant else "false",
            "limit": "" if self.limit == SearchRequest.limit else str(self.limit),
            "cursor": self.cursor,
        }
        return {
            "q": [self.query],
            **{name: list(values) for name, values in self.filters.items()},
            **{name: [value] for name, value in optional.items() if value},
        }


def _day_span(parameter: str, date: str) -> tuple[str, str]:
    try:
        return day_span(date) if date else ("", "")
    except ValueError:
        message = Message("from and to must be dates such as 1901, 1901-03 or 1901-03-02.")
        raise FieldError(message, parameter) from None


def _stamp(time: str) -> int | None:
    """Return the stamp of a time, or of the start of a year, a month or a day."""
    try:
        day, separator, time_of_day = time.partition("T")
        return stamps.of(day_span(day)[0] + separator + time_of_day) if time else None
    except ValueError:
        raise QueryError(
            Message(
                "added_since must be a date or a time, such as 2026-12-01 or 2026-12-01T09:30Z."
            )
        ) from None


_BOOLEANS: Final = {
    **dict.fromkeys(("true", "1", "on", "yes"), True),
    **dict.fromkeys(("false", "0", "off", "no"), False),
}


def request_from(params: Mapping[str, Sequence[str]], *, plain: bool = False) -> SearchRequest:
    """Parse a search from query parameters. Raise QueryError if a value is not valid.

    Blank and unknown parameters are ignored. If a parameter that takes one value is repeated, the
    last value counts.
    """
    non_blank = {name: [value for value in params[name] if value.strip()] for name in params}

    def last(name: str, default: str = "") -> str:
        return (non_blank.get(name) or [default])[-1].strip()

    return SearchRequest(
        query=last("q"),
        filters={
            name: tuple(dict.fromkeys(non_blank[name]))
            for name in (*FACETS, *SCOPES)
            if non_blank.get(name)
        },
        date_from=last("from"),
        date_to=last("to"),
        added_since=last("added_since"),
        sort=_parse_sort(last("sort", Sort.RELEVANCE)),
        tolerant=_parse_boolean("tolerant", last("tolerant", "true")),
        limit=_parse_limit(last("limit", str(SearchRequest.limit))),
        cursor=last("cursor"),
        plain=plain,
        offers=_parse_boolean("offers", last("offers", "false")),
        mended=_parse_boolean("mended", last("mended", "false")),
    )


def _parse_sort(value: str) -> Sort:
    try:
        return Sort(value)
    except ValueError:
        raise QueryError(
            Message("sort must be one of: %(names)s.", names=", ".join(Sort))
        ) from None


def _parse_boolean(name: str, value: str) -> bool:
    if value.lower() not in _BOOLEANS:
        raise QueryError(Message("%(name)s must be true or false.", name=name))
    return _BOOLEANS[value.lower()]


def check_limit(limit: int, most: int) -> None:
    """Raise QueryError unless a list's limit is from 1 to `most`."""
    if not 1 <= limit <= most:
        raise QueryError(
            Message(
                "%(name)s must be a whole number from %(least)s to %(most)s.",
                name="limit",
                least="1",
                most=str(most),
            )
        )


def _parse_limit(value: str) -> int:
    if not (value.isascii() and value.isdigit() and len(value) < 10 and int(value) <= MAX_LIMIT):
        raise QueryError(
            Message("limit must be a whole number from 0 to %(most)s.", most=MAX_LIMIT)
        )
    return int(value)
