"""Changes to routes and to their lists of legs."""

from collections.abc import Iterator
from dataclasses import replace

from ukc.engine.depth_words import source_in_words
from ukc.engine.plain_words import listed
from ukc.engine.vetting.names import ROUTE
from ukc.model.leg import Leg, is_a_part_of
from ukc.port.changes.dangers import over_known_dangers
from ukc.port.changes.legs import as_in_its_file, leg_changes, renaming
from ukc.port.changes.pairing import PairedRoute, is_a_namesake, paired_routes
from ukc.port.changes.sentences import MORE_WATER, Change, Wording
from ukc.port.ports import Port


def route_changes(old: Port | None, new: Port, now: float) -> Iterator[Change]:
    before = old.routes if old else {}
    routes = paired_routes(before, new.routes)
    yield from (Change(f"The route {name} is removed.") for name in before if all(name != e.was for e in routes))
    on_routes: dict[tuple[str, Change], list[str]] = {}
    for route in routes:
        if not (old and route.was):
            yield Change(f"The route {route.name} is added.")
        elif route.was != route.name:
            yield renaming(f"The route {route.was} is renamed {route.name}.", ROUTE, route.was, route.name, old, new)
        for was, leg in route.legs:
            if old and not (was and (was.track, was.half_width) == (leg.track, leg.half_width)):
                yield from over_known_dangers(leg, was, old, now)
            if not (old and was):
                yield _added(route.name, leg, old, new, now)
                continue
            for change in leg_changes(was, leg, old, new, now):
                on_routes.setdefault((was.name, change), []).append(route.name)
        yield from _of_its_list(route, before.get(route.was or "", []), Wording.of(new))
    for (name, change), names in on_routes.items():
        is_everywhere = len(names) == sum(leg.name == name for legs in before.values() for leg in legs)
        where = name if is_everywhere else f"{name}, on {listed(names)}"
        yield replace(change, sentence=f"{where}: {change.sentence}.")


def _of_its_list(route: PairedRoute, before: list[Leg], words: Wording) -> Iterator[Change]:
    kept = [was.name for was, _ in route.legs if was]
    for was in (each for each in before if each.name not in kept):
        if parts := [leg for old, leg in route.legs if old is None and is_a_part_of(leg.name, was.name)]:
            depths = listed(words.length(each.depth) for each in parts)
            warning = f"{was.name}, which had {words.length(was.depth)}, is replaced by legs with {depths}."
            yield Change(f"{route.name}: the leg {was.name} is split.", MORE_WATER, warning)
            continue
        warning = f"Ships on {route.name} are no longer checked on {was.name}."
        yield Change(f"{route.name}: the leg {was.name} is removed.", MORE_WATER, warning)
    if kept != [each.name for each in before if each.name in kept]:
        yield Change(f"{route.name}: its legs are now in the order {listed(leg.name for _, leg in route.legs)}.")


def _added(route: str, leg: Leg, old: Port | None, new: Port, now: float) -> Change:
    """It is queried if it has much more water, or less to stop her, than a leg of its name has on another route."""
    written = {
        key: value for key, value in as_in_its_file(leg.as_charted_at(now), new).items() if key not in ("name", "track")
    }
    written |= {"depth_source": source_in_words(leg)} if "depth_source" in written else {}
    added = Change(f"{route}: the leg {leg.name} is added, with {Wording.of(new).summary(written)}.")
    if old is None:
        return added
    namesakes = (each for legs in old.routes.values() for each in legs if is_a_namesake(each, leg))
    doubts = [each for was in namesakes for each in leg_changes(was, leg, old, new, now) if each.gives]
    if not doubts:
        return added
    warnings = " ".join(dict.fromkeys(each.warning for each in doubts))
    return replace(added, gives=doubts[0].gives, warning=f"{route} differs from the port's other routes. {warnings}")
