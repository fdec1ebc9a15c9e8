"""Divides a long list into pages, by the query parameter `start`."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Final, Generic, TypeVar
from urllib.parse import urlencode

from flask import request

from webapp.context import number_parameter

PAGE_LENGTH: Final = 30
MAX_START: Final = 2**31 - 1
_Item = TypeVar("_Item")


@dataclass(frozen=True)
class ListPage(Generic[_Item]):
    """One page of a list, with links to its neighbours."""

    items: Sequence[_Item]
    start: int  # how many items come before these
    total: int
    previous: str  # the address of the page before; empty if there is none
    next: str


def list_page(items: Sequence[_Item], length: int = PAGE_LENGTH) -> ListPage[_Item]:
    """Return the page of `items` that the request asks for.

    A `start` past the end gives the last page, since the list may have shrunk.
    """
    requested_start = number_parameter("start", 0, MAX_START) or 0
    last_page_start = max(0, len(items) - 1) // length * length
    start = requested_start if requested_start < len(items) else last_page_start
    return ListPage(
        items[start : start + length],
        start,
        len(items),
        _page_url(max(0, start - length)) if start else "",
        _page_url(start + length) if start + length < len(items) else "",
    )


def _page_url(start: int) -> str:
    other_parameters = [
        (name, value) for name, value in request.args.items(multi=True) if name != "start"
    ]
    return f"{request.script_root}{request.path}?{urlencode([*other_parameters, ('start', start)])}"
