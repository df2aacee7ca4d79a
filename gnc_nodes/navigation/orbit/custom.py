"""A user's sensor in the orbit filter."""

import math

import numpy as np

from gnc_nodes.arrays import Array
from gnc_nodes.astro.frames import rtn_axes, turn_rate
from gnc_nodes.astro.rotations import to_matrix
from gnc_nodes.astro.turns import from_rotvec
from gnc_nodes.astro.viewpoint import Viewpoint, in_orbit
from gnc_nodes.navigation.custom import linearised
from gnc_nodes.navigation.orbit.dynamics import SIZE
from gnc_nodes.navigation.orbit.observations import Observation
from gnc_nodes.navigation.orbit.orientation import Orientation
from gnc_nodes.scenario.schema.sensors import CustomSensor
from gnc_nodes.signals.measurements import Reading

# Of the target's position and velocity, the offset's, and the attitude.
_STEPS = np.repeat([1.0, 1e-3, 1e-3, 1e-5, 1e-6], 3)
_GUESSES = [size * np.array(way) for size in (10.0, 1e3) for way in np.kron(np.eye(3), [[1], [-1]])]
_ITERATIONS = 40


class CustomObserver:
    def __init__(self, keys: CustomSensor, orientation: Orientation) -> None:
        self._keys, self._orientation = keys, orientation

    def observe(self, x: Array, p: Array, fix: Reading) -> Observation | None:
        if (fit := self._linearised(x, fix)) is None:
            return None
        slopes, residual = fit
        rows = np.zeros((len(residual), SIZE))
        rows[:, :12] = slopes[:, :12]
        pointing = self._orientation.sigma * np.linalg.norm(slopes[:, 12:], axis=1)
        return Observation(rows, residual, np.hypot(1.0, pointing))

    def locate(self, fix: Reading, vehicle_inertial: Array) -> Array | None:
        """Gauss-Newton from guesses all round the target, until one explains the values."""
        if not self._keys.locates:
            return None
        normal = rtn_axes(vehicle_inertial)[2] * turn_rate(vehicle_inertial)
        for guess_rtn in _GUESSES:
            offset = (guess_rtn + 1.0) @ rtn_axes(vehicle_inertial)  # off the model's poles
            for _ in range(_ITERATIONS):
                relative = np.concatenate([offset, np.cross(normal, offset)])
                fit = self._linearised(np.concatenate([vehicle_inertial - relative, relative]), fix)
                if fit is None:
                    break
                slopes, residual = fit[0][:, 6:9] - fit[0][:, :3], fit[1]
                step, _, rank, _ = np.linalg.lstsq(slopes, residual, rcond=1e-9)
                if rank == 3 and np.linalg.norm(slopes @ step) < 1:
                    return np.asarray(offset + step)
                offset = offset + step * min(1.0, 3 * math.hypot(*offset) / math.hypot(*step, 1e-9))
        return None

    def _linearised(self, x: Array, fix: Reading) -> tuple[Array, Array] | None:
        if math.isinf(self._orientation.sigma):
            return None
        axes = self._orientation.axes(fix.t, x[:6] + x[6:12])

        def view(change: Array) -> Viewpoint:
            target, turned = x[:6] + change[:6], to_matrix(from_rotvec(change[12:])) @ axes
            return in_orbit(target, target + x[6:12] + change[6:12], turned)

        return linearised(self._keys, fix.values, view, _STEPS)
