"""Recomputes a decision from its record alone. The record is data: only plugins already installed ever run."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import lru_cache
from typing import Any

import numpy as np

from ukc.engine.assess import assess_departure, departure_of
from ukc.engine.conditions import WorkedLevels
from ukc.engine.plain_words import listed
from ukc.engine.results import APPROVED
from ukc.engine.rulebook import Rulebook, pinned_digest
from ukc.engine.sweep import Sweep
from ukc.engine.windows import HOLDS_AT_MOST, as_times, whole_minutes
from ukc.errors import InputError
from ukc.model.policy import FormulaChoice, Policy
from ukc.model.transit import Transit
from ukc.plugins.catalogue import Catalogue
from ukc.record.records import Record
from ukc.record.replayable import recorded_transit

REPRODUCED, DIFFERS, UNREPLAYABLE = "reproduced", "differs", "unreplayable"
SAME_WITHIN = 1e-7
"""Far above the last bits of a float, which differ between machines, and far below anything that can be measured."""
_WORDING = frozenset(("summary", "reasons", "notes", "note", "text", "method", "alternatives", "holds"))
_MOMENTS = frozenset(("departure", "arrival", "enters", "leaves", "at"))


@dataclass(frozen=True)
class Replay:
    outcome: str
    detail: str = ""


@lru_cache(maxsize=64)
def catalogue_as_recorded(catalogue: Catalogue, formulas: tuple[str, ...], quantities: tuple[str, ...]) -> Catalogue:
    """Without whatever has been installed since."""
    return Catalogue(
        {name: catalogue.formulas[name] for name in formulas}, {name: catalogue.quantities[name] for name in quantities}
    )


def replay(record: Record, catalogue: Catalogue) -> Replay:
    used: list[tuple[dict[str, str], Any]] = [
        *((each, catalogue.formulas.get(each["id"])) for each in record["formulas"]),
        *((each, catalogue.quantities.get(each["id"])) for each in record["quantities"]),
    ]
    if absent := [f"{each['id']} ({each['package']} {each['version']})" for each, now in used if now is None]:
        return Replay(UNREPLAYABLE, f"It needs {listed(absent)}, which is not installed, or fails to load.")
    then = catalogue_as_recorded(
        catalogue, *(tuple(each["id"] for each in record[key]) for key in ("formulas", "quantities"))
    )
    try:
        transit = recorded_transit(record)
    except InputError as error:
        return Replay(UNREPLAYABLE, f"Its transit cannot be read: {error.problems[0].cause}")
    rulebook = Rulebook([_with_pins_as_then(each, record["formulas"]) for each in transit.policies], transit.zone, then)
    recorded, worked = record["assessment"], WorkedLevels()
    span_fault = _span_fault(recorded, transit, rulebook, worked)  # first, since its levels include the departure's
    found = assess_departure(transit, rulebook, worked, worded=False).to_json()

    changed = [each["id"] for each, now in used if not now.is_known_as(each["digest"])]
    difference = next(differences(recorded, found), None) or span_fault
    if difference is None:
        return Replay(
            REPRODUCED, f"The code of {listed(changed)} has changed, with the same result." if changed else ""
        )
    blamed = [name for name in changed if _predictions(recorded, name) != _predictions(found, name)] or changed
    cause = (
        f"The code of {listed(blamed)} has changed"
        if blamed
        else f"No plugin has changed since ukc {record['ukc_version']}"
    )
    verdicts = "is the same" if found["verdict"] == recorded["verdict"] else f"would now be {found['verdict']}"
    return Replay(DIFFERS, f"{cause}, and the result differs: {difference}. The verdict {verdicts}.")


def _with_pins_as_then(policy: Policy, formulas: list[Record]) -> Policy:
    """A pin that held then is lifted, so that today's code runs and is compared. One that failed still fails."""
    if not any(choice.version or choice.digest for choice in policy.formulas or ()):
        return policy
    used = {each["id"]: each for each in formulas}
    choices = []
    for choice in policy.formulas or ():
        held = choice.id in used and _held(choice, used[choice.id])
        choices.append(choice.model_copy(update={"version": None, "digest": None if held else "(failed)"}))
    return policy.model_copy(update={"formulas": choices})


def _held(choice: FormulaChoice, used: Record) -> bool:
    return choice.version in (None, used["version"]) and pinned_digest(choice) in (None, used["digest"])


def _predictions(assessment: Record, formula: str) -> list[tuple[float, bool]]:
    every = (each for leg in assessment["legs"] for each in leg["squat"]["predictions"] if each["formula"] == formula)
    return [(round(each["value_m"] or 0, 6), each["eligible"]) for each in every]


def _span_fault(recorded: Record, transit: Transit, rulebook: Rulebook, worked: WorkedLevels) -> str | None:
    holds = recorded["holds"]
    if recorded["verdict"] != APPROVED or holds["opens"] == holds["closes"]:
        return None
    opens, closes = (datetime.fromisoformat(holds[end]).timestamp() for end in ("opens", "closes"))
    near = max(abs(each - departure_of(transit)) for each in (opens, closes)) <= HOLDS_AT_MOST + 1
    if near and np.all(Sweep(transit, rulebook, as_times(whole_minutes(opens, closes)), worked).approved):
        return None
    return "not every departure in the span that it states is approved"


def differences(recorded: Any, found: Any, key: str = "", place: str = "") -> Iterator[str]:
    """Where two assessments differ, wording aside. A later release may add keys, so only recorded ones count."""
    if recorded == found:
        return
    if isinstance(recorded, dict) and isinstance(found, dict):
        differing = [name for name, value in recorded.items() if name not in _WORDING and value != found.get(name)]
        label = recorded.get("name") or recorded.get("formula") or recorded.get("id")
        within = f"{place}{label}, " if label else place
        # The legs first, since that is where a difference starts.
        for name in sorted(differing, key=lambda each: (each not in ("legs", "squat", "predictions"), each)):
            yield from differences(recorded[name], found.get(name), name, within)
    elif isinstance(recorded, list) and isinstance(found, list) and len(recorded) == len(found):
        for pair in zip(recorded, found, strict=True):
            yield from differences(*pair, key, place)
    elif not _close(recorded, found, key):
        was, now = (f"{len(each)} items" if isinstance(each, list | dict) else each for each in (recorded, found))
        yield f"{place}{key} was {was} and is now {now}"


def _close(recorded: Any, found: Any, key: str) -> bool:
    if type(recorded) in (int, float) and type(found) in (int, float):
        return math.isclose(recorded, found, rel_tol=SAME_WITHIN, abs_tol=SAME_WITHIN)
    if key in _MOMENTS and recorded and found:
        return abs((datetime.fromisoformat(recorded) - datetime.fromisoformat(found)).total_seconds()) <= 1
    return False


def under_policies(record: Record, policies: Sequence[Policy], catalogue: Catalogue) -> tuple[str, str]:
    """The verdict, and its reason, had these been the policies."""
    transit = recorded_transit(record)
    assessment = assess_departure(transit, Rulebook(policies, transit.zone, catalogue))
    return assessment.verdict, assessment.summary
