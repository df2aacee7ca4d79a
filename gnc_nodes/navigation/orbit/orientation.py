"""Which way the body points, for turning bearings and thrust into inertial axes."""

from collections.abc import Sequence
from typing import Protocol

from gnc_nodes.arrays import Array
from gnc_nodes.astro.aiming import rtn_motion
from gnc_nodes.astro.frames import rtn_axes
from gnc_nodes.signals.actuation import Actuation
from gnc_nodes.signals.measurements import Measurement


class Orientation(Protocol):
    @property
    def sigma(self) -> float:
        """Error about each axis (rad); infinite while the attitude is unknown."""

    def step(
        self, t: float, measurements: Sequence[Measurement], actuation: Actuation | None
    ) -> None:
        """Called before the orbit filter, with the same inputs."""

    def axes(self, t: float, vehicle_inertial: Array) -> Array:
        """The body's axes as rows, at a time within the last few periods."""

    def motion(self, vehicle_inertial: Array) -> tuple[Array, Array]:
        """The attitude and the body rate, now."""


class AlongRtn:
    """A vehicle with no attitude actuators keeps its axes along its own RTN."""

    sigma = 0.0

    def step(
        self, t: float, measurements: Sequence[Measurement], actuation: Actuation | None
    ) -> None:
        """The orbit alone gives this attitude."""

    def axes(self, t: float, vehicle_inertial: Array) -> Array:
        return rtn_axes(vehicle_inertial)

    def motion(self, vehicle_inertial: Array) -> tuple[Array, Array]:
        return rtn_motion(vehicle_inertial)
