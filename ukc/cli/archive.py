"""archive, dispense and revoke."""

from dataclasses import asdict
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ukc.cli import options as o
from ukc.cli.options import examples, new_group, open_office
from ukc.cli.output import announce_new_key, print_json, progress_bar, say, show_blocks, show_table, show_warnings, warn
from ukc.errors import bad_input

if TYPE_CHECKING:
    from ukc.api.archive import Listing, OpenedEntry
    from ukc.api.issuing import Stored
    from ukc.api.ports import Port
    from ukc.api.rechecks import Recheck, Rechecker

app = new_group()
group = new_group("Search, copy and back up what has been issued.")
app.add_typer(group, name="archive")
Reference = Annotated[str, typer.Argument(metavar="ID", help="An entry's id, or its number.")]
By = Annotated[str, typer.Option(help="Who decides.")]
Reason = Annotated[str, typer.Option(help="Why.")]
LetterheadPort = Annotated[Path | None, typer.Option("--port", help="A port file, for its logo and templates.")]


class Verdict(StrEnum):
    APPROVED = "approved"
    REFUSED = "refused"
    REFERRED = "referred"


class Status(StrEnum):
    STANDING = "standing"
    DISPENSED = "dispensed"
    REVOKED = "revoked"
    SUPERSEDED = "superseded"


class Kind(StrEnum):
    CLEARANCE = "clearance"
    DISPENSATION = "dispensation"
    REVOCATION = "revocation"


@group.command(
    "search",
    epilog=examples(
        "archive search --ship trader --from 2027-01-01 --verdict refused",
        "archive search bundle.zip --trust port.pem --ship trader",
    ),
)
@group.command("list", epilog=examples("archive list", "archive list --limit 0 --csv everything.csv"))
def search(
    bundle: Annotated[Path | None, typer.Argument(help="A bundle to search; by default, the archive.")] = None,
    ship: Annotated[str | None, typer.Option(help="Part of the ship's name.")] = None,
    imo: Annotated[str | None, typer.Option(help="Her IMO number.")] = None,
    start: Annotated[str | None, typer.Option("--from", help="Departing from this day (UTC) or time.")] = None,
    end: Annotated[str | None, typer.Option("--to", help="Departing up to this day (UTC) or time.")] = None,
    verdict: Annotated[Verdict | None, typer.Option(help="The computed verdict.")] = None,
    policy: Annotated[str | None, typer.Option(help="Part of a policy's name.")] = None,
    reference: Annotated[str | None, typer.Option(help="An entry's number, or any part of its id.")] = None,
    status: Annotated[Status | None, typer.Option(help="What has become of it.")] = None,
    kind: Annotated[Kind | None, typer.Option(help="A refusal or a referral counts as a clearance.")] = None,
    port: o.PortNow = None,
    limit: Annotated[int, typer.Option(min=0, max=10**9, help="At most this many; 0 for all.")] = 50,
    trust: o.Trust = None,
    csv: o.Csv = None,
    json: o.Json = False,
) -> None:
    """List entries, newest first: all, or those that match."""
    from dataclasses import astuple, fields

    from ukc.api import archive
    from ukc.api.installation import write_file
    from ukc.api.rechecks import Recheck, rechecker_for
    from ukc.report.csv_text import as_csv

    query = archive.Query(
        ship=ship,
        imo=imo,
        verdict=verdict,
        policy=policy,
        reference=reference,
        status=status,
        kind=kind,
        start=start,
        end=end,
    )
    if bundle and not bundle.suffix and not bundle.exists():
        raise bad_input("There is no such bundle.", "To search for a ship, give her name with --ship.", bundle)
    if bundle:
        with progress_bar("Checking") as progress:
            found = archive.search_in_bundle(open_office(), bundle, query, limit, trust or (), progress)
        rechecked = [(each, Recheck.by_status_alone(each.status)) for each in found.entries]
    elif trust:
        raise bad_input("--trust is for searching a bundle, and none is named.", "Name one, or leave that out.")
    else:
        office = open_office()
        found, rechecker = archive.search(office, query, limit), rechecker_for(office, port)
        rechecked = [(each, rechecker.recheck(each)) for each in found.entries]
    if csv:
        head = [*(each.name for each in fields(archive.Listing)), "holds_now"]
        write_file(csv, as_csv(head, [(*astuple(each), now.holds_now) for each, now in rechecked]))
    if json:
        entries = [asdict(each) | now.to_json() for each, now in rechecked]
        print_json({"entries": entries, "more": found.continues_before is not None})
    elif found.entries:
        _show_listings(rechecked)
    else:
        say("No entry was found.")
    if found.continues_before is not None:
        warn(f"These are the newest {limit}. --limit 0 gives all.")


def _show_listings(entries: list[tuple["Listing", "Recheck"]]) -> None:
    from ukc.report.entry_facts import name_of_entry
    from ukc.report.layout import Line, Table

    lines = []
    for each, now in entries:
        departs, verdict = each.departure[:16].replace("T", " "), each.verdict if each.kind == "clearance" else ""
        kind, status = name_of_entry(each.kind, each.verdict), "" if each.kind == "revocation" else each.status
        if is_flagged := _is_flagged(each, now):
            status += ", NO LONGER HOLDS"
        elif now.is_unknown:
            status += ", not checked"
        cells = [str(each.number), each.id, kind, each.ship, departs, verdict, status]
        lines.append(Line(cells, "failed" if is_flagged else ""))
    show_table(Table(["No.", "Reference", "Kind", "Ship", "Departs, UTC", "Verdict", "Status"], lines, (0,)))


def _is_flagged(listing: "Listing", now: "Recheck") -> bool:
    return now.holds_now is False and listing.status in (Status.STANDING, Status.DISPENSED)


@group.command(epilog=examples("archive show 20270115-7K2M-Q9XD", "archive show 12 --json"))
def show(reference: Reference, port: o.PortNow = None, json: o.Json = False) -> None:
    """Show one entry, after checking its signature."""
    from ukc.report.entry_facts import entry_blocks

    entry, rechecker = _open(reference, port)
    if json:
        print_json(entry.to_json(rechecker))
    else:
        status = entry.listing.status
        if _is_flagged(entry.listing, rechecker.recheck(entry.listing)):
            status += ", but it NO LONGER HOLDS"
        show_blocks(entry_blocks(entry.stored.record, status, [each.id for each in entry.followed_by]))


@group.command(epilog=examples("archive get 20270115-7K2M-Q9XD --out reports"))
def get(reference: Reference, out: o.Out = Path("reports"), json: o.Json = False) -> None:
    """Write an entry's files again, byte for byte as they were issued."""
    _hand_over(_open(reference, None)[0].stored, out, json)


def _open(reference: str, port: Path | None) -> tuple["OpenedEntry", "Rechecker"]:
    from ukc.api.archive import open_entry
    from ukc.api.rechecks import rechecker_for

    office = open_office()
    entry, rechecker = open_entry(office, reference), rechecker_for(office, port)
    if (now := rechecker.recheck(entry.listing)).reasons:
        heading = "it is not known whether this still holds" if now.is_unknown else "this no longer holds"
        warn(f"Warning: {heading}. {' '.join(now.reasons)}")
    if entry.hindsight.not_given_today:
        warn(f"Warning: this would not be given today. {entry.hindsight.not_given_today}")
    show_warnings(entry.hindsight.warnings)
    return entry, rechecker


def _hand_over(stored: "Stored", out: Path, json: bool) -> None:
    from ukc.api.issuing import written_out
    from ukc.report.entry_facts import name_of_entry

    record, files = stored.record, written_out(stored, out)
    if json:
        print_json({"id": record.id, "number": record.number, "kind": record.kind, "files": files})
        return
    say(f"{name_of_entry(record.kind, record.facts.verdict).title()} {record.id}, entry {record.number}:", "bold")
    for file in files:
        say(f"  {file}")


def _and_revision(number: int) -> str:
    return f" and revision {number} of the register" if number else ""


@group.command(epilog=examples("archive checkpoint --out checkpoint.json"))
def checkpoint(
    out: Annotated[Path | None, typer.Option(help="The file to write; by default checkpoint-NUMBER.json.")] = None,
    json: o.Json = False,
) -> None:
    """Sign a statement of where the archive ends, to keep somewhere else."""
    from ukc.api.archive import write_checkpoint

    office = open_office()
    written = write_checkpoint(office, out)
    announce_new_key(office)
    if json:
        print_json(asdict(written))
    else:
        advice = "Keep it where whoever can change the archive cannot change it."
        say(f"Wrote {written.file}, after entry {written.number}{_and_revision(written.revision)}. {advice}")


@group.command("export", epilog=examples("archive export for-the-auditor.zip"))
@group.command("backup", epilog=examples("archive backup 2027-01-15.zip"))
def backup(file: Annotated[Path, typer.Argument(help="The ZIP file to write.")], json: o.Json = False) -> None:
    """Write the whole archive as one bundle, to restore or to audit elsewhere. It holds no keys."""
    from ukc.api.archive import back_up

    with progress_bar("Copying") as progress:
        done = back_up(open_office(), file, progress)
    show_warnings(done.warnings)
    if json:
        print_json({"entries": done.entries, "revisions": done.revisions, "file": file})
    else:
        keys = f"The keys are not in it: they are in {done.keys_folder}"
        say(f"Wrote {file}, up to entry {done.entries}{_and_revision(done.revisions)}. {keys}")


@group.command(epilog=examples("archive restore 2027-01-15.zip --trust port.pem"))
def restore(
    file: Annotated[Path, typer.Argument(help="A bundle from 'ukc archive backup'.")],
    trust: o.Trust = None,
    json: o.Json = False,
) -> None:
    """Fill an empty archive, SQLite or PostgreSQL, from a bundle. Every entry is checked first."""
    from ukc.api import archive

    with progress_bar("Restoring") as progress:
        done = archive.restore(open_office(), file, trust or (), progress)
    show_warnings(done.warnings)
    if json:
        print_json({"entries": done.entries, "revisions": done.revisions})
        return
    say(f"Restored the archive, up to entry {done.entries}{_and_revision(done.revisions)}, to {done.archive}.")
    for key in trust or ():
        say(f"To open them without --trust, run: ukc keys trust {key}")


def _port(file: Path | None) -> "Port | None":
    from ukc.api.ports import load_port

    return load_port(file) if file else None


@app.command(
    epilog=examples('dispense 12 --by "Harbour master" --reason "Fresh soundings" --condition "Two tugs attend"')
)
def dispense(
    reference: Reference,
    by: By,
    reason: Reason,
    condition: Annotated[list[str], typer.Option(help="What she must do. Repeatable.")],
    out: o.Out = Path("reports"),
    pdf: o.Pdf = None,
    port: Annotated[
        Path | None, typer.Option(help="The port file to assess her on again; by default, the register or her own.")
    ] = None,
    despite_register: o.DespiteRegister = False,
    json: o.Json = False,
) -> None:
    """Allow a referred or refused transit on your own authority, unless she might touch bottom or strike."""
    from ukc.api import dispensations, issuing

    issuing.check_writable(out)
    office = open_office(pdf)
    stored = dispensations.dispense(
        office, reference, _port(port), by=by, reason=reason, conditions=condition, despite_register=despite_register
    )
    announce_new_key(office)
    _hand_over(stored, out, json)


@app.command(epilog=examples('revoke 20270115-7K2M-Q9XD --by "Harbour master" --reason "Tide 0.4 m below prediction"'))
def revoke(
    reference: Reference,
    by: By,
    reason: Reason,
    out: o.Out = Path("reports"),
    pdf: o.Pdf = None,
    port: LetterheadPort = None,
    json: o.Json = False,
) -> None:
    """Withdraw a clearance or a dispensation. To replace one, use 'ukc clear --supersedes'."""
    from ukc.api import issuing

    issuing.check_writable(out)
    office = open_office(pdf)
    stored = issuing.revoke(office, reference, _port(port), by=by, reason=reason)
    announce_new_key(office)
    _hand_over(stored, out, json)
