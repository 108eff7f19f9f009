"""Stores the register's revisions and documents, and the uploads that wait to become documents."""

import time
import zlib
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

import sqlalchemy as sa

from ukc.archive.database import Database
from ukc.archive.entries import unpacked
from ukc.archive.schema import documents, revisions, uploads
from ukc.errors import NotGenuineError
from ukc.record.keyring import Trust
from ukc.record.revisions import Revision, open_revision
from ukc.record.signing import Envelope, sha256

_AT_ONCE = 500
_UPLOADS_KEPT_S = 86400
_HEAD = sa.select(revisions.c.number, revisions.c.sha256).order_by(revisions.c.number.desc()).limit(1)
_DOCUMENT = sa.select(documents.c.content).where(documents.c.sha256 == sa.bindparam("digest"))


class StoredRevision(NamedTuple):
    number: int
    envelope: bytes
    sha256: str | None = None
    """As it is filed. A bundle files none."""

    def opened(self, trust: Trust) -> tuple[Revision, str]:
        """With its digest."""
        envelope = Envelope.from_bytes(self.envelope if isinstance(self.envelope, bytes) else b"")
        revision, digest = open_revision(envelope, trust), sha256(envelope.payload)
        if revision.number != self.number or self.sha256 not in (None, digest):
            raise NotGenuineError("It is filed as another revision than was signed.")
        return revision, digest


def checked_document(digest: str, content: bytes | None) -> bytes:
    if content is None or sha256(content) != digest:
        what = "is missing" if content is None else "has been changed"
        raise NotGenuineError(f"The register's document {digest[:16]} {what}.")
    return content


def last_revision(connection: sa.Connection) -> tuple[int, str | None]:
    """Its number and digest."""
    number, digest = connection.execute(_HEAD).first() or (0, None)
    return number, digest


def add_revision(connection: sa.Connection, number: int, envelope: Envelope) -> None:
    row = {"number": number, "sha256": sha256(envelope.payload), "envelope": envelope.to_bytes()}
    connection.execute(revisions.insert(), row)


def add_documents(connection: sa.Connection, contents: Mapping[str, bytes]) -> None:
    """Only those that are not there yet."""
    for digest in _lacking_among(connection, contents):
        connection.execute(documents.insert(), {"sha256": digest, "content": zlib.compress(contents[digest])})


def _lacking_among(connection: sa.Connection, digests: Iterable[str]) -> list[str]:
    wanted, present = sorted(set(digests)), set[str]()
    for start in range(0, len(wanted), _AT_ONCE):
        some = wanted[start : start + _AT_ONCE]
        present.update(connection.scalars(sa.select(documents.c.sha256).where(documents.c.sha256.in_(some))))
    return [each for each in wanted if each not in present]


class RegisterStore:
    def __init__(self, database: Database) -> None:
        self._database = database

    def head(self) -> tuple[int, str | None]:
        if not self._database.has_a_register():
            return 0, None
        with self._database.reading() as connection:
            return last_revision(connection)

    def between(self, first: int, last: int) -> Iterator[StoredRevision]:
        """Oldest first, with both ends."""
        while first <= last and self._database.has_a_register():
            query = revisions.select().where(revisions.c.number.between(first, last)).order_by(revisions.c.number)
            with self._database.reading() as connection:
                rows = connection.execute(query.limit(_AT_ONCE)).all()
            yield from (StoredRevision(row.number, row.envelope, row.sha256) for row in rows)
            first = rows[-1].number + 1 if len(rows) == _AT_ONCE else last + 1

    def __iter__(self) -> Iterator[StoredRevision]:
        return self.between(1, self.head()[0])

    def document(self, digest: str) -> bytes:
        with self._database.reading() as connection:
            packed = connection.scalar(_DOCUMENT, {"digest": digest})
        try:
            content = None if packed is None else unpacked(packed)
        except (NotGenuineError, TypeError):
            content = b"damaged"
        return checked_document(digest, content)

    def lacking_among(self, digests: Iterable[str]) -> list[str]:
        if not self._database.has_a_register():
            return list(digests)
        with self._database.reading() as connection:
            return _lacking_among(connection, digests)

    def changed_among(self, digests: list[str]) -> list[str]:
        changed = []
        for digest in {*digests} - {*self.lacking_among(digests)}:
            try:
                self.document(digest)
            except NotGenuineError:
                changed.append(digest)
        return changed

    def hold_upload(self, content: bytes) -> str:
        """Keeps it for a day, so that any desk can take the next step. It gives the ticket to read it by."""
        now, ticket = int(time.time()), sha256(content)
        row = {"sha256": ticket, "at": now, "content": zlib.compress(content, 1)}
        with self._database.writing() as connection:
            connection.execute(
                uploads.delete().where((uploads.c.at < now - _UPLOADS_KEPT_S) | (uploads.c.sha256 == ticket))
            )
            connection.execute(uploads.insert(), row)
        return ticket

    def upload(self, ticket: str) -> bytes | None:
        if not (ticket.isascii() and ticket.isalnum() and self._database.has_a_register()):
            return None
        with self._database.reading() as connection:
            packed = connection.scalar(sa.select(uploads.c.content).where(uploads.c.sha256 == ticket))
        return None if packed is None else unpacked(packed)
