"""Reads the two series that a margin is measured between, so that both are above one datum."""

from collections.abc import Mapping
from pathlib import Path
from typing import TypeAlias

from ukc.api.tides import read_tide_file
from ukc.errors import InputError, bad_input, option_named_in
from ukc.model.curves import TideAsRead
from ukc.tides.datum_words import one_datum, same_datum
from ukc.tides.table.values import OBSERVATION

Options: TypeAlias = Mapping[str, object]
_OF_THE_DATUM = {"datum", "datum_offset"}
_FOR_EITHER_FILE = {"unit", "timezone", "dates", *_OF_THE_DATUM}
_ANY_DATUM = {"datum_offset": "0 m"}


def _asked_for(error: InputError) -> set[str | None]:
    asked = {option_named_in(each.fix) for each in error.problems}
    return asked | _OF_THE_DATUM if asked & _OF_THE_DATUM else asked


def _one_of_two(file: Path, own: Options, options: Options) -> tuple[TideAsRead, bool]:
    """It takes only the shared options that it lacks, since the others are meant for the other file.

    With it comes whether it needed an offset.
    """
    given = dict(own)
    while True:
        try:
            return read_tide_file(file, given), "datum_offset" in given
        except InputError as error:
            if not (more := _asked_for(error) & _FOR_EITHER_FILE & options.keys() - given.keys()):
                raise
            given |= {key: options[key] for key in more if key}


def two_files(file: Path, options: Options, other_file: Path, its_own: Options) -> tuple[TideAsRead, TideAsRead]:
    own = {key: value for key, value in options.items() if key not in _FOR_EITHER_FILE}
    try:
        (one, is_offset), (other, too) = _one_of_two(file, own, options), _one_of_two(other_file, its_own, options)
    except InputError as error:
        if options.keys() & _OF_THE_DATUM or not _asked_for(error) <= _OF_THE_DATUM:
            raise
        # Any datum will do, if both state the same one.
        anywhere = {**options, **_ANY_DATUM}
        (one, is_offset), (other, too) = _one_of_two(file, own, anywhere), _one_of_two(other_file, its_own, anywhere)
        if not (is_offset and too and one.stated_datum and other.stated_datum):
            raise error from None
    if is_offset and too:
        _check_same_stated_datum(one, other, other_file)
    elif not same_datum(one.curve.datum, other.curve.datum):
        cause = f"These heights are above {one.curve.datum}, but those of the other file are above {other.curve.datum}."
        raise bad_input(cause, "Give both above one datum.", file)
    return one, other


def observed_and_predicted(
    file: Path, options: Options, predictions: Path | None, their_options: Options
) -> tuple[TideAsRead, TideAsRead]:
    """Without `predictions`, the file has both side by side."""
    observations = {"column": OBSERVATION, **options}
    if predictions:
        observed, predicted = two_files(file, options, predictions, their_options)
        if observed.values == "predicted":
            observed, predicted = two_files(file, observations, predictions, their_options)
    else:
        predicted = read_tide_file(file, _ANY_DATUM | {key: options[key] for key in options.keys() - {"column"}})
        if predicted.values != "predicted":
            raise bad_input(
                "No column is headed as predicted.", "Name the prediction with the option 'predicted'.", file
            )
        observed = read_tide_file(file, _ANY_DATUM | observations)
        _check_same_stated_datum(observed, predicted, file)
    if observed.values == "predicted":
        raise bad_input("That column holds the prediction.", "Name the observed one with the option 'column'.", file)
    return observed, predicted


def series_on_any_datum(file: Path, options: Options) -> TideAsRead:
    try:
        return read_tide_file(file, options)
    except InputError as error:
        if not _asked_for(error) <= _OF_THE_DATUM:
            raise
        return read_tide_file(file, {**_ANY_DATUM, **options})


def _check_same_stated_datum(one: TideAsRead, other: TideAsRead, file: Path) -> None:
    if one.stated_datum and other.stated_datum and not one_datum(one.stated_datum, other.stated_datum):
        cause = f"One series is above {one.stated_datum}, and the other is above {other.stated_datum}."
        raise bad_input(cause, "Give both above one datum.", file)
