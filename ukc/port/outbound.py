"""A port gives its routes and currents inbound. These are the same for a ship that is outward bound."""

from collections.abc import Mapping, Sequence

from ukc.engine.passage import MINUTE
from ukc.model.curves import Curve
from ukc.model.leg import Leg
from ukc.tides.corrections import as_points


def legs_outbound(inbound: Sequence[Leg]) -> list[Leg]:
    outbound = [leg.model_copy(update={"current": leg.current and -leg.current}) for leg in reversed(inbound)]
    if outbound[1:] and outbound[0].is_berth:  # she departs when she lets go, not when her stay began
        outbound[0] = outbound[0].model_copy(update={"duration": MINUTE})
    return outbound


def currents_outbound(inbound: Mapping[str, Curve | None]) -> dict[str, Curve | None]:
    return {key: curve and curve.changed(values=as_points(0.0 - curve.knot_values)) for key, curve in inbound.items()}
