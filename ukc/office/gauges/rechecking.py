"""How the gauges bear on a clearance that is already issued."""

from typing import Any

import numpy as np

from ukc.engine.assess import departure_of
from ukc.engine.gauge_words import counted_in_words
from ukc.engine.rulebook import Rulebook
from ukc.model.gauges import Gauge
from ukc.model.transit import Transit
from ukc.office.gauges.counting import with_each_gauge

_NOISE_M = 0.05


def as_if_just_read(transit: Transit) -> Transit:
    """For checking her on all else. Whether a gauge is fresh matters only once her time is near."""
    return with_each_gauge(transit, lambda _: {"age": 0.0})


def within_the_allowance(transit: Transit, rulebook: Rulebook) -> Transit:
    """For the ends of her window, which have nothing in hand, so that any ripple on the gauge would flag her.

    The port's allowance for the prediction was kept for just this, and each gate has its own least water level.
    """
    allowance = rulebook.allowance("tide_prediction", np.array([departure_of(transit)]))
    allowed = _NOISE_M if allowance is None else float(np.fmax.reduce(allowance, None, initial=_NOISE_M))

    def eased(gauge: Gauge) -> dict[str, Any]:
        most = allowed / gauge.factor
        counted = (e.model_copy(update={"metres": e.metres - min(max(e.metres, -most), most)}) for e in gauge.counted)
        return {"counted": tuple(counted)}

    return with_each_gauge(transit, eased)


def with_what_the_gauges_show(reasons: list[str], transit: Transit, start: float, end: float) -> list[str]:
    return [" ".join([*counted_in_words(transit, start, end, briefly=True), each]) for each in reasons]
