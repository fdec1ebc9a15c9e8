"""Lay readers' contributions over the articles read from the catalogue. It never writes."""

import threading
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Final

from cachetools import LRUCache
from sqlalchemy import Connection

from indexer.catalogue.database import Database
from indexer.catalogue.lookups import StoredIssue
from indexer.contributions import store
from indexer.contributions.corrections import corrected
from indexer.contributions.model import Changes
from indexer.model import Article, Outline

_CACHED_OUTLINES: Final = 20_000


class Overlay:
    def __init__(self, readers: Database) -> None:
        self._readers = readers
        # By article id, version of the issue and version of the changes.
        self._outlines: LRUCache[tuple[str, str, int], Outline] = LRUCache(_CACHED_OUTLINES)
        self._outlines_lock = threading.Lock()

    def has_any(self, issue_id: str) -> bool:
        """Tell whether readers have contributed anything to an issue."""
        if not self._readers.exists():
            return False
        with self._readers.reading() as db:
            return bool(store.placed_versions(db, issue_id))

    def changes(self, stored: StoredIssue, articles: Sequence[Article]) -> dict[str, Changes]:
        """Return the net changes to each of an issue's articles that has any, by its id."""
        article_ids = [article.id for article in articles]
        return self._read(stored, lambda db: store.changes_to(db, article_ids))

    def articles(self, stored: StoredIssue, articles: Sequence[Article]) -> list[Article]:
        """Return some of an issue's articles as readers have corrected them."""
        changes = self.changes(stored, articles)
        return [
            corrected(article, changes[article.id]) if article.id in changes else article
            for article in articles
        ]

    def outlines(
        self,
        stored: StoredIssue,
        outlines: Sequence[Outline],
        load_words: Callable[[Outline], Article | None],
    ) -> list[Outline]:
        """Return an issue's outlines with their corrected headings and categories.

        A heading follows corrections to the lines that print it, so `load_words` is called for each
        changed article that is not in the cache.
        """
        changes = self._read(stored, lambda db: store.changes_to_contents(db, stored.issue.id))

        def corrected_outline(outline: Outline) -> Outline:
            key = outline.id, stored.version, changes[outline.id].version
            with self._outlines_lock:
                if cached := self._outlines.get(key):
                    return cached
            if not (article := load_words(outline)):
                return outline
            article = corrected(article, changes[outline.id])
            outline = replace(
                outline, heading=article.heading, category=article.category, derived=article.derived
            )
            with self._outlines_lock:
                self._outlines[key] = outline
            return outline

        return [
            corrected_outline(outline) if outline.id in changes else outline for outline in outlines
        ]

    def _read(
        self, stored: StoredIssue, read: Callable[[Connection], dict[str, Changes]]
    ) -> dict[str, Changes]:
        """Read changes, unless they are placed in another version, whose ids may differ."""
        if not self._readers.exists():
            return {}
        with self._readers.reading() as db:
            is_current = store.placed_versions(db, stored.issue.id) == {stored.version}
            return read(db) if is_current else {}
