"""Where a leg's depth came from."""

from typing import Annotated

from pydantic import Field

from ukc.errors import Conflict
from ukc.model.base import Conflicts, Model
from ukc.model.depths import Depth
from ukc.model.fields import LatitudeAndLongitude, Name, Prose, count
from ukc.quantities.tracks import Track, corridor_digest


class SourceFile(Model):
    name: Name = Field(description="the chart's or survey's file")
    sha256: Name = Field(description="its digest; a cell's is of its base file and updates, joined in order")
    edition: Annotated[int, count(0, 10**6)] | None = Field(None, description="a cell's edition")
    update: Annotated[int, count(0, 999)] | None = Field(None, description="the last update that was applied")


class DepthSource(Model):
    depth: Depth = Field(description="the depth that it vouches for; any other on the leg counts as typed")
    corridor: Name | None = Field(None, description="a digest of the track and half-width that were searched")
    files: list[SourceFile] = Field([], description="all that were read there; the first has the least depth")
    feature: Name | None = Field(None, description="what sets the least depth")
    position: LatitudeAndLongitude | None = Field(None, description="where that lies")
    datum: Name | None = Field(None, description="the vertical datum of the files")
    typed_by: Name | None = Field(None, description="in place of files: who typed the depth")
    despite: Prose | None = Field(None, description="what a survey said, where the depth was typed in spite of it")

    def check_origin(self) -> Conflicts:
        found = (self.files, self.feature, self.position, self.datum)
        is_from_files = all((self.corridor, *found))
        is_typed = bool(self.typed_by or (self.corridor and not any(found)))
        if is_from_files == is_typed:
            yield Conflict((), "This source is not as ukc wrote it.", "Remove it, or read the surveys again.")

    def replaced_by(self, depth: float) -> "DepthSource | None":
        """For a typed depth that takes effect later. Only the corridor stays, since ships must still keep within it."""
        return DepthSource.model_construct(depth=depth, corridor=self.corridor) if self.corridor else None

    def vouches_for(self, depth: float | None, track: Track | None, half_width: float | None) -> bool:
        is_of_this_corridor = bool(track and half_width and self.corridor == corridor_digest(track, half_width))
        return self.depth == depth and (is_of_this_corridor or self.corridor is None)
