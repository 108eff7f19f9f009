"""Says in sentences what water was counted, and for how long that holds."""

from ukc.engine.plain_words import listed
from ukc.engine.water import (
    correction_overhead,
    correction_under_keel,
    counts_on_a_surge,
    has_passing_level,
    is_curve_in_doubt,
    is_gauge_in_doubt,
    without_surge_credit,
)
from ukc.model.curves import TideCurve
from ukc.model.transit import Transit
from ukc.quantities.figures import Rounding, figure

_SOURCES = {
    "port": "the port's surge",
    "transit": "the transit's surge",
    "gauge": "the gauge reading",
    "day": "the day's surge",
}


def _signed(metres: float, rounding: Rounding) -> str:
    shown = figure(metres, "m", rounding)
    return f"+{shown}" if metres > 0 else shown


def correction_sentences(transit: Transit) -> list[str]:
    """The total that is counted at each station, and every source of it."""
    stations: dict[str, list[str]] = {}
    has_bridge = any(leg.overhead for leg in transit.legs)
    for tide in transit.tides.values():
        if tide.corrections:
            stations.setdefault(_correction_in_words(tide, has_bridge), []).append(tide.name)
    return [f"The predicted tide at {listed(dict.fromkeys(names))} is {words}." for words, names in stations.items()]


def _correction_in_words(tide: TideCurve, has_bridge: bool) -> str:
    under_keel = correction_under_keel(tide)
    words = f"corrected by {_signed(under_keel, 'down')} in all under the keel"
    if has_bridge:
        words += f", and by {_signed(correction_overhead(tide), 'up')} overhead"
    sources = listed(f"{_SOURCES[each.source]} of {_signed(each.metres, 'down')}" for each in tide.corrections)
    words += f", from {sources}"
    if any(each.counted for each in tide.gauges):
        words += ". A live gauge counts instead wherever it is worse"
    if under_keel > 0:
        return (
            f"{words}. That takes the water as {figure(under_keel, 'm', 'down')} ABOVE prediction, for 12 hours at most"
        )
    if is_gauge_in_doubt(tide):
        return f"{words}. The reading was compared with a cosine, so its surge is not known exactly"
    if any(each.metres > 0 and each.source != "transit" for each in tide.corrections):
        return f"{words}. Water above prediction may not last, so it earns nothing under the keel"
    return words


def curve_sentence(tide: TideCurve) -> str | None:
    """None for a full series."""
    if tide.interpolation != "cosine":
        return None
    start = f"The tide at {tide.name} gives only high and low waters, and a cosine between them is approximate."
    if is_curve_in_doubt(tide):
        return (
            f"{start} It has no curve_allowance, so an approval counts the lower of each two under the keel, and the "
            "higher overhead. Only a refusal rests on the cosine."
        )
    allowance = figure(tide.curve_allowance)
    return f"{start} Its curve_allowance of {allowance} is taken off under the keel, and added overhead."


def _curve_sentences(transit: Transit) -> list[str]:
    return list(dict.fromkeys(filter(None, map(curve_sentence, transit.tides.values()))))


def water_notes(transit: Transit) -> list[str]:
    return [*correction_sentences(transit), *_curve_sentences(transit)]


def why_for_one_departure(transit: Transit) -> str:
    """A clause. It is empty where nothing confines an approval to its own departure."""
    reasons = []
    if typed := [leg.name for leg in transit.legs if has_passing_level(leg)]:
        reasons.append(f"the water level on {listed(dict.fromkeys(typed))} was typed for that time")
    if counts_on_a_surge(transit):
        reasons.append("a surge above prediction may not last")
    return listed(reasons)


def notes_for_other_times(transit: Transit) -> list[str]:
    """What a search over many departures has taken the water to be."""
    notes = []
    if counts_on_a_surge(transit):
        notes.append(
            "The surge above prediction holds for one departure only, so it earns nothing under the keel here."
        )
    transit = without_surge_credit(transit)
    if deficit := min(map(correction_under_keel, transit.tides.values()), default=0.0):
        notes.append(f"A correction of {_signed(deficit, 'down')} is applied throughout, but holds for hours only.")
    if typed := [leg.name for leg in transit.legs if leg.water_level is not None and not leg.steady]:
        notes.append(f"The typed water level on {listed(dict.fromkeys(typed))} is assumed to stay the same throughout.")
    return [*notes, *_curve_sentences(transit)]
