"""The port's register: importing, exporting, its history, and saving a change that has been looked at."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path, PurePosixPath
from typing import Any

from ukc.errors import InputError, NotGenuineError, Problem, bad_input
from ukc.extras import has_extra
from ukc.model.fields import LONGEST_NAME
from ukc.office.issuing import Office, validated_text
from ukc.office.port_basis import basis_of as basis_of, is_the_registers as is_the_registers
from ukc.office.rechecks import Rechecker, UpcomingTransit
from ukc.office.register import Proposal as Proposal
from ukc.office.reversals import reversals
from ukc.plugins.catalogue import installed_catalogue
from ukc.port.changes.ports import changes_between
from ukc.port.documents import gathered
from ukc.port.ports import PORT_FILE, Port, read_port
from ukc.port.stations import PortError
from ukc.reading.storage import check_absent, write_file
from ukc.record.envelopes import compromise
from ukc.record.revisions import Revision as Revision
from ukc.report.html import Letterhead, render_html
from ukc.report.layout import Document
from ukc.tides.accepted import FOLDER as ACCEPTED


def revision_as_json(revision: Revision) -> dict[str, Any]:
    shown = {"number", "at", "by", "reason", "changes", "confirmed", "takes_effect", "undoes"}
    return revision.model_dump(mode="json", include=shown)


def last_revision(office: Office) -> int:
    """0 if there is no register."""
    return office.register.store.head()[0]


def history(office: Office, first: int = 1, last: int | None = None) -> list[Revision]:
    """Oldest first."""
    newest = last_revision(office)
    return [each for each, _ in office.register.revisions(max(first, 1), min(newest if last is None else last, newest))]


def doubts_about(office: Office, revisions: Iterable[Revision]) -> list[str]:
    trust = office.keyring.trust()
    return [f"Revision {e.number}: {why}" for e in revisions if (why := compromise(e.key_id, e.at, trust)[1])]


def proposal_from_files(office: Office, port_file: Path, by: str = "") -> Proposal:
    catalogue, follows = installed_catalogue(), last_revision(office)
    port = read_port(port_file, catalogue)
    if port.problems:
        raise InputError(*port.problems)
    try_letterhead(Letterhead(port.logo, port.templates))
    proposal = office.register.propose(gathered(port, catalogue), follows, checking_what_is_stored=True)
    if lost := [each for each in changes_between(port, proposal.port, -math.inf, catalogue) if not each.is_cosmetic]:
        cause = f"The register would not hold the same port as these files. {lost[0].sentence}"
        raise bad_input(cause, "Put all its files into one folder, and try again.", port_file)
    return replace(proposal, changes=[*proposal.changes, *reversals(office.register, proposal, by)])


def try_letterhead(letterhead: Letterhead) -> None:
    """Before it is saved, so that a damaged picture or template cannot stop the issuing."""
    trial = Document("Trial", "trial", "", "Trial", "referred", "", [], [], "")
    render_html(trial, letterhead)
    if letterhead != Letterhead() and has_extra("pdf"):
        from ukc.report.pdf import render_pdf

        render_pdf(trial, letterhead)


def clearances_that_would_fail(office: Office, proposal: Proposal) -> list[UpcomingTransit]:
    """Those still to be sailed that hold now, or fail now for another reason."""
    try:
        before = office.register.current()
    except (PortError, NotGenuineError):
        before = None
    return clearances_lost(office, before, proposal.port)


def clearances_lost(office: Office, before: Port | None, after: Port) -> list[UpcomingTransit]:
    as_now = (
        {each.listing.id: each.recheck for each in Rechecker(office, before).still_to_be_sailed()} if before else {}
    )
    afterwards = Rechecker(office, after).still_to_be_sailed()
    return [e for e in afterwards if e.recheck.holds_now is False and e.recheck != as_now.get(e.listing.id)]


def save(office: Office, proposal: Proposal, *, by: str, reason: str, confirmed: str = "") -> Revision:
    who, why = validated_text(by, "by", LONGEST_NAME), validated_text(reason, "reason")
    if not proposal.changes:
        raise bad_input("Nothing would change.", "Change something first.")
    if not proposal.is_confirmed_by(confirmed):
        cause = f"Nothing was saved, since this must be confirmed. {' '.join(proposal.warnings)}"
        fix = f"If it is right, give the words “{proposal.words_to_confirm}” with the option 'confirm'."
        raise InputError(Problem(cause, fix, field="confirm"))
    return office.register.save(proposal, office.signer(), by=who, reason=why, demonstration=office.demonstration)


@dataclass(frozen=True)
class Export:
    revision: int
    port_file: Path
    files: list[Path]


def export(office: Office, folder: Path, number: int | None) -> Export:
    """Nothing is overwritten. The port file is written last, so that half an export is not taken for a port."""
    number = last_revision(office) if number is None else number
    stored = office.register.folder(number)
    names = sorted(stored.digests, key=lambda each: (each == PORT_FILE, each))
    for name in names:
        if PurePosixPath(name).is_absolute() or ".." in name.replace("\\", "/").split("/") or Path(name).drive:
            raise NotGenuineError(f"Revision {number} has a document whose path leads out of its folder.")
    # A ship or an accepted tide that was there before would become part of the port.
    check_absent(folder / each for each in sorted({name.partition("/")[0] for name in names} | {ACCEPTED}))
    return Export(number, folder / PORT_FILE, [write_file(folder / name, stored.read(name)) for name in names])
