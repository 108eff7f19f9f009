"""The port's register: its documents in the archive's database, and a signed revision for every change."""

import threading
import time
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING

from ukc.archive.contents import documents_not_yet_seen, folder_listed_in, lists_of
from ukc.archive.database import Database, database_url
from ukc.archive.register_store import RegisterStore, StoredRevision, add_documents, add_revision, last_revision
from ukc.archive.store import Archive, Ledger
from ukc.errors import ArchiveError, ConflictError, InputError, NotFoundError, NotGenuineError, Problem
from ukc.plugins.catalogue import Catalogue, installed_catalogue
from ukc.port.ports import PORT_FILE, Port, RevisionUsed, read_port
from ukc.port.stations import PortError
from ukc.reading.stored_files import StoredFolder
from ukc.record.envelopes import compromise
from ukc.record.keyring import Keyring
from ukc.record.revisions import FORMAT, Revision, sign_revision
from ukc.record.signing import Signer
from ukc.version import __version__

if TYPE_CHECKING:
    from ukc.port.changes.sentences import Change

_RESTORE = "Run 'ukc audit', and restore the archive from a backup."


@dataclass(frozen=True)
class Proposal:
    """A valid state of the port, and how it differs from the revision that it would follow."""

    follows: int
    folder: StoredFolder
    port: Port
    changes: list["Change"]
    takes_effect: datetime | None = None
    undoes: int | None = None
    request_key: str | None = None

    @property
    def warnings(self) -> list[str]:
        return list(dict.fromkeys(each.warning for each in self.changes if each.gives))

    @property
    def words_to_confirm(self) -> str:
        return " and ".join(sorted({each.gives for each in self.changes if each.gives}, reverse=True))

    def is_confirmed_by(self, typed: str) -> bool:
        said = " ".join(typed.casefold().split())
        return all(each.gives in said for each in self.changes if each.gives)


class Register:
    def __init__(self, archive: Archive, keyring: Keyring) -> None:
        self.database, self._keyring = archive.database, keyring
        self.store = RegisterStore(archive.database)
        self._reading = threading.Lock()
        self._folder_listed_in = lru_cache(maxsize=16)(lambda digest: folder_listed_in(digest, self.store.document))
        self._opened = lru_cache(maxsize=256)(self._open)
        self._port_of = lru_cache(maxsize=16)(self._read_port)

    def close(self) -> None:
        """A ship that is asked for afterwards opens the database again."""
        self.database.close()

    def _open(self, stored: StoredRevision, _trusted_keys: frozenset[str]) -> tuple[Revision, str]:
        return stored.opened(self._keyring.trust())

    def revisions(self, first: int, last: int) -> list[tuple[Revision, str]]:
        """Oldest first, each with its digest. Their signatures and the links between them are checked."""
        found: list[tuple[Revision, str]] = []
        trusted, stored = frozenset(self._keyring.trust()), self.store.between(first, last)
        for number in range(first, last + 1):
            try:
                if (row := next(stored, None)) is None or row.number != number:
                    raise NotGenuineError("It is missing.")
                revision, digest = self._opened(row, trusted)
                if found and revision.previous_sha256 != found[-1][1]:
                    raise NotGenuineError("It does not follow the one before it.")
            except NotGenuineError as error:
                raise type(error)(f"Revision {number} of the port's register fails its check. {error}") from None
            found.append((revision, digest))
        return found

    def revision(self, number: int) -> tuple[Revision, str]:
        last = self.store.head()[0]
        if not 1 <= number <= last:
            fix = f"Its revisions are 1 to {last}." if last else "Start it with 'ukc port import', or on the desk."
            raise NotFoundError(
                Problem(f"The register has no revision {number}." if last else "There is no register.", fix)
            )
        return self.revisions(number, number)[0]

    def folder(self, number: int) -> StoredFolder:
        return self._folder_listed_in(self.revision(number)[0].contents_sha256)

    def port_at(self, number: int) -> Port:
        with self._reading:
            return self._port_of(number, None, installed_catalogue())[0]

    def current(self) -> Port | None:
        """None until the first revision."""
        number, digest = self.store.head()
        if not number:
            return None
        with self._reading:
            port, revision = self._port_of(number, digest, installed_catalogue())
        trust = self._keyring.trust()
        if revision.key_id not in trust or compromise(revision.key_id, revision.at, trust)[0]:
            raise PortError(
                f"Revision {number} of the port's register was signed with a key that was compromised by then, so "
                "nothing can be assessed. Export it, check every figure, and import it with a new key."
            )
        return port

    def _read_port(self, number: int, _filed_as: str | None, catalogue: Catalogue) -> tuple[Port, Revision]:
        revision, digest = self.revision(number)
        try:
            port = read_port(self._folder_listed_in(revision.contents_sha256) / PORT_FILE, catalogue, in_part=True)
        except NotGenuineError as error:
            raise NotGenuineError(f"{error} Nothing can be assessed on revision {number}. {_RESTORE}") from None
        except InputError as error:
            raise PortError(
                f"Revision {number} of the port's register cannot be read with what is installed here, so nothing can "
                f"be assessed. Install what it needs, or else export it, correct it and import it.\n{error}"
            ) from None
        return replace(port, revision=RevisionUsed(number, digest)), revision

    def propose(self, folder: StoredFolder, follows: int, *, checking_what_is_stored: bool = False) -> Proposal:
        """It raises an InputError unless these documents make a valid port.

        A part that the newest revision has too, and that can no longer be read here, does not hold up a new shoal.
        """
        from ukc.port.changes.ports import changes_between
        from ukc.port.changes.sentences import MORE_WATER, Change
        from ukc.port.documents import with_only_what_is_needed

        catalogue = installed_catalogue()
        port = read_port(folder / PORT_FILE, catalogue, in_part=True)
        if problems := self._new_among(port.problems):
            raise InputError(*problems)
        folder = with_only_what_is_needed(folder, port, catalogue)
        try:
            if checking_what_is_stored:
                self._check_what_is_stored(folder, follows)
            before = self.current()
            if (before.revision.number if before and before.revision else 0) != follows:
                raise _changed_meanwhile()
            changes = changes_between(before, port, time.time(), catalogue)
        except (PortError, NotGenuineError):
            warning = f"Revision {follows} cannot be relied on, so it is not known whether this gives more water."
            changes = [Change(warning, MORE_WATER, warning), *changes_between(None, port, time.time(), catalogue)]
        if not changes and (reworded := _files_that_differ(self.folder(follows), folder)):
            changes = [Change(f"The text changes, but not its meaning, in {', '.join(reworded)}.", is_cosmetic=True)]
        return Proposal(follows, folder, port, changes)

    def _check_what_is_stored(self, folder: StoredFolder, newest: int) -> None:
        """A missing document is stored again by an import, but one that was changed cannot be replaced."""
        if self.store.changed_among([*folder.digests.values(), *lists_of(folder)[1]]):
            raise ArchiveError(f"Nothing was saved. The register has a changed copy of one of these files. {_RESTORE}")
        if newest:
            for _ in documents_not_yet_seen(self.revision(newest)[0].contents_sha256, self.store.document, set()):
                pass  # reading one checks it

    def _new_among(self, problems: list[Problem]) -> list[Problem]:
        known = []
        with suppress(PortError, NotGenuineError):
            if problems and (newest := self.current()):
                known = [(each.file, each.cause) for each in newest.broken_parts if each.file != PORT_FILE]
        return [each for each in problems if (each.file, each.cause) not in known]

    def save(self, proposal: Proposal, signer: Signer, *, by: str, reason: str, demonstration: bool) -> Revision:
        """All in one transaction, so a crash leaves the revision before it whole."""
        main_list, lists = lists_of(proposal.folder)
        names = []
        with suppress(NotGenuineError, NotFoundError):
            names = self.revision(proposal.follows)[0].port_names
        lacking = self.store.lacking_among(proposal.folder.digests.values())
        contents = lists | {each: proposal.folder.fetch(each) for each in lacking}
        with self.database.writing() as connection:
            last_number, last_digest = last_revision(connection)
            if last_number != proposal.follows:
                raise _changed_meanwhile()
            revision = Revision(
                format=FORMAT,
                number=last_number + 1,
                previous_sha256=last_digest,
                at=datetime.now(UTC).isoformat(timespec="seconds"),
                by=by,
                reason=reason,
                changes=[each.sentence for each in proposal.changes],
                confirmed=proposal.warnings,
                takes_effect=proposal.takes_effect.isoformat() if proposal.takes_effect else None,
                undoes=proposal.undoes,
                request_key=proposal.request_key,
                port_names=[*(each for each in names if each != proposal.port.name), proposal.port.name],
                contents_sha256=main_list,
                last_entry=Ledger(connection).head()[0],
                key_id=signer.public.id,
                demonstration=demonstration,
                ukc_version=__version__,
            )
            add_documents(connection, contents)
            add_revision(connection, revision.number, sign_revision(revision, signer))
        return revision


def open_register(home: Path) -> Register:
    """By itself, for a caller that signs nothing."""
    return Register(Archive(Database(database_url(home))), Keyring(home))


def _files_that_differ(old: StoredFolder, new: StoredFolder) -> list[str]:
    names = sorted({*old.digests, *new.digests})
    differing = [each for each in names if old.digests.get(each) != new.digests.get(each)]
    return [*differing[:10], f"{len(differing) - 10:,} more"] if len(differing) > 10 else differing


def _changed_meanwhile() -> ConflictError:
    return ConflictError(Problem("Nothing was saved. Someone else has just changed the port.", "Look at it again."))
