"""Edits the port in the register. A draft is changed, proposed, looked at, and only then saved."""

import time
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import lru_cache, partial
from pathlib import PurePath

from ukc.api.register import try_letterhead
from ukc.api.tides import TideUpload
from ukc.engine.vetting.findings import PolicyFinding as PolicyFinding
from ukc.errors import BadValueError, InputError, Problem
from ukc.model.curves import Curve as Curve
from ukc.model.fields import printable
from ukc.model.validation import validated
from ukc.office.issuing import Office
from ukc.office.register import Proposal
from ukc.plugins.catalogue import installed_catalogue
from ukc.port.changes.notices import notice_in_words as notice_in_words
from ukc.port.changes.sentences import Wording as Wording
from ukc.port.changes.tides import period_in_words as period_in_words
from ukc.port.editing import (
    details as details,
    notices as notices,
    policies as policies,
    routes as routes,
    ships as ships,
    stations as stations,
)
from ukc.port.editing.drafts import Draft as Draft
from ukc.port.editing.long_form import Data as Data, in_long_form
from ukc.port.editing.merging import undone
from ukc.port.policies import PolicyFile as PolicyFile
from ukc.port.policy_check import check_policy
from ukc.port.policy_tests import CaseResult, tests_of, tried_cases
from ukc.port.ports import Port
from ukc.port.route_import.importing import route_in
from ukc.port.route_import.route_files import ImportedRoute
from ukc.port.ship_tables import read_ship_table
from ukc.reading.stored_files import StoredFolder
from ukc.reading.yaml_files import read_yaml
from ukc.report.html import Letterhead
from ukc.tides.curve_files import read_current, read_tide
from ukc.tides.options import SeriesOptions, TideOptions


def draft_of(office: Office, number: int) -> Draft:
    """Of a revision, or with 0 of a port that is yet to be set up."""
    if not number:
        return Draft(StoredFolder(), None)
    return Draft(office.register.folder(number), partial(office.register.port_at, number))


def propose(office: Office, draft: Draft, follows: int) -> Proposal:
    return replace(office.register.propose(draft.finished(), follows), takes_effect=draft.starts)


def propose_undoing(office: Office, number: int, follows: int) -> Proposal:
    register = office.register
    if number == 1:
        raise InputError(Problem("The first revision cannot be undone.", "Change what is wrong in it."))
    after = register.folder(number)
    without = undone(register.folder(number - 1), after, register.folder(follows))
    if not (proposal := register.propose(without, follows)).changes:
        cause = "There is nothing left to undo. What it changed has since been undone, renamed or removed."
        raise InputError(Problem(cause, "Look at the later revisions, or make the change by hand."))
    return replace(proposal, undoes=number)


@dataclass(frozen=True)
class Upload:
    name: str
    content: bytes


def hold_upload(office: Office, content: bytes) -> str:
    return office.register.store.hold_upload(content)


def held_upload(office: Office, ticket: str, name: str) -> Upload | None:
    content = office.register.store.upload(ticket) if ticket else None
    return None if content is None else Upload(printable(PurePath(name.replace("\\", "/")).name) or "upload", content)


def read_route(upload: Upload, route: str | None, sheet: str | None) -> ImportedRoute:
    return route_in(upload.content, upload.name, route, sheet)


def take_in_ships(draft: Draft, upload: Upload, unit: str | None, sheet: str | None) -> list[str]:
    """Gives what was passed over."""
    facts = [name for each in draft.port.policies for name in each.policy.facts]
    table = read_ship_table(upload.content, upload.name, unit=unit, sheet=sheet, facts=facts)
    ships.take_in_ships(draft, table.rows, upload.name)
    return table.passed_over


def take_in_tide(draft: Draft, station: str, upload: Upload, options: Data, by: str, *, is_new: bool) -> TideUpload:
    port = draft.port
    reader = None if is_new else port.form.tide_stations[station].reader
    given = validated(TideOptions, {**options, "reader": reader})
    tide = read_tide(upload.content, upload.name, given, installed_catalogue(), port.form.chart_datum)
    if is_new:
        stations.add_station(draft, stations.TIDE, station, upload.name, upload.content, options)
    else:
        stations.accept_curve(draft, station, tide.curve, upload.content, by)
    return TideUpload(port, station, upload.name, upload.content, tide)


def take_in_current(draft: Draft, station: str, upload: Upload, options: Data, by: str, *, is_new: bool) -> Curve:
    curve = read_current(upload.content, upload.name, validated(SeriesOptions, options), installed_catalogue())
    if is_new:
        stations.add_station(draft, stations.CURRENT, station, upload.name, upload.content, options)
    else:
        stations.accept_curve(draft, station, curve, upload.content, by)
    return curve


def take_in_logo(draft: Draft, upload: Upload) -> None:
    letterhead = Letterhead(StoredFolder().changed({"The logo": upload.content}) / "The logo")
    try:
        image = letterhead.logo_image()
        try_letterhead(letterhead)
    except InputError as error:
        raise InputError(Problem(error.problems[0].cause, "Choose a PNG, JPEG or SVG.", field="file")) from None
    assert image
    details.set_logo(draft, "." + image[0].removeprefix("image/").removesuffix("+xml"), upload.content)


def adopt_policy(draft: Draft, shipped: str, name: str) -> None:
    policies.adopt(draft, shipped, name, installed_catalogue())


@dataclass(frozen=True)
class PolicyReview:
    findings: list[PolicyFinding]
    cases: list[CaseResult]
    titles_of_cases: list[str]
    """Also where the cases cannot be tried, so that the one at fault can be corrected."""
    unreadable: list[PolicyFinding] = field(default_factory=list)
    """Why they cannot be."""


@lru_cache(maxsize=32)
def review_of(port: Port, path: str) -> PolicyReview:
    """What `ukc policy check` and `ukc policy test` say of one of the port's policies."""
    catalogue, own = installed_catalogue(), next(each for each in port.policies if str(each.path) == path)
    try:
        cases = [each.result for each in tried_cases(own, catalogue)] if tests_of(own.path).exists() else []
        return PolicyReview(check_policy(own.path, port, catalogue, time.time()), cases, [each.title for each in cases])
    except InputError as error:
        findings = [PolicyFinding(None, f"The test cases cannot be tried. {e.cause}", e.fix) for e in error.problems]
    titles = []
    with suppress(InputError, BadValueError, AttributeError, TypeError, KeyError):
        titles = [" ".join(each["title"].split()) for each in in_long_form(read_yaml(tests_of(own.path)).data)["cases"]]
    return PolicyReview(findings, [], titles, findings)
