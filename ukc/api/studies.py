"""Compares, tests and explains formulas. Quantities are text with their units, as in files."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from ukc.analysis.calibration import (
    CalibrationStudy as CalibrationStudy,
    calibrate_formula,
    entry_as_yaml as entry_as_yaml,
)
from ukc.analysis.cases import Inputs, chosen_formulas
from ukc.analysis.comparison import case_of_leg, sweep
from ukc.analysis.hull_flow import along_the_hull
from ukc.analysis.measurements import read_measurements
from ukc.analysis.ranges import study_ranges
from ukc.analysis.study import Study as Study, study_blocks as study_blocks
from ukc.analysis.uncertainty import study_transit
from ukc.analysis.validation import against_measurements
from ukc.api.plans import PathLike, TransitSource, loaded
from ukc.engine.assess import assess_departure
from ukc.engine.place import Place
from ukc.engine.rulebook import Rulebook
from ukc.engine.selection import Selection
from ukc.engine.windows import Progress
from ukc.errors import BadValueError, InputError
from ukc.plugins.catalogue import installed_catalogue
from ukc.port.policies import default_formulas, find_policy, read_policy
from ukc.port.stations import find_named
from ukc.reading.yaml_files import ParsedFile, read_yaml


@contextmanager
def _as_input_errors() -> Iterator[None]:
    try:
        yield
    except BadValueError as error:
        raise InputError(error.at()) from None


def compare(
    transit: TransitSource,
    vary: str = "speed",
    start: str = "0 kn",
    end: str = "14 kn",
    *,
    steps: int = 15,
    leg: str | None = None,
    formulas: Sequence[str] = (),
    fixed: Mapping[str, Any] | None = None,
) -> Study:
    """Every installed formula, or those named, as one input of a leg varies. By default the leg is the controlling one.

    The governing line is among the formulas named, or else the policy's. `fixed` replaces some of the leg's inputs.
    """
    plan = loaded(transit)
    assessment = assess_departure(plan.transit, plan.rulebook)
    names = {each.name: index for index, each in enumerate(assessment.legs)}
    with _as_input_errors():
        chosen = chosen_formulas(formulas, installed_catalogue())
        index = assessment.controlling.leg_number - 1 if assessment.controlling else 0
        index = names[find_named(leg, names, "leg")] if leg else index
        result, inputs = assessment.legs[index], Inputs(chosen)
        if result.water_level_m is None:
            raise BadValueError(f"The water level on {result.name} is not known.", "Depart when the tide is known.")
        as_sailed = plan.transit.legs[index].model_copy(update={"depth": result.charted_depth_m})
        case = case_of_leg(plan.transit.ship, as_sailed, result.water_level_m, result.speed_m_s or 0, inputs)
        selections = [Selection.of(chosen)] if formulas else plan.rulebook.selections
        return sweep(case, inputs.read_all(fixed or {}), chosen, selections, vary, (start, end), steps)


def sensitivity(
    ranges: PathLike | Mapping[str, Any],
    *,
    formulas: Sequence[str] = (),
    samples: int = 4096,
    seed: int = 1,
    resamples: int = 100,
    progress: Progress | None = None,
) -> Study:
    """Sobol' indices of each formula's squat, over the ranges in a file or a mapping with the same keys."""
    document = ParsedFile(None, dict(ranges)) if isinstance(ranges, Mapping) else read_yaml(Path(ranges))
    with _as_input_errors():
        if isinstance(document.data, dict) and "ship" in document.data:
            raise BadValueError(
                "This is a transit.",
                "Say how uncertain it is, as in '0.05 m' for the option 'draught' and '0.1 m' for the option 'tide'.",
            )
        return study_ranges(document, formulas, installed_catalogue(), (samples, seed, resamples), progress)


def transit_sensitivity(
    transit: TransitSource,
    *,
    draught: str | None = None,
    tide: str | None = None,
    depth: str | None = None,
    speed: str | None = None,
    samples: int = 4096,
    seed: int = 1,
    resamples: int = 100,
) -> Study:
    """Sobol' indices of a transit's least net clearance, where each measurement may be out by so much either way."""
    plan = loaded(transit)
    errors = {"draught": draught, "tide": tide, "depth": depth, "speed": speed}
    with _as_input_errors():
        given = {name: text for name, text in errors.items() if text}
        return study_transit(plan.transit, plan.rulebook, given, (samples, seed, resamples))


def validate(measurements: PathLike, *, policy: PathLike | None = None, sheet: str | None = None) -> Study:
    """Every installed formula against measured squat, and what governs under a policy, or else the default set."""
    catalogue = installed_catalogue()
    with _as_input_errors():
        selection = Selection.of(chosen_formulas(default_formulas(), catalogue))
        if policy:
            rulebook = Rulebook([read_policy(find_policy(str(policy), Path()), catalogue).policy], Place(), catalogue)
            if rulebook.doubts:
                raise BadValueError(f"The policy cannot be applied: {rulebook.doubts[0]}.", "Put that right first.")
            (selection,) = rulebook.selections
    formulas = chosen_formulas((), catalogue)
    file = read_measurements(Path(measurements), Inputs(formulas), sheet)
    return against_measurements(file.measurements, formulas, selection, file.notes)


def calibrate(measurements: PathLike, formula: str, *, sheet: str | None = None) -> CalibrationStudy:
    """The factor on one formula that a port's own measurements justify, with an entry for its policy."""
    catalogue = installed_catalogue()
    with _as_input_errors():
        chosen_formulas([formula], catalogue)
    file = read_measurements(Path(measurements), Inputs(chosen_formulas((), catalogue)), sheet, by_transit=True)
    return calibrate_formula(file, catalogue.formulas[formula])


def boundary_layer(length: str, speeds: Sequence[str], *, start: str | None = None, steps: int = 10) -> Study:
    """Thickness and wall shear stress at even steps along a hull, from `start` aft of the bow to the stern."""
    with _as_input_errors():
        return along_the_hull(length, [speeds] if isinstance(speeds, str) else speeds, start, steps)
