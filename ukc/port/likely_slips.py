"""Draughts that are possible, but are more likely to be slips of the hand. A person is asked about them."""

from collections.abc import Iterator

from ukc.model.ship import Ship
from ukc.quantities.feet import FOOT
from ukc.quantities.figures import exactly, figure

# As shares of her length. A ship in ballast trims well by the stern, but hardly ever by the head.
_MOST_BY_THE_HEAD, _MOST_BY_THE_STERN, _MOST_HOG_OR_SAG = 0.005, 0.02, 0.003
_ALWAYS_USUAL_M = 0.6
_SHARES_OF_HER_USUAL = (0.45, 1.3)
_SHARES_OF_HER_BEAM = (0.11, 0.6)


def likely_slips(ship: Ship, usual_draught: float | None) -> Iterator[str]:
    """`usual_draught` is the deepest in the port's file of her."""
    draught = ship.draught
    ends = f"{exactly(draught.forward, 'm')} forward and {exactly(draught.aft, 'm')} aft"
    trim = draught.aft - draught.forward
    if abs(trim) > max(ship.lpp * (_MOST_BY_THE_STERN if trim > 0 else _MOST_BY_THE_HEAD), _ALWAYS_USUAL_M):
        yield f"With {ends}, she is trimmed {figure(abs(trim))} by the {'stern' if trim > 0 else 'head'}."
    bend = (draught.midships or draught.mean_of_ends) - draught.mean_of_ends
    if abs(bend) > max(ship.lpp * _MOST_HOG_OR_SAG, _ALWAYS_USUAL_M / 2):
        shape = "sagged" if bend > 0 else "hogged"
        yield f"With {ends}, her midships draught means that she is {shape} {figure(abs(bend))}."
    for metres in dict.fromkeys(each for _, each in draught if each):
        feet, hundredths = divmod(round(metres / FOOT * 100, 6), 100)
        if hundredths in range(1, 12):
            meant = f"{feet:.0f} ft {hundredths:.0f} in"
            yield f"{feet:.0f}.{hundredths:02.0f} is read as decimal feet. If it means {meant}, type that."
    hers = f"Her draught of {exactly(draught.deepest, 'm')}"
    if usual_draught and not _SHARES_OF_HER_USUAL[0] <= draught.deepest / usual_draught <= _SHARES_OF_HER_USUAL[1]:
        yield f"{hers} is far from the {figure(usual_draught)} in her file."
    elif not usual_draught and not _SHARES_OF_HER_BEAM[0] <= draught.deepest / ship.beam <= _SHARES_OF_HER_BEAM[1]:
        yield f"{hers} is unusual for a beam of {figure(ship.beam, decimals=1)}."
