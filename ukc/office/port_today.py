"""A recorded transit, on the port's depths, tides, currents and rules as they stand now."""

from ukc.errors import ConflictError, Problem
from ukc.model.curves import TideCurve
from ukc.model.fields import plain_label
from ukc.model.leg import Leg, Weather, too_narrow, worst_weather
from ukc.model.transit import Transit
from ukc.port.notices import policies_of_notices, with_shoals
from ukc.port.outbound import currents_outbound, legs_outbound
from ukc.port.ports import Port
from ukc.port.stations import used


def on_todays_data(transit: Transit, port: Port) -> Transit:
    """What the transit gave stays: the ship, her speeds and tugs, the weather, and any surge or gauge reading."""
    if transit.port != port.name:
        cause = f"This clearance is for {transit.port}, but the port file is that of {port.name}."
        raise ConflictError(Problem(cause, "Use her own port's file. If it was renamed, assess the transit again."))
    # A record lists the port's policies first. One of the transit's own may have the same name, and must stay.
    own = [each for each in transit.policies if not each.is_a_notice]
    for name in (plain_label(each.policy.name) for each in port.policies):
        if earlier := [index for index, each in enumerate(own) if plain_label(each.name) == name]:
            del own[earlier[0]]
    transit = transit.changed(
        policies=[*(each.policy for each in port.policies), *own],
        position=port.form.position or transit.position,
        units=port.form.units,
    )
    transit = _along_her_route(transit, port) if transit.route else _at_the_ports_stations(transit, port)
    return transit.changed(policies=[*transit.policies, *policies_of_notices(port.form.notices, transit.legs)])


def _along_her_route(transit: Transit, port: Port) -> Transit:
    charted, currents = port.legs_of(transit.route or ""), port.stations.currents
    if transit.direction == "outbound":
        charted, currents = legs_outbound(charted), currents_outbound(currents)
    if [(leg.name, leg.is_berth) for leg in charted] != [(leg.name, leg.is_berth) for leg in transit.legs]:
        raise ConflictError(Problem("The legs of her route have changed since.", "Assess the transit again."))
    for leg in charted:
        for conflict in too_narrow(transit.ship.beam, leg):
            raise ConflictError(Problem(f"{leg.name} has changed since. {conflict.cause}", "Assess the transit again."))
    legs = [_as_sailed(now, then, transit.legs) for now, then in zip(charted, transit.legs, strict=True)]
    # On a route, every tide has the same corrections of the transit's own.
    recorded = next(iter(transit.tides.values()), None)
    tides = used(port.stations.tides, [leg.tide for leg in legs])
    return transit.changed(
        legs=legs,
        tides={key: _with_her_corrections(tide, recorded) for key, tide in tides.items()},
        currents=used(currents, [key for leg in legs for key in leg.current_keys]),
    )


def _as_sailed(charted: Leg, recorded: Leg, passage: list[Leg]) -> Leg:
    # A leg that has lost its shelter gets the worst weather of the passage.
    exposed_to = passage if recorded.sheltered and not charted.sheltered else [recorded]
    changes: dict[str, float | None] = {"speed": recorded.speed, "tugs": recorded.tugs}
    for name in Weather.model_fields:
        changes[name] = worst_weather(name, (getattr(leg, name) for leg in (charted, *exposed_to)))
    changes["cross_current"] = worst_weather("cross_current", (charted.cross_current, recorded.cross_current))
    return charted.model_copy(update=changes)


def _at_the_ports_stations(transit: Transit, port: Port) -> Transit:
    """Her own legs may name the port's stations. Any other tide or current came from a file of her own."""
    tides = used(port.stations.tides, [key for key in transit.tides if key in port.form.tide_stations])
    currents = used(port.stations.currents, [key for key in transit.currents if key in port.form.current_stations])
    return transit.changed(
        legs=[with_shoals(leg, port.form.notices) for leg in transit.legs],
        tides=transit.tides | {key: _with_her_corrections(tide, transit.tides[key]) for key, tide in tides.items()},
        currents=transit.currents | currents,
    )


def _with_her_corrections(tide: TideCurve, recorded: TideCurve | None) -> TideCurve:
    hers = [each for each in recorded.corrections if each.source != "port"] if recorded else []
    return tide.changed(corrections=[*tide.corrections, *hers])
