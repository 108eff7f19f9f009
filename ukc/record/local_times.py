"""The instants in a clearance that depended on the rules of a time zone, and whether those rules have changed."""

from collections.abc import Iterator
from datetime import datetime, timedelta

from ukc.engine.almanac import Daylight, OnTheClock
from ukc.engine.passage import DAY
from ukc.engine.place import Offsets, RecordedTimes
from ukc.engine.plain_words import listed
from ukc.engine.results import Assessment
from ukc.engine.rulebook import Rulebook
from ukc.model.transit import Transit
from ukc.quantities.times import read_zone, written
from ukc.quantities.zones import as_it_would_be_read_now, each_day, name_of_zone, offsets_between
from ukc.record.records import DATE_OF_EFFECT, ClearanceRecord, LocalTime

IF_YET_TO_SAIL = "She may meet another tide than was assessed. If she has yet to sail, assess her again."
_RULES_CLOCK = "rules' clock"
_BEYOND_HER_PASSAGE = 3 * DAY
"""Further than any gate reaches."""


def local_times_of(transit: Transit, assessment: Assessment, rulebook: Rulebook) -> list[LocalTime]:
    found = []
    for what, moment in (*_moments(transit, assessment), *_of_the_rules(assessment, rulebook)):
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


def _of_the_rules(assessment: Assessment, rulebook: Rulebook) -> Iterator[tuple[str, datetime]]:
    for policy in rulebook.policies:
        for when in policy.dates_of_effect:
            yield DATE_OF_EFFECT, rulebook.place.moment_of(when, policy)
    departs = round(assessment.departure.timestamp())
    ends = max([departs, *(leg.leaves.timestamp() for leg in assessment.legs if leg.leaves)])
    clocks = dict.fromkeys(each.clock for each in rulebook.read if isinstance(each, OnTheClock | Daylight))
    for zone in (read_zone(each.zone_name) for each in clocks):
        for seconds, _ in offsets_between(
            zone, departs - _BEYOND_HER_PASSAGE, 2 * ends - departs + _BEYOND_HER_PASSAGE
        ):
            yield _RULES_CLOCK, datetime.fromtimestamp(seconds, zone)


def recorded_times(record: ClearanceRecord) -> RecordedTimes:
    dates, offsets = {}, dict[str, Offsets]()
    for each in record.local_times:
        if each.what == DATE_OF_EFFECT:
            moment = datetime.fromisoformat(each.at)
            dates[each.timezone, moment.replace(tzinfo=None)] = moment
        elif each.what == _RULES_CLOCK:
            moment = datetime.fromisoformat(each.at)
            change = (moment.timestamp(), (moment.utcoffset() or timedelta()).total_seconds())
            offsets[each.timezone] = tuple(sorted([*offsets.get(each.timezone, ()), change]))
    return RecordedTimes(dates, offsets)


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
