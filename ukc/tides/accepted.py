"""Tides accepted at the desk. They are kept beside the port file, so that every command reads the same water."""

import hashlib
import json
import re
from datetime import UTC, datetime
from pathlib import Path

import numpy as np

from ukc.errors import bad_input
from ukc.model.curves import TideCurve
from ukc.model.validation import validated
from ukc.quantities.times import read_zone, written_day
from ukc.quantities.zones import as_it_would_be_read_now, each_day
from ukc.reading.storage import write_file
from ukc.reading.tables import LARGEST_TABLE
from ukc.reading.text import read_file
from ukc.tides.datum_words import same_datum
from ukc.tides.said import shortened
from ukc.tides.shape import turns_of_series

FOLDER = "accepted-tides"
FORMAT = 1
_LONGEST_SOURCE = 1000
_EARLIER = "In an earlier file: "


def folder_of(port_folder: Path, station: str) -> Path:
    readable = re.sub(r"[^a-z0-9]+", "-", station.lower())[:40]
    return port_folder / FOLDER / f"{readable}-{hashlib.sha256(station.encode()).hexdigest()[:8]}"


def accept(port_folder: Path, station: str, curve: TideCurve, original: bytes, by: str) -> None:
    now = datetime.now(UTC)
    stem = folder_of(port_folder, station) / f"{now:%Y%m%dT%H%M%S%f}"
    signed_off = curve.changed(source=f"{curve.source}, accepted by {by} on {now:%Y-%m-%d}")
    write_file(stem.with_suffix(".original"), original)
    local_times = {
        name: [each.isoformat() for each in each_day(read_zone(name), curve.times[0], curve.times[-1])]
        for name in curve.timezones
    }
    stored = {"format": FORMAT, "curve": signed_off.as_written(), "local_times": local_times}
    write_file(stem.with_suffix(".json"), json.dumps(stored))


def with_accepted(curve: TideCurve, folder: Path) -> TideCurve:
    for path in sorted(folder.glob("*.json")):
        try:
            stored = json.loads(read_file(path, LARGEST_TABLE))
            if stored["format"] > FORMAT:
                raise bad_input("This was written by a newer ukc.", "Upgrade ukc.", path)
            newer = validated(TideCurve, stored["curve"], str(path))
            _check_same_zone_rules(stored.get("local_times", {}), path)
        except (ValueError, KeyError, TypeError):
            raise bad_input("This accepted tide is damaged.", "Remove it, and upload the tide again.", path) from None
        if not same_datum(newer.datum, curve.datum):
            raise bad_input(f"This is above {newer.datum}, not {curve.datum}.", "Remove it, and upload anew.", path)
        curve = overlaid(curve, newer)
    return curve


def _check_same_zone_rules(local_times: dict[str, list[str]], path: Path) -> None:
    """It is kept as instants, so it would not follow a change of the clocks as a tide file does."""
    for name, moments in local_times.items():
        for moment in map(datetime.fromisoformat, moments):
            if as_it_would_be_read_now(moment, name):
                cause = f"The rules of {name} have changed since this tide was accepted, from {written_day(moment)}."
                raise bad_input(cause, "Remove it, and upload a tide that is timed by the new rules.", path)


def overlaid(old: TideCurve, new: TideCurve) -> TideCurve:
    """The new for its period, and the old elsewhere. A series cannot be joined to high and low waters."""
    if old.interpolation != new.interpolation:
        return new
    before = _part(old, -np.inf, new.times[0])
    after = _part(old, new.times[-1], np.inf)
    if not (before.times or after.times):
        return new
    whole = _joined(_joined(before, new), after).also_timed_in([*old.timezones, *new.timezones])
    if whole.interpolation == "linear":  # a high or low water may lie on a join
        turns = turns_of_series(whole.knots, whole.knot_values)
        whole = whole.changed(turn_times=[time for time, _ in turns], turns=[turn for _, turn in turns])
    return whole.changed(
        source=f"{new.source}; outside its period, {old.source}"[:_LONGEST_SOURCE],
        passed_over=shortened(
            [*new.passed_over, *(_EARLIER + each.removeprefix(_EARLIER) for each in old.passed_over)]
        ),
    )


def _part(curve: TideCurve, after: float, before: float) -> TideCurve:
    def between(times: list[float]) -> slice:
        return slice(int(np.searchsorted(times, after, side="right")), int(np.searchsorted(times, before)))

    points, turns = between(curve.times), between(curve.turn_times)
    return curve.changed(
        times=curve.times[points],
        values=curve.values[points],
        turn_times=curve.turn_times[turns],
        turns=curve.turns[turns],
    )


def _joined(first: TideCurve, second: TideCurve) -> TideCurve:
    """With a gap between them, unless one follows the other as closely as their own points do."""
    if not (first.times and second.times):
        return first if first.times else second
    end, start = first.times[-1], second.times[0]
    steps = [float(np.median(np.diff(each.times))) for each in (first, second) if len(each.times) > 1]
    alternate = sorted(first.turns[-1:] + second.turns[:1]) == ["high", "low"]
    follows = start - end <= 1.4 * max(steps, default=0) and (alternate or first.interpolation == "linear")
    if not follows:
        middle = (end + start) / 2
        first = first.changed(
            times=[*first.times, middle],
            values=[*first.values, None],
            turn_times=[*first.turn_times, middle],
            turns=[*first.turns, "gap"],
        )
    return first.changed(
        times=first.times + second.times,
        values=first.values + second.values,
        turn_times=first.turn_times + second.turn_times,
        turns=first.turns + second.turns,
    )
