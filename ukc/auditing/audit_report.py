"""An audit as a document, and as CSV."""

from dataclasses import astuple, fields
from datetime import UTC, datetime

import numpy as np

from ukc.auditing.audit import Audit
from ukc.auditing.corrections import known_errata
from ukc.auditing.outcomes import MEANINGS, SOUND, AuditEntry
from ukc.plugins.catalogue import installed_catalogue
from ukc.quantities.figures import figure, rounded
from ukc.quantities.times import written
from ukc.record.records import CLEARANCE, DISPENSATION
from ukc.report.csv_text import as_csv
from ukc.report.layout import Block, Document, Line, Table
from ukc.report.svg import BLUE, RED, Chart, round_ticks
from ukc.version import __version__

_MOST_LINES = 500
_CUT_SHORT = f"These are the first {_MOST_LINES}. The CSV has them all."


def audit_csv(audit: Audit) -> bytes:
    def row(entry: AuditEntry) -> list[object]:
        cells = ["; ".join(each) if isinstance(each, list) else each for each in astuple(entry)]
        return [*cells, None if entry.margin_m is None else rounded(entry.margin_m, "down", 3)]

    return as_csv([*(each.name for each in fields(AuditEntry)), "least_margin_m"], map(row, audit.entries))


def _departure(entry: AuditEntry) -> str:
    return written(datetime.fromisoformat(entry.departure)) if entry.departure else ""


def _named(entry: AuditEntry) -> list[str]:
    return [str(entry.number or ""), entry.id or entry.place, entry.ship or ""]


def _block(heading: str, head: list[str], lines: list[Line], figures: tuple[int, ...] = (0,)) -> Block:
    table = Table(["No.", "Reference", "Ship", *head], lines[:_MOST_LINES], figures) if lines else None
    return Block(heading, table=table, note=_CUT_SHORT if len(lines) > _MOST_LINES else "")


def _to_review(heading: str, reasons: list[tuple[AuditEntry, str]]) -> Block:
    points = [
        f"{e.ship}, departing {_departure(e)} (entry {e.number}, {e.kind} {e.id}, {e.status}). {reason}"
        for e, reason in reasons[:_MOST_LINES]
    ]
    return Block(heading, points=points, note=_CUT_SHORT if len(reasons) > _MOST_LINES else "")


def _status(entry: AuditEntry) -> str:
    return f"{entry.status}, to review" if entry.not_given_today else entry.status or ""


def audit_blocks(audit: Audit) -> list[Block]:
    entries = audit.entries
    counts = [
        Line([name, str(count), MEANINGS[name]], "" if name in SOUND else "failed")
        for name, count in audit.counts.items()
    ]
    margins = [
        (e.margin_m, e) for e in entries if e.kind == CLEARANCE and e.verdict == "approved" and e.margin_m is not None
    ]
    closest = [
        Line([*_named(e), _departure(e), figure(margin, "m", "down"), _status(e)])
        for margin, e in sorted(margins, key=lambda pair: pair[0])[:10]
    ]
    overturned = [(e, e.not_given_today or "") for e in audit.not_given_today]
    in_doubt = [(e, " ".join(e.remarks)) for e in audit.times_in_doubt]
    corrected = [
        Line([*_named(e), e.verdict or "", e.verdict_now or "", ", ".join(e.corrections)]) for e in audit.corrected
    ]
    changes = [Line([*_named(e), e.verdict or "", e.proposed_summary or ""]) for e in entries if e.proposed_verdict]
    dispensed = [
        Line([*_named(e), f"For {e.subject} ({e.verdict}), by {e.issued_by}: {e.reason}", e.status or ""])
        for e in entries
        if e.kind == DISPENSATION
    ]
    withdrawals = [
        Line([*_named(e), f"Withdraws {e.subject}, by {e.issued_by}: {e.reason}"])
        for e in entries
        if e.subject and e.kind != DISPENSATION
    ]
    return [
        _to_review("Approvals that would not be given today", overturned),
        _to_review("Approvals whose local times have moved", in_doubt),
        Block("Warnings about the proposed policy", points=audit.warnings),
        Block("Entries", table=Table(["Outcome", "Count", "Meaning"], counts, (1,)) if counts else None),
        _block("Findings", ["Outcome", "Why"], [Line([*_named(e), e.outcome, e.detail]) for e in audit.findings]),
        _block("Corrected", ["Was", "Is now", "Errata"], corrected),
        Block("The errata that explain them", _errata_used(audit)),
        _block("Remarks", ["Remark"], [Line([*_named(e), " ".join(e.remarks)]) for e in audit.remarks]),
        _block("Verdicts that the proposed policy would change", ["Was", "Would be"], changes),
        _block("Dispensations", ["Decision", "Status"], dispensed),
        _block("Revoked and superseded", ["Decision"], withdrawals),
        _block("Closest approved margins", ["Departure", "Margin", "Status"], closest, (0, 4)),
        Block(
            "Least margin of each transit", drawing=_histogram([e.margin_m for e in entries if e.margin_m is not None])
        ),
        Block("What this audit rests on", points=audit.notes),
    ]


def _errata_used(audit: Audit) -> list[tuple[str, str]]:
    used = {name for entry in audit.entries for name in entry.corrections}
    return (
        [(each.name, each.sentence) for each in known_errata(installed_catalogue()) if each.id in used] if used else []
    )


def _histogram(margins: list[float]) -> str:
    if not margins:
        return ""
    width = max(0.05, np.ceil((min(max(margins), 5) - max(min(margins), -5)) / 2) * 0.05)
    bins = np.floor(np.clip(margins, -5, 5) / width + 1e-9).astype(int)
    places, counts = np.unique(bins, return_counts=True)
    x_range = (min(places[0] - 1, -2) * width, max(places[-1] + 2, 10) * width)
    chart = Chart(700, 190, "How the least margins are distributed", x_range, (0, max(counts.max(), 4)))
    whole = [tick for tick in round_ticks(*chart.y_range) if tick[0].is_integer()]
    chart.axes("least margin over the clearance rules, m (held to ±5 m)", "transits", y_ticks=whole)
    for place, count in zip(places.tolist(), counts.tolist(), strict=True):
        chart.box(
            chart.x(place * width),
            chart.bottom,
            chart.x((place + 1) * width),
            chart.y(count),
            BLUE if place >= 0 else RED,
            "#fff",
        )
    chart.curve([0, 0], chart.y_range, RED, "4 3")
    return chart.svg()


def audit_sentence(audit: Audit) -> str:
    what = f"{audit.records:,} {'entry' if audit.records == 1 else 'entries'}"
    if audit.revisions:
        what += f" and {audit.revisions:,} revision{'' if audit.revisions == 1 else 's'} of the register"
    examined = f"{what} {'was' if audit.records == 1 and not audit.revisions else 'were'} examined at {audit.source}"
    found = len(audit.findings)
    sentence = f"{examined}, with {found or 'no'} finding{'' if found == 1 else 's'}."
    if moved := len(audit.times_in_doubt):
        sentence = f"The local times of {moved:,} approval{'' if moved == 1 else 's'} have moved. {sentence}"
    if overturned := len(audit.not_given_today):
        return f"{overturned:,} past approval{'' if overturned == 1 else 's'} would not be given today. {sentence}"
    return sentence


def _headline(audit: Audit) -> tuple[str, str]:
    if not audit.ok:
        return "Findings", "refused"
    if audit.not_given_today or audit.times_in_doubt:
        return "Approvals to review", "referred"
    return ("No findings", "approved") if audit.records or audit.revisions else ("Nothing to audit", "referred")


def audit_document(audit: Audit) -> Document:
    word, tone = _headline(audit)
    return Document(
        title="Audit report",
        id=f"{datetime.now(UTC):%Y-%m-%d %H:%M} UTC",
        port="",
        word=word,
        tone=tone,
        sentence=audit_sentence(audit),
        front=audit_blocks(audit),
        sections=[],
        small_print=f"Made by ukc {__version__}. It is not signed: anyone with the public keys can repeat the audit.",
    )
