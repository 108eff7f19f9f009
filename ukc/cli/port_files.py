"""init, schema and tide."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from ukc.cli import options as o
from ukc.cli.flags import TIDE_FLAGS, flags_for
from ukc.cli.options import examples, new_group
from ukc.cli.output import print_json, say, show_blocks
from ukc.errors import BadValueError, InputError

app = new_group()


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
    )
)
def tide(
    file: Annotated[Path, typer.Argument(help="A table of times and heights, or an agency's file as downloaded.")],
    at: Annotated[str | None, typer.Option(metavar="TIME", help="Give the height at this time, with its zone.")] = None,
    unit: Annotated[str | None, typer.Option(help="The unit of its heights, where it does not say.")] = None,
    timezone: o.Timezone = None,
    datum: Annotated[str | None, typer.Option(help="What its heights are above: 'chart', or a name.")] = None,
    datum_offset: Annotated[str | None, typer.Option(help="The height of its zero above chart datum.")] = None,
    dates: o.DateOrder = None,
    repeated_hour: Annotated[str | None, typer.Option(help="In autumn: first, second or in-order.")] = None,
    column: Annotated[str | None, typer.Option(help="The heading of the heights, among several.")] = None,
    sheet: o.Sheet = None,
    station: Annotated[str | None, typer.Option(help="The name or id of the station, among several.")] = None,
    year: Annotated[str | None, typer.Option(help="The year of the first row, where the dates have none.")] = None,
    kind: Annotated[str | None, typer.Option(help="series or high-low, where the rows do not show.")] = None,
    longest_step: Annotated[str | None, typer.Option(help="Rows further apart than this have a gap.")] = None,
    reader: Annotated[str | None, typer.Option(help="The id of a reader plugin.")] = None,
    curve_allowance: Annotated[
        str | None, typer.Option(help="For high and low waters: how far the tide may stray from a cosine.")
    ] = None,
    json: o.Json = False,
) -> None:
    """Show how a tide file is read."""
    given = {name: value for name, value in locals().items() if value and name not in ("file", "at", "json")}
    from ukc.api.tides import counted_at, height_at, read_tide_file
    from ukc.quantities.times import read_moment, written
    from ukc.report.tide_summary import tide_blocks, tide_summary

    try:
        moment = read_moment(at) if at else None
    except BadValueError as error:
        raise InputError(error.at(field="--at")) from None
    with flags_for(file, TIDE_FLAGS):
        as_read = read_tide_file(file, given)
    summary = tide_summary(as_read)
    height = height_at(moment, as_read, summary, file) if moment else None
    under_keel, overhead = counted_at(moment, as_read) if moment else (None, None)
    if json:
        counted = {"counted_under_keel_m": under_keel, "counted_overhead_m": overhead}
        print_json({"height_m": height, **counted, **summary.to_json()})
        return
    show_blocks(tide_blocks(summary))
    if moment:
        source = "the cosine gives" if summary.interpolation == "cosine" else "the water is"
        say(f"\nAt {written(moment)} {source} {height:.3f} m above chart datum.", "bold")
        if summary.interpolation == "cosine":
            say(f"A clearance would count {under_keel:.3f} m under the keel, and {overhead:.3f} m overhead.", "bold")
