"""The ship, as she floats."""

from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field

from ukc.errors import Conflict
from ukc.model.base import Conflicts, Model, with_plain_keys
from ukc.model.facts import FactsGiven
from ukc.model.fields import (
    Density,
    Draught,
    Height,
    ImoNumber,
    Loading,
    Name,
    ShipLength,
    ShipType,
    YesNo,
    count,
    measure,
    number,
)
from ukc.quantities.measures import ANGLE, AREA, IMMERSION, LENGTH, MASS, read_deadweight, read_measure
from ukc.quantities.units import SEA_WATER_DENSITY, TOLERANCE

FINEST_HULL = 0.25
BLOCK_COEFFICIENT_AGREEMENT = 0.02
"""How far a stated Cb may be from the one that a stated displacement gives, for shell plating and rounding."""

Inputs = Annotated[dict[str, Name], BeforeValidator(with_plain_keys)]


class Draughts(Model):
    forward: Draught = Field(description="the static draught forward, such as 7.6 m")
    midships: Draught | None = Field(None, description="the static draught midships, which matters if she is sagged")
    aft: Draught = Field(description="the static draught aft, such as 7.9 m")

    @classmethod
    def from_shorthand(cls, value: Any) -> Any:
        if isinstance(value, str | int | float):
            read_measure(value, LENGTH)  # so that a slip is reported once, not for each end
            return {"forward": value, "aft": value}
        return value

    @property
    def mean_of_ends(self) -> float:
        return (self.forward + self.aft) / 2

    @property
    def sag(self) -> float:
        """A hog is given no credit, so it counts as a straight keel."""
        return max((self.midships or 0.0) - self.mean_of_ends, 0.0)

    @property
    def mean(self) -> float:
        """A sagged ship is taken to displace as much as if she drew her midships draught all along."""
        return max(self.mean_of_ends, self.midships or 0.0)

    @property
    def deepest(self) -> float:
        return max(self.forward, self.midships or 0.0, self.aft)

    def check_midships(self) -> Conflicts:
        """Too small a figure would be taken for a hog, and hide what may be her deepest draught."""
        if self.midships is not None and self.midships < self.mean_of_ends / 2:
            yield Conflict(
                ("midships",),
                "This is under half the mean of her draughts forward and aft. No hull is hogged so far.",
                "Check the number and its unit. Give the draught, and not the sag.",
            )


class Ship(Model):
    name: Name = Field(description="the ship's name")
    imo: ImoNumber | None = Field(None, description="the IMO number; its check digit is tested")
    type: ShipType | None = Field(None, description="the kind of ship, for rules that depend on it")
    lpp: ShipLength = Field(description="the length between perpendiculars, such as 118 m")
    loa: ShipLength | None = Field(None, description="the length overall")
    beam: Annotated[float, measure(LENGTH, 0.5, 150)] = Field(description="the moulded breadth, such as 17.1 m")
    draught: Draughts = Field(description="the static draught, such as 7.76 m, or its forward, midships and aft values")
    water_density: Density | None = Field(
        None, description="the density of the water in which the draught was read; sea water if left out"
    )
    block_coefficient: Annotated[float, number(FINEST_HULL, 1)] | None = Field(
        None, description="Cb at this draught; or give displacement"
    )
    displacement: Annotated[float, measure(MASS, 100, 1.5e9)] | None = Field(
        None, description="the ship's whole mass at this draught, not her deadweight"
    )
    deadweight: Annotated[float, measure(MASS, 100, 1e9, read_deadweight)] | None = Field(
        None, description="her summer deadweight, for rules that depend on it, such as 82000 t"
    )
    loading: Loading | None = Field(None, description="laden or ballast, for rules that depend on it")
    propellers: Annotated[int, count(1, 6)] | None = Field(None, description="the number of propellers")
    bulbous_bow: YesNo | None = Field(None, description="whether she has a bulbous bow")
    transom_stern: YesNo | None = Field(None, description="whether she has a transom stern")
    air_draught: Height | None = Field(None, description="her height above the waterline, for bridges and cables")
    tpc: Annotated[float, measure(IMMERSION, 100, 5e7)] | None = Field(
        None, description="tonnes per centimetre of immersion in sea water, such as 18 t/cm"
    )
    waterplane_coefficient: Annotated[float, number(0.4, 1)] | None = Field(None, description="Cwp at this draught")
    list: Annotated[float, measure(ANGLE, -0.5236, 0.5236)] | None = Field(
        None, description="her static list to either side, such as 0.5 deg"
    )
    bilge_factor: Annotated[float, number(0.5, 1)] | None = Field(
        None, description="the share of the half beam that heel acts on; 1 if left out"
    )
    gm: Annotated[float, measure(LENGTH, 0.01, 100)] | None = Field(
        None, description="the metacentric height, corrected for free surface"
    )
    kg: Height | None = Field(None, description="the height of the centre of gravity above the keel")
    kb: Height | None = Field(None, description="the height of the centre of buoyancy; half the draught if left out")
    turning_heel_factor: Annotated[float, number(1, 3)] | None = Field(
        None, description="the greatest heel in a turn over the steady heel; 1.5 if left out"
    )
    windage_area: Annotated[float, measure(AREA, 1, 50_000)] | None = Field(
        None, description="her side area above water, such as 2500 m2"
    )
    wind_coefficient: Annotated[float, number(0.3, 2)] | None = Field(
        None, description="the drag coefficient of that area; 1.3 if left out"
    )
    inputs: Inputs = Field({}, description="values that plugins ask for, each with its unit")
    facts: FactsGiven = Field({}, description="her answers to what policies ask, such as bow_thruster: true")

    @property
    def reference_density(self) -> float:
        return self.water_density or SEA_WATER_DENSITY

    def _block_mass(self, draught: float) -> float:
        return self.lpp * self.beam * draught * self.reference_density

    @property
    def fullness(self) -> float:
        """The block coefficient in use: as stated, or else from the displacement. A sag never makes her finer."""
        return self.block_coefficient or (self.displacement or 0) / self._block_mass(self.draught.mean_of_ends)

    @property
    def mass(self) -> float:
        return self.displacement or self.fullness * self._block_mass(self.draught.mean)

    def at_draught(self, deepest: float) -> Self:
        """The same ship loaded to another draught, keeping her trim, her sag and her block coefficient."""
        deeper = deepest - self.draught.deepest
        marks = {mark: deepest - (self.draught.deepest - metres) for mark, metres in self.draught if metres is not None}
        changes = {
            "draught": self.draught.model_copy(update=marks),
            "block_coefficient": self.fullness,
            "displacement": None,
            # Lightening raises the masthead. Loading lowers it, but that is given no credit.
            "air_draught": self.air_draught and self.air_draught - min(deeper, 0),
        }
        return self.model_copy(update=changes)

    def check_fullness_is_given(self) -> Conflicts:
        if self.block_coefficient is None and self.displacement is None:
            yield Conflict(
                (),
                "Squat depends on how full the hull is, and that is not given.",
                "Add block_coefficient or displacement.",
            )

    def check_displacement(self) -> Conflicts:
        if self.displacement is None:
            return
        implied = self.displacement / self._block_mass(self.draught.mean_of_ends)
        if self.block_coefficient:  # a sagged ship's may have been worked out at any draught up to that midships
            implied = min(max(self.block_coefficient, self.displacement / self._block_mass(self.draught.mean)), implied)
        gives = f"This displacement gives a block coefficient of {implied:.3f}"
        if not FINEST_HULL <= implied <= 1 + TOLERANCE:
            why = "above 1: more than a box of her size holds" if implied > 1 else "finer than any hull"
            yield Conflict(("displacement",), f"{gives}, {why}.", "Check it, and her length, beam and draught.")
        elif self.block_coefficient and abs(implied - self.block_coefficient) > BLOCK_COEFFICIENT_AGREEMENT:
            yield Conflict(
                ("displacement",),
                f"{gives}, but block_coefficient is {self.block_coefficient:g}.",
                "Correct one or leave it out. Displacement is not deadweight.",
            )

    def check_deadweight(self) -> Conflicts:
        """The limits are wide. They catch a lost or added thousand, which would put her under other rules."""
        if self.deadweight is not None and not 0.003 <= self.deadweight / self._block_mass(self.beam / 2) <= 3:
            yield Conflict(
                ("deadweight",), "No ship of her length and beam has such a deadweight.", "Check it and its unit."
            )

    def check_beam(self) -> Conflicts:
        if self.beam > self.lpp:
            yield Conflict(("beam",), "The beam is greater than the length.", "Check whether the two are swapped.")

    def check_length_overall(self) -> Conflicts:
        if self.loa is not None and self.loa < self.lpp:
            yield Conflict(("loa",), "The length overall is less than lpp.", "Check whether the two are swapped.")

    def check_waterplane(self) -> Conflicts:
        if self.waterplane_coefficient is not None and self.waterplane_coefficient < self.fullness:
            yield Conflict(("waterplane_coefficient",), "This is less than the block coefficient.", "Check both.")

    def check_tpc(self) -> Conflicts:
        if self.tpc is not None and not 0.4 <= (cwp := self.tpc / (SEA_WATER_DENSITY * self.lpp * self.beam)) <= 1.05:
            yield Conflict(
                ("tpc",),
                f"This gives a waterplane coefficient of {cwp:.2f}, which no hull has.",
                "Check it and its unit.",
            )
