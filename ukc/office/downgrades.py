"""Keeps a desk whose ukc or plugin is out of date from signing with a key that has signed with newer code."""

import threading
from collections import defaultdict
from contextlib import suppress

from ukc.archive.entries import Entry
from ukc.archive.store import Archive
from ukc.errors import ConflictError, NotGenuineError, Problem
from ukc.record.keyring import Keyring
from ukc.record.records import Record

ENTRIES_LOOKED_AT = 10
"""Only the newest, so that issuing stays quick. An audit looks at them all."""


class ErrataSigned:
    def __init__(self, archive: Archive, keyring: Keyring) -> None:
        self._archive, self._keyring = archive, keyring
        self._read_up_to = 0
        self._entry_with: dict[tuple[str, str | None], dict[str, int]] = defaultdict(dict)
        """By key and owner, the number of an entry that has each erratum."""
        self._reading = threading.RLock()

    def check_none_is_lacking(self, record: Record) -> None:
        with self._reading:
            self._catch_up()
            for owner, errata in record.made_with.items():
                for erratum, number in self._entry_with[record.key_id, owner].items():
                    if erratum not in errata:
                        raise _out_of_date(owner, erratum, number)

    def add(self, record: Record) -> None:
        with self._reading:
            for owner, errata in record.made_with.items():
                self._entry_with[record.key_id, owner] |= dict.fromkeys(errata, record.number)
            if record.number == self._read_up_to + 1:
                self._read_up_to = record.number

    def _catch_up(self) -> None:
        last = self._archive.head()[0]
        if last > self._read_up_to:
            trust = self._keyring.trust()
            for rows in self._archive.batches(after=max(self._read_up_to, last - ENTRIES_LOOKED_AT)):
                for row in rows:
                    with suppress(NotGenuineError):  # that is for an audit to find, and must not stop the port
                        self.add(Entry.from_row(row).opened(trust))
            self._read_up_to = max(self._read_up_to, last)


def _out_of_date(owner: str | None, erratum: str, number: int) -> ConflictError:
    code = f"The plugin that provides {owner}" if owner else "The ukc that is running"
    return ConflictError(
        Problem(
            f"{code} lacks the erratum {erratum}, which entry {number} has, so it has a known fault.",
            "Nothing was issued. Upgrade it, and start the desk again. "
            "To go back on purpose, first run 'ukc keys rotate'.",
        )
    )
