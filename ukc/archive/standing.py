"""Whether a record still stands, from signed records and not from the archive's index, which anyone could edit."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from pydantic import BaseModel

from ukc.archive.entries import Entry
from ukc.archive.store import DISPENSED, REVOKED, STANDING, SUPERSEDED, Archive, Search
from ukc.errors import NotGenuineError
from ukc.record.envelopes import compromise
from ukc.record.keyring import Trust
from ukc.record.records import CLEARANCE, DISPENSATION, REVOCATION, Record

MOST_FOLLOWED = 1000
"""Entries after a record that are read one by one. That covers any clearance recent enough to be sailed on."""


class Decision(NamedTuple):
    id: str
    kind: str
    subject: str


class Decisions:
    def __init__(self, decisions: Iterable[Decision]) -> None:
        self._about: dict[str, list[Decision]] = defaultdict(list)
        self._granted_for: dict[str, str] = {}
        for each in dict.fromkeys(decisions):
            self._about[each.subject].append(each)
            self._granted_for |= {each.id: each.subject} if each.kind == DISPENSATION else {}

    def about(self, reference: str) -> list[Decision]:
        return self._about.get(reference, [])

    def status(self, reference: str) -> str:
        # A dispensation falls with the clearance that it is for.
        kinds = {
            each.kind for subject in (reference, self._granted_for.get(reference, "")) for each in self.about(subject)
        }
        if kinds & {REVOCATION, CLEARANCE}:
            return REVOKED if REVOCATION in kinds else SUPERSEDED
        grants = (each.id for each in self.about(reference) if each.kind == DISPENSATION)
        return DISPENSED if any(self.status(each) == STANDING for each in grants) else STANDING


def decisions_after(archive: Archive, record: Record, digest: str, trust: Trust) -> Decisions:
    """Raises NotGenuineError if the archive is damaged from this record on."""
    number, last = record.number, archive.head()[0]
    if archive.count_from(number) != last - number + 1:
        raise NotGenuineError("Entries are missing from it.")
    concerned = {record.id, record.subject.id} if record.kind == DISPENSATION else {record.id}
    found = []

    def consider(later: Record) -> None:
        too_late, _ = compromise(later.key_id, later.issued_at, trust)
        is_about_it = later.subject and later.subject.id in concerned
        if later.subject and (is_about_it or later.id == record.id) and not (too_late and later.kind == DISPENSATION):
            concerned.add(later.id)
            found.append(Decision(later.id, later.kind, later.subject.id))

    for entry, link in _linked(archive, record, digest, trust):
        if link.id == record.id or (link.subject and link.subject.id in concerned):
            consider(entry.opened(trust))
    waiting = sorted(concerned) if last - number > MOST_FOLLOWED else []
    for subject in waiting:  # further on, the index only says where to look
        for listing in reversed(archive.search(Search(subject=subject))):
            consider(archive.fetch(listing.number)[1].opened(trust))
            if listing.id not in waiting:
                waiting.append(listing.id)
    return Decisions(found)


class _Named(BaseModel):
    id: str


class _Link(_Named):
    """As much of a record as it takes to follow the chain. Every format has these."""

    previous_sha256: str | None
    subject: _Named | None = None


def _linked(archive: Archive, record: Record, digest: str, trust: Trust) -> Iterator[tuple[Entry, _Link]]:
    """The record's own entry and those after it. Each holds the digest of the one before, and the last is signed."""
    rows = (row for batch in archive.batches(after=record.number - 1) for row in batch)
    entry, previous = None, None
    for row in islice(rows, MOST_FOLLOWED + 1):
        entry = Entry.from_row(row)
        try:
            link = _Link.model_validate_json(entry.signed.envelope.payload)
            follows = link.previous_sha256 == previous if previous else entry.digest == digest
        except ValueError:
            follows = False
        if not follows:
            raise NotGenuineError(f"Its entry {row['number']} has been replaced.")
        previous = entry.digest
        yield entry, link
    if entry is None:
        raise NotGenuineError("Its entry has been moved.")
    entry.opened(trust)
