"""What an engine has to do."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from contextlib import AbstractContextManager
from operator import itemgetter
from typing import Any, NamedTuple, Protocol

from indexer.search.documents.builder import Document
from indexer.search.documents.facet_columns import COLUMNS, Entries, PartialEntries
from indexer.search.query.clauses import Clause
from indexer.search.query.cursors import Cursor, SortKey
from indexer.search.request import Sort


class FacetQuery(NamedTuple):
    """Count the entries of these facet columns, over other articles than those found."""

    clause: Clause
    columns: tuple[str, ...]


class SearchPlan(NamedTuple):
    clause: Clause
    weights: Mapping[str, float]  # by category, on the score
    sort: Sort
    cursor: Cursor | None
    limit: int
    columns: tuple[str, ...]  # to be counted over the articles that match
    facet_queries: Sequence[FacetQuery]


class EngineHit(NamedTuple):
    sort_key: SortKey
    packed: bytes


Counts = Mapping[str, Entries]  # by column

_ENTRY = itemgetter("key", "doc_count")


def counts_from(aggregations: Mapping[str, Any]) -> Counts:
    """Both engines answer a terms aggregation in the same form."""
    counts = {}
    for name, each in aggregations.items():
        # Entries that are left off harm no count unless several go to make up a value's.
        is_cut = each["sum_other_doc_count"] and len(COLUMNS[name]) > 1
        kind = PartialEntries if is_cut or each.get("doc_count_error_upper_bound") else list
        counts[name] = kind(map(_ENTRY, each["buckets"]))
    return counts


class EngineResults(NamedTuple):
    total: int = 0
    rows: Sequence[EngineHit] = ()  # going away from the cursor
    more: bool = False  # beyond the last of them
    # For the plan's own columns, and then for each facet query. Read them once, and late:
    # the engine may still be counting.
    counts: Iterable[Counts] = ()


# A word has a stem in each language, so a plan depends on the stemmers that the index has used.
# It is also told the index's format.
PlanBuilder = Callable[[Collection[str], int], SearchPlan]


class IndexWriter(Protocol):
    def replace(self, issue_id: str, documents: Sequence[Document]) -> None:
        """Give an issue exactly these documents. With none, remove it."""

    def update(self, document: Document) -> None:
        """Replace one article's document, and leave the rest of its issue."""

    def commit(self) -> None:
        """Make all replacements durable, and visible to every process's next search."""


class Engine(Protocol):
    """Safe across threads. A method raises UnavailableError when the engine does not answer."""

    def search(self, build_plan: PlanBuilder) -> EngineResults:
        """With no index yet, the answer is empty."""

    def fetch(self, article_id: str) -> bytes | None:
        """An article's stored document."""

    def count(self) -> int | None:
        """None if there is no index. ArchiveError if this program cannot read its format."""

    def format(self) -> int | None:
        """The live index's format, or None if there is no index."""

    def writer(self) -> AbstractContextManager[IndexWriter]:
        """Write to the live index, made if need be. A clean exit commits."""

    def rebuild(self) -> AbstractContextManager[IndexWriter]:
        """Write a new index beside the live one, which it replaces on a clean exit."""

    def close(self) -> None: ...
