"""A notice: a shoal, a closed reach or a speed limit, with a start and an end."""

from datetime import datetime

from ukc.api.editing import notices, routes
from ukc.desk.editors.base import Editor, Typed, address
from ukc.desk.fields import YES_NO, Field, Section, values_in, with_what_was_typed


class NoticeEditor(Editor):
    about = "It applies to every ship that is on the leg between its start and its end, on any route."

    def prepare(self) -> None:
        self.title = f"The notice {self.of}" if self.of else "Post a notice"
        self._notice = notices.notice(self.draft, self.of, self.within) if self.of else {}

    def _fields(self) -> list[Field]:
        legs = dict.fromkeys(each.leg.name for each in routes.waters(self.draft.port, self.draft.now).values())
        return [
            Field("name", "Number or title", hint="4/2027, dredging"),
            Field("leg", "Leg", choices=tuple(legs) or ("",)),
            Field("from", f"Starts, {self.zone}", kind="moment"),
            Field("before", "Ends; empty if until further notice", kind="moment"),
            Field("depth", "A shoal: its least depth", self.length_unit),
            Field("closed", "The leg is closed", choices=YES_NO),
            Field("speed_limit", "Speed limit, through the water", "kn"),
        ]

    def values(self) -> dict[str, str]:
        found = values_in(self._notice, self._fields(), self.zone)
        now = datetime.fromtimestamp(self.draft.now, self.zone).replace(second=0, microsecond=0).isoformat()
        return (
            found if self.of else found | values_in({"from": now, "leg": self.within}, self._fields()[1:3], self.zone)
        )

    def with_others_changes(self, typed: Typed, as_shown: Typed) -> dict[str, str]:
        return super().with_others_changes(typed, as_shown) if self.of else dict(typed)

    def sections(self, typed: Typed) -> list[Section]:
        return [Section("", self._fields()[:4]), Section("What it says", self._fields()[4:], "Give one or more.")]

    def links(self) -> dict[str, str]:
        return {address("removal", what="notice", of=self.of, within=self.within): "Take it down"} if self.of else {}

    def apply(self, typed: Typed) -> None:
        given = with_what_was_typed(self._notice, self._fields(), typed, self.zone)
        notices.set_notice(self.draft, (self.of, self.within) if self.of else None, given)
