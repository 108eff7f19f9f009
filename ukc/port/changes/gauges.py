"""Changes to the port's live gauges. Whatever could drop a deficit must be confirmed."""

from collections.abc import Iterator

from ukc.engine.plain_words import listed
from ukc.model.fields import plain_label
from ukc.port.changes.sentences import MORE_WATER, Change, Wording
from ukc.port.ports import Port
from ukc.tides.gauge_settings import GaugeSettings


def gauge_changes(old: Port | None, new: Port) -> Iterator[Change]:
    before, after, words = _gauges(old), _gauges(new), Wording.of(new)
    for name in before | after:
        yield from _of_a_station(name, before.get(name), after.get(name), words)
    if old is None or not (before and before.keys() <= after.keys()):
        return
    if plain_label(old.name) != plain_label(new.name):
        warning = "Under another name of the port its gauges start afresh, so any deficit and any token are lost."
        yield Change("The gauges start afresh.", MORE_WATER, warning)
    had, has = _gauged_legs(old), _gauged_legs(new)
    if lost := dict.fromkeys(leg for (route, leg), is_gauged in has.items() if had.get((route, leg)) and not is_gauged):
        warning = f"Water that is below prediction will no longer be counted on {listed(lost)}."
        yield Change(f"No gauge counts on {listed(lost)}.", MORE_WATER, warning)


def _gauges(port: Port | None) -> dict[str, GaugeSettings]:
    return {name: each.gauge for name, each in port.form.tide_stations.items() if each.gauge} if port else {}


def _gauged_legs(port: Port) -> dict[tuple[str, str], bool]:
    return {
        (route, leg.name): bool((tide := port.stations.tides.get(leg.tide or "")) and tide.gauges)
        for route, legs in port.routes.items()
        for leg in legs
    }


def _of_a_station(name: str, old: GaugeSettings | None, new: GaugeSettings | None, words: Wording) -> Iterator[Change]:
    if old and new:
        for key, clause in words.differences(old.as_written(), new.as_written()):
            warning = (
                "" if key.startswith("stale") else f"The gauge at {name} is read otherwise, which could hide a deficit."
            )
            yield Change(f"Gauge at {name}: {clause}.", MORE_WATER if warning else None, warning)
    elif new:
        offset = (
            f", with its {new.datum} {words.length(new.datum_offset)} above chart datum" if new.datum_offset else ""
        )
        yield Change(f"The tide at {name} gets a gauge: {new.in_words}{offset}.")
    elif old:
        warning = f"What the gauge at {name} has shown, or would show, will no longer be counted."
        yield Change(f"The gauge at {name} is removed.", MORE_WATER, warning)
