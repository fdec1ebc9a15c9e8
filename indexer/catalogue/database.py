"""SQLite or PostgreSQL: connections, transactions, the index's lock, and copying a catalogue."""

import fcntl
import sqlite3
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any, Final

from sqlalchemy import (
    URL,
    Connection,
    create_engine,
    event,
    exc,
    exists,
    insert,
    inspect,
    make_url,
    select,
    text,
    update,
)
from sqlalchemy.pool import PoolProxiedConnection

from indexer.catalogue.tables import REVISION, metadata, state
from indexer.errors import ArchiveError, UnavailableError
from indexer.settings import SQLITE, checked_database

SQLITE_FILE: Final = "catalogue.sqlite"
_MIGRATION_LOCK: Final = 0x626E_0001
_NEXT_GENERATION: Final = update(state).values(generation=state.c.generation + 1)


def database_url(database: str, directory: Path) -> URL:
    if database == SQLITE:
        return URL.create("sqlite", database=str(directory / SQLITE_FILE))
    try:
        url = make_url(checked_database(database))
    except (exc.ArgumentError, ValueError) as error:
        raise ArchiveError(f"The database's address cannot be read: {error}") from error
    if url.get_backend_name() == "sqlite":
        return URL.create("sqlite", database=str(directory / (url.database or SQLITE_FILE)))
    return url.set(drivername="postgresql+psycopg")


class Database:
    """Nothing connects until it is first used, so a server can start while PostgreSQL is down."""

    def __init__(self, url: URL) -> None:
        self.url = url
        self.is_sqlite = url.get_backend_name() == "sqlite"
        self.engine = create_engine(
            url,
            pool_pre_ping=not self.is_sqlite,
            max_overflow=-1 if self.is_sqlite else 10,
            connect_args={"timeout": 120} if self.is_sqlite else {"connect_timeout": 5},
        )
        if self.is_sqlite:
            event.listen(self.engine, "connect", _prepare_sqlite)
        self._is_migrated = False
        self._watcher: PoolProxiedConnection | None = None
        self._watching = threading.Lock()

    def close(self) -> None:
        with self._watching:
            self._drop_watcher()
        self.engine.dispose()

    @contextmanager
    def reading(self) -> Iterator[Connection]:
        """One snapshot, however many statements are run."""
        self.migrate()
        snapshot = "BEGIN" if self.is_sqlite else "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ"
        with self._transaction(snapshot) as connection:
            yield connection

    @contextmanager
    def writing(self) -> Iterator[Connection]:
        """All or nothing. Writers queue on the generation's row, so none sees another's half."""
        self.migrate()
        with self._transaction("BEGIN IMMEDIATE" if self.is_sqlite else "") as connection:
            connection.execute(_NEXT_GENERATION)
            yield connection

    def generation(self) -> int:
        """Asked for every tile, and so on a bare connection that is kept for it."""
        self.migrate()
        with self._watching, self.faults():
            try:
                return self._read_generation()
            except self.engine.dialect.loaded_dbapi.Error:
                # The server may have restarted since the connection was last used.
                self._drop_watcher()
                return self._read_generation()

    def migrate(self, *, create: bool = False) -> None:
        """Bring an older catalogue up to date; refuse a newer one, or one that has gone."""
        if self._is_migrated:
            return
        if self.is_sqlite and not create and not Path(self.url.database or "").exists():
            raise self._absent()
        with self._transaction("") as connection:
            revision = _revision(connection)
        if revision is None and not create:
            raise self._absent()
        if revision != REVISION:
            lock = f"SELECT pg_advisory_xact_lock({_MIGRATION_LOCK})"
            with self._transaction("BEGIN IMMEDIATE" if self.is_sqlite else lock) as connection:
                self._upgrade(connection, revision)
        self._is_migrated = True

    @contextmanager
    def faults(self) -> Iterator[None]:
        """Turn a driver's errors into ours: down, full, locked or damaged."""
        driver = self.engine.dialect.loaded_dbapi
        try:
            yield
        except (exc.IntegrityError, exc.ProgrammingError, exc.DataError) as error:
            raise ArchiveError(f"The catalogue {self} refused a change: {error.orig}") from error
        except (exc.DBAPIError, exc.TimeoutError, driver.Error) as error:
            cause = str(getattr(error, "orig", error)).strip().partition("\n")[0]
            raise UnavailableError(f"The catalogue {self} cannot be used: {cause}") from error

    def __str__(self) -> str:
        return str(self.url.database if self.is_sqlite else self.url.set(drivername="postgresql"))

    @contextmanager
    def _transaction(self, opening: str) -> Iterator[Connection]:
        with self.faults(), self.engine.begin() as connection:
            if opening:
                connection.exec_driver_sql(opening)
            yield connection

    def _read_generation(self) -> int:
        if self._watcher is None:
            self._watcher = self.engine.raw_connection()
            if not self.is_sqlite:
                self._watcher.driver_connection.autocommit = True  # type: ignore[union-attr]
        driver: Any = self._watcher.driver_connection
        return int(driver.execute("SELECT generation FROM state").fetchall()[0][0])

    def _drop_watcher(self) -> None:
        if self._watcher is not None:
            self._watcher.invalidate()
            self._watcher = None

    def _upgrade(self, connection: Connection, revision: str | None) -> None:
        # Alembic is slow to import and seldom needed.
        from alembic import command
        from alembic.config import Config
        from alembic.script import ScriptDirectory

        config = Config(attributes={"connection": connection})
        config.set_main_option("script_location", "indexer.catalogue:migrations")
        known = {step.revision for step in ScriptDirectory.from_config(config).walk_revisions()}
        if revision is not None and revision not in known:
            raise ArchiveError(
                f"The catalogue {self} has format {revision}, from a newer Backnumber; "
                f"this one reads up to {REVISION}. Upgrade to open it."
            )
        command.upgrade(config, "head")

    def _absent(self) -> ArchiveError:
        return ArchiveError(
            f"The catalogue {self} is absent or empty. Bring it back with `backnumber recover`."
        )


def _revision(connection: Connection) -> str | None:
    if not inspect(connection).has_table("alembic_version"):
        return None
    return connection.execute(text("SELECT version_num FROM alembic_version")).scalar()


def _prepare_sqlite(connection: sqlite3.Connection, _: object) -> None:
    # The driver would begin a transaction only at the first write, too late for a snapshot.
    connection.isolation_level = None
    connection.execute("PRAGMA journal_mode = WAL")
    connection.execute("PRAGMA journal_size_limit = 16000000")
    connection.execute("PRAGMA foreign_keys = ON")


_ADVISORY_KEY: Final = 0x626E_0002


@contextmanager
def index_lock(
    directory: Path, database: Database, *, shared: bool, on_wait: Callable[[], None]
) -> Iterator[None]:
    """PostgreSQL keeps the lock if it keeps the catalogue, so that other machines see it too."""
    with ExitStack() as held:
        if database.is_sqlite:
            file = held.enter_context((directory / "index.lock").open("a"))
            mode = fcntl.LOCK_SH if shared else fcntl.LOCK_EX
            try:
                fcntl.flock(file, mode | fcntl.LOCK_NB)
            except BlockingIOError:
                on_wait()
                fcntl.flock(file, mode)
        else:
            with database.faults():
                session = database.engine.connect().execution_options(isolation_level="AUTOCOMMIT")
                # Ending the session, rather than pooling it, is what lets the lock go.
                held.callback(session.close)
                held.callback(session.invalidate)
                lock = f"advisory_lock{'_shared' if shared else ''}({_ADVISORY_KEY})"
                if not session.exec_driver_sql(f"SELECT pg_try_{lock}").scalar():
                    on_wait()
                    session.exec_driver_sql(f"SELECT pg_{lock}")
        yield


def copy_catalogue(source: Database, target: Database) -> None:
    """The target keeps its own identity, so that it never writes to the source's index."""
    tables = [table for table in metadata.sorted_tables if table is not state]
    target.migrate(create=True)
    with source.reading() as original, target.writing() as copy:
        if any(copy.scalar(select(exists().select_from(table))) for table in tables):
            raise ArchiveError(f"The catalogue {target} is in use. Name an empty one.")
        for table in tables:
            rows = original.execute(select(table).execution_options(yield_per=200)).mappings()
            for some in rows.partitions():
                copy.execute(insert(table), [dict(row) for row in some])
