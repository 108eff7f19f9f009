"""Formulas against measured squat."""

from collections.abc import Sequence
from functools import reduce
from typing import TYPE_CHECKING, Any

import numpy as np

from ukc.analysis.cases import Inputs
from ukc.analysis.measurements import Measurement, in_batches
from ukc.analysis.study import Study, line_style
from ukc.engine.selection import Selection
from ukc.engine.squat import Prediction
from ukc.plugins.formula import Formula
from ukc.quantities.quantity import Array
from ukc.report.layout import Block, Line, Table

if TYPE_CHECKING:
    from matplotlib.figure import Figure

GOVERNING = "(governing)"
_SHOWN = {
    "coverage": ("Coverage", "{:.0%}"),
    "faults": ("Faults", "{}"),
    "bias_m": ("Bias", "{:+.3f} m"),
    "scatter_m": ("Scatter", "{:.3f} m"),
    "under_predicted": ("Too low", "{}"),
    "worst_under_prediction_m": ("Worst by", "{:.3f} m"),
    "worst_line": ("On line", "{}"),
    "least_ratio": ("Least ratio", "{:.2f}"),
    "median_ratio": ("Median", "{:.2f}"),
    "greatest_ratio": ("Greatest", "{:.2f}"),
}


def _eligible_predictions(
    measurements: Sequence[Measurement], formulas: Sequence[Formula], selection: Selection
) -> dict[str, Array]:
    """NaN outside the envelope, and infinite where a formula fails inside it."""

    def inside(prediction: Prediction) -> Array:
        return np.where(prediction.eligible, np.nan_to_num(prediction.output.greatest, nan=np.inf), np.nan)

    inputs = Inputs(formulas)
    predicted = {name: np.full(len(measurements), np.nan) for name in (*(each.id for each in formulas), GOVERNING)}
    with np.errstate(all="ignore"):
        for indices, case in in_batches(measurements):
            for prediction in inputs.field(formulas, case).predictions:
                predicted[prediction.formula.id][indices] = inside(prediction)
            predicted[GOVERNING][indices] = reduce(
                np.fmax, map(inside, inputs.field_under([selection], case).predictions)
            )
    return predicted


def _score(name: str, predicted: Array, measured: Array, lines: Sequence[int]) -> dict[str, Any]:
    coverage, faults = float(np.mean(~np.isnan(predicted))), int(np.isinf(predicted).sum())
    inside = np.isfinite(predicted)
    errors = (predicted - measured)[inside]
    ratios = predicted[inside & (measured > 0)] / measured[inside & (measured > 0)]
    is_low = bool((errors < 0).any())
    return {
        "formula": name,
        "coverage": coverage,
        "faults": faults,
        "bias_m": float(errors.mean()) if errors.size else None,
        "scatter_m": float(errors.std(ddof=1)) if errors.size > 1 else None,
        "under_predicted": int((errors < 0).sum()) if errors.size else None,
        "worst_under_prediction_m": float(-errors.min()) if is_low else 0.0 if errors.size else None,
        "worst_line": lines[int(np.nanargmin(predicted - measured))] if is_low else None,
        "least_ratio": float(ratios.min()) if ratios.size else None,
        "greatest_ratio": float(ratios.max()) if ratios.size else None,
        "median_ratio": float(np.median(ratios)) if ratios.size else None,
    }


def against_measurements(
    measurements: Sequence[Measurement], formulas: Sequence[Formula], selection: Selection, notes: list[str]
) -> Study:
    measured = np.array([each.squat for each in measurements])
    predicted = _eligible_predictions(measurements, formulas, selection)
    rows = [_score(name, values, measured, [each.line for each in measurements]) for name, values in predicted.items()]
    lines = [
        Line(
            [row["formula"], *("" if row[key] is None else form.format(row[key]) for key, (_, form) in _SHOWN.items())],
            "total" if row["formula"] == GOVERNING else "" if row["coverage"] else "muted",
        )
        for row in rows
    ]

    def draw(figure: "Figure") -> None:
        axes = figure.subplots()
        top = 1.05 * max(measured.max(), 0.01)
        axes.fill_between([0, top], [0, top], color="#fcedeb", label="too low")
        covered = {name: values for name, values in predicted.items() if not np.isnan(values).all()}
        for index, (name, values) in enumerate(covered.items()):
            ring = {"color": "black", "marker": "o", "markersize": 11, "markerfacecolor": "none"}
            axes.plot(measured, values, linestyle="", label=name, **(ring if name == GOVERNING else line_style(index)))
        axes.set(xlabel="measured squat, m", ylabel="predicted inside the envelope, m", xlim=(0, top), ylim=(0, None))
        figure.legend(loc="outside right center")

    method = (
        "Coverage is the share of measurements inside a formula's envelope; faults are those at which "
        "it has no value, and the other figures are over the rest. "
        "Bias and scatter are the mean and standard deviation of predicted less measured, and ratios are predicted "
        "over measured."
    )
    table = Table(["Formula", *(head for head, _ in _SHOWN.values())], lines, tuple(range(1, len(_SHOWN) + 1)))
    title = f"Predicted against {len(measurements)} measurement{'s' if len(measurements) > 1 else ''} of squat"
    return Study(title, rows, [*notes, method], [Block("", table=table)], draw)
