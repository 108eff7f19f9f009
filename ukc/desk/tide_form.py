"""What can be said about an uploaded tide or current, whether the port is kept in files or in the register."""

import re
from collections.abc import Mapping
from dataclasses import replace

from ukc.api.tides import TideUpload
from ukc.desk.fields import Field
from ukc.errors import InputError, Problem, option_named_in, with_options_called

OPTIONS = (
    Field("unit", "Unit", choices=("m", "cm", "mm", "ft")),
    Field("timezone", "Time zone, such as UTC"),
    Field("datum", "Datum: chart, or its name"),
    Field("datum_offset", "Its zero above chart datum, such as -3.02 m"),
    Field("mean_level", "Mean level: for harmonic constants, above chart datum, such as 2.80 m"),
    Field("dates", "Dates", choices=("day-first", "month-first")),
    Field("repeated_hour", "Repeated hour in autumn", choices=("first", "second", "in-order")),
    Field("kind", "Kind", choices=("series", "high-low")),
    Field("column", "Column"),
    Field("sheet", "Sheet"),
    Field("station_in_file", "Station in the file, among several"),
    Field("year", "Year of the first row"),
)
# In these forms, "station" is the port's own.
_OPTION_OF = {each.name: each.name.removesuffix("_in_file") for each in OPTIONS}
_FIELD_OF = {option: name for name, option in _OPTION_OF.items()}
# A label goes on to give examples, after a comma or a colon.
_LABELS = {_OPTION_OF[each.name]: f"the field “{re.split('[,:]', each.label)[0]}”" for each in OPTIONS}


def options_in(values: Mapping[str, str]) -> dict[str, str]:
    for name in ("mean_level", "datum_offset"):
        if values.get(name, "")[-1:].isdigit():  # a file's own unit may not be the port's, so neither is assumed
            raise InputError(Problem("This has no unit.", "Add m or ft.", field=name))
    return {option: values[name] for name, option in _OPTION_OF.items() if values.get(name)}


def beside_its_option(problem: Problem) -> Problem:
    if (option := option_named_in(problem.fix)) is None:
        return problem
    cause = f"Line {problem.line}: {problem.cause}" if problem.line else problem.cause
    field = _FIELD_OF.get(option)
    fix = with_options_called(problem.fix, _LABELS)
    return Problem(cause, fix, field=field) if field else replace(problem, cause=cause, fix=fix, field=None)


def effect_of(upload: TideUpload) -> str:
    if upload.is_endless:
        return "It replaces ALL of the station's tide, and never runs out."
    if upload.replaces_all:
        return "It replaces ALL of the station's tide: a series cannot be joined to high and low waters."
    return "It replaces the station's tide for the period that it covers, and leaves the rest."
