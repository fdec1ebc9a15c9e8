"""What an engine is asked: the few kinds of clause that both have, over terms as indexed."""

from collections.abc import Collection
from dataclasses import dataclass

from indexer.search.query.tree import Phrase


@dataclass(slots=True)
class Terms:
    """One term, or several in order, scored by BM25. Sloppy only for two different terms."""

    field: str
    terms: tuple[str, ...]
    boost: float = 1.0
    slop: int = 0


@dataclass(slots=True)
class Proximity:
    """A sloppy phrase that tantivy would get wrong. `phrase` is how to check a candidate."""

    field: str
    terms: tuple[str, ...]
    boost: float
    phrase: Phrase


@dataclass(slots=True)
class Prefix:
    field: str
    start: str


@dataclass(slots=True)
class Regex:
    field: str
    regex: str


@dataclass(slots=True)
class Fuzzy:
    field: str
    term: str
    edits: int


@dataclass(slots=True)
class TermSet:
    field: str
    values: Collection[str]


@dataclass(slots=True)
class DayRange:
    """Either bound may be empty, but not both."""

    field: str
    first: str = ""
    last: str = ""


@dataclass(slots=True)
class ConstantScore:
    """A clause that gives the same score wherever it matches."""

    clause: "Clause"
    score: float


@dataclass(slots=True, eq=False)
class Should:
    clauses: list["Clause"]


@dataclass(slots=True, eq=False)
class Bool:
    """With nothing required, this matches all that is not excluded."""

    scored: Collection["Clause"] = ()
    filters: Collection["Clause"] = ()
    excluded: Collection["Clause"] = ()
    bonuses: Collection["Clause"] = ()  # these add to the score, but need not match


Clause = (
    Terms | Proximity | Prefix | Regex | Fuzzy | TermSet | DayRange | ConstantScore | Should | Bool
)


def has_proximity(clause: Clause) -> bool:
    match clause:
        case Bool(scored, filters, excluded, bonuses):
            return any(map(has_proximity, (*scored, *filters, *excluded, *bonuses)))
        case Should(choices):
            return any(map(has_proximity, choices))
        case ConstantScore(inner):
            return has_proximity(inner)
    return isinstance(clause, Proximity)
