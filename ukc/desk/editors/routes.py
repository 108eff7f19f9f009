"""A new sounding, and a route with its legs."""

import re
from dataclasses import replace
from datetime import datetime
from itertools import pairwise

from ukc.api import editing
from ukc.api.editing import Data, Wording, routes
from ukc.api.ports import NO_DEPTH_YET
from ukc.desk.editors.base import Editor, Typed, address
from ukc.desk.fields import YES_NO, Field, Section, values_in, with_what_was_typed
from ukc.errors import InputError, Problem
from ukc.quantities.tracks import write_track
from ukc.quantities.units import NAUTICAL_MILE
from ukc.quantities.vocabulary import CATZOCS, CHANNEL_TYPES
from ukc.report.layout import Block

_OF_A_LEG = re.compile(r"legs\[([0-9]{1,3})\]\.(.+)")
_MAIN_FIELDS = 8
_ALIKE_ON_MOST_LEGS = ("channel.type", "tide", "speed", "zone", "catzoc", "water_density")
_UNTIL_SURVEYED = (
    f"The empty depths are now {NO_DEPTH_YET:g} m, which no ship can pass. Save the route, and then choose “Depths "
    "from charts” beside it."
)
_BESIDE = {
    "has no distance": ("distance", "Give its length. For a berth, give the stay below."),
    "has no channel": ("channel.type", "Choose one."),
    "has no water level": ("tide", "Choose its tide, or give a fixed level below."),
    "needs a width": ("channel.width", "Fill it in."),
    "needs a trench height": ("channel.trench_height", "Fill it in."),
}


class SoundingEditor(Editor):
    title = "New sounding"
    about = "The least depth on a leg, below chart datum. It is changed on every route that has the leg."
    can_wait = True

    def _fields(self) -> list[Field]:
        waters, words = routes.waters(self.draft.port, self.draft.now), Wording.of(self.draft.port)
        labels = tuple(
            f"{name} ({'no depth yet' if each.leg.depth == NO_DEPTH_YET else f'now {words.length(each.leg.depth)}'})"
            for name, each in waters.items()
        )
        return [
            Field("leg", "Leg", choices=tuple(waters), labels=labels),
            Field("depth", "Least depth", self.length_unit),
            Field("surveyed", "Surveyed on", kind="date"),
            Field("catzoc", "CATZOC, if it has changed", choices=CATZOCS),
        ]

    def values(self) -> dict[str, str]:
        return {"leg": self.of, "surveyed": datetime.fromtimestamp(self.draft.now, self.zone).date().isoformat()}

    def sections(self, typed: Typed) -> list[Section]:
        return [Section("", self._fields())]

    def apply(self, typed: Typed) -> None:
        sounding = with_what_was_typed({}, self._fields()[1:3], typed, self.zone)
        routes.enter_sounding(self.draft, typed.get("leg", ""), sounding, typed.get("catzoc"))


def _rows(typed: Typed) -> list[dict[str, str]]:
    """Each leg's fields. `was` is the name that it had."""
    rows: dict[int, dict[str, str]] = {}
    for key, text in typed.items():
        if found := _OF_A_LEG.fullmatch(key):
            rows.setdefault(int(found[1]), {})[found[2]] = text
    return [rows[each] for each in sorted(rows)]


def _with_rows(typed: Typed, rows: list[dict[str, str]]) -> dict[str, str]:
    of_legs = {f"legs[{n}].{key}": text for n, row in enumerate(rows, 1) for key, text in ({"was": ""} | row).items()}
    return {key: text for key, text in typed.items() if not _OF_A_LEG.fullmatch(key)} | of_legs


class RouteEditor(Editor):
    about = "Give the legs in order from seaward. An outbound ship sails them in reverse."

    def prepare(self) -> None:
        self.title, self.can_wait = f"The route {self.of}" if self.of else "New route", bool(self.of)
        written = routes.legs_of(self.draft, self.of) if self.of else []
        names = [each.name for each in self.draft.port.legs_of(self.of)]
        self._legs: dict[str, Data] = dict(zip(names, written, strict=True))

    def _leg_fields(self) -> list[Field]:
        port, length = self.draft.port, self.length_unit
        currents = tuple(port.form.current_stations)
        return [
            Field("name", "Name"),
            Field("distance", "Distance", "NM"),
            Field("depth", "Least depth below chart datum", length),
            Field("tide", "Tide", choices=tuple(port.form.tide_stations) or ("",)),
            Field("channel.type", "Channel", choices=CHANNEL_TYPES),
            Field("channel.width", "Bottom width, if banked", length),
            Field("speed", "Usual speed", "kn"),
            Field("zone", "Zone, for the rules", suggestions=tuple(port.zones)),
            Field("surveyed", "Surveyed on", kind="date"),
            Field("catzoc", "CATZOC", choices=CATZOCS),
            Field("track", "Track: positions, with ; between", hint="50.10 -5.05; 50.12 -5.04"),
            Field("half_width", "Half-width of its corridor", length),
            Field("channel.trench_height", "Trench height, if restricted", length),
            Field("channel.bank_slope", "Bank slope, run over rise"),
            Field("channel.offset", "Offset from the centre line", length),
            Field("bend_radius", "Tightest bend, or “straight”", length),
            Field("water_density", "Water density", "t/m3"),
            Field("sheltered", "Sheltered from waves", choices=YES_NO),
            Field("current", "Current inbound, or its station", "kn", suggestions=currents),
            Field("cross_current", "Cross-current, or its station", "kn", suggestions=currents),
            Field("overhead.name", "Bridge or cable"),
            Field("overhead.clearance", "Its charted clearance", length),
            Field("overhead.reference_level", "From this level above chart datum", length),
            Field("overhead.position", "Where it crosses, for the map", hint="50.11 -5.045"),
            Field("allowances.siltation", "Allowance for siltation", length),
            Field("duration", "For a berth: the stay, and no distance", "h"),
            Field("water_level", "A fixed level, and no tide", length),
            Field("steady", "That level is regulated", choices=YES_NO),
        ]

    def values(self) -> dict[str, str]:
        rows = [{"was": name, **values_in(leg, self._leg_fields(), self.zone)} for name, leg in self._legs.items()]
        return _with_rows({"name": self.of}, rows or [self._new_row()])

    def _new_row(self) -> dict[str, str]:
        tides = list(self.draft.port.form.tide_stations)
        return {"tide": tides[0]} if len(tides) == 1 else {}

    def sections(self, typed: Typed) -> list[Section]:
        rows, found = _rows(typed), [Section("", [Field("name", "Name of the route")])]
        if not self.of:
            file = Field("file", "From an ECDIS: RTZ, RTZP, GPX, CSV or xlsx", kind="file")
            options = [Field("route", "Which route, if the file has several"), Field("sheet", "Sheet")]
            note = "Or type the legs below. A file gives their names, tracks and bends, but never their depths."
            found.append(
                Section("Start from a file", [file], note, options, "Options", {"read": "Read the file"}, "wide")
            )
        for number, row in enumerate(rows, 1):
            fields = [replace(each, name=f"legs[{number}].{each.name}") for each in self._leg_fields()]
            buttons = {f"earlier {number}": "Move up"} if number > 1 else {}
            buttons |= {f"remove {number}": "Remove this leg"} if rows[1:] else {}
            main = [Field(f"legs[{number}].was", "", kind="hidden"), *fields[:_MAIN_FIELDS]]
            title = f"Leg {number}{': ' if row.get('name') else ''}{row.get('name', '')}"
            found.append(
                Section(title, main, "", fields[_MAIN_FIELDS:], "Survey, banks, current, bridge or berth", buttons)
            )
        steps = {"add": "Add a leg"}
        if rows[1:]:
            steps |= {
                "reverse": "Reverse the order",
                "fill": "Fill in tide, channel, speed and zone from the leg before",
            }
        if any(row.get("track") and not row.get("depth") for row in rows):
            steps["unsurveyed"] = "Leave the empty depths to a survey"
        return [*found, Section("", [], buttons=steps)]

    def links(self) -> dict[str, str]:
        return {address("removal", what="route", of=self.of): "Remove this route"} if self.of else {}

    def rearranged(self, typed: Typed, step: str) -> dict[str, str]:
        rows, (action, _, number) = _rows(typed), step.partition(" ")
        place = int(number) - 1 if number.isdecimal() and len(number) < 4 else -1
        if action == "read":
            return self._from_a_file(typed)
        if action == "add":
            rows.append(self._new_row())
        elif action == "reverse":
            rows.reverse()
        elif action == "fill":
            for before, row in pairwise(rows):
                row |= {key: before.get(key, "") for key in _ALIKE_ON_MOST_LEGS if not row.get(key)}
        elif action == "unsurveyed":
            for row in (each for each in rows if each.get("track") and not each.get("depth")):
                row["depth"] = f"{NO_DEPTH_YET:g} m"
            self.findings = [Block("Depths", points=[_UNTIL_SURVEYED])]
        elif action == "remove" and 0 <= place < len(rows):
            del rows[place]
        elif action == "earlier" and 0 < place < len(rows):
            rows.insert(place - 1, rows.pop(place))
        return _with_rows(typed, rows)

    def _from_a_file(self, typed: Typed) -> dict[str, str]:
        found = editing.read_route(self.upload(typed), typed.get("route") or None, typed.get("sheet") or None)
        direction = "Legs go inbound. If this route leads out, press “Reverse the order” at the foot of the form."
        self.findings = [
            Block("Check this first", points=[direction, *found.warnings]),
            Block("Passed over in the file", points=found.passed_over),
        ]
        rows = []
        for leg in found.legs:
            bend = f"{leg.bend_radius_m:.0f} m" if leg.bend_radius_m else "" if leg.turns else "straight"
            read = {"name": leg.name, "distance": f"{leg.distance_m / NAUTICAL_MILE:.4f}", "bend_radius": bend}
            read |= {
                "track": write_track(leg.track),
                "half_width": f"{leg.half_width_m:g} m" if leg.half_width_m else "",
            }
            rows.append(self._new_row() | read)
        return _with_rows({**typed, "name": typed.get("name") or found.name, "held": "", "held_name": ""}, rows)

    def with_others_changes(self, typed: Typed, as_shown: Typed) -> dict[str, str]:
        """Legs are matched by name, since either of the two may have added or moved one."""
        then, now = ({row["was"]: row for row in _rows(each)} for each in (as_shown, self.values()))
        rows = []
        for row in _rows(typed):
            was, newest = then.get(row.get("was", ""), {}), now.get(row.get("was", ""), {})
            followed = {key: text for key, text in newest.items() if row.get(key) == was.get(key)}
            if not (row.get("was") and row == was and not newest):  # which the other has removed
                rows.append(row | followed if row.get("was") else row)
        if [row.get("was") for row in _rows(typed)] == list(then):  # so their order is the other's to change
            rows.sort(key=lambda row: [*now, row["was"]].index(row["was"]))
        for place, row in enumerate(now.values()):
            if row["was"] not in then:
                rows.insert(place, row)
        return _with_rows(typed, rows)

    def apply(self, typed: Typed) -> None:
        if typed.get("held"):
            raise InputError(Problem("This file has not been read.", "Press “Read the file”.", field="file"))
        legs = [
            (
                row.get("was") or None,
                with_what_was_typed(self._legs.get(row.get("was", ""), {}), self._leg_fields(), row, self.zone),
            )
            for row in _rows(typed)
        ]
        for _, leg in legs:
            if leg.get("overhead", {}).keys() == {"position"}:  # the rest of it was emptied
                del leg["overhead"]
        routes.set_route(self.draft, self.of or None, typed.get("name", ""), legs)

    def placed(self, problem: Problem, typed: Typed) -> Problem:
        place = (problem.field or "").removeprefix(f"routes.{typed.get('name')}.")
        if found := re.fullmatch(r"(?:legs|routes\..*)?(\[[0-9]+\])(.*)", place):
            if problem.file and not (problem.field or "").startswith(("legs", f"routes.{typed.get('name')}")):
                return problem
            for words, (field, fix) in _BESIDE.items():
                if words in problem.cause:
                    return replace(problem, field=f"legs{found[1]}.{field}", fix=fix)
            return replace(problem, field=f"legs{found[1]}{re.sub(r'(?<=current)[.].*|(?<=tide)[.].*', '', found[2])}")
        return problem
