"""Whether policies fit the port and the transit that they are used with: its names, its clock and its answers."""

import warnings
from collections.abc import Collection, Iterator, Mapping, Sequence
from datetime import datetime, tzinfo

from ukc.engine.almanac import OnTheClock
from ukc.engine.amounts import read_value
from ukc.engine.place import Place
from ukc.engine.rulebook import Rulebook
from ukc.engine.terms import Terms
from ukc.engine.vetting.names import KINDS, Names
from ukc.errors import BadValueError, Conflict, InputError, InputWarning, KeyPath, Problem, quoted, suggest
from ukc.model.base import Conflicts
from ukc.model.leg import Leg
from ukc.model.policy import Policy
from ukc.plugins.catalogue import Catalogue
from ukc.port.policies import PolicyFile, read_policy
from ukc.port.port_legs import nowhere_in_the_port
from ukc.quantities.positions import Position
from ukc.quantities.times import in_zone, read_zone
from ukc.quantities.zones import latitude_of, name_of_zone
from ukc.reading.stored_files import AnyPath

_FURTHEST_FROM_THE_SUN = 4
"""No coast keeps a clock that is more hours than this from its longitude's."""
_TROPICAL = 10
"""A zone can reach across the equator by this many degrees."""


def names_in_use(
    policies: Sequence[PolicyFile],
    of_the_port: Mapping[str, Collection[str]] | None = None,
    of_her_legs: Mapping[str, Collection[str]] | None = None,
) -> dict[str, Names]:
    """Each mapping is by the kind of name."""
    stack = [each.policy for each in policies]
    return {
        kind: Names(kind, stack, of_the_port and of_the_port[kind], (of_her_legs or {}).get(kind, ())) for kind in KINDS
    }


def misnamed_in(policy: PolicyFile, names: Mapping[str, Names]) -> list[Problem]:
    return policy.document.located(conflict for each in names.values() for conflict in each.slips_in(policy.policy))


def read_policy_alone(path: AnyPath, catalogue: Catalogue) -> PolicyFile:
    """With no port or transit to say which names are real."""
    policy = read_policy(path, catalogue)
    if problems := misnamed_in(policy, names_in_use([policy])):
        raise InputError(*problems)
    return policy


def clock_problems(policy: PolicyFile, ports_zone: tzinfo | None, catalogue: Catalogue) -> list[Problem]:
    return policy.document.located(_clock_conflicts(policy.policy, ports_zone, catalogue))


def misfits_in_a_port(
    policy: PolicyFile, zone: tzinfo, routes: Mapping[str, Sequence[Leg]], catalogue: Catalogue
) -> list[Problem]:
    rules = Rulebook([policy.policy], Place(), catalogue).rules
    return [*clock_problems(policy, zone, catalogue), *policy.document.located(nowhere_in_the_port(rules, routes))]


def _clock_conflicts(policy: Policy, ports_zone: tzinfo | None, catalogue: Catalogue) -> Conflicts:
    local_times = [*_local_times(policy)]
    if zone := read_zone(policy.timezone) if policy.timezone else ports_zone:
        for path, clock in local_times:
            try:
                in_zone(clock, zone)
            except BadValueError as error:
                yield Conflict(path, error.cause, error.fix)
    # A departure may be written in any zone, so its offset says nothing of the port's clock.
    elif local_times or any(isinstance(each, OnTheClock) for each in Rulebook([policy], Place(), catalogue).read):
        fix = "Add 'timezone:' to the policy, such as Europe/London, or use it with a port file."
        yield Conflict((), "This policy goes by the port's clock, and nothing says which that is.", fix)


def _local_times(policy: Policy) -> Iterator[tuple[KeyPath, datetime]]:
    owners = [((), policy.in_force), *((("rules", index), rule.in_force) for index, rule in enumerate(policy.rules))]
    for path, dates in owners:
        for key, when in (("from", dates.from_), ("before", dates.before)) if dates else ():
            if isinstance(when, datetime) and when.tzinfo is None:
                yield (*path, "in_force", key), when


def fact_conflicts(
    answers: Mapping[str, str], policies: Sequence[PolicyFile], catalogue: Catalogue, *, must_be_asked: bool
) -> Conflicts:
    """A ship's own file may also answer what other ports ask."""
    for name, text in answers.items():
        asking = [each.policy for each in policies if name in each.policy.facts]
        if must_be_asked and not asking:
            declared = [name for each in policies for name in each.policy.facts]
            yield Conflict((name,), f"No policy asks for the fact {quoted(name)}.", suggest(name, declared))
        for policy in asking:
            try:
                read_value(text, Terms.of(policy, Place(), catalogue).vocabulary[name])
            except BadValueError as error:
                yield Conflict((name,), error.cause, error.fix)


def warn_of_a_far_position(position: Position | None, zone: tzinfo, file: object) -> None:
    """A lost sign, or the longitude first, would move every sunrise by hours."""
    name = name_of_zone(zone)
    if position is None or name is None or name.startswith(("Etc/", "Antarctica/")):
        return
    offset = zone.utcoffset(datetime(2025, 1, 1))  # noqa: DTZ001
    assert offset is not None
    hours_apart = abs((offset.total_seconds() / 3600 - position.longitude / 15 + 12) % 24 - 12)
    town = latitude_of(name) or 0
    is_across_the_equator = town * position.latitude < 0 and min(abs(town), abs(position.latitude)) > _TROPICAL
    if hours_apart > _FURTHEST_FROM_THE_SUN or is_across_the_equator:
        warnings.warn(
            f"{file}: the position {position.in_words} is far from the time zone {name}. Check that the latitude comes "
            "first, and that south and west have their letter or a minus sign.",
            InputWarning,
            stacklevel=2,
        )
