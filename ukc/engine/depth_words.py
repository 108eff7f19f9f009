"""Where a leg's depth came from, in words."""

from ukc.model.depth_sources import SourceFile
from ukc.model.leg import Leg

SHORT_DIGEST = 16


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
