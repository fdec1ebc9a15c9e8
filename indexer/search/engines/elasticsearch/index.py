"""An archive's index on a cluster.

Everything goes through the archive's alias. The indexes behind it are named ALIAS.GENERATION,
so a rebuild fills a new one and then moves the alias, in one step.
"""

import base64
import re
import secrets
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Any

from elasticsearch import BadRequestError, Elasticsearch, NotFoundError
from msgspec import json

from indexer.errors import ArchiveError, Message, QueryError, UnavailableError
from indexer.search.documents.facet_columns import PartialEntries
from indexer.search.documents.fields import FORMAT, ReindexNeededError, checked_format
from indexer.search.engines import interface
from indexer.search.engines.elasticsearch import connection, query_dsl
from indexer.search.engines.elasticsearch.bulk import BulkWriter
from indexer.search.engines.elasticsearch.connection import explained
from indexer.search.engines.elasticsearch.schema import Json, index_definition
from indexer.search.engines.interface import EngineHit, EngineResults, IndexWriter
from indexer.search.query.cursors import SortKey
from indexer.search.query.proximity import out_of_time

# Two first loads at once must make the same index, so its name is not left to chance.
_FIRST_GENERATION = "0" * 12
_GENERATION = re.compile(r"[0-9a-f]{12}")
# A search can lose its shard to a node that dies, or to a rebuild that switches over.
_RETRY_PAUSES = (0.0, 0.05, 0.25)


class ElasticsearchEngine:
    def __init__(self, nodes: Sequence[str], alias: str) -> None:
        self._nodes, self._alias = nodes, alias
        self._connected: Elasticsearch | None = None
        self._lock = threading.Lock()
        self._stemmers, self._format = ["en"], FORMAT  # first guesses: every search checks them

    def search(self, build_plan: interface.PlanBuilder) -> EngineResults:
        while True:
            stemmers, index_format = self._stemmers, self._format
            try:
                plan = build_plan(stemmers, index_format)
            except ReindexNeededError:
                self._format = self.format() or FORMAT  # a reindex may have ended meanwhile
                if self._format == index_format:
                    raise
                continue
            page = query_dsl.page_request(plan)
            facets = map(query_dsl.facet_request, plan.facet_queries)
            answers = self._ask(
                [query_dsl.INDEX_SUMMARY, page, *facets], query_dsl.preference(page)
            )
            if answers is None:
                return EngineResults()
            summary, found, *wider = answers
            if _is_out_of_time(found):
                raise out_of_time()
            formats = summary["aggregations"]["format"]["buckets"]
            held = min((checked_format(entry["key"]) for entry in formats), default=index_format)
            used = sorted(entry["key"] for entry in summary["aggregations"]["stemmer"]["buckets"])
            self._stemmers, self._format = used or stemmers, held
            if set(used) <= set(stemmers) and held == index_format:
                break
        hits = found["hits"]["hits"]
        counts = [interface.counts_from(found.get("aggregations", {}))]
        for answer, (_, columns) in zip(wider, plan.facet_queries, strict=True):
            if _is_out_of_time(answer):
                counts.append(self._chosen_counts(interface.FacetQuery(plan.clause, columns)))
            else:
                counts.append(interface.counts_from(answer.get("aggregations", {})))
        return EngineResults(
            total=found["hits"]["total"]["value"],
            rows=[EngineHit(SortKey(*hit["sort"]), _packed(hit)) for hit in hits[: plan.limit]],
            more=len(hits) > plan.limit,
            counts=counts,
        )

    def fetch(self, article_id: str) -> bytes | None:
        with explained(), suppress(NotFoundError):
            found = self._client().get(
                index=self._alias, id=article_id, stored_fields="packed", source_includes="format"
            )
            checked_format(found["_source"]["format"])
            return _packed(found.body)
        return None

    def count(self) -> int | None:
        if self.format() is None:
            return None
        answers = self._ask([{"size": 0, "track_total_hits": True}])
        return answers[0]["hits"]["total"]["value"] if answers else None

    def format(self) -> int | None:
        formats = []
        with explained(), suppress(NotFoundError):
            for index in self._client().indices.get_mapping(index=self._alias).body.values():
                if "format" not in (meta := index["mappings"].get("_meta", {})):
                    raise ArchiveError(f"Elasticsearch's index {self._alias} is not Backnumber's.")
                formats.append(checked_format(meta["format"]))
        return min(formats, default=None)

    @contextmanager
    def writer(self) -> Iterator[IndexWriter]:
        if (index_format := self.format()) is None:
            self._create(f"{self._alias}.{_FIRST_GENERATION}", self._alias)
        writer = BulkWriter(self._writing_client(), self._alias, index_format or FORMAT)
        yield writer
        writer.commit()

    @contextmanager
    def rebuild(self) -> Iterator[IndexWriter]:
        self._remove_unused()
        index = f"{self._alias}.{secrets.token_hex(6)}"
        loading = f"{index}.loading"
        try:
            self._create(index, loading)
            writer = BulkWriter(self._writing_client(), loading, FORMAT)
            yield writer
            writer.commit()
            live = [name for name, is_live in self._generations().items() if is_live]
            actions = [
                {"remove": {"index": index, "alias": loading}},
                {"add": {"index": index, "alias": self._alias}},
                *({"remove_index": {"index": name}} for name in live),
            ]
            with explained():
                self._writing_client().indices.update_aliases(actions=actions)
        except BaseException:
            with suppress(UnavailableError):  # the next rebuild will see to it
                self._remove_unused()
            raise

    def close(self) -> None:
        with self._lock:
            if self._connected:
                self._connected.close()
            self._connected = None

    def _client(self) -> Elasticsearch:
        with self._lock:
            self._connected = self._connected or connection.connect(self._nodes)
            return self._connected

    def _writing_client(self) -> Elasticsearch:
        return self._client().options(request_timeout=connection.WRITE_SECONDS)

    def _chosen_counts(self, narrowed: interface.FacetQuery) -> interface.Counts:
        """For a facet that takes too long to count without its own filter."""
        (answer,) = self._ask([query_dsl.facet_request(narrowed)]) or [{}]
        counts = interface.counts_from(answer.get("aggregations", {}))
        return {column: PartialEntries(counts.get(column, ())) for column in narrowed.columns}

    def _ask(self, requests: list[Json], preference: str = "any") -> list[Json] | None:
        """Whole answers to all the requests, in one round trip; None if there is no index.

        A request with a time limit of its own may instead be answered that it ran out.
        """
        header = json.encode({"preference": preference, "allow_partial_search_results": False})
        lines: Any = [line for each in requests for line in (header, json.encode(each))]
        for pause in _RETRY_PAUSES:
            if pause:
                time.sleep(pause)
            with explained():
                answers = self._client().msearch(index=self._alias, searches=lines)["responses"]
            fault = "".join(
                _fault(answer)
                for answer, request in zip(answers, requests, strict=True)
                if not ("timeout" in request and _is_out_of_time(answer))
            )
            if not fault:
                return list(answers)
            if self.format() is None:
                return None
            if re.search(r"too_many_(nested_)?clauses|too_complex|TooComplex|maxClause", fault):
                raise QueryError(
                    Message("The query is past the cluster's limit on clauses: shorten it.")
                )
        raise UnavailableError(f"Elasticsearch could not search the whole index: {fault[:300]}")

    def _create(self, index: str, alias: str) -> None:
        client = self._writing_client()
        with explained():
            try:
                client.indices.create(index=index, aliases={alias: {}}, **_definition())
            except BadRequestError as error:
                if error.error != "resource_already_exists_exception":
                    raise
                client.indices.put_alias(index=index, name=alias)

    def _generations(self) -> dict[str, bool]:
        """This archive's indexes, and whether each is the live one."""
        with explained():
            found = self._client().indices.get_alias(index=f"{self._alias}.*").body
        return {
            name: self._alias in index["aliases"]
            for name, index in found.items()
            if _GENERATION.fullmatch(name.removeprefix(f"{self._alias}."))
        }

    def _remove_unused(self) -> None:
        for name, is_live in self._generations().items():
            if not is_live:
                with explained():
                    self._writing_client().indices.delete(index=name, ignore_unavailable=True)


def _definition() -> Json:
    definition = index_definition()
    if shards := connection.number_setting("SHARDS", least=1):
        definition["settings"]["number_of_shards"] = shards
    if (replicas := connection.number_setting("REPLICAS", least=0)) is not None:
        definition["settings"] |= {"auto_expand_replicas": False, "number_of_replicas": replicas}
    return definition


def _is_out_of_time(answer: Json) -> bool:
    return bool(answer.get("timed_out") or "Time exceeded" in str(answer.get("error")))


def _fault(answer: Json) -> str:
    if "error" in answer:
        return json.encode(answer["error"]).decode()
    shards = answer["_shards"]
    if answer["timed_out"] or shards["successful"] < shards["total"]:
        return f"{shards['successful']} of {shards['total']} shards answered in time"
    return ""


def _packed(hit: Json) -> bytes:
    return base64.b64decode(hit["fields"]["packed"][0])
