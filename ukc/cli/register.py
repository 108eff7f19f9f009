"""port import, export and history."""

from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ukc.cli import options as o
from ukc.cli.options import examples, new_group, open_office
from ukc.cli.output import announce_new_key, print_json, say, show_blocks, warn

if TYPE_CHECKING:
    from ukc.api.register import Revision

app = new_group()
group = new_group("The port's register: its data in the archive, with a signed history of every change.")
app.add_typer(group, name="port")


@group.command(
    "import",
    epilog=examples(
        'port import port.yaml --by "Harbour master" --reason "Survey of 12 January"',
        "port import port.yaml --preview",
    ),
)
def import_port(
    port_file: Annotated[Path, typer.Argument(help="A port file. All that it needs is taken in with it.")],
    by: Annotated[str, typer.Option(help="Who makes the change.")] = "",
    reason: Annotated[str, typer.Option(help="Why.")] = "",
    confirm: Annotated[
        list[str] | None,
        typer.Option(metavar="WORDS", help="For a change that needs it, such as 'more water'. Repeatable."),
    ] = None,
    preview: Annotated[bool, typer.Option("--preview", help="Show what would change, and save nothing.")] = False,
    json: o.Json = False,
) -> None:
    """Make a new revision of the register from a port's files."""
    from ukc.api import register
    from ukc.errors import bad_input
    from ukc.report.layout import Block

    if not (preview or (by and reason)):
        raise bad_input("A revision needs its author and its reason.", "Give --by and --reason.")
    office = open_office(pdf=False)
    proposal = register.proposal_from_files(office, port_file, by)
    failing = register.clearances_that_would_fail(office, proposal)
    saves = bool(proposal.changes) and not preview
    revision = (
        register.save(office, proposal, by=by, reason=reason, confirmed=" ".join(confirm or ())) if saves else None
    )
    announce_new_key(office)
    changes = [each.sentence for each in proposal.changes]
    if json:
        clearances = [{"id": each.listing.id, "reasons": each.recheck.reasons} for each in failing]
        number = revision.number if revision else proposal.follows
        shown = {"changes": changes, "to_confirm": proposal.warnings, "no_longer_hold": clearances}
        print_json({"saved": saves, "number": number, **shown})
        return
    clearances_in_words = [f"{e.listing.id}, {e.listing.ship}. {' '.join(e.recheck.reasons)}" for e in failing]
    show_blocks(
        [
            Block("Changes", points=changes),
            Block(
                "Confirmed" if saves else f"To be confirmed as “{proposal.words_to_confirm}”", points=proposal.warnings
            ),
            Block(f"Clearances that {'' if saves else 'would '}no longer hold", points=clearances_in_words),
        ]
    )
    if revision:
        say(f"\nSigned and saved as revision {revision.number}.", "bold")
    else:
        say("\nNothing was saved." if changes else f"Nothing differs from revision {proposal.follows}.", "bold")


@group.command(epilog=examples("port export my-port", "port export as-it-was --revision 12"))
def export(
    folder: Annotated[Path, typer.Argument(help="Where to write port.yaml and all that it needs.")],
    revision: Annotated[int | None, typer.Option(min=1, max=10**9, help="By default, the newest.")] = None,
    json: o.Json = False,
) -> None:
    """Write the port as files. Nothing is overwritten."""
    from ukc.api import register

    done = register.export(office := open_office(pdf=False), folder, revision)
    for doubt in register.doubts_about(office, register.history(office, done.revision, done.revision)):
        warn(f"Warning: {doubt}")
    if json:
        print_json({"revision": done.revision, "files": done.files})
    else:
        say(f"Wrote revision {done.revision} as {done.port_file}, with {len(done.files) - 1:,} other files.")


@group.command(epilog=examples("port history", "port history --json"))
def history(json: o.Json = False) -> None:
    """List the revisions, oldest first, after checking their signatures."""
    from ukc.api import register

    revisions = register.history(office := open_office(pdf=False))
    for doubt in register.doubts_about(office, revisions):
        warn(f"Warning: {doubt}")
    if json:
        print_json({"revisions": [register.revision_as_json(each) for each in revisions]})
    elif not revisions:
        warn("There is no register yet. Start it with 'ukc port import', or on the desk.")
    for each in () if json else revisions:
        _show(each)


def _show(revision: "Revision") -> None:
    from ukc.quantities.times import written

    say(f"Revision {revision.number}, {written(datetime.fromisoformat(revision.at))}, by {revision.by}", "bold")
    undoes = f" It undoes revision {revision.undoes}." if revision.undoes else ""
    say(f"  Reason: {revision.reason}{undoes}")
    for line in (*revision.changes, *(f"Confirmed: {each}" for each in revision.confirmed)):
        say(f"  - {line}")
