"""The parts of an article that are searched, and how their tokens are filed in an engine."""

from enum import IntEnum
from functools import cache
from typing import Final

from indexer.errors import ArchiveError
from indexer.search.request import FACETS, SCOPES

# Raise this whenever tokens, fields or the stored document change: old indexes are then rebuilt.
FORMAT: Final = 1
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
    OTHER = 5  # other readings of printed words, each between its neighbours
    GUESS = 6  # what garbled words probably were


LABELS: Final = (Field.TITLE, Field.LEAD, Field.AUTHOR, Field.CAPTION)

# An engine has two token fields for each of these, NAME and NAME_stems; guesses have only stems.
# The labels share one, because BM25 goes wrong in a field that most articles leave empty.
_ENGINE_FIELDS = ("text", "labels", "labels", "labels", "labels", "others", "guesses")
TOKEN_FIELDS: Final = (
    "text",
    "text_stems",
    "labels",
    "labels_stems",
    "others",
    "others_stems",
    "guesses_stems",
)
VALUE_FIELDS: Final = (*FACETS, *SCOPES, "id", "stemmer")
# The span of a date that may be vague, and the last day of its issue, by which embargoes go.
DAY_FIELDS: Final = ("first_day", "last_day", "issue_day")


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
    """The index was made by an older Backnumber, and has to be rebuilt from the catalogue."""


def check_format(found: int) -> None:
    if found > FORMAT:
        raise ArchiveError(
            f"The search index has format {found}, and this Backnumber reads only up to {FORMAT}."
            " Upgrade Backnumber."
        )
    if found < FORMAT:
        raise IndexOutdatedError(
            f"The search index has the older format {found}. Run `backnumber reindex`."
        )
