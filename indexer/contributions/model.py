"""The kinds of contribution, and the values that describe them. No I/O."""

from enum import StrEnum
from typing import NamedTuple


class ContributionKind(StrEnum):
    LINE = "line"
    HEADING = "heading"
    CATEGORY = "category"
    TAG = "tag"
    BOOKMARK = "bookmark"  # an article's place in a reader's list


class Spot(NamedTuple):
    """Where a contribution applies, and as what."""

    article_id: str
    text: str
    line: str = ""
    beside: str = ""
    rank: float = 0.0
    is_in_contents: bool = False


class Contribution(NamedTuple):
    """One thing that a reader did. Only `Editing` knows whether its text may be shown."""

    number: int
    account: int | None  # None once the account is deleted
    name: str | None
    time: str
    kind: str
    text: str
    before: str
    undone: str  # when, if it was
    page_id: str  # as it was then
    # Where it now applies. All are None if it can no longer be placed.
    issue_id: str | None
    article_id: str | None
    line: str | None
