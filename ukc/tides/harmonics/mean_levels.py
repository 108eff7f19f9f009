"""Settles how far mean sea level is above chart datum, between a file of constants and its user."""

from ukc.errors import bad_input, quoted
from ukc.quantities.figures import figure
from ukc.tides.datum_words import CHART, is_chart_datum_somewhere, one_datum, plain_datum
from ukc.tides.harmonics.found import FoundConstants
from ukc.tides.options import TideOptions
from ukc.tides.settling import settle_datum

_AGREE_M = 0.02
_GIVE_IT = "Give the height of mean sea level above chart datum with the option 'mean_level'."


def settle_mean_level(
    found: FoundConstants, own: float | None, unit_m: float, options: TideOptions, chart_datum: str | None, file: str
) -> tuple[str, float]:
    """The datum's name, and the mean level above it. `own` is that of a table's row Z0."""
    for line, text, stated in found.levels_in_titles:
        if (level := own if options.mean_level is None else options.mean_level) and abs(level - stated) > _AGREE_M:
            cause = f"This says {quoted(text)}, but the mean level is given as {figure(level, decimals=3)}."
            raise bad_input(cause, "Correct the one that is wrong.", file, line)
    above = {
        name: (found.datums["MSL"] - level) * unit_m for name, level in found.datums.items() if "MSL" in found.datums
    }
    if options.mean_level is not None:
        if options.datum_offset is not None:
            cause = "The mean level is above chart datum already, so an offset would count twice."
            raise bad_input(cause, "Leave out the option 'datum_offset'.", file)
        return _datum_of_a_given_level(found, own, above, options, chart_datum, file), options.mean_level
    if found.chart_datum in above:
        own = above[found.chart_datum]
        found.said.add("datum", found.chart_datum, f"chart_datum {found.chart_datum}")
        if options.datum_offset is None:
            _check_is_not_another_of_its_datums(found.chart_datum, above, options.datum or chart_datum, file)
    if own is None:
        raise bad_input("These constants do not give the mean level, so no height can be predicted.", _GIVE_IT, file)
    datum, offset = settle_datum(found.said, options, chart_datum, file)
    return datum, own + offset


def _named(datum: str | None, above: dict[str, float]) -> str | None:
    return next((name for name in above if datum and one_datum(name, datum)), None)


def _check_is_not_another_of_its_datums(its_own: str, above: dict[str, float], wanted: str | None, file: str) -> None:
    if (other := _named(wanted, above)) not in (None, its_own):
        cause = f"The file's chart datum is {its_own}, but the datum here is {wanted}."
        by_the_file = f"By the file, mean sea level is {figure(above[other or ''], decimals=3)} above {other}."
        raise bad_input(
            cause, f"{by_the_file} If that is right for the chart, give it with the option 'mean_level'.", file
        )


def _datum_of_a_given_level(
    found: FoundConstants,
    own: float | None,
    above: dict[str, float],
    options: TideOptions,
    chart_datum: str | None,
    file: str,
) -> str:
    given, said = options.mean_level, found.said
    assert given is not None
    # What a title calls the datum is that of the file's own mean level, which is not used.
    said.passed_over += [f"The datum {each}, since the mean level was given" for each in said.values("datum")]
    said.statements = [each for each in said.statements if each.about != "datum"]
    datum, _ = settle_datum(said, options.model_copy(update={"datum": options.datum or CHART}), chart_datum, file)
    is_vouched_for = options.datum is not None and plain_datum(options.datum) == CHART
    agreeing = [name for name, level in above.items() if abs(level - given) <= _AGREE_M]
    if (named := _named(datum, above)) and named not in agreeing:
        cause = (
            f"By the file, mean sea level is {figure(above[named], decimals=3)} above {named}, and not {figure(given)}."
        )
        raise bad_input(cause, "Check the option 'mean_level', and the chart's datum.", file)
    own = above.get(found.chart_datum or "", own)
    if own is not None and abs(own - given) > _AGREE_M:
        cause = f"The file's own mean level is {figure(own, decimals=3)}, but {figure(given, decimals=3)} was given."
        # Not the station's own zero: its MSL is above that, and is the likeliest figure to be copied by mistake.
        fits = any(name == "MSL" or name == named or is_chart_datum_somewhere(name) for name in agreeing)
        if not (fits or is_vouched_for):
            fix = "Leave out the option 'mean_level'. If it is right, also set the option 'datum' to chart."
            raise bad_input(cause, fix, file)
        said.passed_over.append(cause.removesuffix("."))
    return datum
