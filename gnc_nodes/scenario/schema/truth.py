"""A vehicle's `truth`: how the simulated vehicle differs from its file."""

from typing import Annotated

from pydantic import Field

from gnc_nodes.scenario.quantities import Duration, Fraction, Index, Inertia, Mass
from gnc_nodes.scenario.schema.attitude import InertiaTensor
from gnc_nodes.scenario.section import Section


class Truth(Section):
    """How the simulated vehicle differs from what its flight nodes are told."""

    mass: Mass | None = Field(default=None, gt=0, description="The true mass at the start.")
    propellant: Mass | None = Field(
        default=None,
        ge=0,
        description="In the tank; by default half the mass. Thrusters with an `isp` use it.",
    )
    inertia: Inertia | None = Field(default=None, gt=0, description="The true inertia about z.")
    inertia_tensor: InertiaTensor | None = Field(
        default=None, description="The true `attitude.inertia`."
    )
    valve_delay: Duration = Field(default=0.0, ge=0, description="From a command to its thrust.")
    thrust_scale: tuple[Annotated[Fraction, Field(ge=0)], ...] | None = Field(
        default=None, description="True over nominal thrust, one for each thruster."
    )
    swapped_valves: tuple[tuple[Index, Index], ...] = Field(
        default=(), description="Pairs of thrusters, each wired to the other's command."
    )
