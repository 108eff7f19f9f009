"""Audits the port's register: its own chain, its documents, and the entries that rest on it."""

import warnings
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from ukc.archive.bundled_register import BundledRegister
from ukc.archive.contents import documents_not_yet_seen, folder_listed_in
from ukc.archive.register_store import RegisterStore, StoredRevision
from ukc.auditing.outcomes import (
    ALTERED,
    COMPROMISED,
    DIFFERS,
    MISSING,
    SOUND,
    UNREPLAYABLE,
    AuditEntry,
    add_finding,
    add_remark,
    outcome_of,
)
from ukc.auditing.port_data import PortDataUsed, other_curves, other_port_data
from ukc.engine.plain_words import listed
from ukc.errors import InputWarning, NotGenuineError, UkcError
from ukc.plugins.catalogue import installed_catalogue
from ukc.port.ports import PORT_FILE, Port, read_port
from ukc.record.checkpoints import Checkpoint
from ukc.record.envelopes import compromise
from ukc.record.keyring import Trust

KIND = "revision"


class _Link(NamedTuple):
    digest: str
    contents: str
    last_entry: int
    is_compromised: bool


class RegisterAudit:
    def __init__(self, source: RegisterStore | BundledRegister | None, trust: Trust, *, compare: bool) -> None:
        """Unless `compare`, no revision is read as a port."""
        self._source, self._trust, self._compare = source, trust, compare
        self._links: dict[int, _Link | None] = {}
        """None for one that is not genuine."""
        self._faults: list[AuditEntry] = []
        self._documents_seen: set[str] = set()
        self._should_end_at = source.head()[0] if source else 0
        self._entries_unchecked = 0
        self._port = lru_cache(maxsize=4)(self._read_port)
        for stored in source or ():
            self._examine(stored)

    @property
    def count(self) -> int:
        return len(self._links)

    def _fault(self, number: int, outcome: str, detail: str) -> None:
        self._faults.append(AuditEntry(None, outcome, detail, f"revision {number}", kind=KIND))

    def _examine(self, stored: StoredRevision) -> None:
        assert self._source is not None
        self._links[number := stored.number] = None
        try:
            revision, digest = stored.opened(self._trust)
            too_late, lost_key = compromise(revision.key_id, revision.at, self._trust)
            self._links[number] = _Link(digest, revision.contents_sha256, revision.last_entry, too_late)
            if (before := self._links.get(number - 1)) and before.digest != revision.previous_sha256:
                self._fault(number, ALTERED, f"It does not follow revision {number - 1}: one of the two was replaced.")
            if too_late and lost_key:
                self._fault(number, COMPROMISED, lost_key)
            for _ in documents_not_yet_seen(revision.contents_sha256, self._source.document, self._documents_seen):
                pass  # reading one checks it
        except NotGenuineError as error:
            self._fault(number, outcome_of(error), str(error))

    def check_entry(self, entry: AuditEntry, used: PortDataUsed) -> None:
        number = used.revision.number
        if used.is_set_aside:
            add_remark(entry, f"It was issued from a port file that differed from revision {number} of the register.")
        if self._source is None:
            self._entries_unchecked += not used.is_set_aside
            return
        if number not in self._links and isinstance(self._source, RegisterStore):  # saved while the audit ran
            for stored in self._source.between(max(self._links, default=0) + 1, number):
                self._examine(stored)
        self._should_end_at = max(self._should_end_at, number)
        link, following = self._links.get(number), self._links.get(number + 1)
        if link and link.is_compromised and not used.is_set_aside:
            add_remark(entry, f"It rests on revision {number}, which was signed with a compromised key.")
        if link is None:
            add_remark(entry, f"Its port data cannot be checked, since revision {number} is missing or not genuine.")
        elif link.digest != used.revision.sha256:
            add_finding(entry, ALTERED, f"It rests on another revision {number} than the register has.")
        elif following and (entry.number or 0) > following.last_entry:
            _add_finding(entry, DIFFERS, f"It rests on revision {number}, but revision {number + 1} came before it.")
        elif self._compare and not used.is_set_aside:
            self._compare_with(link, entry, used)

    def _read_port(self, contents: str) -> Port:
        assert self._source is not None
        with warnings.catch_warnings(action="ignore", category=InputWarning):  # they were for its author
            folder = folder_listed_in(contents, self._source.document)
            return read_port(folder / PORT_FILE, installed_catalogue(), in_part=True)

    def _compare_with(self, link: _Link, entry: AuditEntry, used: PortDataUsed) -> None:
        revision = f"revision {used.revision.number}"
        try:
            port = self._port(link.contents)
            differing, curves = [*other_port_data(used.transit, port)], [*other_curves(used.transit, port)]
        except UkcError as error:
            why = " ".join(str(error).split())
            _add_finding(entry, UNREPLAYABLE, f"Its port data cannot be compared with those of {revision}. {why}")
            return
        if curves and used.may_be_read_otherwise:
            add_remark(entry, f"The files of {revision} are now read otherwise for {listed(curves)}.")
            curves = []
        if found := sorted([*differing, *curves]):
            _add_finding(entry, DIFFERS, f"Its port data were not those of {revision}. They differ in {listed(found)}.")

    def check_against(self, checkpoint: Checkpoint, name: str) -> None:
        if self._source is None:
            return
        self._should_end_at = max(self._should_end_at, checkpoint.revision)
        if (link := self._links.get(checkpoint.revision)) and link.digest != checkpoint.revision_sha256:
            rewritten = f"It is not the revision that {name} vouches for: the register's history has been rewritten."
            self._fault(checkpoint.revision, ALTERED, rewritten)

    def findings(self) -> Iterator[AuditEntry]:
        yield from self._faults
        present = sorted(each for each in self._links if each > 0)
        for before, after in zip([0, *present], [*present, max([self._should_end_at, *present]) + 1], strict=True):
            if after - before > 1:
                which = (
                    f"Revision {before + 1} is" if after - before == 2 else f"Revisions {before + 1} to {after - 1} are"
                )
                yield AuditEntry(None, MISSING, f"{which} not in the register.", f"revision {before + 1}", kind=KIND)

    def notes(self) -> Iterator[str]:
        if self._entries_unchecked:
            yield "The port's register is not among reports, so their port data were not compared with its revisions."
        if self._links and (last := self._links[number := max(self._links)]):
            yield f"The register's last revision is number {number}, with the digest {last.digest}."


def _add_finding(entry: AuditEntry, outcome: str, sentence: str) -> None:
    """A graver finding of its own keeps its place."""
    add_finding(entry, outcome if entry.outcome in SOUND else entry.outcome, sentence)
