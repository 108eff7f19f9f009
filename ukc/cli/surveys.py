"""survey."""

from pathlib import Path
from typing import Annotated

import typer

from ukc.cli import options as o, survey_options as s
from ukc.cli.options import examples, new_group
from ukc.cli.output import TONES, print_json, progress_bar, say, show_blocks

app = new_group()


@app.command(
    epilog=examples(
        'survey ENC_ROOT --along "42.3362 -70.95442; 42.33304 -70.97647" --half-width "40 m"',
        'survey bar.xyz --along "50.10 -5.05; 50.12 -5.04" --half-width "60 m" --crs EPSG:32630 --unit m '
        '--positive down --datum LAT --reach "5 m"',
    ),
)
def survey(
    files: s.Files,
    along: Annotated[
        str, typer.Option(metavar="TRACK", help="Positions on WGS 84, latitude first, with semicolons between them.")
    ],
    half_width: Annotated[str, typer.Option(metavar="LENGTH", help="How far the corridor reaches on each side.")],
    newer: s.Newer = None,
    crs: s.Crs = None,
    unit: s.Unit = None,
    positive: s.Positive = None,
    datum: s.Datum = None,
    nodata: s.NoData = None,
    reach: s.Reach = None,
    band: s.Band = None,
    surveyed: s.Surveyed = None,
    port: Annotated[
        Path | None, typer.Option(help="The port file whose chart datum they must be on; by default, the register.")
    ] = None,
    json: o.Json = False,
) -> None:
    """Find the least depth along a corridor, in charts and surveys. It exits 0 whether or not that is usable."""
    from ukc.api.survey_readers import reader_apart

    typed = s.stated(crs, unit, positive, datum, nodata, reach, band, surveyed)
    typed |= {"along": along, "half_width": half_width}
    with s.as_flags(), reader_apart() as reader, progress_bar("Reading") as progress:
        from ukc.api import surveys
        from ukc.quantities.feet import lengths_in

        ports_datum, units = surveys.ports_datum_and_units(port)
        found = surveys.survey_corridor(reader, files, newer or [], typed, ports_datum, progress)
    if json:
        print_json(s.with_flags_in(surveys.findings_as_json(found)))
        return
    is_usable = found.corridors[0].usable
    say(
        "The corridor is usable." if is_usable else "The corridor is NOT USABLE.",
        TONES["approved" if is_usable else "refused"],
    )
    with lengths_in(units):
        show_blocks(s.with_flags_in(surveys.findings_in_blocks(found)))
