"""Looking after an archive: its state, its backup, and the way back."""

import shutil
from collections.abc import Iterator
from contextlib import closing, suppress
from dataclasses import dataclass
from itertools import product
from pathlib import Path
from tempfile import TemporaryDirectory

from indexer.catalogue import file_roots, index_queue, issue_rows, log, lookups
from indexer.catalogue.database import Database, copy_catalogue, database_url
from indexer.catalogue.holdings import Holdings
from indexer.catalogue.log import LogEntry
from indexer.contributions.indexing import ChangedArticles
from indexer.contributions.tables import READERS
from indexer.errors import ArchiveError, BacknumberError
from indexer.papers.directory import PaperDirectory
from indexer.restrictions import withdrawals
from indexer.restrictions.withdrawals import Withdrawal
from indexer.settings import EMBEDDED, FILE_NAME, SQLITE, read_settings, remember
from indexer.stores import Stores, make_readers, open_catalogue


@dataclass(frozen=True, kw_only=True)
class Status:
    archive: Path
    engine: str
    database: str
    publications: list[Holdings]
    articles: int  # all that are catalogued, hidden or not
    indexed: int | None
    index_fault: str
    reindex_due: bool  # the index works, but is of an older format
    owed: int  # the released name of `pending`
    unrecorded: int = 0  # issues of an older catalogue, whose suppressions are not yet known
    unindexed_changes: int = 0  # articles that readers have changed, and the index has not
    roots: list[Path]
    missing_sources: list[Path]
    withdrawals: list[Withdrawal]
    log: list[LogEntry]

    @property
    def pending(self) -> int:
        """How many issues are waiting to be indexed."""
        return self.owed

    @property
    def is_sound(self) -> bool:
        return not (self.index_fault or self.pending or self.missing_sources)


def status(stores: Stores, *, check_sources: bool = True) -> Status:
    indexed, index_fault = None, ""
    try:
        indexed = stores.engine.count()
    except BacknumberError as error:
        index_fault = str(error)
    reindex_due = indexed is not None and stores.is_reindex_due()
    missing = list(_missing_sources(stores.database)) if check_sources else []
    with stores.database.patiently(), stores.database.reading() as db:
        (articles, shown), pending = issue_rows.count_articles(db), index_queue.count_pending(db)
        # The index may still hold what has lately been hidden.
        most = articles if index_queue.has_exclusions(db) else shown
        if not index_fault and not pending and not shown <= (indexed or 0) <= most:
            index_fault = (
                f"The index has {indexed or 0:,} articles and the catalogue {shown:,}. "
                "Run `backnumber reindex`."
            )
        return Status(
            archive=stores.directory,
            engine=stores.settings.engine,
            database=str(stores.database),
            publications=PaperDirectory(db).listed.all,
            articles=articles,
            indexed=indexed,
            index_fault=index_fault,
            reindex_due=reindex_due,
            owed=pending,
            unrecorded=issue_rows.count_unrecorded(db),
            unindexed_changes=ChangedArticles(stores).count(),
            roots=file_roots.all_roots(db),
            missing_sources=missing,
            withdrawals=withdrawals.in_force(db),
            log=log.history(db),
        )


def backup(stores: Stores, destination: Path) -> None:
    """Write the catalogue and settings as an archive of their own, with no index or cache."""
    destination = destination.resolve()
    if destination.exists() and (destination.is_file() or any(destination.iterdir())):
        raise ArchiveError(f"{destination} is not empty. Name a new folder for the backup.")
    destination.mkdir(parents=True, exist_ok=True)
    with closing(open_catalogue(SQLITE, destination)) as copy:
        _copy_records(stores, copy)
    # The settings go last: without them a backup that was cut short is not taken for one.
    _copy_settings(stores, destination, EMBEDDED, SQLITE)


def recover(source: Path, directory: Path, engine: str | None, database: str | None) -> Stores:
    """Make a new archive from a backup. Its index is still to be built."""
    if (directory / FILE_NAME).exists():
        raise ArchiveError(f"{directory} is an archive already. Name a new one with --archive.")

    with (
        TemporaryDirectory(dir=_nearest_folder(directory)) as scratch,
        closing(_opened(source, Path(scratch))) as saved,
    ):

        def fill(catalogue: Database) -> None:
            _copy_records(saved, catalogue)
            with catalogue.writing() as db:
                index_queue.mark_all_pending(db)

        stores = Stores.create(directory, engine, database, fill)
        _copy_settings(saved, stores.directory, stores.settings.engine, stores.settings.database)
    stores.reread_settings()
    return stores


def _copy_records(stores: Stores, catalogue: Database) -> None:
    copy_catalogue(stores.database, catalogue)
    if stores.readers.exists():
        with closing(catalogue.beside(READERS)) as readers:
            make_readers(readers, catalogue)
            copy_catalogue(stores.readers, readers)


def _nearest_folder(path: Path) -> Path:
    return next(folder for folder in (path, *path.resolve().parents) if folder.is_dir())


def _opened(backup: Path, scratch: Path) -> Stores:
    """On a copy of its catalogue: a backup may be read-only, and must not be migrated."""
    url = database_url(read_settings(backup).database, backup.resolve())
    if url.get_backend_name() != "sqlite" or not Path(url.database or "").is_file():
        return Stores(backup)
    saved, copy = Stores(backup), Stores(backup, open_catalogue(SQLITE, scratch))
    pairs = (saved.database, copy.database), (saved.readers, copy.readers)
    for (source, target), suffix in product(pairs, ("", "-wal")):
        with suppress(FileNotFoundError):
            shutil.copyfile(f"{source.url.database}{suffix}", f"{target.url.database}{suffix}")
    return copy


def _copy_settings(stores: Stores, destination: Path, engine: str, database: str) -> None:
    logo = stores.settings.site.logo
    if logo and logo.is_file() and logo.resolve().is_relative_to(stores.directory):
        kept = destination / logo.resolve().relative_to(stores.directory)
        kept.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(logo, kept)
    remember(destination, like=stores.directory, engine=engine, database=database)


def _missing_sources(database: Database) -> Iterator[Path]:
    for pages in lookups.walk_files(database):
        paths = dict.fromkeys(path for page in pages for path in page)
        yield from (path for path in paths if path and not path.is_file())
