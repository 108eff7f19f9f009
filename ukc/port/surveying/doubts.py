"""What a person should know before taking a survey's depth."""

from collections.abc import Iterator
from datetime import date

from ukc.port.changes.sentences import MORE_WATER, Change
from ukc.port.surveying.legs import LegToSurvey
from ukc.port.surveying.proposed import LegProposal
from ukc.quantities.times import written_day
from ukc.surveys.findings import CorridorFindings, LeastDepth, about_depths_that_do_not_count

_SO_MUCH_DEEPER, _DEEP_CHANNEL_M = 2.5, 30.0


def doubt_the_new_depth(
    proposal: LegProposal, found: CorridorFindings, least: LeastDepth, files_read: set[str]
) -> None:
    leg = proposal.leg
    proposal.warnings += _about_the_survey(leg, found, least)
    for sentence in _about_what_it_replaces(leg, found, files_read):
        proposal.warnings.append(sentence)
        if leg.present_depth is not None and least.depth_m > leg.present_depth + 0.01:
            warning = f"{leg.name} gains depth. {sentence}"
            proposal.to_confirm.append(Change(warning, MORE_WATER, warning))


def _about_the_survey(leg: LegToSurvey, found: CorridorFindings, least: LeastDepth) -> Iterator[str]:
    charts = [each.name for each in found.sources if each.is_chart]
    if least.file not in charts and least.depth_m > _SO_MUCH_DEEPER * max(leg.present_depth or _DEEP_CHANNEL_M, 2):
        yield "It is far deeper than one would expect. Check the survey's unit."
    yield from about_depths_that_do_not_count(found)
    if found.just_outside:
        yield "Its depth is from just outside the corridor, since the survey's positions are not on WGS 84."
    if not found.surveyed:
        remedy = " Give it with the option 'surveyed'." if len(charts) < len(found.sources) else ""
        yield f"The date of its survey is not known.{remedy}"
    if not charts:
        yield "No chart covers it, so charted wrecks, structures and bridges were not looked for."


def _about_what_it_replaces(leg: LegToSurvey, found: CorridorFindings, files_read: set[str]) -> Iterator[str]:
    if found.surveyed and leg.surveyed and date.fromisoformat(found.surveyed) < leg.surveyed:
        yield f"This survey is older than the one that it replaces, of {written_day(leg.surveyed)}."
    if not (source := leg.depth_source):
        return
    read_now = {each.name: each for each in found.sources}
    if source.typed_by:
        yield f"Its present depth was typed by {source.typed_by}, who may have known more."
    elif source.files and source.files[0].name not in files_read:
        yield f"Its present depth is from {source.files[0].name}, which is not among these files."
    for then in (each for each in source.files if each.edition is not None and each.name in read_now):
        now = read_now[then.name]
        if (now.edition or 0, now.update or 0) < (then.edition or 0, then.update or 0):
            yield f"This {now.name} is older than the last one read, of edition {then.edition}, update {then.update}."


def date_of_the_survey(leg: LegToSurvey, found: CorridorFindings) -> str | None:
    """A survey that was read before does not grow younger."""
    known = {each.sha256 for each in (leg.depth_source.files if leg.depth_source else ())}
    if leg.surveyed and any(each.sha256 in known and not each.is_chart for each in found.sources):
        return min(filter(None, (leg.surveyed.isoformat(), found.surveyed)))
    return found.surveyed
