"""A day's traffic: one result for each row of a table."""

import warnings
from collections.abc import Iterator
from contextlib import nullcontext
from dataclasses import dataclass, field, replace
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING

from ukc.api.plans import PreparedTransit, archive_at, port_in_the_register
from ukc.api.windows import dangers_on_her_passage
from ukc.engine.assess import assess_departure, departure_of
from ukc.engine.results import Result
from ukc.engine.rulebook import Rulebook
from ukc.engine.vetting.review import notes_on_policies
from ukc.errors import InputError, InputWarning, UkcError, bad_input, quoted
from ukc.plugins.catalogue import installed_catalogue
from ukc.port.ports import Port, read_port
from ukc.port.traffic import LARGEST_TRAFFIC, PassedOver, TrafficTable, read_traffic
from ukc.port.traffic_rows import TrafficRow
from ukc.quantities.times import DateOrder
from ukc.reading.storage import check_writable
from ukc.reading.text import read_file

if TYPE_CHECKING:
    from ukc.archive.database import Database
    from ukc.office.issuing import Office
    from ukc.office.weather import DaysWeather
    from ukc.record.records import Record

ERROR = "error"


@dataclass(frozen=True)
class RowResult(Result):
    row: int
    ship: str
    verdict: str
    """Or "error", for a row that could not be read or issued."""
    summary: str
    departure: datetime | None = None
    margin_m: float | None = None
    id: str | None = None
    status: str | None = None
    already_issued: bool = False
    files: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Traffic:
    port: Port
    rows: list[TrafficRow]
    passed_over: list[PassedOver] = field(default_factory=list)
    weather: "DaysWeather | None" = None


def load_traffic(
    table: Path, port_file: Path | None, timezone: str | None, dates: DateOrder | None, sheet: str | None
) -> Traffic:
    port, weather = (read_port(port_file, installed_catalogue()), None) if port_file else port_in_the_register()
    if port is None:
        raise bad_input("A table of transits needs its port.", "Name the port file with the option 'port'.", table)
    content = read_file(table, LARGEST_TRAFFIC)
    found = read_traffic(content, str(table), port, installed_catalogue(), timezone, dates, sheet)
    for each in warnings_on(found):
        warnings.warn(each, InputWarning, stacklevel=2)
    return Traffic(port, found.rows, found.passed_over, weather)


def warnings_on(table: TrafficTable) -> list[str]:
    """A row shows no notes, and every row has the port's policies, so doubts about those are said once."""
    transits = [row.transit for row in table.rows if row.transit]
    if not (departures := [*map(departure_of, transits)]):
        return table.warnings
    rulebook = Rulebook.of(transits[0], installed_catalogue())
    return [*table.warnings, *notes_on_policies(rulebook, min(departures), max(departures))]


def passed_over_in_words(passed_over: list[PassedOver]) -> list[str]:
    kinds = {"title": "title", "note": "note", "totals": "row of totals"}
    sentences = [
        f"The {kinds[each.kind]} on line {each.line} was passed over: {quoted(each.text)}."
        for each in passed_over
        if each.kind in kinds
    ]
    if columns := [quoted(each.text) for each in passed_over if each.kind == "column"]:
        sentences.append(f"These columns were passed over: {', '.join(columns)}.")
    return sentences


def _failed(row: TrafficRow, error: UkcError) -> RowResult:
    return RowResult(row.line, row.ship, ERROR, " ".join(str(error).split()))


def _checked(
    traffic: Traffic, database: "Database | None"
) -> Iterator[tuple[TrafficRow, RowResult, PreparedTransit | None]]:
    for row in traffic.rows:
        if row.transit is None:
            yield row, _failed(row, InputError(*row.problems)), None
            continue
        plan = PreparedTransit(row.transit, traffic.port).in_weather(traffic.weather)
        plan = plan.on_the_gauges(database) if database else plan
        found = assess_departure(plan.transit, plan.rulebook)  # a row shows neither conditions nor advice
        margin = found.controlling.margin_m if found.controlling else None
        summary = " ".join([found.summary, *dangers_on_her_passage(plan)])
        yield row, RowResult(row.line, row.ship, found.verdict, summary, found.departure, margin), plan


def check_traffic(traffic: Traffic) -> Iterator[RowResult]:
    has_gauges = any(each.gauge for each in traffic.port.form.tide_stations.values())
    with archive_at() if has_gauges else nullcontext() as database:
        yield from (result for _, result, _ in _checked(traffic, database))


def _as_signed(result: RowResult, record: "Record") -> RowResult:
    """A withdrawn entry is shown whatever today's result is, so its own figures go beside its reference."""
    assert record.kind == "clearance"
    signed = record.assessment
    margin = signed["controlling"]["margin_m"] if signed["controlling"] else None
    departure = datetime.fromisoformat(signed["departure"])
    return replace(result, verdict=signed["verdict"], summary=signed["summary"], departure=departure, margin_m=margin)


def clear_traffic(
    traffic: Traffic, office: "Office", out: Path, by: str | None, *, despite_register: bool = False
) -> Iterator[RowResult]:
    """A row that was issued before, with the same inputs and result, is fetched and not issued again."""
    from ukc.api.issuing import SigningRequest, fingerprint, issue, written_out
    from ukc.api.traffic_history import REQUEST_PREFIX, issued_for_this_row, remarks_on_other_entries
    from ukc.api.weather import last_weather
    from ukc.archive.store import STANDING, WITHDRAWN
    from ukc.office.port_basis import basis_of

    check_writable(out)
    basis_of(office.register, traffic.port, despite_register=despite_register)  # said once, and not for each row
    office.signer()
    today = replace(traffic, weather=last_weather(office, traffic.port))
    for row, result, plan in _checked(today, office.archive.database):
        if plan is None or result.departure is None:
            yield result
            continue
        try:
            stored = issued_for_this_row(office, plan.assessed)
            if stored is None:
                stored = issue(
                    office,
                    plan,
                    by=by,
                    request=SigningRequest(REQUEST_PREFIX + fingerprint(plan)),
                    despite_register=despite_register,
                )
            files = [*map(str, written_out(stored, out))]
            reference, remarks = stored.record.id, list(remarks_on_other_entries(office, plan.assessed, stored))
            status = office.fetch(reference)[0].status
        except UkcError as error:
            yield _failed(row, error)
            continue
        if status in WITHDRAWN:
            result = _as_signed(result, stored.record)
            remarks.append("To clear her again, change the row, or issue her transit on its own.")
        summary = " ".join([result.summary, *remarks])
        if status != STANDING:
            summary = f"It has been {status}. {summary}"
        yield replace(
            result, summary=summary, id=reference, status=status, already_issued=not stored.is_new, files=files
        )
