"""Changes that bear on the dangers that are noted on a leg. None may hide one unseen."""

from collections.abc import Iterator

from ukc.engine.depth_words import dangers_in_words
from ukc.model.dangers import Danger
from ukc.model.leg import Leg
from ukc.port.changes.sentences import MORE_WATER, REFER_THEM, Change, Wording
from ukc.port.ports import Port
from ukc.quantities.tracks import distance_off


def danger_changes(old: Leg, new: Leg, words: Wording, now: float) -> Iterator[Change]:
    """Both legs are as they are charted now. Each sentence is a clause, to follow the leg's name."""
    if added := [each for each in new.dangers if each not in old.dangers]:
        yield Change(f"it is noted that {dangers_in_words(added)}")
    yield from _removed(old, new, now)
    yield from _overridden(old, new, words, now)
    if new.overhead != old.overhead and (spans := [each for each in new.dangers_overhead if each in old.dangers]):
        warning = f"On {new.name}, {dangers_in_words(spans)}. Every ship will be referred."
        yield Change("its overhead is not that of the chart", REFER_THEM, warning)


def _removed(old: Leg, new: Leg, now: float) -> Iterator[Change]:
    if not (removed := [each for each in old.dangers if each not in new.dangers]):
        return
    source = new.source_of_depth
    read_again = source.files if source and source != old.source_of_depth else []
    unanswered = [each for each in removed if not any(each.is_from(file.name, file.sha256) for file in read_again)]
    standing = _standing(unanswered, new, now)
    warning = _nobody_is_told(new, standing) if standing else ""
    yield Change(f"it is no longer noted that {dangers_in_words(removed)}", MORE_WATER if warning else None, warning)


def _overridden(old: Leg, new: Leg, words: Wording, now: float) -> Iterator[Change]:
    """By a sounding, at once or from a later date."""
    source = new.source_of_depth
    soundings = [(each.from_.timestamp(), each.depth) for each in new.later_depths if each not in old.later_depths]
    is_queried_with_its_survey = source and source.despite and source != old.source_of_depth
    if (new.depth, new.surveyed) != (old.depth, old.surveyed) and not is_queried_with_its_survey:
        soundings.append((now, new.depth))
    kept = [each for each in new.dangers if each in old.dangers]
    for time, depth in soundings:
        shoals = [each for each in kept if each.depth is not None and each.depth < depth]
        clause = f"its {words.length(depth)} is more than a survey found"
        if standing := _standing(shoals, new, time):
            warning = f"{new.name} is given {words.length(depth)}, although {dangers_in_words(standing)}."
            yield Change(clause, MORE_WATER, warning)
        if ended := [e for e in shoals if e not in standing and not (old.surveyed and old.surveyed > e.as_of)]:
            yield Change(f"{clause} earlier", MORE_WATER, f"Its survey is the later. {_nobody_is_told(new, ended)}")


def _standing(dangers: list[Danger], leg: Leg, time: float) -> list[Danger]:
    """A notice does not count, since it may be lifted."""
    charted = leg.as_charted_at(time)
    return [each for each in dangers if not each.is_allowed_for(charted.depth, charted.surveyed, leg.overhead)]


def _nobody_is_told(leg: Leg, dangers: list[Danger]) -> str:
    return f"On {leg.name}, nobody will be told that {dangers_in_words(dangers)}."


def over_known_dangers(leg: Leg, was: Leg | None, old: Port, now: float) -> Iterator[Change]:
    """For a leg whose corridor is new. A danger is noted on one leg, but it lies in the water."""
    found: list[Danger] = []
    for other in (each for legs in old.routes.values() for each in legs if each is not was):
        for danger in _standing(other.dangers, other, now):
            reach = leg.half_width or other.half_width or 0
            if leg.track and danger not in (*leg.dangers, *found) and distance_off(danger.position, leg.track) <= reach:
                found.append(danger)
    if unseen := _standing(found, leg, now):
        warning = f"{_nobody_is_told(leg, unseen)} Read its charts and surveys before a ship sails it."
        yield Change(f"{leg.name}: its corridor has a danger that is not noted on it.", MORE_WATER, warning)
