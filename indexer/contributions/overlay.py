"""Lays what readers have contributed over what the catalogue holds, as that is read."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Final

from sqlalchemy import Connection, bindparam, select

from indexer.catalogue import lookups
from indexer.catalogue.database import Database
from indexer.catalogue.lookups import StoredIssue
from indexer.contributions import store
from indexer.contributions.corrections import Changes, corrected
from indexer.contributions.tables import anchored_pages
from indexer.contributions.tracking import place_contributions
from indexer.model import Article, IssueText, Outline

_PLACED_VERSIONS: Final = select(anchored_pages.c.placed_version).where(
    anchored_pages.c.issue_id == bindparam("issue")
)
_MOST_KEPT: Final = 20_000

_Read = Callable[[Connection], dict[str, Changes]]


class Overlay:
    def __init__(self, catalogue: Database, readers: Database) -> None:
        self._catalogue, self._readers = catalogue, readers
        self._sought: dict[str, str] = {}  # by issue, the version that others' were sought for
        self._outlines: dict[tuple[str, str, int], Outline] = {}

    def changes(self, stored: StoredIssue, article_ids: Sequence[str]) -> dict[str, Changes]:
        return self._read(stored, lambda db: store.changes_to(db, article_ids))

    def articles(self, stored: StoredIssue, articles: Sequence[Article]) -> list[Article]:
        changes = self.changes(stored, [each.id for each in articles])
        return [corrected(a, changes[a.id]) if a.id in changes else a for a in articles]

    def outlines(
        self,
        stored: StoredIssue,
        outlines: list[Outline],
        with_words: Callable[[Outline], Article | None],
    ) -> list[Outline]:
        """With their headings and categories as they now are."""
        changes = self._read(
            stored, lambda db: store.changes_in(db, stored.issue.id, contents_only=True)
        )

        def mended(outline: Outline) -> Outline:
            key = outline.id, stored.version, changes[outline.id].version
            if not (kept := self._outlines.get(key)):
                if not (article := with_words(outline)):
                    return outline
                now = corrected(article, changes[outline.id])
                kept = replace(
                    outline, heading=now.heading, category=now.category, derived=now.derived
                )
                if len(self._outlines) > _MOST_KEPT:
                    self._outlines.clear()
                self._outlines[key] = kept
            return kept

        return [mended(each) if each.id in changes else each for each in outlines]

    def content(self, issue_id: str) -> tuple[IssueText, StoredIssue] | None:
        """A whole issue, with what is hidden in it."""
        with self._catalogue.reading() as db:
            found = lookups.find_content(db, issue_id)
        if found is None:
            self.follow_redelivery(issue_id)
            return None
        content, stored = found
        return replace(content, articles=tuple(self.articles(stored, content.articles))), stored

    def has_any(self, issue_id: str) -> bool:
        if not self._readers.exists():
            return False
        self.follow_redelivery(issue_id)
        with self._readers.reading() as db:
            return bool(placed_versions(db, issue_id))

    def follow_redelivery(self, issue_id: str) -> None:
        if self._readers.exists():
            place_contributions(self._catalogue, self._readers, issue_id)

    def _read(self, stored: StoredIssue, read: _Read) -> dict[str, Changes]:
        """Nothing, if the issue has just been redelivered and `stored` is the version before."""
        if not self._readers.exists():
            return {}
        issue_id = stored.issue.id
        for is_due in (self._sought.get(issue_id) != stored.version, True):
            if is_due:
                self.follow_redelivery(issue_id)
                if len(self._sought) > _MOST_KEPT:
                    self._sought.clear()
                self._sought[issue_id] = stored.version
            with self._readers.reading() as db:
                if not (versions := placed_versions(db, issue_id)):
                    break
                if versions == {stored.version}:
                    return read(db)
        return {}


def placed_versions(db: Connection, issue_id: str) -> set[str]:
    return set(db.scalars(_PLACED_VERSIONS, {"issue": issue_id}))
