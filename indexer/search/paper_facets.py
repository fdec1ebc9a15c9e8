"""Facets and names that come from the papers' details, which the index knows nothing of.

The engine filters and counts by delivered paper alone. So a change of details needs no reindex.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from operator import attrgetter
from typing import Final, TypeVar

from msgspec import structs

from indexer.model import Publication
from indexer.search.documents.facet_columns import in_order
from indexer.search.request import PAPER_FACETS, SearchRequest
from indexer.search.results import FacetCount, Result, SearchResults

_FIELDS: Final = {"publication": attrgetter("id"), **{f: attrgetter(f) for f in PAPER_FACETS}}
_NO_PAPER: Final = ("-",)  # an empty filter would be no filter
_Counted = tuple[Publication, int]
_Other = TypeVar("_Other")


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
            known = dict.fromkeys((*request.filters.get("publication", ()), *self._papers))
            chosen = self._among_chosen([(self._paper(key), key) for key in known])
            filters["publication"] = tuple(key for _, key in chosen) or _NO_PAPER
        facets = ("publication" if facet in _FIELDS else facet for facet in request.facets)
        return replace(request, filters=filters, facets=tuple(dict.fromkeys(facets)))

    def for_readers(self, found: SearchResults) -> SearchResults:
        wanted = self._request.facets
        by_paper = [(self._paper(key), count) for key, count in found.facets.get("publication", ())]
        facets = {
            facet: self._count(facet, by_paper) if facet in _FIELDS else found.facets[facet]
            for facet in wanted
        }
        low = {*found.approximate_facets}
        low.update(_FIELDS if "publication" in low else ())
        return replace(
            found,
            results=tuple(map(self._named, found.results)),
            facets=facets,
            approximate_facets=tuple(facet for facet in wanted if facet in low),
        )

    def _count(self, facet: str, by_paper: Sequence[_Counted]) -> tuple[FacetCount, ...]:
        """The engine counts papers as if none were chosen, so the other two choices apply here."""
        totals: dict[str, int] = {}
        value_of = _FIELDS[facet]
        for paper, count in self._among_chosen(by_paper, but=facet):
            if value := value_of(paper):
                totals[value] = totals.get(value, 0) + count
        return in_order(facet, totals)

    def _among_chosen(
        self, papers: Sequence[tuple[Publication, _Other]], but: str = ""
    ) -> Sequence[tuple[Publication, _Other]]:
        for facet, values in self._chosen.items():
            if values and facet != but:
                value_of = _FIELDS[facet]
                papers = [pair for pair in papers if value_of(pair[0]) in values]
        return papers

    def _paper(self, key: str) -> Publication:
        return self._papers.get(key) or Publication(key, "")

    def _named(self, result: Result) -> Result:
        paper = self._paper(result.publication_id)
        if not paper.is_renamed:  # and so keeps the name that it had on the day
            return result
        return structs.replace(result, publication_id=paper.id, publication_name=paper.name)
