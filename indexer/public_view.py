"""Looking things up as a reader may see them. Each answer goes through `visibility`."""

import hashlib
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from itertools import pairwise
from pathlib import Path
from typing import Final, TypeVar

from sqlalchemy import Connection

from indexer.catalogue import holdings, index_queue, lookups
from indexer.catalogue.lookups import StoredIssue
from indexer.catalogue.tables import articles, pages
from indexer.contributions.overlay import Overlay
from indexer.errors import DeliveryError, Message, NotFoundError, WithdrawnError
from indexer.formats import xml
from indexer.formats.ocr import ocr_suffixes
from indexer.formats.ocr.alto.reader import count_pages, is_alto
from indexer.formats.ocr.alto.writer import write_alto
from indexer.model import (
    NO_WORDS,
    PAGE_TEXT,
    Article,
    Box,
    Issue,
    IssueStatus,
    Outline,
    Page,
    PageStatus,
    Words,
    in_one,
    joined,
    masthead_of,
)
from indexer.papers.directory import PaperDirectory
from indexer.restrictions.visibility import Exclusion
from indexer.stores import Stores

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


@dataclass
class _Cache:
    """What has been looked up in one generation of the catalogue."""

    generation: int
    earlier_papers: PaperDirectory | None = None
    for_search: tuple[list[Exclusion], PaperDirectory] | None = None
    papers: PaperDirectory | None = None
    pages: dict[str, PageView] = field(default_factory=dict)
    issues: dict[str, StoredIssue] = field(default_factory=dict)
    outlines: dict[str, list[Outline]] = field(default_factory=dict)


class PublicView:
    def __init__(self, stores: Stores) -> None:
        self._stores = stores
        self._cache = _Cache(-1)
        self.overlay = Overlay(stores.database, stores.readers)

    def for_search(self) -> tuple[list[Exclusion], PaperDirectory]:
        """Together, so that a search asks the catalogue only once whether it has changed."""
        cache = self._cache
        if cache.for_search and cache.generation == self._stores.database.generation():
            return cache.for_search
        with self._snapshot() as snapshot:
            found = index_queue.all_exclusions(snapshot.db), snapshot.papers()
            snapshot.cache.for_search = found
            return found

    def papers(self) -> PaperDirectory:
        cache = self._cache
        if cache.papers and cache.generation == self._stores.database.generation():
            return cache.papers
        with self._snapshot() as snapshot:
            return snapshot.papers()

    def page(self, page_id: str) -> PageView:
        return _only(self.pages([page_id]), page_id)

    def pages(self, page_ids: Collection[str]) -> dict[str, PageView]:
        """Those that are here, in three queries however many they are, or none if cached."""
        cache = self._cache
        views = {page_id: view for page_id in page_ids if (view := cache.pages.get(page_id))}
        is_cached = all(page_id in views for page_id in page_ids)
        if is_cached and cache.generation == self._stores.database.generation():
            return views
        with self._snapshot() as snapshot:
            return snapshot.pages(page_ids)

    def scanned_pages(self, page_ids: Collection[str]) -> dict[str, tuple[int, int]]:
        with self._stores.database.reading() as db:
            return lookups.scanned_pages(db, page_ids)

    def issue(self, issue_id: str) -> Issue:
        with self._snapshot() as snapshot:
            return snapshot.issue(issue_id).issue

    def contents(self, issue_id: str) -> list[Outline]:
        with self._snapshot() as snapshot:
            stored = snapshot.issue(issue_id)
            outlines = snapshot.contents(stored)

        def with_words(outline: Outline) -> Article | None:
            with suppress(NotFoundError):
                parts, now = self.uncorrected(outline.id)
                return parts[0] if now.version == stored.version else None
            return None

        return self.overlay.outlines(stored, outlines, with_words)

    def article(self, article_id: str) -> tuple[Article, StoredIssue]:
        parts, stored = self.uncorrected(article_id)
        parts = self.overlay.articles(stored, parts)
        return in_one(parts) if parts[1:] else parts[0], stored

    def uncorrected(self, article_id: str) -> tuple[list[Article], StoredIssue]:
        """An article; or for a page's text, its masthead and the articles found in it."""
        with self._snapshot() as snapshot:
            owners = lookups.issues_of(snapshot.db, articles, [checked_id(article_id)])
            if not owners and (whole := snapshot.page_text(article_id)):
                return whole
            stored = snapshot.issue(_only(owners, article_id))
            visible = [each for each in snapshot.contents(stored) if each.id == article_id]
            if not visible:
                raise WithdrawnError(
                    Message("The article %(id)s has been withdrawn.", id=article_id)
                )
            return lookups.with_words(snapshot.db, visible), stored

    def articles(self, issue_id: str) -> tuple[list[Article], StoredIssue]:
        with self._snapshot() as snapshot:
            stored = snapshot.issue(issue_id)
            held = lookups.with_words(snapshot.db, snapshot.contents(stored))
        return self.overlay.articles(stored, held), stored

    def page_alto(self, page_id: str, *, as_delivered: bool) -> bytes:
        """Delivered ALTO as it came, unless its file has a page that readers may not see whole.

        Any other is made as ALTO 4, from the words that they may see.
        """
        view = self.page(page_id)
        if view.page.alto is None:
            raise NotFoundError(Message("There is no ALTO for this page."))
        if as_delivered and (alto := _delivered_alto(view.page.alto, view.issue)):
            return alto
        is_derived = any("text" in each.derived for each in self.page_articles(page_id))
        return write_alto(view.page, self.page_words(page_id), is_derived=is_derived)

    def page_articles(self, page_id: str) -> list[Article]:
        with self._snapshot() as snapshot:
            view = snapshot.page(page_id)
            stored, held = snapshot.issue(view.issue.id), snapshot.articles_on(view)
        return self.overlay.articles(stored, held)

    def page_words(self, page_id: str) -> list[Words]:
        with self._snapshot() as snapshot:
            view = snapshot.page(page_id)
            if view.page.status is PageStatus.WITHDRAWN:
                return []
            stored, held = snapshot.issue(view.issue.id), snapshot.articles_on(view)
            furniture = snapshot.furniture(view)
        if masthead := masthead_of(page_id, held, joined(furniture)):
            furniture, held = [], [masthead, *held]
        return furniture + [
            article.words.between(zone.start, zone.stop)
            for article in self.overlay.articles(stored, held)
            for zone in article.zones
            if zone.page == page_id and zone.stop > zone.start
        ]

    @contextmanager
    def _snapshot(self) -> Iterator["_Snapshot"]:
        with self._stores.database.reading() as db:
            cache, generation = self._cache, db.execute(index_queue.GENERATION).scalar_one()
            if cache.generation != generation:
                self._stores.reread_settings()
                cache = self._cache = _Cache(generation, cache.papers or cache.earlier_papers)
            yield _Snapshot(db, cache)


@dataclass(frozen=True)
class _Snapshot:
    """One snapshot of the catalogue, with what is hidden in that same snapshot."""

    db: Connection
    cache: _Cache

    def papers(self) -> PaperDirectory:
        if self.cache.papers is None:
            earlier = self.cache.earlier_papers
            self.cache.papers = earlier.updated(self.db) if earlier else PaperDirectory(self.db)
        return self.cache.papers

    def issues(self, ids: Collection[str]) -> dict[str, StoredIssue]:
        found = {issue_id: kept for issue_id in ids if (kept := self.cache.issues.get(issue_id))}
        if wanted := [checked_id(issue_id) for issue_id in ids if issue_id not in found]:
            for issue_id, stored in lookups.find_issues(self.db, wanted).items():
                outlines = self.outlines(issue_id) if stored.hidden.ids else []
                issue = stored.hidden.as_shown(self._sized(stored.issue), outlines)
                paper = self.papers().describe(issue.publication)
                shown = replace(stored, issue=replace(issue, publication=paper))
                found[issue_id] = _keep(self.cache.issues, issue_id, shown, _ISSUES_KEPT)
        return found

    def issue(self, issue_id: str) -> StoredIssue:
        return _only(self.issues([issue_id]), issue_id)

    def pages(self, ids: Collection[str]) -> dict[str, PageView]:
        owners = lookups.issues_of(self.db, pages, list(map(checked_id, ids)))
        issues = self.issues(set(owners.values()))
        views = ((page_id, self._view(issues[owner], page_id)) for page_id, owner in owners.items())
        return {key: _keep(self.cache.pages, key, view, _PAGES_KEPT) for key, view in views}

    def page(self, page_id: str) -> PageView:
        return _only(self.pages([page_id]), page_id)

    def contents(self, stored: StoredIssue) -> list[Outline]:
        return stored.hidden.shown_articles(self.outlines(stored.issue.id))

    def outlines(self, issue_id: str) -> list[Outline]:
        outlines = self.cache.outlines.get(issue_id) or lookups.find_outlines(self.db, issue_id)
        return _keep(self.cache.outlines, issue_id, outlines, _ISSUES_KEPT)

    def articles_on(self, view: PageView) -> list[Article]:
        on_page = [
            each for each in self.contents(self.issue(view.issue.id)) if view.page.id in each.pages
        ]
        return lookups.with_words(self.db, on_page)

    def furniture(self, view: PageView) -> list[Words]:
        words = lookups.find_furniture(self.db, view.issue.id).get(view.page.id, NO_WORDS)
        return list(_outside(words, view.masks))

    def page_text(self, text_id: str) -> tuple[list[Article], StoredIssue] | None:
        """What is at a page's `-text` address, once articles have been found there."""
        if not (issue_id := lookups.issue_with_found_text(self.db, text_id)):
            return None
        view = self.page(text_id.removesuffix(PAGE_TEXT))
        found = [each for each in self.articles_on(view) if each.is_found]
        if masthead := masthead_of(view.page.id, found, joined(self.furniture(view))):
            return [masthead, *found], self.issue(issue_id)
        raise WithdrawnError(Message("The article %(id)s has been withdrawn.", id=text_id))

    def _view(self, stored: StoredIssue, page_id: str) -> PageView:
        page = next(page for page in stored.issue.pages if page.id == page_id)
        outlines = self.outlines(stored.issue.id) if stored.hidden.ids else []
        masks = stored.hidden.masks(page, outlines) or ()
        appearance = (stored.version, page.status, page.width, page.height, masks)
        digest = hashlib.sha256(repr(appearance).encode())
        if (paper := stored.issue.publication).is_renamed and not page.scan:
            digest.update(ascii(paper.name).encode())  # a target or a facsimile may print it
        return PageView(page, stored.issue, masks, stored.logo, digest.hexdigest()[:16])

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


def _delivered_alto(path: Path, shown: Issue) -> bytes:
    """Empty if the file is of another format, or has more than may be shown."""
    scans = {page.scan.path for page in shown.pages if page.scan}
    if path in scans or path.name.lower().endswith(ocr_suffixes()):
        return b""
    try:
        if not is_alto(path):
            return b""
        alto = xml.unpack(path, xml.read_bytes(path))
        in_file = count_pages(path, alto)
    except DeliveryError:
        raise NotFoundError(Message("This page's ALTO can no longer be read.")) from None
    return alto if in_file <= sum(page.alto == path for page in shown.pages) else b""


def _outside(words: Words, masks: Sequence[Box]) -> Iterator[Words]:
    """New OCR may take some of a withdrawn article's words for the page's furniture."""
    masked = words.inside(masks).nonzero()[0].tolist()
    for before, stop in pairwise((-1, *masked, len(words))):
        if stop > before + 1:
            yield words.between(before + 1, stop)


def checked_id(item_id: str) -> str:
    """No id has a NUL or half a character, and PostgreSQL would call the question a fault."""
    if not (item_id.isascii() and item_id.isprintable()):
        raise NotFoundError(Message("Nothing here has the id %(id)s.", id=repr(item_id)))
    return item_id


def _only(found: Mapping[str, _Kept], item_id: str) -> _Kept:
    if item_id not in found:
        raise NotFoundError(Message("Nothing here has the id %(id)s.", id=item_id))
    return found[item_id]


def _keep(cache: dict[str, _Kept], key: str, value: _Kept, most: int) -> _Kept:
    # Starting afresh needs no lock, as dropping the oldest would, and refilling is cheap.
    if len(cache) >= most:
        cache.clear()
    cache[key] = value
    return value
