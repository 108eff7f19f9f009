"""A ship in a channel, as a few named numbers or arrays: what sweeps, ranges, measurements and examples all give."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np

from ukc.engine.banks import cross_section
from ukc.engine.plain_words import listed
from ukc.engine.selection import Selection, unguarded_field
from ukc.engine.squat import SquatField
from ukc.errors import BadValueError, quoted, suggest
from ukc.model.channels import FURTHEST_OFFSET
from ukc.model.fields import FASTEST_SPEED, read_choice
from ukc.plugins.catalogue import Catalogue
from ukc.plugins.formula import Formula
from ukc.quantities import vocabulary as q
from ukc.quantities.figures import figure
from ukc.quantities.measures import read_in_unit, read_yes_no
from ukc.quantities.quantity import Quantity, Value, Values, anywhere, value_at
from ukc.quantities.spelling import plain_key
from ukc.quantities.units import NAUTICAL_MILE, SEA_WATER_DENSITY

Case: TypeAlias = dict[str, Value]

# What can be given, with the least and greatest that make sense, in SI. Here "draught" is the mean.
_SENSIBLE = {
    "lpp": (1, 600),
    "loa": (1, 600),
    "beam": (0.1, 150),
    "draught": (0.02, 40),
    "trim": (-20, 20),
    "block_coefficient": (0.25, 1),
    "waterplane_coefficient": (0.4, 1),
    "propellers": (1, 6),
    "bulbous_bow": (0, 1),
    "transom_stern": (0, 1),
    "speed": (0, FASTEST_SPEED + 1e-9),
    "water_depth": (0.02, 11_000),
    "water_density": (990, 1050),
    "channel_width": (0.1, 50_000),
    "bank_slope": (0, 200),
    "trench_height": (0.01, 600),
    "offset": (-FURTHEST_OFFSET, FURTHEST_OFFSET),
    "depth_draught_ratio": (1.001, 1000),
    "width_beam_ratio": (1.001, 1000),
}
_OTHER_NAMES = {"depth": "water_depth", "width": "channel_width", "mean_draught": "draught", "channel_offset": "offset"}
NO_FORMULA_FOR_A_LOCK = "No formula is for a lock: its squat is the policy's lock_squat."
IN_PLACE_OF = {"depth_draught_ratio": ("water_depth", "draught"), "width_beam_ratio": ("channel_width", "beam")}


class Inputs:
    """The names that a case can have: ukc's own, and those that some formulas declare."""

    def __init__(self, formulas: Iterable[Formula]) -> None:
        own = {each.name: each for formula in formulas for each in formula.quantities if each.supplied}
        self.known: dict[str, Quantity] = {name: q.VOCABULARY[name] for name in (*_SENSIBLE, "channel")} | own

    def name_of(self, written: str) -> str:
        name = _OTHER_NAMES.get(plain_key(written), plain_key(written))
        if name not in self.known:
            raise BadValueError(f"{quoted(written)} is not an input of the formulas.", suggest(name, self.known))
        return name

    def read(self, name: str, text: Any) -> float | str:
        quantity = self.known[name]
        if quantity.kind == "label":
            if (channel := read_choice(text, quantity.choices)) == q.LOCK:
                raise BadValueError(NO_FORMULA_FOR_A_LOCK, "Take a leg, or measurements, outside the lock.")
            return channel
        if quantity.kind == "yes/no":
            return float(text) if text in ("0", "1") else float(read_yes_no(text))
        value = read_in_unit(text, quantity.unit)
        low, high = (-np.inf, np.inf) if quantity.supplied else _SENSIBLE[name]
        if not low <= value <= high:
            span = f"{figure(low, quantity.unit)} and {figure(high, quantity.unit)}"
            raise BadValueError(f"{quoted(text)} is not between {span}.", "Check the number and its unit.")
        if name == "propellers" and not value.is_integer():
            raise BadValueError(f"{quoted(text)} is not a whole number.", "Write a whole number.")
        return value

    def read_all(self, given: Mapping[str, Any]) -> Case:
        return {(name := self.name_of(key)): self.read(name, text) for key, text in given.items()}

    def in_words(self, case: Case, point: int = 0) -> str:
        def shown(name: str) -> str:
            value, unit = value_at(case[name], point), self.known[name].unit
            if name == "speed":
                return f"{value * 3600 / NAUTICAL_MILE:.4g} kn"
            return value if isinstance(value, str) else f"{value:.4g} {unit}".strip()

        return ", ".join(f"{name} {shown(name)}" for name in case)

    def values(self, given: Case) -> Values:
        """Raises BadValueError for a case that is not whole, or cannot be."""
        case = dict(given)
        for ratio, (name, base) in IN_PLACE_OF.items():
            if ratio in case and name in case:
                raise BadValueError(f"Both {name} and {ratio} are given.", "Keep one.")
            if ratio in case and base in case:
                case[name] = case.pop(ratio) * case[base]
        channel = case.get("channel", q.UNRESTRICTED)
        _check_whole(case, channel)
        for too_tight, cause, ratio in (
            (case["water_depth"] <= case["draught"], "The water is no deeper than the draught", "depth_draught_ratio"),
            (case.get("channel_width", np.inf) <= case["beam"], "The beam does not fit", "width_beam_ratio"),
        ):
            if anywhere(too_tight):
                where = self.in_words(given, int(np.argmax(too_tight)))
                raise BadValueError(f"{cause} at: {where}.", f"Check the values, or give {ratio} instead.")
        # A plugin may have had an input of this name before ukc did, and mean something else by it.
        offset = np.abs(case.get("offset", 0.0)) if self.known["offset"] is q.OFFSET else 0.0
        _check_offset(offset, case, channel)
        half_trim, density = case.pop("trim", 0.0) / 2, case.setdefault("water_density", SEA_WATER_DENSITY)
        draught, depth = case.pop("draught"), case.pop("water_depth")
        section = cross_section(
            channel, case.get("channel_width"), case.get("bank_slope", 0.0), case.get("trench_height")
        )
        return Values(
            {self.known[name]: value for name, value in case.items()}
            | section
            | {
                q.FORWARD_DRAUGHT: draught - half_trim,
                q.AFT_DRAUGHT: draught + half_trim,
                q.OFFSET: offset,
                q.CHARTED_DEPTH: depth,
                q.WATER_LEVEL: 0.0,
                q.DISPLACEMENT: case["block_coefficient"] * case["lpp"] * case["beam"] * draught * density,
            },
            {name: case[name] for name, each in self.known.items() if each.supplied and name in case},
        )

    def field(self, formulas: Iterable[Formula], case: Case) -> SquatField:
        """Callers silence NumPy's warnings."""
        return self.field_under([Selection.of(formulas)], case)

    def field_under(self, selections: Sequence[Selection], case: Case) -> SquatField:
        return unguarded_field(selections, self.values(case), max(map(np.size, case.values())))


def _check_whole(case: Case, channel: str) -> None:
    of_channel = {q.UNRESTRICTED: [], q.CANAL: ["channel_width"], q.RESTRICTED: ["channel_width", "trench_height"]}
    needed = ["lpp", "beam", "draught", "block_coefficient", "speed", "water_depth", *of_channel[channel]]
    if missing := [name for name in needed if name not in case]:
        raise BadValueError(f"Not given: {listed(missing)}.", "Add each, with its unit.")
    if stray := [name for name in ("channel_width", "trench_height") if name in case and name not in needed]:
        raise BadValueError(f"A channel that is {channel} has no {listed(stray)}.", "Say which 'channel' it is.")


def _check_offset(offset: Value, case: Case, channel: str) -> None:
    """Her side may be over the bank, as it is in some model tests."""
    if channel == q.UNRESTRICTED and anywhere(offset):
        raise BadValueError("Unrestricted water has no centre line, so no offset.", "Give the channel and its width.")
    if anywhere(offset >= case.get("channel_width", np.inf) / 2 + case.get("bank_slope", 0.0) * case["water_depth"]):
        fix = "Give the distance from the channel's centre line to hers."
        raise BadValueError("This offset puts the middle of the ship beyond the bank.", fix)


def chosen_formulas(ids: Iterable[str], catalogue: Catalogue) -> list[Formula]:
    """Those named, or else every one that is installed."""
    names = list(dict.fromkeys([ids] if isinstance(ids, str) else ids)) or list(catalogue.formulas)
    for name in names:
        if name not in catalogue.formulas:
            fix = catalogue.broken.get(name) or suggest(name, catalogue.formulas)
            raise BadValueError(f"There is no formula {quoted(name)}.", fix)
    return [catalogue.formulas[name].item for name in names]
