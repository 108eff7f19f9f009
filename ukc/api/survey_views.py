"""What the surveys propose for a route, laid out for people and for programs."""

from collections.abc import Callable, Iterator, Sequence
from datetime import date
from typing import Any

from ukc.api.surveys import file_as_json, files_block, span_as_json, span_in_words
from ukc.engine.plain_words import listed
from ukc.model.outlines import Outline
from ukc.model.overheads import Overhead
from ukc.model.validation import validated
from ukc.port.surveying.proposed import LegProposal, legs_and_parts
from ukc.quantities.figures import exactly, figure
from ukc.quantities.times import written_day
from ukc.quantities.tracks import length_of
from ukc.quantities.units import NAUTICAL_MILE
from ukc.report.layout import Block, Line, Table
from ukc.report.maps import MappedLeg, Mark, Pen, fitting, route_map
from ukc.report.svg import BLUE, RED

NEEDED, WARNINGS = "Needed before this can be accepted", "Check these"
_PROPOSED, _NOT_PROPOSED = Pen("a depth is proposed", BLUE, 2), Pen("none is proposed", RED, 4.5, "5 2.5")


def _before_and_after(proposal: LegProposal) -> tuple[dict[str, Any], dict[str, Any]]:
    leg, changes = proposal.leg, proposal.changes
    old: dict[str, Any] = {
        "depth_m": leg.present_depth,
        "surveyed": leg.surveyed and leg.surveyed.isoformat(),
        "catzoc": leg.catzoc,
        "overhead": leg.overhead,
    }
    new = old | {key: changes[key] for key in ("surveyed", "catzoc") if key in changes}
    new |= {} if proposal.depth is None else {"depth_m": proposal.depth}
    return old, new | ({"overhead": validated(Overhead, changes["overhead"])} if "overhead" in changes else {})


def _line(number: int, proposal: LegProposal) -> Line:
    old, new = _before_and_after(proposal)

    def change(key: str, words: Callable[[Any], str] = str) -> str:
        before, after = ("" if each[key] is None else words(each[key]) for each in (old, new))
        return after if before in (after, "") else f"{after or 'none'} (was {before})"

    least, depth = proposal.least, "none proposed" if proposal.depth is None else exactly(proposal.depth, "m")
    shoal = f"{least.feature} at {least.position.as_on_a_chart}" if least else ""
    if least and (proposal.reasons or "typed_by" in proposal.changes.get("depth_source", ())):
        shoal = f"{figure(least.depth_m, 'm', 'down')}: {shoal}"
        depth += "" if proposal.depth is None else ", typed"
    cells = [
        proposal.leg.name if proposal.elsewhere else f"{number}  {proposal.leg.name}",
        "none" if old["depth_m"] is None else exactly(old["depth_m"], "m"),
        depth,
        shoal,
        change("surveyed", lambda each: written_day(date.fromisoformat(each))),
        change("catzoc"),
        change("overhead", lambda each: f"{each.name}, {exactly(each.clearance, 'm')}"),
    ]
    is_less = proposal.depth is not None and old["depth_m"] is not None and proposal.depth < old["depth_m"]
    return Line(cells, "failed" if proposal.depth is None else "marked" if is_less else "")


def offer_in_words(proposal: LegProposal) -> str:
    return listed(
        f"{length_of(track) / NAUTICAL_MILE:.2f} NM at {figure(depth, 'm', 'down')}" for track, depth in proposal.offer
    )


def _by_sentence(legs: Sequence[LegProposal], sentences: Callable[[LegProposal], list[str]]) -> Iterator[str]:
    """What is true of several legs is said once."""
    names: dict[str, list[str]] = {}
    for each in legs:
        for sentence in sentences(each):
            names.setdefault(sentence, []).append(each.leg.name)
    for sentence, of in names.items():
        yield f"{'Each leg' if len(of) == len(legs) > 2 else listed(of)}: {sentence}"


def proposal_blocks(proposals: Sequence[LegProposal], notes: Sequence[str]) -> list[Block]:
    legs = legs_and_parts(proposals)
    head = ["Leg", "Now", "Proposed", "Least depth found", "Surveyed", "CATZOC", "Overhead"]
    offers = [
        f"{each.leg.name} could be split into {offer_in_words(each)}, with the option 'split'."
        for each in proposals
        if each.offer and not each.parts
    ]
    return [
        Block("Depths", table=Table(head, [_line(*each) for each in enumerate(legs, 1)], (1, 2))),
        Block(NEEDED, points=[f"{e.cause} {e.fix}" for p in proposals for e in p.wanting]),
        Block("Why no depth is proposed", points=[*_by_sentence(legs, lambda e: e.reasons if e.depth is None else [])]),
        Block("Typed although", points=[*_by_sentence(legs, lambda e: [] if e.depth is None else e.reasons)]),
        Block(WARNINGS, points=[*_by_sentence(legs, lambda each: each.warnings)]),
        Block(
            "Overhead",
            points=[*_by_sentence(legs, lambda e: [*map(span_in_words, e.found.overhead if e.found else ())])],
        ),
        Block("Legs that could be split", points=offers),
        files_block([file for each in legs if each.found for file in each.found.sources]),
        Block("Notes", points=list(notes)),
    ]


def proposal_map(proposals: Sequence[LegProposal], outline: Outline | None) -> Block:
    legs, marks = [], []
    for number, each in enumerate(legs_and_parts(proposals), 1):
        if not each.leg.track or each.elsewhere:
            continue
        least, is_proposed = each.least, each.depth is not None
        depth = each.depth if each.depth is not None else each.leg.present_depth or 0.0
        legs.append(
            MappedLeg(
                each.leg.track, "" if least else str(number), _PROPOSED if is_proposed else _NOT_PROPOSED, depth - 0.1
            )
        )
        marks += [Mark(least.position, f"{number}: {figure(least.depth_m, 'm', 'down')}")] if least else []
        marks += [Mark(hazard.position, f"{number}: hazard") for hazard in (each.found.hazards if each.found else ())]
        marks += [Mark(span.position, "", is_overhead=True) for span in (each.found.overhead if each.found else ())]
    if not legs:
        return Block("")
    drawing = route_map(
        legs,
        marks,
        fitting(outline, legs),
        shallow="shallower than the nearest leg",
        shoal="least depth on a leg, or hazard",
    )
    return Block("Where the shoals lie", drawing=drawing, note="Not for navigation. Shoals look larger than they are.")


def proposal_as_json(proposal: LegProposal) -> dict[str, Any]:
    old, new = _before_and_after(proposal)
    for each in (old, new):
        over = each["overhead"]
        each["overhead"] = over and {
            "name": over.name,
            "clearance_m": over.clearance,
            "reference_level_m": over.reference_level,
        }
    least, found = proposal.least, proposal.found
    return {
        "name": proposal.leg.name,
        "proposed_depth_m": proposal.depth,
        "old": old,
        "new": new,
        "least_depth_m": least and least.depth_m,
        "position": least and least.position._asdict(),
        "feature": least and least.feature,
        "reasons": proposal.reasons,
        "warnings": proposal.warnings,
        "needs": [f"{each.cause} {each.fix}" for each in proposal.wanting],
        "overhead": [*map(span_as_json, found.overhead if found else ())],
        "sources": [*map(file_as_json, found.sources if found else ())],
        "could_be_split": [{"distance_m": length_of(track), "least_depth_m": depth} for track, depth in proposal.offer],
        "parts": [*map(proposal_as_json, proposal.parts)],
    }
