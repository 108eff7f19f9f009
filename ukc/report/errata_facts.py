"""What an erratum declares, for the terminal and the reference page."""

from typing import Any

from ukc.record.listed_erratum import ListedErratum
from ukc.report.layout import Block, facts


def erratum_block(erratum: ListedErratum) -> Block:
    about = facts(
        ("What was wrong", erratum.sentence),
        ("Package", erratum.package),
        ("Records affected", erratum.records),
        ("May change", ", ".join(erratum.results)),
        ("Check by hand", erratum.layouts and "A replay cannot find input that was misread. These may have been:"),
    )
    return Block(erratum.id, about, list(erratum.layouts))


def erratum_json(erratum: ListedErratum) -> dict[str, Any]:
    return {
        "id": erratum.id,
        "sentence": erratum.sentence,
        "package": erratum.package,
        "corrects": erratum.corrects,
        "records": erratum.records,
        "results": list(erratum.results),
        "layouts": list(erratum.layouts),
    }
