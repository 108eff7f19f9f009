"""A leg's bridge or cable, from the chart."""

import re

from ukc.engine.plain_words import listed
from ukc.errors import Problem
from ukc.model.overheads import Overhead
from ukc.model.validation import validated
from ukc.port.editing.long_form import Data
from ukc.port.surveying.proposed import Choices, LegProposal
from ukc.quantities.figures import exactly
from ukc.surveys.findings import Span, with_its_article

LEAST_CLEARANCE_M = 0.01
"""A chart may give nought where it means that it has none."""


def take_what_is_overhead(proposal: LegProposal, spans: list[Span], choices: Choices) -> None:
    """A leg's own overhead is never raised or removed, since it may be one that the chart lacks."""
    leg, own = proposal.leg, proposal.leg.overhead
    for span in (each for each in spans if each.clearance_m is None or each.clearance_m < LEAST_CLEARANCE_M):
        cause = (
            f"{leg.name} passes under {_name_of(span)}, at {span.position.as_on_a_chart}, with no charted clearance."
        )
        if own:
            proposal.warnings.append(f"{cause} Check that its own overhead, {own.name}, is no higher.")
        else:
            proposal.wanting.append(Problem(cause, "Type its overhead on the leg first, or leave the leg out."))
    known = [
        (each.clearance_m, each)
        for each in spans
        if each.clearance_m is not None and each.clearance_m >= LEAST_CLEARANCE_M
    ]
    if not known:
        return
    clearance, lowest = min(known, key=lambda each: each[0])
    level = own.reference_level if own and choices.clearance_level is None else choices.clearance_level
    if len(levels := {each.above for _, each in known}) > 1:
        proposal.warnings.append(f"Its clearances are charted above {listed(sorted(levels))}. Give the lowest level.")
    if level is None:
        cause = f"{leg.name} passes under {_name_of(lowest)}, charted {exactly(clearance, 'm')} above {lowest.above}."
        fix = f"Give the height of {lowest.above} above chart datum, with the option 'clearance_level'."
        proposal.wanting.append(Problem(cause, fix))
    elif own and own.clearance + own.reference_level < clearance + level - 1e-6:
        proposal.warnings.append(f"Its own overhead, {own.name}, is lower than the chart's, and stays.")
    else:
        is_the_same = own and abs(own.clearance + own.reference_level - clearance - level) < 1e-6
        proposal.changes["overhead"] = {
            "name": own.name if own and is_the_same else lowest.name or _kind_of(lowest).capitalize(),
            "clearance": f"{clearance:g} m",
            "reference_level": f"{level:.10g} m",
            "position": str(lowest.position),
        }
        if choices.clearance_level is None:
            proposal.warnings.append(
                f"{lowest.above} is taken to be {exactly(level, 'm')} above chart datum, as on the leg."
            )


def is_lower(proposed: Data, own: Overhead | None) -> bool:
    new = validated(Overhead, proposed)
    return own is None or new.clearance + new.reference_level < own.clearance + own.reference_level - 1e-6


def _kind_of(span: Span) -> str:
    return re.sub(r" \(\w+\)$", "", span.feature)


def _name_of(span: Span) -> str:
    return span.name or with_its_article(_kind_of(span).partition(",")[0])
