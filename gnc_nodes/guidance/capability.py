"""What the thrusters can do, as far as planning needs to know."""

from dataclasses import dataclass

import numpy as np

from gnc_nodes.arrays import Array
from gnc_nodes.scenario.settings import FlightSettings

SIX_AXIS = np.vstack([np.eye(3), -np.eye(3)])
# Times the fuel with every thruster. Given enough, J2 stands in for almost any lost direction.
DEAREST = 4.0
_EVERY_AXIS = (True,) * 6


@dataclass(frozen=True, slots=True)
class Capability:
    acceleration: float  # sustained along the weakest body axis that has any thrust, m/s²
    least_burn: float  # the minimum impulse bit, m/s
    magnitude_sigma: float
    direction_sigma: float
    control_period: float
    # Once failures have cost a vehicle whose axes stay along RTN a direction: which rows of
    # `SIX_AXIS` are left, and the directions of its sound thrusters.
    axes: tuple[bool, ...] = _EVERY_AXIS
    pushes: Array | None = None

    @classmethod
    def of(cls, settings: FlightSettings, gain: Array | float = 1.0) -> "Capability":
        """`gain` is each thruster's share of its thrust, as navigation has measured it."""
        vehicle = settings.vehicle
        thrusters, period = vehicle.thrusters.array(), vehicle.control_period
        # A valve reopens only at the start of a period, and after its rest.
        opening = np.minimum(thrusters.max_on, 1e3 * period)
        duty = opening / (np.ceil((opening + thrusters.min_off) / period - 1e-9) * period)
        each = thrusters.thrust * gain * duty
        push = thrusters.direction * each[:, None] / vehicle.mass
        along, sound = np.maximum(np.c_[push, -push], 0).sum(axis=0), thrusters.direction[each > 0]
        keys = vehicle.attitude
        along_rtn = keys is None or (
            keys.wheels and keys.pointing == "rtn" and not keys.turn_to_burn
        )
        axes = _reached(sound) if along_rtn and not np.all(gain) else _EVERY_AXIS
        return cls(
            acceleration=float(min(along[along > 1e-6 * along.max()], default=0.0)),
            least_burn=float((thrusters.thrust * thrusters.min_on).max() / vehicle.mass),
            magnitude_sigma=float(thrusters.magnitude_sigma.max()),
            direction_sigma=float(thrusters.direction_sigma.max()),
            control_period=period,
            axes=axes,
            pushes=None if all(axes) else sound,
        )

    def nearest(self, dv_rtn: Array) -> Array:
        """What the sound thrusters can give of `dv_rtn`."""
        return dv_rtn if self.pushes is None else _nearest(self.pushes, dv_rtn)

    def duration(self, dv_rtn: Array) -> float:
        return (
            float(max(map(abs, dv_rtn.tolist())) / self.acceleration) if self.acceleration else 0.0
        )

    def largest_burn(self, period: float) -> float:
        """What fits a sixteenth of an orbit, over which an impulse is a model good to 1 %."""
        return self.acceleration * period / 16

    def covariance(self, dv_rtn: Array) -> Array:
        """Of the error in delivering `dv_rtn`."""
        along = np.outer(dv_rtn, dv_rtn)
        across = np.eye(3) * (dv_rtn @ dv_rtn) - along
        return np.asarray(self.magnitude_sigma**2 * along + self.direction_sigma**2 * across)


def _nearest(pushes: Array, wanted: Array) -> Array:
    from scipy.optimize import nnls  # slow to load, and needed only after a failure

    return np.asarray(nnls(pushes.T, wanted)[0] @ pushes) if len(pushes) else np.zeros(3)


def _reached(pushes: Array) -> tuple[bool, ...]:
    return tuple(np.allclose(_nearest(pushes, axis), axis, atol=1e-6) for axis in SIX_AXIS)
