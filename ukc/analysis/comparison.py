"""Every formula over a sweep of one input."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from ukc.analysis.cases import IN_PLACE_OF, NO_FORMULA_FOR_A_LOCK, Case, Inputs
from ukc.analysis.study import Study, line_style
from ukc.engine.limits import KNOT
from ukc.engine.results import key_with_unit
from ukc.engine.selection import Selection
from ukc.engine.situation import particulars
from ukc.errors import BadValueError
from ukc.model.leg import Leg
from ukc.model.ship import Ship
from ukc.plugins.formula import Formula
from ukc.quantities import vocabulary as q
from ukc.quantities.quantity import Values, number_at, value_at
from ukc.report.layout import Block, Line, Table

if TYPE_CHECKING:
    from matplotlib.figure import Figure

MOST_STEPS = 2001
_COLUMNS_AT_ONCE = 6


def case_of_leg(ship: Ship, leg: Leg, water_level: float, speed: float, inputs: Inputs) -> Case:
    if leg.is_lock:
        raise BadValueError(NO_FORMULA_FOR_A_LOCK, f"Name another leg than {leg.name} with the option 'leg'.")
    values = Values(particulars(ship, leg) | {q.WATER_LEVEL: water_level, q.SPEED: speed}, ship.inputs | leg.inputs)
    case: Case = {"channel": values[q.CHANNEL]}
    for name, quantity in inputs.known.items():
        if (quantity.kind != "label" and not name.endswith("_ratio")) or quantity.supplied:
            value = values[q.MEAN_DRAUGHT if name == "draught" else quantity]
            case |= {name: float(value)} if np.isfinite(value) else {}
    if case["channel"] == q.UNRESTRICTED:
        del case["trench_height"], case["bank_slope"]
    if inputs.known["offset"] is q.OFFSET and not leg.offset:
        del case["offset"]
    return case


def _changed(case: Case, changes: Case) -> Case:
    """Without whatever the changes stand in for, or make meaningless."""
    gone = {IN_PLACE_OF[name][0] for name in changes.keys() & IN_PLACE_OF.keys()}
    of_banks = {"channel_width", "bank_slope", "trench_height", "offset"}
    gone |= {q.UNRESTRICTED: of_banks, q.CANAL: {"trench_height"}}.get(changes.get("channel", ""), set())
    return {key: value for key, value in case.items() if key not in gone} | changes


def sweep(
    case: Case,
    changes: Case,
    formulas: Sequence[Formula],
    selections: Sequence[Selection],
    name: str,
    ends: tuple[str, str],
    steps: int,
) -> Study:
    inputs = Inputs(formulas)
    name = inputs.name_of(name)
    quantity = inputs.known[name]
    if quantity.kind != "number" or name == "propellers":
        raise BadValueError(f"{name} cannot be swept.", "Sweep speed, block_coefficient, depth or width.")
    if not 2 <= steps <= MOST_STEPS:
        raise BadValueError(f"A sweep has 2 to {MOST_STEPS} steps, not {steps}.", "Ask for a number in between.")
    low, high = (float(inputs.read(name, end)) for end in ends)
    if low >= high:
        raise BadValueError("The sweep does not end above where it starts.", "Give the lower value first.")
    xs = np.linspace(low, high, steps)
    if name in changes:
        raise BadValueError(f"{name} is both swept and set.", "Leave out one.")
    fixed = {key: value for key, value in _changed(case, changes | {name: xs}).items() if key != name}
    with np.errstate(all="ignore"):
        predictions = inputs.field(formulas, fixed | {name: xs}).predictions
        squats = np.array([np.broadcast_to(each.output.greatest, xs.shape) for each in predictions])
        under_the_policy = inputs.field_under(selections, fixed | {name: xs})
    inside = np.array([np.broadcast_to(each.eligible, xs.shape) for each in predictions]) & ~np.isnan(squats)
    governing = under_the_policy.governing
    leaders = [each.formula.id if each else "" for each in map(under_the_policy.largest, range(steps))]
    rows = [
        {
            key_with_unit(name, quantity.unit): value_at(xs, point),
            "formula": each.formula.id,
            "squat_m": number_at(squats[index], point),
            "eligible": bool(inside[index, point]),
            "governs": leaders[point] == each.formula.id,
            "reasons": "; ".join(filter(None, [*each.exclusions(point), each.fault(point)])),
        }
        for point in range(steps)
        for index, each in enumerate(predictions)
    ]
    shown, unit = (xs / KNOT, "kn") if name == "speed" else (xs, quantity.unit)
    label = ", ".join(filter(None, (name.replace("_", " "), unit)))

    def cell(value: float, is_inside: bool = True) -> str:
        return "none" if value != value else f"{value:.3f} " if is_inside else f"({value:.3f})"

    columns = [(each.id, [*map(cell, squats[i], inside[i])]) for i, each in enumerate(formulas)]
    columns.append(("governing", [cell(value) + leader for value, leader in zip(governing, leaders, strict=True)]))
    blocks = []
    for first in range(0, len(columns), _COLUMNS_AT_ONCE):
        head, cells = zip(*columns[first : first + _COLUMNS_AT_ONCE], strict=True)
        lines = [Line([f"{x:.4g}", *row]) for x, *row in zip(shown, *cells, strict=True)]
        figures = tuple(range(len(head) + ("governing" not in head)))
        blocks.append(Block("", table=Table([label, *head], lines, figures)))

    def draw(figure: "Figure") -> None:
        axes = figure.subplots()
        axes.plot(shown, governing, color="#17242f", linewidth=7, alpha=0.22, label="governing")
        for index, formula in enumerate(formulas):
            style: dict[str, Any] = line_style(index) | {"markevery": (index % max(steps // 6, 1), max(steps // 6, 1))}
            axes.plot(shown, squats[index], "--", linewidth=0.9, markerfacecolor="white", **style)
            axes.plot(shown, np.where(inside[index], squats[index], np.nan), linewidth=1.6, label=formula.id, **style)
        # Far outside its envelope a formula can run away, and would flatten the rest.
        top = np.nanmax(np.append(squats[inside], 0)) * 1.5 or None
        axes.set(xlabel=label, ylabel="greatest squat, m", xlim=(shown[0], shown[-1]))
        axes.set_ylim(0, top and min(max(top, np.nanmedian(np.fmax.reduce(squats, 1)) * 1.3), np.nanmax(squats) * 1.05))
        figure.legend(loc="outside right center", title="solid inside the envelope,\ndashed outside")

    notes = [f"Held fixed: {inputs.in_words(fixed)}.", "Squat is in metres; in brackets, outside the envelope."]
    for each, values in zip(predictions, squats, strict=True):
        if (failing := np.flatnonzero(np.isnan(values) & each.eligible)).size:
            notes.append(f"{each.formula.id} fails inside its envelope: {each.fault(int(failing[0]))}.")
    return Study(f"Squat against {name.replace('_', ' ')}", rows, notes, blocks, draw)
