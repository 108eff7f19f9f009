"""route import. `route survey` is in a module of its own."""

from pathlib import Path
from typing import Annotated

import typer

from ukc.cli import options as o
from ukc.cli.flags import flags_for
from ukc.cli.options import examples, new_group
from ukc.cli.output import print_json, say, show_warnings, warn
from ukc.cli.route_survey import SURVEY_EXAMPLES, survey_route

app = new_group()
routes = new_group("Routes from an ECDIS, and their depths from charts and surveys.")
app.add_typer(routes, name="route")

_ROUTE_FLAGS = {"route": "--route", "sheet": "--sheet"}


@routes.command(
    "import",
    epilog=examples("route import approach.rtz --out approach.yaml", "route import routes.zip --route North"),
)
def import_route(
    file: Annotated[Path, typer.Argument(help="An RTZ, GPX, CSV or xlsx file, or a ZIP or RTZP of routes.")],
    out: Annotated[Path | None, typer.Option(help="The route file to write; printed if left out.")] = None,
    route: Annotated[
        str | None, typer.Option(help="Which of several routes to read: its name, its file's name or its number.")
    ] = None,
    sheet: o.Sheet = None,
    json: o.Json = False,
) -> None:
    """Start a route from an ECDIS route, leaving the depths to be filled in."""
    from ukc.api import ports

    with flags_for(file, _ROUTE_FLAGS):
        imported = ports.import_route(file, out, route=route, sheet=sheet)
    if json:
        legs = [
            {
                "name": leg.name,
                "distance_m": leg.distance_m,
                "bend_radius_m": leg.bend_radius_m,
                "turns_without_radius": [turn.waypoint for turn in leg.turns_without_radius],
                "track": [each._asdict() for each in leg.track],
                "half_width_m": leg.half_width_m,
            }
            for leg in imported.legs
        ]
        notes = {"passed_over": imported.passed_over, "warnings": imported.warnings}
        print_json({"name": imported.name, "legs": legs, **notes})
        return
    if out:
        count = "1 leg" if len(imported.legs) == 1 else f"{len(imported.legs)} legs"
        say(f"Wrote {count} to {out}. Fill in the depths, then name it under 'routes' in a port file.")
    else:
        print(imported.as_yaml(), end="")
    tell = say if out else warn  # printed YAML must stay fit to redirect to a file
    if imported.passed_over:
        tell("Passed over:")
    for sentence in imported.passed_over:
        tell(f"  - {sentence}")
    show_warnings(imported.warnings)


routes.command("survey", epilog=SURVEY_EXAMPLES)(survey_route)
