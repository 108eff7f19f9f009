"""Turns plain data into a model, or into every problem that it has."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from types import UnionType
from typing import Annotated, Any, TypeVar, Union, get_args, get_origin

from pydantic import TypeAdapter, ValidationError
from pydantic_core import ErrorDetails

from ukc.errors import BadValueError, Conflict, InputError, KeyPath, Problem, dotted, suggest
from ukc.model.base import Conflicts, Model, with_plain_keys
from ukc.model.fields import as_list

M = TypeVar("M", bound=Model)


def attempt(kind: type[M], data: Any) -> tuple[M, list[Conflict]]:
    """The model and what is wrong with it. With faults, the model lacks the attributes that could not be read."""
    try:
        model = kind.model_validate(data)
    except ValidationError as error:
        model = _salvage(kind, data)
        return model, [*_faults(kind, error), *_conflicts(model, (), partial=True)]
    return model, list(_conflicts(model, (), partial=False))


def validated(kind: type[M], data: Any, file: str | None = None) -> M:
    model, faults = attempt(kind, data)
    if faults:
        raise InputError(*(Problem(each.cause, each.fix, file, None, dotted(each.path)) for each in faults))
    return model


def as_far_as_read(check: Callable[[], Conflicts]) -> Conflicts:
    """Runs a check on a partly read model, until it needs a value that could not be read."""
    with suppress(AttributeError):
        yield from check()


def _conflicts(value: Any, path: KeyPath, partial: bool) -> Conflicts:
    if isinstance(value, Model):
        for name in value.checks:
            check = getattr(value, name)
            for found in as_far_as_read(check) if partial else check():
                yield Conflict((*path, *found.path), found.cause, found.fix)
        children: Any = vars(value).items()
    else:
        children = value.items() if isinstance(value, dict) else enumerate(value)
    for key, child in children:
        if isinstance(child, Model | dict) or (isinstance(child, list) and child and isinstance(child[0], Model)):
            yield from _conflicts(child, (*path, key), partial)


def _bare(annotation: Any) -> Any:
    """The type without its marks, and without "or None"."""
    if get_origin(annotation) in (Annotated, Union, UnionType):
        return _bare(get_args(annotation)[0])
    return annotation


def _is_model(annotation: Any) -> bool:
    return isinstance(annotation, type) and get_origin(annotation) is None and issubclass(annotation, Model)


def _salvage(kind: type[M], data: Any) -> M:
    try:
        given = with_plain_keys(data if isinstance(data, dict) else kind.from_shorthand(data))
    except BadValueError:
        given = None
    model = kind.model_construct()
    if not isinstance(given, dict):
        vars(model).clear()
        return model
    for name, field in kind.model_fields.items():
        if (key := field.alias or name) not in given:
            # A misspelt key is already reported; it must not also count as left out.
            if any(suggest(other, _keys(kind)) == f"Did you mean '{key}'?" for other in given.keys() - _keys(kind)):
                vars(model).pop(name, None)
            continue
        value, bare = given[key], _bare(field.annotation)
        inner = _bare(get_args(bare)[-1]) if get_args(bare) else None
        try:
            vars(model)[name] = TypeAdapter(field.rebuild_annotation()).validate_python(value)
        except ValidationError:
            vars(model).pop(name, None)
            if _is_model(bare):
                vars(model)[name] = _salvage(bare, value)
            elif inner and _is_model(inner) and get_origin(bare) is dict and isinstance(value, dict):
                vars(model)[name] = {label: _salvage(inner, each) for label, each in value.items()}
            elif inner and _is_model(inner) and get_origin(bare) is list and isinstance(as_list(value), list):
                vars(model)[name] = [_salvage(inner, each) for each in as_list(value)]
    return model


def _keys(kind: Any) -> list[str]:
    return [field.alias or name for name, field in kind.model_fields.items()] if _is_model(kind) else []


def _type_at(kind: Any, path: KeyPath) -> Any:
    for key in path:
        if _is_model(kind):
            kind = next((_bare(f.annotation) for name, f in kind.model_fields.items() if key in (name, f.alias)), None)
        else:
            kind = _bare(get_args(kind)[-1]) if get_args(kind) else None
    return kind


def _fix_for_a_key(key: str, owner: Any) -> str:
    """It may be misspelt, or belong one level further in."""
    fix = suggest(key, _keys(owner))
    for group in () if fix.startswith("Did you mean") else _keys(owner):
        if key in _keys(_type_at(owner, (group,))):
            return f"Put it under '{group}:'."
    return fix


def _faults(kind: type[Model], error: ValidationError) -> Iterator[Conflict]:
    details = error.errors(include_url=False)
    hints = {
        each["loc"]: _fix_for_a_key(str(each["loc"][-1]), _type_at(kind, each["loc"][:-1]))
        for each in details[:200]
        if each["type"] == "extra_forbidden"
    }
    misspelt = {(path[:-1], hint) for path, hint in hints.items()}
    for each in details:
        path = tuple(key for key in each["loc"] if key != "[key]")
        if each["type"] == "extra_forbidden":
            yield Conflict(path, "This key is not known.", hints.get(path, "Remove it."))
        elif each["type"] != "missing" or (path[:-1], f"Did you mean '{path[-1]}'?") not in misspelt:
            yield Conflict(path, *_cause_and_fix(kind, each))


def _cause_and_fix(kind: type[Model], detail: ErrorDetails) -> tuple[str, str]:
    context = detail.get("ctx", {})
    if detail["type"] == "missing":
        owner = _type_at(kind, detail["loc"][:-1])
        about = getattr(owner.model_fields.get(detail["loc"][-1]), "description", None) if _is_model(owner) else None
        return "This is missing.", f"Add '{detail['loc'][-1]}:'{f' with {about}' if about else ''}."
    if detail["input"] is None:
        return "This is empty.", "Fill it in."
    if isinstance(error := context.get("error"), BadValueError):
        return error.cause, error.fix
    if detail["type"] in ("model_type", "dict_type", "model_attributes_type"):
        keys = ", ".join(_keys(_type_at(kind, detail["loc"])))
        return "This should be a group of 'key: value' lines.", f"Indent its keys below it{keys and ': '}{keys}."
    if detail["type"] == "list_type":
        return "This should be a list.", "Start each item on a line of its own with '- '."
    if detail["type"] == "too_short":
        return "This list is empty.", "Add at least one item."
    if detail["type"] == "too_long":
        return f"This has {context['actual_length']} items; the limit is {context['max_length']}.", "Split it up."
    return f"{detail['msg']}.", "Correct it."
