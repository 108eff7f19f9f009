"""route import."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from ukc.cli import options as o
from ukc.cli.options import examples, new_group
from ukc.cli.output import print_json, say

app = new_group()
routes = new_group("Routes from an ECDIS.")
app.add_typer(routes, name="route")


@routes.command("import", epilog=examples("route import approach.rtz --out approach.yaml"))
def import_route(
    file: Annotated[Path, typer.Argument(help="An RTZ or RTZP file.")],
    out: Annotated[Path | None, typer.Option(help="The route file to write; printed if left out.")] = None,
    json: o.Json = False,
) -> None:
    """Start a route from an ECDIS route, leaving the depths to be filled in."""
    from ukc.api import ports

    route = ports.import_route(file, out)
    if json:
        legs = [asdict(leg) for leg in route.legs]
        print_json({"name": route.name, "legs": [{key: leg[key] for key in ("name", "distance_m")} for leg in legs]})
    elif out:
        say(f"Wrote {len(route.legs)} legs to {out}. Fill in the depths, then name it under 'routes' in a port file.")
    else:
        print(route.as_yaml(), end="")
