"""Indexes the articles that readers have changed, one by one, and empties no cache in doing so."""

import threading
from collections import defaultdict
from collections.abc import Collection, Sequence
from typing import Final

from sqlalchemy import func, select, tuple_

from indexer.catalogue import index_queue, lookups
from indexer.catalogue.lookups import StoredIssue
from indexer.catalogue.tables import issues
from indexer.contributions.overlay import Overlay
from indexer.contributions.store import GENERATION, mark_unindexed
from indexer.contributions.tables import placed, unindexed
from indexer.search.documents.builder import OcrAnalysis, analyse, build_document
from indexer.search.engines.interface import IndexWriter
from indexer.stores import Stores

_AT_ONCE: Final = 500
_ISSUES_KEPT: Final = 8


_Analysed = dict[str, tuple[int, OcrAnalysis]]  # by article, with its number in its issue


class ChangedArticles:
    def __init__(self, stores: Stores) -> None:
        self.stores = stores
        self._overlay = Overlay(stores.database, stores.readers)
        self._analysed: dict[str, _Analysed] = {}  # by version
        self._analysing = threading.Lock()

    def generation(self) -> int:
        if not self.stores.readers.exists():
            return 0
        with self.stores.readers.reading() as db:
            return int(db.execute(GENERATION).scalar_one())

    def count(self) -> int:
        if not self.stores.readers.exists():
            return 0
        with self.stores.readers.reading() as db:
            return db.scalar(select(func.count()).select_from(unindexed)) or 0

    def mark_again(self, issue_ids: Collection[str], *, since: int) -> None:
        if self.generation() > since:
            with self.stores.readers.writing() as db:
                mark_unindexed(db, placed.c.issue_id.in_(issue_ids) & (placed.c.changed > since))

    def index(self, writer: IndexWriter) -> None:
        """All that were waiting when this began. Each leaves the queue once it is committed."""
        readers, began = self.stores.readers, self.generation()
        waiting = select(unindexed).where(unindexed.c.changed <= began).order_by("article_id")
        while True:
            with readers.reading() as db:
                since, rows = db.scalar(GENERATION), db.execute(waiting.limit(_AT_ONCE)).all()
            if not rows:
                return
            by_issue = defaultdict(list)
            for row in rows:
                by_issue[row.issue_id].append(row.article_id)
            versions = {key: self._write(writer, key, own) for key, own in by_issue.items()}
            writer.commit()
            self._check_versions(versions)
            with readers.writing() as db:
                done = [(row.article_id, row.changed) for row in rows]
                own = tuple_(unindexed.c.article_id, unindexed.c.changed)
                db.execute(unindexed.delete().where(own.in_(done)))
                # Another writer may have indexed a later change before this one committed.
                theirs = placed.c.article_id.in_([row.article_id for row in rows])
                mark_unindexed(db, theirs & (placed.c.changed > since))

    def _write(self, writer: IndexWriter, issue_id: str, article_ids: Sequence[str]) -> str | None:
        """Gives the version of the issue, if it is held."""
        with self.stores.database.reading() as db:
            stored = lookups.find_issue(db, issue_id)
            outlines = [o for o in lookups.find_outlines(db, issue_id) if o.id in article_ids]
            held = lookups.with_words(db, stored.hidden.shown_articles(outlines)) if stored else []
        if stored is None:
            self._overlay.follow_redelivery(issue_id)
            return None
        for article in self._overlay.articles(stored, held):
            if number_and_analysis := self.analysed(stored).get(article.id):
                number, analysis = number_and_analysis
                writer.update(
                    build_document(stored.issue, stored.version, number, article, analysis)
                )
        return stored.version

    def analysed(self, stored: StoredIssue) -> _Analysed:
        """Kept, as a reader saves line after line of one issue. Empty if it has been replaced."""
        with self._analysing:
            if not (kept := self._analysed.pop(stored.version, None)):
                with self.stores.database.reading() as db:
                    found = lookups.find_content(db, stored.issue.id)
                if found is None or found[1].version != stored.version:
                    return {}
                ids = (each.id for each in found[0].articles)
                kept = dict(zip(ids, enumerate(analyse(found[0])), strict=True))
            if len(self._analysed) >= _ISSUES_KEPT:
                del self._analysed[next(iter(self._analysed))]
            self._analysed[stored.version] = kept
            return kept

    def _check_versions(self, versions: dict[str, str | None]) -> None:
        """An issue that was redelivered meanwhile may now have an old article in the index."""
        held = select(issues.c.id, issues.c.version).where(issues.c.id.in_(versions))
        with self.stores.database.reading() as db:
            now = {row.id: row.version for row in db.execute(held)}
        if outdated := [key for key, version in versions.items() if now.get(key) != version]:
            with self.stores.database.writing() as db:
                for issue_id in outdated:
                    index_queue.mark_pending(db, issue_id, is_excluded=True, is_urgent=True)
