"""An issue whose pages come from several sources, as when a missing page is found later.

It is stored as one issue. The catalogue notes which pages are not its main source's, so that it can
be taken apart again when any one source is redelivered or removed.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

from sqlalchemy import Connection, insert, select

from indexer.anchoring.fingerprints import IssueFingerprint, Shingled, fingerprint
from indexer.anchoring.pages import match_pages
from indexer.catalogue import index_queue, lookups, origins
from indexer.catalogue.deliveries import forget_source
from indexer.catalogue.lookups import StoredIssue
from indexer.catalogue.origins import HeldIssue
from indexer.catalogue.records import make_record
from indexer.catalogue.tables import found_pages
from indexer.ingest import cataloguing
from indexer.model import Article, IssueText, Page, PageStatus


@dataclass(frozen=True, eq=False)
class IssueCopy:
    """An issue, or some pages of one, as one source has it."""

    content: IssueText
    source: Path
    delivery: Path

    @cached_property
    def shingled(self) -> Shingled:
        return Shingled(self.content)

    @cached_property
    def fingerprint(self) -> IssueFingerprint:
        return fingerprint(self.shingled)

    @cached_property
    def pages(self) -> dict[str, Page]:
        """All but the missing, by what follows the issue's id in theirs."""
        issue = self.content.issue
        had = (page for page in issue.pages if page.status is not PageStatus.MISSING)
        return {page.id.removeprefix(issue.id): page for page in had}

    def shares_a_page_with(self, other: "IssueCopy") -> bool:
        return bool(match_pages(self.fingerprint, other.shingled, same_issue=False))


@dataclass(frozen=True, eq=False)
class HeldCopies:
    held: HeldIssue
    stored: StoredIssue
    main: IssueCopy
    found: Sequence[IssueCopy]


def held_copies(db: Connection, held: HeldIssue) -> HeldCopies:
    whole = lookups.find_content(db, held.issue_id)
    assert whole, "it was listed in this same transaction"
    content, stored = whole
    rows = db.execute(select(found_pages).where(found_pages.c.issue_id == held.issue_id)).all()
    found = [
        IssueCopy(
            _only(content, {row.page_id for row in rows if row.source == source}), source, delivery
        )
        for source, delivery in sorted({(row.source, row.delivery) for row in rows})
    ]
    if rows:
        content = _only(
            content, {p.id for p in content.issue.pages} - {row.page_id for row in rows}
        )
    return HeldCopies(
        held, stored, IssueCopy(content, held.origin.source, held.origin.delivery), found
    )


def fills_gaps(pages: IssueCopy, issue: IssueCopy, *, unmarked_too: bool) -> bool:
    """Whether all of one's pages are missing from the other, or with `unmarked_too`, not in it."""
    whole = issue.content.issue
    listed = {page.id.removeprefix(whole.id) for page in whole.pages}
    return (
        bool(pages.pages and issue.pages)
        and pages.pages.keys().isdisjoint(issue.pages)
        and (unmarked_too or pages.pages.keys() <= listed)
        and not pages.shares_a_page_with(issue)
    )


def combine(main: IssueCopy, found: Sequence[IssueCopy]) -> tuple[IssueText, dict[str, IssueCopy]]:
    """One issue, and the source of each found page. One that has no place in it is left out."""
    issue = main.content.issue
    pages, articles = list(issue.pages), list(main.content.articles)
    furniture, sources = dict(main.content.furniture), {}
    for copy in found:
        in_main = match_pages(copy.fingerprint, main.shingled, same_issue=False)
        moves = {}
        for name, page in copy.pages.items():
            if page.id not in in_main and (
                placed := _insert(pages, replace(page, id=issue.id + name))
            ):
                moves[page.id], sources[placed.id] = placed.id, copy
        taken = {article.id for article in articles}
        for article in copy.content.articles:
            if moves.keys() >= set(article.pages):
                articles.append(_moved(article, issue.id, issue.date, moves, taken))
        furniture |= {moves[p]: words for p, words in copy.content.furniture.items() if p in moves}
    place = {page.id: number for number, page in enumerate(pages)}
    own = len(main.content.articles)
    for article in articles[own:]:
        articles.remove(article)
        later = (
            n for n, each in enumerate(articles) if place[each.pages[0]] > place[article.pages[0]]
        )
        articles.insert(next(later, len(articles)), article)
    return IssueText(replace(issue, pages=tuple(pages)), tuple(articles), furniture), sources


def note_sources(db: Connection, issue_id: str, sources: Mapping[str, IssueCopy]) -> None:
    for page_id, copy in sources.items():
        row = {
            "page_id": page_id,
            "issue_id": issue_id,
            "source": copy.source,
            "delivery": copy.delivery,
        }
        db.execute(insert(found_pages), row)


def take_out(db: Connection, deliveries: Sequence[Path]) -> list[str]:
    """Make the pages that these deliveries supplied missing again. Gives their issues."""
    supplied = select(found_pages.c.issue_id).where(found_pages.c.delivery.in_(deliveries))
    issue_ids = list(db.scalars(supplied.distinct()))
    for issue_id in issue_ids:
        copies = held_copies(db, origins.held_as(db, issue_id)[0])
        take_out_of(db, copies, [copy for copy in copies.found if copy.delivery in deliveries])
    return issue_ids


def take_out_of(db: Connection, copies: HeldCopies, gone: Sequence[IssueCopy]) -> None:
    kept = [copy for copy in copies.found if copy not in gone]
    content, sources = combine(copies.main, kept)
    folders = [copy.delivery for copy in (copies.main, *kept)]
    cataloguing.store_issue(
        db, make_record(content, copies.stored.logo), copies.held.origin, folders
    )
    note_sources(db, content.issue.id, sources)
    index_queue.mark_pending(db, content.issue.id, is_excluded=True)
    for copy in gone:
        forget_source(db, copy.source)


def found_sources(db: Connection, only: Path | None = None) -> list[tuple[str, Path]]:
    """Each issue that has found pages, with each source of them."""
    pairs = select(found_pages.c.issue_id, found_pages.c.source).distinct()
    rows = db.execute(pairs.where(found_pages.c.source == only) if only else pairs)
    return [(row.issue_id, row.source) for row in rows]


def _only(content: IssueText, kept: set[str]) -> IssueText:
    """With every other page as missing."""
    pages = tuple(
        page if page.id in kept else replace(page, status=PageStatus.MISSING, scan=None, alto=None)
        for page in content.issue.pages
    )
    return IssueText(
        replace(content.issue, pages=pages),
        tuple(article for article in content.articles if article.pages[0] in kept),
        {page_id: words for page_id, words in content.furniture.items() if page_id in kept},
    )


def _insert(pages: list[Page], page: Page) -> Page | None:
    ids = [each.id for each in pages]
    if page.id not in ids:
        pages.insert(sum(_reading_order(each) <= _reading_order(page) for each in pages), page)
        return page
    missing = [n for n, each in enumerate(pages) if each.status is PageStatus.MISSING]
    # A redelivery may have numbered the pages afresh, and so moved the one gap that there is.
    at = ids.index(page.id) if ids.index(page.id) in missing or len(missing) != 1 else missing[0]
    if at not in missing:
        return None
    pages[at] = replace(page, id=pages[at].id, number=pages[at].number)
    return pages[at]


def _reading_order(page: Page) -> tuple[int, ...]:
    parts = (page.edition, page.supplement, page.section)
    return (*(part.number if part else 0 for part in parts), page.number)


def _moved(
    article: Article, issue_id: str, date: str, moves: Mapping[str, str], taken: set[str]
) -> Article:
    """Its id starts with its page's, since the main source numbers its own articles from 1 too."""
    first = article.pages[0]
    name = article.id.removeprefix(f"{first}-").removeprefix(f"{article.issue}_")
    new_id = f"{moves[first]}-{name}"
    while new_id in taken:
        new_id += "-2"
    taken.add(new_id)
    return replace(
        article,
        id=new_id,
        issue=issue_id,
        date=article.date if article.issue == issue_id else date,
        pages=tuple(moves[page] for page in article.pages),
        zones=tuple(zone._replace(page=moves[zone.page]) for zone in article.zones),
        illustrations=tuple(each._replace(page=moves[each.page]) for each in article.illustrations),
    )
