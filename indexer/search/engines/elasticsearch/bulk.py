"""Loading documents in bulk."""

import random
from collections.abc import Iterator, Sequence
from time import sleep
from typing import Any

from elasticsearch import ApiError, Elasticsearch
from msgspec import json

from indexer.errors import ArchiveError, UnavailableError
from indexer.search.documents.builder import Document
from indexer.search.engines.elasticsearch.connection import explained, reason
from indexer.search.engines.elasticsearch.schema import Json, to_elasticsearch

BATCH_BYTES = 4_000_000
# Seconds before each new try at what a busy cluster turned away: about a minute in all.
PAUSES = (0.1, 0.2, 0.5, 1, 2, 4, 8, 15, 30)
_BUSY = 429
_IDS_PER_SEARCH = 10_000


class BulkWriter:
    """Documents are overwritten by id. Those that an issue no longer has go at the commit."""

    def __init__(self, client: Elasticsearch, alias: str, index_format: int) -> None:
        self._client, self._alias, self._format = client, alias, index_format
        self._batch: list[bytes] = []
        self._turned_away = ""  # the cluster's latest reason: it may be busy, or short of disk
        self._batch_bytes = 0
        self._batch_issues: set[str] = set()
        self._kept: dict[str, list[str]] = {}  # by issue replaced since the last commit
        self._has_updates = False

    def replace(self, issue_id: str, documents: Sequence[Document]) -> None:
        if issue_id in self._batch_issues:
            self._flush()  # or a retry could put the older version over the newer
        self._kept[issue_id] = [document.id for document in documents]
        for document in documents:
            self._batch_issues.add(issue_id)
            self._add({"index": {"_id": document.id}}, to_elasticsearch(document, self._format))

    def update(self, document: Document) -> None:
        if not self._has_updates:
            self._flush()
        self._has_updates = True
        self._batch_issues.update(document.values["issue"])
        self._add({"index": {"_id": document.id}}, to_elasticsearch(document, self._format))

    def commit(self) -> None:
        if not (self._kept or self._has_updates):
            return
        self._flush()
        self._refresh()
        stale = list(self._stale_ids())
        for article_id in stale:
            self._add({"delete": {"_id": article_id}})
        if stale:
            self._flush()
            self._refresh()
        self._kept.clear()
        self._has_updates = False

    def _add(self, *lines: Json) -> None:
        self._batch.append(b"".join([json.encode(line) + b"\n" for line in lines]))
        self._batch_bytes += len(self._batch[-1])
        if self._batch_bytes >= BATCH_BYTES:
            self._flush()

    def _flush(self) -> None:
        pauses = iter(PAUSES)
        while self._batch:
            self._batch = self._send(self._batch)
            if self._batch:
                if (pause := next(pauses, None)) is None:
                    cause = self._turned_away
                    raise UnavailableError(f"Elasticsearch takes no more articles (429): {cause}")
                sleep(pause * random.uniform(0.75, 1.25))
        self._batch_bytes = 0
        self._batch_issues.clear()

    def _send(self, actions: list[bytes]) -> list[bytes]:
        """Returns the actions that have to be sent again."""
        operations: Any = actions  # the client takes lines that are already serialised
        with explained():
            try:
                # Were the index gone, Elasticsearch would otherwise make one with no mapping.
                answer = self._client.bulk(
                    index=self._alias, operations=operations, require_alias=True
                )
            except ApiError as error:
                if error.status_code == _BUSY:
                    self._turned_away = reason(error)
                    return actions
                raise
        again = []
        for action, item in zip(actions, answer["items"], strict=True):
            (outcome,) = item.values()
            if outcome["status"] == _BUSY:
                self._turned_away = outcome["error"].get("reason")
                again.append(action)
            elif "error" in outcome:
                kind = ArchiveError if outcome["status"] == 400 else UnavailableError
                cause = outcome["error"].get("reason")
                raise kind(f"Elasticsearch refused the article {outcome['_id']}: {cause}")
        return again

    def _refresh(self) -> None:
        with explained():
            self._client.indices.refresh(index=self._alias)

    def _stale_ids(self) -> Iterator[str]:
        issues: list[str] = []
        kept: list[str] = []
        for issue, ids in self._kept.items():
            issues.append(issue)
            kept += ids
            if len(issues) + len(kept) >= _IDS_PER_SEARCH:
                yield from self._ids_other_than(kept, issues)
                issues, kept = [], []
        yield from self._ids_other_than(kept, issues)

    def _ids_other_than(self, kept: list[str], issues: list[str]) -> Iterator[str]:
        wanted = {"filter": {"terms": {"issue": issues}}, "must_not": {"ids": {"values": kept}}}
        after = None
        while issues:
            with explained():
                hits = self._client.search(
                    index=self._alias,
                    query={"bool": wanted},
                    sort="key",
                    search_after=after,
                    size=_IDS_PER_SEARCH,
                    source=False,
                    allow_partial_search_results=False,
                )["hits"]["hits"]
            yield from (hit["_id"] for hit in hits)
            if len(hits) < _IDS_PER_SEARCH:
                return
            after = hits[-1]["sort"]
