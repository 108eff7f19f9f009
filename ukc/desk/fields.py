"""The fields of a form, and how their text goes into a document and comes out of it."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from copy import deepcopy
from dataclasses import dataclass, field, replace
from datetime import tzinfo
from typing import Any, Literal

from ukc.errors import BadValueError, InputError
from ukc.quantities.feet import FEET, INCH, feet_and_inches
from ukc.quantities.measures import read_yes_no, with_unit
from ukc.quantities.times import read_moment

YES_NO = ("yes", "no")
NOT_SHOWN = "(as in its file)"
"""Stands for a value that is too much for one field. It stays as it is unless something else is typed."""


@dataclass(frozen=True)
class Field:
    name: str
    """Also its place in a document, as errors give it."""
    label: str
    unit: str = ""
    """Shown beside it, and meant unless another is typed."""
    choices: tuple[str, ...] = ()
    kind: Literal["text", "list", "lines", "date", "moment", "file", "hidden"] = "text"
    """A list has semicolons between its items. A moment is on the port's clock."""
    hint: str = ""
    labels: tuple[str, ...] = ()
    """Of the choices, where they are not their own."""
    suggestions: tuple[str, ...] = ()


@dataclass(frozen=True)
class Section:
    title: str
    fields: Sequence[Field]
    note: str = ""
    more: Sequence[Field] = ()
    """Folded away, unless one is filled in."""
    more_title: str = "More"
    buttons: Mapping[str, str] = field(default_factory=dict)
    """The label of each step that only rearranges the form."""
    columns: Literal["", "wide", "three"] = ""


def in_units(fields: Iterable[Field], units: str) -> list[Field]:
    return [replace(each, unit="ft") if (each.unit, units) == ("m", FEET) else each for each in fields]


def length_as_typed(metres: float, units: str) -> str:
    """Text that reads back as this very length, in a field with those units."""
    if units != FEET:
        return f"{metres:.10g}"
    inches = round(metres / INCH, 7)
    return feet_and_inches(inches, 1).replace(".0 in", " in") if inches == round(inches, 1) else f"{metres:.10g} m"


def on_the_clock(text: str, zone: tzinfo) -> str:
    """Without its offset, for the browser's own control, unless only the offset tells which moment it is."""
    with suppress(BadValueError):
        moment = read_moment(text, zone)
        clock = moment.astimezone(zone).replace(tzinfo=None).isoformat(timespec="minutes")
        return clock if read_moment(clock, zone) == moment else text
    return text


def as_a_list(text: str) -> list[str]:
    return [each.strip() for each in text.split(";") if each.strip()]


def shown(value: Any, field: Field, zone: tzinfo) -> str:
    if isinstance(value, list):
        return "; ".join(value) if all(isinstance(each, str) for each in value) else NOT_SHOWN
    if not isinstance(value, str):
        return "" if value is None else NOT_SHOWN
    if field.choices == YES_NO:
        with suppress(BadValueError):
            return "yes" if read_yes_no(value) else "no"
    if field.kind == "moment":
        return on_the_clock(value, zone)
    bare = value.strip().removesuffix(f" {field.unit}")
    return bare if with_unit(bare, field.unit) == value.strip() else value.strip()


def values_in(data: Mapping[str, Any], fields: Iterable[Field], zone: tzinfo) -> dict[str, str]:
    found = {}
    for each in fields:
        value: Any = data
        for key in each.name.split("."):
            value = value.get(key) if isinstance(value, Mapping) else None
        found[each.name] = shown(value, each, zone)
    return found


def stored(text: str, field: Field, zone: tzinfo) -> Any:
    if field.kind == "list":
        return [with_unit(each, field.unit) for each in as_a_list(text)]
    if field.kind == "moment":
        try:
            return read_moment(text, zone).isoformat()
        except BadValueError as error:
            raise InputError(error.at(field=field.name)) from None
    return with_unit(text, field.unit)


def with_what_was_typed(
    data: Mapping[str, Any], fields: Sequence[Field], typed: Mapping[str, str], zone: tzinfo
) -> dict[str, Any]:
    """A copy in which only the fields that were changed are written anew. An empty field removes its key."""
    found, before = deepcopy(dict(data)), values_in(data, fields, zone)
    for each in fields:
        if (text := typed.get(each.name, before[each.name])) != before[each.name]:
            _put(found, each.name.split("."), stored(text, each, zone) if text else None)
    return found


def _put(data: dict[str, Any], keys: list[str], value: Any) -> None:
    key, *inner = keys
    if inner:
        _put(data.setdefault(key, {}), inner, value)
    else:
        data[key] = value
    if not data[key]:
        del data[key]
