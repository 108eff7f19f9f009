"""Where a leg's depth came from, and what it does not allow for, in words."""

from collections.abc import Sequence

from ukc.model.dangers import Danger, least_depth_first
from ukc.model.depth_sources import SourceFile
from ukc.model.leg import Leg
from ukc.quantities.figures import figure

SHORT_DIGEST = 16
_MOST_DANGERS_NAMED = 2


def file_in_words(file: SourceFile) -> str:
    issue = "" if file.edition is None else f", edition {file.edition}, update {file.update or 0}"
    return f"{file.name}{issue} (SHA-256 {file.sha256[:SHORT_DIGEST]})"


def source_in_words(leg: Leg) -> str:
    """It follows "its depth is"."""
    source = leg.source_of_depth
    if source is None:
        return "typed, and no longer that of its survey" if leg.depth_source and leg.depth_source.files else "typed"
    origin = f"typed by {source.typed_by}" if source.typed_by else "typed"
    if source.files and source.position:
        origin = f"from {file_in_words(source.files[0])}: {source.feature} at {source.position.as_on_a_chart}"
    return f"{origin}. {source.despite}".removesuffix(".") if source.despite else origin


def danger_in_words(danger: Danger) -> str:
    what = danger.feature if danger.depth is None else figure(danger.depth, "m", "down")
    room = "" if danger.clearance is None else f", with a clearance of {figure(danger.clearance, 'm', 'down')}"
    return f"{danger.file} has {what} at {danger.position.as_on_a_chart}{room}"


def dangers_in_words(dangers: Sequence[Danger]) -> str:
    ordered = least_depth_first(dangers)
    named, others = ordered[:_MOST_DANGERS_NAMED], ordered[_MOST_DANGERS_NAMED:]
    return "; ".join([*map(danger_in_words, named), *([f"and {len(others)} more"] if others else [])])


def not_allowed_for(leg: Leg, *times: float) -> str:
    """A clause about the water, or nothing. What is overhead refers her instead."""
    standing = [danger for time in times for danger in leg.dangers_at(time)]
    dangers = [each for each in leg.dangers if each in standing and not each.overhead]
    return f"the depth that is counted may not hold: {dangers_in_words(dangers)}" if dangers else ""


def danger_notes(legs: Sequence[Leg], start: float, end: float) -> list[str]:
    """Of any time in a period."""
    clauses = ((leg, not_allowed_for(leg, start, *(e for e in leg.depth_changes if start < e <= end))) for leg in legs)
    return [f"On {leg.name}, {clause}." for leg, clause in clauses if clause]
