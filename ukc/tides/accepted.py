"""Tides and currents accepted at the desk. They lie beside the port file, so every command reads the same water."""

import hashlib
import json
import re
from datetime import UTC, datetime
from functools import partial
from typing import TypeVar, cast

import numpy as np

from ukc.errors import bad_input
from ukc.model.curves import Curve, TideCurve
from ukc.model.endless_tides import EndlessTide, Predictor
from ukc.model.validation import validated
from ukc.quantities.times import read_zone, written_day
from ukc.quantities.zones import as_it_would_be_read_now, each_day
from ukc.reading.stored_files import AnyPath, files_in
from ukc.reading.tables import LARGEST_TABLE
from ukc.reading.text import read_file
from ukc.tides.datum_words import same_datum
from ukc.tides.harmonics.constituents import CONSTITUENTS
from ukc.tides.harmonics.prediction import Constant, HarmonicConstants
from ukc.tides.said import shortened
from ukc.tides.shape import turns_of_series

FOLDER = "accepted-tides"
FORMAT, WITH_CONSTANTS = 1, 2
_LONGEST_SOURCE = 1000
_EARLIER = "In an earlier file: "
C = TypeVar("C", bound=Curve)


def folder_of(station: str, *, is_current: bool = False) -> str:
    """Its path from the port file's folder."""
    readable = re.sub(r"[^a-z0-9]+", "-", station.lower())[:40]
    return f"{FOLDER}/{'current.' if is_current else ''}{readable}-{hashlib.sha256(station.encode()).hexdigest()[:8]}"


def files_of_acceptance(station: str, curve: Curve, original: bytes, by: str) -> dict[str, bytes]:
    """By their paths from the port file's folder, in the order in which to write them."""
    now = datetime.now(UTC)
    stem = f"{folder_of(station, is_current=not isinstance(curve, TideCurve))}/{now:%Y%m%dT%H%M%S%f}"
    signed_off = curve.changed(source=f"{curve.source}, accepted by {by} on {now:%Y-%m-%d}")
    local_times = {
        name: [each.isoformat() for each in each_day(read_zone(name), curve.times[0], curve.times[-1])]
        for name in curve.timezones
    }
    stored = {"format": FORMAT, "curve": signed_off.as_written(), "local_times": local_times}
    if isinstance(curve, EndlessTide):
        assert isinstance(curve.predict, HarmonicConstants)
        stored |= {
            "format": WITH_CONSTANTS,
            "mean_level": curve.predict.mean_level,
            "constants": curve.predict.constants,
        }
    return {f"{stem}.original": original, f"{stem}.json": json.dumps(stored).encode()}


def accepted_in(folder: AnyPath) -> list[AnyPath]:
    """Oldest first."""
    return [each for each in files_in(folder) if each.suffix == ".json"]


def read_accepted(path: AnyPath, kind: type[C]) -> C:
    try:
        stored = json.loads(read_file(path, LARGEST_TABLE))
        if stored["format"] > WITH_CONSTANTS:
            raise bad_input("This was written by a newer ukc.", "Upgrade ukc.", path)
        curve = validated(kind, stored["curve"], str(path))
        _check_same_zone_rules(stored.get("local_times", {}), path)
        if stored["format"] == WITH_CONSTANTS and isinstance(curve, TideCurve):
            return cast("C", EndlessTide.like(curve, _stored_constants(stored["mean_level"], stored["constants"])))
    except (ValueError, KeyError, TypeError):
        raise bad_input("This accepted tide is damaged.", "Remove it, and upload the tide again.", path) from None
    return curve


def _stored_constants(mean_level: float, rows: list[tuple[str, float, float]]) -> HarmonicConstants:
    constants = tuple(Constant(name, float(amplitude), float(phase)) for name, amplitude, phase in rows)
    if not constants or any(each.name not in CONSTITUENTS for each in constants):
        raise ValueError
    return HarmonicConstants(float(mean_level), constants)


def with_accepted(curve: C, folder: AnyPath) -> C:
    for path in accepted_in(folder):
        newer = cast("C", read_accepted(path, TideCurve if isinstance(curve, TideCurve) else Curve))
        if isinstance(newer, TideCurve) and isinstance(curve, TideCurve) and not same_datum(newer.datum, curve.datum):
            raise bad_input(f"This is above {newer.datum}, not {curve.datum}.", "Remove it, and upload anew.", path)
        curve = overlaid(curve, newer)
    return curve


def withdrawn(curve: C) -> C:
    """With no value at any time."""
    if isinstance(curve, EndlessTide):
        curve = cast("C", curve.over(0, 0))
    nothing = part_of(curve, np.inf, np.inf)
    ends = [curve.times[0], curve.times[0] + 1]
    return nothing.changed(times=ends, values=[None, None], source="its own file is withdrawn", passed_over=[])


def _check_same_zone_rules(local_times: dict[str, list[str]], path: AnyPath) -> None:
    """It is kept as instants, so it would not follow a change of the clocks as a tide file does."""
    for name, moments in local_times.items():
        for moment in map(datetime.fromisoformat, moments):
            if as_it_would_be_read_now(moment, name):
                cause = f"The rules of {name} have changed since this tide was accepted, from {written_day(moment)}."
                raise bad_input(cause, "Remove it, and upload a tide that is timed by the new rules.", path)


def overlaid(old: C, new: C) -> C:
    """The new for its period, and the old elsewhere. A series cannot be joined to high and low waters."""
    if old.interpolation != new.interpolation or old.is_blank or isinstance(new, EndlessTide):
        return new
    if isinstance(old, EndlessTide):
        assert isinstance(new, TideCurve)
        ends = [new.times[0], new.times[-1], *(old.tabled or ())]
        predict = partial(_predicted_under_a_table, old.predict, new)
        whole = cast("C", EndlessTide.like(new, predict, (min(ends), max(ends))))
    elif new.times[0] <= old.times[0] and old.times[-1] <= new.times[-1]:
        return new
    else:
        whole = _spliced(old, new)
    return whole.also_timed_in([*old.timezones, *new.timezones]).changed(
        source=f"{new.source}; outside its period, {old.source}"[:_LONGEST_SOURCE],
        passed_over=shortened(
            [*new.passed_over, *(_EARLIER + each.removeprefix(_EARLIER) for each in old.passed_over)]
        ),
    )


def _spliced(old: C, new: C) -> C:
    whole = _joined(_joined(part_of(old, -np.inf, new.times[0]), new), part_of(old, new.times[-1], np.inf))
    if isinstance(whole, TideCurve) and whole.interpolation == "linear":  # a high or low water may lie on a join
        turns = turns_of_series(whole.knots, whole.knot_values)
        return whole.changed(turn_times=[time for time, _ in turns], turns=[turn for _, turn in turns])
    return whole


def _predicted_under_a_table(predict: Predictor, table: TideCurve, start: float, end: float) -> TideCurve:
    is_beside_it = table.times[-1] < start or end < table.times[0]
    return predict(start, end) if is_beside_it else _spliced(predict(start, end), table.covering(start, end))


def part_of(curve: C, after: float, before: float) -> C:
    def between(times: list[float]) -> slice:
        return slice(int(np.searchsorted(times, after, side="right")), int(np.searchsorted(times, before)))

    points = between(curve.times)
    changes: dict[str, object] = {"times": curve.times[points], "values": curve.values[points]}
    if isinstance(curve, TideCurve):
        turns = between(curve.turn_times)
        changes |= {"turn_times": curve.turn_times[turns], "turns": curve.turns[turns]}
    return curve.changed(**changes)


def _joined(first: C, second: C) -> C:
    """With a gap between them, unless one follows the other as closely as their own points do."""
    if not (first.times and second.times):
        return first if first.times else second
    end, start = first.times[-1], second.times[0]
    steps = [float(np.median(np.diff(each.times))) for each in (first, second) if len(each.times) > 1]
    follows = start - end <= 1.4 * max(steps, default=0) and (
        first.interpolation == "linear" or _turns_alternate(first, second)
    )
    gap = [] if follows else [(end + start) / 2]
    changes: dict[str, object] = {
        "times": [*first.times, *gap, *second.times],
        "values": [*first.values, *(None for _ in gap), *second.values],
    }
    if isinstance(first, TideCurve) and isinstance(second, TideCurve):
        changes["turn_times"] = [*first.turn_times, *gap, *second.turn_times]
        changes["turns"] = [*first.turns, *("gap" for _ in gap), *second.turns]
    return first.changed(**changes)


def _turns_alternate(first: Curve, second: Curve) -> bool:
    assert isinstance(first, TideCurve) and isinstance(second, TideCurve), "a current is always a series"
    return sorted(first.turns[-1:] + second.turns[:1]) == ["high", "low"]
