"""What a report's first page says of ship, passage and conditions. The desk and the terminal show it too."""

from collections.abc import Iterator, Sequence

from ukc.engine.margins import controlling_margin
from ukc.engine.passage import HOUR, MINUTE
from ukc.engine.plain_words import capitalised, listed
from ukc.engine.results import AFLOAT, APPROVED, Assessment
from ukc.model.leg import Leg
from ukc.model.ship import Ship
from ukc.model.transit import Transit
from ukc.quantities.figures import figure
from ukc.quantities.times import written, written_span
from ukc.report.layout import Block, facts

_MOST_REASONS_IN_FRONT = 6
_OF_DRAUGHT = ("draught", "mean_draught", "forward_draught", "aft_draught", "salt_water_draught", "trim")


def verdict_sentence(assessment: Assessment) -> str:
    """The summary without the verdict, which is shown above it."""
    return capitalised(assessment.summary.partition(": ")[2])


def leg_findings(clauses: Sequence[str]) -> Block:
    return Block("Findings", points=[f"{capitalised(each)}." for each in clauses])


def draught_in_words(ship: Ship) -> str:
    forward, aft = (figure(end, "m", "down") for end in (ship.draught.forward, ship.draught.aft))
    return f"{forward} on even keel" if forward == aft else f"{forward} forward, {aft} aft"


def ship_facts(ship: Ship) -> list[tuple[str, str]]:
    overall = f", {figure(ship.loa, decimals=1)} overall" if ship.loa else ""
    return facts(
        ("Name", ship.name),
        ("IMO number", ship.imo),
        ("Type", ship.type),
        ("Length", f"{figure(ship.lpp, decimals=1)} b.p.{overall}"),
        ("Beam", figure(ship.beam, decimals=1)),
        ("Draught", draught_in_words(ship)),
        ("Air draught", ship.air_draught and figure(ship.air_draught, "m", "down")),
        ("Block coefficient", f"{ship.fullness:.3f}"),
    )


def passage_facts(transit: Transit, assessment: Assessment) -> list[tuple[str, str]]:
    control = assessment.controlling
    rule = control and ("of net clearance" if control.rule == AFLOAT else f"on rule {control.rule}")
    return facts(
        ("Route", ", ".join(filter(None, (transit.route, transit.direction)))),
        ("Departs", written(assessment.departure)),
        ("Ends", written(assessment.arrival) if assessment.arrival else "not known"),
        ("Policy", "; ".join(policy.title for policy in transit.policies)),
        ("Controlling leg", control and control.leg),
        ("Margin", control and f"{controlling_margin(assessment.legs, control)} {rule}"),
    )


def findings(transit: Transit, assessment: Assessment, *, every_reason: bool = False) -> list[Block]:
    if assessment.verdict == APPROVED:
        return [Block("Conditions", points=_conditions(transit, assessment))]
    reasons = assessment.reasons[: None if every_reason else _MOST_REASONS_IN_FRONT]
    more = len(assessment.reasons) - len(reasons)
    advice = assessment.alternatives.sentences if assessment.alternatives else []
    return [
        Block("Why", points=reasons, note=f"{more} more are given with the legs." if more else ""),
        Block(
            "What would work",
            points=advice,
            note="Any one of these is enough. It needs a new clearance." if advice else "",
        ),
    ]


def _conditions(transit: Transit, assessment: Assessment) -> list[str]:
    holds, ship = assessment.holds, transit.ship
    assert holds is not None
    when = f"between {written_span(holds.opens, holds.closes).replace(' to ', ' and ')}"
    density = figure(ship.reference_density, "kg/m**3")
    rules = [rule for leg in assessment.legs for rule in leg.rules if not rule.advisory]
    has_minimum = any(rule.quantity in _OF_DRAUGHT and rule.comparison not in ("at_most", "below") for rule in rules)
    bound = "neither more nor less" if has_minimum else "no more"
    points = [
        f"She departs {when if holds.opens < holds.closes else f'at {written(holds.opens)}'}.",
        f"Her draught is {bound} than {draught_in_words(ship)}, in water of {density}.",
    ]
    if any(leg.overhead for leg in transit.legs):
        points.append(f"Her air draught is no more than {figure(ship.air_draught, 'm', 'down')}.")
    if not all(leg.is_berth for leg in transit.legs):
        pace = "keeps to" if transit.is_tidal else "does not exceed"
        points.append(f"She {pace} the speed through the water given above for each leg.")
    side = "no lower, nor under a bridge or cable higher," if any(leg.overhead for leg in transit.legs) else "no lower"
    points.append(f"The water is {side} than {'the tide used here' if transit.tides else 'the level given above'}.")
    if rise := transit.tide_correction:
        side = "ABOVE" if rise > 0 else "below"
        points.append(f"That tide is taken as {figure(abs(rise))} {side} prediction, for a surge or a gauge reading.")
    for leg in transit.legs[:-1]:
        if (leg.duration or 0) > MINUTE:
            starts = "That departure is when her stay begins. " if leg is transit.legs[0] else ""
            points.append(f"{starts}She stays {(leg.duration or 0) / HOUR:.3g} h at {leg.name} before she goes on.")
    points += _weather_limits(transit.legs)
    left_out = dict.fromkeys(
        a.name.replace("_", " ") for leg in assessment.legs for a in leg.allowances if a.value_m is None
    )
    if left_out:
        points.append(f"Not assessed on one or more legs, so left to master and pilot: {listed(left_out)}.")
    unmet = dict.fromkeys(r.id for leg in assessment.legs for r in leg.rules if r.advisory and not r.passed)
    if unmet:
        points.append(f"Advice that is not met or could not be checked: {listed(unmet)}.")
    return points


def _weather_limits(legs: Sequence[Leg]) -> Iterator[str]:
    """Calm is a condition too, and each leg's is its own."""
    for name, unit in (("wind_speed", "m/s"), ("wave_height", "m"), ("swell_height", "m")):
        exposed = [leg for leg in legs if unit == "m/s" or not leg.sheltered or getattr(leg, name)]
        places: dict[str, list[str]] = {}
        for leg in (each for each in exposed if getattr(each, name) is not None):
            places.setdefault(figure(getattr(leg, name), unit, "down"), []).append(leg.name)
        limits = [f"{limit} on {listed(on)}" if len(on) < len(exposed) else limit for limit, on in places.items()]
        if limits:
            yield f"The {name.replace('_', ' ')} is no more than {'; '.join(limits)}."
