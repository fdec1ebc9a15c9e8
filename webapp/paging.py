"""A long list, a page at a time."""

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
    items: Sequence[_Item]
    start: int  # how many come before
    total: int
    previous: str  # its address; empty if there is none
    next: str


def list_page(items: Sequence[_Item], length: int = PAGE_LENGTH) -> ListPage[_Item]:
    """The part that `start` asks for. The list may have shrunk, so past its end is its end."""
    asked = number_parameter("start", 0, MAX_START) or 0
    start = asked if asked < len(items) else max(0, len(items) - 1) // length * length
    return ListPage(
        items[start : start + length],
        start,
        len(items),
        _url(max(0, start - length)) if start else "",
        _url(start + length) if start + length < len(items) else "",
    )


def _url(start: int) -> str:
    kept = [pair for pair in request.args.items(multi=True) if pair[0] != "start"]
    return f"{request.script_root}{request.path}?{urlencode([*kept, ('start', start)])}"
