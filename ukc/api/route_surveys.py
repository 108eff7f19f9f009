"""Takes a route's depths from charts and surveys: read, propose, and then accept."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ukc.engine.plain_words import listed
from ukc.errors import BadValueError, InputError, Problem, bad_input, quoted, suggest
from ukc.model.base import with_plain_keys
from ukc.model.depths import Sounding
from ukc.model.fields import plain_label, read_path
from ukc.model.outlines import Outline
from ukc.model.validation import validated
from ukc.port.editing.drafts import Draft, typed_name
from ukc.port.editing.long_form import Data
from ukc.port.editing.routes import legs_of
from ukc.port.surveying.accepting import (
    accept_into as accept_into,
    as_proposed,
    check_nothing_is_wanting,
    new_outline as new_outline,
)
from ukc.port.surveying.legs import LegElsewhere, LegToSurvey, legs_elsewhere, legs_to_survey
from ukc.port.surveying.proposals import proposals_elsewhere, proposals_for
from ukc.port.surveying.proposed import Choices as Choices, LegProposal as LegProposal, legs_and_parts
from ukc.port.surveying.readings import (
    RouteReadings as RouteReadings,
    check_has_corridors as check_has_corridors,
    read_along,
)
from ukc.quantities.feet import lengths_in
from ukc.reading.storage import check_absent, write_file
from ukc.reading.text import decode, read_file
from ukc.reading.yaml_files import LARGEST_DOCUMENT, parse_yaml
from ukc.reading.yaml_writing import as_yaml
from ukc.surveys.apart import Progress, Reader
from ukc.surveys.outline_files import SUFFIX, outline_in, written_outline
from ukc.surveys.request import Request, Stated

if TYPE_CHECKING:
    from ukc.api.offices import Office
    from ukc.api.rechecks import UpcomingTransit
    from ukc.api.register import Proposal


@dataclass(frozen=True)
class RouteToSurvey:
    name: str
    written: list[Data]
    """Its legs, as its file has them."""
    legs: list[LegToSurvey]
    outline: Outline | None
    datum: str | None
    units: str
    draft: Draft | None = None
    """Of its port, if it was named as one of a port's."""
    others: Sequence[LegElsewhere] = ()
    comments: str = ""
    """Those at the top of its file."""


def route_in_a_file(path: Path, datum: str | None, units: str) -> RouteToSurvey:
    text = decode(read_file(path, LARGEST_DOCUMENT), str(path))
    document = parse_yaml(text, str(path))
    try:
        data = with_plain_keys(document.data) if isinstance(document.data, dict) else {"legs": document.data}
        if not isinstance(data.get("legs"), list) or not all(isinstance(each, dict) for each in data["legs"]):
            fix = "Name a route file, which 'ukc route import' makes from an ECDIS route; or one of the port's routes."
            raise BadValueError("This does not list the legs of a route.", fix)
        if others := sorted(data.keys() - {"legs", "outline"}):
            raise BadValueError(f"A route file has no key {quoted(others[0])}.", "It has only 'legs' and 'outline'.")
        written = [with_plain_keys(each) for each in data["legs"]]
        beside = path.parent / read_path(data["outline"]) if data.get("outline") else None
    except BadValueError as error:
        raise InputError(error.at(str(path))) from None
    if document.problems:
        raise InputError(*document.problems)
    outline = outline_in(beside) if beside else None
    comments = "".join(re.findall(r"\A(?:#.*\n)*", text))
    return RouteToSurvey(
        path.stem, written, legs_to_survey(written, document), outline, datum, units, comments=comments
    )


def route_in_a_draft(draft: Draft, name: str) -> RouteToSurvey:
    port = draft.port
    if not (found := [each for each in port.routes if plain_label(each) == plain_label(name)]):
        raise bad_input(f"{quoted(name)} is neither a file nor one of the port's routes.", suggest(name, port.routes))
    written, outline = legs_of(draft, found[0]), port.outlines.get(found[0])
    legs = legs_to_survey(written)
    others = legs_elsewhere(port, legs, draft.now)
    return RouteToSurvey(found[0], written, legs, outline, port.form.chart_datum, port.form.units, draft, others)


def proposals_of(route: RouteToSurvey, readings: RouteReadings, choices: Choices) -> list[LegProposal]:
    """For its own legs, and then for any leg of another route on which less depth was found."""
    with lengths_in(route.units):
        return [*proposals_for(route.legs, readings, choices), *proposals_elsewhere(route.others, readings, choices)]


def with_their_doubts(proposal: "Proposal", proposals: Sequence[LegProposal]) -> "Proposal":
    doubts = [doubt for each in legs_and_parts(proposals) for doubt in each.to_confirm]
    return replace(proposal, changes=[*proposal.changes, *doubts]) if proposal.changes else proposal


def draft_of_a_port_file(path: Path) -> Draft:
    """It is never saved, and serves to try the clearances on."""
    from ukc.plugins.catalogue import installed_catalogue
    from ukc.port.documents import gathered
    from ukc.port.ports import PORT_FILE, read_port

    folder = gathered(read_port(path, installed_catalogue()), installed_catalogue())
    return Draft(folder, cache(lambda: read_port(folder / PORT_FILE, installed_catalogue())))


def clearances_lost_by(office: "Office", draft: Draft) -> list["UpcomingTransit"]:
    from ukc.api.register import clearances_lost
    from ukc.plugins.catalogue import installed_catalogue
    from ukc.port.ports import PORT_FILE, read_port

    return clearances_lost(office, draft.port, read_port(draft.finished() / PORT_FILE, installed_catalogue()))


def read_for_route(
    reader: Reader,
    route: RouteToSurvey,
    files: Sequence[object],
    newer: Sequence[object],
    options: Mapping[str, Any],
    progress: Progress | None,
    *,
    with_parts: bool,
    folder: Path | None = None,
) -> RouteReadings:
    """`options` are as `read_options` gives them. `folder` is where the files' paths start from."""
    stated = Stated(**{key: value for key, value in options.items() if key in Stated.__annotations__})
    request = Request([*map(str, files)], [], stated, [*map(str, newer)], route.datum, folder=str(folder or Path.cwd()))
    others = [each.leg for each in route.others]
    return read_along(route.legs, others, options.get("half_width"), reader, request, progress, with_parts=with_parts)


def leg_named(route: RouteToSurvey, name: str, option: str) -> str:
    names = [each.name for each in route.legs]
    if found := [each for each in names if each == name] or [e for e in names if plain_label(e) == plain_label(name)]:
        return found[0]
    raise InputError(Problem(f"The route has no leg {quoted(name)}.", suggest(name, names), field=option))


def typed_depth(text: str, field: str) -> float:
    try:
        return validated(Sounding, {"depth": text}).depth
    except InputError as error:
        raise InputError(Problem(error.problems[0].cause, error.problems[0].fix, field=field)) from None


def choices_from(
    route: RouteToSurvey,
    options: Mapping[str, Any],
    only: Sequence[str],
    split: Sequence[str],
    typed: Sequence[str],
    by: str,
) -> Choices:
    """Each of `typed` is a leg's name, an equals sign and a depth."""
    depths = {}
    for text in typed:
        name, sign, depth = text.rpartition("=")
        if not (sign and by.strip()):
            fix = "Write it as in 'The Bar=8.1 m', and give your name with the option 'by'."
            raise InputError(
                Problem("A typed depth needs its leg, and the name of who vouches for it.", fix, field="typed")
            )
        depths[leg_named(route, name.strip(), "typed")] = typed_depth(depth, "typed")
    chosen = {leg_named(route, each, "leg") for each in only}
    author = typed_name(by, "by") if depths else ""
    return Choices(
        left_out=[each.name for each in route.legs if chosen and each.name not in chosen],
        split=[leg_named(route, each, "split") for each in split],
        typed=depths,
        by=author,
        clearance_level=options.get("clearance_level"),
        catzoc=options.get("catzoc"),
    )


def outline_beside(out: Path) -> Path:
    return out.with_name(out.stem + SUFFIX)


def check_can_write(out: Path) -> None:
    check_absent([out, outline_beside(out)])


def write_route(
    out: Path, route: RouteToSurvey, proposals: Sequence[LegProposal], readings: RouteReadings
) -> list[str]:
    """Nothing is overwritten. It gives what is still to be done."""
    check_nothing_is_wanting(proposals)
    check_can_write(out)
    own = [each for each in proposals if not each.elsewhere]
    legs = [new for leg, each in zip(route.written, own, strict=True) for new in as_proposed(leg, each)]
    data: Data = {"legs": legs}
    if outline := new_outline(readings, route.outline) or route.outline:
        data = {"outline": write_file(outline_beside(out), written_outline(outline)).name} | data
    write_file(out, route.comments.encode() + re.sub(rb"(?m): null$", b":", as_yaml(data)))
    to_do = [f"Name it under 'routes' in the port file{f', in place of {route.name}' if route.draft else ''}."]
    for key, others in (("depth", ()), ("channel", ("duration",)), ("tide", ("water_level",))):
        if lacking := [leg["name"] for leg in legs if not any(leg.get(each) for each in (key, *others))]:
            to_do.append(f"Fill in the {key} of {'every leg' if len(lacking) == len(legs) else listed(lacking)}.")
    if split := [each.leg.name for each in proposals if each.parts]:
        to_do.append(f"A rule or a notice that names {listed(split)} must now name each part.")
    to_do += [doubt.warning for each in own for doubt in each.to_confirm]
    to_do += [
        f"Less depth or less room overhead was found on {each.leg.name}, which this file does not change."
        for each in proposals
        if each.elsewhere
    ]
    if route.draft and len(route.draft.port.routes) > 1:
        to_do.append("Other routes that share its legs keep their old depths until you survey them too.")
    return to_do
