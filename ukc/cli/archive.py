"""archive, dispense and revoke."""

from dataclasses import asdict
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ukc.cli import options as o
from ukc.cli.options import examples, new_group, open_office
from ukc.cli.output import announce_new_key, print_json, progress_bar, say, show_blocks, show_table, warn

if TYPE_CHECKING:
    from ukc.archive.entries import Listing
    from ukc.office.issuing import Office, Stored
    from ukc.report.html import Letterhead

app = new_group()
archive = new_group("Search, copy and back up what has been issued.")
app.add_typer(archive, name="archive")
Reference = Annotated[str, typer.Argument(metavar="ID", help="An entry's id, or its number.")]
By = Annotated[str, typer.Option(help="Who decides.")]
Reason = Annotated[str, typer.Option(help="Why.")]
LetterheadPort = Annotated[Path | None, typer.Option("--port", help="A port file, for its logo and templates.")]


class Verdict(StrEnum):
    APPROVED = "approved"
    REFUSED = "refused"
    REFERRED = "referred"


@archive.command("search", epilog=examples("archive search --ship trader --from 2027-01-01 --verdict refused"))
@archive.command("list", epilog=examples("archive list", "archive list --limit 0 --csv everything.csv"))
def search(
    ship: Annotated[str | None, typer.Option(help="Part of the ship's name.")] = None,
    imo: Annotated[str | None, typer.Option(help="Her IMO number.")] = None,
    start: Annotated[str | None, typer.Option("--from", help="Departing from this day (UTC) or time.")] = None,
    end: Annotated[str | None, typer.Option("--to", help="Departing up to this day (UTC) or time.")] = None,
    verdict: Annotated[Verdict | None, typer.Option(help="The computed verdict.")] = None,
    policy: Annotated[str | None, typer.Option(help="Part of a policy's name.")] = None,
    limit: Annotated[int, typer.Option(min=0, max=10**9, help="At most this many; 0 for all.")] = 50,
    csv: o.Csv = None,
    json: o.Json = False,
) -> None:
    """List entries, newest first: all, or those that match."""
    from dataclasses import astuple, fields
    from datetime import UTC

    from ukc.archive.entries import Listing
    from ukc.archive.store import Search
    from ukc.quantities.times import read_period
    from ukc.reading.storage import write_file
    from ukc.report.csv_text import as_csv
    from ukc.report.layout import Line, Table

    first, last = read_period(start, end, UTC)
    wanted = Search(ship=ship, imo=imo, verdict=verdict, policy=policy, departs_from=first, departs_before=last)
    found = open_office().archive.search(wanted, limit + 1 if limit else None)
    found, more = found[: limit or None], 0 < limit < len(found)
    if csv:
        write_file(csv, as_csv([each.name for each in fields(Listing)], map(astuple, found)))
    if json:
        print_json({"entries": [asdict(each) for each in found], "more": more})
    elif found:
        rows = [
            [
                str(e.number),
                e.id,
                e.kind,
                e.ship,
                e.departure[:16].replace("T", " "),
                e.verdict * (e.kind == "clearance"),
                e.status,
            ]
            for e in found
        ]
        head = ["No.", "Reference", "Kind", "Ship", "Departs, UTC", "Verdict", "Status"]
        show_table(Table(head, [*map(Line, rows)], (0,)))
    else:
        say("No entry was found.")
    if more:
        warn(f"These are the newest {limit}. --limit 0 gives all.")


@archive.command(epilog=examples("archive show 20270115-7K2M-Q9XD", "archive show 12 --json"))
def show(reference: Reference, json: o.Json = False) -> None:
    """Show one entry, after checking its signature."""
    from ukc.archive.store import Search
    from ukc.report.entry_facts import entry_blocks

    office = open_office()
    listing, stored = _fetch(office, reference)
    later = [each.id for each in reversed(office.archive.search(Search(subject=listing.id)))]
    if json:
        print_json(asdict(listing) | {"followed_by": later, "record": stored.record})
    else:
        show_blocks(entry_blocks(stored.record, listing.status, later))


@archive.command(epilog=examples("archive get 20270115-7K2M-Q9XD --out reports"))
def get(reference: Reference, out: o.Out = Path("reports"), json: o.Json = False) -> None:
    """Write an entry's files again, byte for byte as they were issued."""
    _hand_over(_fetch(open_office(), reference)[1], out, json)


def _fetch(office: "Office", reference: str) -> tuple["Listing", "Stored"]:
    from ukc.record.records import compromise

    listing, stored = office.fetch(reference)
    if warning := compromise(stored.record, office.keyring.trust())[1]:
        warn(f"Warning: {warning}")
    return listing, stored


def _hand_over(stored: "Stored", out: Path, json: bool) -> None:
    from ukc.api.issuing import written_out

    record, files = stored.record, written_out(stored, out)
    if json:
        print_json({key: record[key] for key in ("id", "number", "kind")} | {"files": files})
        return
    say(f"{record['kind'].title()} {record['id']}, entry {record['number']}:", "bold")
    for file in files:
        say(f"  {file}")


@archive.command(epilog=examples("archive checkpoint --out checkpoint.json"))
def checkpoint(
    out: Annotated[Path | None, typer.Option(help="The file to write; by default checkpoint-NUMBER.json.")] = None,
    json: o.Json = False,
) -> None:
    """Sign a statement of where the archive ends, to keep somewhere else."""
    from ukc.reading.storage import write_file
    from ukc.record.checkpoints import sign_checkpoint

    office = open_office()
    number, digest = office.archive.head()
    if number:
        office.fetch(number)  # so that it never vouches for a damaged entry
    path = write_file(out or Path(f"checkpoint-{number}.json"), sign_checkpoint(number, digest, office.signer()))
    announce_new_key(office)
    if json:
        print_json({"number": number, "record_sha256": digest, "file": path})
    else:
        say(f"Wrote {path}, after entry {number}. Keep it where whoever can change the archive cannot change it.")


@archive.command("export", epilog=examples("archive export for-the-auditor.zip"))
@archive.command("backup", epilog=examples("archive backup 2027-01-15.zip"))
def backup(file: Annotated[Path, typer.Argument(help="The ZIP file to write.")], json: o.Json = False) -> None:
    """Write the whole archive as one bundle, to restore or to audit elsewhere. It holds no keys."""
    from ukc.archive.bundles import write_bundle
    from ukc.errors import InputError
    from ukc.reading.storage import check_absent

    check_absent([file])
    office = open_office()
    try:
        signer = office.signer() if office.keyring.signing_key else None
    except InputError as error:
        signer = None
        warn(f"Warning: the bundle will have no checkpoint. {error}")
    with progress_bar("Copying") as progress:
        count = write_bundle(office.archive, file, signer, progress)
    if json:
        print_json({"entries": count, "file": file})
    else:
        say(f"Wrote {file}, up to entry {count}. The keys are not in it: they are in {office.keyring.folder}")


@archive.command(epilog=examples("archive restore 2027-01-15.zip --trust port.pem"))
def restore(
    file: Annotated[Path, typer.Argument(help="A bundle from 'ukc archive backup'.")],
    trust: o.Trust = None,
    json: o.Json = False,
) -> None:
    """Fill an empty archive, SQLite or PostgreSQL, from a bundle. Every entry is checked first."""
    from contextlib import closing

    from ukc.archive import bundles

    office = open_office()
    with closing(bundles.Bundle(file)) as bundle, progress_bar("Restoring") as progress:
        count = bundles.restore(bundle, office.archive, office.keyring.trust(trust or ()), progress)
        if bundle.read(bundles.CHECKPOINT) is None:
            warn("Warning: the bundle has no checkpoint, so it may have been cut short. Audit it against one.")
    if json:
        print_json({"entries": count})
        return
    say(f"Restored the archive, up to entry {count}, to {office.archive.database.name}.")
    for key in trust or ():
        say(f"To open them without --trust, run: ukc keys trust {key}")


def _letterhead(port: Path | None) -> "Letterhead":
    from ukc.api.issuing import letterhead_of
    from ukc.plugins.catalogue import installed_catalogue
    from ukc.port.ports import read_port

    return letterhead_of(read_port(port, installed_catalogue()) if port else None)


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
    port: LetterheadPort = None,
    json: o.Json = False,
) -> None:
    """Allow a referred or refused transit on your own authority, unless she would touch bottom."""
    from ukc.reading.storage import check_writable

    check_writable(out)
    office = open_office(pdf)
    stored = office.dispense(reference, _letterhead(port), by=by, reason=reason, conditions=condition)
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
    from ukc.reading.storage import check_writable

    check_writable(out)
    office = open_office(pdf)
    stored = office.revoke(reference, _letterhead(port), by=by, reason=reason)
    announce_new_key(office)
    _hand_over(stored, out, json)
