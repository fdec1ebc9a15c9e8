"""What is known of one delivery once it has been checked: its figures, sample and verdict."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from indexer.acceptance.criteria import (
    ARTICLE_CRITERIA,
    ISSUE_CRITERIA,
    CriterionResult,
    ItemMarks,
    Verdict,
    judge,
)
from indexer.formats.reading import Source


class BatchRound(NamedTuple):
    """A batch's number and its round of delivery: 71 and 2 for 3079-0071R2."""

    number: int
    round: int


class SampledIssue(NamedTuple):
    id: str
    publication: str
    date: str
    volume: str
    number: str
    source: Source


class SampledArticle(NamedTuple):
    id: str
    heading: str
    category: str
    issue: SampledIssue


@dataclass(frozen=True, kw_only=True)
class DeliverySummary:
    """One batch, bag or folder: its tracking figures, and its sample for the manual checks."""

    path: Path
    profiles: tuple[str, ...]
    titles: Mapping[str, tuple[str, str]]  # the first and last date of each paper
    issues: int
    missing_issues: int
    pages: int  # pages that a reader will see: neither missing nor suppressed
    missing_pages: int
    suppressed_images: int  # technical targets, duplicates and the like
    categories: Mapping[str, int]  # the number of articles in each
    image_types: tuple[str, ...]
    specifications: tuple[str, ...]  # the forms of the ANDP profile, by year
    software: tuple[str, ...]
    finished: str  # the last day on which the contractor changed a METS file
    errors: tuple[str, ...]  # the code of each error that counts against this delivery
    seed: int
    sampled_issues: tuple[SampledIssue, ...]
    sampled_articles: tuple[SampledArticle, ...]
    marks: Mapping[str, ItemMarks]  # by item's id

    @property
    def articles(self) -> int:
        return sum(self.categories.values())

    def share(self, category: str) -> float:
        """Return the fraction of the delivery's articles that are in a category."""
        return self.categories[category] / self.articles if self.articles else 0.0

    @property
    def batch(self) -> BatchRound | None:
        """The batch number and round in the folder's name, or None if it has no batch's name."""
        match = re.fullmatch(r"\d+-(\d{1,9})R(\d{1,9})", self.path.name, re.IGNORECASE)
        return BatchRound(int(match[1]), int(match[2])) if match else None

    @cached_property
    def results(self) -> tuple[CriterionResult, ...]:
        """The sample's result on each criterion of the manual checks."""
        issues = [issue.id for issue in self.sampled_issues]
        articles = [article.id for article in self.sampled_articles]
        return (
            *(judge(criterion, issues, self.marks) for criterion in ISSUE_CRITERIA),
            *(judge(criterion, articles, self.marks) for criterion in ARTICLE_CRITERIA),
        )

    @property
    def has_marks(self) -> bool:
        return any(item.marks for item in self.marks.values())

    @property
    def unmarked(self) -> int:
        """How many marks are still to be made."""
        return sum(result.unmarked for result in self.results)

    @property
    def verdict(self) -> Verdict:
        """The verdict of the automatic and the manual checks together."""
        if self.errors or any(result.verdict is Verdict.REJECTED for result in self.results):
            return Verdict.REJECTED
        return Verdict.UNDECIDED if self.unmarked else Verdict.ACCEPTED

    @property
    def decided(self) -> str:
        """The date of the last mark, or an empty string while there is no verdict."""
        dates = (item.date for item in self.marks.values())
        return "" if self.verdict is Verdict.UNDECIDED else max(dates, default="")
