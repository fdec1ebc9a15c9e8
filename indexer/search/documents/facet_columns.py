"""Facets: an article's values, and the few columns in which engines count them.

Counting costs the same for each column whatever it holds. So facets whose values go together
share a column, and their counts are summed from its few distinct entries afterwards.
"""

from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import repeat
from typing import Final

from indexer.model import Article, Issue
from indexer.search.documents.fields import Kind, fields_of_kind
from indexer.search.request import LENGTHS
from indexer.search.results import FacetCount

COLUMNS: Final = {column.name: column.facets for column in fields_of_kind(Kind.COLUMN)}
COLUMN_SIZES: Final = {column.name: column.most_entries for column in fields_of_kind(Kind.COLUMN)}
# Each shard or segment reports this many. One that it leaves out is missing from the sum.
SHARD_ENTRIES: Final = 50_000
MOST_SECTIONS: Final = 500
LONGEST_VALUE: Final = 250

_COLUMN_OF = {facet: column for column, facets in COLUMNS.items() for facet in facets}
_IN_OWN_ORDER = ("decade", "year", "month")
_BETWEEN_FACETS, _BETWEEN_VALUES = "\x1e", "\x1f"

Values = Mapping[str, Sequence[str]]
Entries = Iterable[tuple[str, int]]  # each entry of a column, and how many articles have it
Counted = tuple[FacetCount, ...]


class PartialEntries(list[tuple[str, int]]):
    """Entries from which counts may come out too low."""


def facet_values(issue: Issue, article: Article, language: str) -> dict[str, list[str]]:
    date, words = article.date, article.words.word_count
    edition, supplement = issue.part_names(article)
    values = {
        "category": [article.category],
        "publication": [issue.publication.id],
        "decade": [f"{date[:3]}0"],
        "year": [date[:4]],
        "month": [date[:7] if len(date) >= 7 else ""],
        "illustrated": ["true" if article.illustrations else "false"],
        "illustration_type": sorted({each.type for each in article.illustrations}),
        "length": ["short" if words < 100 else "medium" if words <= 1000 else "long"],
        "language": [language],
        "genre": list(dict.fromkeys((article.genre, article.main_class))),
        "section": [article.section],
        "contributor": [issue.contributor],
        "edition": [edition],
        "supplement": [supplement],
        "dateline_place": article.dateline_place.split("; "),
    }
    return {facet: [as_value(each) for each in given if each] for facet, given in values.items()}


def as_value(text: str) -> str:
    """Text as both engines can hold it."""
    if not text.isprintable():
        text = "".join(each if each.isprintable() else " " for each in text)
    return text[:LONGEST_VALUE]


def column_entries(values: Values) -> dict[str, str]:
    return {
        column: _BETWEEN_FACETS.join([_BETWEEN_VALUES.join(values[facet]) for facet in facets])
        for column, facets in COLUMNS.items()
    }


def columns_for(facets: Iterable[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(_COLUMN_OF[facet] for facet in facets))


def column_size(column: str) -> int:
    """Return how many of a column's commonest entries an engine is asked to count."""
    return COLUMN_SIZES[column] or MOST_SECTIONS + 1  # one entry is for having no section


def count(columns: Mapping[str, Entries], wanted: Collection[str]) -> dict[str, Counted]:
    """The counts of those of the columns' facets that are wanted."""
    counted = {}
    for column, entries in columns.items():
        # The facet with the most values is split off first, which leaves few entries to go through.
        from_end = column != "by_source"
        for facet in reversed(COLUMNS[column]) if from_end else COLUMNS[column]:
            entries, totals = _split_off(entries, from_end)
            if facet in wanted:
                counted[facet] = in_order(facet, totals)
    return counted


def approximate(columns: Mapping[str, Entries], wanted: Collection[str]) -> list[str]:
    partial = [name for name, entries in columns.items() if isinstance(entries, PartialEntries)]
    return [facet for name in partial for facet in COLUMNS[name] if facet in wanted]


def _split_off(entries: Entries, from_end: bool) -> tuple[Entries, dict[str, int]]:
    """The entries less their first or last facet, and the articles that have each of its values."""
    rest: dict[str, int] = {}
    totals: dict[str, int] = {}
    for entry, articles in entries:
        if from_end:
            others, _, values = entry.rpartition(_BETWEEN_FACETS)
        else:
            values, _, others = entry.partition(_BETWEEN_FACETS)
        rest[others] = rest.get(others, 0) + articles
        if _BETWEEN_VALUES in values:
            for value in values.split(_BETWEEN_VALUES):
                totals[value] = totals.get(value, 0) + articles
        elif values:
            totals[values] = totals.get(values, 0) + articles
    return rest.items(), totals


def in_order(facet: str, totals: dict[str, int]) -> Counted:
    """Dates and lengths come in their own order, and all else with the commonest first."""
    if facet == "length":
        values = [band for band in LENGTHS if band in totals]
    else:
        values = sorted(totals)
        if facet not in _IN_OWN_ORDER:
            values.sort(key=totals.__getitem__, reverse=True)
    pairs = zip(values, map(totals.__getitem__, values), strict=True)
    # There may be thousands of months, and this takes a third of the time of FacetCount._make.
    return tuple(map(tuple.__new__, repeat(FacetCount), pairs))
