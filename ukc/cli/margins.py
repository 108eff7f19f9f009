"""margins, and the commands under it."""

from pathlib import Path
from typing import Annotated

import typer

from ukc.cli import options as o
from ukc.cli.flags import TIDE_FLAGS, flags_for
from ukc.cli.options import examples, new_group, open_office
from ukc.cli.output import print_json, say, show_blocks
from ukc.errors import bad_input

app = new_group()
margins = new_group("Measure the margins that the port's own water needs.")
app.add_typer(margins, name="margins")
Column = Annotated[str | None, typer.Option(help="The heading of the heights to measure, among several.")]


def _given(**options: object) -> dict[str, object]:
    return {name: value for name, value in options.items() if value}


@margins.command(
    epilog=examples(
        "margins tide-prediction --hours 6",
        "margins tide-prediction predicted-and-observed.csv --hours 6",
        "margins tide-prediction observed.csv --predicted port.yaml --station Quay",
    )
)
def tide_prediction(
    file: Annotated[Path | None, typer.Argument(help="Observed heights; by default, a gauge's stored ones.")] = None,
    hours: Annotated[int | None, typer.Option(min=1, max=24, help="How many hours ahead the port plans.")] = None,
    predicted: Annotated[
        Path | None, typer.Option(help="A tide file or a port file, if the file has no prediction of its own.")
    ] = None,
    station: Annotated[str | None, typer.Option(help="The port's station, among several.")] = None,
    port: o.PortFile = None,
    column: Column = None,
    unit: o.Unit = None,
    timezone: o.Timezone = None,
    datum: o.Datum = None,
    datum_offset: o.DatumOffset = None,
    dates: o.DateOrder = None,
    sheet: o.Sheet = None,
    mean_level: o.MeanLevel = None,
    json: o.Json = False,
) -> None:
    """Show how far the water fell below the assumed level at 1 to 24 hours ahead, and propose an allowance."""
    from ukc.api import gauges, margins as measuring
    from ukc.quantities.figures import figure
    from ukc.quantities.times import written, written_span
    from ukc.report.layout import Block, Line, Table, facts

    options = _given(
        column=column, unit=unit, timezone=timezone, datum=datum, datum_offset=datum_offset, dates=dates, sheet=sheet
    )
    if file:
        predicted = predicted or port
        of_the_prediction = _given(station=station, mean_level=mean_level)
        with flags_for(file, TIDE_FLAGS | {"predicted": "--predicted"}), flags_for(predicted or file, TIDE_FLAGS):
            options = options if predicted else options | of_the_prediction
            found = measuring.margins_from_files(file, options, predicted, of_the_prediction, hours)
    elif options or predicted or mean_level:
        raise bad_input("These options are about a file, and none is named.", "Name the file of observed heights.")
    else:
        office = open_office()
        found = measuring.margins_from_stored_readings(office, gauges.port_with_gauges(office, port), station, hours)
    if json:
        print_json(found.to_json())
        return
    head = ["Hours ahead", "Shortfall", "Seen at", "With full credit", "tide_prediction"]
    lines = [
        Line(
            [
                str(e.hours),
                figure(e.shortfall_m),
                written(e.at),
                *map(figure, (e.shortfall_with_credit_m, e.tide_prediction_m)),
            ]
        )
        for e in found.ahead
    ]
    measured = facts(
        ("Readings", f"{found.readings:,}, {written_span(found.starts, found.ends)}"),
        (
            "Greatest deficit",
            f"{figure(found.greatest_deficit_m, rounding='up')}, which a port with no gauge must allow",
        ),
    )
    note = (
        "A shortfall is how far the water was, at worst, below the level assumed from a reading so long before. "
        "ukc gives no credit for water above prediction. The last column is the worst up to that hour, rounded up."
    )
    table = Table(head, lines, (0, 1, 3, 4))
    show_blocks(
        [
            Block("What was measured", measured),
            Block("Shortfalls", table=table, note=note),
            Block("Notes", points=found.notes),
        ]
    )
    if found.tide_prediction_m is None:
        say("\nFor a proposal, say with --hours how far ahead the port plans.", "bold")
    else:
        say(
            f"\nTo plan {hours} h ahead, set 'tide_prediction: {found.tide_prediction_m:.2f} m' in the allowances.",
            "bold",
        )


@margins.command(
    epilog=examples("margins curve-allowance series.csv", "margins curve-allowance series.csv --turns high-and-low.csv")
)
def curve_allowance(
    file: Annotated[Path, typer.Argument(help="A full series of heights, or harmonic constants.")],
    turns: Annotated[
        Path | None, typer.Option(help="The table of high and low waters; by default, those of the series.")
    ] = None,
    column: Column = None,
    station: o.StationInFile = None,
    unit: o.Unit = None,
    timezone: o.Timezone = None,
    datum: o.Datum = None,
    datum_offset: o.DatumOffset = None,
    dates: o.DateOrder = None,
    sheet: o.Sheet = None,
    mean_level: o.MeanLevel = None,
    json: o.Json = False,
) -> None:
    """Measure how far a cosine between high and low water strays from the true curve."""
    options = {name: value for name, value in locals().items() if value and name not in ("file", "turns", "json")}
    from ukc.api.margins import curve_margins
    from ukc.quantities.figures import figure
    from ukc.quantities.times import written, written_span
    from ukc.report.layout import Block, facts

    with flags_for(file, TIDE_FLAGS), flags_for(turns or file, TIDE_FLAGS):
        found = curve_margins(file, options, turns)
    if json:
        print_json(found.to_json())
        return
    measured = facts(
        ("Compared", written_span(found.starts, found.ends)),
        ("Too high", f"by up to {figure(found.too_high_m)}, at {written(found.too_high_at)}"),
        ("Too low", f"by up to {figure(found.too_low_m)}, at {written(found.too_low_at)}"),
    )
    show_blocks([Block("A cosine between high and low water", measured), Block("Notes", points=found.notes)])
    say(f"\nA table of high and low waters needs 'curve_allowance: {found.curve_allowance_m:.2f} m' here.", "bold")
