"""What an ANDP METS file says of itself: the little that is kept once it has been checked."""

from pathlib import Path, PurePosixPath
from typing import Final, NamedTuple

from indexer.model import Part

MISSING_ISSUE_LABELS: Final = ("missing issue target", "missing issue")
# Images that are no page of the paper, and so have no number or place in it.
SUPPRESSED_LABELS: Final = ("technical target", "duplicate page", "other")
LABELS_WITHOUT_ALTO: Final = (
    "missing page target",
    "missing page",
    "blank page",
    *SUPPRESSED_LABELS,
    *MISSING_ISSUE_LABELS,
)


class StatedValue(NamedTuple):
    value: str  # empty if it is absent or malformed, which has been reported
    line: int | None


class IssueParts(NamedTuple):
    """Where in its issue a page or an article is."""

    edition: Part | None = None
    supplement: Part | None = None
    section: Part | None = None


class DeliveredPage(NamedTuple):
    line: int | None
    image: str  # its file name; empty for a missing page that has no target
    number: int | None
    label: str  # in lower case
    has_alto: bool
    issue_parts: IssueParts
    flagged: bool  # it has no ALTO and no label, and a page list of 2008 says why

    @property
    def is_numbered(self) -> bool:
        return self.label not in SUPPRESSED_LABELS + MISSING_ISSUE_LABELS


class Production(NamedTuple):
    """How an issue was made, for the tracking table. Its files fill the sets as they are read."""

    specification: str  # the year of the profile's form
    finished: str  # the day on which its METS was last changed
    software: set[str]
    image_types: set[str]


class DeliveredIssue(NamedTuple):
    path: Path
    title: StatedValue
    issn: StatedValue  # eight characters
    date: StatedValue  # yyyymmdd
    pages: tuple[DeliveredPage, ...]
    production: Production

    def listed_date(self, page: DeliveredPage) -> str:
        """Unknown for a target that may stand for several missing issues, but is listed once."""
        return "" if page.label in MISSING_ISSUE_LABELS else self.date.value


def is_of_2008(mets: Path) -> bool:
    """The later forms, which brought in the LABEL, also put this before a METS file's name."""
    return not mets.name.lower().startswith("issue-")


def image_key(name: str) -> str:
    """An image is the same page in whatever format it is kept."""
    return PurePosixPath(name).stem.casefold()
