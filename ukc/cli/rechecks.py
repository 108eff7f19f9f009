"""recheck."""

import typer

from ukc.cli import options as o
from ukc.cli.options import examples, new_group, open_office
from ukc.cli.output import print_json, say, show_table, warn_of_broken_plugins

app = new_group()


@app.command(epilog=examples("recheck", "recheck --port port.yaml --json"))
def recheck(port: o.PortNow = None, json: o.Json = False) -> None:
    """Check every clearance that is still to be sailed on today's data. It exits 1 unless all of them hold."""
    from ukc.api.rechecks import rechecker_for, rechecks_as_json
    from ukc.report.layout import Line, Table

    warn_of_broken_plugins()
    upcoming = rechecker_for(open_office(), port).still_to_be_sailed()
    if json:
        print_json(rechecks_as_json(upcoming))
    elif upcoming:
        lines = []
        for each in upcoming:
            holds, listing = each.recheck.holds_now, each.listing
            words = [
                "Holds." if holds else "Not known." if holds is None else "NO LONGER HOLDS.",
                *each.recheck.reasons,
            ]
            sails_on = (each.movement and each.movement.dispensation) or listing.id
            cells = [sails_on, listing.ship, listing.departure[:16].replace("T", " "), " ".join(words)]
            lines.append(Line(cells, "" if holds else "failed"))
        show_table(Table(["Reference", "Ship", "Departs, UTC", "Now"], lines))
    else:
        say("No clearance is still to be sailed.")
    if not json and any(each.recheck.is_unknown for each in upcoming) and port is None:
        say("Name the port's file with --port.")
    raise typer.Exit(0 if all(each.recheck.holds_now for each in upcoming) else o.FAILED)
