"""Which measurement matters most to one transit's least net clearance."""

from collections.abc import Mapping

import numpy as np

from ukc.analysis.sobol import Design, sobol_study
from ukc.analysis.study import Study
from ukc.engine.assess import assess_departure
from ukc.engine.results import LegResult
from ukc.engine.rulebook import Rulebook
from ukc.engine.selection import unguarded_field
from ukc.engine.situation import particulars
from ukc.engine.squat import SquatField
from ukc.errors import BadValueError
from ukc.model.transit import Transit
from ukc.quantities import vocabulary as q
from ukc.quantities.figures import figure
from ukc.quantities.measures import LENGTH, SPEED, read_measure
from ukc.quantities.quantity import Array, Mask, Value, Values

_SPEEDS_TIMED = 9


def study_transit(
    transit: Transit, rulebook: Rulebook, given: Mapping[str, str], sampling: tuple[int, int, int]
) -> Study:
    """Each error is the same on every leg, and equally likely anywhere within plus or minus what is given."""
    errors = {
        name: read_measure(text.lstrip("± "), SPEED if name == "speed" else LENGTH) for name, text in given.items()
    }
    slowest = min((leg.speed for leg in transit.legs if leg.speed), default=0.0)
    if len(errors) < 2 or not all(0 < size <= 5 for size in errors.values()) or errors.get("speed", -1) >= slowest:
        raise BadValueError(
            "At least two of draught, tide, depth and speed need an error: above 0, at most 5 m, and below her speed.",
            "Give each with its unit, as in '0.05 m' for the option 'draught' and '1 kn' for the option 'speed'.",
        )
    if rulebook.doubts:
        raise BadValueError(f"The policy cannot be applied: {rulebook.doubts[0]}.", "Put that right first.")
    design = Design({name: (-size, size) for name, size in errors.items()}, *sampling)
    # Another speed meets another tide and heels her otherwise, so the passage is timed at several.
    changes = np.linspace(-1, 1, _SPEEDS_TIMED) * errors["speed"] if "speed" in errors else np.zeros(1)
    timed = [assess_departure(_faster(transit, change), rulebook).legs for change in changes.tolist()]
    least: Value = np.inf
    outside: Value = False
    with np.errstate(all="ignore"):
        for index, results in enumerate(zip(*timed, strict=True)):
            net, no_formula = _net_clearance(transit, index, rulebook, design.columns, changes, results)
            least, outside = np.minimum(least, net), outside | no_formula
    sizes = ", ".join(f"{name} ±{figure(size, 'm/s' if name == 'speed' else 'm')}" for name, size in errors.items())
    low, high = np.percentile(least, [5, 95])
    notes = [
        f"Errors: {sizes}. {design.method}",
        f"Nine in ten samples have a least net clearance from {figure(low)} to {figure(high)}; "
        f"{np.mean(least <= 0):.1%} have none.",
        "Where no formula is eligible, the sample is outside the envelope, and the largest prediction is used.",
    ]
    indices = design.indices("net clearance", np.asarray(least), float(np.mean(outside)))
    return sobol_study(f"Sobol' indices of the least net clearance of {transit.ship.name}", [indices], notes)


def _faster(transit: Transit, change: float) -> Transit:
    legs = [leg.model_copy(update={"speed": leg.speed + change}) if leg.speed else leg for leg in transit.legs]
    return transit.changed(legs=legs)


def _net_clearance(
    transit: Transit,
    index: int,
    rulebook: Rulebook,
    errors: Mapping[str, Array],
    changes: Array,
    results: tuple[LegResult, ...],
) -> tuple[Value, Mask]:
    leg, size = transit.legs[index], next(iter(errors.values())).size
    error = {name: errors.get(name, np.zeros(size)) for name in ("draught", "tide", "depth", "speed")}

    def at_each_speed(known: list[float | None]) -> Value:
        return np.interp(error["speed"], changes, np.array(known, dtype=float))

    given = particulars(transit.ship, leg)
    given |= {end: given[end] + error["draught"] for end in (q.FORWARD_DRAUGHT, q.AFT_DRAUGHT)}
    given[q.CHARTED_DEPTH] = min(each.charted_depth_m for each in results) + error["depth"]
    given[q.WATER_LEVEL] = at_each_speed([each.water_level_m for each in results]) + error["tide"]
    given[q.SPEED] = at_each_speed([each.speed_m_s for each in results])
    values = Values(given, transit.ship.inputs | leg.inputs)
    if leg.is_lock:  # whose squat is taken as assessed, at each speed
        field = SquatField([], size, at_each_speed([each.squat.value_m for each in results]))
    else:
        field = unguarded_field(rulebook.selections, values, size)
    for prediction, where in field.unusable:
        if (faulty := where & prediction.eligible & (given[q.SPEED] > 0) & (values[q.STATIC_UKC] > 0)).any():
            fault = prediction.fault(int(np.argmax(faulty)))
            raise BadValueError(f"On {leg.name}, {prediction.formula.id} fails: {fault}.", "Put that right first.")
    squat = np.where((given[q.SPEED] == 0) & (not leg.is_lock), 0.0, field.governing)
    if (no_formula := np.isnan(squat)).any():
        every = [np.broadcast_to(each.output.greatest, size) for each in field.predictions]
        squat = np.where(no_formula, np.fmax.reduce(every, initial=np.nan), squat)
    allowances = [sum(line.value_m or 0 for line in each.allowances if line.name != "density") for each in results]
    net = values[q.STATIC_UKC] - squat - at_each_speed([*allowances])
    if np.isnan(net).any():
        cause = f"On {leg.name} the net clearance is not known for {np.isnan(net).mean():.1%} of the samples."
        raise BadValueError(cause, "Check that the tide covers the passage, or give smaller errors.")
    return net, no_formula
