"""SQLite or PostgreSQL: connections, transactions, the index's lock, and copying a catalogue."""

import fcntl
import os
import sqlite3
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any, Final, NamedTuple

from sqlalchemy import (
    URL,
    Connection,
    MetaData,
    Table,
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
# With the wait for a silent server, these keep a reader's request under ten seconds.
_POSTGRESQL_OPTIONS: Final = {
    "connect_timeout": 3,
    "keepalives_idle": 60,
    "client_encoding": "utf8",
}
_POOL_SECONDS: Final = 5


class Schema(NamedTuple):
    """A set of tables with migrations, and a lock, of its own."""

    metadata: MetaData
    state: Table
    revision: str
    versions: str  # the folder of its migrations
    version_table: str
    after_upgrade: Callable[[Connection], None] = lambda _: None  # in the same transaction


CATALOGUE: Final = Schema(metadata, state, REVISION, "versions", "alembic_version")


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

    def __init__(self, url: URL, schema: Schema = CATALOGUE) -> None:
        self.url, self.schema = url, schema
        self._next_generation = update(schema.state).values(
            generation=schema.state.c.generation + 1
        )
        self.is_sqlite = url.get_backend_name() == "sqlite"
        self.engine = create_engine(
            url,
            pool_pre_ping=not self.is_sqlite,
            max_overflow=-1 if self.is_sqlite else 10,
            connect_args={"timeout": 120} if self.is_sqlite else _POSTGRESQL_OPTIONS,
            pool_timeout=_POOL_SECONDS,
        )
        if self.is_sqlite:
            event.listen(self.engine, "connect", _prepare_sqlite)
        else:
            event.listen(self.engine, "do_connect", self._connect_to_postgresql)
        self._patience = threading.local()
        self._failed_at = 0.0
        self._is_migrated = False
        self._watcher: PoolProxiedConnection | None = None
        self._watching = threading.Lock()

    def beside(self, schema: Schema) -> "Database":
        """Other tables in the same database. SQLite locks a whole file, so there they get one."""
        url, path = self.url, Path(self.url.database or "")
        if self.is_sqlite:
            url = url.set(database=str(path.with_stem(f"{path.stem}-{schema.versions}")))
        return Database(url, schema)

    def exists(self) -> bool:
        if self._is_migrated:
            return True
        if self.is_sqlite and not os.access(self.url.database or "", os.F_OK):
            return False
        with self._transaction("") as connection:
            return self._revision(connection) is not None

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
        opening = "BEGIN IMMEDIATE" if self.is_sqlite else ""
        with self.patiently(), self._transaction(opening) as connection:
            connection.execute(self._next_generation)
            yield connection

    @contextmanager
    def patiently(self) -> Iterator[None]:
        """Let this thread's statements take as long as they need, as no reader's may."""
        before, self._patience.is_on = self._is_patient(), True
        try:
            yield
        finally:
            self._patience.is_on = before

    def generation(self) -> int:
        """Asked for every tile, and so on a bare connection that is kept for it."""
        self.migrate()
        asked = time.monotonic()
        with self._watching, self.faults():
            if self._failed_at > asked and not self.is_sqlite:
                raise UnavailableError(f"The catalogue {self} does not answer.")
            try:
                return self._read_generation()
            except self.engine.dialect.loaded_dbapi.Error:
                # The server may have restarted, so no connection from before is worth trying.
                self._drop_watcher()
                self.engine.dispose()
                return self._read_generation()

    def migrate(self, *, create: bool = False) -> None:
        """Bring an older catalogue up to date; refuse a newer one, or one that has gone."""
        if self._is_migrated:
            return
        if self.is_sqlite and not create and not Path(self.url.database or "").exists():
            raise self._absent()
        with self._transaction("") as connection:
            revision = self._revision(connection)
        if revision is None and not create:
            raise self._absent()
        if revision != self.schema.revision:
            lock = f"SELECT pg_advisory_xact_lock({_MIGRATION_LOCK})"
            opening = "BEGIN IMMEDIATE" if self.is_sqlite else lock
            with self.patiently(), self._transaction(opening) as connection:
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
            self._failed_at = time.monotonic()  # for the requests that queued behind this one
            raise UnavailableError(f"The catalogue {self} cannot be used: {cause}") from error

    def __str__(self) -> str:
        return str(self.url.database if self.is_sqlite else self.url.set(drivername="postgresql"))

    @contextmanager
    def _transaction(self, opening: str) -> Iterator[Connection]:
        with self.faults(), self.engine.begin() as connection:
            if opening:
                connection.exec_driver_sql(opening)
            yield connection

    def _is_patient(self) -> bool:
        return getattr(self._patience, "is_on", False)

    def _connect_to_postgresql(
        self, _: object, __: object, args: list[Any], options: dict[str, Any]
    ) -> Any:
        from indexer.catalogue.postgresql import ImpatientConnection  # psycopg is slow to import

        connection = ImpatientConnection.connect(*args, **options)
        connection.is_patient = self._is_patient
        if (encoding := connection.info.parameter_status("server_encoding")) != "UTF8":
            connection.close()
            raise ArchiveError(
                f"The database {self} is in {encoding}, and newspapers need UTF8. Make one with "
                "`createdb --encoding=UTF8 --template=template0`."
            )
        return connection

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

        schema = self.schema
        config = Config(
            attributes={"connection": connection, "version_table": schema.version_table}
        )
        config.set_main_option("path_separator", "newline")
        config.set_main_option(
            "version_locations", f"indexer.catalogue:migrations/{schema.versions}"
        )
        config.set_main_option("script_location", "indexer.catalogue:migrations")
        known = {step.revision for step in ScriptDirectory.from_config(config).walk_revisions()}
        if revision is not None and revision not in known:
            raise ArchiveError(
                f"The catalogue {self} has format {revision}, from a newer Backnumber; "
                f"this one reads up to {schema.revision}. Upgrade to open it."
            )
        # Another process may have done it while this one waited for the lock.
        if self._revision(connection) != schema.revision:
            command.upgrade(config, "head")
            connection.execute(self._next_generation)
            schema.after_upgrade(connection)

    def _revision(self, connection: Connection) -> str | None:
        if not inspect(connection).has_table(table := self.schema.version_table):
            return None
        return connection.execute(text(f"SELECT version_num FROM {table}")).scalar()

    def _absent(self) -> ArchiveError:
        return ArchiveError(
            f"The catalogue {self} is absent or empty. Bring it back with `backnumber recover`."
        )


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
        held.enter_context(database.patiently())
        if database.is_sqlite:
            # Read-only, so that it does not matter which user made it.
            file = os.open(directory / "index.lock", os.O_RDONLY | os.O_CREAT, 0o666)
            held.callback(os.close, file)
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
    own_state = source.schema.state
    tables = [table for table in source.schema.metadata.sorted_tables if table is not own_state]
    target.migrate(create=True)
    with source.patiently(), source.reading() as original, target.writing() as copy:
        if any(copy.scalar(select(exists().select_from(table))) for table in tables):
            raise ArchiveError(f"The catalogue {target} is in use. Name an empty one.")
        # Rows record the generation of their last change, so it must not start again.
        passed = original.execute(select(own_state.c.generation)).scalar_one()
        copy.execute(update(own_state).values(generation=own_state.c.generation + passed))
        for table in tables:
            rows = original.execute(select(table).execution_options(yield_per=200)).mappings()
            for some in rows.partitions():
                copy.execute(insert(table), [dict(row) for row in some])
