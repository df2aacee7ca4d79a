"""Whether a leg can still be flown in orbit by thrusters that no longer push every way."""

from gnc_nodes.guidance.capability import Capability
from gnc_nodes.scenario.schema.formation import Shape
from gnc_nodes.scenario.schema.gate import Gate
from gnc_nodes.scenario.schema.transfer import Transfer
from gnc_nodes.scenario.settings import FlightSettings

_FORWARD, _BACKWARD = 1, 4  # rows of `SIX_AXIS`


def worth_trying(keys: object, settings: FlightSettings, capability: Capability) -> bool:
    """Whether the leg with these keys can plan round what is lost. If it finds no way, it fails."""
    if capability.pushes is None:
        return False  # what is lost is a torque, or turns with the vehicle
    axes = capability.axes
    if isinstance(keys, Gate):
        return axes[_FORWARD] and axes[_BACKWARD]  # a drift that is begun must be stopped
    if isinstance(keys, Shape) and settings.formation is not None:
        return settings.formation.method.kind == "optimal" and any(axes)
    return isinstance(keys, Transfer) and any(axes)
