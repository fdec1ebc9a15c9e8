"""Connect to a SQLite or PostgreSQL database, run transactions in it, and migrate its tables."""

import os
import sqlite3
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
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
    inspect,
    make_url,
    text,
    update,
)
from sqlalchemy.pool import PoolProxiedConnection

from indexer.catalogue.tables import REVISION, metadata, state
from indexer.errors import ArchiveError, UnavailableError
from indexer.settings import SQLITE, checked_database

SQLITE_FILE: Final = "catalogue.sqlite"
_MIGRATION_LOCK: Final = 0x626E_0001
# Together with the time limit in postgresql.py, these keep a web request under ten seconds.
_POSTGRESQL_OPTIONS: Final = {
    "connect_timeout": 3,
    "keepalives_idle": 60,
    "client_encoding": "utf8",
}
_POOL_SECONDS: Final = 5


class Schema(NamedTuple):
    """A set of tables that has its own migrations and its own write lock."""

    metadata: MetaData
    state: Table  # one row, which has the generation
    revision: str  # that of the latest migration
    versions: str  # the folder of its migrations
    version_table: str
    after_upgrade: Callable[[Connection], None] = lambda _: None  # in the same transaction


CATALOGUE: Final = Schema(metadata, state, REVISION, "versions", "alembic_version")


def database_url(database: str, directory: Path) -> URL:
    """Turn the `database` setting into a URL. A SQLite path is relative to `directory`."""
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
    """A connection pool for one schema, which is migrated on first use.

    Nothing connects until then, so a server can start while PostgreSQL is down. Each schema has a
    generation: a counter that every write raises, so that caches can tell when they are stale.
    """

    def __init__(self, url: URL, schema: Schema = CATALOGUE) -> None:
        self.url, self.schema = url, schema
        self._raise_generation = update(schema.state).values(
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
        self._generation_connection: PoolProxiedConnection | None = None
        self._generation_lock = threading.Lock()

    def beside(self, schema: Schema) -> "Database":
        """Return a `Database` for another schema on the same server.

        SQLite locks a whole file, so there the other schema gets a neighbouring file.
        """
        url, path = self.url, Path(self.url.database or "")
        if self.is_sqlite:
            url = url.set(database=str(path.with_stem(f"{path.stem}-{schema.versions}")))
        return Database(url, schema)

    def exists(self) -> bool:
        """Return whether this schema's tables have been created."""
        if self._is_migrated:
            return True
        if self.is_sqlite and not os.access(self.url.database or "", os.F_OK):
            return False
        with self._transaction("") as connection:
            return self._revision(connection) is not None

    def close(self) -> None:
        with self._generation_lock:
            self._drop_generation_connection()
        self.engine.dispose()

    @contextmanager
    def reading(self) -> Iterator[Connection]:
        """Open a read transaction, in which every statement sees the same snapshot."""
        self.migrate()
        snapshot = "BEGIN" if self.is_sqlite else "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ"
        with self._transaction(snapshot) as connection:
            yield connection

    @contextmanager
    def writing(self) -> Iterator[Connection]:
        """Open a write transaction and raise the generation.

        Writers queue on the generation's row, so they run one at a time.
        """
        self.migrate()
        opening = "BEGIN IMMEDIATE" if self.is_sqlite else ""
        with self.patiently(), self._transaction(opening) as connection:
            connection.execute(self._raise_generation)
            yield connection

    @contextmanager
    def patiently(self) -> Iterator[None]:
        """Lift, for this thread, the time limit on statements that protects web requests."""
        was_patient, self._patience.is_on = self._is_patient(), True
        try:
            yield
        finally:
            self._patience.is_on = was_patient

    def generation(self) -> int:
        """Return the current generation.

        Every tile request asks for it, so it is read on a dedicated driver connection.
        """
        self.migrate()
        asked_at = time.monotonic()
        with self._generation_lock, self.faults():
            # Requests that queued behind one that failed do not each wait for the server again.
            if self._failed_at > asked_at and not self.is_sqlite:
                raise UnavailableError(f"The catalogue {self} does not answer.")
            try:
                return self._read_generation()
            except self.engine.dialect.loaded_dbapi.Error:
                # The server may have restarted, so no connection from before is worth trying.
                self._drop_generation_connection()
                self.engine.dispose()
                return self._read_generation()

    def migrate(self, *, create: bool = False) -> None:
        """Upgrade an older schema to the current one, or with `create`, make the tables.

        Raises ArchiveError if the schema is from a newer release, or is absent.
        """
        if self._is_migrated:
            return
        if self.is_sqlite and not create and not Path(self.url.database or "").exists():
            raise self._absent_error()
        with self._transaction("") as connection:
            revision = self._revision(connection)
        if revision is None and not create:
            raise self._absent_error()
        if revision != self.schema.revision:
            lock = f"SELECT pg_advisory_xact_lock({_MIGRATION_LOCK})"
            opening = "BEGIN IMMEDIATE" if self.is_sqlite else lock
            with self.patiently(), self._transaction(opening) as connection:
                self._upgrade(connection, revision)
        self._is_migrated = True

    @contextmanager
    def faults(self) -> Iterator[None]:
        """Turn the driver's errors into ArchiveError or UnavailableError."""
        driver = self.engine.dialect.loaded_dbapi
        try:
            yield
        except (exc.IntegrityError, exc.ProgrammingError, exc.DataError) as error:
            raise ArchiveError(f"The catalogue {self} refused a change: {error.orig}") from error
        except (exc.DBAPIError, exc.TimeoutError, driver.Error) as error:
            cause = str(getattr(error, "orig", error)).strip().partition("\n")[0]
            self._failed_at = time.monotonic()
            raise UnavailableError(f"The catalogue {self} cannot be used: {cause}") from error

    def __str__(self) -> str:
        return str(self.url.database if self.is_sqlite else self.url.set(drivername="postgresql"))

    @contextmanager
    def _transaction(self, opening: str) -> Iterator[Connection]:
        """Open a transaction, and run the SQL in `opening`, if any, as its first statement."""
        with self.faults(), self.engine.begin() as connection:
            if opening:
                connection.exec_driver_sql(opening)
            yield connection

    def _is_patient(self) -> bool:
        return getattr(self._patience, "is_on", False)

    def _connect_to_postgresql(
        self, _: object, __: object, args: list[Any], options: dict[str, Any]
    ) -> Any:
        """Open a connection that times out on a silent server. Refuse a database not in UTF-8."""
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
        if self._generation_connection is None:
            connection = self._generation_connection = self.engine.raw_connection()
            if not self.is_sqlite:
                connection.driver_connection.autocommit = True  # type: ignore[union-attr]
        driver: Any = self._generation_connection.driver_connection
        return int(driver.execute("SELECT generation FROM state").fetchall()[0][0])

    def _drop_generation_connection(self) -> None:
        if self._generation_connection is not None:
            self._generation_connection.invalidate()
            self._generation_connection = None

    def _upgrade(self, connection: Connection, revision: str | None) -> None:
        """Run the migrations that follow `revision`, the one stored in the database."""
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
        known_revisions = {
            step.revision for step in ScriptDirectory.from_config(config).walk_revisions()
        }
        if revision is not None and revision not in known_revisions:
            raise ArchiveError(
                f"The catalogue {self} has format {revision}, from a newer Backnumber; "
                f"this one reads up to {schema.revision}. Upgrade to open it."
            )
        # Another process may have migrated it while this one waited for the lock.
        if self._revision(connection) != schema.revision:
            command.upgrade(config, "head")
            connection.execute(self._raise_generation)
            schema.after_upgrade(connection)

    def _revision(self, connection: Connection) -> str | None:
        """Return the schema's stored revision, or None if its tables do not exist."""
        if not inspect(connection).has_table(table := self.schema.version_table):
            return None
        return connection.execute(text(f"SELECT version_num FROM {table}")).scalar()

    def _absent_error(self) -> ArchiveError:
        return ArchiveError(
            f"The catalogue {self} is absent or empty. Bring it back with `backnumber recover`."
        )


def _prepare_sqlite(connection: sqlite3.Connection, _: object) -> None:
    # The driver would begin a transaction only at the first write, too late for a snapshot.
    connection.isolation_level = None
    connection.execute("PRAGMA journal_mode = WAL")
    connection.execute("PRAGMA journal_size_limit = 16000000")
    connection.execute("PRAGMA foreign_keys = ON")
