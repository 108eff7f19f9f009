"""Appends to the archive, and finds things in it."""

from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, fields
from datetime import datetime
from typing import Any

import sqlalchemy as sa

from ukc.archive.database import Database
from ukc.archive.entries import Entry, Listing, folded, in_utc, unpacked
from ukc.archive.register_store import last_revision
from ukc.archive.schema import entries
from ukc.errors import NotFoundError, NotGenuineError, Problem, quoted
from ukc.record.records import CLEARANCE, DISPENSATION, REVOCATION, Record

STANDING, DISPENSED, REVOKED, SUPERSEDED = "standing", "dispensed", "revoked", "superseded"
WITHDRAWN = (REVOKED, SUPERSEDED)
_ROWS_AT_ONCE = 50


def _status() -> sa.ColumnElement[str]:
    def followed_by(kind: str, earlier: Any) -> Any:
        later = entries.alias()
        return sa.exists().where(later.c.subject == earlier.c.id, later.c.kind == kind).correlate_except(later)

    grant, parent = entries.alias(), entries.alias()
    granted = sa.exists().where(
        grant.c.subject == entries.c.id, grant.c.kind == DISPENSATION, ~followed_by(REVOCATION, grant)
    )

    def with_its_clearance(kind: str) -> Any:  # a dispensation falls with the clearance that it is for
        return (entries.c.kind == DISPENSATION) & sa.exists().where(
            parent.c.id == entries.c.subject, followed_by(kind, parent)
        )

    return sa.case(
        (followed_by(REVOCATION, entries) | with_its_clearance(REVOCATION), REVOKED),
        (followed_by(CLEARANCE, entries) | with_its_clearance(CLEARANCE), SUPERSEDED),
        (granted, DISPENSED),
        else_=STANDING,
    )


_LISTING = sa.select(*(entries.c[each.name] for each in fields(Listing)[:-1]), _status())


@dataclass(frozen=True, kw_only=True)
class Search:
    ship: str | None = None
    imo: str | None = None
    verdict: str | None = None
    policy: str | None = None
    kind: str | None = None
    subject: str | None = None
    reference: str | None = None
    """An id or any part of one, or an entry's number."""
    status: str | None = None
    departs_from: datetime | None = None
    departs_before: datetime | None = None
    issued_from: datetime | None = None
    issued_before: datetime | None = None
    below_number: int | None = None
    """For the next page: the last number of the one before."""

    def conditions(self) -> Iterator[sa.ColumnElement[bool]]:
        for column, words in ((entries.c.ship_folded, self.ship), (entries.c.policies_folded, self.policy)):
            if words:
                yield column.contains(folded(words), autoescape=True)
        for name in ("imo", "verdict", "kind", "subject"):
            if wanted := getattr(self, name):
                yield entries.c[name] == (wanted.upper().removeprefix("IMO").strip() if name == "imo" else str(wanted))
        if part := (self.reference or "").upper().replace(" ", "-"):
            is_a_number = part.isascii() and part.isdigit() and len(part) < 8
            by_number = entries.c.number == int(part) if is_a_number else sa.false()
            yield by_number | (entries.c.id.contains(part, autoescape=True) if len(part) > 3 else sa.false())
        if self.status:  # a revocation has no standing of its own
            yield (_status() == str(self.status)) & (entries.c.kind != REVOCATION)
        for column, start, end in (
            (entries.c.departure, self.departs_from, self.departs_before),
            (entries.c.issued_at, self.issued_from, self.issued_before),
        ):
            yield from [column >= in_utc(start)] if start else []
            yield from [column < in_utc(end)] if end else []
        if self.below_number is not None:
            yield entries.c.number < self.below_number


class Ledger:
    """The archive within one connection."""

    def __init__(self, connection: sa.Connection) -> None:
        self._connection = connection

    def head(self) -> tuple[int, str | None]:
        """The last entry's number and digest."""
        query = sa.select(entries.c.number, entries.c.record_sha256).order_by(entries.c.number.desc()).limit(1)
        number, digest = self._connection.execute(query).first() or (0, None)
        return number, digest

    def last_revision(self) -> tuple[int, str | None]:
        """The number and digest of the register's."""
        return last_revision(self._connection)

    def append(self, entry: Entry, record: Record) -> None:
        self._connection.execute(entries.insert(), entry.to_row(record))

    def listings(self, *conditions: sa.ColumnElement[bool], limit: int | None = None) -> list[Listing]:
        query = _LISTING.where(*conditions).order_by(entries.c.number.desc()).limit(limit)
        return [Listing(*list(row)) for row in self._connection.execute(query)]

    def listing(self, reference: str | int) -> Listing | None:
        """By id or by number."""
        text = str(reference).strip().upper()
        if not (text.isascii() and text.isprintable()):
            return None
        wanted = entries.c.number == int(text) if text.isdigit() and len(text) < 10 else entries.c.id == text
        return next(iter(self.listings(wanted)), None)

    def requested_as(self, request_key: str) -> Listing | None:
        return next(iter(self.listings(entries.c.request_key == request_key)), None)

    def entry(self, number: int) -> Entry:
        return Entry.from_row(
            self._connection.execute(entries.select().where(entries.c.number == number)).mappings().one()
        )

    def rows_after(self, number: int | None) -> list[dict[str, Any]]:
        query = entries.select().order_by(entries.c.number).limit(_ROWS_AT_ONCE)
        query = query if number is None else query.where(entries.c.number > number)
        return [dict(row) for row in self._connection.execute(query).mappings()]


class Archive:
    def __init__(self, database: Database) -> None:
        self.database = database

    @contextmanager
    def writing(self) -> Iterator[Ledger]:
        with self.database.writing() as connection:
            yield Ledger(connection)

    @contextmanager
    def _reading(self) -> Iterator[Ledger]:
        with self.database.reading() as connection:
            yield Ledger(connection)

    def head(self) -> tuple[int, str | None]:
        if not self.database.exists():
            return 0, None
        with self._reading() as ledger:
            return ledger.head()

    def count_from(self, number: int) -> int:
        with self.database.reading() as connection:
            return connection.scalar(sa.select(sa.func.count()).where(entries.c.number >= number)) or 0

    def has_entries_by(self, key_id: str, from_number: int) -> bool:
        if not self.database.exists():
            return False
        with self.database.reading() as connection:
            query = sa.select(entries.c.number).where(entries.c.number >= from_number, entries.c.key_id == key_id)
            return connection.execute(query.limit(1)).first() is not None

    def payloads_signed_by(self, key_id: str) -> Iterator[tuple[int, bytes]]:
        """Each entry's number and its record's bytes, newest first. Nothing is checked, and damage is passed over."""
        newest_first = sa.select(entries.c.number, entries.c.record).order_by(entries.c.number.desc())
        query = by_this_key = newest_first.where(entries.c.key_id == key_id).limit(_ROWS_AT_ONCE)
        while self.database.exists():
            with self.database.reading() as connection:
                rows = connection.execute(query).all()
            if not rows:
                return
            for number, packed in rows:
                with suppress(NotGenuineError):
                    yield number, unpacked(packed if isinstance(packed, bytes) else b"")
            query = by_this_key.where(entries.c.number < rows[-1].number)

    def search(self, search: Search, limit: int | None = None) -> Sequence[Listing]:
        """Newest first."""
        if not self.database.exists():
            return []
        with self._reading() as ledger:
            return ledger.listings(*search.conditions(), limit=limit)

    def listings_of(self, references: Collection[str]) -> list[Listing]:
        if not self.database.exists():
            return []
        with self._reading() as ledger:
            return ledger.listings(entries.c.id.in_(list(references)))

    def requested_as(self, request_key: str) -> Listing | None:
        if not self.database.exists():
            return None
        with self._reading() as ledger:
            return ledger.requested_as(request_key)

    def fetch(self, reference: str | int) -> tuple[Listing, Entry]:
        if self.database.exists():
            with self._reading() as ledger:
                if listing := ledger.listing(reference):
                    return listing, ledger.entry(listing.number)
        raise NotFoundError(Problem(f"The archive has no entry {quoted(reference)}.", "Check the id or number."))

    def batches(self, after: int | None = None) -> Iterator[list[dict[str, Any]]]:
        """Every row in order, a few at a time, so that a long reading neither holds up writers nor fills memory."""
        last = after
        while self.database.exists():
            with self._reading() as ledger:
                rows = ledger.rows_after(last)
            if not rows:
                return
            last = rows[-1]["number"]
            yield rows
