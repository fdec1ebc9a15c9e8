"""The public facade: open an archive, search it, look things up, look after it.

docs/python.md says which of these names are public. The rest are here for the web application.
"""

from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import Any, Self

from indexer import maintenance
from indexer.accounts import credentials
from indexer.accounts.accounts import MAX_REASON, Account, Accounts, Purpose, StaffAction
from indexer.accounts.credentials import name_key, password_link
from indexer.accounts.tables import MOST_NUMBER
from indexer.catalogue import (
    file_roots,
    holdings,
    index_queue,
    log,
    lookups,
    native_ids,
    origins,
)
from indexer.catalogue.holdings import Holdings, IssueEntry
from indexer.catalogue.native_ids import Named
from indexer.contributions import reading_lists
from indexer.contributions.corrections import CurrentLine
from indexer.contributions.editing import LONGEST_LINE, LONGEST_TAG, ArticleLines, Editing, LineEdit
from indexer.contributions.model import Contribution, ContributionKind
from indexer.contributions.moderation import SETTABLE_CATEGORIES, Moderation, ShownArticle
from indexer.contributions.personal_data import personal_data
from indexer.contributions.reading_lists import ListItem, ReadingList, ReadingLists
from indexer.contributions.recording import one_line
from indexer.contributions.suggestions import SuggestedReading
from indexer.errors import (
    AccountError,
    ArchiveError,
    BacknumberError,
    ConflictError,
    DeliveryError,
    Message,
    NotFoundError,
    QueryError,
    UnavailableError,
    WithdrawnError,
)
from indexer.formats.discovery.image_headers import open_image
from indexer.formats.discovery.packed import unpacked_folders
from indexer.formats.ocr.pdf.reader import is_pdf, render_pdf
from indexer.ingest import (
    IngestOptions,
    IngestReport,
    Observer,
    cataloguing,
    found_pages,
    indexing,
    ingest,
)
from indexer.maintenance import Status
from indexer.model import Article, Issue, Outline, TitleRecord, Words, day_span, paragraphs
from indexer.papers import details, spreadsheet
from indexer.papers.listing import PaperList, folded_name, having_words
from indexer.public_view import PageView, PublicView, checked_id
from indexer.restrictions import withdrawals
from indexer.restrictions.visibility import WithdrawalKind
from indexer.restrictions.withdrawals import Withdrawal
from indexer.search import searching
from indexer.search.analysis.hyphens import plain_text, separators
from indexer.search.documents.builder import article_languages
from indexer.search.documents.fields import tag_key
from indexer.search.names.terms import looks_like_name
from indexer.search.query.syntax import EXAMPLES as SYNTAX_EXAMPLES
from indexer.search.query.syntax import LIMITS as SYNTAX_LIMITS
from indexer.search.request import (
    FACETS,
    LENGTHS,
    MAX_LIMIT,
    SCOPES,
    SearchRequest,
    Sort,
    request_from,
)
from indexer.search.results import (
    FacetCount,
    Highlight,
    Highlights,
    Marked,
    Result,
    SearchResults,
    TextRun,
    plain,
)
from indexer.settings import ReaderSettings, Settings, SiteSettings
from indexer.stores import UNPACKED_FOLDER, Stores

__all__ = [
    "FACETS",
    "LENGTHS",
    "LONGEST_LINE",
    "LONGEST_TAG",
    "MAX_LIMIT",
    "MAX_REASON",
    "MOST_NUMBER",
    "SCOPES",
    "SETTABLE_CATEGORIES",
    "SYNTAX_EXAMPLES",
    "SYNTAX_LIMITS",
    "Account",
    "AccountError",
    "Accounts",
    "Archive",
    "ArchiveError",
    "ArticleLines",
    "ArticleView",
    "BacknumberError",
    "ConflictError",
    "Contribution",
    "ContributionKind",
    "CurrentLine",
    "DeliveryError",
    "FacetCount",
    "Highlight",
    "Highlights",
    "Holdings",
    "IngestReport",
    "IssueEntry",
    "Lights",
    "LineEdit",
    "ListItem",
    "Marked",
    "Message",
    "NotFoundError",
    "Observer",
    "PageView",
    "Purpose",
    "QueryError",
    "ReaderSettings",
    "ReadingList",
    "Result",
    "Run",
    "SearchRequest",
    "SearchResults",
    "Settings",
    "ShownArticle",
    "SiteSettings",
    "Sort",
    "StaffAction",
    "Status",
    "SuggestedReading",
    "TextRun",
    "UnavailableError",
    "WithdrawnError",
    "credentials",
    "day_span",
    "folded_name",
    "having_words",
    "is_pdf",
    "looks_like_name",
    "name_key",
    "one_line",
    "open_image",
    "paragraphs",
    "password_link",
    "plain",
    "plain_text",
    "reading_lists",
    "render_pdf",
    "request_from",
    "separators",
    "tag_key",
]  # fmt: skip

StrPath = str | PathLike[str]


# Released names of these two.
Lights = Highlights
Run = TextRun


@dataclass(frozen=True)
class ArticleView:
    """An article and its issue, both of one version, with a query's matches."""

    article: Article
    issue: Issue
    lights: Highlights  # the released name of `matches`

    @property
    def matches(self) -> Highlights:
        return self.lights


class Archive:
    """A catalogue and its index. Threads may share one; each process opens its own."""

    def __init__(self, stores: Stores) -> None:
        self._stores = stores
        self._database = stores.database
        self._public = PublicView(stores)
        self.accounts = Accounts(
            stores.readers, stores.made_readers, reading_lists.delete_bookmarks
        )
        self.editing = Editing(stores, self._public)
        self.moderation = Moderation(stores, self._public, self.editing)
        self.lists = ReadingLists(stores, self.editing, self.moderation)

    @classmethod
    def open(cls, directory: StrPath) -> Self:
        """Only the settings are read now, so this works while a server is down."""
        return cls(Stores(Path(directory)))

    @classmethod
    def create(
        cls, directory: StrPath, engine: str | None = None, database: str | None = None
    ) -> Self:
        """Open the archive in `directory`, making it first if there is none."""
        return cls(Stores.create(Path(directory), engine, database))

    @classmethod
    def recover(
        cls,
        backup: StrPath,
        directory: StrPath,
        engine: str | None = None,
        database: str | None = None,
    ) -> Self:
        """Make a new archive from a backup. It finds nothing until it is reindexed."""
        return cls(maintenance.recover(Path(backup), Path(directory), engine, database))

    def close(self) -> None:
        self.editing.indexer.stop()
        self._stores.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    @property
    def directory(self) -> Path:
        return self._stores.directory

    @property
    def settings(self) -> Settings:
        return self._stores.settings

    # Searching and reading

    def search(self, request: SearchRequest) -> SearchResults:
        exclusions, papers = self._public.for_search()  # first: it notices a move to another engine
        engine, weights = self._stores.engine, self.settings.weights
        return searching.search(engine, request, exclusions, weights, papers.shown)

    def search_all(self, request: SearchRequest) -> Iterator[Result]:
        """Every result, from the first page to the last. The request's paging is ignored."""
        cursor: str | None = ""
        while cursor is not None:
            found = self.search(replace(request, cursor=cursor, limit=MAX_LIMIT, facets=()))
            yield from found.results
            cursor = found.next

    def article(self, article_id: str, query: str = "", tolerant: bool = True) -> ArticleView:
        article, stored = self._public.article(article_id)
        (article,) = _with_languages(stored.issue, [article])
        if not article.language:  # it is too short to tell, and goes with the rest of its issue
            others = _with_languages(stored.issue, self._public.articles(stored.issue.id)[0])
            usual = (other.language for other in others if other.id == article_id)
            article = replace(article, language=next(usual, ""))
        return self._highlighted(article, stored, query, tolerant)

    def articles(self) -> Iterator[ArticleView]:
        """Every article that readers may see, issue by issue in order of id."""
        for issue_id in lookups.walk_ids(self._database):
            with suppress(NotFoundError):  # removed meanwhile
                articles, stored = self._public.articles(issue_id)
                articles = _with_languages(stored.issue, articles)
                yield from (self._highlighted(article, stored, "", False) for article in articles)

    def issue(self, issue_id: str) -> Issue:
        return self._public.issue(issue_id)

    def page(self, page_id: str) -> PageView:
        return self._public.page(page_id)

    def pages(self, page_ids: Collection[str]) -> dict[str, PageView]:
        return self._public.pages(page_ids)

    def scanned_pages(self, page_ids: Collection[str]) -> dict[str, tuple[int, int]]:
        return self._public.scanned_pages(page_ids)

    def contents(self, issue_id: str) -> list[Outline]:
        return self._public.contents(issue_id)

    def page_articles(self, page_id: str) -> list[Article]:
        return self._public.page_articles(page_id)

    def page_words(self, page_id: str) -> list[Words]:
        return self._public.page_words(page_id)

    def page_alto(self, page_id: str, *, as_delivered: bool = True) -> bytes:
        return self._public.page_alto(page_id, as_delivered=as_delivered)

    def moved_to(self, old_id: str) -> str | None:
        """The id that took the place of one that a redelivery retired."""
        with self._database.reading() as db:
            return (
                withdrawals.moved_to(db, old_id)
                if old_id.isascii() and old_id.isprintable()
                else None
            )

    def resolve(self, identifier: str) -> Named:
        """What a producer's own identifier, such as a URN, names here."""
        with self._database.reading() as db:
            named = native_ids.resolve(db, identifier)
        finders = {"publication": self.publication, "issue": self.issue, "page": self.page}
        finders.get(named.kind, self._public.article)(named.id)  # raises if it is hidden
        return named

    def logo(self, key: str) -> bytes:
        with self._database.reading() as db:
            image = lookups.find_logo(db, checked_id(key))
        if image is None:
            raise NotFoundError(f"There is no logo {key}.")
        return image

    def personal_data(self, account: Account) -> dict[str, object]:
        return personal_data(self.accounts, self.moderation, self.lists, account)

    # Browsing

    def publications(self) -> list[Holdings]:
        return list(self.paper_list().all)

    def paper_list(self) -> PaperList:
        return self._public.papers().listed

    def publication(self, publication_id: str) -> Holdings:
        """For a paper that is the same as another, that other."""
        if not (found := self._public.papers().holdings(checked_id(publication_id))):
            raise NotFoundError(Message("No paper here has the id %(id)s.", id=publication_id))
        return found

    def title_record(self, publication_id: str) -> TitleRecord:
        """As the paper's latest issue that has one gives it."""
        papers = self._public.papers().members(checked_id(publication_id))
        with self._database.reading() as db:
            issue_id = next(
                filter(None, (holdings.latest_with_title_record(db, p) for p in papers)), ""
            )
            stored = lookups.find_issue(db, issue_id) if issue_id else None
        return stored.issue.title_record if stored else TitleRecord()

    def years(self, publication_id: str) -> dict[int, Holdings]:
        papers = self._public.papers()
        with self._database.reading() as db:
            return papers.years(db, checked_id(publication_id))

    def issues(
        self,
        publication: str | None = None,
        year: int | None = None,
        after: str = "",
        limit: int | None = None,
        offset: int = 0,
    ) -> list[IssueEntry]:
        """Issues by date. `after` is the id of the last one seen."""
        papers = self._public.papers()
        wanted = [] if publication is None else papers.members(publication)
        with self._database.reading() as db:
            return papers.entries(holdings.list_issues(db, wanted, year, after, limit, offset))

    def neighbours(self, issue_id: str) -> tuple[IssueEntry | None, IssueEntry | None]:
        papers = self._public.papers()
        with self._database.reading() as db:
            before, after = holdings.neighbours(db, checked_id(issue_id), papers.members)
        return before and papers.entry(before), after and papers.entry(after)

    def front_pages(self, count: int) -> list[IssueEntry]:
        papers = self._public.papers()
        with self._database.reading() as db:
            return papers.front_pages(db, count)

    # Looking after it

    def ingest(
        self, paths: Iterable[StrPath], observer: Observer | None = None, **options: Any
    ) -> IngestReport:
        """Load deliveries. The options are the `ingest` command's."""
        if isinstance(paths, str | PathLike):
            paths = [paths]
        found = [Path(path) for path in paths]
        return ingest(self._stores, found, IngestOptions(**options), observer or Observer())

    def export_papers(self) -> bytes:
        """Every paper's details, as a CSV file."""
        with self._database.reading() as db:
            return spreadsheet.export_papers(db)

    def import_papers(self, path: StrPath, encoding: str = "utf-8") -> spreadsheet.PapersReport:
        with self._database.writing() as db:
            return spreadsheet.import_papers(db, Path(path), encoding)

    def withdraw(self, item_id: str, reason: str) -> Withdrawal:
        with self._database.writing() as db:
            for same in details.hidden_with(db, checked_id(item_id), WithdrawalKind.PUBLICATION):
                withdrawals.withdraw(db, same, reason)
            done = withdrawals.withdraw(db, item_id, reason)
        self._limit_exclusions()
        return done

    def embargo(self, publication_id: str, from_date: str, reason: str) -> Withdrawal:
        """Hide a paper's issues from a date on, also those that are loaded later."""
        with self._database.writing() as db:
            for same in details.hidden_with(db, checked_id(publication_id), WithdrawalKind.EMBARGO):
                withdrawals.embargo(db, same, from_date, reason)
            done = withdrawals.embargo(db, publication_id, from_date, reason)
        with suppress(ArchiveError):  # an index that is another user's waits for their ingest
            indexing.index_restored(self._stores, Observer(), 1)
        self._limit_exclusions()
        return done

    def restore(
        self, item_id: str, reason: str = "", observer: Observer | None = None, *, workers: int = 1
    ) -> Withdrawal:
        self._stores.check_owner()
        with self._database.writing() as db:
            undone = withdrawals.restore(db, checked_id(item_id), reason)
            for same in details.restored_with(db, undone):
                withdrawals.restore(db, same, reason)
        indexing.index_restored(self._stores, observer or Observer(), workers)
        return undone

    def remove(self, name: str, observer: Observer | None = None) -> Sequence[str]:
        """Take out an issue, by id, or a delivery, by path or folder name. Gives the issues."""
        self._stores.check_owner()
        unpacked = unpacked_folders(self._stores.directory / UNPACKED_FOLDER)
        with self._database.writing() as db:
            is_issue = origins.held_as(db, name)
            delivered = [] if is_issue else origins.deliveries_named(db, name, unpacked)
            issue_ids = origins.issues_from(db, delivered) or [name] * len(
                origins.held_as(db, name)
            )
            cataloguing.remove_issues(db, issue_ids)
            if not (found_pages.take_out(db, delivered) or issue_ids):
                raise NotFoundError(f"{name} is neither an issue nor a delivery that has any.")
            log.add_entry(db, "remove", name, f"{len(issue_ids)} issues")
        if fault := indexing.index_pending(self._stores, observer or Observer()):
            raise UnavailableError(
                f"{name} is removed, and readers no longer see it. "
                f"The next ingest will take it out of the index, which failed: {fault}"
            )
        return issue_ids

    def reindex(
        self, engine: str | None = None, observer: Observer | None = None, *, workers: int = 1
    ) -> int:
        """Build the index afresh, on another engine if one is named. Gives how many articles."""
        return indexing.rebuild(self._stores, engine, observer or Observer(), workers)

    def move_root(self, old: StrPath, new: StrPath) -> int:
        """Record that the files under `old` are now under `new`. Gives how many roots moved."""
        old_root, new_root = Path(old).resolve(), Path(new).resolve()
        if not new_root.is_dir():
            raise ArchiveError(f"{new_root} is not a folder. Move the files there first.")
        with self._database.writing() as db:
            moved = file_roots.move_roots(db, old_root, new_root)
            if not moved:
                raise NotFoundError(f"No root is at or below {old_root}. `status` lists them.")
            log.add_entry(db, "move", str(old_root), f"to {new_root}")
        return moved

    def backup(self, destination: StrPath) -> None:
        maintenance.backup(self._stores, Path(destination))

    def status(self, *, check_sources: bool = True) -> Status:
        return maintenance.status(self._stores, check_sources=check_sources)

    def pending(self) -> int:
        """How many issues have changed in the catalogue, but perhaps not yet in the index."""
        with self._database.reading() as db:
            return index_queue.count_pending(db)

    owed = pending  # its released name

    def check_formats(self) -> None:
        """Refuse an archive of a newer format, or one that has lost its catalogue."""
        with suppress(UnavailableError):
            self.check_ready()

    def check_ready(self) -> None:
        self._public.for_search()
        self._stores.engine.count()

    def _limit_exclusions(self) -> None:
        with self._database.reading() as db:
            is_due = index_queue.has_many_exclusions(db)
        if is_due:
            indexing.drop_excluded(self._stores, Observer())

    def _highlighted(
        self, article: Article, stored: lookups.StoredIssue, query: str, tolerant: bool
    ) -> ArticleView:
        engine, issue = self._stores.engine, stored.issue
        matches = searching.highlight(engine, issue, article, stored.version, query, tolerant)
        return ArticleView(article, issue, matches)


def _with_languages(issue: Issue, articles: Sequence[Article]) -> list[Article]:
    """Each in the language under which it is indexed, where the delivery states none."""
    return [
        article if article.language else replace(article, language=language)
        for article, language in zip(articles, article_languages(issue, articles), strict=True)
    ]
