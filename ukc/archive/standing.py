"""Whether a record still stands, from signed records and not from the archive's index, which anyone could edit."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from ukc.archive.entries import Entry
from ukc.archive.store import DISPENSED, REVOKED, STANDING, SUPERSEDED, Archive, Search
from ukc.errors import NotGenuineError
from ukc.record.keyring import Trust
from ukc.record.records import CLEARANCE, DISPENSATION, REVOCATION, Record, compromise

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
    number, last = record["number"], archive.head()[0]
    if archive.count_from(number) != last - number + 1:
        raise NotGenuineError("Entries are missing from it.")
    concerned = {record["id"], *([record["subject"]["id"]] if record["kind"] == DISPENSATION else [])}
    found = []

    def consider(entry: Entry, later: Record) -> None:
        if later.get("subject", {}).get("id") in concerned or later["id"] == record["id"]:
            if compromise(entry.opened(trust), trust)[0] and later["kind"] == DISPENSATION:
                return
            concerned.add(later["id"])
            found.extend([Decision(later["id"], later["kind"], later["subject"]["id"])] if "subject" in later else [])

    for entry, later in _linked(archive, record, digest, trust):
        consider(entry, later)
    waiting = sorted(concerned) if last - number > MOST_FOLLOWED else []
    for subject in waiting:  # further on, the index only says where to look
        for listing in reversed(archive.search(Search(subject=subject))):
            entry = archive.fetch(listing.number)[1]
            consider(entry, entry.opened(trust))
            if listing.id not in waiting:
                waiting.append(listing.id)
    return Decisions(found)


def _linked(archive: Archive, record: Record, digest: str, trust: Trust) -> Iterator[tuple[Entry, Record]]:
    """The record's own entry and those after it. Each holds the digest of the one before, and the last is signed."""
    rows = (row for batch in archive.batches(after=record["number"] - 1) for row in batch)
    entry, previous = None, None
    for row in islice(rows, MOST_FOLLOWED + 1):
        entry = Entry.from_row(row)
        try:
            later = entry.unchecked_record
            follows = later["previous_sha256"] == previous if previous else entry.digest == digest
        except (ValueError, KeyError, TypeError):
            follows = False
        if not follows:
            raise NotGenuineError(f"Its entry {row['number']} has been replaced.")
        previous = entry.digest
        yield entry, later
    if entry is None:
        raise NotGenuineError("Its entry has been moved.")
    entry.opened(trust)
