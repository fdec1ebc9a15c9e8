"""Looking things up as a reader may see them. All that is withdrawn stops here."""

import hashlib
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Final, TypeVar

from sqlalchemy import Connection, select

from indexer.catalogue import holdings, lookups, withdrawals
from indexer.catalogue.lookups import StoredIssue
from indexer.catalogue.tables import state
from indexer.errors import NotFoundError, WithdrawnError
from indexer.model import (
    Article,
    Box,
    Issue,
    IssueStatus,
    Outline,
    Page,
    PageStatus,
    Words,
    day_span,
)
from indexer.search.request import Hidden
from indexer.stores import Stores

_GENERATION: Final = select(state.c.generation)
_PAGES_KEPT: Final = 2000
_ISSUES_KEPT: Final = 50
_Kept = TypeVar("_Kept")


@dataclass(frozen=True)
class PageView:
    """All that may be shown of a page. A withdrawn page has neither scan nor ALTO here."""

    page: Page
    issue: Issue
    masks: tuple[Box, ...]  # zones of withdrawn articles, to be painted out
    logo: str  # the contributor's, for Archive.logo; "" if there is none
    version: str  # differs whenever the page's picture would


@dataclass(frozen=True)
class _Cache:
    """What one generation of the catalogue hides, and what has been looked up in it."""

    generation: int
    hidden: Hidden
    pages: dict[str, PageView] = field(default_factory=dict)
    issues: dict[str, StoredIssue] = field(default_factory=dict)
    outlines: dict[str, list[Outline]] = field(default_factory=dict)


class PublicView:
    def __init__(self, stores: Stores) -> None:
        self._stores = stores
        self._sight = _Cache(-1, Hidden())

    def hidden(self) -> Hidden:
        sight = self._sight
        if sight.generation == self._stores.database.generation():
            return sight.hidden
        with self._look() as look:
            return look.sight.hidden

    def page(self, page_id: str) -> PageView:
        sight = self._sight
        view = sight.pages.get(page_id)
        if view and sight.generation == self._stores.database.generation():
            return view
        with self._look() as look:
            return _keep(look.sight.pages, page_id, look.page(page_id), _PAGES_KEPT)

    def pages(self, page_ids: Collection[str]) -> dict[str, PageView]:
        """Those that are here, in three queries however many they are."""
        with self._look() as look:
            kept = look.sight.pages
            views = {page_id: view for page_id in page_ids if (view := kept.get(page_id))}
            if wanted := [checked_id(page_id) for page_id in page_ids if page_id not in views]:
                for page_id, view in look.pages(wanted).items():
                    views[page_id] = _keep(kept, page_id, view, _PAGES_KEPT)
            return views

    def issue(self, issue_id: str) -> Issue:
        with self._look() as look:
            return look.issue(issue_id).issue

    def contents(self, issue_id: str) -> list[Outline]:
        with self._look() as look:
            return look.contents(look.issue(issue_id).issue)

    def article(self, article_id: str) -> tuple[Article, StoredIssue]:
        with self._look() as look:
            stored = look.issue(
                lookups.issue_of_article(look.db, checked_id(article_id)), article_id
            )
            visible = [each for each in look.contents(stored.issue) if each.id == article_id]
            if not visible:
                raise WithdrawnError(f"The article {article_id} has been withdrawn.")
            return lookups.with_words(look.db, visible)[0], stored

    def articles(self, issue_id: str) -> tuple[list[Article], StoredIssue]:
        with self._look() as look:
            stored = look.issue(issue_id)
            return lookups.with_words(look.db, look.contents(stored.issue)), stored

    def page_articles(self, page_id: str) -> list[Article]:
        with self._look() as look:
            return look.articles_on(look.page(page_id))

    def page_words(self, page_id: str) -> list[Words]:
        with self._look() as look:
            view = look.page(page_id)
            if view.page.status is PageStatus.WITHDRAWN:
                return []
            furniture = lookups.find_furniture(look.db, view.issue.id).get(page_id)
            return ([furniture] if furniture else []) + [
                article.words.between(zone.start, zone.stop)
                for article in look.articles_on(view)
                for zone in article.zones
                if zone.page == page_id and zone.stop > zone.start
            ]

    @contextmanager
    def _look(self) -> Iterator["_Snapshot"]:
        with self._stores.database.reading() as db:
            sight, generation = self._sight, db.execute(_GENERATION).scalar_one()
            if sight.generation != generation:
                self._stores.reread_settings()
                sight = self._sight = _Cache(generation, withdrawals.hidden(db))
            yield _Snapshot(db, sight)


@dataclass(frozen=True)
class _Snapshot:
    """One snapshot of the catalogue, with what is hidden in that same snapshot."""

    db: Connection
    sight: _Cache

    def issue(self, issue_id: str | None, asked_for: str = "") -> StoredIssue:
        if issue_id and (kept := self.sight.issues.get(issue_id)):
            return kept
        stored = lookups.find_issue(self.db, checked_id(issue_id)) if issue_id else None
        if stored is None:
            raise NotFoundError(f"Nothing here has the id {asked_for or issue_id}.")
        return self._shown(stored)

    def _shown(self, stored: StoredIssue) -> StoredIssue:
        shown = replace(stored, issue=_as_shown(self._sized(stored.issue), self.sight.hidden))
        return _keep(self.sight.issues, stored.issue.id, shown, _ISSUES_KEPT)

    def outlines(self, issue_id: str) -> list[Outline]:
        outlines = self.sight.outlines.get(issue_id) or lookups.find_outlines(self.db, issue_id)
        return _keep(self.sight.outlines, issue_id, outlines, _ISSUES_KEPT)

    def contents(self, issue: Issue) -> list[Outline]:
        if issue.status is IssueStatus.WITHDRAWN:
            return []
        hidden = self.sight.hidden
        return [
            outline
            for outline in self.outlines(issue.id)
            if outline.id not in hidden.articles and hidden.pages.isdisjoint(outline.pages)
        ]

    def articles_on(self, view: PageView) -> list[Article]:
        on_page = [each for each in self.contents(view.issue) if view.page.id in each.pages]
        return lookups.with_words(self.db, on_page)

    def page(self, page_id: str) -> PageView:
        stored = self.issue(lookups.issue_of_page(self.db, checked_id(page_id)), page_id)
        return self._view(stored, page_id)

    def pages(self, page_ids: Collection[str]) -> dict[str, PageView]:
        owners = lookups.issues_of_pages(self.db, page_ids)
        found = lookups.find_issues(self.db, set(owners.values()))
        shown = {issue_id: self._shown(stored) for issue_id, stored in found.items()}
        return {page_id: self._view(shown[owner], page_id) for page_id, owner in owners.items()}

    def _view(self, stored: StoredIssue, page_id: str) -> PageView:
        page = next(page for page in stored.issue.pages if page.id == page_id)
        masked = self._masked(stored.issue, page)
        masks = tuple(
            part.box
            for outline in masked
            for parts in (outline.zones, outline.illustrations)
            for part in parts
            if part.page == page_id
        )
        looks = (stored.version, page.status, page.width, page.height, masks)
        digest = hashlib.sha256(repr(looks).encode())
        shown = replace(page, alto=None) if masked else page
        return PageView(shown, stored.issue, masks, stored.logo, digest.hexdigest()[:16])

    def _sized(self, issue: Issue) -> Issue:
        """A missing issue has no size of its own, so its target takes a neighbouring issue's."""
        if issue.status is not IssueStatus.MISSING:
            return issue
        nearest = holdings.nearest_present(self.db, issue.publication.id, issue.date)
        neighbour = lookups.find_issue(self.db, nearest) if nearest else None
        if neighbour is None or not neighbour.issue.pages:
            return issue
        front = neighbour.issue.pages[0]
        pages = (replace(page, width=front.width, height=front.height) for page in issue.pages)
        return replace(issue, pages=tuple(pages))

    def _masked(self, issue: Issue, page: Page) -> Sequence[Outline]:
        withdrawn = self.sight.hidden.articles
        if not withdrawn or page.status is PageStatus.WITHDRAWN:
            return ()
        return [o for o in self.outlines(issue.id) if o.id in withdrawn and page.id in o.pages]


def _as_shown(issue: Issue, hidden: Hidden) -> Issue:
    embargo = hidden.embargoes.get(issue.publication.id)
    is_withdrawn = (
        issue.id in hidden.issues
        or issue.publication.id in hidden.publications
        or (embargo is not None and day_span(issue.date)[1] >= embargo)
    )
    pages = tuple(
        replace(page, status=PageStatus.WITHDRAWN, scan=None, alto=None)
        if is_withdrawn or page.id in hidden.pages
        else page
        for page in issue.pages
    )
    status = IssueStatus.WITHDRAWN if is_withdrawn else issue.status
    return replace(issue, status=status, pages=pages)


def checked_id(item_id: str) -> str:
    """No id has a NUL or half a character, and PostgreSQL would call the question a fault."""
    if not (item_id.isascii() and item_id.isprintable()):
        raise NotFoundError(f"Nothing here has the id {item_id!r}.")
    return item_id


def _keep(cache: dict[str, _Kept], key: str, value: _Kept, most: int) -> _Kept:
    # Starting afresh needs no lock, as dropping the oldest would, and refilling is cheap.
    if len(cache) >= most:
        cache.clear()
    cache[key] = value
    return value
