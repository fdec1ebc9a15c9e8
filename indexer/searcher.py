"""Runs a search as a reader means it: filters resolved, hidden articles left out, offers added."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from msgspec import structs

from indexer.errors import ArchiveError, NotFoundError, UnavailableError, WithdrawnError
from indexer.model import Outline
from indexer.public_view import PublicView
from indexer.search import searching
from indexer.search.filter_values import FilterValues, UnknownValue
from indexer.search.offers import with_offers
from indexer.search.request import MAX_LIMIT, SearchRequest, Sort
from indexer.search.results import MendedResult, Result, SearchResults, plain, without_mends
from indexer.stores import Stores


class Searcher:
    """The searches of one archive."""

    def __init__(self, stores: Stores, public: PublicView) -> None:
        self._stores = stores
        self._public = public

    def search(self, request: SearchRequest) -> SearchResults:
        """Return one page of results, with offers if the request asks for them."""
        # This comes before the engine is looked up, since it notices a move to another engine.
        exclusions, papers = self._public.for_search()

        def run(exact: SearchRequest) -> SearchResults:
            engine, weights = self._stores.engine, self._stores.settings.weights
            return searching.search(engine, exact, exclusions, weights, papers.shown)

        request = FilterValues(run, papers.shown).resolve_request(request)
        outdated = self._public.awaiting_index() if request.mended and exclusions else set()
        results = replace(run(request), filters=request.filters)
        if outdated:
            results = replace(results, results=tuple(without_mends(results.results, outdated)))
        if _is_for_pictures(request):
            results = replace(results, results=tuple(map(self._with_pictures, results.results)))
        if request.offers:
            return with_offers(run, replace(request, mended=False), results)
        return results

    def search_all(self, request: SearchRequest) -> Iterator[Result]:
        """Yield every result. What is withdrawn meanwhile is left out of the later pages."""
        request = replace(request, cursor="", limit=MAX_LIMIT, facets=(), offers=False)
        while True:
            page = self.search(request)
            yield from page.results
            if page.next is None:
                return
            request = replace(request, cursor=page.next, filters=page.filters)

    def all_ids(self, request: SearchRequest) -> Iterator[str]:
        """Yield the id of every result, oldest first in place of best first.

        Scores shift whenever the index changes, so paging by them could skip or repeat an article.
        """
        sort = Sort.OLDEST if request.sort == Sort.RELEVANCE else request.sort
        for result in self.search_all(replace(request, sort=sort, plain=True, mended=False)):
            yield result.id

    def mended_titles(self, outlines: Sequence[Outline]) -> dict[str, MendedResult]:
        """Look up the mended headings and openings of some articles, by id.

        The cost goes by the number of articles, and not by the size of the collection. An article
        is left out if the index is down, or does not have its present heading.
        """
        headings = {outline.id: outline.heading for outline in outlines}
        if not headings:
            return {}
        request = SearchRequest(ids=tuple(headings), plain=True, mended=True)
        try:
            return {
                result.id: result.mended
                for result in self.search_all(request)
                if result.mended and plain(result.heading) == headings.get(result.id)
            }
        except (UnavailableError, ArchiveError):
            return {}

    def resolve(self, name: str, typed: str) -> tuple[str, ...]:
        """Return the values of the filter `name` that a typed value stands for."""
        return self._filter_values().resolve(name, [typed])

    def unknown_filters(self, request: SearchRequest) -> list[UnknownValue]:
        return self._filter_values().unknown(request)

    def _with_pictures(self, result: Result) -> Result:
        """Give a result its article's pictures, which the index does not hold."""
        try:
            pictures = self._public.article(result.id)[0].illustrations
        except (NotFoundError, WithdrawnError):  # since the search was run
            pictures = ()
        return structs.replace(result, illustrations=pictures)

    def _filter_values(self) -> FilterValues:
        return FilterValues(self.search, self._public.papers().shown)


def _is_for_pictures(request: SearchRequest) -> bool:
    """Tell whether a request's filters let only illustrated articles through."""
    filters = request.filters
    return set(filters.get("illustrated", ())) == {"true"} or bool(filters.get("illustration_type"))
