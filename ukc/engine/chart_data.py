"""What the engine works out for charts. It decides nothing, so it is not part of a record."""

from dataclasses import dataclass

from ukc.engine.results import Window
from ukc.model.transit import Transit
from ukc.quantities.quantity import Array


@dataclass(frozen=True)
class FormulaCurve:
    """One formula's squat at each speed. At any one speed, one of the two is NaN."""

    eligible_m: Array
    excluded_m: Array


@dataclass(frozen=True)
class SquatCurves:
    """Squat against speed on one leg, at the moment that its result shows."""

    knots: Array
    sailed_knots: float
    governing_m: Array
    severest_at_her_speed_m: float
    formulas: list[FormulaCurve]


@dataclass(frozen=True)
class WindowsDiagram:
    """A search for windows, as distance against time. Times are seconds since 1970."""

    transit: Transit
    windows: list[Window]
    start: float
    end: float
    last_shown: float
    """Late enough to see the last departure arrive."""
    safe_stretches: list[list[tuple[float, float]]]
    """For each leg, when nothing stands against her being on it."""
    edge_tracks: list[list[Array]]
    """For each window, when its first and last departures enter each leg and arrive. Left out if there are many."""
    planned_track: Array | None
