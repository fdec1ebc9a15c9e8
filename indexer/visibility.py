"""The one place that decides what readers may see. No I/O.

A withdrawal names a paper, an issue, a page or an article, and hides all that lies within it; an
article lies within every page that it is on. An embargo does the same for a paper's issues from a
day on. Lookups ask `Hidden`; lists and searches turn the same exclusions into their own queries.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence, Set
from dataclasses import dataclass, field, replace
from enum import StrEnum
from typing import Final, Self

from indexer.model import Issue, IssueStatus, Outline, Page, PageStatus, day_span


class WithdrawalKind(StrEnum):
    ARTICLE = "article"
    PAGE = "page"
    ISSUE = "issue"
    PUBLICATION = "publication"
    EMBARGO = "embargo"


# What the id of each kind of withdrawal is the id of.
LEVELS: Final = {kind: kind.value for kind in WithdrawalKind} | {
    WithdrawalKind.EMBARGO: "publication"
}


@dataclass(frozen=True)
class Hidden:
    # By level and first day, the ids hidden in any issue that may be of that day or later.
    exclusions: Mapping[tuple[str, str], Set[str]] = field(default_factory=dict)

    @classmethod
    def of(cls, withdrawals: Iterable[tuple[WithdrawalKind, str, str]]) -> Self:
        """From each withdrawal's kind, id and first day, which is empty but for an embargo."""
        exclusions = defaultdict(set)
        for kind, item_id, from_day in withdrawals:
            exclusions[LEVELS[kind], from_day].add(item_id)
        return cls(dict(exclusions))

    def as_shown(self, issue: Issue) -> Issue:
        last_day = day_span(issue.date)[1]
        is_hidden = self._hides("issue", issue.id) or any(
            level == "publication" and issue.publication.id in ids and from_day <= last_day
            for (level, from_day), ids in self.exclusions.items()
        )
        pages = tuple(
            replace(page, status=PageStatus.WITHDRAWN, scan=None, alto=None)
            if is_hidden or self._hides("page", page.id)
            else page
            for page in issue.pages
        )
        return replace(
            issue, status=IssueStatus.WITHDRAWN if is_hidden else issue.status, pages=pages
        )

    def shown_articles(self, shown: Issue, outlines: Sequence[Outline]) -> list[Outline]:
        hidden_pages = {page.id for page in shown.pages if page.status is PageStatus.WITHDRAWN}
        return [
            outline
            for outline in outlines
            if not self._hides("article", outline.id) and hidden_pages.isdisjoint(outline.pages)
        ]

    def masked_articles(self, shown: Page, outlines: Sequence[Outline]) -> list[Outline]:
        """Those whose zones are painted out of a page that is otherwise shown."""
        if shown.status is PageStatus.WITHDRAWN:
            return []
        return [o for o in outlines if shown.id in o.pages and self._hides("article", o.id)]

    @property
    def has_articles(self) -> bool:
        return ("article", "") in self.exclusions

    def _hides(self, level: str, item_id: str) -> bool:
        return item_id in self.exclusions.get((level, ""), ())
