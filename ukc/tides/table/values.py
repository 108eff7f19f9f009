"""Chooses the column of heights or rates, and reads what its heading says."""

import re

from ukc.errors import bad_input, quoted, suggest
from ukc.model.fields import plain_label
from ukc.quantities.measures import LENGTH, Dimension
from ukc.reading.tables import split_heading
from ukc.tides.datum_words import as_words, datums_in, unknown_datum_in
from ukc.tides.doubts import check_what_is_measured, is_another_measure, positive_stream_in
from ukc.tides.options import SeriesOptions
from ukc.tides.said import Said
from ukc.tides.table.grid import Column, Table
from ukc.tides.table.quality import is_about_quality
from ukc.tides.titles import OBSERVED, PREDICTED, turns_in
from ukc.tides.unit_words import units_in
from ukc.tides.zone_words import zones_named_in

OBSERVATION = "observation"
"""As a column's name, it stands for whichever holds observed heights."""
_VALUE_WORDS = re.compile(r"pred|height|level|tide|current|rate|speed|velocity|value|met(?:re|er)s|feet|knots")
_LESS_SURE_WORDS = r"wl|slev|elev\w*|stage|obs\w*|verified|preliminary|measured|water\w*|h|hgt|ht|flow|stream"
_NO_DATUM = frozenset(
    ("PRED", "OBS", "PREDICTED", "HW", "LW", "WL", "ABOVE", "IN", "AVG", "MEAN", "MIN", "MAX", "AM", "PM")
)


def value_column(table: Table, options: SeriesOptions, dimension: Dimension, said: Said) -> Column:
    others = table.columns[1:]
    if options.column:
        return _as_named(table, options.column)
    numbers = [each for each in table.of_kind("number") if each in others and not is_about_quality(each)]
    candidates = [each for each in numbers if not is_another_measure(each.words) and not each.is_headed("lat")]
    no_tide = table.error(
        f"No column of numbers is headed as {'a tide' if dimension is LENGTH else 'a current'}: {_listed(numbers)}.",
        "If one of them is, choose it with the option 'column'.",
    )
    if numbers and not candidates:
        raise no_tide
    if options.station and not said.about("station"):  # a column for each station
        of_the_station = [each for each in candidates if plain_label(options.station) in plain_label(each.heading)]
        exactly = [each for each in of_the_station if each.is_headed(re.escape(plain_label(options.station)))]
        if candidates[1:] and of_the_station:
            candidates = exactly or of_the_station
            said.add("station", options.station, options.station)
            if not candidates[1:]:
                return candidates[0]
    predicted = [each for each in candidates if PREDICTED.search(each.words)]
    likely = [each for each in candidates if _VALUE_WORDS.search(each.words) or units_in(each.heading, dimension)]
    # A first column that counts the rows has no heading.
    headed = [each for each in candidates if each.heading]
    if len(best := predicted or likely or headed or candidates) > 1:
        fix = "Choose one with the option 'column'. A decimal comma needs semicolons."
        raise table.error(f"Several columns could hold the values: {_listed(best)}.", fix)
    if not best:
        raise table.error("No column holds numbers.", "Give a value beside each time.")
    if not (predicted or likely or best[0].mentions(_LESS_SURE_WORDS)):
        # Being the last one left does not make it the tide, where another column was meant to be.
        if candidates != numbers or any(_VALUE_WORDS.search(each.words) for each in table.of_kind("empty")):
            raise no_tide
        if best[0].heading:
            said.passed_over.append(f"The heading {best[0].name}, whose column is used")
    return best[0]


def _listed(columns: list[Column]) -> str:
    return ", ".join(each.name for each in columns)


def _as_named(table: Table, wanted: str) -> Column:
    others, name = table.columns[1:], wanted.casefold()
    whole = [each for each in others if name in (each.heading.casefold(), f"column {each.number}")]
    found = whole or [each for each in others if name == split_heading(each.heading)[0].casefold()]
    if not found and name == OBSERVATION:
        numbers = (each for each in table.of_kind("number") if each in others and not is_about_quality(each))
        found = [each for each in numbers if OBSERVED.search(each.words) and not is_another_measure(each.words)]
    if len(found) > 1:
        places = ", ".join(f"column {each.number} is {each.name}" for each in found)
        fix = f"Set the option 'column' to one of them, such as 'column {found[-1].number}'."
        raise table.error(f"Several columns are {quoted(wanted)}: {places}.", fix)
    if not found:
        known = [each.heading or each.name for each in others]
        raise table.error(f"There is no column {quoted(wanted)}.", suggest(wanted, known))
    return found[0]


def read_value_heading(heading: str, line: int, dimension: Dimension, said: Said, file: str) -> None:
    for part in heading.split(" / "):  # one for each group of a day's row
        check_what_is_measured(part, line, file, dimension)
        for unit in units_in(part, dimension)[:1]:
            said.add("unit", unit, part, line)
        if zone := zones_named_in(part):
            said.zones.append((line, zone))
        if dimension is LENGTH:
            for datum in datums_in(part, is_about_heights=True) or [_unknown_datum_in(part) or ""]:
                said.add("datum", datum, part, line)
    if (turns := turns_in(heading)) and dimension is LENGTH:
        said.add("turns", turns, heading, line, firm=turns != "both")
    words = as_words(heading)
    if dimension is LENGTH and (extreme := re.search(r"(?i)\b(?:(max|highest|peak)|min(?:imum)?\b|lowest)", words)):
        said.add("turns", "high" if extreme[1] else "low", heading, line, firm=False)
    if dimension is not LENGTH:
        said.add("positive stream", positive_stream_in(heading), heading, line)
        if re.search(r"(?i)^(?!.*flood)(?!.*negative)(?!.*-ve).*\bebb\b", words):
            fix = "Give one column of rates, positive on the flood, or add a column that says flood or ebb."
            raise bad_input(f"The rates are headed {quoted(heading)}, so their sign is not clear.", fix, file, line)
    said.add("values", "predicted" if PREDICTED.search(words) else OBSERVED.search(words) and "observed", heading, line)


def _unknown_datum_in(heading: str) -> str | None:
    """Such as "Level (m above the sill)", or capitals that follow the unit, as in "Height (m KSL)"."""
    found = re.search(r"(?i:\b(?:[cm]?m|ft|met(?:re|er)s|feet))[ ,+]+([A-Z]{2,6}[0-9]{0,4})\b", as_words(heading))
    is_a_datum = found and found[1] not in _NO_DATUM and not zones_named_in(found[1])
    return unknown_datum_in(heading) or (found[1] if found and is_a_datum else None)
