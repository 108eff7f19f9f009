"""Notices that are posted or taken down, or that stop applying because their leg has another name."""

from collections.abc import Iterator

from ukc.engine.plain_words import listed
from ukc.port.changes.pairing import paired_routes
from ukc.port.changes.sentences import LAXER_RULES, MORE_WATER, Change, Wording
from ukc.port.notices import Notice
from ukc.port.ports import Port


def notice_in_words(notice: Notice, words: Wording) -> str:
    effects = [
        notice.closed and "is closed",
        notice.depth is not None and f"has a least depth of {words.length(notice.depth)}",
        notice.speed_limit is not None and f"has a speed limit of {words.value('', f'{notice.speed_limit} m/s')}",
    ]
    until = f"until {words.moment(notice.before.timestamp())}" if notice.before else "until further notice"
    start = words.moment(notice.from_.timestamp())
    return f"{notice.leg} {listed(each for each in effects if each)}, from {start} {until}"


def notice_changes(old: Port | None, new: Port, now: float) -> Iterator[Change]:
    words, before = Wording.of(new), old.form.notices if old else []
    routes = paired_routes(old.routes if old else {}, new.routes)
    for each in before:
        lifted_on = [
            route.name
            for route in routes
            for was, leg in route.legs
            if each.is_about(was or leg)
            and not each.has_ended(now)
            and not any(other.is_about(leg) and _is_as_strict(other, each, now) for other in new.form.notices)
        ]
        if each not in new.form.notices:
            sentence = f"The notice “{each.name}” is taken down: {notice_in_words(each, words)}."
        elif lifted_on:
            sentence = f"The notice “{each.name}” no longer applies on {listed(lifted_on)}, where its leg is renamed."
        else:
            continue
        if lifted_on:
            gives = LAXER_RULES if each.depth is None else MORE_WATER
            yield Change(sentence, gives, f"The notice “{each.name}” for {each.leg} is lifted before its end.")
        else:
            yield Change(sentence)
    for each in (each for each in new.form.notices if each not in before):
        warning = "" if each.has_ended(now) else is_no_shoal(each, new)
        sentence = f"The notice “{each.name}” is posted: {notice_in_words(each, words)}."
        yield Change(sentence, MORE_WATER if warning else None, warning)


def is_no_shoal(notice: Notice, port: Port) -> str:
    """Why its depth changes nothing, if so. It may be in the wrong unit."""
    depths = [leg.greatest_depth for legs in port.routes.values() for leg in legs if notice.is_about(leg)]
    if notice.depth is None or not depths or notice.depth < max(depths):
        return ""
    has, shoal = map(Wording.of(port).length, (max(depths), notice.depth))
    return f"{notice.leg} has only {has}, so a shoal of {shoal} changes nothing."


def _is_as_strict(new: Notice, old: Notice, now: float) -> bool:
    def is_within(limit: float | None, was: float | None) -> bool:
        return was is None or (limit is not None and limit <= was)

    lasts = new.before is None or (old.before is not None and new.before >= old.before)
    covers = new.from_.timestamp() <= max(old.from_.timestamp(), now) and lasts
    limits = is_within(new.depth, old.depth) and is_within(new.speed_limit, old.speed_limit) and not old.closed
    return covers and (new.closed or limits)
