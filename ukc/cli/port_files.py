"""init, schema and tide."""

from dataclasses import replace
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ukc.cli import options as o
from ukc.cli.flags import TIDE_FLAGS, flags_for
from ukc.cli.options import examples, new_group
from ukc.cli.output import print_json, say, show_blocks
from ukc.errors import BadValueError, InputError, bad_input

if TYPE_CHECKING:
    from ukc.api.tide_tables import TableRow

app = new_group()
_NOT_HOW_IT_IS_READ = ("file", "at", "start", "end", "every", "csv", "json")


class FileType(StrEnum):
    TRANSIT = "transit"
    SHIP = "ship"
    PORT = "port"
    ROUTE = "route"
    POLICY = "policy"
    POLICY_TESTS = "policy-tests"
    RECORD = "record"


@app.command(epilog=examples("init", "init my-port --port"))
def init(
    folder: Annotated[Path, typer.Argument(help="Where to write them.")] = Path(),
    port: Annotated[bool, typer.Option("--port", help="Write a whole fictional port, with tides.")] = False,
    json: o.Json = False,
) -> None:
    """Write a commented transit and policy to edit. Nothing is overwritten."""
    from ukc.api.ports import write_starters

    files = write_starters(folder, whole_port=port)
    if json:
        print_json({"files": files})
        return
    for file in files:
        if file.parent.name != "schemas":
            say(f"Wrote {file}")
    say(f"\nNext: ukc check {folder / 'transit.yaml'}")


@app.command(epilog=examples("schema transit", "schema policy > policy.schema.json", "schema record"))
def schema(
    kind: Annotated[FileType | None, typer.Argument(help="The type of file; all, by name, if left out.")] = None,
    json: o.Json = False,
) -> None:
    """Print the JSON Schema of a type of file, for editors, or of the signed record."""
    from ukc.api.ports import schema_of

    print_json(schema_of(kind) if kind else {each.value: schema_of(each) for each in FileType})


@app.command(
    epilog=examples(
        "tide tide.csv --at 2027-01-15T06:30Z",
        "tide table.xlsx --unit cm --timezone Europe/Berlin --datum chart --dates day-first",
        "tide harcon.json --mean-level 0.251m --from 2027-03-01 --to 2027-03-31",
        "tide port.yaml --station Quay --from 2027-01-15 --to 2027-01-20 --every 6min --csv quay.csv",
    )
)
def tide(
    file: Annotated[Path, typer.Argument(help="A tide table, an agency's file, harmonic constants, or a port file.")],
    at: Annotated[str | None, typer.Option(metavar="TIME", help="Give the height at this time, with its zone.")] = None,
    start: Annotated[str | None, typer.Option("--from", metavar="DAY", help="Give a tide table from this day.")] = None,
    end: Annotated[str | None, typer.Option("--to", metavar="DAY", help="The table's last day.")] = None,
    every: Annotated[str | None, typer.Option(help="A step, such as 6min, in place of high and low waters.")] = None,
    csv: Annotated[Path | None, typer.Option("--csv", help="Save the table in this file instead.")] = None,
    unit: o.Unit = None,
    timezone: o.Timezone = None,
    datum: o.Datum = None,
    datum_offset: o.DatumOffset = None,
    mean_level: o.MeanLevel = None,
    dates: o.DateOrder = None,
    repeated_hour: Annotated[str | None, typer.Option(help="In autumn: first, second or in-order.")] = None,
    column: Annotated[str | None, typer.Option(help="The heading of the heights, among several.")] = None,
    sheet: o.Sheet = None,
    station: o.StationInFile = None,
    year: Annotated[str | None, typer.Option(help="The year of the first row, where the dates have none.")] = None,
    kind: Annotated[str | None, typer.Option(help="series or high-low, where the rows do not show.")] = None,
    longest_step: Annotated[str | None, typer.Option(help="Rows further apart than this have a gap.")] = None,
    reader: Annotated[str | None, typer.Option(help="The id of a reader plugin.")] = None,
    curve_allowance: Annotated[
        str | None, typer.Option(help="For high and low waters: how far the tide may stray from a cosine.")
    ] = None,
    json: o.Json = False,
) -> None:
    """Show how a tide file is read, or make a tide table from it."""
    given = {name: value for name, value in locals().items() if value and name not in _NOT_HOW_IT_IS_READ}
    from ukc.api.tide_tables import period_of_a_table, save_tide_table, tide_table
    from ukc.api.tides import counted_at, height_at, read_tide_file
    from ukc.quantities.times import read_moment, written
    from ukc.report.tide_summary import tide_blocks, tide_summary

    try:
        moment = read_moment(at) if at else None
    except BadValueError as error:
        raise InputError(error.at(field="--at")) from None
    with flags_for(file, TIDE_FLAGS):
        as_read = read_tide_file(file, given)
    period = period_of_a_table(as_read, start, end) if start or end or every or csv else None
    rows = tide_table(as_read, *period, every) if period else None
    if csv and rows:
        if csv.resolve() == file.resolve():
            raise bad_input("The table would replace the file that it is made from.", "Choose another name.", csv)
        save_tide_table(rows, as_read.curve.datum, csv)
    summary = tide_summary(as_read, since=period[0] if period else moment.timestamp() if moment else None)
    height = height_at(moment, as_read, summary, file) if moment else None
    under_keel, overhead = counted_at(moment, as_read) if moment else (None, None)
    if json:
        counted = {"counted_under_keel_m": under_keel, "counted_overhead_m": overhead}
        table = {"table": [each.to_json() for each in rows]} if rows else {}
        print_json({"height_m": height, **counted, **summary.to_json(), **table})
        return
    show_blocks(tide_blocks(replace(summary, first_turns=[]) if rows else summary))
    if rows and csv:
        say(f"\nWrote {len(rows):,} rows to {csv}")
    elif rows:
        say("\nPredicted heights above chart datum", "bold")
        say("\n".join(map(_table_line, rows)))
    if moment:
        source = "the cosine gives" if summary.interpolation == "cosine" else "the water is"
        say(f"\nAt {written(moment)} {source} {height:.3f} m above chart datum.", "bold")
        if summary.interpolation == "cosine":
            say(f"A clearance would count {under_keel:.3f} m under the keel, and {overhead:.3f} m overhead.", "bold")


def _table_line(row: "TableRow") -> str:
    from ukc.quantities.times import written

    height = "not known" if row.height_m is None else f"{row.height_m:6.3f} m"
    return f"{written(row.at):>30}  {height}{f'  {row.turn} water' if row.turn else ''}"
