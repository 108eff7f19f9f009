"""What factor on one formula a port's own measurements justify."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from ukc.analysis.cases import Inputs
from ukc.analysis.measurements import Measurement, MeasurementFile, in_batches
from ukc.analysis.study import Study
from ukc.engine.edges import to_the_edge
from ukc.engine.limits import KNOT
from ukc.engine.plain_words import listed
from ukc.engine.squat import Prediction
from ukc.errors import bad_input
from ukc.model.fields import plain_label
from ukc.model.formula_choice import ENOUGH_TRANSITS, GREATEST_FACTOR, LEAST_FACTOR
from ukc.plugins.formula import Formula
from ukc.plugins.installed import Installed
from ukc.quantities import vocabulary as q
from ukc.quantities.figures import rounded
from ukc.quantities.quantity import Quantity, value_at
from ukc.report.layout import Block, Line, Table

if TYPE_CHECKING:
    from matplotlib.figure import Figure

COVERAGE = 0.95
_OF_THE_SHIP = (q.LPP, q.BLOCK_COEFFICIENT, q.LENGTH_BEAM_RATIO, q.BEAM_DRAUGHT_RATIO)
_OF_THE_PASSAGE = (q.DEPTH_DRAUGHT_RATIO, q.SPEED, q.DEPTH_FROUDE)
_OF_BANKS = (q.BLOCKAGE, q.TRENCH_RATIO, q.OFFSET)
_MOST_SHOWN = 5


@dataclass(frozen=True)
class CalibrationStudy(Study):
    """Its rows are the transits, with the worst first."""

    factor: float
    confidence: float
    """That the factor covers 95% of transits like those measured."""
    entry: dict[str, Any]
    """An item for a policy's `formulas`."""

    def to_json(self) -> dict[str, Any]:
        return super().to_json() | {"factor": self.factor, "confidence": self.confidence, "entry": self.entry}


@dataclass(frozen=True)
class _Point:
    measurement: Measurement
    predicted: float
    values: dict[Quantity, float]

    @property
    def ratio(self) -> float:
        return self.measurement.squat / self.predicted


def calibrate_formula(file: MeasurementFile, installed: Installed[Formula]) -> CalibrationStudy:
    formula = installed.item
    points, too_mild, left_out = _points(file, formula)
    by_transit = defaultdict(list)
    for point in points:
        by_transit[plain_label(point.measurement.transit)].append(point)
    worst = sorted((max(each, key=lambda p: p.ratio) for each in by_transit.values()), key=lambda p: -p.ratio)
    worst_of_all = max([worst[0], *too_mild], key=lambda p: p.ratio)
    if worst_of_all.ratio > GREATEST_FACTOR:
        cause = f"This squat is {worst_of_all.ratio:.0f} times what {formula.id} gives."
        raise bad_input(cause, "Check the row and its units.", file.path, worst_of_all.measurement.line)
    if worst_of_all is not worst[0]:
        left_out.append(
            f"The worst ratio is from line {worst_of_all.measurement.line}, which is too mild for the envelope. A "
            "policy with a fallback judges such a ship at the envelope's edge, so the factor must cover her too."
        )
    is_enough = file.names_transits and len(worst) >= ENOUGH_TRANSITS
    factor = max(rounded(worst_of_all.ratio, "up"), LEAST_FACTOR if is_enough else 1.0)
    calibration = {
        "factor": factor,
        "transits": len(worst),
        "data": file.digest,
        "channels": sorted({str(each.measurement.case.get("channel", q.UNRESTRICTED)) for each in points}),
        "ranges": _ranges(points),
    }
    rows = [
        {
            "transit": each.measurement.transit,
            "points": len(by_transit[plain_label(each.measurement.transit)]),
            "worst_line": each.measurement.line,
            "measured_m": each.measurement.squat,
            "predicted_m": each.predicted,
            "ratio": each.ratio,
        }
        for each in worst
    ]

    def draw(figure: "Figure") -> None:
        axes = figure.subplots()
        axes.plot(range(1, len(rows) + 1), [each.ratio for each in worst], "o", label="the worst point of a transit")
        axes.axhline(factor, color="black", label=f"the factor, {factor:g}")
        axes.set(xlabel="transits, from the worst", ylabel="measured over predicted", ylim=(0, 1.1 * factor))
        axes.set_xlim(0, len(rows) + 1)
        axes.locator_params(axis="x", integer=True)
        axes.legend(loc="lower left")

    return CalibrationStudy(
        title=f"{formula.id} against {_count(len(worst), 'transit')}, with {_count(len(points), 'measurement')}",
        rows=rows,
        notes=[*_findings(worst_of_all.ratio, len(worst), factor, file.names_transits), *left_out, *file.notes],
        _blocks=[Block("The worst transits", table=_table(rows[:_MOST_SHOWN]))],
        _draw=draw,
        factor=factor,
        confidence=_confidence(len(worst)),
        entry={"id": formula.id, "version": installed.version, "calibration": calibration},
    )


def _confidence(transits: int) -> float:
    return 1 - COVERAGE**transits


def _count(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"


def _points(file: MeasurementFile, formula: Formula) -> tuple[list[_Point], list[_Point], list[str]]:
    """Those inside the envelope, those that would be judged at its edge, and a note on all that do not count.

    The second kind can raise the factor, but vouch for nothing.
    """
    inputs, points, too_mild, unused = Inputs([formula]), [], [], {}
    has_banks = any(each.case.get("channel", q.UNRESTRICTED) != q.UNRESTRICTED for each in file.measurements)
    ranged = [*_OF_THE_SHIP, *_OF_THE_PASSAGE, *(_OF_BANKS if has_banks else ())]
    ranged += [q.TRIM] if any("trim" in each.case for each in file.measurements) else []
    ranged += sorted((each for each in formula.quantities if each.supplied), key=lambda each: each.name)
    for indices, case in in_batches(file.measurements):
        with np.errstate(all="ignore"):
            values = inputs.values(case)
            edge = values.replacing(to_the_edge(formula.envelope, values))
            prediction, at_the_edge = (Prediction(formula, e, values[q.CHANNEL], len(indices)) for e in (values, edge))
            for place, measurement in enumerate(file.measurements[index] for index in indices):
                predicted = value_at(prediction.output.greatest, place)
                if not value_at(prediction.eligible, place):
                    unused[measurement.line] = "; ".join(prediction.exclusions(place))
                    bound = value_at(at_the_edge.output.greatest, place)
                    if value_at(at_the_edge.eligible, place) and bound > 0:
                        too_mild.append(_Point(measurement, bound, {}))
                elif not measurement.case["speed"]:
                    unused[measurement.line] = "she is at rest"
                elif not predicted > 0:
                    cause = f"{formula.id} gives no squat here: {prediction.fault(place) or 'it gives 0'}."
                    raise bad_input(cause, "Give what it needs, or calibrate another.", file.path, measurement.line)
                else:
                    points.append(_Point(measurement, predicted, {e: value_at(values[e], place) for e in ranged}))
    lines = sorted(unused)
    if not points:
        cause = f"No measurement is inside the envelope of {formula.id}. On this line, {unused[lines[0]]}."
        raise bad_input(cause, "'ukc validate' shows which formulas cover them.", file.path, lines[0])
    if not lines:
        return points, too_mild, []
    which = listed([*map(str, lines[:20]), *(["others"] if lines[20:] else [])])
    note = (
        f"{_count(len(lines), 'measurement')} cannot count towards the transits or ranges of {formula.id}: "
        f"line{'s' if lines[1:] else ''} {which}. On line {lines[0]}, {unused[lines[0]]}."
    )
    return points, too_mild, [note]


def _ranges(points: Sequence[_Point]) -> dict[str, dict[str, str | float]]:
    """Rounded outwards, so that every measurement is inside."""
    ranges = {}
    for quantity in points[0].values:
        known = [value for each in points if math.isfinite(value := each.values[quantity])]
        scale, unit = (1 / KNOT, "kn") if quantity is q.SPEED else (1.0, quantity.unit.replace("**", ""))
        if known:
            decimals = 2 if quantity is q.SPEED else 3
            ends = rounded(min(known) * scale, "down", decimals), rounded(max(known) * scale, "up", decimals)
            least, most = (f"{each + 0.0:.12g} {unit}" if unit else each + 0.0 for each in ends)
            ranges[quantity.name] = {"at_least": least, "at_most": most}
    return ranges


def _findings(worst_ratio: float, transits: int, factor: float, names_transits: bool) -> list[str]:
    # Rounding must not claim more confidence than there is.
    percent = min(math.floor(100 * _confidence(transits)), 99)
    found = [
        f"The worst ratio of measured to predicted squat is {rounded(worst_ratio, 'up'):.2f}. It covers 95% of "
        f"transits like these with {percent}% confidence. The proposed factor is {factor:g}."
    ]
    if not names_transits:
        found.append(
            "The file has no column 'transit', so all rows of one ship at one draught count as one transit, and no "
            "factor below 1 is proposed. Add that column, with a name or number for each transit."
        )
    elif transits < ENOUGH_TRANSITS:
        found.append(
            f"95% confidence takes {ENOUGH_TRANSITS} transits, which is {ENOUGH_TRANSITS - transits} more. Until "
            "then no factor below 1 is proposed, and these figures do not justify dropping any other formula."
        )
    if factor < 1:
        found.append("Outside the ranges that were measured, the factor lapses.")
    elif factor > 1:
        found.append(
            "The formula gave too little. The factor applies outside the ranges that were measured, too. It does not "
            "raise any other formula, so calibrate a policy's fallback as well."
        )
    return found


def _table(rows: Sequence[dict[str, Any]]) -> Table:
    forms = {"transit": "{}", "points": "{}", "worst_line": "{}", "measured_m": "{:.3f} m", "predicted_m": "{:.3f} m"}
    lines = [Line([*(form.format(row[key]) for key, form in forms.items()), f"{row['ratio']:.3f}"]) for row in rows]
    return Table(["Transit", "Points", "Worst line", "Measured", "Predicted", "Ratio"], lines, (1, 2, 3, 4, 5))


def entry_as_yaml(study: CalibrationStudy) -> str:
    """To be pasted into a policy."""
    entry, calibration = study.entry, study.entry["calibration"]
    lines = [
        "formulas:",
        f"  - id: {entry['id']}",
        f'    version: "{entry["version"]}"',
        "    calibration:",
        *(f"      {key}: {calibration[key]}" for key in ("factor", "transits")),
        f'      data: "{calibration["data"]}"',
        f"      channels: [{', '.join(calibration['channels'])}]",
        "      ranges:",
    ]
    for name, span in calibration["ranges"].items():
        lines.append(f"        {name}: {{at_least: {span['at_least']}, at_most: {span['at_most']}}}")
    return "\n".join(lines)
