"""The options of the commands that read charts and surveys."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any

import typer

from ukc.errors import InputError, with_options_called
from ukc.report.layout import Block

_STATED = ("crs", "unit", "positive", "datum", "nodata", "reach", "band", "surveyed")
_OTHERS = ("along", "half_width", "newer", "clearance_level", "leg", "split", "typed", "catzoc", "out")
_FLAGS = {each: f"--{each.replace('_', '-')}" for each in (*_STATED, *_OTHERS)}

Files = Annotated[
    list[Path],
    typer.Argument(metavar="FILE...", help="S-57 cells, S-102, BAG, GeoTIFF or XYZ files, or folders or ZIPs of them."),
]
Newer = Annotated[
    list[Path] | None,
    typer.Option(metavar="FILE", help="A further survey, which replaces the others where it has depths. Repeatable."),
]
Crs = Annotated[str | None, typer.Option(help="The coordinate system, such as EPSG:32630, where a file does not say.")]
Unit = Annotated[str | None, typer.Option(help="The unit of the depths, where a file does not say.")]
Positive = Annotated[
    str | None, typer.Option(metavar="up|down", help="Which way values count, where a file does not say.")
]
Datum = Annotated[str | None, typer.Option(help="The vertical datum, such as LAT, where a file does not say.")]
NoData = Annotated[str | None, typer.Option(metavar="NUMBER", help="A value that stands for no data.")]
Reach = Annotated[
    str | None, typer.Option(metavar="LENGTH", help="For soundings: how far each one vouches for the bottom.")
]
Band = Annotated[
    str | None, typer.Option(metavar="NUMBER", help="The band that has the depths, where a GeoTIFF does not say.")
]
Surveyed = Annotated[str | None, typer.Option(metavar="DATE", help="The day of the survey, where a file does not say.")]


def stated(*values: str | None) -> dict[str, str | None]:
    """They come in the order of the options above, from the coordinate system on."""
    return dict(zip(_STATED, values, strict=True))


@contextmanager
def as_flags() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        problems = (
            replace(e, fix=with_flags_in(e.fix), field=e.field if e.file else _FLAGS.get(e.field or "", e.field))
            for e in error.problems
        )
        raise InputError(*problems) from None


def with_flags_in(shown: Any) -> Any:
    """A reason or a note may name an option too."""
    if isinstance(shown, Block):
        return replace(shown, points=with_flags_in(shown.points))
    if isinstance(shown, dict):
        return {key: with_flags_in(value) for key, value in shown.items()}
    if isinstance(shown, list):
        return [with_flags_in(each) for each in shown]
    return with_options_called(shown, _FLAGS) if isinstance(shown, str) else shown
