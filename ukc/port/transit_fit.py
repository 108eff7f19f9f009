"""Checks a transit against its policies: the names of its own legs, and its answers to what they ask.

The transit may have been read only in part.
"""

from collections.abc import Sequence

from ukc.engine.vetting.names import LEG, ZONE
from ukc.errors import BadValueError, quoted, suggest
from ukc.model.fields import plain_label
from ukc.port.forms import TransitForm
from ukc.port.policies import PolicyFile
from ukc.port.policy_fit import (
    clock_problems,
    fact_conflicts,
    misfits_in_a_port,
    misnamed_in,
    names_in_use,
    warn_of_a_far_position,
)
from ukc.port.ports import Port
from ukc.port.sources import Sources
from ukc.quantities.positions import Position
from ukc.quantities.times import read_zone


def check_names(form: TransitForm, policies: Sequence[PolicyFile], port: Port | None, sources: Sources) -> None:
    """`policies` start with the port's, which were checked when it was read."""
    own = policies[len(port.policies) :] if port else policies
    legs = [(getattr(leg, "zone", None), getattr(leg, "name", None)) for leg in getattr(form, "legs", None) or ()]
    if not (own or legs):
        return
    hers = {ZONE: [zone for zone, _ in legs if zone], LEG: [name for _, name in legs if name]}
    names = names_in_use(policies, port.names if port else None, hers)
    if problems := [problem for each in own for problem in misnamed_in(each, names)]:
        sources.problems += problems
        return
    for each in own:
        if port:
            sources.problems += misfits_in_a_port(each, port.time_zone, port.routes, sources.catalogue)
        else:
            sources.problems += clock_problems(each, None, sources.catalogue)
    for index, (zone, name) in enumerate(legs):
        with sources.at("legs", index, "zone"):
            if zone and port and plain_label(zone) not in map(plain_label, port.zones):
                raise BadValueError(f"The port has no zone {quoted(zone)}.", suggest(zone, port.zones))
            if zone and not port:
                names[ZONE].check_on_a_leg(zone)
        with sources.at("legs", index, "name"):
            if name and not (port and name in port.names[LEG]):
                names[LEG].check_on_a_leg(name, beside=hers[LEG])


def check_own_position(
    position: Position | None, policies: Sequence[PolicyFile], port: Port | None, sources: Sources
) -> None:
    """A port's position was checked when it was read. A departure may be written in any zone, so it is no guide."""
    if port and port.form.position:
        return
    clocks = [port.form.timezone] if port else [each.policy.timezone for each in policies]
    for name in dict.fromkeys(filter(None, clocks)):
        warn_of_a_far_position(position, read_zone(name), sources.document.name or "The transit")


def check_facts(form: TransitForm, policies: Sequence[PolicyFile], sources: Sources) -> None:
    of_the_voyage, of_the_ship = getattr(form, "facts", {}), getattr(getattr(form, "ship", None), "facts", {})
    every_policy_was_read = not sources.problems
    catalogue = sources.catalogue
    sources.report(fact_conflicts(of_the_voyage, policies, catalogue, must_be_asked=every_policy_was_read), ("facts",))
    sources.report(fact_conflicts(of_the_ship, policies, catalogue, must_be_asked=False), ("ship", "facts"))
