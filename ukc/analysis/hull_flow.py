"""The boundary layer along a hull."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from ukc.analysis.cases import Inputs
from ukc.analysis.comparison import MOST_STEPS
from ukc.analysis.study import Study, line_style
from ukc.errors import BadValueError
from ukc.quantities.boundary_layer import thickness, wall_shear_stress
from ukc.report.layout import Block, Line, Table

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MOST_SPEEDS = 20


def along_the_hull(length: str, speeds: Sequence[str], start: str | None, steps: int) -> Study:
    if not (2 <= steps <= MOST_STEPS and 1 <= len(speeds) <= _MOST_SPEEDS):
        raise BadValueError(
            "This has too few or too many points.", f"Give 2 to {MOST_STEPS} steps, and 1 to 20 speeds."
        )
    inputs = Inputs([])
    stern = float(inputs.read("lpp", length))
    first = float(inputs.read("lpp", start)) if start else stern / steps
    if first >= stern:
        raise BadValueError("The first point is not ahead of the stern.", "Give a distance less than the length.")
    distances = np.linspace(first, stern, steps)
    rates = np.array([[float(inputs.read("speed", each))] for each in speeds])
    found = {"Thickness, m": thickness(distances, rates), "Wall shear stress, Pa": wall_shear_stress(distances, rates)}
    layer, shear = found.values()
    rows = [
        {"distance_m": x, "speed_m_s": rate, "thickness_m": layer.item(j, i), "shear_stress_pa": shear.item(j, i)}
        for i, x in enumerate(distances.tolist())
        for j, rate in enumerate(rates.ravel().tolist())
    ]
    blocks = []
    for heading, values in found.items():
        lines = [Line([f"{x:.4g} m", *(f"{v:.3f}" for v in row)]) for x, row in zip(distances, values.T, strict=True)]
        blocks.append(Block(heading, table=Table(["From the bow", *speeds], lines, tuple(range(len(speeds) + 1)))))

    def draw(figure: "Figure") -> None:
        for axes, (heading, values) in zip(figure.subplots(1, 2), found.items(), strict=True):
            for index, speed in enumerate(speeds):
                axes.plot(distances, values[index], label=speed, markevery=max(steps // 12, 1), **line_style(index))
            axes.set(xlabel="distance from the bow, m", ylabel=heading, ylim=(0, None))
        figure.legend(*axes.get_legend_handles_labels(), loc="outside right center")

    note = "A turbulent flat plate in sea water, after Hoque and Mahmud (2023). Hull form and the bottom are left out."
    return Study("The boundary layer along the hull", rows, [note], blocks, draw)
