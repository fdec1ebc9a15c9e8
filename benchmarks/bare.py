"""Search an engine directly with the queries that Backnumber would send, as a baseline.

A query is planned and compiled before the clock starts. What is left is the engine's own work: one
search for the hits and their total, the facets' counts, and the hits' stored documents.
"""

import json
from collections.abc import Callable
from pathlib import Path
from typing import Any, Final, NamedTuple, Protocol, cast

import tantivy
from elasticsearch import Elasticsearch
from elasticsearch.serializer import OrjsonSerializer

from indexer.search import searching
from indexer.search.documents.facet_columns import column_size, columns_for
from indexer.search.documents.fields import FORMAT
from indexer.search.engines.elasticsearch import query_dsl
from indexer.search.engines.embedded.compiler import Compiler
from indexer.search.engines.embedded.schema import SCHEMA
from indexer.search.engines.interface import (
    Engine,
    EngineResults,
    FacetQuery,
    PlanBuilder,
    SearchPlan,
)
from indexer.search.request import SearchRequest, Sort
from indexer.stores import INDEX_FOLDER

_STEMMERS: Final = ("en", "fr")


class Counts(NamedTuple):
    """The parts of an answer that are compared, to check that both sides did the same search."""

    total: int
    documents: int
    in_categories: int  # the sum of the category facet's counts
    in_decades: int


class Reply(NamedTuple):
    """An engine's raw answer."""

    total: int
    documents: int
    aggregations: list[dict[str, Any]]

    def counts(self) -> Counts:
        # A facet with a value chosen is counted again, later, and that count is the one shown.
        columns = {
            name: buckets
            for aggregation in self.aggregations
            for name, buckets in aggregation.items()
        }
        facet_totals = (
            sum(bucket["doc_count"] for bucket in columns[name]["buckets"])
            for name in columns_for(("category", "decade"))
        )
        return Counts(self.total, self.documents, *facet_totals)


PreparedSearch = Callable[[], Reply]


class Bare(Protocol):
    """An engine that is searched directly."""

    def prepare(self, request: SearchRequest) -> PreparedSearch:
        """Compile the request, and return a function that runs it."""


class BareTantivy:
    def __init__(self, archive: Path) -> None:
        folder = archive / INDEX_FOLDER
        generation = json.loads((folder / "current.json").read_bytes())["generation"]
        self._searcher = tantivy.Index.open(str(folder / generation)).searcher()

    def prepare(self, request: SearchRequest) -> PreparedSearch:
        plan, searcher = _plan(request), self._searcher
        compiler = Compiler(searcher, SCHEMA)
        query = compiler.query(plan.clause)
        order: dict[str, Any] = {"order_by_field": "order", "order": tantivy.Order.Asc}
        if plan.sort is Sort.RELEVANCE:
            query, order = compiler.reweighed(query, plan.weights), {"weight_by_field": "weight"}
        facet_queries = [
            (
                compiler.query(facet_query.clause),
                {name: _terms_aggregation(name) for name in facet_query.columns},
            )
            for facet_query in (FacetQuery(plan.clause, plan.columns), *plan.facet_queries)
            if facet_query.columns
        ]
        offset = plan.cursor.start if plan.cursor else 0

        def search() -> Reply:
            results: Any = searcher.search(query, plan.limit, offset=offset, **order)
            documents = [searcher.doc(address)["packed"] for _, address in results.hits]
            counts = [searcher.aggregate(*facet_query) for facet_query in facet_queries]
            return Reply(results.count, len(documents), counts)

        return search


class BareElasticsearch:
    def __init__(self, url: str, index: str) -> None:
        self.client = Elasticsearch(url, serializer=OrjsonSerializer(), request_timeout=600)
        self._index = index

    def prepare(self, request: SearchRequest) -> PreparedSearch:
        plan = _plan(request)
        page = query_dsl.page_request(plan) | {"size": plan.limit}
        bodies = [page, *map(query_dsl.facet_request, plan.facet_queries)]
        # With the request cache on, whichever side came second would reuse the first one's counts.
        searches = [line for body in bodies for line in ({"request_cache": False}, body)]

        def search() -> Reply:
            answers = self.client.msearch(index=self._index, searches=searches)["responses"]
            hits, counts = answers[0]["hits"], [answer["aggregations"] for answer in answers]
            return Reply(hits["total"]["value"], len(hits["hits"]), counts)

        return search


class _PlanRecorder:
    """A stand-in for an engine, which records the plan that it is given."""

    def search(self, planning: PlanBuilder) -> EngineResults:
        self.plan = planning(_STEMMERS, FORMAT)
        return EngineResults()


def _plan(request: SearchRequest) -> SearchPlan:
    """Return the plan that Backnumber would give its engine for this request."""
    recorder = _PlanRecorder()
    searching.search(cast(Engine, recorder), request, [], {})
    return recorder.plan


def _terms_aggregation(column: str) -> dict[str, Any]:
    return {"terms": {"field": column, "size": column_size(column)}}
