"""Issues clearances and decisions: signs each, stores it, and only then hands it over."""

import getpass
import os
import threading
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from ukc.archive.database import Database, database_url
from ukc.archive.entries import PDF, Entry, Listing, is_same_ship, pdf_statement, searchable
from ukc.archive.store import DISPENSED, WITHDRAWN, Archive, Ledger
from ukc.engine.advice import AssessedTransit
from ukc.errors import ArchiveError, BadValueError, ConflictError, InputError, NotGenuineError, Problem
from ukc.extras import has_extra, need_extra
from ukc.model.fields import LONGEST_NAME, LONGEST_PROSE, read_text
from ukc.model.ship import Ship
from ukc.office.card_links import with_its_link
from ukc.office.downgrades import check_no_erratum_is_lacking
from ukc.office.port_basis import PortBasis
from ukc.office.register import Register
from ukc.plugins.catalogue import check_unchanged
from ukc.reading.storage import write_file
from ukc.record.composing import Composer
from ukc.record.envelopes import SignedPage, sign_record
from ukc.record.keyring import Keyring, KnownKey
from ukc.record.records import CLEARANCE, DISPENSATION, ErrataByOwner, Record, RevisionNamed, Subject, subject_of
from ukc.record.signing import Signer, sha256
from ukc.report.clearance import clearance_document
from ukc.report.decision import dispensation_document, revocation_document
from ukc.report.html import Letterhead, render_html
from ukc.report.layout import Document

MOST_CONDITIONS = 30


@dataclass(frozen=True)
class SigningRequest:
    """With the key of an earlier entry, that one is returned and nothing is issued."""

    key: str | None = None
    sha256: str | None = None
    """Of what was asked, to tell a retry from another use of the key."""

    @property
    def in_a_record(self) -> dict[str, object]:
        return {"request_key": self.key, "request_sha256": self.sha256}


NO_REQUEST = SigningRequest()


@dataclass(frozen=True)
class Stored:
    record: Record
    entry: Entry
    is_new: bool = True

    @property
    def file_name(self) -> str:
        return f"{self.record.kind}-{self.record.id}"

    @property
    def reports(self) -> dict[str, bytes]:
        """Each file as it was issued, by its suffix."""
        reports = {"html": self.entry.signed.to_html()}
        if self.entry.pdf:
            reports["pdf"] = self.entry.pdf
        return reports

    def write(self, folder: Path) -> list[Path]:
        return [write_file(folder / f"{self.file_name}.{suffix}", content) for suffix, content in self.reports.items()]


def validated_text(text: str | None, field: str, longest: int = LONGEST_PROSE) -> str:
    try:
        return read_text(text or "", longest)
    except BadValueError as error:
        raise InputError(error.at(field=field)) from None


def _issuer(name: str | None) -> str:
    if name is None and not (name := os.environ.get("UKC_ISSUER")):
        try:
            name = f"{getpass.getuser()} (login name)"
        except (KeyError, OSError):
            raise InputError(
                Problem("It is not known who is issuing this.", "Give a name with the option 'by'.")
            ) from None
    return validated_text(name, "by", LONGEST_NAME)


def _conflict(cause: str, fix: str) -> ConflictError:
    return ConflictError(Problem(cause, fix))


class Office:
    def __init__(
        self,
        home: Path,
        *,
        pdf: bool | None = None,
        demonstration: bool = False,
        passphrase: Callable[[], str | None] = lambda: None,
        database: Database | None = None,
    ) -> None:
        """`pdf` None writes one wherever that extra is installed. `passphrase` asks for it if the key has one."""
        self.home = home
        self.keyring = Keyring(home)
        self.archive = Archive(database or Database(database_url(home)))
        self.register = Register(self.archive, self.keyring)
        if pdf:
            need_extra("pdf", "Writing a PDF")
        self._pdf = has_extra("pdf") if pdf is None else pdf
        self.demonstration = demonstration
        self._passphrase = passphrase
        self._signer: Signer | None = None
        self._unlocking = threading.Lock()
        self.new_key: KnownKey | None = None
        """Set if this office had to make the first key."""

    def close(self) -> None:
        self.archive.database.close()

    def signer(self) -> Signer:
        with self._unlocking:
            secret = os.environ.get("UKC_KEY_PASSPHRASE")
            if (key := self.keyring.signing_key) is None:
                self.new_key = self.keyring.create(passphrase=secret)
            # A server that runs for months must notice a rotation or a compromise.
            if not (self._signer and key and key.id == self._signer.public.id and not key.compromised_from):
                self._signer = self.keyring.signer(lambda: secret or self._passphrase())
            return self._signer

    def clear(
        self,
        assessed: AssessedTransit,
        letterhead: Letterhead,
        *,
        by: str | None,
        basis: PortBasis | None = None,
        from_ship_file: list[str] | None = None,
        request: SigningRequest = NO_REQUEST,
        supersedes: str | None = None,
        reason: str | None = None,
    ) -> Stored:
        if request.key and (earlier := self.already_issued(request.key)):
            return earlier
        record = self._composer(by).clearance(assessed)
        record = record.model_copy(update=request.in_a_record | {"from_ship_file": from_ship_file})
        record = record.model_copy(update=basis.in_a_record if basis else {})
        if supersedes:
            subject = self._subject(supersedes, CLEARANCE)[1]
            _check_same_ship(subject, assessed.transit.ship)
            record = record.model_copy(update={"subject": subject, "reason": validated_text(reason, "reason")})
        document = clearance_document(record, assessed.transit, assessed.assessment, assessed.squat_curves)
        check_unchanged(assessed.rulebook.plugins)
        return self._store(record, document, letterhead, record.made_with)

    def already_issued(self, request_key: str) -> Stored | None:
        listing = self.archive.requested_as(request_key)
        return self.fetch(listing.number)[1] if listing else None

    def dispense(
        self,
        reference: str,
        today: AssessedTransit,
        letterhead: Letterhead,
        *,
        by: str,
        reason: str,
        conditions: Sequence[str],
        basis: PortBasis | None = None,
        request: SigningRequest = NO_REQUEST,
    ) -> Stored:
        """`today` is her transit as it has just been assessed again, and found fit for a dispensation."""
        subject = self._subject(reference, CLEARANCE)[1]
        if not 1 <= len(conditions) <= MOST_CONDITIONS:
            fix = f"Give 1 to {MOST_CONDITIONS}, such as the tugs or the speed that you require."
            raise InputError(Problem("A dispensation needs its conditions.", fix, field="conditions"))
        grounds = validated_text(reason, "reason")
        terms = [validated_text(each, "conditions") for each in conditions]
        record = self._composer(by).dispensation(subject, grounds, terms, today)
        record = record.model_copy(update=request.in_a_record)
        record = record.model_copy(update=basis.in_a_record if basis else {})
        rulebook = today.rulebook
        running = record.made_with | {
            name: [each.id for each in rulebook.catalogue.errata_of(name)]
            for name in (*rulebook.formulas, *rulebook.plugin_quantities)
        }
        check_unchanged(rulebook.plugins)
        return self._store(record, dispensation_document(record, today.transit, today.assessment), letterhead, running)

    def revoke(
        self, reference: str, letterhead: Letterhead, *, by: str, reason: str, request: SigningRequest = NO_REQUEST
    ) -> Stored:
        subject = self._subject(reference, CLEARANCE, DISPENSATION)[1]
        grounds = validated_text(reason, "reason")
        record = self._composer(by).revocation(subject, grounds).model_copy(update=request.in_a_record)
        # Withdrawing is always safe, so code that is out of date may do it.
        return self._store(record, revocation_document(record), letterhead, None)

    def fetch(self, reference: str | int) -> tuple[Listing, Stored]:
        """An entry whose signature has been checked."""
        try:
            listing, entry = self.archive.fetch(reference)
            record = entry.opened(self.keyring.trust())
            if any(getattr(listing, key, value) != value for key, value in searchable(record, entry.digest).items()):
                raise NotGenuineError("It is filed under other details than its signed record has.")
        except NotGenuineError as error:
            raise NotGenuineError(f"Entry {reference} of the archive fails its check. {error}") from None
        return listing, Stored(record, entry, is_new=False)

    def _subject(self, reference: str, *kinds: str) -> tuple[Record, Subject]:
        stored = self.fetch(reference)[1]
        if stored.record.kind not in kinds:
            raise _conflict(f"{stored.record.id} is a {stored.record.kind}.", f"Name a {' or '.join(kinds)}.")
        return stored.record, subject_of(stored.record, stored.entry.digest)

    def _composer(self, by: str | None) -> Composer:
        return Composer(_issuer(by), self.signer().public.id, demonstration=self.demonstration)

    def _store(
        self, record: Record, document: Document, letterhead: Letterhead, running: ErrataByOwner | None
    ) -> Stored:
        """`running` has the errata of the code that must be up to date for this to be signed."""
        # All that can be is done before taking the lock, and all that can fail before storing.
        signer = self.signer()
        document = with_its_link(document, record)
        page = render_html(document, letterhead)
        record = record.model_copy(update={"page_sha256": sha256(page), "key_id": signer.public.id})
        if self._pdf:
            from ukc.record.pdf_signing import PdfSigner
            from ukc.report.pdf import render_pdf

            body, pdf_signer = render_pdf(document, letterhead), PdfSigner(signer)
            record = record.model_copy(update={"pdf_certificate_sha256": pdf_signer.certificate_sha256})
        try:
            if running:
                check_no_erratum_is_lacking(self.archive, self.keyring, record.key_id, running)
            with self.archive.writing() as ledger:
                twin = ledger.requested_as(record.request_key) if record.request_key else None
                if twin is None:
                    if record.subject:
                        _check_still_open(record.kind, ledger.listing(record.subject.id))
                    _check_still_the_newest(record.revision or record.revision_set_aside, ledger)
                    last_number, last_digest = ledger.head()
                    record = record.model_copy(update={"number": last_number + 1, "previous_sha256": last_digest})
                    entry = Entry(SignedPage(page, sign_record(record, signer)))
                    if self._pdf:
                        pdf = pdf_signer.sign(body, entry.signed.envelope)
                        entry = Entry(entry.signed, pdf, signer.sign(PDF, pdf_statement(entry.digest, pdf)).signature)
                    ledger.append(entry, record)
        except ArchiveError as error:
            message = f"Nothing was issued. {error}"
            if record.number:
                message += f" If the link broke at the last moment it may be stored: look for {record.id}."
            raise ArchiveError(message) from None
        if twin:
            return self.fetch(twin.number)[1]
        return Stored(record, entry)


def _check_same_ship(subject: Subject, ship: Ship) -> None:
    if not is_same_ship(subject.ship, subject.imo, ship.name, ship.imo):
        raise _conflict(f"{subject.id} is for {subject.ship}, not {ship.name}.", "Check the reference.")


def _check_still_the_newest(revision: RevisionNamed | None, ledger: Ledger) -> None:
    if revision and ledger.last_revision() != (revision.number, revision.sha256):
        cause = f"She was assessed on revision {revision.number} of the port's register, which is not its newest."
        raise _conflict(cause, "Assess the transit again.")


def _check_still_open(kind: str, subject: Listing | None) -> None:
    assert subject is not None
    if subject.status in WITHDRAWN or (subject.status == DISPENSED and kind == DISPENSATION):
        raise _conflict(f"{subject.id} has already been {subject.status}.", "Look at what followed it in the archive.")
