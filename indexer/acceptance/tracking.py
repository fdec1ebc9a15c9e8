"""A delivery's tracking figures, and its sample for the manual checks, sized by ISO 2859-1."""

import hashlib
from bisect import insort
from collections import Counter
from operator import itemgetter
from pathlib import Path
from typing import Final, Generic, TypeVar

from indexer.acceptance.andp.delivered import SUPPRESSED_LABELS, DeliveredIssue, Production
from indexer.acceptance.marks import MarkedSample
from indexer.acceptance.summary import DeliverySummary, SampledArticle, SampledIssue
from indexer.formats.reading import Reading, Source
from indexer.model import CATEGORIES, UNSEGMENTED, IssueStatus, PageStatus

T = TypeVar("T")

# General inspection level II: the largest lot for each size of sample.
_SAMPLE_SIZES: Final = (
    (8, 2),
    (15, 3),
    (25, 5),
    (50, 8),
    (90, 13),
    (150, 20),
    (280, 32),
    (500, 50),
    (1_200, 80),
    (3_200, 125),
    (10_000, 200),
    (35_000, 315),
    (150_000, 500),
    (500_000, 800),
)
_LARGEST_SAMPLE: Final = 1_250


def sample_size(lot: int) -> int:
    return min(lot, next((size for most, size in _SAMPLE_SIZES if lot <= most), _LARGEST_SAMPLE))


class Sampler(Generic[T]):
    """A sample of a lot whose size is not known in advance.

    Each item's rank is a hash of the seed and its id, and the lowest are drawn. So the
    sample depends neither on the order of the files nor on the version of Python.
    """

    def __init__(self, seed: int) -> None:
        self._seed = seed
        self._lot = 0
        self._lowest: list[tuple[bytes, int, T]] = []

    def add(self, item_id: str, item: T) -> None:
        rank = hashlib.sha256(f"{self._seed} {item_id}".encode()).digest()
        insort(self._lowest, (rank, self._lot, item), key=itemgetter(0))
        del self._lowest[_LARGEST_SAMPLE:]
        self._lot += 1

    def sample(self) -> tuple[T, ...]:
        """In the order added."""
        drawn = sorted(self._lowest[: sample_size(self._lot)], key=itemgetter(1))
        return tuple(item for _, _, item in drawn)


class Tracker:
    def __init__(self, path: Path, seed: int, marked: MarkedSample | None) -> None:
        """Marks are for the sample of their own seed, which is then the one drawn."""
        self._path = path
        self._marked = marked
        self._seed = marked.seed if marked else seed
        self._productions: list[Production] = []
        self._profiles: set[str] = set()
        self._titles: dict[str, tuple[str, str]] = {}
        self._issues: Counter[IssueStatus] = Counter()
        self._pages: Counter[PageStatus] = Counter()
        self._suppressed = 0
        self._categories = Counter({name: 0 for name in CATEGORIES if name != UNSEGMENTED})
        self._issue_sampler: Sampler[SampledIssue] = Sampler(self._seed)
        self._article_sampler: Sampler[SampledArticle] = Sampler(self._seed)

    def count(self, source: Source, reading: Reading, delivered: DeliveredIssue | None) -> None:
        issue = reading.content.issue
        title = issue.publication.name
        first, last = self._titles.get(title, (issue.date, issue.date))
        self._titles[title] = min(first, issue.date), max(last, issue.date)
        self._profiles.add(reading.profile)
        self._issues[issue.status] += 1
        if delivered:
            self._productions.append(delivered.production)
            self._suppressed += sum(
                page.flagged or page.label in SUPPRESSED_LABELS for page in delivered.pages
            )
        if issue.status is IssueStatus.MISSING:
            return
        self._pages.update(page.status for page in issue.pages)
        sampled = SampledIssue(issue.id, title, issue.date, issue.volume, issue.number, source)
        self._issue_sampler.add(issue.id, sampled)
        for article in reading.content.articles:
            if article.category != UNSEGMENTED:
                self._categories[article.category] += 1
                entry = SampledArticle(article.id, article.heading, article.category, sampled)
                self._article_sampler.add(article.id, entry)

    def delivery(self, errors: tuple[str, ...]) -> DeliverySummary:
        made = self._productions
        issues, articles = self._issue_sampler.sample(), self._article_sampler.sample()
        if self._marked:
            self._marked.check_drawn((i.id for i in issues), (a.id for a in articles))
        return DeliverySummary(
            path=self._path,
            profiles=tuple(sorted(self._profiles)),
            titles=dict(sorted(self._titles.items())),
            issues=self._issues[IssueStatus.PRESENT],
            missing_issues=self._issues[IssueStatus.MISSING],
            pages=self._pages.total() - self._pages[PageStatus.MISSING],
            missing_pages=self._pages[PageStatus.MISSING],
            suppressed_images=self._suppressed,
            categories=dict(self._categories),
            image_types=tuple(sorted({kind for one in made for kind in one.image_types})),
            specifications=tuple(sorted({f"ANDP {one.specification}" for one in made})),
            software=tuple(sorted({name for one in made for name in one.software})),
            finished=max((one.finished for one in made), default=""),
            errors=errors,
            seed=self._seed,
            sampled_issues=issues,
            sampled_articles=articles,
            marks=self._marked.items if self._marked else {},
        )
