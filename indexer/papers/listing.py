"""All the papers in order of name, and what lists of them need, each worked out once."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable
from functools import cached_property, lru_cache
from typing import Final, NamedTuple, TypeVar

from indexer.catalogue.holdings import Holdings
from indexer.model import Publication

_LEFT_OUT: Final = re.compile("[\u0300-\u036f'’]")  # accents and apostrophes
_BETWEEN_WORDS: Final = re.compile(r"[\s!-/:-@\[-`{-¿\u2010-\u2027]+")
_Item = TypeVar("_Item")


class Totals(NamedTuple):
    first_date: str
    last_date: str
    issues: int
    pages: int
    articles: int


class PaperList:
    def __init__(self, papers: Iterable[Holdings]) -> None:
        self.all = sorted(papers, key=lambda held: folded_name(held.publication.name))

    @cached_property
    def totals(self) -> Totals:
        return Totals(
            min((held.first_date for held in self.all), default=""),
            max((held.last_date for held in self.all), default=""),
            sum(held.issues for held in self.all),
            sum(held.pages for held in self.all),
            sum(held.articles for held in self.all),
        )

    @cached_property
    def by_id(self) -> dict[str, Publication]:
        return {held.publication.id: held.publication for held in self.all}

    @cached_property
    def labels(self) -> dict[str, str]:
        """By id, each paper's name, with its place where others have the same name."""
        uses = Counter(paper.name for paper in self.by_id.values())
        return {
            key: f"{paper.name} ({paper.place})"
            if paper.place and uses[paper.name] > 1
            else paper.name
            for key, paper in self.by_id.items()
        }

    @cached_property
    def by_size(self) -> list[Holdings]:
        return sorted(self.all, key=lambda held: -held.pages)

    @cached_property
    def by_age(self) -> list[Holdings]:
        return sorted(self.all, key=lambda held: held.first_date)

    @cached_property
    def places(self) -> dict[str, Counter[str]]:
        """By region, how many papers each place has. Either name may be empty, but not both."""
        by_region: dict[str, Counter[str]] = defaultdict(Counter)
        for paper in self.by_id.values():
            if paper.place or paper.region:
                by_region[paper.region][paper.place] += 1
        return dict(by_region)

    @cached_property
    def successors(self) -> dict[str, list[Publication]]:
        """By a paper's id, those that continue it."""
        found = defaultdict(list)
        for paper in self.by_id.values():
            if paper.continues:
                found[paper.continues].append(paper)
        return dict(found)

    def find(self, typed: str) -> list[Holdings]:
        """Those whose name, place, region or ISSN has each word that was typed."""
        return having_words(typed, self._labelled) if typed else self.all

    @cached_property
    def _labelled(self) -> list[tuple[str, Holdings]]:
        return [
            (folded_name(f"{paper.name} {paper.place} {paper.region} {paper.issn}"), held)
            for held, paper in zip(self.all, self.by_id.values(), strict=True)
        ]


@lru_cache(maxsize=20_000)
def folded_name(name: str) -> str:
    """For finding and for sorting: Évreux is among the E's, and `st johns` finds St. John's."""
    letters = _LEFT_OUT.sub("", unicodedata.normalize("NFKD", name).casefold())
    return _BETWEEN_WORDS.sub(" ", letters).strip()


def having_words(typed: str, labelled: Iterable[tuple[str, _Item]]) -> list[_Item]:
    """The items whose folded labels have each word that was typed, whole or in part."""
    for word in set(folded_name.__wrapped__(typed).split()):
        labelled = [pair for pair in labelled if word in pair[0]]
    return [item for _, item in labelled]
