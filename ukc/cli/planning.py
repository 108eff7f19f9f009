"""windows, max-draught and max-speed."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ukc.cli import options as o
from ukc.cli.options import examples, new_group
from ukc.cli.output import print_json, progress_bar, say, show_table, warn, warn_of_broken_plugins
from ukc.errors import bad_input

if TYPE_CHECKING:
    from ukc.api.plans import TransitPlan

app = new_group()
_FROM = typer.Option("--from", metavar="TIME", help="The start, with its zone. With a port, a local time or day.")
_TO = typer.Option("--to", metavar="TIME", help="The end. A day counts in full.")


@app.command(
    epilog=examples(
        "windows transit.yaml --from 2027-01-15T00:00Z --to 2027-01-17T00:00Z",
        "windows transit.yaml --from 2027-01-15 --to 2027-01-21 --csv windows.csv --chart windows.svg",
    )
)
def windows(
    transit: o.TransitFile,
    start: Annotated[str, _FROM],
    end: Annotated[str, _TO],
    port: o.PortFile = None,
    csv: o.Csv = None,
    chart: Annotated[Path | None, typer.Option(help="Draw distance against time in this SVG file.")] = None,
    json: o.Json = False,
) -> None:
    """Find every approved departure in a period."""
    from ukc.api.installation import write_file
    from ukc.api.plans import load_transit
    from ukc.api.windows import search_windows
    from ukc.report.csv_text import as_csv
    from ukc.report.passage_drawings import windows_chart
    from ukc.report.tables import edge_in_words, opening_in_words, windows_table

    if chart and chart.suffix.lower() != ".svg":
        raise bad_input("The chart is drawn as SVG.", "End its name in .svg.", chart)
    warn_of_broken_plugins()
    plan = load_transit(transit, port=port)
    with progress_bar("Searching") as progress:
        search = search_windows(plan, start, end, progress=progress)
    found = search.windows
    if csv:
        rows = [(w.opens, w.closes, opening_in_words(w.opened_by), edge_in_words(w.closed_by)) for w in found]
        write_file(csv, as_csv(["opens", "closes", "opened_by", "closed_by"], rows))
    if chart:
        write_file(chart, windows_chart(search.diagram()))
    if json:
        print_json(search.to_json())
        return
    if found:
        show_table(windows_table(found))
    else:
        say("No departure in this period is approved. 'ukc check --at TIME' says why.", "bold")
    for note in search.notes:
        say(f"Note: {note}")


@app.command(epilog=examples("max-draught transit.yaml", "max-draught transit.yaml --from 2027-01-15 --to 2027-01-21"))
def max_draught(
    transit: o.TransitFile,
    at: o.At = None,
    start: Annotated[str | None, _FROM] = None,
    end: Annotated[str | None, _TO] = None,
    port: o.PortFile = None,
    json: o.Json = False,
) -> None:
    """Find the deepest approved draught, at her departure or on each tide in a period."""
    from ukc.api import plans
    from ukc.api.windows import period_notes
    from ukc.quantities.times import written
    from ukc.report.layout import Line, Table
    from ukc.report.tables import edge_in_words

    warn_of_broken_plugins()
    if (start is None) != (end is None) or (start and at):
        raise bad_input("This needs a time or a whole period.", "Give --at, or both --from and --to.")
    if start and end:
        plan = plans.load_transit(transit, port=port)
        with progress_bar("Searching") as progress:
            tides = plans.max_draught_by_tide(plan, start, end, progress=progress)
        for note in period_notes(plan, start, end):
            warn(f"Note: {note}")
        deepest = max((each.draught_m for each in tides if each.draught_m), default=None)
        if json:
            print_json({"draught_m": deepest, "tides": [each.to_json() for each in tides]})
            return
        rows = [
            [
                written(each.high_water) if each.high_water else "",
                _draught(each.draught_m, plan) if each.draught_m else "none",
                written(each.departure) if each.draught_m else "",
                edge_in_words(each.limited_by),
            ]
            for each in tides
        ]
        head = ["High water", "Deepest draught", "Departing", "Limited by"]
        show_table(Table(head, [*map(Line, rows)], (1,))) if rows else say("No high water is known in this period.")
        return
    plan = plans.loaded(transit, port, at)
    limit = plans.max_draught(plan)
    _warn_of_dangers(plan)
    if json:
        print_json(limit.to_json())
        return
    found = (
        f"The deepest approved draught is {_draught(limit.draught_m, plan)}"
        if limit.draught_m
        else "No draught is approved"
    )
    say(f"{found}, departing {written(limit.departure)}.", "bold")
    say(f"Limited by {edge_in_words(limit.limited_by, 'the end of the search')}. She keeps her trim and fullness.")


def _warn_of_dangers(plan: "TransitPlan") -> None:
    from ukc.api.windows import dangers_on_her_passage

    for note in dangers_on_her_passage(plan):
        warn(f"Note: {note}")


def _draught(metres: float, plan: "TransitPlan") -> str:
    from ukc.api.plans import units_of
    from ukc.quantities.feet import lengths_in
    from ukc.quantities.figures import figure

    with lengths_in(units_of(plan)):
        return figure(metres, "m", "down")


@app.command(epilog=examples("max-speed transit.yaml", "max-speed transit.yaml --at 2027-01-15T08:00Z"))
def max_speed(transit: o.TransitFile, at: o.At = None, port: o.PortFile = None, json: o.Json = False) -> None:
    """Find the fastest approved speed on each leg, allowing for the changed times."""
    from ukc.api import plans
    from ukc.quantities.figures import figure
    from ukc.report.layout import Line, Table
    from ukc.report.tables import edge_in_words

    warn_of_broken_plugins()
    plan = plans.loaded(transit, port, at)
    limits = plans.max_speed(plan)
    _warn_of_dangers(plan)
    if json:
        print_json({"legs": [each.to_json() for each in limits]})
        return
    rows = [
        [each.name, figure(each.speed_m_s, "m/s") if each.speed_m_s else "none" if each.limited_by else "at berth"]
        for each in limits
    ]
    lines = [Line([*row, edge_in_words(each.limited_by)]) for row, each in zip(rows, limits, strict=True)]
    show_table(Table(["Leg", "Fastest", "Limited by"], lines, (1,)))
    approved = any(each.speed_m_s for each in limits)
    say("\nThese speeds through the water are approved together." if approved else "\nNo speeds are approved.")
