"""The embedded index on disk, and its readers and writers.

The folder holds one subfolder for each generation of the index, and `current.json`, which names
the live one and its format. A rebuild fills a new generation and then replaces that file.
"""

import os
import secrets
import shutil
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

import tantivy
from msgspec import json

from indexer.errors import ArchiveError, UnavailableError
from indexer.search.documents.builder import Document
from indexer.search.documents.fields import FORMAT, checked_format
from indexer.search.engines.embedded.collectors import FacetCounter, find_page
from indexer.search.engines.embedded.compiler import Compiler
from indexer.search.engines.embedded.schema import SCHEMA, to_tantivy
from indexer.search.engines.interface import Counts, EngineResults, IndexWriter, PlanBuilder
from indexer.search.engines.older_formats import document_for
from indexer.search.query.proximity import time_budget
from indexer.search.request import Sort

_GENERATION = "generation-"
_WRITER_BYTES = 64_000_000
_ATTEMPTS = 3  # a rebuild may remove a generation between its being named and being opened


@dataclass(frozen=True)
class _Commit:
    """The index as of one commit."""

    pointer: bytes
    meta_path: Path
    meta: bytes
    index: tantivy.Index
    searcher: tantivy.Searcher
    stemmers: list[str]
    format: int


class EmbeddedEngine:
    def __init__(self, directory: Path) -> None:
        self._directory = directory
        self._pointer = directory / "current.json"
        self._snapshot: _Commit | None = None
        self._lock = threading.Lock()
        self._counters = FacetCounter()

    def search(self, build_plan: PlanBuilder) -> EngineResults:
        snapshot = self._latest()
        if snapshot is None:
            return EngineResults()
        plan = build_plan(snapshot.stemmers, snapshot.format)
        searcher, compiler = snapshot.searcher, Compiler(snapshot.searcher, snapshot.index.schema)
        try:
            with time_budget():
                query = compiler.query(plan.clause)
            counts = self._counters.start(searcher, compiler, plan, query)
            if plan.sort is Sort.RELEVANCE:
                query = compiler.reweighed(query, plan.weights)
            total, rows, more, _ = find_page(searcher, query, plan)
        except ValueError as error:
            raise _damaged(error) from error
        return EngineResults(total, rows, more, _unless_damaged(counts))

    def fetch(self, article_id: str) -> bytes | None:
        if snapshot := self._latest():
            query = tantivy.Query.term_query(snapshot.index.schema, "id", article_id, "basic")
            for _, address in snapshot.searcher.search(query, 1).hits:
                return bytes(snapshot.searcher.doc(address)["packed"][0])
        return None

    def count(self) -> int | None:
        snapshot = self._latest()
        return snapshot.searcher.num_docs if snapshot else None

    def format(self) -> int | None:
        snapshot = self._latest()
        return snapshot.format if snapshot else None

    @contextmanager
    def writer(self) -> Iterator[IndexWriter]:
        if self._latest() is None:
            with self.rebuild():
                pass
        pointer = self._pointer.read_bytes()
        with self._writing(self._generation(pointer), json.decode(pointer)["format"]) as writer:
            yield writer

    @contextmanager
    def rebuild(self) -> Iterator[IndexWriter]:
        self._remove_unused()
        folder = self._directory / f"{_GENERATION}{secrets.token_hex(6)}"
        try:
            with _explained(folder):
                folder.mkdir(parents=True)
                tantivy.Index(SCHEMA, str(folder))
            with self._writing(folder, FORMAT) as writer:
                yield writer
            with _explained(folder):
                self._switch_to(folder)
        finally:
            self._remove_unused()

    def close(self) -> None:
        self._snapshot = None

    def _latest(self) -> _Commit | None:
        """Two small reads tell whether any process has committed since the last search."""
        snapshot = self._snapshot
        with suppress(OSError):
            if (
                snapshot
                and _still_holds(self._pointer, snapshot.pointer)
                and _still_holds(snapshot.meta_path, snapshot.meta)
            ):
                return snapshot
        with self._lock:
            for _ in range(_ATTEMPTS):
                try:
                    self._snapshot = self._open() if self._pointer.exists() else None
                    return self._snapshot
                except (OSError, ValueError, KeyError, TypeError) as error:
                    cause = error
        raise _damaged(cause) from cause

    def _open(self) -> _Commit:
        pointer = self._pointer.read_bytes()
        index_format = checked_format(json.decode(pointer)["format"])
        meta_path = self._generation(pointer) / "meta.json"
        meta = meta_path.read_bytes()
        if self._snapshot and self._snapshot.pointer == pointer:
            index = self._snapshot.index
            index.reload()
        else:
            index = tantivy.Index.open(str(meta_path.parent))
            index.config_reader("manual")
        searcher = index.searcher()
        stemmers = sorted(name for name, _ in searcher.terms_with_prefix("stemmer", ""))
        return _Commit(pointer, meta_path, meta, index, searcher, stemmers, index_format)

    def _generation(self, pointer: bytes) -> Path:
        return self._directory / str(json.decode(pointer)["generation"])

    @contextmanager
    def _writing(self, folder: Path, index_format: int) -> Iterator[IndexWriter]:
        with _explained(folder):
            index = tantivy.Index.open(str(folder))
            index.config_reader("manual")
            # One thread keeps up with many readers of ALTO, and makes the fewest segments.
            inner = index.writer(_WRITER_BYTES, 1)
        try:
            writer = _EmbeddedWriter(inner, folder, index_format)
            yield writer
            writer.commit()
        finally:
            # This drops whatever is not committed. A merge that fails loses nothing.
            with suppress(ValueError):
                inner.wait_merging_threads()

    def _switch_to(self, folder: Path) -> None:
        draft = self._pointer.with_suffix(".new")
        with draft.open("wb") as file:
            file.write(json.encode({"format": FORMAT, "generation": folder.name}))
            file.flush()
            os.fsync(file.fileno())
        draft.replace(self._pointer)
        if os.name == "posix":
            descriptor = os.open(self._directory, os.O_RDONLY)
            try:
                os.fsync(descriptor)
            finally:
                os.close(descriptor)

    def _remove_unused(self) -> None:
        live = None
        with suppress(FileNotFoundError, ValueError, KeyError, TypeError):
            live = self._generation(self._pointer.read_bytes())
        for folder in self._directory.glob(f"{_GENERATION}*"):
            if folder != live:
                shutil.rmtree(folder, ignore_errors=True)


class _EmbeddedWriter:
    def __init__(self, inner: tantivy.IndexWriter, folder: Path, index_format: int) -> None:
        self._inner, self._folder, self._format = inner, folder, index_format
        self._has_changes = False

    def replace(self, issue_id: str, documents: Sequence[Document]) -> None:
        self._has_changes = True
        with _explained(self._folder):
            self._inner.delete_documents_by_term("issue", issue_id)
            for document in documents:
                self._inner.add_document(to_tantivy(document_for(self._format, document)))

    def update(self, document: Document) -> None:
        self._has_changes = True
        with _explained(self._folder):
            self._inner.delete_documents_by_term("id", document.id)
            self._inner.add_document(to_tantivy(document_for(self._format, document)))

    def commit(self) -> None:
        if self._has_changes:
            with _explained(self._folder):
                self._inner.commit()
            self._has_changes = False


def _unless_damaged(counts: Iterator[Counts]) -> Iterator[Counts]:
    try:
        yield from counts
    except ValueError as error:
        raise _damaged(error) from error


def _still_holds(path: Path, content: bytes) -> bool:
    """Asked twice for every search, so with the fewest calls to the system."""
    descriptor = os.open(path, os.O_RDONLY)
    try:
        return os.read(descriptor, len(content) + 1) == content
    finally:
        os.close(descriptor)


def _damaged(cause: Exception) -> UnavailableError:
    return UnavailableError(f"The search index cannot be read: {cause}. Run `backnumber reindex`.")


@contextmanager
def _explained(folder: Path) -> Iterator[None]:
    try:
        yield
    except (OSError, ValueError) as error:  # tantivy raises ValueError for everything
        raise ArchiveError(f"The search index in {folder} cannot be written: {error}") from error
