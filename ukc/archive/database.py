"""The connection to SQLite or PostgreSQL: one writer at a time, and a schema that is known before it is touched."""

import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import sqlalchemy as sa
from sqlalchemy.exc import ArgumentError, SQLAlchemyError

from ukc.archive.schema import REVISIONS
from ukc.errors import ArchiveError
from ukc.extras import need_extra

_WRITERS_LOCK = 0x756B63
_PATIENCE_S = 120


def database_url(home: Path) -> sa.URL:
    if not (given := os.environ.get("UKC_DATABASE_URL")):
        return sqlite_url(home / "archive.sqlite")
    try:
        url = sa.make_url(given)
    except (ArgumentError, ValueError):
        url = None
    if url and url.get_backend_name() in ("postgres", "postgresql"):
        need_extra("postgresql", "An archive in PostgreSQL")
        return url.set(drivername="postgresql+psycopg")
    if url and url.drivername == "sqlite" and url.database not in (None, "", ":memory:"):
        return url
    raise ArchiveError("UKC_DATABASE_URL cannot be read. Write it like postgresql://user:password@host/database.")


def sqlite_url(path: Path) -> sa.URL:
    return sa.URL.create("sqlite", database=str(path))


class Database:
    def __init__(self, url: sa.URL, *, upgrade: bool = True) -> None:
        """Evidence is not upgraded, since that would change it. Every schema so far has the same entries."""
        self._upgrade = upgrade
        self.file = Path(url.database or "") if url.drivername == "sqlite" else None
        self.name = str(self.file or url.set(drivername="postgresql", query={}))  # without the password
        self._engine = (
            sa.create_engine(url, poolclass=sa.NullPool, connect_args={"timeout": _PATIENCE_S, "isolation_level": None})
            if self.file
            else sa.create_engine(url, pool_pre_ping=True, max_overflow=40, connect_args={"connect_timeout": 10})
        )
        if self.file:
            sa.event.listen(self._engine, "connect", _tolerate_damaged_text)
        self._turn = threading.Lock()  # SQLite's own waiting is by polling, which starves a busy server's threads
        self._is_current = False

    def close(self) -> None:
        self._engine.dispose()

    @contextmanager
    def reading(self) -> Iterator[sa.Connection]:
        try:
            with self._engine.connect() as connection:
                yield connection
        except (SQLAlchemyError, OSError) as error:
            why = " ".join(str(getattr(error, "orig", None) or error).split())[:300]
            raise ArchiveError(
                f"The archive at {self.name} cannot be used: {why}. "
                "Check the disk's free space, the permissions and any database server, then try again."
            ) from None

    @contextmanager
    def writing(self) -> Iterator[sa.Connection]:
        """A transaction that holds the writers' lock. Once this returns, it is on disk."""
        with self._turn:
            if self.file and not self.file.parent.is_dir():
                try:
                    self.file.parent.mkdir(parents=True, exist_ok=True)
                except OSError as error:
                    raise ArchiveError(
                        f"{self.file.parent} cannot be made: {error.strerror}. Check UKC_HOME."
                    ) from None
            with self.reading() as connection:
                if self.file:
                    connection.exec_driver_sql("PRAGMA synchronous = EXTRA")
                    connection.exec_driver_sql("BEGIN IMMEDIATE")
                else:
                    connection.exec_driver_sql("SET TRANSACTION ISOLATION LEVEL READ COMMITTED")
                    connection.exec_driver_sql(f"SET LOCAL lock_timeout = '{_PATIENCE_S}s'")
                    connection.exec_driver_sql(f"SELECT pg_advisory_xact_lock({_WRITERS_LOCK})")
                # Asked every time, since another desk may have been upgraded meanwhile.
                if self._revision(connection) != REVISIONS[-1]:
                    _migrate(connection)
                yield connection
                connection.commit()
            self._is_current = True

    def exists(self) -> bool:
        """Whether anything has ever been stored. An older archive is brought up to date; none is created."""
        if not self._is_current and not (self.file and not self.file.exists()):
            with self.reading() as connection:
                revision = self._revision(connection)
            self._is_current = revision == REVISIONS[-1] or bool(revision and not self._upgrade)
            if revision and not self._is_current:
                with self.writing():
                    pass
        return self._is_current

    def has_a_register(self) -> bool:
        """Whether it has the register's tables. Evidence from before there was a register does not."""
        if self._upgrade or not self.exists():
            return self.exists()
        with self.reading() as connection:
            return sa.inspect(connection).has_table("revisions")

    def _revision(self, connection: sa.Connection) -> str | None:
        if not self._is_current and "alembic_version" not in (tables := sa.inspect(connection).get_table_names()):
            if "entries" in tables:
                raise ArchiveError(f"{self.name} has no schema version, so it is not a whole ukc archive.")
            return None
        revision = connection.exec_driver_sql("SELECT version_num FROM alembic_version").scalar()
        if revision not in REVISIONS:
            raise ArchiveError(
                f"The archive at {self.name} has schema version {revision}, which is newer than this ukc knows. "
                "It has not been touched. Upgrade ukc."
            )
        return str(revision)


def _tolerate_damaged_text(connection: Any, _: object) -> None:
    """So that an audit reports one bad cell, and does not stop at it."""
    connection.text_factory = lambda written: written.decode(errors="replace")


def _migrate(connection: sa.Connection) -> None:
    from alembic import command
    from alembic.config import Config

    settings = Config(attributes={"connection": connection})
    settings.set_main_option("script_location", str(Path(__file__).with_name("migrations")).replace("%", "%%"))
    command.upgrade(settings, "head")
