"""The manual criteria of the statement of work (2.9), and how a marked sample stands by each."""

from collections import Counter
from collections.abc import Mapping, Sequence
from enum import StrEnum
from fractions import Fraction
from typing import Final, NamedTuple


class Mark(StrEnum):
    PASS = "pass"
    FAIL = "fail"
    NOT_APPLICABLE = "n/a"


class Verdict(StrEnum):
    ACCEPTED = "accepted"
    REJECTED = "rejected"
    UNDECIDED = "undecided"  # the items that are still to be marked could make it either


class Criterion(NamedTuple):
    name: str  # in JSON
    heading: str  # in the marks file
    level: str  # the percentage that must be right
    description: str


ISSUE_CRITERIA: Final = (
    Criterion("volume-and-number", "Volume and number", "99", "Both are as on the masthead"),
)
ARTICLE_CRITERIA: Final = (
    Criterion("skew", "Skew", "95", "The page is level"),
    Criterion("zoning", "Zoning", "99", "The zones hold all of the article, and cut nothing off"),
    Criterion("illustrations", "Illustrations", "97", "Its illustrations are linked to it"),
    Criterion("split-articles", "Split articles", "99", "Its columns and pages are linked rightly"),
    Criterion("category", "Category", "92", "The category fits the subject"),
    Criterion("metadata", "Metadata", "99", "The right text is title, subtitle, author, abstract"),
    Criterion("rekeying", "Re-keying", "99.5", "Those fields are typed as they are printed"),
)
CRITERIA: Final = ISSUE_CRITERIA + ARTICLE_CRITERIA


class ItemMarks(NamedTuple):
    """What the checker said of one issue or article."""

    marks: Mapping[str, Mark]  # by criterion's name
    note: str = ""
    date: str = ""  # of the latest mark, if that is known


UNMARKED: Final = ItemMarks({})


class CriterionResult(NamedTuple):
    criterion: Criterion
    passed: int
    failures: tuple[str, ...]  # the items' ids
    not_applicable: int
    unmarked: int

    @property
    def judged(self) -> int:
        return self.passed + len(self.failures)

    @property
    def percentage(self) -> str:
        """Rounded down, so that a miss never reads as the level itself."""
        return f"{self.passed * 10_000 // self.judged / 100:g}%" if self.judged else ""

    @property
    def verdict(self) -> Verdict:
        at_best = 100 * (self.passed + self.unmarked)
        if at_best < Fraction(self.criterion.level) * (self.judged + self.unmarked):
            return Verdict.REJECTED
        return Verdict.UNDECIDED if self.unmarked else Verdict.ACCEPTED


def judge(
    criterion: Criterion, sample: Sequence[str], marked: Mapping[str, ItemMarks]
) -> CriterionResult:
    marks = {item: marked.get(item, UNMARKED).marks.get(criterion.name) for item in sample}
    counts = Counter(marks.values())
    failures = tuple(item for item, mark in marks.items() if mark is Mark.FAIL)
    return CriterionResult(
        criterion, counts[Mark.PASS], failures, counts[Mark.NOT_APPLICABLE], counts[None]
    )
