"""Every change to the register goes this way: a form, a preview, and then a signed revision."""

import json
import re
import time
from contextlib import suppress
from dataclasses import dataclass, field, replace
from hashlib import sha256

from fastapi import APIRouter, HTTPException, Request, Response
from starlette.datastructures import UploadFile

from ukc.api import editing, register
from ukc.api.accounts import Account
from ukc.api.rechecks import UpcomingTransit
from ukc.api.register import Proposal
from ukc.desk.access import Form, Who
from ukc.desk.editors import EDITORS
from ukc.desk.editors.base import CHANGE, Editor, Typed
from ukc.desk.fields import Field, stored
from ukc.desk.port_pages import steps_of_setting_up
from ukc.desk.rendering import by_field, page, see, texts
from ukc.desk.state import Desk, TheDesk
from ukc.errors import ConflictError, InputError, NotFoundError, Problem, option_named_in, with_options_called
from ukc.quantities.times import read_moment

router = APIRouter()
_TARGET = ("of", "within", "what")
_NOT_PART_OF_THE_CHANGE = ("reason", "confirm", "step", "shown", "base")
_TAKES_EFFECT = Field("takes_effect", "Takes effect later, in port time", kind="moment")
_LOOK_AGAIN = "Nothing was saved, because this is not what was last shown. Look it over, and save it again."


@dataclass(frozen=True)
class Preview:
    proposal: Proposal
    failing: list[UpcomingTransit]
    fingerprint: str


@dataclass
class _Sheet:
    """What is on the page."""

    editor: Editor
    typed: dict[str, str]
    problems: list[Problem] = field(default_factory=list)
    preview: Preview | None = None
    meanwhile: list[register.Revision] = field(default_factory=list)
    """Others' revisions since the form was filled in."""


def _editor(desk: Desk, kind: str, revision: int, target: Typed, account: Account) -> Editor:
    if kind not in EDITORS:
        raise HTTPException(404, "There is no such page.")
    if desk.port_file:
        raise ConflictError(Problem("This port is kept in files, so changes are made in the files.", ""))
    return EDITORS[kind](desk.office, revision, target, account.name)


@router.get(CHANGE + "/{kind}")
def change_page(request: Request, desk: TheDesk, kind: str, account: Who) -> Response:
    asked = texts(request.query_params)
    editor = _editor(desk, kind, register.last_revision(desk.office), asked, account)
    sheet = _Sheet(
        editor, editor.values() | asked | ({"reason": "Setting up the port"} if _is_setting_up(desk) else {})
    )
    if editor.opens_with_a_preview or not editor.sections(sheet.typed):  # there is nothing to fill in first
        _look_at(sheet)
    return _page(request, sheet)


def _is_setting_up(desk: Desk) -> bool:
    return not all(each.is_done for each in steps_of_setting_up(desk.last_port))


@router.post(CHANGE + "/{kind}")
def make_a_change(request: Request, desk: TheDesk, kind: str, form: Form, account: Who) -> Response:
    typed = {key: text.replace("\r\n", "\n") for key, text in texts(form).items()}
    newest, step = register.last_revision(desk.office), typed.pop("step", "preview")
    base = int(text) if (text := typed.get("base", "")).isdecimal() and len(text) < 10 else 0
    meanwhile = register.history(desk.office, max(base + 1, newest - 20), newest)
    if step == "save" and (twin := [each for each in meanwhile if each.request_key == typed.get("shown", "")]):
        return see(f"/port/history?saved={twin[0].number}")  # the button was pressed twice
    sheet = _Sheet(_editor(desk, kind, newest, typed, account), typed, meanwhile=meanwhile)
    if isinstance(sent := form.get("file"), UploadFile) and sent.size:
        typed |= {"held": editing.hold_upload(desk.office, sent.file.read()), "held_name": sent.filename or ""}
    if base < newest:
        with suppress(NotFoundError):  # then nothing that was typed came from the register
            sheet.typed = sheet.editor.with_others_changes(typed, _editor(desk, kind, base, typed, account).values())
    if step not in ("preview", "save"):
        try:
            sheet.typed = sheet.editor.rearranged(sheet.typed, step)
        except InputError as error:
            sheet.problems += error.problems
        return _page(request, sheet)
    _look_at(sheet)
    if step == "save" and sheet.preview and (revision := _save(desk, sheet, account)):
        return see(f"{'/port' if _is_setting_up(desk) or base == 0 else sheet.editor.back}?saved={revision}")
    return _page(request, sheet)


def _look_at(sheet: _Sheet) -> None:
    editor, typed = sheet.editor, sheet.typed
    try:
        if text := typed.get(_TAKES_EFFECT.name):
            editor.draft.starts = read_moment(stored(text, _TAKES_EFFECT, editor.zone))
            if editor.draft.starts.timestamp() <= time.time() or not editor.can_wait:
                cause = "This is not in the future." if editor.can_wait else "This change cannot wait."
                raise InputError(
                    Problem(cause, "For a change that takes effect now, leave it empty.", field="takes_effect")
                )
        proposal = editor.propose(typed)
        if not proposal.changes:
            raise InputError(Problem("Nothing would change.", "The port is like this already."))
    except InputError as error:
        sheet.problems += error.problems
        return
    failing = register.clearances_that_would_fail(editor.office, proposal)
    seen = [
        editor.revision,
        editor.by,
        sorted((key, text) for key, text in typed.items() if text and key not in _NOT_PART_OF_THE_CHANGE),
        [each.sentence for each in proposal.changes],
        [each.listing.id for each in failing],
    ]
    sheet.preview = Preview(proposal, failing, sha256(json.dumps(seen).encode()).hexdigest())


def _save(desk: Desk, sheet: _Sheet, account: Account) -> int | None:
    assert sheet.preview
    proposal, typed = sheet.preview.proposal, sheet.typed
    if typed.get("shown") != sheet.preview.fingerprint:
        typed.pop("confirm", None)
        sheet.problems += [] if sheet.meanwhile else [Problem(_LOOK_AGAIN, "")]
        return None
    if not proposal.is_confirmed_by(typed.get("confirm", "")):
        fix = f"If it is right, type “{proposal.words_to_confirm}”."
        sheet.problems.append(Problem("Nothing was saved, since this must be confirmed.", fix, field="confirm"))
        return None
    try:
        revision = register.save(
            desk.office,
            replace(proposal, request_key=sheet.preview.fingerprint),
            by=account.name,
            reason=typed.get("reason", ""),
            confirmed=typed.get("confirm", ""),
        )
    except InputError as error:
        sheet.problems += error.problems
        return None
    return revision.number


def _in_a_forms_words(problem: Problem, sheet: _Sheet, labels: dict[str, str]) -> Problem:
    """Nobody wrote the register's files, so their names and lines would mean nothing."""
    problem = sheet.editor.placed(problem, sheet.typed)
    option, is_in_an_upload = option_named_in(problem.fix), problem.file == sheet.typed.get("held_name")
    fix = problem.fix.replace("under 'zones' in the port file", "among the zones, under Port and then Details")
    if re.match(r"Add '\w+:'", fix) and (is_in_an_upload or problem.field in labels):
        fix = "Fill it in."
    fix = with_options_called(fix, {name: f"the field “{label}”" for name, label in labels.items()})
    if problem.file and is_in_an_upload and not problem.cause.startswith("Line "):
        place = ", ".join(filter(None, (f"Line {problem.line}" if problem.line else "", problem.field)))
        cause = f"{place}: {problem.cause}" if place else problem.cause
        return Problem(cause, fix, field=option if option in labels else "file")
    return Problem(problem.cause, fix, field=problem.field if problem.field in labels else None)


def _page(request: Request, sheet: _Sheet) -> Response:
    editor, preview = sheet.editor, sheet.preview
    sections = editor.sections(sheet.typed)
    labels = {each.name: each.label for section in sections for each in (*section.fields, *section.more)}
    labels |= dict.fromkeys(("reason", "confirm", *([_TAKES_EFFECT.name] if editor.can_wait else ())), "")
    kept = {key: sheet.typed.get(key, "") for key in (*_TARGET, "held", "held_name")}
    port = preview.proposal.port if preview else request.app.state.desk.last_port
    return page(
        request,
        "change",
        409 if sheet.meanwhile else 422 if sheet.problems else 200,
        editor=editor,
        sections=sections,
        values=sheet.typed,
        errors=by_field((_in_a_forms_words(each, sheet, labels) for each in sheet.problems), labels),
        kept=kept | {"base": editor.revision, "shown": preview.fingerprint if preview else ""},
        preview=preview,
        takes_effect=_TAKES_EFFECT,
        meanwhile=sheet.meanwhile,
        beside=editor.beside(port) if port else [],
    )
