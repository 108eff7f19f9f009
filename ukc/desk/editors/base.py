"""What every form that changes the register has in common."""

from collections.abc import Mapping
from datetime import UTC, tzinfo
from urllib.parse import urlencode

from ukc.api import editing
from ukc.api.editing import Draft, Upload
from ukc.api.offices import Office
from ukc.api.ports import Port
from ukc.api.register import Proposal
from ukc.desk.fields import Section
from ukc.errors import InputError, Problem
from ukc.quantities.feet import FEET
from ukc.report.layout import Block

Typed = Mapping[str, str]
CHANGE = "/port/change"


def address(kind: str, **target: object) -> str:
    return f"{CHANGE}/{kind}?{urlencode(target)}".removesuffix("?")


class Editor:
    """One is made for each request, on the register's newest revision."""

    title = ""
    about = ""
    back = "/port"
    can_wait = False
    """Whether it offers a later date to take effect from."""
    opens_with_a_preview = False

    def __init__(self, office: Office, revision: int, target: Typed, by: str) -> None:
        self.office, self.revision, self.by = office, revision, by
        self.draft: Draft = editing.draft_of(office, revision)
        self.draft.author = by
        self.of, self.within, self.what = (target.get(key, "") for key in ("of", "within", "what"))
        """What is edited, what that belongs to, and for a removal its kind. `of` is empty for something new."""
        self.findings: list[Block] = []
        """How an uploaded file was read."""
        self.prepare()

    def prepare(self) -> None:
        """Finds what is edited, or raises a NotFoundError."""
        _ = self.draft.port

    @property
    def zone(self) -> tzinfo:
        return UTC if self.draft.is_first else self.draft.port.time_zone

    @property
    def length_unit(self) -> str:
        return "ft" if self.draft.port.form.units == FEET else "m"

    def values(self) -> dict[str, str]:
        """The form as the register fills it."""
        return {}

    def sections(self, typed: Typed) -> list[Section]:
        return []

    def links(self) -> dict[str, str]:
        """Other things to do from here, by their addresses."""
        return {}

    def beside(self, port: Port) -> list[Block]:
        """Shown beside the form, for the port as it is or as it would be."""
        return []

    def rearranged(self, typed: Typed, step: str) -> dict[str, str]:
        return dict(typed)

    def with_others_changes(self, typed: Typed, as_shown: Typed) -> dict[str, str]:
        """Where the form was filled from an earlier revision, each field that was left alone follows the newest."""
        return dict(typed) | {key: text for key, text in self.values().items() if typed.get(key) == as_shown.get(key)}

    def apply(self, typed: Typed) -> None:
        raise NotImplementedError

    def propose(self, typed: Typed) -> Proposal:
        self.apply(typed)
        return editing.propose(self.office, self.draft, self.revision)

    def placed(self, problem: Problem, typed: Typed) -> Problem:
        """With the name of the field that it belongs beside, where that is not its own."""
        return problem

    def upload(self, typed: Typed) -> Upload:
        if found := editing.held_upload(self.office, typed.get("held", ""), typed.get("held_name", "")):
            return found
        raise InputError(Problem("There is no file.", "Choose one.", field="file"))
