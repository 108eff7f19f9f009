"""What some policies ask of a transit beyond her ship, draught and speed, so that a form asks for no more."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from ukc.engine.place import Place
from ukc.engine.plain_words import capitalised
from ukc.engine.rulebook import Rulebook
from ukc.model.policy import Policy
from ukc.plugins.catalogue import Catalogue
from ukc.quantities import vocabulary as q
from ukc.quantities.quantity import Quantity

_USUAL_UNITS = {"m": "m", "m/s": "kn", "kg": "t", "s": "h", "": ""}


@dataclass(frozen=True)
class Question:
    quantity: Quantity
    field: str
    """Its place in a transit."""
    label: str
    unit: str = ""
    """The one that a form suggests."""

    @property
    def choices(self) -> tuple[str, ...]:
        return ("yes", "no") if self.quantity.kind == "yes/no" else self.quantity.choices

    def answer_in(self, transit: dict[str, Any], text: str) -> None:
        *groups, key = self.field.split(".")
        for group in groups:
            transit = transit.setdefault(group, {})
        transit[key] = text


BUILT_IN = (
    Question(q.LOADING, "ship.loading", "Laden or ballast"),
    Question(q.DEADWEIGHT, "ship.deadweight", "Deadweight", "t"),
    Question(q.TUGS, "tugs", "Tugs"),
    Question(q.VISIBILITY, "weather.visibility", "Visibility", "NM"),
    Question(q.CROSS_CURRENT, "cross_current", "Cross-current", "kn"),
)
_POSITION = Question(Quantity("position", "", ""), "position", "Latitude and longitude")


def questions_of(policies: Sequence[Policy], catalogue: Catalogue, *, with_position: bool = False) -> list[Question]:
    rulebook = Rulebook(policies, Place(), catalogue)
    read = {each for quantity in rulebook.read for each in quantity.rests_on}
    facts = {
        each.name: Question(
            each, f"facts.{each.name}", capitalised(each.description or each.label), _USUAL_UNITS[each.unit]
        )
        for each in rulebook.facts
    }
    where = [_POSITION] if with_position and rulebook.daylights else []
    return [*(each for each in BUILT_IN if each.quantity in read), *facts.values(), *where]
