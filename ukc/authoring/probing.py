"""Ships and channels spread through a formula's envelope, and the plainest of those at which something fails."""

from collections.abc import Callable
from contextlib import suppress
from typing import TypeAlias

import numpy as np

from ukc.analysis.cases import Case, Inputs
from ukc.engine.limits import KNOT
from ukc.engine.squat import Prediction
from ukc.errors import BadValueError
from ukc.plugins.formula import Formula
from ukc.quantities import vocabulary as q
from ukc.quantities.quantity import Array, Value, value_at
from ukc.quantities.units import GRAVITY

Failing: TypeAlias = Callable[[Case], Value]
_TRIES, _KEPT = 20_000, 400
_SEED = 2027


def predicted(formula: Formula, case: Case) -> Prediction:
    return Inputs([formula]).field([formula], case).predictions[0]


def at_points(case: Case, points: Value) -> Case:
    return {name: value[points] if isinstance(value, np.ndarray) else value for name, value in case.items()}


def inside_envelope(formula: Formula, channel: str) -> Case:
    """Seeded, with a share of the points exactly on the limits."""
    random = np.random.default_rng(_SEED)

    def spread(name: str, low: float, high: float) -> Array:
        for limit in formula.envelope:
            if limit.quantity.name == name and channel in limit.channels:
                low, high = max(low, limit.low), min(high, limit.high)
                low, high = (low, high) if low <= high else (max(limit.low, high / 2), min(limit.high, low * 2))
        return low + (high - low) * np.clip(random.uniform(-0.05, 1.05, _TRIES), 0, 1)

    lpp = spread("lpp", 40, 400)
    beam = lpp / spread("length_beam_ratio", 3.5, 9)
    draught = beam / spread("beam_draught_ratio", 2, 5.5)
    depth = draught * spread("depth_draught_ratio", 1.05, 4)
    fullness = spread("block_coefficient", 0.45, 0.9)
    case: Case = {
        "channel": channel,
        "lpp": lpp,
        "beam": beam,
        "draught": draught,
        "block_coefficient": fullness,
        "water_depth": depth,
        "speed": spread("depth_froude", 0.02, 0.7) * np.sqrt(GRAVITY * depth),
    }
    if channel != q.UNRESTRICTED:
        case |= {"channel_width": beam * spread("width_beam_ratio", 2, 12), "bank_slope": spread("bank_slope", 0, 4)}
    if channel == q.RESTRICTED:
        case["trench_height"] = depth * spread("trench_ratio", 0.1, 0.95)
    others = {
        "trim": draught * random.choice([-0.02, 0, 0, 0.05], _TRIES),
        "loa": lpp * 1.05,
        "waterplane_coefficient": np.maximum(spread("waterplane_coefficient", 0.6, 0.95), fullness),
        "propellers": random.integers(1, 3, _TRIES).astype(float),
        "bulbous_bow": random.integers(0, 2, _TRIES).astype(float),
        "transom_stern": random.integers(0, 2, _TRIES).astype(float),
    }
    if channel != q.UNRESTRICTED:
        others["offset"] = (case["channel_width"] - beam) / 2 * np.maximum(random.uniform(-1, 1, _TRIES), 0)
    used = {each.name for each in formula.quantities}
    case |= {name: values for name, values in others.items() if name in used}
    for name in sorted(each.name for each in formula.quantities if each.supplied):
        case[name] = spread(name, *_span_of_own_input(formula, name))
    # Beyond the critical speed the engine refers a transit, whatever a formula says.
    usable = predicted(formula, case).eligible & (Inputs([formula]).values(case)[q.CRITICAL_SPEED_RATIO] < 1)
    return at_points(case, np.flatnonzero(usable)[:_KEPT])


def _span_of_own_input(formula: Formula, name: str) -> tuple[float, float]:
    for limit in formula.envelope:
        if limit.quantity.name == name and np.isfinite(limit.high - limit.low):
            return limit.low, limit.high
    given = [case[name] for each in formula.examples if name in (case := Inputs([formula]).read_all(each.given))]
    if not given:
        raise BadValueError(f"No values are known for {name}.", "Limit it on both sides, or give it in an example.")
    return min(given) - abs(min(given)) / 5, max(given) + abs(max(given)) / 5


def smallest_failing(formula: Formula, case: Case, failing: Failing) -> Case | None:
    """The smallest, slowest ship that fails, in the roundest numbers at which she still does."""
    failed = np.flatnonzero(np.broadcast_to(failing(case), case["lpp"].shape))
    if not failed.size:
        return None
    found = at_points(case, failed[np.argsort((case["lpp"] * case["speed"])[failed])[:1]])

    def still_fails(other: Case) -> bool:
        with suppress(BadValueError):
            return bool(np.all(predicted(formula, other).eligible & failing(other)))
        return False

    for name in [key for key in found if key != "channel"]:
        scale = KNOT if name == "speed" else 1.0
        value = value_at(found[name], 0) / scale
        tries = [*range(1, int(value) + 2)] if name == "speed" else []
        for plainer in (*tries, *(float(f"{value:.{digits}g}") for digits in (1, 2, 3))):
            if still_fails(other := found | {name: np.array([plainer * scale])}):
                found = other
                break
    return found
