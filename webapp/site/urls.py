"""The site's blueprint, and searches as URLs. URLs hold all state, so Back and bookmarks work."""

from dataclasses import replace
from typing import Any

from flask import Blueprint, url_for

from indexer.archive import FACETS, SCOPES, SearchRequest

blueprint = Blueprint("site", __name__)


PARAMETERS = frozenset(("q", "from", "to", "sort", "tolerant", "limit", "cursor", *FACETS, *SCOPES))

_DEFAULT = SearchRequest()


def parameters(search: SearchRequest) -> dict[str, list[str]]:
    """The inverse of `request_from`. Defaults are left out, but `q` stays to mark a search."""
    singles = {
        "from": search.date_from,
        "to": search.date_to,
        "sort": "" if search.sort == _DEFAULT.sort else str(search.sort),
        "tolerant": "" if search.tolerant else "false",
        "limit": "" if search.limit == _DEFAULT.limit else str(search.limit),
        "cursor": search.cursor,
    }
    return {
        "q": [search.query],
        **{name: list(values) for name, values in search.filters.items()},
        **{name: [value] for name, value in singles.items() if value},
    }


def search_url(search: SearchRequest, endpoint: str = "site.home", **changes: Any) -> str:
    """The address of a search like this one, from its first result unless a cursor is given."""
    values: dict[str, Any] = parameters(replace(search, **{"cursor": "", **changes}))
    return url_for(endpoint, **values)


def toggled_url(search: SearchRequest, facet: str, value: str) -> str:
    chosen = search.filters.get(facet, ())
    values = tuple(v for v in chosen if v != value) if value in chosen else (*chosen, value)
    return search_url(search, filters={**search.filters, facet: values})


def highlight_parameters(search: SearchRequest) -> dict[str, str]:
    """The parameters that keep a search's words highlighted from one view to the next."""
    if not search.query:
        return {}
    return {"q": search.query} if search.tolerant else {"q": search.query, "tolerant": "false"}
