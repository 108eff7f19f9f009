"""What each gauge says at this minute, and how a transit counts it."""

import math
import time
from collections.abc import Callable, Iterator
from typing import Any, TypeAlias

import numpy as np

from ukc.archive.database import Database
from ukc.engine.gauge_words import age_in_words
from ukc.engine.passage import HOUR, MINUTE
from ukc.engine.water import VOUCHED_FOR
from ukc.model.gauges import CountedResidual, Gauge, Reading
from ukc.model.transit import Transit
from ukc.office.gauges import store
from ukc.office.gauges.store import GaugedStation, GaugeState
from ukc.port.ports import Port
from ukc.tides.gauge_checks import Sample

Gauges: TypeAlias = tuple[Gauge, ...]
_OF_THE_MOMENT = ("latest", "age", "trouble", "doubt_cleared", "counted")


def gauges_now(database: Database, port: Port | None) -> Gauges:
    stations, now = store.gauged_stations(port), time.time()
    return tuple(gauge_at(now, *each) for each in zip(stations, store.states_of(database, stations), strict=True))


def is_stale(now: float, station: GaugedStation, state: GaugeState) -> bool:
    return state.latest is None or now - state.latest.at > station.settings.stale_after


def gauge_at(now: float, station: GaugedStation, state: GaugeState) -> Gauge:
    latest, age, longest = state.latest, None, age_in_words(station.settings.stale_after)
    if latest:
        age = max(math.ceil((now - latest.at) / MINUTE), 0) * MINUTE
    trouble = [
        f"No good reading has come for over {longest}." if latest and is_stale(now, station, state) else "",
        state.newest_fault and f"Its newest reading was set aside. {state.newest_fault}",
        state.fault and f"Its last reply was not used. {state.fault}",
    ]
    return Gauge(
        station=station.name,
        source=station.settings.in_words,
        latest=latest and Reading(at=latest.at, height=latest.height, residual=_residual(latest, station)),
        age=age,
        trouble=" ".join(filter(None, trouble)) or None,
        doubt_cleared=state.cleared or None,
        counted=tuple(dict.fromkeys(_counted(now, station, state))),
    )


def _residual(sample: Sample, station: GaugedStation) -> float:
    """From the prediction that is in use now, if it has one for that time."""
    predicted = float(station.tide.at(np.array([float(sample.at)]))[0]) if station.tide else math.nan
    return round(sample.residual if math.isnan(predicted) else sample.height - predicted, 4)


def _counted(now: float, station: GaugedStation, state: GaugeState) -> Iterator[CountedResidual]:
    def around(start: float, end: float, sample: Sample, *, in_doubt: bool) -> CountedResidual:
        return CountedResidual(
            seen=sample.at,
            metres=_residual(sample, station),
            counts_from=math.floor(start / MINUTE) * MINUTE - VOUCHED_FOR,
            counts_until=math.ceil(end / MINUTE) * MINUTE + VOUCHED_FOR,
            in_doubt=in_doubt,
        )

    is_lost, doubted = is_stale(now, station, state), [state.doubted_low, state.doubted_high]
    for each in filter(None, (state.lowest, state.highest)):
        yield around(each.at, each.at if is_lost or state.latest is None else state.latest.at, each, in_doubt=False)
    last_seen = max(state.replaced_at, state.lowest.at if state.lowest else 0)
    if is_lost and last_seen > state.loss_cleared_at:
        doubted += [state.lowest, state.highest]
    if samples := sorted(filter(None, doubted), key=lambda each: _residual(each, station)):
        # A doubt reaches as far ahead as a good reading would. It moves on by the hour.
        next_hour = math.ceil(now / HOUR) * HOUR
        low, high = (
            around(min(each.at, next_hour), next_hour, each, in_doubt=True) for each in (samples[0], samples[-1])
        )
        yield from (each for each, counts in ((low, low.metres < 0), (high, high.metres > 0)) if counts)


def with_each_gauge(transit: Transit, changes: Callable[[Gauge], dict[str, Any]]) -> Transit:
    tides = {
        key: tide.changed(gauges=[each.model_copy(update=changes(each)) for each in tide.gauges])
        for key, tide in transit.tides.items()
        if tide.gauges
    }
    return transit.changed(tides=transit.tides | tides) if tides else transit


def on_the_gauges(transit: Transit, gauges: Gauges) -> Transit:
    """It replaces whatever was counted of them before."""
    now = {each.station: {name: getattr(each, name) for name in _OF_THE_MOMENT} for each in gauges}
    return with_each_gauge(transit, lambda gauge: now.get(gauge.station, {}))
