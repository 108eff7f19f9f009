import shlex

import pytest

from support.places import HERE


@pytest.fixture
def ask(run):
    """Unless told otherwise, the corridor runs from 200 m west of the origin to 200 m east, and 40 m to each side."""

    def ask(*files, options="", track=((-200, 0), (200, 0)), half_width=40, origin=HERE):
        corridor = "--along", origin.along(*track), "--half-width", f"{half_width} m"
        return run("survey", *files, *corridor, *shlex.split(options), "--json")

    return ask


@pytest.fixture
def survey(ask):
    """The answer, which must not be an error."""

    def survey(*files, **how):
        result = ask(*files, **how)
        assert result.code == 0, result.out + result.err
        assert result.json["usable"] == (not result.json["reasons"])
        return result.json

    return survey


@pytest.fixture
def refusal(ask):
    """The file, cause and fix of each error, as one text."""

    def refusal(*files, **how):
        result = ask(*files, **how)
        assert result.code == 2, result.out + result.err
        errors = result.json["errors"]
        assert errors and all(error["cause"] and error["fix"] for error in errors)
        return "\n".join(f"{error['file']}: {error['cause']} {error['fix']}" for error in errors)

    return refusal


@pytest.fixture
def propose(run):
    def propose(*arguments, route="In"):
        result = run("route", "survey", route, *arguments, "--json")
        assert result.code == 0, result.out + result.err
        return result.json

    return propose
