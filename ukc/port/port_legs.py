"""Tries rules on a port's legs, as far as the port's file alone can tell."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from ukc.engine.plain_words import condition_in_words, listed
from ukc.engine.rules import ReadyRule
from ukc.engine.vetting.scopes import Scope
from ukc.errors import Conflict
from ukc.model.base import Conflicts
from ukc.model.fields import plain_label
from ukc.model.leg import Leg
from ukc.quantities import vocabulary as q
from ukc.quantities.quantity import Quantity, Values

_OF_A_LEG = {q.ZONE, q.LEG, q.ROUTE, q.DIRECTION, q.BERTH, q.CATZOC, q.CHANNEL, q.CHARTED_DEPTH}


class Passing(NamedTuple):
    """One leg of one route, sailed one way."""

    route: str
    leg: Leg
    direction: str

    def name_of(self, quantity: Quantity) -> str:
        return self.leg.name if quantity is q.LEG else self.route

    def meets_the_conditions_of(self, ready: ReadyRule) -> bool:
        """Those that do not depend on the ship or the day."""
        leg = self.leg
        known: dict[Quantity, Any] = {
            q.ZONE: leg.zone,
            q.LEG: leg.name,
            q.ROUTE: self.route,
            q.DIRECTION: self.direction,
            q.BERTH: leg.is_berth,
            q.CATZOC: leg.catzoc,
            q.CHANNEL: leg.channel.type if leg.channel else q.UNRESTRICTED,
            q.CHARTED_DEPTH: leg.depth,
        }
        values = Values(known)
        return all(each.truth(values).yes for each in ready.conditions if _OF_A_LEG.issuperset(each.reads))


def for_which_ships(ready: ReadyRule) -> Scope:
    """Its other conditions, which the port's file cannot settle."""
    return Scope.of(replace(ready, conditions=tuple(e for e in ready.conditions if not _OF_A_LEG.issuperset(e.reads))))


def passings(routes: Mapping[str, Sequence[Leg]]) -> Iterator[Passing]:
    return (Passing(route, leg, way) for route, legs in routes.items() for leg in legs for way in q.DIRECTIONS)


def nowhere_in_the_port(rules: Sequence[ReadyRule], routes: Mapping[str, Sequence[Leg]]) -> Conflicts:
    """A rule for a named leg or route, whose other conditions never hold there. `rules` are all of one policy's."""
    for index, ready in enumerate(rules):
        for cause in [*_never_applies(ready, routes)][:1]:
            fix = "All conditions must hold at once. For either one, write two rules."
            yield Conflict(("rules", index, "when"), cause, fix)


def _never_applies(ready: ReadyRule, routes: Mapping[str, Sequence[Leg]]) -> Iterator[str]:
    for test in (each for each in ready.conditions if each.quantity in (q.LEG, q.ROUTE) and each.comparison == "is"):
        others = [each for each in ready.conditions if each is not test and _OF_A_LEG.issuperset(each.reads)]
        for name in test.labels:
            there = [each for each in passings(routes) if plain_label(each.name_of(test.quantity)) == plain_label(name)]
            if there and not any(each.meets_the_conditions_of(ready) for each in there):
                conditions = listed(map(condition_in_words, others))
                yield f"This rule never applies on {name}, where it is never so that {conditions}."
