"""Report an archive's status, back it up, and recover it from a backup."""

import shutil
from collections.abc import Iterator
from contextlib import closing, suppress
from dataclasses import dataclass, field
from itertools import product
from pathlib import Path
from tempfile import TemporaryDirectory

from indexer.catalogue import file_roots, index_queue, issue_rows, log, lookups
from indexer.catalogue.copying import copy_catalogue
from indexer.catalogue.database import Database, database_url
from indexer.catalogue.holdings import Holdings
from indexer.catalogue.log import LogEntry
from indexer.contributions.indexing import ChangedArticles
from indexer.contributions.tables import READERS
from indexer.errors import ArchiveError, BacknumberError, NotFoundError
from indexer.fixity import ChangedFile, changed_files
from indexer.papers.directory import PaperDirectory
from indexer.restrictions import withdrawals
from indexer.restrictions.withdrawals import Withdrawal
from indexer.settings import EMBEDDED, FILE_NAME, SQLITE, read_settings, save_settings
from indexer.stores import Stores, create_readers_database, open_catalogue


@dataclass(frozen=True, kw_only=True)
class Status:
    """What an archive contains, and anything that needs an operator's attention."""

    archive: Path
    engine: str
    database: str
    publications: list[Holdings]
    articles: int  # all that are stored, hidden or not
    indexed: int | None  # articles in the index; None if it cannot be reached
    index_fault: str
    reindex_due: bool  # the index works, but is of an older format
    owed: int  # the released name of `pending`
    unrecorded: int = 0  # issues of an older catalogue, whose suppressions are not yet known
    unindexed_changes: int = 0  # articles with readers' changes that are not yet indexed
    roots: list[Path]
    missing_sources: list[Path]
    changed_sources: list[ChangedFile] = field(default_factory=list)
    withdrawals: list[Withdrawal]
    log: list[LogEntry]

    @property
    def pending(self) -> int:
        """The number of issues that are waiting to be indexed."""
        return self.owed

    @property
    def is_sound(self) -> bool:
        """Whether the index works and is up to date, and no page's file is missing or changed."""
        return not (
            self.index_fault or self.pending or self.missing_sources or self.changed_sources
        )


def status(stores: Stores, *, check_sources: bool = True) -> Status:
    """Return an archive's status. `check_sources` checks every page's files, which is slow."""
    indexed, index_fault = None, ""
    try:
        indexed = stores.engine.count()
    except BacknumberError as error:
        index_fault = str(error)
    reindex_due = indexed is not None and stores.is_reindex_due()
    missing = list(_missing_sources(stores.database)) if check_sources else []
    changed = list(changed_files(stores.database)) if check_sources else []
    with stores.database.patiently(), stores.database.reading() as db:
        articles, shown = issue_rows.count_articles(db)
        pending = index_queue.count_pending(db)
        # While there are exclusions, the index may still have articles that are now hidden.
        most_expected = articles if index_queue.has_exclusions(db) else shown
        if not index_fault and not pending and not shown <= (indexed or 0) <= most_expected:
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
            changed_sources=changed,
            withdrawals=withdrawals.in_force(db),
            log=log.history(db),
        )


def backup(stores: Stores, destination: Path) -> None:
    """Copy the databases and settings to an empty folder, as an archive with no index or cache."""
    destination = destination.resolve()
    if destination.exists() and (destination.is_file() or any(destination.iterdir())):
        raise ArchiveError(f"{destination} is not empty. Name a new folder for the backup.")
    destination.mkdir(parents=True, exist_ok=True)
    with closing(open_catalogue(SQLITE, destination)) as copy:
        _copy_databases(stores, copy)
    # The settings go last: without them a backup that was cut short is not taken for one.
    _copy_settings(stores, destination, EMBEDDED, SQLITE)


def recover(source: Path, directory: Path, engine: str | None, database: str | None) -> Stores:
    """Create an archive in `directory` from the backup at `source`. The caller must index it."""
    if (directory / FILE_NAME).exists():
        raise ArchiveError(f"{directory} is an archive already. Name a new one with --archive.")

    with (
        TemporaryDirectory(dir=_nearest_existing_folder(directory)) as scratch,
        closing(_open_backup(source, Path(scratch))) as saved,
    ):

        def fill(catalogue: Database) -> None:
            _copy_databases(saved, catalogue)
            with catalogue.writing() as db:
                index_queue.mark_all_pending(db)

        stores = Stores.create(directory, engine, database, fill)
        _copy_settings(saved, stores.directory, stores.settings.engine, stores.settings.database)
    stores.reread_settings()
    return stores


def _copy_databases(stores: Stores, catalogue: Database) -> None:
    """Copy an archive's catalogue into `catalogue`, and its readers' tables if it has any."""
    copy_catalogue(stores.database, catalogue)
    if stores.readers.exists():
        with closing(catalogue.beside(READERS)) as readers:
            create_readers_database(readers, catalogue)
            copy_catalogue(stores.readers, readers)


def _nearest_existing_folder(path: Path) -> Path:
    return next(folder for folder in (path, *path.resolve().parents) if folder.is_dir())


def _open_backup(backup: Path, scratch: Path) -> Stores:
    """Open a backup, using copies in `scratch` of its SQLite files.

    A backup may be read-only, and opening the original could migrate it.
    """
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
    """Copy the settings file and the site's logo, naming a new engine and database."""
    logo = stores.settings.site.logo
    if logo and logo.is_file() and logo.resolve().is_relative_to(stores.directory):
        logo_copy = destination / logo.resolve().relative_to(stores.directory)
        logo_copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(logo, logo_copy)
    save_settings(destination, like=stores.directory, engine=engine, database=database)


def _missing_sources(database: Database) -> Iterator[Path]:
    """Yield the paths of pages' scans and OCR files that no longer exist."""
    for pages in lookups.walk_files(database):
        paths = dict.fromkeys(path for page in pages for path in page)
        yield from (path for path in paths if path and not path.is_file())


def move_root(stores: Stores, old: Path, new: Path) -> int:
    """Record that the files under `old` are now under `new`, and return how many roots moved."""
    if not new.is_dir():
        raise ArchiveError(f"{new} is not a folder. Move the files there first.")
    with stores.database.writing() as db:
        moved = file_roots.move_roots(db, old, new)
        if not moved:
            raise NotFoundError(f"No root is at or below {old}. `status` lists them.")
        log.add_entry(db, "move", str(old), f"to {new}")
    return moved
