"""Changes to the port's tides and currents."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from ukc.model.base import Model
from ukc.model.curves import Curve, TideCurve
from ukc.port.changes.sentences import MORE_WATER, MUCH_MORE_WATER_M, Change, Wording
from ukc.port.ports import Port
from ukc.quantities.times import moment_at, written_span

_NOTES_ON_READING = {"source", "timezones", "passed_over"}


def mean_level(curve: Curve) -> float:
    return np.nan if curve.is_blank else float(np.nanmean(curve.knot_values))


def period_in_words(curve: Curve, words: Wording) -> str:
    known = curve.knots[~np.isnan(curve.knot_values)]
    return written_span(*(moment_at(known[end], words.zone) for end in (0, -1))) if known.size else "no time at all"


def station_changes(old: Port | None, new: Port) -> Iterator[Change]:
    words = Wording.of(new)
    tides, currents = (old.stations.tides, old.stations.currents) if old else ({}, {})
    yield from _curve_changes("tide", tides, new.stations.tides, words)
    yield from _curve_changes("current", currents, new.stations.currents, words)
    for name, station in new.form.tide_stations.items():
        if old and name in old.form.tide_stations:
            for _, clause in words.differences(_settings(old.form.tide_stations[name]), _settings(station)):
                yield Change(f"Tide at {name}: {clause}.")


def _settings(station: Model) -> dict[str, Any]:
    """Not how its file is read, which shows in the heights."""
    shown = ("name", "follows", "high_water", "low_water", "surge", "curve_allowance")
    return {key: value for key, value in station.as_written().items() if key in shown}


def _curve_changes(
    kind: str, old: Mapping[str, Curve | None], new: Mapping[str, Curve | None], words: Wording
) -> Iterator[Change]:
    yield from (Change(f"The {kind} at {name} is removed.") for name in old if name not in new)
    for name, curve in new.items():
        if curve is None:
            if name not in old or old[name] is not None:
                yield Change(f"The {kind} at {name} cannot be read.")
        elif (was := old.get(name)) is None:
            yield Change(f"The {kind} at {name} is added. It covers {period_in_words(curve, words)}.")
        elif not _are_alike(was, curve):
            warning = (
                _higher(was, curve, name, words) if isinstance(was, TideCurve) and isinstance(curve, TideCurve) else ""
            )
            sentence = f"{kind.title()} at {name}: {_what_differs(was, curve, words)}."
            yield Change(sentence, MORE_WATER if warning else None, warning)


def _are_alike(one: Curve, other: Curve) -> bool:
    compared = type(one).model_fields.keys() - _NOTES_ON_READING
    return all(getattr(one, key) == getattr(other, key) for key in compared)


def _rises(old: Curve, new: Curve) -> tuple[float, float]:
    """The least and the greatest, where both are known. NaN if that is nowhere."""
    times = np.union1d(old.knots, new.knots)
    rises = new.at(times) - old.at(times)
    return float(np.fmin.reduce(rises)), float(np.fmax.reduce(rises))


def _what_differs(old: Curve, new: Curve, words: Wording) -> str:
    clauses = []
    if (covers := period_in_words(new, words)) != (covered := period_in_words(old, words)):
        clauses.append(f"it now covers {covers}, where it covered {covered}")
    if (apart := max(map(abs, _rises(old, new)))) >= 0.0005:
        is_tide = isinstance(new, TideCurve)
        amount = words.length(round(apart, 3)) if is_tide else words.value("", f"{round(apart, 3)} m/s")
        clauses.append(f"its {'heights' if is_tide else 'rates'} change by up to {amount}")
    return "; ".join(clauses) or "its period is the same, and other details of its curve change"


def _higher(old: TideCurve, new: TideCurve, name: str, words: Wording) -> str:
    def lost(curve: TideCurve) -> float:
        return (curve.curve_allowance or 0.0) - sum(min(each.metres, 0.0) for each in curve.corrections)

    if (rise := np.fmax(_rises(old, new)[1], 0) + lost(old) - lost(new)) > MUCH_MORE_WATER_M:
        return f"The tide at {name} counts up to {words.length(round(rise, 2))} higher than it did."
    # Next year's table has no time in common with this year's, but the same mean level.
    added = new.knot_values[np.isnan(old.at(new.knots)) & ~np.isnan(new.knot_values)]
    if added.size and (rise := float(added.mean()) - mean_level(old)) > MUCH_MORE_WATER_M:
        return f"The new tide at {name} is on average {words.length(round(rise, 2))} higher. Check its unit and datum."
    if old.is_blank and not new.is_blank:
        return f"The tide at {name} was withdrawn, so there is nothing to compare this one with."
    return ""
