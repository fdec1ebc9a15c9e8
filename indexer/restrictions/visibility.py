"""The one place that decides what readers may see. No I/O.

Each issue is stored with its `Hidden`. Lookups, lists, counts and the index all take their answers
from that, so none of them has a rule of its own.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import StrEnum
from typing import NamedTuple

from indexer.model import Box, Issue, IssueStatus, Outline, Page, PageStatus


class WithdrawalKind(StrEnum):
    ARTICLE = "article"
    PAGE = "page"
    ISSUE = "issue"
    PUBLICATION = "publication"
    EMBARGO = "embargo"


class Exclusion(NamedTuple):
    """Something hidden that the index may still hold, which every search has to leave out."""

    level: str  # "article", "page", "issue" or "publication"
    id: str
    from_day: str = ""  # of a publication, only the issues that may be of this day or later


def is_unlisted(last_day: str, from_days: Iterable[str]) -> bool:
    """Whether an issue is hidden by its paper's embargo, or by its withdrawal, which has no day."""
    return any(from_day <= last_day for from_day in from_days)


@dataclass(frozen=True)
class Hidden:
    """What is kept from readers in one issue."""

    is_unlisted: bool = False
    ids: frozenset[str] = frozenset()  # of the issue itself, or its pages and articles
    # By page, places where a withdrawn article is printed, whatever the OCR now says is there.
    places: Mapping[str, Sequence[Box]] = field(default_factory=dict)

    def __bool__(self) -> bool:
        return bool(self.is_unlisted or self.ids or self.places)

    def hides_issue(self, issue_id: str) -> bool:
        return self.is_unlisted or issue_id in self.ids

    def hides_page(self, page_id: str, issue_id: str) -> bool:
        return self.hides_issue(issue_id) or page_id in self.ids

    def as_shown(self, issue: Issue, outlines: Sequence[Outline] = ()) -> Issue:
        """A page that has any hidden words does not keep its OCR file."""
        is_hidden = self.hides_issue(issue.id)
        pages = [
            replace(page, status=PageStatus.WITHDRAWN, scan=None)
            if self.hides_page(page.id, issue.id)
            else page
            for page in issue.pages
        ]
        withheld = {
            page.id
            for page in pages
            if page.status is PageStatus.WITHDRAWN or self.masks(page, outlines) is not None
        }
        return replace(
            issue,
            status=IssueStatus.WITHDRAWN if is_hidden else issue.status,
            pages=tuple(replace(p, alto=None) if p.id in withheld else p for p in pages),
        )

    def hides_article(self, article_id: str, issue_id: str, page_ids: Iterable[str]) -> bool:
        """An article goes with its issue, and with any page that it is on."""
        return self.hides_issue(issue_id) or not self.ids.isdisjoint((article_id, *page_ids))

    def shown_articles(self, outlines: Iterable[Outline]) -> list[Outline]:
        return [
            each for each in outlines if not self.hides_article(each.id, each.issue, each.pages)
        ]

    def masks(self, shown: Page, outlines: Iterable[Outline]) -> tuple[Box, ...] | None:
        """What to paint out of a page. None if no withdrawn article is on it."""
        withdrawn = [each for each in outlines if each.id in self.ids and shown.id in each.pages]
        if shown.status is PageStatus.WITHDRAWN or not (withdrawn or shown.id in self.places):
            return None
        zones = (box for each in withdrawn for box in each.boxes_on(shown.id))
        return tuple(dict.fromkeys((*zones, *self.places.get(shown.id, ()))))
