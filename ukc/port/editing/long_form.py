"""A document with its keys in ukc's own spelling and its shorthands written out, so that each value has one place."""

from collections.abc import Callable
from typing import Any

from ukc.model.base import with_plain_keys
from ukc.model.fields import as_list
from ukc.reading.yaml_writing import unshared

Data = dict[str, Any]


def _group(value: Any, short_for: str = "", **inner: Callable[[Any], Any]) -> Data:
    """`short_for` is the key that a single value stands for."""
    data = with_plain_keys(value) if isinstance(value, dict) else {short_for: value}
    return {key: inner[key](each) if key in inner else each for key, each in data.items() if each is not None}


def _each(read: Callable[[Any], Any]) -> Callable[[Any], Any]:
    return lambda items: [read(each) for each in items]


def _named(read: Callable[[Any], Any]) -> Callable[[Any], Any]:
    return lambda items: {" ".join(name.split()): read(each) for name, each in items.items()}


def _leg(value: Any) -> Data:
    return _group(
        value,
        channel=lambda each: _group(each, "type"),
        overhead=_group,
        depth_source=_group,
        dangers=_each(_group),
        allowances=_group,
        later_depths=_each(_group),
    )


def _route(value: Any) -> Data:
    return _group(value, "file" if isinstance(value, str) else "legs", legs=_each(_leg))


def _station(value: Any) -> Data:
    station = _group(value, "file", high_water=_group, low_water=_group)
    return station | _group(station["file"]) if isinstance(station.get("file"), dict) else station


def _port(value: Any) -> Data:
    stations = _named(_station)
    return _group(
        value,
        policies=as_list,
        routes=_named(_route),
        tide_stations=stations,
        current_stations=stations,
        notices=_each(_group),
    )


def _ship(value: Any) -> Data:
    given = _group(value)
    return _group(
        given.get("ship", given),
        draught=lambda each: _group(each) if isinstance(each, dict) else {"forward": each, "aft": each},
        facts=_group,
        inputs=_group,
    )


def _rule(value: Any) -> Data:
    def conditions(given: Any) -> Data:
        return {name: _group(each, "is") for name, each in _group(given).items()}

    return _group(value, when=conditions, in_force=_group)


def _policy(value: Any) -> Data:
    return _group(value, rules=_each(_rule), allowances=_group, in_force=_group)


def _cases(value: Any) -> Data:
    return _group(value, given=_group, cases=_each(lambda each: _group(each, given=_group)))


def in_long_form(document: Any) -> Data:
    """Its kind is told from the keys that it must have."""
    data = unshared(document)
    keys = with_plain_keys(data).keys() if isinstance(data, dict) else {"legs"}
    kinds = {"chart_datum": _port, "rules": _policy, "cases": _cases, "legs": _route}
    return next((read for key, read in kinds.items() if key in keys), _ship)(data)
