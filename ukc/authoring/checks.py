"""What can be checked of a formula without knowing its paper."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ukc.analysis.cases import Case, Inputs
from ukc.authoring.probing import at_points, inside_envelope, predicted, smallest_failing
from ukc.engine.results import Result
from ukc.errors import BadValueError
from ukc.plugins.catalogue import installed_catalogue
from ukc.plugins.formula import Formula, Squat
from ukc.plugins.installed import OWN_PACKAGE
from ukc.quantities.measures import LENGTH, read_measure
from ukc.quantities.quantity import Array, Value, value_at
from ukc.quantities.units import TOLERANCE

_FAR = 2.2
"""Knots for m/s changes a squat about 3.8 times, and feet for metres 3.3. Honest formulas stay within about 2."""


@dataclass(frozen=True)
class FormulaCheck(Result):
    formula: str
    ok: bool
    failures: list[str]
    warnings: list[str]

    def __str__(self) -> str:
        lines = [*(f"  Failure: {each}" for each in self.failures), *(f"  Warning: {each}" for each in self.warnings)]
        return "\n".join([f"{self.formula}: {'passes' if self.ok else 'FAILS'}", *lines])


def check_formula(formula: Formula) -> FormulaCheck:
    """Tries its worked examples, and its behaviour throughout its envelope. In a test: `assert check.ok, check`."""
    failures: dict[str, str] = {}
    warnings = []
    if not formula.examples:
        warnings.append("It has no worked example, so nothing shows that it matches its source.")
    if not formula.description:
        warnings.append("It has no docstring to describe it.")
    with np.errstate(all="ignore"):
        failures |= _example_failures(formula)
        for channel in formula.channels:
            try:
                case = inside_envelope(formula, channel)
            except BadValueError as error:
                failures.setdefault("inputs", str(error))
                continue
            if not case["lpp"].size:
                failures[channel] = f"No ordinary ship in a {channel} channel is inside its envelope. Check the limits."
                continue
            for name, failure in _behaviour_failures(formula, case):
                failures.setdefault(name, failure)
            warnings += _far_from_others(formula, case)
    return FormulaCheck(formula.id, not failures, list(failures.values()), warnings)


def _example_failures(formula: Formula) -> Iterator[tuple[str, str]]:
    for number, example in enumerate(formula.examples, 1):
        name = f"Worked example {number}"
        try:
            expected, within = (read_measure(text, LENGTH) for text in (example.squat, example.within))
            prediction = predicted(formula, Inputs([formula]).read_all(example.given))
        except BadValueError as error:
            yield name, f"{name} cannot be read. {error}"
            continue
        squat = value_at(prediction.output.greatest, 0)
        if squat != squat:
            yield name, f"{name} has no value: {prediction.fault(0)}."
        elif abs(squat - expected) > within + TOLERANCE:
            ratio = f", {squat / expected:.2f} times as much" if expected else ""
            yield name, f"{name} should give {example.squat}, but gives {squat:.5f} m{ratio}."


def _squat(formula: Formula, case: Case) -> Array:
    return np.broadcast_to(predicted(formula, case).output.greatest, case["lpp"].shape)


def _differ(one: Array, other: Array) -> Value:
    return ~np.isclose(one, other, rtol=1e-9, atol=1e-12, equal_nan=True)


def _has_no_value(formula: Formula, case: Case) -> Value:
    return np.isnan(_squat(formula, case))


def _squats_at_rest(formula: Formula, case: Case) -> Value:
    return ~(_squat(formula, case | {"speed": case["speed"] * 0}) <= TOLERANCE)


def _does_not_grow(formula: Formula, case: Case) -> Value:
    slower = case | {"speed": case["speed"] * 0.95}
    before, now = _squat(formula, slower), _squat(formula, case)
    return predicted(formula, slower).eligible & ((now < before) | ((now == before) & ((now > 0) | ~now.any())))


def _differs_alone(formula: Formula, case: Case) -> Value:
    alone = [_squat(formula, at_points(case, [point]))[0] for point in range(case["lpp"].size)]
    return _differ(np.array(alone), _squat(formula, case))


def _differs_again(formula: Formula, case: Case) -> Value:
    return _differ(_squat(formula, case), _squat(formula, case))


def _changes_inputs(formula: Formula, case: Case) -> Value:
    changed = np.zeros(case["lpp"].size, dtype=bool)

    def watched(**arguments: Array | None) -> Squat:
        before = [(each, each.copy()) for each in arguments.values() if each is not None]
        result = formula.function(**arguments)
        for now, then in before:
            changed[:] |= _differ(now, then)
        return result

    _squat(replace(formula, function=watched), case)
    return changed


_BEHAVIOURS = {
    "It has no finite, non-negative value inside its envelope": _has_no_value,
    "It does not give zero at rest": _squats_at_rest,
    "It does not grow with speed": _does_not_grow,
    "It gives another answer on a second call": _differs_again,
    "It gives another answer for a single value than in an array": _differs_alone,
    "It changes its inputs": _changes_inputs,
}


def _behaviour_failures(formula: Formula, case: Case) -> Iterator[tuple[str, str]]:
    if fault := predicted(formula, case).output.fault:
        hint = " Inputs are arrays: use NumPy, with np.where in place of 'if'." if "array" in fault else ""
        yield "raises", f"It cannot be run on arrays: {fault}.{hint}"
        return
    for words, test in _BEHAVIOURS.items():
        if smallest := smallest_failing(formula, case, partial(test, formula)):
            why = f" ({predicted(formula, smallest).fault(0)})" if test is _has_no_value else ""
            shown = smallest | {"speed": 0.0} if test is _squats_at_rest else smallest
            yield words, f"{words}{why}. Smallest failing input: {Inputs([formula]).in_words(shown)}."


def _far_from_others(formula: Formula, case: Case) -> list[str]:
    own = [each.item for each in installed_catalogue().formulas.values() if each.package == OWN_PACKAGE]
    others = [each for each in own if each.id != formula.id and case["channel"] in each.channels]
    field = Inputs([formula]).field(others, case)
    squats = np.array([np.broadcast_to(each.output.greatest, case["lpp"].shape) for each in field.predictions])
    ratios = _squat(formula, case) / np.median(np.nan_to_num(squats, nan=np.inf), axis=0)
    if not np.isfinite(ratios).any() or 1 / _FAR <= (ratio := np.median(ratios[np.isfinite(ratios)])) <= _FAR:
        return []
    return [
        f"In {case['channel']} channels it gives {ratio:.2f} times what the built-in formulas typically do. "
        "That is often a slip of unit, such as knots for m/s."
    ]
