"""NOAA's 37 constituents, as Schureman defines them."""

import re
from dataclasses import dataclass, field

from ukc.tides.harmonics.astronomy import RATES


@dataclass(frozen=True)
class Constituent:
    multiples: tuple[int, int, int, int, int]
    """Of T, s, h, p and p1."""
    offset: int = 0
    node_effects: dict[str, int] = field(default_factory=dict)
    """How many times it has the effect of each of these."""
    own_speed: float | None = None

    @property
    def speed(self) -> float:
        """In degrees an hour."""
        return self.own_speed or sum(times * rate for times, rate in zip(self.multiples, RATES, strict=True))


CONSTITUENTS = {
    "SA": Constituent((0, 0, 1, 0, 0)),
    "SSA": Constituent((0, 0, 2, 0, 0)),
    "MM": Constituent((0, 1, 0, -1, 0), 0, {"MM": 1}),
    "MSF": Constituent((0, 2, -2, 0, 0), 0, {"M2": -1}),
    "MF": Constituent((0, 2, 0, 0, 0), 0, {"MF": 1}),
    "2Q1": Constituent((1, -4, 1, 2, 0), 90, {"O1": 1}),
    "Q1": Constituent((1, -3, 1, 1, 0), 90, {"O1": 1}),
    "RHO": Constituent((1, -3, 3, -1, 0), 90, {"O1": 1}),
    "O1": Constituent((1, -2, 1, 0, 0), 90, {"O1": 1}),
    # NOAA runs M1 from its argument on 1 January at a speed that has the perigee's motion in it.
    "M1": Constituent((1, -1, 1, 0, 0), -90, {"M1": 1}, own_speed=14.4966939),
    "P1": Constituent((1, 0, -1, 0, 0), 90),
    "S1": Constituent((1, 0, 0, 0, 0)),
    "K1": Constituent((1, 0, 1, 0, 0), -90, {"K1": 1}),
    "J1": Constituent((1, 1, 1, -1, 0), -90, {"J1": 1}),
    "OO1": Constituent((1, 2, 1, 0, 0), -90, {"OO1": 1}),
    "2N2": Constituent((2, -4, 2, 2, 0), 0, {"M2": 1}),
    "MU2": Constituent((2, -4, 4, 0, 0), 0, {"M2": 1}),
    "N2": Constituent((2, -3, 2, 1, 0), 0, {"M2": 1}),
    "NU2": Constituent((2, -3, 4, -1, 0), 0, {"M2": 1}),
    "M2": Constituent((2, -2, 2, 0, 0), 0, {"M2": 1}),
    "LAM2": Constituent((2, -1, 0, 1, 0), 180, {"M2": 1}),
    "L2": Constituent((2, -1, 2, -1, 0), 180, {"L2": 1}),
    "T2": Constituent((2, 0, -1, 0, 1)),
    "S2": Constituent((2, 0, 0, 0, 0)),
    "R2": Constituent((2, 0, 1, 0, -1), 180),
    "K2": Constituent((2, 0, 2, 0, 0), 0, {"K2": 1}),
    "2SM2": Constituent((2, 2, -2, 0, 0), 0, {"M2": -1}),
    "2MK3": Constituent((3, -4, 3, 0, 0), 90, {"M2": 2, "K1": -1}),
    "M3": Constituent((3, -3, 3, 0, 0), 0, {"M3": 1}),
    "MK3": Constituent((3, -2, 3, 0, 0), -90, {"M2": 1, "K1": 1}),
    "MN4": Constituent((4, -5, 4, 1, 0), 0, {"M2": 2}),
    "M4": Constituent((4, -4, 4, 0, 0), 0, {"M2": 2}),
    "MS4": Constituent((4, -2, 2, 0, 0), 0, {"M2": 1}),
    "S4": Constituent((4, 0, 0, 0, 0)),
    "M6": Constituent((6, -6, 6, 0, 0), 0, {"M2": 3}),
    "S6": Constituent((6, 0, 0, 0, 0)),
    "M8": Constituent((8, -8, 8, 0, 0), 0, {"M2": 4}),
}
DEFINED_OTHERWISE_ELSEWHERE = ("SA", "S1", "M1")
_OTHER_SPELLINGS = {"RHO1": "RHO", "LAMBDA2": "LAM2", "LDA2": "LAM2", "LABDA2": "LAM2"}
_GREEK = str.maketrans(
    {"μ": "mu", "µ": "mu", "ν": "nu", "λ": "lam", "ρ": "rho"} | {chr(0x2080 + n): str(n) for n in range(10)}
)


def plain_name(written: str) -> str:
    """As NOAA spells it."""
    name = re.sub(r"[\s()_]", "", written.translate(_GREEK)).upper()
    return _OTHER_SPELLINGS.get(name, name)
