"""Facets and names that come from the papers' details, which the index knows nothing of.

The engine filters and counts by delivered paper alone. So a change of details needs no reindex.
"""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from typing import Final

from msgspec import structs

from indexer.model import Publication
from indexer.search.request import PAPER_FACETS, SearchRequest
from indexer.search.results import FacetCount, Result, SearchResults

_FIELDS: Final = {"publication": "id", **{facet: facet for facet in PAPER_FACETS}}
_NO_PAPER: Final = ("-",)  # an empty filter would be no filter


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
            filters["publication"] = tuple(filter(self._is_chosen, known)) or _NO_PAPER
        facets = ("publication" if facet in _FIELDS else facet for facet in request.facets)
        return replace(request, filters=filters, facets=tuple(dict.fromkeys(facets)))

    def for_readers(self, found: SearchResults) -> SearchResults:
        wanted, by_paper = self._request.facets, found.facets.get("publication", ())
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

    def _count(self, facet: str, by_paper: tuple[FacetCount, ...]) -> tuple[FacetCount, ...]:
        """The engine counts papers as if none were chosen, so the other two choices apply here."""
        totals: Counter[str] = Counter()
        is_narrowed = any(values for name, values in self._chosen.items() if name != facet)
        for key, count in by_paper:
            if not is_narrowed or self._is_chosen(key, but=facet):
                totals[getattr(self._paper(key), _FIELDS[facet])] += count
        totals.pop("", None)
        return tuple(map(FacetCount._make, sorted(totals.items(), key=lambda p: (-p[1], p[0]))))

    def _is_chosen(self, key: str, but: str = "") -> bool:
        paper = self._paper(key)
        chosen = ((name, values) for name, values in self._chosen.items() if values and name != but)
        return all(getattr(paper, _FIELDS[name]) in values for name, values in chosen)

    def _paper(self, key: str) -> Publication:
        return self._papers.get(key) or Publication(key, "")

    def _named(self, result: Result) -> Result:
        paper = self._paper(result.publication_id)
        if not paper.is_renamed:  # and so keeps the name that it had on the day
            return result
        return structs.replace(result, publication_id=paper.id, publication_name=paper.name)
