"""verify, audit and replay."""

import os
from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from ukc.cli import options as o
from ukc.cli.options import examples, new_group
from ukc.cli.output import print_json, progress_bar, say, show_blocks, warn_of_broken_plugins

app = new_group()
Report = Annotated[Path, typer.Argument(metavar="FILE", help="An HTML or PDF report.")]


@app.command(epilog=examples("verify reports/clearance-20270115-7K2M-Q9XD.html", "verify report.pdf --trust port.pem"))
def verify(report: Report, trust: o.Trust = None, json: o.Json = False) -> None:
    """Check that a report is genuine. It exits 1 if not, or if it has been revoked or superseded."""
    from ukc.api import verifying

    found = verifying.verify(report, trust=trust or ())
    sound = found.valid and not found.withdrawn
    if json:
        print_json(found.to_json())
    else:
        say(found.summary, "bold green" if sound else "bold red")
        show_blocks(verifying.verification_blocks(found))
    raise typer.Exit(0 if sound else o.FAILED)


@app.command(
    epilog=examples(
        "audit --checkpoint checkpoint.json --html audit.html",
        "audit bundle.zip --trust port.pem --csv audit.csv",
        "audit --policy proposed.yaml",
    )
)
def audit(
    source: Annotated[
        Path | None, typer.Argument(help="A bundle, a folder of reports or an SQLite file; by default the archive.")
    ] = None,
    trust: o.Trust = None,
    checkpoint: Annotated[list[Path] | None, typer.Option(help="A checkpoint kept elsewhere. Repeatable.")] = None,
    policy: Annotated[list[str] | None, typer.Option(help="Show the verdicts that this policy would change.")] = None,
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
            replay=replay,
            selection=selection,
            processes=os.cpu_count() or 1,
            progress=progress,
        )
    document = auditing.audit_document(found)
    if csv:
        write_file(csv, auditing.audit_csv(found))
    if html:
        write_file(html, render_html(document, Letterhead()))
    if json:
        print_json(found.to_json())
    else:
        say(document.sentence, "bold green" if found.ok else "bold red")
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
        say(f"{entry.outcome.title()}: {MEANINGS[entry.outcome]}.", "bold green" if found.ok else "bold red")
        say(f"{f'{entry.id}, {entry.ship}: {entry.verdict}. ' if entry.id else ''}{entry.detail}")
        if standing:
            say(standing.summary, "bold red" if standing.withdrawn else "")
    raise typer.Exit(0 if found.ok else o.FAILED)
