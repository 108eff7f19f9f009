"""The clearance budget as printed: what she has rounds down, what she loses rounds up, and it still adds up."""

from dataclasses import dataclass

from ukc.engine.allowances import HEELS
from ukc.engine.plain_words import capitalised
from ukc.engine.results import LegResult
from ukc.quantities.figures import figure, rounded_length
from ukc.report.layout import Emphasis, Line, Table

_BASES: dict[str | None, str] = {"fallback": " (fallback)", "edge": " (at its edge)"}


@dataclass(frozen=True)
class PrintedBudget:
    table: Table
    static: float | None
    dynamic: float | None
    net: float | None
    squat: float
    heel: float
    others: float


def squat_source(leg: LegResult, place: str = "") -> str:
    squat = leg.squat
    if squat.basis == "lock":
        return "the policy's lock_squat" if squat.governing else "no lock_squat covers her"
    if not leg.speed_m_s:
        return "at rest"
    if not squat.governing:
        return "no formula is eligible"
    calibrated = f", scaled by {squat.factor:.3g}" if squat.factor else ""
    return f"{squat.governing}{_BASES.get(squat.basis, '')}{calibrated}{place}"


def printed_budget(leg: LegResult) -> PrintedBudget:
    lines: list[Line] = []
    balance: float | None = 0.0

    def entry(label: str, metres: float | None, sign: int, how: str = "", absent: str = "not assessed") -> float:
        nonlocal balance
        if metres is None:
            lines.append(Line([label, absent, how], "muted"))
            balance = balance if absent == "not assessed" else None
            return 0.0
        change = rounded_length(sign * metres, "down")
        balance = None if balance is None else balance + change
        is_loss = change < 0 or (change == 0 and sign < 0)
        lines.append(Line([label, f"{'−' if is_loss else '+' if lines else ''}{figure(abs(change))}", how]))
        return abs(change)

    def total(label: str, metres: float | None, style: Emphasis = "total") -> float | None:
        nonlocal balance
        if metres is None or balance is None:
            lines.append(Line([label, "not known", ""], style))
            return None
        if (given_back := rounded_length(rounded_length(metres, "down") - balance, "nearest")) != 0:
            entry("Rounding", given_back, 1, "each line above is rounded against the ship")
        balance = rounded_length(metres, "down")
        lines.append(Line([label, figure(balance).replace("-", "−"), ""], style))
        return balance

    allowances = {each.name: each for each in leg.allowances}

    def allowance(name: str) -> float:
        return entry(capitalised(name.replace("_", " ")), allowances[name].value_m, -1, allowances[name].method)

    entry("Charted depth", leg.charted_depth_m, 1)
    entry("Water level", leg.water_level_m, 1, "above chart datum", "not known")
    entry("Deepest draught", leg.draught_m - (allowances["density"].value_m or 0), -1, "as given")
    allowance("density")
    static = total("Static clearance", leg.static_ukc_m)
    place = {"all along": ", all along", None: ""}.get(leg.squat.place, f", at the {leg.squat.place}")
    squat = entry("Squat", leg.squat.value_m, -1, squat_source(leg, place), "not known")
    heel = sum(allowance(name) for name in HEELS)
    dynamic = total("Dynamic clearance", leg.dynamic_ukc_m)
    others = sum(allowance(name) for name in allowances if name not in ("density", *HEELS))
    net = total("Net clearance", leg.net_ukc_m)
    if leg.overhead_clearance_m is not None:
        room = figure(leg.overhead_clearance_m, "m", "down")
        lines.append(Line(["Overhead clearance", room, "at the highest water on the leg"], "total"))
    return PrintedBudget(Table(["", "", "Method"], lines, (1,)), static, dynamic, net, squat, heel, others)
