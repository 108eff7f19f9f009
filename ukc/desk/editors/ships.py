"""One ship's particulars, and a spreadsheet of many."""

from dataclasses import replace

from ukc.api import editing
from ukc.api.editing import ships
from ukc.api.ports import questions_for
from ukc.desk.editors.base import Editor, Typed, address
from ukc.desk.fields import YES_NO, Field, Section, in_units, values_in, with_what_was_typed
from ukc.desk.transit_form import DRAUGHTS, PARTICULARS, fields_of, plugin_fields
from ukc.errors import Problem
from ukc.quantities.measures import with_unit
from ukc.report.layout import Block

_OTHERS = (
    Field("deadweight", "Deadweight", "t"),
    Field("tpc", "Tonnes per centimetre", "t/cm"),
    Field("propellers", "Propellers"),
    Field("bulbous_bow", "Bulbous bow", choices=YES_NO),
    Field("transom_stern", "Transom stern", choices=YES_NO),
)
_OF_THE_HULL = 7
_AT_ONE_DRAUGHT = (
    "Each transit gives her draught of the day. Her displacement and air draught hold for the draught that is given "
    "here, so change them together."
)


def address_to_keep(transit_form: Typed, units: str) -> str:
    """The ship's form, filled in from a transit's. Her stability is that of one voyage, so it is left out."""
    fields = (*PARTICULARS, *DRAUGHTS, *plugin_fields(), Field("ship.deadweight", "", "t"))
    given = {
        e.name.removeprefix("ship."): with_unit(transit_form[e.name], e.unit)
        for e in in_units(fields, units)
        if transit_form.get(e.name) and e.name not in ("ship.gm", "ship.kg")
    }
    return address("ship", **given)


class ShipEditor(Editor):
    back = "/ships"

    def prepare(self) -> None:
        self.title = self.of or "New ship"
        self._ship = ships.ship(self.draft, self.of) if self.of else {}

    def _groups(self) -> list[list[Field]]:
        def own(field: Field) -> Field:
            unit = self.length_unit if field.unit == "m" and "inputs" not in field.name else field.unit
            return replace(field, name=field.name.removeprefix("ship."), unit=unit)

        particulars = [*map(own, PARTICULARS)]
        facts = [each for each in fields_of(questions_for(self.draft.port)) if each.name.startswith("facts.")]
        others = [*particulars[_OF_THE_HULL + 2 :], *_OTHERS, *facts, *map(own, plugin_fields())]
        return [
            particulars[:_OF_THE_HULL],
            [*map(own, DRAUGHTS), *particulars[_OF_THE_HULL : _OF_THE_HULL + 2]],
            others,
        ]

    def _fields(self) -> list[Field]:
        return [each for group in self._groups() for each in group]

    def values(self) -> dict[str, str]:
        return values_in(self._ship, self._fields(), self.zone)

    def sections(self, typed: Typed) -> list[Section]:
        hull, loaded, others = self._groups()
        return [
            Section("", hull),
            Section("At one draught", loaded, _AT_ONE_DRAUGHT),
            Section("Other particulars", others),
        ]

    def links(self) -> dict[str, str]:
        return {address("removal", what="ship", of=self.of): "Remove this ship"} if self.of else {}

    def apply(self, typed: Typed) -> None:
        ships.set_ship(self.draft, self.of or None, with_what_was_typed(self._ship, self._fields(), typed, self.zone))

    def placed(self, problem: Problem, typed: Typed) -> Problem:
        if "block_coefficient or displacement" in problem.fix:
            return Problem(problem.cause, "Give this, or her displacement.", field="block_coefficient")
        return problem


class ShipTableEditor(Editor):
    title = "Ships from a spreadsheet"
    about = (
        "Give one row to each ship, under headings such as Name, IMO, Type, LPP (m), LOA (m), Beam (m), Cb, "
        "Draught (m) and Air draught (m). A row corrects the ship that has its IMO number or its name. An empty cell "
        "changes nothing, and no ship is removed."
    )
    back = "/ships"

    def sections(self, typed: Typed) -> list[Section]:
        fields = [
            Field("file", "A CSV or xlsx file", kind="file"),
            Field("unit", "Unit of lengths that have none", choices=("m", "ft")),
            Field("sheet", "Sheet, if there are several"),
        ]
        return [Section("", fields, columns="wide")]

    def apply(self, typed: Typed) -> None:
        unit = typed.get("unit") if typed.get("unit") in ("m", "ft") else None
        passed_over = editing.take_in_ships(self.draft, self.upload(typed), unit, typed.get("sheet") or None)
        self.findings = [Block("Passed over in the file", points=passed_over)]
