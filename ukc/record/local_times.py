"""The instants in a clearance that depended on the rules of a time zone, and whether those rules have changed."""

from collections.abc import Iterator
from datetime import datetime

from ukc.engine.plain_words import listed
from ukc.engine.results import Assessment
from ukc.engine.rules import Midnights, midnight
from ukc.model.transit import Transit
from ukc.quantities.times import read_zone, written
from ukc.quantities.zones import as_it_would_be_read_now, each_day, name_of_zone
from ukc.record.records import DATE_OF_EFFECT, ClearanceRecord, LocalTime

IF_YET_TO_SAIL = "She may meet another tide than was assessed. If she has yet to sail, assess her again."


def local_times_of(transit: Transit, assessment: Assessment) -> list[LocalTime]:
    found = []
    for what, moment in _moments(transit, assessment):
        if zone := name_of_zone(moment.tzinfo):
            found.append(LocalTime(what=what, timezone=zone, at=moment.isoformat()))
    return list(dict.fromkeys(found))


def _moments(transit: Transit, assessment: Assessment) -> Iterator[tuple[str, datetime]]:
    if transit.departure:
        yield "departure", transit.departure
    yield "departure", assessment.departure.astimezone(transit.zone)
    passage = [assessment.departure, *(leg.leaves for leg in assessment.legs if leg.leaves)]
    if assessment.holds:
        passage += [assessment.holds.opens, assessment.holds.closes]
    for moment in each_day(transit.zone, min(passage).timestamp(), max(passage).timestamp()):
        yield "passage", moment
    for kind, curves in (("tide", transit.tides), ("current", transit.currents)):
        for curve in curves.values():
            for zone in curve.timezones if curve.times else ():
                for moment in each_day(read_zone(zone), curve.times[0], curve.times[-1]):
                    yield f"{kind} at {curve.name}", moment
    for policy in transit.policies:
        for day in policy.dates_of_effect:
            yield DATE_OF_EFFECT, midnight(day, policy, transit.zone)


def recorded_midnights(record: ClearanceRecord) -> Midnights:
    dates = [
        (each.timezone, datetime.fromisoformat(each.at)) for each in record.local_times if each.what == DATE_OF_EFFECT
    ]
    return {(zone, moment.date()): moment for zone, moment in dates}


def moved_local_time(local_times: list[LocalTime]) -> str | None:
    """Says which would be other instants under today's rules, and by how much the first has moved."""
    moved = [
        (each, then, now)
        for each in local_times
        if (now := as_it_would_be_read_now(then := datetime.fromisoformat(each.at), each.timezone))
    ]
    if not moved:
        return None
    first, then, now = moved[0]
    minutes = round((now - then).total_seconds() / 60)
    shift = f"{abs(minutes)} min {'later' if minutes > 0 else 'earlier'}"
    sentence = (
        f"The time zone rules for {first.timezone} are not those that it was made with. For its {first.what} it "
        f"took {written(then)}, but that local time now means {written(now)}, which is {shift}."
    )
    if others := list(dict.fromkeys(each.what for each, _, _ in moved if each.what != first.what)):
        return f"{sentence} The times of its {listed(others)} have moved too."
    return sentence
