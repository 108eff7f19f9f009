"""What a live gauge says of the water when a transit is assessed. Times are seconds since 1970."""

from pydantic import FiniteFloat

from ukc.model.base import Model
from ukc.model.fields import Name, Prose


class Reading(Model):
    at: FiniteFloat
    height: FiniteFloat
    """Metres above chart datum."""
    residual: FiniteFloat
    """Metres above the prediction."""


class CountedResidual(Model):
    """The water is taken as no more than this above prediction under the keel, and no less overhead."""

    seen: FiniteFloat
    metres: FiniteFloat
    counts_from: FiniteFloat
    counts_until: FiniteFloat
    in_doubt: bool = False
    """It can then refer her, but never refuse her."""


class Gauge(Model):
    station: Name
    """The port's station at which it stands. A secondary port has its standard port's gauge too."""
    source: Prose
    factor: FiniteFloat = 1.0
    """How many times as great a residual may be at a secondary port."""
    further_deficit: FiniteFloat = 0.0
    """A secondary port's own negative surge, which the reading does not include."""
    latest: Reading | None = None
    """The newest that passed its checks."""
    age: FiniteFloat | None = None
    """Of that reading, in seconds, rounded up to the minute."""
    trouble: Prose | None = None
    """Why it is stale, or why newer readings were set aside."""
    doubt_cleared: Prose | None = None
    """Who cleared a doubt since that reading, when and why."""
    counted: tuple[CountedResidual, ...] = ()
