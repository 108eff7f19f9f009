"""Errors from below name options. Here those become the flags that set them."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from ukc.errors import InputError, Problem, option_named_in, with_options_called


def _flags(*options: str) -> dict[str, str]:
    return {each: f"--{each.replace('_', '-')}" for each in options}


_ALWAYS_FLAGS = _flags(
    "by", "supersedes", "draught", "tide", "speed", "port", "trust", "policy", "despite_register", "confirm"
) | {"pdf": "--no-pdf"}
TABLE_FLAGS = _flags("timezone", "dates", "sheet")
AUDIT_FLAGS = _flags("as_if_in_force")
ROW_FLAGS = TABLE_FLAGS | _ALWAYS_FLAGS
TIDE_FLAGS = TABLE_FLAGS | _flags(
    "unit",
    "datum",
    "datum_offset",
    "repeated_hour",
    "column",
    "station",
    "year",
    "kind",
    "curve_allowance",
    "mean_level",
)
_FIELDS_AS_FLAGS = _flags("by", "reason", "from", "to", "ship", "imo", "policy", "every") | {
    "conditions": "--condition"
}
_KEYS_OF_A_TIDE = {each: f"the key '{each}'" for each in TIDE_FLAGS}
_WHERE_KEYS_GO = "That key goes where the file is named, as in {{file: {}, {}: ...}}."
TRUST_HINT = "To trust a key for one command, give its file with --trust. 'ukc keys trust FILE' does so for good."


def with_flags(problem: Problem, flags: dict[str, str] = _ALWAYS_FLAGS) -> Problem:
    return replace(problem, fix=with_options_called(problem.fix, flags))


def as_printed(problem: Problem, arguments: Sequence[str]) -> str:
    """JSON keeps the field's own name, since programs match on it."""
    if problem.file is None:
        given = {each.partition("=")[0] for each in arguments}
        flag = (_FIELDS_AS_FLAGS | {"departure": "--at"}).get(problem.field or "")
        return str(replace(problem, field=flag) if flag in given else problem)
    if (option := option_named_in(problem.fix)) in _KEYS_OF_A_TIDE:
        where = _WHERE_KEYS_GO.format(Path(problem.file).name, option)
        return str(replace(problem, fix=f"{with_options_called(problem.fix, _KEYS_OF_A_TIDE)} {where}"))
    return str(problem)


@contextmanager
def flags_for(file: Path, flags: dict[str, str]) -> Iterator[None]:
    """Such flags are about the file on the command line. For any other file, the option is a key in YAML."""
    try:
        yield
    except InputError as error:
        problems = (with_flags(each, flags) if each.file == str(file) else each for each in error.problems)
        raise InputError(*problems) from None
