"""A dispensation is assessed again at the moment of signing, on the port's data as they are then."""

import json
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from pathlib import Path

from ukc.api.issuing import apart_from_the_gauges, letterhead_of
from ukc.auditing.replay import replay
from ukc.engine.advice import AssessedTransit
from ukc.engine.assess import assess_departure
from ukc.engine.depth_words import dangers_in_words
from ukc.engine.dispensed_terms import with_conditions_as_planned
from ukc.engine.dispensing import bar_to_dispensing
from ukc.engine.gauge_words import gauges_of
from ukc.engine.place import Place
from ukc.engine.plain_words import listed
from ukc.engine.results import APPROVED, Assessment, time_shown
from ukc.engine.rulebook import Rulebook
from ukc.engine.windows import with_curves_trimmed
from ukc.errors import ConflictError, Problem
from ukc.model.formula_choice import FormulaChoice
from ukc.model.transit import Transit
from ukc.office.gauges.counting import gauges_now, on_the_gauges
from ukc.office.issuing import NO_REQUEST, Office, SigningRequest, Stored
from ukc.office.origins import Origin, origin_of
from ukc.office.port_basis import basis_of, is_the_registers
from ukc.office.port_today import on_todays_data
from ukc.office.recheck_reasons import what_is_worse
from ukc.office.ships_today import with_todays_particulars
from ukc.office.weather import in_the_days_weather, last_weather
from ukc.plugins.catalogue import check_unchanged, installed_catalogue
from ukc.port.policies import default_formulas
from ukc.port.ports import Port, read_port
from ukc.quantities.feet import lengths_in
from ukc.record.composing import calculation
from ukc.record.local_times import moved_local_time
from ukc.record.records import CLEARANCE, ClearanceRecord, Record
from ukc.record.replayable import recorded_transit
from ukc.record.signing import sha256
from ukc.report.rule_words import RuleWords

_ON_A_NEW_REPORT = "Assess the transit again, and grant any dispensation on the new report."


@dataclass(frozen=True)
class Reassessed:
    today: AssessedTransit
    port: Port | None

    @property
    def fingerprint(self) -> str:
        is_gauged = gauges_of(self.today.transit)
        shown = apart_from_the_gauges(calculation(self.today)) if is_gauged else self.today.assessment.to_json()
        return sha256(json.dumps(shown, sort_keys=True).encode())


def dispense(
    office: Office,
    reference: str,
    port: Port | None,
    *,
    by: str,
    reason: str,
    conditions: Sequence[str],
    shown: str | None = None,
    despite_register: bool = False,
    request: SigningRequest = NO_REQUEST,
) -> Stored:
    """With no `port`, the register or else her own port file is read again. `shown` is what the signer saw."""
    found = reassessed(office, office.fetch(reference)[1].record, port)
    if shown not in (None, found.fingerprint):
        raise _barred("Nothing was issued. The port's data have changed since this was shown.", "Open it again.")
    basis = basis_of(office.register, found.port, despite_register=despite_register)
    return office.dispense(
        reference,
        found.today,
        letterhead_of(found.port),
        by=by,
        reason=reason,
        conditions=conditions,
        basis=basis,
        request=request,
    )


def _barred(cause: str, fix: str) -> ConflictError:
    return ConflictError(Problem(cause, fix))


def reassessed(office: Office, record: Record, port: Port | None) -> Reassessed:
    """What a dispensation would allow now. It raises a ConflictError that says why, if none can be given."""
    if record.kind != CLEARANCE:
        raise _barred(f"{record.id} is a {record.kind}.", f"Name a {CLEARANCE}.")
    _check_the_record(record)
    transit = as_reported = recorded_transit(record)
    origin = origin_of(office.home, record.id)
    if transit.port:
        port = port or _her_port(office, record, origin)
        if with_todays_particulars(transit.ship, record, office.register, port) != transit.ship:
            raise _barred("Her particulars have changed since she was assessed.", _ON_A_NEW_REPORT)
        transit = on_the_gauges(on_todays_data(transit, port), gauges_now(office.archive.database, port))
        transit = in_the_days_weather(transit, last_weather(office.archive.database, port.name))
    rulebook = Rulebook.of(transit, installed_catalogue())
    if transit.port:
        transit = with_curves_trimmed(transit, rulebook)
    check_unchanged(rulebook.plugins)
    _check_every_formula_ran(
        [each.id for policy in transit.policies for each in policy.formula_choices], rulebook.formulas
    )
    if bar := bar_to_dispensing(transit, rulebook):
        raise ConflictError(bar)
    if origin and (changed := origin.changed_files()):
        raise _barred(f"The file {Path(changed[0]).name} has changed since she was assessed.", _ON_A_NEW_REPORT)
    if record.makes_contact:
        raise _barred(f"{record.id} leaves her no clearance, so no dispensation can rest on it.", _ON_A_NEW_REPORT)
    now = assess_departure(transit, rulebook)
    if any(leg.squat.value_m is None for leg in now.legs):
        _check_with_the_default_formulas(transit)
    if now.verdict == APPROVED:
        raise _barred("Assessed again now, she is approved, and needs no dispensation.", "Issue a new clearance.")
    # Whoever signs has read the earlier report, and accepts no more than it showed.
    if worse := list(what_is_worse(record.assessment, now)):
        why = RuleWords.of(now).in_text(" ".join(worse))
        raise _barred(f"Assessed again now, it is worse than {record.id} shows. {why}", _ON_A_NEW_REPORT)
    with lengths_in(transit.units):
        _check_no_danger_is_new(record.id, as_reported, transit, now)
        return Reassessed(AssessedTransit(transit, rulebook, with_conditions_as_planned(now, transit, rulebook)), port)


def _check_no_danger_is_new(reference: str, as_reported: Transit, transit: Transit, now: Assessment) -> None:
    for old, new, result in zip(as_reported.legs, transit.legs, now.legs, strict=True):
        if found := new.dangers_since(old, time_shown(result, now)):
            raise _barred(f"{reference} does not say that {dangers_in_words(found)}.", _ON_A_NEW_REPORT)


def _check_the_record(record: ClearanceRecord) -> None:
    today = replay(record, installed_catalogue())
    if record.assessment["verdict"] == APPROVED:
        if today.verdict_now in (None, APPROVED):
            raise _barred(f"{record.id} is approved.", "It needs no dispensation.")
        raise _barred(
            f"{record.id} was approved, but it would now be {today.verdict_now}.",
            "Assess the transit again to supersede it, and grant any dispensation on the new report.",
        )
    if today.verdict_now is None:
        cause = f"It cannot be confirmed that she would not touch bottom. {today.detail}"
        raise _barred(cause, "Install what it needs, or else assess the transit again without it.")
    policies = record.transit["policies"]
    selected = [choice["id"] for each in policies for choice in (*each.get("formulas", ()), *each.get("fallback", ()))]
    _check_every_formula_ran(selected, [each.id for each in record.formulas])
    if moved := moved_local_time(record.local_times):
        raise _barred(moved, _ON_A_NEW_REPORT)


def _check_every_formula_ran(selected: Collection[str], ran: Collection[str]) -> None:
    if not_run := sorted(set(selected) - set(ran)):
        raise _barred(
            f"The policy selects {listed(not_run)}, which was not run, so it is not known whether she would touch.",
            "Install it, or correct the policy's formulas and their pins. Then assess the transit again.",
        )


def _check_with_the_default_formulas(transit: Transit) -> None:
    """Where none of the policy's formulas covers her, one of the default set may show that she would touch."""
    defaults = [FormulaChoice.model_construct(id=each) for each in default_formulas()]
    policies = [each.model_copy(update={"formulas": [*(each.formulas or ()), *defaults]}) for each in transit.policies]
    if bar := bar_to_dispensing(transit, Rulebook(policies, Place.of(transit), installed_catalogue())):
        raise _barred(f"None of the policy's formulas covers her, so the default set was tried. {bar.cause}", bar.fix)


def _her_port(office: Office, record: ClearanceRecord, origin: Origin | None) -> Port:
    if is_the_registers(office.register, record.facts.port) and (port := office.register.current()):
        return port
    if origin is None or origin.port_file is None or not origin.port_file.is_file():
        raise _barred(
            f"A dispensation rests on the data of {record.transit['port']} as they are now, and its file is not known.",
            "Name the port file with the option 'port'.",
        )
    return read_port(origin.port_file, installed_catalogue())
