"""Made-up readings for the demonstration, which uses no network."""

from datetime import UTC, datetime

import numpy as np

from ukc.office.gauges.store import GaugedStation
from ukc.plugins.gauge_source import GaugeReading, GaugeReply

_STEP = 360
_SPIKE_EVERY, _SPIKE_M = 170 * _STEP, 0.6


def simulated_reply(station: GaugedStation, start: float, now: float) -> GaugeReply:
    """The water wanders a little round its prediction. The first day has a spike, to show a reading set aside."""
    times = np.arange(start // _STEP + 1, now // _STEP + 1) * _STEP
    residuals = -0.02 + 0.06 * np.sin(times / 17_000) + 0.008 * np.sin(times / 1300)
    residuals[(times % _SPIKE_EVERY == 0) & (times > start + 3 * 3600) & (times < now - 3 * 3600)] += _SPIKE_M
    heights = (station.tide.at(times) if station.tide else np.nan) + residuals
    readings = [
        GaugeReading(datetime.fromtimestamp(at, UTC), round(h, 3))
        for at, h in zip(times, heights.tolist(), strict=True)
    ]
    return GaugeReply(station=station.settings.station or station.name, datum=station.chart_datum, readings=readings)
