"""Whether a gauge's readings can be brought to the port's chart datum."""

from ukc.errors import BadValueError
from ukc.tides.datum_words import CHART, is_chart_datum_somewhere, one_datum, plain_datum
from ukc.tides.gauge_settings import GaugeSettings


def check_gauge_datum(gauge: GaugeSettings, chart_datum: str) -> None:
    if gauge.datum is None or plain_datum(gauge.datum) == CHART:
        if gauge.datum_offset is not None:
            raise BadValueError("An offset needs the name of the gauge's own datum.", "Give its 'datum', such as MSL.")
        return
    is_unnamed = plain_datum(chart_datum) == CHART and is_chart_datum_somewhere(gauge.datum)
    if gauge.datum_offset is None and not (is_unnamed or one_datum(gauge.datum, chart_datum)):
        cause = f"The gauge reads above {gauge.datum}, but chart datum here is {chart_datum}."
        raise BadValueError(cause, "Give the height of its datum above chart datum, as its 'datum_offset'.")


def is_its_datum(stated: str, gauge: GaugeSettings, chart_datum: str) -> bool:
    """Of the datum that a reply states."""
    is_the_charts = gauge.datum_offset is None and (plain_datum(stated) == CHART or one_datum(stated, chart_datum))
    return is_the_charts or one_datum(stated, gauge.datum or chart_datum)
