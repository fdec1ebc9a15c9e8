"""The parts of an article that are searched, and how their tokens are filed in an engine.

An index of format 1 goes on answering, and taking documents, until `reindex` replaces it. Code
is written for today's format alone, and the engines leave out whatever format 1 lacks.

To add to the index:

- A token field, value field or facet: give it a new name, here and in elasticsearch.json. A new
  facet needs a new column in facet_columns.py. An old name must keep its meaning.
- A part of the stored document: put it last in `Field`, or last in `DocumentHeader` with a
  default. From an index of format 1, the field reads as empty and the header has the default.

Then, on an index of format 1:

- A new facet has no counts.
- A clause on a new field is passed over if it is a bonus, or one choice of a `Should` that has
  others. Anywhere else, as in a filter, it raises ReindexNeededError. That is a QueryError, so
  the API, the site and `search` all show its message.
- To do otherwise, go by the `index_format` that searching.py is given for each plan, or by
  `Engine.format()`, and fall back or raise `ReindexNeededError("The feature")`.
"""

from enum import IntEnum
from functools import cache
from typing import Final

from indexer.errors import ArchiveError, QueryError
from indexer.search.analysis.tokenizer import tokens
from indexer.search.request import FACETS, PAPER_FACETS, SCOPES

# Raise this whenever tokens, fields or the stored document change after a release.
FORMAT: Final = 2
OLDEST_FORMAT: Final = 1  # that is still read and written
# Stands between one value and the next, so that no phrase runs across. No query can make it,
# and it is too long for a fuzzy word to reach.
GAP: Final = "___"


class Field(IntEnum):
    """In the order in which they follow one another in a stored document."""

    TEXT = 0  # all that is printed
    TITLE = 1
    LEAD = 2  # subtitles and the abstract
    AUTHOR = 3
    CAPTION = 4
    OTHER = 5  # other readings of printed words, and the OCR's of corrected ones, with neighbours
    GUESS = 6  # what garbled words probably were
    CONTEXT = 7  # the names of its edition and supplement, and the place that it is from
    READING = 8  # what phrases may take printed words for: see guessed_text.py


LABELS: Final = (Field.TITLE, Field.LEAD, Field.AUTHOR, Field.CAPTION)

# An engine has two token fields for each of these, NAME and NAME_stems; guesses have only stems,
# and readings none.
# The labels share one, because BM25 goes wrong in a field that most articles leave empty.
_ENGINE_FIELDS = ("text", *["labels"] * 4, "others", "guesses", "context", "guessed_text")
GUESSED_PHRASES: Final = "guessed_phrases"
PEOPLE: Final = "people"
TAG: Final = "tag"
TOKEN_FIELDS: Final = (
    "text",
    "text_stems",
    "labels",
    "labels_stems",
    "others",
    "others_stems",
    "guesses_stems",
    "context",
    "context_stems",
    "guessed_text",
    GUESSED_PHRASES,
    PEOPLE,
)
VALUE_FIELDS: Final = (
    *(facet for facet in FACETS if facet not in PAPER_FACETS),
    *SCOPES,
    "id",
    "stemmer",
    TAG,
)
# The span of a date that may be vague, and the last day of its issue, by which embargoes go.
DAY_FIELDS: Final = ("first_day", "last_day", "issue_day")
# Every name that format 1 has, in either engine. Never add to it.
_FORMAT_1: Final = frozenset((
    "text", "text_stems", "labels", "labels_stems", "others", "others_stems", "guesses_stems",
    "category", "publication", "decade", "year", "month", "illustrated", "illustration_type",
    "length", "language", "genre", "section", "contributor", "issue", "page", "id", "stemmer",
    "by_kind", "by_source", "by_month", "by_section", "first_day", "last_day", "issue_day",
    "publication_name", "date", "heading", "subtitles", "authors", "abstract", "captions", "zones",
    "format", "order", "key", "weight", "tokens", "columns", "packed",
))  # fmt: skip


def tag_key(tag: str) -> str:
    """Tags that differ only in capitals, accents or punctuation are one."""
    return " ".join(tokens(tag))


def has_field(index_format: int, name: str) -> bool:
    return index_format == FORMAT or name in _FORMAT_1


@cache
def engine_field(field: Field, stemmer: str = "") -> str:
    return f"{_ENGINE_FIELDS[field]}_stems" if stemmer else _ENGINE_FIELDS[field]


@cache
def prefix(field: Field, stemmer: str = "") -> str:
    """What goes before a token, as in `TITLE:wool`, or before a stem, as in `TITLE:en/wool`.

    Tokens have no capitals and these names are far apart, so no fuzzy word strays between them.
    """
    label = f"{field.name}:" if field in LABELS else ""
    return f"{label}{stemmer}/" if stemmer else label


class IndexOutdatedError(ArchiveError):
    """The index is too old to be read, and has to be rebuilt from the catalogue."""


class ReindexNeededError(QueryError):
    """A search needs what only an index of today's format has. The argument says what."""

    def __str__(self) -> str:
        return (
            f"{self.args[0]} needs a newer search index."
            " It will work once the library has run `backnumber reindex`."
        )


def checked_format(found: int) -> int:
    if found > FORMAT:
        raise ArchiveError(
            f"The search index has format {found}, and this Backnumber reads only up to {FORMAT}."
            " Upgrade Backnumber."
        )
    if found < OLDEST_FORMAT:
        raise IndexOutdatedError(
            f"The search index has the older format {found}. Run `backnumber reindex`."
        )
    return found
