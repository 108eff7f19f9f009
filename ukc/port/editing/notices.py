"""Posts, changes and takes down notices."""

from ukc.errors import InputError, Problem
from ukc.model.fields import plain_label
from ukc.model.validation import validated
from ukc.port.changes.notices import is_no_shoal
from ukc.port.editing.drafts import Draft, gone
from ukc.port.editing.long_form import Data
from ukc.port.notices import Notice
from ukc.reading.yaml_writing import unshared


def _place_of(draft: Draft, name: str, leg: str) -> int:
    for index, each in enumerate(draft.port.form.notices):
        if (each.name, each.leg) == (name, leg):
            return index
    raise gone("notice", name)


def notice(draft: Draft, name: str, leg: str) -> Data:
    found: Data = unshared(draft.port_file.get("notices", [])[_place_of(draft, name, leg)])
    return found


def set_notice(draft: Draft, was: tuple[str, str] | None, given: Data) -> None:
    new = validated(Notice, given)
    others = {(plain_label(e.name), plain_label(e.leg)) for e in draft.port.form.notices if (e.name, e.leg) != was}
    if (plain_label(new.name), plain_label(new.leg)) in others:
        raise InputError(Problem("Another notice for this leg has this title.", "Choose another.", field="name"))
    if cause := is_no_shoal(new, draft.port):
        raise InputError(Problem(cause, "Check the depth and its unit.", field="depth"))
    if was is None and new.has_ended(draft.now):
        raise InputError(Problem("This is in the past.", "Check the date.", field="before"))
    notices = draft.port_file.setdefault("notices", [])
    if was:
        notices[_place_of(draft, *was)] = given
    else:
        notices.append(given)


def remove_notice(draft: Draft, name: str, leg: str) -> None:
    place = _place_of(draft, name, leg)
    del draft.port_file["notices"][place]


def remove_ended_notices(draft: Draft) -> None:
    pairs = zip(draft.port_file.get("notices", []), draft.port.form.notices, strict=True)
    draft.port_file["notices"] = [data for data, each in pairs if not each.has_ended(draft.now)]
