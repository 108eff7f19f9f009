"""Reads a whole tide or current file."""

import hashlib
from collections.abc import Callable
from datetime import tzinfo
from pathlib import PurePath
from typing import TypeVar

from ukc.errors import BadValueError, InputError, Problem, bad_input, quoted, suggest
from ukc.model.curves import Curve, TideAsRead, TideCurve
from ukc.model.fields import printable
from ukc.plugins.catalogue import Catalogue
from ukc.plugins.installed import OWN_PACKAGE
from ukc.plugins.tide_reader import TideFile, TideTable
from ukc.quantities.figures import figure
from ukc.quantities.measures import LENGTH, SPEED, Dimension
from ukc.reading.text import decode
from ukc.reading.zipped import is_zip
from ukc.tides import plausibility
from ukc.tides.corrections import as_points
from ukc.tides.options import SeriesOptions, TideOptions
from ukc.tides.readings import MOST_ROWS, Readings, read_readings
from ukc.tides.settling import settle_datum, settle_unit, settle_zone
from ukc.tides.shape import series_with_gaps, tide_shape
from ukc.tides.table import BY_FLOOD_AND_EBB, read_table

TABLE = "table"
T = TypeVar("T")


def read_tide(
    content: bytes, file: str, options: TideOptions, catalogue: Catalogue, chart_datum: str | None = None
) -> TideAsRead:
    reader, table = _find_table(content, file, options, catalogue)
    problems: list[Problem] = []
    datum = _settled(lambda: settle_datum(table.datum, options, chart_datum), file, problems)
    try:
        readings, unit, zone = _read(table, file, options, LENGTH, problems)
    except InputError:
        raise
    except Exception as error:  # a plugin's rows are made as they are read
        raise _reader_failed(reader, error, file) from None
    assert datum is not None
    readings.values[:] += datum[1]
    if shift := table.zero_above_datum * LENGTH.factor_of(unit or "m") + datum[1]:
        side = "below" if shift < 0 else "above"
        readings.notes.append(f"The file's zero is {figure(abs(shift))} {side} chart datum, which is allowed for.")
    shape = tide_shape(readings, options)
    curve = TideCurve.model_construct(
        name=printable(table.station or "") or printable(PurePath(file).name),
        source=_source(content, file),
        datum=datum[0],
        interpolation=shape.interpolation,
        times=shape.times.tolist(),
        values=as_points(shape.values),
        timezones=readings.timezones,
        turn_times=[time for time, _ in shape.turns],
        turns=[turn for _, turn in shape.turns],
        curve_allowance=options.curve_allowance,
    )
    if options.curve_allowance is not None and shape.interpolation != "cosine":
        readings.notes.append("This is a full series, so its curve allowance is not needed, and is not used.")
    return TideAsRead(curve, reader, unit, zone, readings.notes)


def read_current(content: bytes, file: str, options: SeriesOptions, *, inbound: bool = True) -> Curve:
    readings, _, _ = _read(read_table(content, file, options, SPEED), file, options, SPEED, [])
    plausibility.check_rates(readings)
    if BY_FLOOD_AND_EBB in readings.notes and not inbound:
        cause = "This gives flood and ebb, and on a transit's own legs those can be used only inbound."
        raise bad_input(cause, "Say 'direction: inbound', or give rates that are positive with the ship.", file)
    times, rates = series_with_gaps(readings, options.longest_step)
    name = printable(PurePath(file).name)
    return Curve.model_construct(
        name=name,
        source=_source(content, file),
        times=times.tolist(),
        values=as_points(rates),
        timezones=readings.timezones,
    )


def _source(content: bytes, file: str) -> str:
    return f"{printable(PurePath(file).name)} (SHA-256 {hashlib.sha256(content).hexdigest()[:16]})"


def _settled(settle: Callable[[], T], file: str, problems: list[Problem]) -> T | None:
    try:
        return settle()
    except BadValueError as error:
        problems.append(error.at(file))
        return None


def _read(
    table: TideTable, file: str, options: SeriesOptions, dimension: Dimension, problems: list[Problem]
) -> tuple[Readings, str | None, tzinfo | None]:
    earlier = len(problems)
    unit = _settled(lambda: settle_unit(table.unit, options.unit, dimension), file, problems)
    zones = _settled(lambda: settle_zone(table.timezone, options.timezone), file, problems)
    if zones is None or len(problems) > earlier:
        raise InputError(*problems)
    try:
        readings = read_readings(table, file, options, dimension, unit, zones)
    except InputError as error:
        raise InputError(*problems, *error.problems) from None
    if problems:
        raise InputError(*problems)
    return readings, unit, zones[0]


def _find_table(content: bytes, file: str, options: TideOptions, catalogue: Catalogue) -> tuple[str, TideTable]:
    readers = catalogue.tide_readers
    if options.reader and options.reader not in (TABLE, *readers):
        fix = catalogue.broken.get(options.reader) or suggest(options.reader, [TABLE, *readers])
        raise bad_input(f"There is no tide reader {quoted(options.reader)}.", fix, file)
    # A third party's reader is used only by name, so that installing it changes nothing.
    chosen = [
        name
        for name, each in readers.items()
        if name == options.reader or (not options.reader and each.package == OWN_PACKAGE)
    ]
    text = (
        ""
        if is_zip(content) or (options.reader and b"\x00\x00\x00" in content)
        else decode(content, file, names_matter=False)
    )
    for name in chosen:
        try:
            if (table := readers[name].item(TideFile(file, text, content))) is not None:
                return name, table
        except InputError:
            raise
        except Exception as error:
            raise _reader_failed(name, error, file) from None
    if options.reader not in (None, TABLE) or text.lstrip()[:1] in ("{", "[", "<"):
        fix = f"Save it as a table of time and height, or choose a reader: {', '.join(readers)}."
        raise bad_input("This is not in a layout that the tide reader knows.", fix, file, 1)
    if text.count("\n") > MOST_ROWS:  # at once, and not after reading that many
        raise bad_input(f"This has more than the limit of {MOST_ROWS:,} rows.", "Split it by years.", file)
    del text
    return TABLE, read_table(content, file, options, LENGTH)


def _reader_failed(name: str, error: Exception, file: str) -> InputError:
    return bad_input(f"The reader {name} failed with {type(error).__name__}: {error}.", "Tell its author.", file)
