"""An archive's two stores, the catalogue and the index, as its settings name them."""

import os
import shutil
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryFile
from typing import Final

from sqlalchemy import exists, select

from indexer.catalogue.database import CATALOGUE, SQLITE_FILE, Database, database_url, index_lock
from indexer.catalogue.tables import issues, state, suppressions
from indexer.contributions.tables import READERS
from indexer.errors import ArchiveError, BacknumberError
from indexer.restrictions import hiding
from indexer.search.documents.fields import FORMAT
from indexer.search.engines import open_engine
from indexer.search.engines.interface import Engine
from indexer.settings import EMBEDDED, SQLITE, checked_engine, read_settings, remember
from indexer.settings import FILE_NAME as SETTINGS_FILE

INDEX_FOLDER: Final = "index"

UNPACKED_FOLDER = "unpacked"  # what zip and tar files held


class Stores:
    def __init__(self, directory: Path, database: Database | None = None) -> None:
        self.directory = directory.resolve()
        self.settings = read_settings(self.directory)
        self.database = database or open_catalogue(self.settings.database, self.directory)
        # It is not made until `made_readers` is called.
        self.readers = self.database.beside(READERS)
        self._engines: dict[str, Engine] = {}
        self._opening = threading.Lock()

    @classmethod
    def create(
        cls,
        directory: Path,
        engine: str | None,
        database: str | None,
        fill: Callable[[Database], None] = lambda _: None,
    ) -> "Stores":
        """Open an archive, making it first if there is none. `fill` stocks a new catalogue."""
        directory = directory.resolve()
        engine = engine and checked_engine(engine)
        if os.path.lexists(directory / SETTINGS_FILE):
            _check_same_stores(directory, engine, database)
            return cls(directory, open_catalogue(database, directory) if database else None)
        engine, database = engine or EMBEDDED, database or SQLITE
        catalogue = open_catalogue(database, directory)
        try:
            _make_folder(directory)
            # Both are tried before either is remembered, so that a mistyped address is not.
            _reach(engine, directory)
            catalogue.migrate(create=True)
            fill(catalogue)
            remember(directory, engine=engine, database=_without_password(database, directory))
        except BaseException:
            catalogue.close()
            raise
        return cls(directory, catalogue)

    def close(self) -> None:
        for engine in self._engines.values():
            engine.close()
        self._engines.clear()
        self.database.close()
        self.readers.close()

    def made_readers(self) -> Database:
        if not self.readers.exists():
            self.database.migrate()
            make_readers(self.readers, self.database)
        return self.readers

    @property
    def engine(self) -> Engine:
        return self.engine_at(self.settings.engine)

    def engine_at(self, url: str) -> Engine:
        if url not in self._engines:
            # The name is the catalogue's, so that every machine sharing it shares the index.
            with self.database.reading() as db:
                alias = f"backnumber-{db.scalar(select(state.c.identity))}"
            with self._opening:
                if url not in self._engines:
                    self._engines[url] = open_engine(url, self.directory / INDEX_FOLDER, alias)
        return self._engines[url]

    def is_reindex_due(self) -> bool:
        """Whether the index works, but is of an older format. Its faults are told elsewhere."""
        with suppress(BacknumberError):
            return (self.engine.format() or FORMAT) < FORMAT
        return False

    def reread_settings(self) -> None:
        """Follow a move to another engine. A file that is being edited changes nothing."""
        with suppress(ArchiveError):
            self.settings = read_settings(self.directory)

    def check_owner(self, engine: str | None = None) -> None:
        """Tantivy's files can be read only by whoever wrote them, as under `sudo`."""
        index = self.directory / INDEX_FOLDER
        owned = index if index.exists() else self.directory / SETTINGS_FILE
        owner = owned.stat().st_uid
        if (engine or self.settings.engine) == EMBEDDED and owner != os.geteuid():
            name = f"'#{owner}'"
            with suppress(KeyError):
                name = owned.owner()
            raise ArchiveError(
                f"{owned} is {name}'s, who could not read an index that another user has written. "
                f"Run this as that user: sudo -u {name} backnumber ..."
            )

    @contextmanager
    def index_lock(self, *, alone: bool, on_wait: Callable[[], None]) -> Iterator[None]:
        """Elasticsearch takes many writers at once, the embedded engine one."""
        while True:
            self.check_owner()
            engine = self.settings.engine
            shared = not alone and engine != EMBEDDED
            with index_lock(self.directory, self.database, shared=shared, on_wait=on_wait):
                if not (self.directory / SETTINGS_FILE).exists():
                    raise ArchiveError(f"The archive at {self.directory} has gone. Try again.")
                self.reread_settings()
                # What we waited for may have been a move to another engine.
                if self.settings.engine == engine:
                    yield
                    return


def open_catalogue(database: str, directory: Path) -> Database:
    """Open a catalogue that recomputes what is hidden whenever it is migrated."""
    schema = CATALOGUE._replace(after_upgrade=hiding.refresh_all)
    return Database(database_url(database, directory), schema)


def make_readers(readers: Database, catalogue: Database) -> None:
    """Its file holds password hashes: it is the catalogue's owner's, and closed to the world."""
    if readers.is_sqlite:
        path, like = Path(readers.url.database or ""), Path(catalogue.url.database or "").stat()
        try:
            path.touch(like.st_mode & 0o660)
            if os.geteuid() == 0:
                os.chown(path, like.st_uid, like.st_gid)
        except OSError as error:
            raise ArchiveError(f"Cannot make {path}: {error.strerror}.") from error
    readers.migrate(create=True)


@contextmanager
def undone_on_failure(directory: Path) -> Iterator[None]:
    """If the block makes an archive, fails, and has stored nothing, take the archive away."""
    directory = directory.resolve()
    own = (
        SETTINGS_FILE,
        INDEX_FOLDER,
        UNPACKED_FOLDER,
        "index.lock",
        *(SQLITE_FILE + s for s in ("", "-wal", "-shm")),
    )
    is_new = not any(os.path.lexists(directory / name) for name in own)
    new_folders = [path for path in (directory, *directory.parents) if not os.path.lexists(path)]
    try:
        yield
    except BaseException:
        with suppress(BacknumberError, OSError), ExitStack() as held:
            if is_new and _is_unused(directory, held):
                shutil.rmtree(directory / INDEX_FOLDER, ignore_errors=True)
                shutil.rmtree(directory / UNPACKED_FOLDER, ignore_errors=True)
                for name in own:
                    (directory / name).unlink(missing_ok=True)
                for folder in new_folders:
                    folder.rmdir()
        raise


def _is_unused(directory: Path, held: ExitStack) -> bool:
    """`held` keeps other ingests out from here on."""

    def in_use() -> None:
        raise ArchiveError("Another ingest is using it.")

    if not (directory / SETTINGS_FILE).exists():
        return not (directory / SQLITE_FILE).exists()  # or else another process is making it
    stores = held.enter_context(closing(Stores(directory)))
    if stores.settings.engine != EMBEDDED:
        return False  # nothing else would tell whose the index on the server is
    held.enter_context(stores.index_lock(alone=True, on_wait=in_use))
    with stores.database.reading() as db:
        # What a refused issue suppresses must still hold for those that are loaded later.
        return not any(
            db.scalar(select(exists(table.select()))) for table in (issues, suppressions)
        )


def _make_folder(directory: Path) -> None:
    try:
        directory.mkdir(parents=True, exist_ok=True)
        TemporaryFile(dir=directory).close()
    except OSError as error:
        raise ArchiveError(
            f"Cannot make the archive at {directory}: {error.strerror}. "
            "Name a writable folder with --archive."
        ) from error


def _reach(engine: str, directory: Path) -> None:
    if engine != EMBEDDED:
        trial = open_engine(engine, directory / INDEX_FOLDER, "backnumber-trial")
        try:
            trial.count()
        finally:
            trial.close()


def _check_same_stores(directory: Path, engine: str | None, database: str | None) -> None:
    settings = read_settings(directory)
    if engine and engine != settings.engine:
        raise ArchiveError(
            f"The archive at {directory} uses the engine {settings.engine}. "
            f"To move it, run `backnumber reindex --engine {engine}`."
        )
    held = _without_password(settings.database, directory)
    if database and _without_password(database, directory) != held:
        raise ArchiveError(
            f"The archive at {directory} uses the database {held}. "
            "To move it, run `backnumber backup`, then `backnumber recover --database`."
        )


def _without_password(database: str, directory: Path) -> str:
    url = database_url(database, directory)
    if url.get_backend_name() == "sqlite":
        return database
    bare = url.create("postgresql", url.username, None, url.host, url.port, url.database, url.query)
    return bare.difference_update_query(["password"]).render_as_string()
