"""Checks the constants that were found in a file, and makes a tide of them."""

import math
from datetime import UTC, datetime, timedelta, tzinfo
from decimal import Decimal

import numpy as np

from ukc.errors import BadValueError, InputError, Problem, bad_input, quoted
from ukc.model.curves import TideAsRead, TideCurve
from ukc.model.endless_tides import EndlessTide
from ukc.quantities.figures import figure
from ukc.quantities.measures import LENGTH, read_number
from ukc.quantities.times import read_zone
from ukc.tides.harmonics.constituents import CONSTITUENTS, DEFINED_OTHERWISE_ELSEWHERE, plain_name
from ukc.tides.harmonics.found import GREENWICH_FIX, FoundConstants, WrittenConstant
from ukc.tides.harmonics.mean_levels import settle_mean_level
from ukc.tides.harmonics.prediction import Constant, HarmonicConstants
from ukc.tides.options import TideOptions
from ukc.tides.plausibility import GREATEST_RANGE, HIGHEST_TIDE, LOWEST_TIDE
from ukc.tides.readers import check_station
from ukc.tides.said import name_and_source, shortened
from ukc.tides.settling import settle_unit

READER = "harmonic-constants"
_MEAN_LEVEL = ("Z0", "ZO", "A0")
_ONLY_FOR_TABLES = ("dates", "repeated_hour", "column", "year", "longest_step", "kind")
_CHIEF = ("M2", "S2", "N2", "K1", "O1")
_A_YEAR_BY_HOURS = datetime(2025, 1, 1, tzinfo=UTC).timestamp() + np.arange(365 * 24) * 3600.0
_USUAL_LOWEST_M = (-1.2, 0.6)
"""Chart datum lies near the lowest tides."""


def read_constants(
    found: FoundConstants, content: bytes, file: str, options: TideOptions, chart_datum: str | None
) -> TideAsRead:
    said = found.said
    for option in (each for each in _ONLY_FOR_TABLES if getattr(options, each) is not None):
        raise bad_input("This file holds harmonic constants, not times.", f"Leave out the option '{option}'.", file)
    check_station(options.station, (), said, file)
    unit = settle_unit(said, options.unit, LENGTH, file)
    if unit is None:
        raise bad_input("The file does not say the unit of its amplitudes.", "Give it with the option 'unit'.", file)
    zone = _zone_to_show(found, options, file)
    constants, own_level = _checked(found.rows, LENGTH.factor_of(unit), file)
    datum, mean_level = settle_mean_level(found, own_level, LENGTH.factor_of(unit), options, chart_datum, file)
    predict = HarmonicConstants(round(mean_level, 6), constants)
    notes = [*said.notes, *_notes_on(predict, found, file)]
    name, source = name_and_source(content, file, said)
    source = f"the harmonic constants in {source}, about a mean level of {mean_level:.3f} m"
    curve = TideCurve.model_construct(
        name=name, source=source, times=[], values=[], datum=datum, passed_over=shortened(said.passed_over)
    )
    return TideAsRead(EndlessTide.like(curve, predict), READER, unit, zone, notes)


def _zone_to_show(found: FoundConstants, options: TideOptions, file: str) -> tzinfo:
    """Where a table does not say whose phases it has, the zone is also the user's word for that."""
    given = read_zone(options.timezone) if options.timezone else None
    if not found.is_from_greenwich:
        if given is None:
            fix = "If they are, head the column 'Greenwich phase', or set the option 'timezone' to UTC."
            raise bad_input("The file does not say that its phases are from Greenwich.", fix, file)
        if given.utcoffset(None) != timedelta():
            raise bad_input(f"The phases were said to be local, for {options.timezone}.", GREENWICH_FIX, file)
    try:
        return given or read_zone(found.place_zone or "UTC")
    except BadValueError:
        return UTC


def _checked(rows: list[WrittenConstant], unit_m: float, file: str) -> tuple[tuple[Constant, ...], float | None]:
    """With the mean level, if a row gives it."""
    constants: dict[str, Constant] = {}
    problems: list[Problem] = []
    names = [plain_name(row.name) for row in rows]
    if unknown := [row for row, name in zip(rows, names, strict=True) if name not in (*CONSTITUENTS, *_MEAN_LEVEL)]:
        listed = ", ".join(quoted(row.name) for row in unknown[:8]) + (" and others" if unknown[8:] else "")
        fix = (
            "Check the spelling. ukc knows NOAA's 37 constituents and leaves none out, so for others use a tide table."
        )
        raise bad_input(f"These constituents are not known: {listed}.", fix, file, unknown[0].line)
    for row, name in zip(rows, names, strict=True):
        name = _MEAN_LEVEL[0] if name in _MEAN_LEVEL else name
        try:
            if name in constants:
                raise BadValueError("This is given twice.", "Keep the constants of one station.")
            constants[name] = _constant(name, row, unit_m)
        except BadValueError as error:
            problems.append(error.at(file, row.line, name))
    if problems:
        raise InputError(*problems[:20])
    own_level = constants.pop(_MEAN_LEVEL[0], None)
    if not any(each.amplitude for each in constants.values()):
        raise bad_input("This file has no constituent with an amplitude.", "Check that it is whole.", file)
    if (
        len(phases := [each.phase for each in constants.values() if each.phase]) > 2
        and max(map(abs, phases)) <= math.tau
    ):
        raise bad_input("The phases are all so small that they seem to be in radians.", "Give them in degrees.", file)
    return tuple(constants.values()), own_level.amplitude if own_level else None


def _constant(name: str, row: WrittenConstant, unit_m: float) -> Constant:
    is_a_level = name in _MEAN_LEVEL
    if not row.amplitude or not (row.phase or is_a_level):
        raise BadValueError("Its amplitude or its Greenwich phase is missing.", "Give both.")
    amplitude = read_number(row.amplitude) * unit_m
    if is_a_level:
        return Constant(name, amplitude, 0)
    phase = read_number(row.phase)
    if amplitude < 0 or abs(phase) > 360:
        raise BadValueError("An amplitude cannot be negative, nor a phase more than 360 degrees.", "Check the columns.")
    if row.speed:
        speed, expected = read_number(row.speed), CONSTITUENTS[name].speed
        last_figure = 10.0 ** int(Decimal(repr(speed)).as_tuple().exponent)
        if abs(speed - expected) > last_figure + 3e-7 * (1 + expected):
            cause = f"Its speed is {row.speed}, but NOAA's {name} runs at {expected:.7f} degrees an hour."
            raise BadValueError(cause, "These constants follow other conventions than NOAA's, so use a tide table.")
    return Constant(name, amplitude, phase)


def _notes_on(predict: HarmonicConstants, found: FoundConstants, file: str) -> list[str]:
    heights = predict.heights_at(_A_YEAR_BY_HOURS)
    lowest, highest = float(heights.min()), float(heights.max())
    if highest - lowest > GREATEST_RANGE or not LOWEST_TIDE < lowest < highest < HIGHEST_TIDE:
        cause = f"These constants give heights from {figure(lowest)} to {figure(highest)}, which is no tide."
        raise bad_input(cause, "Check the mean level, the columns and the option 'unit'.", file)
    given = {each.name: each.amplitude for each in predict.constants}
    notes = [f"It has {len(given)} constituents, about a mean level of {figure(predict.mean_level, decimals=3)}."]
    if not _USUAL_LOWEST_M[0] < lowest < _USUAL_LOWEST_M[1]:
        notes.append(
            f"Its lowest tide in a year is {figure(lowest)}, and chart datum is usually near the lowest tide. Check "
            "the mean level and the unit."
        )
    if missing := [name for name in _CHIEF if name not in given]:
        notes.append(f"It lacks {', '.join(missing)}, which most tides need. Compare it with the official tide table.")
    if not found.is_noaas and (doubtful := [name for name in DEFINED_OTHERWISE_ELSEWHERE if given.get(name)]):
        notes.append(f"Other agencies define {', '.join(doubtful)} otherwise. Check that this file follows NOAA.")
    return notes
