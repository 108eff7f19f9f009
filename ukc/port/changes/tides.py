"""Changes to the port's tides and currents."""

from collections.abc import Iterator, Mapping
from datetime import UTC, datetime
from typing import Any

import numpy as np

from ukc.model.base import Model
from ukc.model.curves import NOT_OF_ITS_SHAPE, Curve, TideCurve
from ukc.model.endless_tides import EndlessTide
from ukc.port.changes.gauges import gauge_changes
from ukc.port.changes.sentences import LAXER_RULES, MORE_WATER, MUCH_MORE_WATER_M, Change, Wording
from ukc.port.ports import Port
from ukc.quantities.times import moment_at, written_span

_LEAST_TOLD = 0.0005
_MUCH_WEAKER = 0.6
_YEAR = 365 * 86400
_ANY_NEW_YEAR = datetime(2025, 1, 1, tzinfo=UTC).timestamp()


def _with_points(*curves: Curve) -> list[Curve]:
    """A tide that never runs out is taken over the period of any tables, or else over a year."""
    periods = [each.tabled if isinstance(each, EndlessTide) else (each.times[0], each.times[-1]) for each in curves]
    times = [time for each in periods if each for time in each] or [_ANY_NEW_YEAR]
    start, end = min(times), max(times) + (_YEAR if all(isinstance(each, EndlessTide) for each in curves) else 0)
    return [each.covering(start, end) if isinstance(each, EndlessTide) else each for each in curves]


def mean_level(curve: Curve) -> float:
    if isinstance(curve, EndlessTide):
        curve = curve.over(_ANY_NEW_YEAR, _ANY_NEW_YEAR + _YEAR / 12)
    return np.nan if curve.is_blank else float(np.nanmean(curve.knot_values))


def period_in_words(curve: Curve, words: Wording) -> str:
    if isinstance(curve, EndlessTide):
        return "all times"
    known = curve.knots[~np.isnan(curve.knot_values)]
    return written_span(*(moment_at(known[end], words.zone) for end in (0, -1))) if known.size else "no time at all"


def name_of_curve(key: str, port: Port) -> str:
    """A station's name, or for a leg's own file, the first leg that uses it. Its key is only a running number."""
    if key in port.form.tide_stations or key in port.form.current_stations:
        return key
    legs = (leg for legs in port.routes.values() for leg in legs)
    users = [leg for leg in legs if key in (leg.tide, *leg.current_keys)]
    return f"{users[0].name}{', across the track' if key == users[0].cross_current_series else ''}" if users else key


def _named(curves: Mapping[str, Curve | None], port: Port) -> dict[str, Curve | None]:
    found: dict[str, Curve | None] = {}
    for key, curve in curves.items():
        name = name_of_curve(key, port)
        found[f"{name} ({key})" if name in found else name] = curve
    return found


def station_changes(old: Port | None, new: Port) -> Iterator[Change]:
    words = Wording.of(new)
    tides, currents = (_named(old.stations.tides, old), _named(old.stations.currents, old)) if old else ({}, {})
    yield from _curve_changes("tide", tides, _named(new.stations.tides, new), words)
    yield from _curve_changes("current", currents, _named(new.stations.currents, new), words)
    for name, station in new.form.tide_stations.items():
        if old and name in old.form.tide_stations:
            for _, clause in words.differences(_settings(old.form.tide_stations[name]), _settings(station)):
                yield Change(f"Tide at {name}: {clause}.")
    yield from gauge_changes(old, new)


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
        elif change := _curve_change(kind, name, was, curve, words):
            yield change


def _curve_change(kind: str, name: str, old: Curve, new: Curve, words: Wording) -> Change | None:
    covered, covers = period_in_words(old, words), period_in_words(new, words)
    is_dated = not isinstance(new, EndlessTide) or new.tabled is not None
    old, new = _with_points(old, new)
    if covered == covers and _are_alike(old, new):
        return None
    if isinstance(old, TideCurve) and isinstance(new, TideCurve):
        gives, warning = MORE_WATER, _higher(old, new, name, words)
    else:
        gives, warning = LAXER_RULES, _weaker(old, new, name)
    clauses = [] if covered == covers else [f"it now covers {covers}, where it covered {covered}"]
    clauses += _what_differs(old, new, words, is_dated)
    told = "; ".join(clauses) or "its period is the same, and other details of its curve change"
    return Change(f"{kind.title()} at {name}: {told}.", gives if warning else None, warning)


def _are_alike(one: Curve, other: Curve) -> bool:
    compared = type(one).model_fields.keys() - NOT_OF_ITS_SHAPE
    return all(getattr(one, key) == getattr(other, key) for key in compared)


def _greatest_rise(old: Curve, new: Curve) -> float:
    """Where both are known, and no less than zero."""
    times = np.union1d(old.knots, new.knots)
    return float(np.fmax.reduce(new.at(times) - old.at(times), initial=0.0))


def _weaker(old: Curve, new: Curve, name: str) -> str:
    """The strongest rates are compared, which a wrong unit would change."""
    was, now = (float(np.fmax.reduce(np.abs(each.knot_values))) for each in (old, new))
    changed = np.abs(new.at(new.knots) - old.at(new.knots)) >= _LEAST_TOLD
    if changed.any():
        was, now = (float(np.max(np.abs(each.at(new.knots[changed])))) for each in (old, new))
    return f"The current at {name} becomes much weaker. Check its unit." if now < was * _MUCH_WEAKER else ""


def _what_differs(old: Curve, new: Curve, words: Wording, is_dated: bool) -> Iterator[str]:
    times = np.union1d(old.knots, new.knots)
    rises = new.at(times) - old.at(times)
    if (differing := times[np.abs(rises) >= _LEAST_TOLD]).size:
        is_tide = isinstance(new, TideCurve)
        ways = [
            f"{verb} by up to {words.length(round(most, 3)) if is_tide else words.value('', f'{round(most, 3)} m/s')}"
            for verb, most in (("rise", np.nanmax(rises)), ("fall", -np.nanmin(rises)))
            if most >= _LEAST_TOLD
        ]
        since = f"from {words.moment(differing[0])} " if is_dated else ""
        yield f"{since}its {'heights' if is_tide else 'rates'} {' or '.join(ways)}"


def _higher(old: TideCurve, new: TideCurve, name: str, words: Wording) -> str:
    def lost(curve: TideCurve) -> float:
        return (curve.curve_allowance or 0.0) - sum(min(each.metres, 0.0) for each in curve.corrections)

    if (rise := _greatest_rise(old, new) + lost(old) - lost(new)) > MUCH_MORE_WATER_M:
        return f"The tide at {name} counts up to {words.length(round(rise, 2))} higher than it did."
    # Next year's table has no time in common with this year's, but the same mean level.
    added = new.knot_values[np.isnan(old.at(new.knots)) & ~np.isnan(new.knot_values)]
    if added.size and (rise := float(added.mean()) - mean_level(old)) > MUCH_MORE_WATER_M:
        return f"The new tide at {name} is on average {words.length(round(rise, 2))} higher. Check its unit and datum."
    if old.is_blank and not new.is_blank:
        return f"The tide at {name} was withdrawn, so there is nothing to compare this one with."
    return ""
