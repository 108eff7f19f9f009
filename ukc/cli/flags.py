"""Errors from below name options. Here those become the flags that set them."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from ukc.errors import InputError, Problem, with_options_called


def _flags(*options: str) -> dict[str, str]:
    return {each: f"--{each.replace('_', '-')}" for each in options}


_ALWAYS_FLAGS = _flags("by", "supersedes", "draught", "tide", "speed", "port", "trust", "policy") | {"pdf": "--no-pdf"}
TABLE_FLAGS = _flags("timezone", "dates", "sheet")
AUDIT_FLAGS = _flags("as_if_in_force")
ROW_FLAGS = TABLE_FLAGS | _ALWAYS_FLAGS
TIDE_FLAGS = TABLE_FLAGS | _flags("unit", "datum", "datum_offset", "repeated_hour", "column", "kind")
TRUST_HINT = "To trust a key for one command, give its file with --trust. 'ukc keys trust FILE' does so for good."


def with_flags(problem: Problem, flags: dict[str, str] = _ALWAYS_FLAGS) -> Problem:
    return replace(problem, fix=with_options_called(problem.fix, flags))


@contextmanager
def flags_for(file: Path, flags: dict[str, str]) -> Iterator[None]:
    """Such flags are about the file on the command line. For any other file, the option is a key in YAML."""
    try:
        yield
    except InputError as error:
        problems = (with_flags(each, flags) if each.file == str(file) else each for each in error.problems)
        raise InputError(*problems) from None
