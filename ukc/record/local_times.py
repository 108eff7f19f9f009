"""The instants in a clearance that depended on the rules of a time zone, and whether those rules have changed."""

from collections.abc import Iterator
from datetime import datetime

from ukc.engine.results import Assessment
from ukc.engine.rules import Midnights, midnight
from ukc.model.transit import Transit
from ukc.quantities.times import read_zone, written
from ukc.quantities.zones import as_it_would_be_read_now, each_day, name_of_zone
from ukc.record.records import DATE_OF_EFFECT, ClearanceRecord, LocalTime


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
    """A sentence on the first that would be another instant under today's rules."""
    for each in local_times:
        then = datetime.fromisoformat(each.at)
        if now := as_it_would_be_read_now(then, each.timezone):
            minutes = round((now - then).total_seconds() / 60)
            shift = f"{abs(minutes)} min {'later' if minutes > 0 else 'earlier'}"
            return (
                f"The time zone rules for {each.timezone} are not those that it was made with. For its {each.what} it "
                f"took {written(then)}, but that local time now means {written(now)}, which is {shift}."
            )
    return None
