"""Reads a whole tide or current file: finds its rows, settles what it says against the user, and checks the values."""

from collections.abc import Callable
from datetime import UTC, datetime, timedelta, timezone, tzinfo
from pathlib import PurePath
from typing import Any, TypeVar

from ukc.errors import InputError, Problem, bad_input, quoted
from ukc.model.curves import Curve, TideAsRead, TideCurve
from ukc.plugins.catalogue import Catalogue
from ukc.plugins.tide_reader import TideTable
from ukc.quantities.figures import figure
from ukc.quantities.measures import LENGTH, SPEED, Dimension
from ukc.quantities.quantity import Array
from ukc.tides import plausibility
from ukc.tides.corrections import as_points
from ukc.tides.datum_words import datums_in, is_chart_datum_somewhere, one_datum
from ukc.tides.fill_values import set_aside_fill_values
from ukc.tides.harmonics.constant_files import READER, read_constants
from ukc.tides.harmonics.layouts import find_constants
from ukc.tides.options import SeriesOptions, TideOptions
from ukc.tides.readers import find_rows, reader_failed
from ukc.tides.readings import Readings, read_readings
from ukc.tides.said import Said, name_and_source, shortened
from ukc.tides.settling import settle_datum, settle_unit, settle_zone
from ukc.tides.shape import tide_shape
from ukc.tides.streams import current_points
from ukc.tides.zone_settling import StandardTime

T = TypeVar("T")


def read_tide(
    content: bytes, file: str, options: TideOptions, catalogue: Catalogue, chart_datum: str | None = None
) -> TideAsRead:
    if options.reader in (None, READER) and (found := find_constants(content, file, options.sheet)):
        return read_constants(found, content, file, options, chart_datum)
    reader, table, said = find_rows(content, file, options, LENGTH, catalogue)
    if options.mean_level is not None:
        cause = "A mean level is for harmonic constants, and this file holds heights."
        raise bad_input(cause, "Leave out the option 'mean_level'.", file)
    problems: list[Problem] = []
    settled = _unless_refused(lambda: settle_datum(said, options, chart_datum, file), problems)
    readings, unit, zone = _read(reader, table, said, file, options, LENGTH, problems)
    assert settled is not None
    datum, offset = settled
    readings.values[:] += offset
    set_aside_fill_values(readings, plausibility.LOWEST_TIDE, plausibility.HIGHEST_TIDE)
    shape = tide_shape(readings, options, said)
    curve = TideCurve.model_construct(
        **_of_any_curve(content, readings, said, shape.times, shape.values),
        datum=datum,
        interpolation=shape.interpolation,
        turn_times=[time for time, _ in shape.turns],
        turns=[turn for _, turn in shape.turns],
        curve_allowance=options.curve_allowance,
    )
    notes = said.notes
    if shift := table.zero_above_datum * LENGTH.factor_of(unit or "m") + offset:
        side = "below" if shift < 0 else "above"
        notes.append(f"The file's zero is {figure(abs(shift))} {side} chart datum, which is allowed for.")
    if options.curve_allowance is not None and shape.interpolation != "cosine":
        notes.append("This is a full series, so its curve allowance is not needed, and is not used.")
    if said.values("values") == ["observed"]:
        notes.append("These are observed heights, not predictions.")
    for named in datums_in(PurePath(file).stem) if options.datum_offset is None and not said.about("datum") else ():
        if not is_chart_datum_somewhere(named) and not one_datum(named, datum):
            notes.append(f"The file's name says {named}. Check that its heights are above chart datum.")
    values, stated = (next(iter(said.values(each)), None) for each in ("values", "datum"))
    return TideAsRead(curve, reader, unit, zone, notes, values, stated)


def read_current(
    content: bytes, file: str, options: SeriesOptions, catalogue: Catalogue, *, inbound: bool = True
) -> Curve:
    reader, table, said = find_rows(content, file, options, SPEED, catalogue)
    readings, _, _ = _read(reader, table, said, file, options, SPEED, [])
    set_aside_fill_values(readings, -plausibility.FASTEST_CURRENT, plausibility.FASTEST_CURRENT)
    plausibility.check_rates(readings)
    if (table.is_current or said.about("positive stream")) and not inbound:
        cause = "This gives flood and ebb, and on a transit's own legs those can be used only inbound."
        raise bad_input(cause, "Say 'direction: inbound', or give rates that are positive with the ship.", file)
    return Curve.model_construct(
        **_of_any_curve(content, readings, said, *current_points(readings, options.longest_step))
    )


def _of_any_curve(content: bytes, readings: Readings, said: Said, times: Array, values: Array) -> dict[str, Any]:
    plausibility.check_any_are_left(readings)
    name, source = name_and_source(content, readings.file, said)
    return {
        "name": name,
        "source": source,
        "times": times.tolist(),
        "values": as_points(values),
        "timezones": readings.timezones,
        "passed_over": shortened(said.passed_over),
    }


def _unless_refused(settle: Callable[[], T], problems: list[Problem]) -> T | None:
    """So that the user is asked for the unit, the zone and the datum all at once."""
    try:
        return settle()
    except InputError as error:
        problems += error.problems
        return None


def _read(
    reader: str,
    table: TideTable,
    said: Said,
    file: str,
    options: SeriesOptions,
    dimension: Dimension,
    problems: list[Problem],
) -> tuple[Readings, str | None, tzinfo | None]:
    earlier = len(problems)
    unit = _unless_refused(lambda: settle_unit(said, options.unit, dimension, file), problems)
    zones = _unless_refused(lambda: settle_zone(said, options.timezone, file), problems)
    if zones is None or len(problems) > earlier:
        raise InputError(*problems)
    try:
        readings = read_readings(table, file, options, dimension, unit, zones, said)
    except InputError as error:
        raise InputError(*problems, *error.problems) from None
    except Exception as error:  # a plugin's rows are made as they are read
        raise reader_failed(reader, error, file) from None
    if problems:
        raise InputError(*problems)
    if isinstance(zones.read_in, timezone) and (changes := said.about("clock change")):
        cause = f"Between its rows, the file says {quoted(changes[0].text)}, but they would all be read in one offset."
        fix = "If they are all in that offset, remove the line. If not, name the place's zone in the file."
        raise bad_input(cause, fix, file, changes[0].line)
    _check_year(readings, options.year, zones.read_in or UTC, said)
    if isinstance(zones.read_in, StandardTime):  # shown as the offset that it came to
        return (
            readings,
            unit,
            timezone(datetime.fromtimestamp(readings.times[0], zones.read_in).utcoffset() or timedelta()),
        )
    return readings, unit, zones.read_in


def _check_year(readings: Readings, year: int | None, zone: tzinfo, said: Said) -> None:
    if year is None:
        return
    fix = "Check the option 'year'."
    first, last = (datetime.fromtimestamp(readings.times[end], zone).year for end in (0, -1))
    if not first <= year <= last:
        raise readings.error(0, f"The rows are of {first}, but the year {year} was given.", fix)
    if (titles := said.about("year")) and str(year) not in said.values("year"):
        cause = f"The file says {quoted(titles[0].text)}, but the year {year} was given."
        raise bad_input(cause, fix, readings.file, titles[0].line)
