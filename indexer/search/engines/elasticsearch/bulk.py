"""Write documents to Elasticsearch in batches, retrying while the cluster is busy."""

import random
from collections.abc import Iterator, Sequence
from time import sleep
from typing import Any

from elasticsearch import ApiError, Elasticsearch
from msgspec import json

from indexer.errors import ArchiveError, UnavailableError
from indexer.search.documents.builder import Document
from indexer.search.engines.elasticsearch.connection import error_reason, translated_errors
from indexer.search.engines.elasticsearch.schema import Json, to_elasticsearch

BATCH_BYTES = 4_000_000
# Seconds before each new try at what a busy cluster turned away: about a minute in all.
PAUSES = (0.1, 0.2, 0.5, 1, 2, 4, 8, 15, 30)
_BAD_REQUEST, _BUSY = 400, 429
_IDS_PER_SEARCH = 10_000


class BulkWriter:
    """The `IndexWriter` for Elasticsearch.

    Documents are overwritten by id. Those that a replaced issue no longer has are deleted at the
    commit.
    """

    def __init__(self, client: Elasticsearch, alias: str, index_format: int) -> None:
        self._client, self._alias, self._format = client, alias, index_format
        self._batch: list[bytes] = []
        self._busy_reason = ""  # for the cluster's latest 429: it may be busy, or short of disk
        self._batch_bytes = 0
        self._batch_issues: set[str] = set()
        self._ids_by_issue: dict[str, list[str]] = {}  # of issues replaced since the last commit
        self._has_updates = False

    def replace(self, issue_id: str, documents: Sequence[Document]) -> None:
        if issue_id in self._batch_issues:
            self._flush()  # or a retry could put the older version over the newer
        self._ids_by_issue[issue_id] = [document.id for document in documents]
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
        """Send what is left, delete the replaced issues' stale articles, and refresh the index."""
        if not (self._ids_by_issue or self._has_updates):
            return
        self._flush()
        self._refresh()
        stale = list(self._stale_ids())
        for article_id in stale:
            self._add({"delete": {"_id": article_id}})
        if stale:
            self._flush()
            self._refresh()
        self._ids_by_issue.clear()
        self._has_updates = False

    def _add(self, *lines: Json) -> None:
        """Add one bulk action to the batch, and send the batch if it is full."""
        self._batch.append(b"".join([json.encode(line) + b"\n" for line in lines]))
        self._batch_bytes += len(self._batch[-1])
        if self._batch_bytes >= BATCH_BYTES:
            self._flush()

    def _flush(self) -> None:
        """Send the batch, pausing and resending whatever the cluster is too busy to take."""
        pauses = iter(PAUSES)
        while self._batch:
            self._batch = self._send(self._batch)
            if self._batch:
                if (pause := next(pauses, None)) is None:
                    cause = self._busy_reason
                    raise UnavailableError(f"Elasticsearch takes no more articles (429): {cause}")
                sleep(pause * random.uniform(0.75, 1.25))
        self._batch_bytes = 0
        self._batch_issues.clear()

    def _send(self, actions: list[bytes]) -> list[bytes]:
        """Send bulk actions once, and return those that the cluster was too busy to take."""
        operations: Any = actions  # the client takes lines that are already serialised
        with translated_errors():
            try:
                # Were the index gone, Elasticsearch would otherwise make one with no mapping.
                answer = self._client.bulk(
                    index=self._alias, operations=operations, require_alias=True
                )
            except ApiError as error:
                if error.status_code == _BUSY:
                    self._busy_reason = error_reason(error)
                    return actions
                raise
        refused = []
        for action, item in zip(actions, answer["items"], strict=True):
            (outcome,) = item.values()
            if outcome["status"] == _BUSY:
                self._busy_reason = outcome["error"].get("reason")
                refused.append(action)
            elif "error" in outcome:
                error_type = ArchiveError if outcome["status"] == _BAD_REQUEST else UnavailableError
                cause = outcome["error"].get("reason")
                raise error_type(f"Elasticsearch refused the article {outcome['_id']}: {cause}")
        return refused

    def _refresh(self) -> None:
        with translated_errors():
            self._client.indices.refresh(index=self._alias)

    def _stale_ids(self) -> Iterator[str]:
        """Yield the ids of indexed articles that the replaced issues no longer have."""
        issues: list[str] = []
        current_ids: list[str] = []
        for issue, ids in self._ids_by_issue.items():
            issues.append(issue)
            current_ids += ids
            if len(issues) + len(current_ids) >= _IDS_PER_SEARCH:
                yield from self._ids_other_than(current_ids, issues)
                issues, current_ids = [], []
        yield from self._ids_other_than(current_ids, issues)

    def _ids_other_than(self, current_ids: list[str], issues: list[str]) -> Iterator[str]:
        """Yield the ids of these issues' indexed articles that are not among `current_ids`."""
        stale = {
            "filter": {"terms": {"issue": issues}},
            "must_not": {"ids": {"values": current_ids}},
        }
        last_sort_key = None
        while issues:
            with translated_errors():
                hits = self._client.search(
                    index=self._alias,
                    query={"bool": stale},
                    sort="key",
                    search_after=last_sort_key,
                    size=_IDS_PER_SEARCH,
                    source=False,
                    allow_partial_search_results=False,
                )["hits"]["hits"]
            yield from (hit["_id"] for hit in hits)
            if len(hits) < _IDS_PER_SEARCH:
                return
            last_sort_key = hits[-1]["sort"]
