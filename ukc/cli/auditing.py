"""verify, audit, replay and errata."""

import os
from collections.abc import Iterable
from dataclasses import asdict, replace
from pathlib import Path
from typing import Annotated

import typer

from ukc.cli import options as o
from ukc.cli.flags import AUDIT_FLAGS, TRUST_HINT
from ukc.cli.options import examples, new_group
from ukc.cli.output import TONES, print_json, progress_bar, say, show_blocks, show_warnings, warn_of_broken_plugins
from ukc.errors import with_options_called

app = new_group()
Report = Annotated[Path, typer.Argument(metavar="FILE", help="An HTML or PDF report.")]


def _style(is_sound: bool, not_given_today: object) -> str:
    return TONES["refused" if not is_sound else "referred" if not_given_today else "approved"]


def _hint_at_trust(outcomes: Iterable[str]) -> None:
    if "untrusted" in outcomes:
        say(TRUST_HINT)


@app.command(epilog=examples("verify reports/clearance-20270115-7K2M-Q9XD.html", "verify report.pdf --trust port.pem"))
def verify(report: Report, trust: o.Trust = None, port: o.PortNow = None, json: o.Json = False) -> None:
    """Check that a report is genuine, and say if it still holds. It exits 1 if it is false, revoked or superseded."""
    from ukc.api import verifying

    found = verifying.verify(report, trust=trust or (), port=port)
    sound = found.valid and not found.withdrawn
    if json:
        print_json(found.to_json())
    else:
        say(found.summary, _style(sound and found.holds_now is not False, found.not_given_today or found.reasons))
        _hint_at_trust([found.outcome])
        show_blocks(verifying.verification_blocks(found))
    raise typer.Exit(0 if sound else o.FAILED)


@app.command(
    epilog=examples(
        "audit --checkpoint checkpoint.json --html audit.html",
        "audit bundle.zip --trust port.pem --csv audit.csv",
        "audit --policy proposed.yaml --as-if-in-force",
    )
)
def audit(
    source: Annotated[
        Path | None, typer.Argument(help="A bundle, a folder of reports or an SQLite file; by default the archive.")
    ] = None,
    trust: o.Trust = None,
    checkpoint: Annotated[list[Path] | None, typer.Option(help="A checkpoint kept elsewhere. Repeatable.")] = None,
    policy: Annotated[list[str] | None, typer.Option(help="Show the verdicts that this policy would change.")] = None,
    as_if_in_force: Annotated[
        bool, typer.Option("--as-if-in-force", help="Set that policy's dates of effect aside.")
    ] = False,
    replay: Annotated[bool, typer.Option(help="Recompute every decision, as well as checking signatures.")] = True,
    selection: Annotated[bool, typer.Option("--selection", help="The folder holds only some reports.")] = False,
    csv: o.Csv = None,
    html: Annotated[Path | None, typer.Option(help="Also write an audit report to this HTML file.")] = None,
    json: o.Json = False,
) -> None:
    """Check every signature and the chain, and recompute every decision. It exits 1 on any finding."""
    from ukc.api import auditing
    from ukc.api.installation import write_file
    from ukc.report.html import Letterhead, render_html

    warn_of_broken_plugins()
    with progress_bar("Auditing") as progress:
        found = auditing.audit(
            source,
            trust=trust or (),
            checkpoints=checkpoint or (),
            policies=policy or (),
            as_if_in_force=as_if_in_force,
            replay=replay,
            selection=selection,
            processes=os.cpu_count() or 1,
            progress=progress,
        )
    found = replace(found, warnings=[with_options_called(each, AUDIT_FLAGS) for each in found.warnings])
    document = auditing.audit_document(found)
    if csv:
        write_file(csv, auditing.audit_csv(found))
    if html:
        write_file(html, render_html(document, Letterhead()))
    if json:
        show_warnings(found.warnings)
        print_json(found.to_json())
    else:
        say(document.sentence, TONES[document.tone])
        _hint_at_trust(found.counts)
        show_blocks(document.front)
    raise typer.Exit(0 if found.ok else o.FAILED)


@app.command("replay", epilog=examples("replay report.html --trust port.pem"))
def replay_one(report: Report, trust: o.Trust = None, json: o.Json = False) -> None:
    """Verify one report, and recompute its decision from its record alone."""
    from ukc.api.auditing import MEANINGS, replay_report

    found = replay_report(report, trust or ())
    entry, standing = found.entry, found.verification
    if json:
        print_json({"ok": found.ok, **asdict(entry)})
    else:
        say(f"{entry.outcome.title()}: {MEANINGS[entry.outcome]}.", _style(found.ok, entry.not_given_today))
        _hint_at_trust([entry.outcome])
        if entry.id:
            say(f"{entry.id}, {entry.ship}: {entry.verdict if entry.kind == 'clearance' else entry.kind}.")
        if entry.detail:
            say(entry.detail)
        if standing:
            say(standing.summary, "bold red" if standing.withdrawn else "")
    raise typer.Exit(0 if found.ok else o.FAILED)


@app.command(epilog=examples("errata"))
def errata(json: o.Json = False) -> None:
    """List the faults that have been corrected, in ukc and its plugins, and the records that each may affect."""
    from ukc.api import corrections
    from ukc.report.errata_facts import erratum_block, erratum_json

    warn_of_broken_plugins()
    if json:
        print_json({"errata": [erratum_json(each) for each in corrections.errata()]})
    else:
        show_blocks(map(erratum_block, corrections.errata()))
