"""What a search answers."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from msgspec import Struct


class Highlight(NamedTuple):
    """One printed word or half-word, or the place of re-keyed text that the OCR garbled."""

    page: str
    x: int
    y: int
    w: int
    h: int
    text: str
    hit: int  # the halves of a word, and the words of a phrase, share this number
    word: int  # its index in the article's words; -1 for re-keyed text


class TextRun(NamedTuple):
    """A stretch of plain text, highlighted or not."""

    text: str
    lit: bool = False  # the released name of `highlighted`

    @property
    def highlighted(self) -> bool:
        return self.lit


Marked = tuple[TextRun, ...]


@dataclass(frozen=True, kw_only=True)
class Highlights:
    """Where a query matched in one article."""

    highlights: tuple[Highlight, ...] = ()  # in reading order
    lit_words: frozenset[int] = frozenset()  # the released name of `words`
    heading: Marked = ()
    subtitles: tuple[Marked, ...] = ()
    authors: tuple[Marked, ...] = ()
    abstract: Marked = ()
    snippet: Marked = ()

    @property
    def words(self) -> frozenset[int]:
        """The index of each highlighted word, also of those that have no box."""
        return self.lit_words


class Result(Struct, frozen=True, kw_only=True, gc=False):
    id: str
    issue: str
    publication_id: str
    publication_name: str
    date: str
    category: str
    language: str
    pages: tuple[str, ...]
    page_labels: tuple[str, ...]  # as a reader would cite them: "3", "S1"
    word_count: int
    illustrated: bool
    heading: Marked
    snippet: Marked
    highlights: tuple[Highlight, ...]
    # The page, and the box around the snippet's words: what a clipping should show.
    passage: tuple[str, int, int, int, int] | None
    opening: str = ""  # the first words of an article that has no heading
    derived: tuple[str, ...] = ()


class FacetCount(NamedTuple):
    value: str
    count: int  # type: ignore[assignment]  # the API's name for it hides tuple.count


@dataclass(frozen=True, kw_only=True)
class SearchResults:
    total: int
    results: tuple[Result, ...]
    facets: Mapping[str, tuple[FacetCount, ...]]
    start: int  # how many results came before these
    next: str | None
    previous: str | None  # None on the first page; "" when the page before is the first
    # By query word, the OCR spellings that found these results.
    spellings: Mapping[str, tuple[str, ...]]
    approximate_facets: tuple[str, ...] = ()  # those whose counts may be too low
    # By name asked for, the forms in which these results print it.
    names: Mapping[str, tuple[str, ...]] = field(default_factory=dict)


def plain(marked: Iterable[TextRun]) -> str:
    return "".join(run.text for run in marked)
