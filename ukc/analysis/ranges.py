"""Which inputs matter to a formula, over stated ranges."""

from collections.abc import Sequence
from typing import Annotated

import numpy as np
from pydantic import Field

from ukc.analysis.cases import Case, Inputs, chosen_formulas
from ukc.analysis.sobol import Design, sobol_study
from ukc.analysis.study import Study
from ukc.engine.windows import Progress
from ukc.errors import BadValueError
from ukc.model.base import Model
from ukc.model.fields import Name, OneOrMany
from ukc.model.validation import attempt
from ukc.plugins.catalogue import Catalogue
from ukc.port.sources import Sources
from ukc.reading.yaml_files import ParsedFile


class RangesForm(Model):
    formulas: Annotated[list[Name], OneOrMany] = Field([], description="their ids; all installed if left out")
    ranges: dict[str, list[Name]] = Field(min_length=1, description="each input's least and greatest, as [4 kn, 9 kn]")
    fixed: dict[str, Name] = Field({}, description="the inputs that do not vary, and the channel")


def study_ranges(
    document: ParsedFile,
    ids: Sequence[str],
    catalogue: Catalogue,
    sampling: tuple[int, int, int],
    progress: Progress | None = None,
) -> Study:
    sources = Sources(document, None, catalogue)
    form, conflicts = attempt(RangesForm, document.data)
    sources.report(conflicts)
    sources.finish()
    with sources.at("formulas"):
        formulas = chosen_formulas(ids or form.formulas, catalogue)
    sources.finish()
    inputs = Inputs(formulas)
    fixed, bounds = _read_inputs(form, inputs, sources)
    whole = {name for name in bounds if name == "propellers" or inputs.known[name].kind == "yes/no"}
    design = Design({name: (low, high + (name in whole)) for name, (low, high) in bounds.items()}, *sampling)
    case = fixed | {name: np.floor(column) if name in whole else column for name, column in design.columns.items()}
    results = []
    for done, formula in enumerate(formulas, 1):
        with sources.at("ranges"), np.errstate(all="ignore"):
            (prediction,) = inputs.field([formula], case).predictions
            if (lacking := np.isnan(squat := prediction.output.greatest)).any():
                point = int(np.argmax(lacking))
                raise BadValueError(
                    f"{formula.id} fails for {np.mean(lacking):.2%} of the samples, and dropping them would bias the "
                    f"indices: {prediction.fault(point)} at {inputs.in_words(case, point)}.",
                    "Narrow the ranges, or leave that formula out.",
                )
            results.append(design.indices(formula.id, squat, 1 - float(np.mean(prediction.eligible))))
        if progress:
            progress(done, len(formulas))
    sources.finish()
    notes = [design.method, "Inputs are uniform and independent. The indices hold for these ranges only."]
    return sobol_study("Sobol' indices of the greatest squat", results, notes)


def _read_inputs(form: RangesForm, inputs: Inputs, sources: Sources) -> tuple[Case, dict[str, tuple[float, float]]]:
    fixed: Case = {}
    bounds: dict[str, tuple[float, float]] = {}
    for key, text in form.fixed.items():
        with sources.at("fixed", key):
            if inputs.name_of(key) in fixed:
                raise BadValueError("This is given twice.", "Keep one.")
            fixed |= inputs.read_all({key: text})
    for key, ends in form.ranges.items():
        with sources.at("ranges", key):
            if (name := inputs.name_of(key)) in (*fixed, *bounds, "channel"):
                raise BadValueError("This is given twice, or cannot have a range.", "Give it once, or under 'fixed'.")
            values = [float(inputs.read(name, end)) for end in ends]
            values = sorted(values) if inputs.known[name].kind == "yes/no" else values
            if len(values) != 2 or values[0] >= values[1]:
                raise BadValueError("This is not a range.", "Give the least, then the greatest, as in [4 kn, 9 kn].")
            bounds[name] = (values[0], values[1])
    sources.finish()
    return fixed, bounds
