"""Sobol' indices by SALib, for any function of inputs that are uniform and independent."""

import math
import warnings
from collections.abc import Mapping, Sequence
from itertools import combinations
from typing import TYPE_CHECKING, Any

import numpy as np

from ukc.analysis.study import Study
from ukc.errors import BadValueError
from ukc.extras import need_extra
from ukc.quantities.quantity import Array
from ukc.report.layout import Block, Line, Table

if TYPE_CHECKING:
    from matplotlib.figure import Figure

MOST_EVALUATIONS = 2_000_000
MOST_RESAMPLES = 1000
_PAIRS_SHOWN = 3


class Design:
    """Saltelli's samples. None is ever dropped, which would bias the indices."""

    def __init__(self, bounds: Mapping[str, tuple[float, float]], samples: int, seed: int, resamples: int) -> None:
        if samples < 64 or samples & (samples - 1):
            raise BadValueError(f"{samples} base samples will not do.", "Use a power of two from 64, such as 4096.")
        if (total := samples * (2 * len(bounds) + 2)) > MOST_EVALUATIONS:
            cause = f"This needs {total:,} evaluations, above the limit of {MOST_EVALUATIONS:,}."
            raise BadValueError(cause, "Use fewer samples, or fewer inputs.")
        if not (1 <= seed < 2**32 and (resamples == 0 or 10 <= resamples <= MOST_RESAMPLES)):
            raise BadValueError(
                "The seed or the resamples will not do.", "Use a seed from 1; 0 or 10 to 1000 resamples."
            )
        need_extra("analysis", "A sensitivity study")
        from SALib.sample import sobol

        self._problem = {"num_vars": len(bounds), "names": list(bounds), "bounds": list(bounds.values())}
        self._names, self._seed, self._resamples = list(bounds), seed, resamples
        self.columns: dict[str, Array] = dict(
            zip(bounds, sobol.sample(self._problem, samples, seed=seed).T.copy(), strict=True)
        )
        intervals = f"95% confidence intervals from {resamples} resamples" if resamples else "no confidence intervals"
        self.method = f"{samples:,} base samples, {total:,} evaluations, seed {seed}; {intervals}."

    def indices(self, output: str, values: Array, outside: float) -> list[dict[str, Any]]:
        from SALib.analyze import sobol

        if np.ptp(values) == 0:
            raise BadValueError(f"{output} does not vary over these ranges.", "Give a range to an input that it uses.")
        with warnings.catch_warnings(action="ignore"):  # about the spread of a single resample
            found = sobol.analyze(self._problem, values, num_resamples=self._resamples or 1, seed=self._seed)

        def row(order: str, key: str, place: tuple[int, ...]) -> dict[str, Any]:
            return {
                "output": output,
                "order": order,
                "input": self._names[place[0]],
                "other_input": self._names[place[1]] if place[1:] else None,
                "index": float(found[key][place]),
                "confidence": float(found[f"{key}_conf"][place]) if self._resamples else None,
                "outside_envelope": outside,
            }

        count = range(len(self._names))
        singles = [row(order, key, (i,)) for order, key in (("first", "S1"), ("total", "ST")) for i in count]
        return singles + [row("second", "S2", pair) for pair in combinations(count, 2)]


def _figure(row: Mapping[str, Any]) -> str:
    return f"{round(row['index'], 3) + 0.0:.3f}" + ("" if row["confidence"] is None else f" ± {row['confidence']:.3f}")


def sobol_study(title: str, results: Sequence[list[dict[str, Any]]], notes: list[str]) -> Study:
    def of_order(rows: list[dict[str, Any]], order: str) -> list[dict[str, Any]]:
        return [row for row in rows if row["order"] == order]

    blocks = []
    for rows in results:
        singles = sorted(
            zip(of_order(rows, "first"), of_order(rows, "total"), strict=True), key=lambda p: -p[1]["index"]
        )
        lines = [Line([first["input"], _figure(first), _figure(total)]) for first, total in singles]
        pairs = sorted(of_order(rows, "second"), key=lambda row: -row["index"])[:_PAIRS_SHOWN]
        largest = [f"{row['input']} with {row['other_input']} {_figure(row)}" for row in pairs]
        blocks.append(
            Block(
                f"{rows[0]['output']}: {rows[0]['outside_envelope']:.1%} of samples outside the envelope",
                table=Table(["Input", "First order", "Total"], lines, (1, 2)),
                note=f"Largest second order: {'; '.join(largest)}." if largest else "",
            )
        )

    def draw(figure: "Figure") -> None:
        across = min(len(results), 3)
        down = math.ceil(len(results) / across)
        figure.set_figheight(1 + down * (0.9 + 0.22 * len(of_order(results[0], "first"))))
        panels = figure.subplots(down, across, sharey=True, squeeze=False).ravel()
        for axes, rows in zip(panels, results, strict=False):
            for order, shift, colour in (("first", -0.2, "#14568a"), ("total", 0.2, "#e0b05a")):
                some = of_order(rows, order)
                errors = [row["confidence"] or 0 for row in some]
                places = np.arange(len(some)) + shift
                axes.barh(places, [row["index"] for row in some], 0.4, xerr=errors, color=colour, label=order)
            axes.set(xlim=(0, 1), title=f"{rows[0]['output']} ({rows[0]['outside_envelope']:.0%} outside)")
            axes.set_yticks(range(len(some)), [row["input"] for row in some])
        for unused in panels[len(results) :]:
            unused.set_visible(False)
        panels[0].invert_yaxis()
        figure.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=2)

    return Study(title, [row for rows in results for row in rows], notes, blocks, draw)
