"""Writes what was proposed into a route: in a draft of the register, or as a route file."""

import posixpath
from collections.abc import Sequence

from ukc.engine.vetting.names import LEG
from ukc.errors import InputError
from ukc.model.fields import plain_label
from ukc.model.outlines import Outline
from ukc.port.editing.drafts import Draft, path_of
from ukc.port.editing.long_form import Data
from ukc.port.editing.renaming import rename_in_notices, rename_in_rules
from ukc.port.editing.routes import about_other_depths, bring_up_to_date, waters, written_legs
from ukc.port.ports import PORT_FILE
from ukc.port.surveying.proposed import LegProposal
from ukc.port.surveying.readings import RouteReadings
from ukc.reading.yaml_writing import unshared
from ukc.surveys.outline_files import SUFFIX, read_outline, written_outline


def check_nothing_is_wanting(proposals: Sequence[LegProposal]) -> None:
    if problems := [problem for each in proposals for problem in each.wanting]:
        raise InputError(*problems)


def as_proposed(leg: Data, proposal: LegProposal) -> list[Data]:
    """The leg, or its parts. A key that was left blank in a route file stays, to be filled in."""
    found = []
    for each in proposal.parts or [proposal]:
        removed = {key for key, value in each.changes.items() if value is None}
        changed = {key: value for key, value in unshared(leg | each.changes).items() if key not in removed}
        found.append(dict(sorted(changed.items(), key=lambda item: item[0] == "depth_source")))
    return found


def new_outline(readings: RouteReadings, older: Outline | None) -> Outline | None:
    if readings.outline is None:
        return None
    is_charted = any(file.is_chart for each in readings.by_corridor.values() for file in each.sources)
    return read_outline(readings.outline, "the outline").over(older, is_charted=is_charted)


def accept_into(draft: Draft, route: str, proposals: Sequence[LegProposal], readings: RouteReadings) -> None:
    """A leg that several routes share is changed on all of them."""
    check_nothing_is_wanting(proposals)
    port, replacements = draft.port, {}
    all_waters = list(waters(port, draft.now).values())
    for proposal in (each for each in proposals if each.elsewhere and each.changes):
        for written in (written_legs(draft, name)[at] for name, at in proposal.elsewhere):
            replacements[id(written)] = as_proposed(bring_up_to_date(written, draft.now), proposal)
    for index, proposal in enumerate(each for each in proposals if not each.elsewhere):
        water = next(each for each in all_waters if (route, index) in each.places)
        for name, at in water.places if proposal.changes else ():
            twin, written = port.routes[name][at], written_legs(draft, name)[at]
            if (twin.track, twin.half_width) in ((proposal.leg.track, proposal.leg.half_width), (None, None)):
                own = {key: written_legs(draft, route)[index].get(key) for key in ("track", "half_width")}
                corridor = {key: value for key, value in own.items() if value}
                replacements[id(written)] = as_proposed(bring_up_to_date(written, draft.now) | corridor, proposal)
        if proposal.depth is not None and not proposal.parts:
            draft.advice += about_other_depths(draft, water, proposal.depth)
    lists = {id(legs): legs for legs in (written_legs(draft, name) for name in port.routes)}
    for legs, changed in [(e, [new for leg in e for new in replacements.get(id(leg), [leg])]) for e in lists.values()]:
        legs[:] = changed
    names = {plain_label(str(leg["name"])) for legs in lists.values() for leg in legs}
    for proposal in (each for each in proposals if each.parts):
        _follow_the_split(draft, proposal, old_name_stays=plain_label(proposal.leg.name) in names)
    if outline := new_outline(readings, port.outlines.get(route)):
        _keep_outline(draft, route, outline)


def _follow_the_split(draft: Draft, proposal: LegProposal, *, old_name_stays: bool) -> None:
    """Each rule and notice that names the leg comes to name every part."""
    for part in proposal.parts:
        stays = old_name_stays or part is not proposal.parts[-1]
        rename_in_notices(draft, proposal.leg.name, part.leg.name, old_name_stays=stays)
        rename_in_rules(draft, LEG, proposal.leg.name, part.leg.name, old_name_stays=stays)


def _keep_outline(draft: Draft, route: str, outline: Outline) -> None:
    """Another route that lies wholly on it gets it too, unless that has an outline of other bounds."""
    port, content = draft.port, written_outline(outline).encode()
    if (older := port.outlines.get(route)) and written_outline(older).encode() == content:
        return
    draft.put(file := draft.free_name("outlines", route, SUFFIX), content)
    for name, legs in port.routes.items():
        positions = [position for leg in legs for position in leg.track or ()]
        own = port.outlines.get(name)
        shares_it = own is None or (older and written_outline(own) == written_outline(older))
        if name == route or (positions and all(map(outline.frame.holds, positions)) and shares_it):
            entry = draft.port_file["routes"][name]
            home = path_of(entry["file"]) if "file" in entry else PORT_FILE
            entry.pop("outline", None)
            holder = draft.document(home) if "file" in entry else entry
            holder["outline"] = posixpath.relpath(file, posixpath.dirname(home) or ".")
