"""compare, sensitivity, validate, calibrate and boundary-layer."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ukc.cli import options as o
from ukc.cli.flags import TABLE_FLAGS, flags_for
from ukc.cli.options import examples, new_group
from ukc.cli.output import print_json, progress_bar, say, show_blocks, warn_of_broken_plugins
from ukc.errors import bad_input, quoted

if TYPE_CHECKING:
    from ukc.api.studies import Study

app = new_group()
Plot = Annotated[list[Path] | None, typer.Option("--plot", help="Also draw it in this PNG or SVG file. Repeatable.")]
Formulas = Annotated[list[str] | None, typer.Option("--formula", metavar="ID", help="Only this one. Repeatable.")]
Steps = Annotated[int, typer.Option(help="How many points, ends included.")]
Uncertain = Annotated[str | None, typer.Option(help="For a transit: how far this may be out, either way.")]


def _tell(study: "Study", csv: Path | None, plots: list[Path] | None, json: bool, notes: str = "dim") -> None:
    from ukc.api.studies import study_blocks

    for path, kinds in [*((each, (".png", ".svg")) for each in plots or ()), (csv, (".csv",))]:
        if path and path.suffix.lower() not in kinds:
            raise bad_input("This type of file cannot be written.", f"End its name in {' or '.join(kinds)}.", path)
        if path:
            study.save(path)
    if json:
        print_json(study.to_json())
        return
    say(study.title, "bold")
    show_blocks(study_blocks(study))
    say("\n" + "\n".join(study.notes), notes)


@app.command(
    epilog=examples(
        "compare transit.yaml --plot speed.png",
        'compare transit.yaml --vary depth --from "8.5 m" --to "14 m" --steps 56 --csv depth.csv',
        "compare transit.yaml --formula icorels --formula norrbin --set block_coefficient=0.8",
    )
)
def compare(
    transit: o.TransitFile,
    vary: Annotated[str, typer.Option(help="speed, block_coefficient, depth, width or another input.")] = "speed",
    start: Annotated[str | None, typer.Option("--from", help="Its least value; for speed, 0 kn by default.")] = None,
    end: Annotated[str | None, typer.Option("--to", help="Its greatest; for speed, 14 kn by default.")] = None,
    steps: Steps = 15,
    leg: Annotated[str | None, typer.Option(help="The leg; by default the controlling one.")] = None,
    formula: Formulas = None,
    fixed: Annotated[list[str] | None, typer.Option("--set", metavar="NAME=VALUE", help="Change an input.")] = None,
    csv: o.Csv = None,
    plot: Plot = None,
    json: o.Json = False,
) -> None:
    """Compare the formulas as one input varies."""
    from ukc.api import studies

    warn_of_broken_plugins()
    if vary != "speed" and not (start and end):
        raise bad_input(f"A sweep of {quoted(vary)} needs its ends.", "Give --from and --to, with their units.")
    changes = {name: value for name, _, value in (each.partition("=") for each in fixed or ())}
    study = studies.compare(
        transit, vary, start or "0 kn", end or "14 kn", steps=steps, leg=leg, formulas=formula or (), fixed=changes
    )
    _tell(study, csv, plot, json)


@app.command(
    epilog=examples(
        "sensitivity ranges.yaml --samples 16384 --plot indices.svg",
        'sensitivity transit.yaml --draught "0.05 m" --tide "0.15 m" --depth "0.3 m" --speed "1 kn"',
    )
)
def sensitivity(
    file: Annotated[Path, typer.Argument(help="A file of ranges, or a transit.")],
    draught: Uncertain = None,
    tide: Uncertain = None,
    depth: Uncertain = None,
    speed: Uncertain = None,
    formula: Formulas = None,
    samples: Annotated[int, typer.Option(help="Base samples: a power of two.")] = 4096,
    seed: Annotated[int, typer.Option(help="The same seed gives the same figures.")] = 1,
    resamples: Annotated[int, typer.Option(help="For the confidence intervals; 0 for none.")] = 100,
    csv: o.Csv = None,
    plot: Plot = None,
    json: o.Json = False,
) -> None:
    """Find which inputs matter most, by Sobol' indices."""
    from ukc.api import studies

    warn_of_broken_plugins()
    if draught or tide or depth or speed:
        if formula:
            raise bad_input("A transit's formulas are its policy's.", "Leave out --formula.")
        study = studies.transit_sensitivity(
            file, draught=draught, tide=tide, depth=depth, speed=speed, samples=samples, seed=seed, resamples=resamples
        )
    else:
        with progress_bar("Sampling") as progress:
            study = studies.sensitivity(
                file, formulas=formula or (), samples=samples, seed=seed, resamples=resamples, progress=progress
            )
    _tell(study, csv, plot, json)


@app.command(
    epilog=examples("validate measurements.csv --plot measured.png", "validate trials.xlsx --policy policy.yaml")
)
def validate(
    measurements: Annotated[Path, typer.Argument(help="A table of measured squat, in CSV or xlsx.")],
    policy: Annotated[str | None, typer.Option(help="Its formulas govern; by default, the default set.")] = None,
    sheet: o.Sheet = None,
    csv: o.Csv = None,
    plot: Plot = None,
    json: o.Json = False,
) -> None:
    """Score the formulas against measured squat."""
    from ukc.api import studies

    warn_of_broken_plugins()
    with flags_for(measurements, TABLE_FLAGS):
        study = studies.validate(measurements, policy=policy, sheet=sheet)
    _tell(study, csv, plot, json)


@app.command(epilog=examples("calibrate transits.csv --formula slender-body --plot ratios.png"))
def calibrate(
    measurements: Annotated[Path, typer.Argument(help="A table of measured squat, with a column 'transit'.")],
    formula: Annotated[str, typer.Option(metavar="ID", help="The formula to calibrate.")],
    sheet: o.Sheet = None,
    csv: o.Csv = None,
    plot: Plot = None,
    json: o.Json = False,
) -> None:
    """Find the factor on a formula that a port's own measurements justify."""
    from ukc.api import studies

    warn_of_broken_plugins()
    with flags_for(measurements, TABLE_FLAGS):
        study = studies.calibrate(measurements, formula, sheet=sheet)
    _tell(study, csv, plot, json, notes="")
    if not json:
        say(f"\nIn the policy, put this entry in place of {formula}. Keep its other formulas and its fallback.\n")
        print(studies.entry_as_yaml(study))


@app.command(epilog=examples('boundary-layer --length "320 m" --speed "6 kn" --speed "10 kn" --plot layer.svg'))
def boundary_layer(
    length: Annotated[str, typer.Option(help="The length of the hull.")],
    speed: Annotated[list[str], typer.Option(help="A speed through the water. Repeatable.")],
    start: Annotated[str | None, typer.Option("--from", help="The first distance from the bow.")] = None,
    steps: Steps = 10,
    csv: o.Csv = None,
    plot: Plot = None,
    json: o.Json = False,
) -> None:
    """Give the boundary layer's thickness and wall shear stress along a hull."""
    from ukc.api import studies

    _tell(studies.boundary_layer(length, speed, start=start, steps=steps), csv, plot, json)
