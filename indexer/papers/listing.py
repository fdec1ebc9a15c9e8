"""All the papers in order of name, and what lists of them need, each worked out once."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from functools import cached_property, lru_cache
from typing import NamedTuple, TypeVar

from indexer.catalogue.holdings import Holdings
from indexer.model import Publication
from indexer.search.analysis.tokenizer import tokens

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
        """By id, each paper's name, with its place or years where that tells it from others."""
        papers = [held.publication for held in self.all]
        names, placed = Counter(p.name for p in papers), Counter((p.name, p.place) for p in papers)
        labels = {}
        for held, paper in zip(self.all, papers, strict=True):
            place = paper.place * (names[paper.name] > 1)
            years = f"{held.first_date[:4]}–{held.last_date[:4]}"
            added = ", ".join(filter(None, (place, years * (placed[paper.name, paper.place] > 1))))
            labels[paper.id] = f"{paper.name} ({added})" if added else paper.name
        return labels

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
            (folded_name(f"{paper.name} {paper.place} {paper.region} {paper.issn} {issn}"), held)
            for held, paper in zip(self.all, self.by_id.values(), strict=True)
            for issn in [paper.issn.replace("-", "")]
        ]


@lru_cache(maxsize=20_000)
def folded_name(name: str) -> str:
    """For finding and for sorting: Évreux is among the E's, and `st johns` finds St. John's."""
    return " ".join(tokens(name))


def having_words(typed: str, labelled: Iterable[tuple[str, _Item]]) -> list[_Item]:
    """The items whose folded labels have each word that was typed. Only a number must be whole."""
    for word in set(tokens(typed)):
        wanted = f" {word} " if word.isdigit() else word
        labelled = [pair for pair in labelled if wanted in f" {pair[0]} "]
    return [item for _, item in labelled]
