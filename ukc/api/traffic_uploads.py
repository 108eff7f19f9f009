"""A day's traffic that is uploaded, looked over, and then issued row by row."""

from dataclasses import dataclass

from ukc.api.issuing import SigningRequest, Stored, fingerprint, issue
from ukc.api.plans import PreparedTransit, slips_in
from ukc.api.rechecks import twins_of
from ukc.api.traffic import passed_over_in_words, warnings_on
from ukc.api.traffic_history import REQUEST_PREFIX, issued_for_this_row, revocations_near
from ukc.api.weather import last_weather
from ukc.archive.entries import Listing, plain_ship_name
from ukc.engine.assess import departure_of
from ukc.engine.windows import HOLDS_AT_MOST
from ukc.errors import InputError, Problem, bad_input
from ukc.model.fields import printable
from ukc.office.gauges.counting import gauges_now, on_the_gauges
from ukc.office.issuing import Office
from ukc.plugins.catalogue import installed_catalogue
from ukc.port.ports import Port
from ukc.port.traffic import read_traffic
from ukc.quantities.times import DateOrder

MOST_ROWS = 100


@dataclass(frozen=True)
class Row:
    line: int
    ship: str
    plan: PreparedTransit | None
    problems: tuple[Problem, ...]
    doubts: list[str]
    """A row that has any is issued only if somebody chooses to."""


@dataclass(frozen=True)
class Upload:
    rows: list[Row]
    warnings: list[str]
    passed_over: list[str]


@dataclass(frozen=True)
class History:
    """What the archive holds for a row."""

    issued_as: Listing | None
    twins: list[Listing]
    revocations: list[str]


def hold(office: Office, content: bytes) -> str:
    return office.register.store.hold_upload(content)


def read_held(
    office: Office,
    port: Port | None,
    ticket: str,
    name: str,
    timezone: str | None,
    dates: DateOrder | None,
    sheet: str | None,
) -> Upload:
    if port is None:
        raise bad_input("A table of transits needs its port.", "Set the port up first.")
    if (content := office.register.store.upload(ticket)) is None:
        raise InputError(Problem("There is no file, or it was uploaded over a day ago.", "Choose one.", field="file"))
    table = read_traffic(content, printable(name) or "upload", port, installed_catalogue(), timezone, dates, sheet)
    if len(table.rows) > MOST_ROWS:
        cause = f"This has {len(table.rows):,} transits, and the desk takes {MOST_ROWS} at a time."
        raise InputError(Problem(cause, "Split the file.", field="file"))
    weather, gauges, rows = last_weather(office, port), gauges_now(office.archive.database, port), []
    for row in table.rows:
        if (transit := row.transit) is None:
            rows.append(Row(row.line, row.ship, None, row.problems, []))
            continue
        plan = PreparedTransit(on_the_gauges(transit, gauges), port).in_weather(weather)
        doubts = slips_in(plan) + [
            f"Line {other.line} is for the same ship at about the same time."
            for other in table.rows
            if other.transit
            and other.line != row.line
            and plain_ship_name(other.ship) == plain_ship_name(row.ship)
            and abs(departure_of(other.transit) - departure_of(transit)) <= HOLDS_AT_MOST
        ]
        rows.append(Row(row.line, row.ship, plan, (), doubts))
    return Upload(rows, warnings_on(table), passed_over_in_words(table.passed_over))


def history_of(office: Office, plan: PreparedTransit) -> History:
    if stored := issued_for_this_row(office, plan.assessed):
        return History(office.fetch(stored.record.id)[0], [], [])
    return History(None, twins_of(office, plan), revocations_near(office, plan.assessed))


def issue_row(
    office: Office, plan: PreparedTransit, *, by: str, supersedes: str | None, despite_register: bool
) -> Stored:
    return issue(
        office,
        plan,
        by=by,
        request=SigningRequest(REQUEST_PREFIX + fingerprint(plan)),
        supersedes=supersedes,
        reason="A later table of traffic replaces it." if supersedes else None,
        despite_register=despite_register,
    )
