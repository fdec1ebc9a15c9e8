"""Bringing the index into line with the catalogue."""

import time
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager, suppress
from functools import partial
from typing import Final, Self, TypeAlias

from indexer.catalogue import index_queue, issue_rows, lookups
from indexer.catalogue.lookups import StoredIssue
from indexer.catalogue.tables import pending
from indexer.contributions.indexing import ChangedArticles
from indexer.contributions.overlay import Overlay
from indexer.errors import ArchiveError, BacknumberError, UnavailableError
from indexer.ingest import pool
from indexer.ingest.report import Observer
from indexer.model import IssueText
from indexer.search.documents.builder import Document, build_documents
from indexer.search.documents.fields import IndexOutdatedError
from indexer.search.engines.interface import Engine, IndexWriter
from indexer.settings import checked_engine, remember
from indexer.stores import Stores

# Readers see new issues, and a crash loses work, at most this far behind.
_COMMIT_SECONDS: Final = 20
_COMMIT_ISSUES: Final = 2000
# How often a load looks for what a person has just restored, and how long that person waits.
_URGENT_SECONDS: Final = 1
_RESTORE_SECONDS: Final = 10

# Each starts with the issue's id. One that has been removed has no content and no revision.
_Held: TypeAlias = tuple[str, tuple[IssueText, StoredIssue] | None]
_Analysed: TypeAlias = tuple[str, int | None, list[Document]]


class IndexBusyError(ArchiveError):
    """Another command is changing the index."""


class IndexUpdater:
    """Hands issues to the index, and marks them as indexed once it has committed them.

    When the block ends, whatever a crash or an outage left pending is indexed too. If the engine
    fails, the updater keeps the `fault` and takes no more, so that cataloguing can go on.
    """

    def __init__(
        self, stores: Stores, observer: Observer, *, tolerant: bool = True, workers: int = 1
    ) -> None:
        self.fault: BacknumberError | None = None
        self._stores = stores
        self._observer = observer
        self._tolerant = tolerant
        self._workers = workers
        self._open = ExitStack()
        self._writer: IndexWriter | None = None
        self._uncommitted: dict[str, int | None] = {}
        self._due = time.monotonic() + _COMMIT_SECONDS
        self._next_look = 0.0
        self._overlay = Overlay(stores.database, stores.readers)
        self._changed = ChangedArticles(stores)
        self._began = self._changed.generation()

    def __enter__(self) -> Self:
        """An index that has gone, or is too old to be read, is made again."""
        try:
            if self._stores.engine.count() is None:
                with self._stores.database.writing() as db:
                    index_queue.mark_all_pending(db)
        except IndexOutdatedError:
            _build_index(self._stores, self._stores.engine, self._observer, self._workers)
        except UnavailableError as fault:
            self.fault = fault
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, _: object
    ) -> None:
        if error:
            self._abandon(error)
        elif not self.fault:
            with self._recording_faults():
                self._commit()
                self._index_pending()
                self._index_changes()
                self._open.close()

    def add(self, prepared: tuple[StoredIssue, Sequence[Document]] | None) -> None:
        if self.fault:
            return
        with self._recording_faults():
            if prepared and self._overlay.has_any(prepared[0].issue.id):
                self._index([prepared[0].issue.id], 1)
            elif prepared:
                stored, documents = prepared
                self._write(stored.issue.id, stored.revision, _shown(documents, stored))
            if time.monotonic() > self._next_look:
                with self._stores.database.reading() as db:
                    urgent = index_queue.urgent(db)
                self._index(urgent, len(urgent))
                self._index_changes()
                self._next_look = time.monotonic() + _URGENT_SECONDS

    def index_only(self, ids: Sequence[str]) -> None:
        """Instead of the `with` block, which sees to all that is pending."""
        with self._recording_faults(), self._open:
            if ids and self._stores.engine.count() is not None:
                self._observer.starting("Bringing the index up to date", len(ids))
                self._index(ids, len(ids), self._observer.advanced)

    def _opened(self) -> IndexWriter:
        if self._writer is None:
            self._writer = self._open.enter_context(self._stores.engine.writer())
        return self._writer

    def _index_changes(self) -> None:
        """While this has the index, no server can give it what readers have just done."""
        if self._changed.count():
            self._commit()
            self._changed.index(self._opened())

    def _write(self, issue_id: str, revision: int | None, documents: Sequence[Document]) -> None:
        self._opened().replace(issue_id, documents)
        self._uncommitted[issue_id] = revision
        if time.monotonic() > self._due or len(self._uncommitted) >= _COMMIT_ISSUES:
            self._commit()

    def _index(
        self, ids: Iterable[str], count: int, advanced: Callable[[], None] = lambda: None
    ) -> None:
        if count:
            analysed = _analysed(self._stores, ids, count, self._workers, tolerant=self._tolerant)
            with closing(analysed):
                for each in analysed:
                    self._write(*each)
                    advanced()
            self._commit()

    def _index_pending(self) -> None:
        # Twice, since another ingest may outdate an issue while the first pass holds it.
        for _ in range(2):
            with self._stores.database.reading() as db:
                if not (count := index_queue.count_pending(db)):
                    return
            self._observer.starting("Bringing the index up to date", count)
            self._index(
                lookups.walk_ids(self._stores.database, pending), count, self._observer.advanced
            )

    def _commit(self) -> None:
        if self._writer and self._uncommitted:
            self._writer.commit()
            # Another writer may have indexed a correction that this commit has written over.
            self._changed.mark_again(self._uncommitted, since=self._began)
            with self._stores.database.writing() as db:
                index_queue.mark_indexed(db, self._uncommitted)
            self._uncommitted.clear()
        self._due = time.monotonic() + _COMMIT_SECONDS

    @contextmanager
    def _recording_faults(self) -> Iterator[None]:
        try:
            yield
        except BaseException as error:
            self._abandon(error)
            if not isinstance(error, BacknumberError):
                raise
            self.fault = error

    def _abandon(self, error: BaseException) -> None:
        with suppress(BacknumberError):
            self._open.__exit__(type(error), error, error.__traceback__)


def index_pending(stores: Stores, observer: Observer) -> BacknumberError | None:
    """Index the pending issues. Gives the fault, if one stood in the way."""
    with (
        stores.index_lock(alone=False, on_wait=observer.waiting),
        IndexUpdater(stores, observer) as updater,
    ):
        pass
    return updater.fault


def index_restored(stores: Stores, observer: Observer, workers: int) -> None:
    """If an ingest has the index, that does it instead. After a fault, the next ingest does."""
    deadline = time.monotonic() + _RESTORE_SECONDS
    while time.monotonic() < deadline:
        with stores.database.reading() as db:
            if not (urgent := index_queue.urgent(db)):
                return
        with suppress(IndexBusyError), stores.index_lock(alone=False, on_wait=_give_up):
            IndexUpdater(stores, observer, workers=workers).index_only(urgent)
            return
        time.sleep(0.1)


def index_changes(changed: ChangedArticles) -> None:
    """Index what readers have changed, unless another command has the index and so will."""
    stores = changed.stores
    if changed.count():
        with suppress(IndexBusyError), stores.index_lock(alone=True, on_wait=_give_up):
            if stores.engine.count() is not None:
                with stores.engine.writer() as writer:
                    changed.index(writer)


def drop_excluded(stores: Stores, observer: Observer, workers: int = 1) -> None:
    """Take out of the index what has been hidden, unless it is busy or down.

    It needs the index to itself: another writer might still hold what has been hidden.
    """
    with stores.database.reading() as db:
        if not index_queue.has_exclusions(db):
            return
    with suppress(BacknumberError), stores.index_lock(alone=True, on_wait=_give_up):
        with stores.database.reading() as db:
            ids, generation = index_queue.excluded_issues(db)
        updater = IndexUpdater(stores, observer, workers=workers)
        updater.index_only(ids)
        if not updater.fault:
            with stores.database.writing() as db:
                index_queue.forget_exclusions(db, generation)


def _give_up() -> None:
    raise IndexBusyError


def rebuild(stores: Stores, engine: str | None, observer: Observer, workers: int) -> int:
    """Build a new index beside the one in use, then switch over. Gives how many articles."""
    url = engine and checked_engine(engine)
    stores.check_owner(url)
    with stores.index_lock(alone=True, on_wait=observer.waiting):
        url = url or stores.settings.engine
        with stores.database.reading() as db:
            generation = db.execute(index_queue.GENERATION).scalar_one()
        revisions, articles = _build_index(stores, stores.engine_at(url), observer, workers)
        if url != stores.settings.engine:
            remember(stores.directory, engine=url)
            stores.reread_settings()
        # This write is also what tells running servers to look at the settings again.
        with stores.database.writing() as db:
            index_queue.mark_all_indexed(db, revisions)
            index_queue.forget_exclusions(db, generation)
    index_restored(stores, observer, workers)
    index_changes(ChangedArticles(stores))
    return articles


def _build_index(
    stores: Stores, engine: Engine, observer: Observer, workers: int
) -> tuple[dict[str, int | None], int]:
    with stores.database.reading() as db:
        issues = issue_rows.count_issues(db)
    observer.starting("Indexing", issues)
    revisions: dict[str, int | None] = {}
    articles = 0
    with (
        engine.rebuild() as writer,
        closing(_analysed(stores, lookups.walk_ids(stores.database), issues, workers)) as analysed,
    ):
        for issue_id, revision, documents in analysed:
            writer.replace(issue_id, documents)
            revisions[issue_id] = revision
            articles += len(documents)
            observer.advanced()
        writer.commit()
    return revisions, articles


def _analysed(
    stores: Stores, ids: Iterable[str], count: int, workers: int, *, tolerant: bool = True
) -> Generator[_Analysed, None, None]:
    """These issues as the catalogue has them, made ready for the index."""

    overlay = Overlay(stores.database, stores.readers)
    held = ((issue_id, overlay.content(issue_id)) for issue_id in ids)
    analyse = partial(_analyse, tolerant=tolerant)
    return pool.outcomes(analyse, held, pool.workers_for(count, workers), on_crash=_stop)


def _analyse(held: _Held, *, tolerant: bool) -> _Analysed:
    issue_id, found = held
    if found is None:
        return issue_id, None, []
    content, stored = found
    if stored.hidden.hides_issue(issue_id):
        return issue_id, stored.revision, []
    documents = build_documents(content, stored.version, tolerant=tolerant)
    return issue_id, stored.revision, _shown(documents, stored)


def _shown(documents: Sequence[Document], stored: StoredIssue) -> list[Document]:
    issue_id, hidden = stored.issue.id, stored.hidden
    return [d for d in documents if not hidden.hides_article(d.id, issue_id, d.values["page"])]


def _stop(held: _Held) -> _Analysed:
    raise ArchiveError(f"Indexing {held[0]} {pool.CRASH}. Try again with fewer --workers.")
