"""Every erratum that is known here, ukc's own and the plugins', and those that a record lacks."""

from functools import partial

from ukc.engine.plain_words import listed
from ukc.errors import PluginError
from ukc.plugins.catalogue import Catalogue
from ukc.plugins.errata import Erratum
from ukc.plugins.formula import Formula
from ukc.quantities.quantity import Quantity
from ukc.quantities.vocabulary import VOCABULARY
from ukc.record.errata import ERRATA
from ukc.record.listed_erratum import ListedErratum
from ukc.record.records import ClearanceRecord


def known_errata(catalogue: Catalogue) -> list[ListedErratum]:
    return [*ERRATA, *(_as_listed(each, catalogue) for each in catalogue.load_everything().errata.values())]


def _as_listed(erratum: Erratum, catalogue: Catalogue) -> ListedErratum:
    corrected = catalogue.provider_of(erratum.corrects)
    assert corrected is not None
    which = "Some of those" if erratum.affects else "Those"
    return ListedErratum(
        id=erratum.id,
        sentence=erratum.sentence,
        records=f"{which} made with {erratum.corrects} at version {listed(erratum.versions, 'or')}.",
        affects=partial(_affects, erratum, corrected.package),
        results=erratum.results,
        source={erratum.corrects} | _own_quantities(corrected.item),
        package=corrected.package,
        corrects=erratum.corrects,
    )


def _own_quantities(corrected: Formula | Quantity) -> set[str]:
    """Those that a formula works out for itself are part of it."""
    used = corrected.quantities if isinstance(corrected, Formula) else ()
    worked_out = {each for quantity in used for each in quantity.rests_on if each.derive}
    return {each.name for each in worked_out if each is not VOCABULARY.get(each.name)}


def _affects(erratum: Erratum, package: str, record: ClearanceRecord) -> bool:
    used = next((each for each in record.plugins if each.id == erratum.corrects), None)
    if used is None or used.package != package or used.version not in erratum.versions:
        return False
    try:
        return erratum.affects is None or bool(erratum.affects(record.to_json()))
    except (Exception, SystemExit) as error:
        raise PluginError(
            f"The erratum {erratum.id} of {package} cannot say whether it affects this record: its test failed with "
            f"{type(error).__name__}: {error}. Tell the plugin's author."
        ) from None


def errata_it_lacks(record: ClearanceRecord, catalogue: Catalogue) -> list[ListedErratum]:
    """Only those that affect it."""
    had = record.made_with
    return [
        each for each in known_errata(catalogue) if each.id not in had.get(each.corrects, ()) and each.affects(record)
    ]


def errata_unknown_here(record: ClearanceRecord, catalogue: Catalogue) -> list[str]:
    """It was made with these, so by a newer ukc or plugin than is installed."""
    known = {each.id for each in known_errata(catalogue)}
    return [each for errata in record.made_with.values() for each in errata if each not in known]
