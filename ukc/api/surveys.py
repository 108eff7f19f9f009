"""The least depth along a corridor, from charts and surveys."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict
from datetime import UTC, date, datetime, timedelta
from pathlib import Path
from typing import Any

from ukc.errors import BadValueError, InputError, Problem, bad_input, quoted
from ukc.model.fields import read_choice
from ukc.office.home import may_have_an_archive
from ukc.quantities.feet import FEET, METRES
from ukc.quantities.figures import figure
from ukc.quantities.measures import LENGTH, plain_signs, read_measure
from ukc.quantities.spelling import plain_key, printable
from ukc.quantities.times import read_date, written_day
from ukc.quantities.tracks import NARROWEST_HALF_WIDTH_M, WIDEST_HALF_WIDTH_M, read_track
from ukc.quantities.vocabulary import CATZOCS
from ukc.reading.yaml_files import read_yaml
from ukc.report.layout import Block, facts
from ukc.surveys.apart import Progress, Reader as Reader
from ukc.surveys.findings import CorridorFindings, FileRead, Findings, Span, about_depths_that_do_not_count
from ukc.surveys.request import DOWN, UP, Corridor, Request, Stated
from ukc.surveys.statements import unit_named

_REACHES_M = (0.05, 2000.0)


def _length(text: str, least: float, greatest: float) -> float:
    if not least <= (metres := read_measure(text, LENGTH)) <= greatest:
        raise BadValueError(f"{quoted(text)} is not between {least:g} m and {greatest:g} m.", "Check it and its unit.")
    return metres


def _direction(text: str) -> str:
    if (word := text.strip().lower()) not in (UP, DOWN):
        raise BadValueError(f"{quoted(text)} is neither up nor down.", "Say down if deep water has a large number.")
    return word


def _number(text: str) -> float:
    try:
        return float(plain_signs(text))
    except ValueError:
        raise BadValueError(f"{quoted(text)} is not a number.", "Write it as the file has it, such as -9999.") from None


def _band(text: str) -> int:
    if not (text.isascii() and text.isdigit() and len(text) < 5):
        raise BadValueError(f"{quoted(text)} is not the number of a band.", "The first is 1.")
    return int(text)


def _day_of_the_survey(text: str) -> str:
    if (day := read_date(text)) > (datetime.now(UTC) + timedelta(hours=14)).date():  # which is today somewhere
        raise BadValueError(f"{quoted(text)} is in the future.", "Give the day on which the survey ended.")
    return day.isoformat()


_READERS: dict[str, Callable[[str], Any]] = {
    "unit": lambda text: unit_named(text) or LENGTH.factor_of(text),
    "positive": _direction,
    "nodata": _number,
    "reach": lambda text: _length(text, *_REACHES_M),
    "band": _band,
    "surveyed": _day_of_the_survey,
    "along": read_track,
    "half_width": lambda text: _length(text, NARROWEST_HALF_WIDTH_M, WIDEST_HALF_WIDTH_M),
    "clearance_level": lambda text: _length(text, -20, 30),
    "catzoc": lambda text: read_choice(text, CATZOCS),
}


def read_options(typed: Mapping[str, str | None]) -> dict[str, Any]:
    """Without those that are empty. An error's field is the option's name."""
    found: dict[str, Any] = {}
    problems: list[Problem] = []
    for option, text in typed.items():
        try:
            if text and text.strip():
                found[option] = _READERS.get(option, printable)(text.strip())
        except BadValueError as error:
            problems.append(error.at(field=option))
    if problems:
        raise InputError(*problems)
    return found


def ports_datum_and_units(port_file: Path | None) -> tuple[str | None, str]:
    """Of a port file, whose routes may still lack their depths; or else of the register, if there is one."""
    if port_file is None and not may_have_an_archive():  # which spares loading the database's library
        return None, METRES
    if port_file is None:
        from ukc.api.plans import port_in_the_register

        port = port_in_the_register()[0]
        return (port.form.chart_datum, port.form.units) if port else (None, METRES)
    data = read_yaml(port_file).data
    given = {plain_key(key): value for key, value in data.items()} if isinstance(data, dict) else {}
    if not isinstance(given.get("chart_datum"), str):
        raise bad_input("This gives no chart datum.", "Name a port file, which has 'chart_datum:'.", port_file)
    return given["chart_datum"], FEET if str(given.get("units")).lower() == FEET else METRES


def survey_corridor(
    reader: Reader,
    files: Sequence[Path],
    newer: Sequence[Path],
    typed: Mapping[str, str | None],
    ports_datum: str | None,
    progress: Progress | None,
) -> Findings:
    """`typed` has the options, with `along` and `half_width`."""
    options = read_options(typed)
    if missing := [each for each in ("along", "half_width") if each not in options]:
        raise InputError(*(Problem("This is empty.", "Fill it in.", field=each) for each in missing))
    corridor = Corridor(options.pop("along"), options.pop("half_width"))
    request = Request([*map(str, files)], [corridor], Stated(**options), [*map(str, newer)], ports_datum)
    return reader.read(request, progress)


def notes_of(found: CorridorFindings) -> list[str]:
    notes = [*about_depths_that_do_not_count(found)]
    if outside := found.just_outside:
        notes.append(
            f"Just outside the corridor, at {outside.position.as_on_a_chart}, {outside.file} has "
            f"{figure(outside.depth_m, 'm', 'down')}. That may be inside, since its positions are not on WGS 84."
        )
    return notes


def findings_as_json(findings: Findings) -> dict[str, Any]:
    found = findings.corridors[0]
    least = found.least
    return {
        "least_depth_m": least and least.depth_m,
        "usable": found.usable,
        "reasons": found.reasons,
        "no_data_share": found.no_data_share,
        "position": least and least.position._asdict(),
        "feature": least and least.feature,
        "file": least and least.file,
        "datum": found.datum,
        "catzoc": found.catzoc,
        "surveyed": found.surveyed,
        "overhead": [span_as_json(each) for each in found.overhead],
        "sources": [file_as_json(each) for each in found.sources],
        "notes": [*notes_of(found), *findings.notes],
    }


def span_as_json(span: Span) -> dict[str, Any]:
    return asdict(span) | {"position": span.position._asdict()}


def file_as_json(file: FileRead) -> dict[str, Any]:
    return {key: value for key, value in asdict(file).items() if key != "is_chart"}


def span_in_words(span: Span) -> str:
    clearance = "no charted clearance"
    if span.clearance_m is not None:
        clearance = f"{figure(span.clearance_m, 'm', 'down')} above {span.above}"
    return f"{f'{span.name}, ' if span.name else ''}{span.feature} at {span.position.as_on_a_chart}: {clearance}."


def files_block(files: Sequence[FileRead]) -> Block:
    points = [
        f"{e.name}{f', edition {e.edition}, update {e.update}' if e.is_chart else ''}, SHA-256 {e.sha256[:16]}"
        for e in dict.fromkeys(files)
    ]
    return Block("Read from", points=points)


def findings_in_blocks(findings: Findings) -> list[Block]:
    found = findings.corridors[0]
    least = found.least
    about = facts(
        ("Least depth", least and f"{figure(least.depth_m, 'm', 'down')}{', drying' if least.depth_m < 0 else ''}"),
        ("At", least and least.position.as_on_a_chart),
        ("Set by", least and f"{least.feature} in {least.file}"),
        ("Datum", found.datum or "not known"),
        ("CATZOC", found.catzoc or "not given"),
        ("Oldest survey", written_day(date.fromisoformat(found.surveyed)) if found.surveyed else "not given"),
    )
    return [
        Block("", about if least else []),
        Block("Why it is not usable", points=found.reasons),
        Block("Overhead", points=[*map(span_in_words, found.overhead)]),
        files_block(found.sources),
        Block("Notes", points=[*notes_of(found), *findings.notes]),
    ]
