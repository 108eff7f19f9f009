"""The archive as one ZIP of its original reports: a backup, and what an auditor takes away."""

import json
import re
import zipfile
from collections.abc import Iterator
from pathlib import Path

from ukc.archive.bundled_register import BundledRegister, write_register
from ukc.archive.entries import Entry
from ukc.archive.register_store import RegisterStore
from ukc.archive.store import Archive, Ledger
from ukc.engine.windows import Progress
from ukc.errors import ArchiveError, InputError, NotGenuineError, bad_input
from ukc.reading.storage import writing
from ukc.reading.zipped import ZIP_FAULTS
from ukc.record.checkpoints import Checkpoint, CompromisedKeyError, open_checkpoint, sign_checkpoint
from ukc.record.envelopes import LARGEST_REPORT, SignedPage
from ukc.record.keyring import Trust
from ukc.record.records import Record
from ukc.record.signing import Signer, UntrustedKeyError

FORMAT = 2
"""A bundle with no register is still written as format 1."""
MOST_ENTRIES = 500_000
_MOST_OF_A_REGISTER = 500_000
_CONTENTS, CHECKPOINT = "bundle.json", "checkpoint.json"
_REPORT = re.compile(r"reports/([0-9]{1,9})\.html")


def write_bundle(archive: Archive, path: Path, signer: Signer | None, progress: Progress | None = None) -> int:
    """With a signer it ends in a checkpoint, so that an auditor can tell that it is whole."""
    total, _ = archive.head()
    number, digest = 0, None
    with writing(path) as file, zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as bundle:
        for row in (row for rows in archive.batches() for row in rows):
            number += 1
            try:
                if row["number"] != number:
                    raise NotGenuineError("It is missing.")
                entry = Entry.from_row(row)
            except NotGenuineError as error:
                raise ArchiveError(
                    f"Entry {number} cannot be copied. {error} Run 'ukc audit', and keep a copy of the database itself."
                ) from None
            digest = entry.digest
            parts = {"html": entry.signed.to_html(), "pdf": entry.pdf, "pdf.sig": entry.pdf_signature}
            for suffix, content in parts.items():
                if content is not None:
                    bundle.writestr(f"reports/{number:07}.{suffix}", content)
            if progress:
                progress(number, total)
        # After the entries, so that every revision that one of them names is there.
        revision = write_register(RegisterStore(archive.database), bundle)
        contents = {"format": FORMAT, "revisions": revision[0]} if revision[0] else {"format": 1}
        bundle.writestr(_CONTENTS, json.dumps(contents | {"entries": number}))
        if signer:
            bundle.writestr(CHECKPOINT, sign_checkpoint(number, digest, signer, revision))
    return number


class Bundle:
    def __init__(self, path: Path) -> None:
        self.path = path
        try:
            self._zip = zipfile.ZipFile(path)
            contents = json.loads(self.read(_CONTENTS) or b"")
            self.last_number, newer = int(contents["entries"]), contents["format"] > FORMAT
            last_revision = int(contents.get("revisions", 0))
        except FileNotFoundError:
            raise bad_input("There is no such file.", "Check its name and folder.", path) from None
        except (*ZIP_FAULTS, OSError, ValueError, KeyError, TypeError, NotGenuineError):
            raise bad_input("This is not a whole ukc bundle.", "Use a file from 'ukc archive backup'.", path) from None
        if newer:
            raise bad_input("This bundle was written by a newer ukc.", "Upgrade ukc.", path)
        if len(self._zip.filelist) > 3 * MOST_ENTRIES + _MOST_OF_A_REGISTER:
            raise bad_input(
                f"This bundle has more than the limit of {MOST_ENTRIES:,} entries.", "Audit the archive itself.", path
            )
        names = self._zip.namelist()
        self.reports = sorted(filter(_REPORT.fullmatch, set(names)))
        self.register = BundledRegister(names, self.read, last_revision)
        known = {
            *self.register.members,
            _CONTENTS,
            CHECKPOINT,
            *(n.removesuffix("html") + end for n in self.reports for end in ("html", "pdf", "pdf.sig")),
        }
        self.strays = [name for name in names if name not in known and not name.endswith("/")]
        """Members that no signature vouches for."""
        if len(set(names)) < len(names):
            self.strays.append("two members with one name")

    def close(self) -> None:
        self._zip.close()

    def read(self, name: str) -> bytes | None:
        try:
            if self._zip.getinfo(name).file_size > LARGEST_REPORT:
                raise NotGenuineError("It is larger than any report.")
            return self._zip.read(name)
        except KeyError:
            return None
        except (*ZIP_FAULTS, OSError, ValueError):
            raise NotGenuineError("Its stored bytes are damaged.") from None

    def entry(self, name: str) -> Entry:
        stem = name.removesuffix("html")
        return Entry(SignedPage.from_html(self.read(name) or b""), self.read(f"{stem}pdf"), self.read(f"{stem}pdf.sig"))

    def __iter__(self) -> Iterator[str]:
        return iter(self.reports)


def checked_entries(bundle: Bundle, trust: Trust, progress: Progress | None = None) -> Iterator[tuple[Entry, Record]]:
    """In order. It raises NotGenuineError at the first bad signature or link, or at the end if the bundle is short."""
    number, digest = 0, None
    for number, name in enumerate(bundle, 1):
        try:
            entry = bundle.entry(name)
            record = entry.opened(trust)
            if (record.number, record.previous_sha256) != (number, digest):
                raise NotGenuineError("It does not follow the entry before it.")
        except NotGenuineError as error:
            raise type(error)(f"Entry {number} cannot be relied on. {error}") from None
        yield entry, record
        digest = entry.digest
        if progress:
            progress(number, len(bundle.reports))
    if number != bundle.last_number:
        raise NotGenuineError(f"The bundle ends at entry {number}, and should go on to entry {bundle.last_number}.")
    own = _own_checkpoint(bundle, trust)
    if own and (own.number, own.record_sha256) != (number, digest):
        raise NotGenuineError(f"The bundle's own checkpoint is for another history, of {own.number} entries.")


def _own_checkpoint(bundle: Bundle, trust: Trust) -> Checkpoint | None:
    try:
        return open_checkpoint(content, CHECKPOINT, trust) if (content := bundle.read(CHECKPOINT)) else None
    except CompromisedKeyError:
        return None  # it may have been made honestly before the loss was known
    except NotGenuineError as error:
        raise type(error)(f"The bundle's own checkpoint cannot be relied on. {error}") from None


def restore(bundle: Bundle, archive: Archive, trust: Trust, progress: Progress | None = None) -> int:
    """Into an empty archive, all or nothing."""
    with archive.database.writing() as connection:
        ledger = Ledger(connection)
        if ledger.head()[0] or ledger.last_revision()[0]:
            fix = "Restore into an empty one: another UKC_HOME or UKC_DATABASE_URL."
            raise bad_input(f"The archive at {archive.database.name} already has entries or a register.", fix)
        try:
            revisions = bundle.register.restore_into(connection, trust)
            own = _own_checkpoint(bundle, trust)
            if own and (own.revision, own.revision_sha256) != ledger.last_revision():
                raise NotGenuineError(
                    f"The bundle's own checkpoint is for another register, of {own.revision} revisions."
                )
            for entry, record in checked_entries(bundle, trust, progress):
                if (named := record.revision) and revisions.get(named.number) != named.sha256:
                    raise NotGenuineError(f"Entry {record.number} rests on a revision {named.number} that is not here.")
                ledger.append(entry, record)
        except NotGenuineError as error:
            raise unusable(bundle, error, "Nothing was restored.") from None
    return bundle.last_number


def unusable(bundle: Bundle, error: NotGenuineError, outcome: str) -> InputError:
    if isinstance(error, UntrustedKeyError):
        return bad_input(str(error), f"{outcome} Give the key's file with the option 'trust'.", bundle.path)
    return bad_input(str(error), f"{outcome} 'ukc audit' on this file lists every fault.", bundle.path)
