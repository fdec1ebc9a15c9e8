"""The kinds of contribution, and the values that describe them. No I/O."""

from dataclasses import dataclass, field
from enum import StrEnum
from typing import NamedTuple, TypeAlias

from indexer.anchoring.lines import LineAnchor


class ContributionKind(StrEnum):
    LINE = "line"
    HEADING = "heading"
    CATEGORY = "category"
    TAG = "tag"
    BOOKMARK = "bookmark"  # an article's place in a reader's list


class Placement(NamedTuple):
    """Where a contribution applies in one version of an issue, and with what text."""

    article_id: str
    text: str
    line: str = ""  # its id; empty if the contribution is to the whole article
    beside: str = ""  # for an added line, the id of a line that the OCR has
    rank: float = 0.0  # and its order there: below 0 is before that line
    is_in_contents: bool = False  # it changes the issue's table of contents


class Contribution(NamedTuple):
    """One thing that a reader did. Its text may be that of a withdrawn article."""

    number: int
    account: int | None  # None once the account is deleted
    name: str | None
    time: str
    kind: str
    text: str
    before: str
    undone: str  # when, if it was
    page_id: str  # as it was when the contribution was made
    # Where it applies. These three are None if it can no longer be placed.
    issue_id: str | None
    article_id: str | None
    line: str | None
    issue_version: str  # the version of the issue to which those ids belong

    def as_shown(self, screened: "Screened") -> "Contribution":
        """Return this with its texts as screened, which are empty if it is withheld."""
        if (key := (self.number, self.line or "")) not in screened:
            return self
        text, before = screened[key] or ("", "")
        return self._replace(text=text, before=before)


class PlacedText(NamedTuple):
    """One placement of a contribution, with what its reader saw and typed."""

    number: int
    article_id: str
    line: str
    beside: str
    text: str  # as placed
    kind: str
    typed: str
    before: str
    undone: str
    is_carried: bool  # it was made on another version of the issue
    anchor: LineAnchor


class ShownText(NamedTuple):
    """A contribution's texts, without any words that may be a hidden article's."""

    text: str
    before: str


# By a contribution's number and line id. None withholds it, and one that is absent shows as stored.
Screened: TypeAlias = dict[tuple[int, str], ShownText | None]


class LineChange(NamedTuple):
    """A line's new text. For an added line, `beside` and `rank` are as in `Placement`."""

    text: str
    beside: str = ""
    rank: float = 0.0


@dataclass
class Changes:
    """The net effect of all contributions to one article.

    A version is the generation of the readers' database in which a change was made or undone.
    """

    lines: dict[str, LineChange] = field(default_factory=dict)  # by line id
    heading: str | None = None
    category: str | None = None
    tags: list[str] = field(default_factory=list)
    line_versions: dict[str, int] = field(default_factory=dict)  # by line id; "" is the heading
    version: int = 0  # of the latest change of any kind
