"""Settles a file's unit, datum, time zone and station between what it says and what the user says."""

from collections.abc import Callable, Sequence

from ukc.errors import BadValueError, InputError, bad_input, quoted, suggest
from ukc.model.fields import plain_label
from ukc.quantities.figures import figure
from ukc.quantities.measures import Dimension
from ukc.tides.datum_words import CHART, is_chart_datum_somewhere, one_datum, plain_datum, same_datum
from ukc.tides.options import TideOptions
from ukc.tides.said import Said, Statement
from ukc.tides.zone_settling import Zones, settle_zones

_OFFSET_FIX = "Give the height of the file's zero above chart datum with the option 'datum_offset'."
_OFFSETS_AGREE_M = 0.02
_MOST_STATIONS_SHOWN = 20


def _stated(statements: list[Statement], agree: Callable[[str, str], bool], file: str) -> Statement | None:
    """The one that settles it, once all the firm ones are seen to agree."""
    settling = {each.values: each for each in reversed(statements) if each.is_firm and len(each.values) == 1}
    for first in settling.values():
        for other in statements:
            if not any(agree(first.values[0], value) for value in other.values):
                cause = f"The file says both {quoted(first.text)} and {quoted(other.text)}."
                if first.text == other.text:
                    cause = f"The file says {quoted(first.text)}, which names {first.values[0]} and {other.values[0]}."
                raise bad_input(cause, "Correct the one that is wrong.", file, other.line)
    return next(reversed(settling.values()), None)


def settle_unit(said: Said, given: str | None, dimension: Dimension, file: str) -> str | None:
    def agree(one: str, other: str) -> bool:
        return dimension.factor_of(one) == dimension.factor_of(other)

    try:
        stated = _stated(said.about("unit"), agree, file)
        for each in said.about("unit"):
            if given and not any(agree(given, value) for value in each.values):
                cause = f"The file says {quoted(each.text)}, but the unit {given} was given."
                raise bad_input(cause, f"Leave out the option 'unit', or give {each.values[0]}.", file, each.line)
        if unit := stated.values[0] if stated else given:
            dimension.factor_of(unit)
    except BadValueError as error:
        raise InputError(error.at(file)) from None
    return unit


def settle_zone(said: Said, given: str | None, file: str) -> Zones:
    try:
        return settle_zones([zone for _, zone in said.zones], given)
    except BadValueError as error:
        line = next((line for line, zone in said.zones if quoted(zone.text) in error.cause), None)
        raise InputError(error.at(file, line)) from None


def settle_datum(said: Said, options: TideOptions, chart_datum: str | None, file: str) -> tuple[str, float]:
    """The name of the datum that the heights end up above, and what to add to bring them there."""

    def could_be_the_charts(datum: str) -> bool:
        return is_chart_datum_somewhere(datum) or one_datum(datum, chart_datum or CHART)

    def agree(one: str, other: str) -> bool:
        return one_datum(one, other) or (same_datum(one, other) and all(map(could_be_the_charts, (one, other))))

    statements = said.about("datum")
    # "Chart datum (LAT)" is LAT.
    stated = _stated(sorted(statements, key=lambda each: plain_datum(each.values[0]) == CHART), agree, file)
    given = options.datum
    for each in statements:
        if given and plain_datum(given) != CHART and not agree(given, each.values[0]):
            cause = f"The file says {quoted(each.text)}, but the datum {given} was given."
            raise bad_input(cause, f"Check both. {_OFFSET_FIX}", file, each.line)
    datum = stated.values[0] if stated else given
    if options.datum_offset is not None:
        _check_offset(said, datum, options.datum_offset, file)
        return chart_datum or CHART, options.datum_offset
    for each in statements:
        _check_is_the_charts(each.values[0], f"The file says {quoted(each.text)}. ", chart_datum, file, each.line)
    if datum is None:
        fix = "Say so with the option 'datum': 'chart' if it is the chart's own, or its name."
        raise bad_input("The file does not say which datum its heights are above.", fix, file)
    _check_is_the_charts(datum, "", chart_datum, file, None)
    return (chart_datum or CHART) if plain_datum(datum) == CHART else datum, 0.0


def _check_is_the_charts(datum: str, quote: str, chart_datum: str | None, file: str, line: int | None) -> None:
    above = f"{quote}The heights are above {datum if datum.isalnum() else quoted(datum)}"
    if chart_datum and not same_datum(datum, chart_datum):
        raise bad_input(f"{above}, but chart datum here is {chart_datum}.", _OFFSET_FIX, file, line)
    if not is_chart_datum_somewhere(datum) and not one_datum(datum, chart_datum or CHART):
        raise bad_input(f"{above}, which is not known to be chart datum.", _OFFSET_FIX, file, line)


def _check_offset(said: Said, datum: str | None, offset: float, file: str) -> None:
    datums = [datum] if datum and plain_datum(datum) != CHART else said.values("datum")
    for level in said.datum_levels:
        is_the_files = any(one_datum(level.datum, each) for each in datums)
        if is_the_files and abs(level.above_chart_datum_m - offset) > _OFFSETS_AGREE_M:
            cause = f"The file says {quoted(level.text)}, but an offset of {figure(offset)} was given."
            fix = f"By the file, the option 'datum_offset' is {figure(level.above_chart_datum_m)}."
            raise bad_input(cause, fix, file, level.line)
    if offset and any(plain_datum(each) == CHART for each in datums):
        said.notes.append(
            "The file says that its heights are above chart datum already. Check that the offset is meant."
        )


def choose_station(stations: Sequence[Sequence[str]], wanted: str | None) -> int:
    """Which of a file's stations is wanted. Each is given as its name, then any id."""
    names = [each[0] for each in stations]
    listed = ", ".join(map(quoted, names[:_MOST_STATIONS_SHOWN]))
    listed += f" and {len(names) - _MOST_STATIONS_SHOWN} more" if names[_MOST_STATIONS_SHOWN:] else ""
    if wanted is None:
        if names[1:]:
            raise BadValueError(f"This file has several stations: {listed}.", "Choose one with the option 'station'.")
        return 0
    matches = [index for index, each in enumerate(stations) if plain_label(wanted) in map(plain_label, each)]
    if matches[1:]:
        raise BadValueError(f"{len(matches)} series in this file are for {quoted(wanted)}.", "Give a file with one.")
    if not matches:
        hint = suggest(wanted, names[:1000])
        fix = f"{hint if hint.startswith('Did') else ''} Check the option 'station'.".strip()
        raise BadValueError(f"This file has no station {quoted(wanted)}. It has {listed}.", fix)
    return matches[0]
