"""Facets and names that come from the papers' details, which the index knows nothing of.

The engine filters and counts by delivered paper alone. So a change of details needs no reindex.
"""

from collections.abc import Mapping
from dataclasses import replace
from itertools import compress
from operator import attrgetter
from typing import Final, TypeVar

from msgspec import structs

from indexer.model import Publication
from indexer.search.documents.facet_columns import Counted, in_order
from indexer.search.request import PAPER_FACETS, SearchRequest
from indexer.search.results import Result, SearchResults

_FIELDS: Final = {"publication": attrgetter("id"), **{f: attrgetter(f) for f in PAPER_FACETS}}
_NO_PAPER: Final = ("-",)  # an empty filter would be no filter
_Item = TypeVar("_Item")


class PaperFacets:
    def __init__(self, request: SearchRequest, papers: Mapping[str, Publication]) -> None:
        """`papers` has each paper as readers see it, by the id under which it is indexed."""
        self._request = request
        self._papers = papers
        self._chosen = {facet: set(request.filters.get(facet, ())) for facet in _FIELDS}
        self._chosen["publication"] = {self._paper(key).id for key in self._chosen["publication"]}

    def for_engine(self) -> SearchRequest:
        request = self._request
        filters = {name: own for name, own in request.filters.items() if name not in _FIELDS}
        if any(self._chosen.values()):
            known = list(dict.fromkeys((*request.filters.get("publication", ()), *self._papers)))
            chosen = self._among_chosen(self._papers_of(known), known)
            filters["publication"] = tuple(chosen) or _NO_PAPER
        facets = ("publication" if facet in _FIELDS else facet for facet in request.facets)
        return replace(request, filters=filters, facets=tuple(dict.fromkeys(facets)))

    def for_readers(self, found: SearchResults) -> SearchResults:
        wanted = self._request.facets
        counted = {**found.facets, **self._count(found.facets.get("publication", ()))}
        low = {*found.approximate_facets}
        low.update(_FIELDS if "publication" in low else ())
        return replace(
            found,
            results=tuple(map(self._named, found.results)),
            facets={facet: counted[facet] for facet in wanted},
            approximate_facets=tuple(facet for facet in wanted if facet in low),
        )

    def _count(self, delivered: Counted) -> dict[str, Counted]:
        """The engine counts papers as if none were chosen, so the other two choices apply here."""
        keys, counts = map(list, zip(*delivered, strict=True)) if delivered else ([], [])
        papers, counted = self._papers_of(keys), {}
        for facet in _FIELDS.keys() & self._request.facets:
            values = self._among_chosen(papers, list(map(_FIELDS[facet], papers)), but=facet)
            if values == keys:  # no two are shown as one, so thousands need no sorting again
                counted[facet] = delivered
                continue
            totals: dict[str, int] = {}
            for value, count in zip(values, self._among_chosen(papers, counts, facet), strict=True):
                totals[value] = totals.get(value, 0) + count
            totals.pop("", None)
            counted[facet] = in_order(facet, totals)
        return counted

    def _among_chosen(
        self, papers: list[Publication], items: list[_Item], but: str = ""
    ) -> list[_Item]:
        """Each item is a paper's. Gives those of the papers that every choice allows."""
        allowed = [
            map(values.__contains__, map(_FIELDS[facet], papers))
            for facet, values in self._chosen.items()
            if values and facet != but
        ]
        return list(compress(items, map(all, zip(*allowed, strict=True)))) if allowed else items

    def _papers_of(self, keys: list[str]) -> list[Publication]:
        known = self._papers.get
        return [known(key) or self._paper(key) for key in keys]

    def _paper(self, key: str) -> Publication:
        return self._papers.get(key) or Publication(key, "")

    def _named(self, result: Result) -> Result:
        paper = self._paper(result.publication_id)
        if not paper.is_renamed:  # and so keeps the name that it had on the day
            return result
        return structs.replace(result, publication_id=paper.id, publication_name=paper.name)
