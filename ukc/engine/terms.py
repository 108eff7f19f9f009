"""The quantities that one policy's rules can name: ukc's, the plugins', and its own clock, facts and tables."""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple, Self

from ukc.engine.almanac import Clock, almanac
from ukc.engine.lookups import NamedTable, WrittenTable
from ukc.engine.place import Place
from ukc.model.facts import UNITS_OF_FACTS, YES_OR_NO
from ukc.model.policy import Policy
from ukc.plugins.catalogue import Catalogue
from ukc.quantities.positions import Position
from ukc.quantities.quantity import OwnFact, Quantity


class _Declared(NamedTuple):
    name: str
    kind: str | None
    choices: tuple[str, ...]
    description: str


@dataclass(frozen=True)
class Terms:
    """Equal terms give the very same quantities, so that a year of records reads each rule only once."""

    catalogue: Catalogue
    clock: Clock
    position: Position | None
    daylight: str
    facts: tuple[_Declared, ...]
    tables: tuple[tuple[str, str, WrittenTable], ...]

    @classmethod
    def of(cls, policy: Policy, place: Place, catalogue: Catalogue) -> Self:
        zone = place.zone_name(policy)
        return cls(
            catalogue,
            Clock(zone, place.recorded.offsets.get(zone, ())),
            place.position,
            policy.daylight,
            tuple(_Declared(name, e.kind, tuple(e.choices), e.description or "") for name, e in policy.facts.items()),
            tuple((name, each.file or "", WrittenTable.of(each)) for name, each in policy.tables.items()),
        )

    @property
    def vocabulary(self) -> dict[str, Quantity]:
        return _vocabulary(self)


@lru_cache(maxsize=256)
def _vocabulary(terms: Terms) -> dict[str, Quantity]:
    of_the_time = almanac(terms.clock, terms.position, terms.daylight)
    known = terms.catalogue.vocabulary
    known |= {each.name: each for each in of_the_time if each.name not in terms.catalogue.quantities}
    known |= {each.name: _fact(each) for each in terms.facts}
    tables = {
        name: NamedTable(name, "", file, written=written, vocabulary=known) for name, file, written in terms.tables
    }
    return known | tables


def _fact(declared: _Declared) -> OwnFact:
    name, description = declared.name, declared.description
    if declared.kind is None:
        return OwnFact(name, "", description, kind="label", choices=declared.choices, for_formulas=False)
    unit = UNITS_OF_FACTS[declared.kind]
    return OwnFact(
        name, unit, description, kind="yes/no" if declared.kind == YES_OR_NO else "number", for_formulas=False
    )
