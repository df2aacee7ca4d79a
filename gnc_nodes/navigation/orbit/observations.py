"""Each orbit sensor's measurement, linearised about the filter's state."""

import math
from typing import Any, NamedTuple, Protocol

import numpy as np

from gnc_nodes.arrays import Array, kernel
from gnc_nodes.astro.rotations import perpendiculars
from gnc_nodes.navigation.orbit.dynamics import RELATIVE, SIZE, TARGET
from gnc_nodes.navigation.orbit.orientation import Orientation
from gnc_nodes.scenario.schema.sensors import GnssSensor, RangeBearingSensor, RelativePositionSensor
from gnc_nodes.signals.measurements import GnssFix, RangeBearing, RelativePosition

_FLOOR = 1e-3  # m: a noise-free sensor is still no better than the integrator
_VAGUE = 0.05  # of the range
_OWN_STATE = np.eye(6, SIZE, TARGET) + np.eye(6, SIZE, RELATIVE)
_OFFSET = np.eye(3, SIZE, RELATIVE)


class Observation(NamedTuple):
    """Independent scalar measurements: their rows of the state, residuals and 1σ errors."""

    rows: Array
    residual: Array
    sigma: Array


class Observer(Protocol):
    """What the filter needs of one sensor. Either method gives None for a sample it cannot use."""

    def observe(self, x: Array, p: Array, fix: Any) -> Observation | None:
        """`x` and `p` are the filter's, at the sample's time."""

    def locate(self, fix: Any, vehicle_inertial: Array) -> Array | None:
        """Vehicle minus target in inertial axes, from this sample alone, to start the filter."""


@kernel
def _own_residual(x: Array, r_inertial: Array, v_inertial: Array) -> Array:
    residual = np.empty(6 if math.isfinite(v_inertial[0]) else 3)
    for k in range(len(residual)):
        residual[k] = (r_inertial[k] if k < 3 else v_inertial[k - 3]) - x[k] - x[RELATIVE + k]
    return residual


class GnssObserver:
    def __init__(self, keys: GnssSensor) -> None:
        sigmas = max(keys.position_sigma, _FLOOR), max(keys.velocity_sigma, 1e-5)
        self._sigma = np.repeat(sigmas, 3)

    def observe(self, x: Array, p: Array, fix: GnssFix) -> Observation:
        residual = _own_residual(x, fix.r_inertial, fix.v_inertial)
        if len(residual) == 6:
            return Observation(_OWN_STATE, residual, self._sigma)
        return Observation(_OWN_STATE[:3], residual, self._sigma[:3])

    def locate(self, fix: GnssFix, vehicle_inertial: Array) -> None:
        """It does not see the target."""


class RelativePositionObserver:
    def __init__(self, keys: RelativePositionSensor) -> None:
        self._sigma = np.full(3, max(keys.sigma, _FLOOR))

    def observe(self, x: Array, p: Array, fix: RelativePosition) -> Observation:
        return Observation(_OFFSET, fix.offset_inertial - x[6:9], self._sigma)

    def locate(self, fix: RelativePosition, vehicle_inertial: Array) -> Array:
        return fix.offset_inertial


@kernel
def _sighting(
    x: Array, p: Array, reading: float, direction_body: Array, axes: Array
) -> tuple[Array, Array, float]:
    """Rows and residuals along and across the line of sight, and its length.

    The line is the predicted one, unless that is too vague to give one.
    """
    seen, sight = np.zeros(3), x[6:9].copy()
    for k in range(3):
        for j in range(3):
            seen[k] -= direction_body[j] * axes[j, k]
    distance = math.sqrt(sight[0] ** 2 + sight[1] ** 2 + sight[2] ** 2)
    vague = p[6, 6] + p[7, 7] + p[8, 8] > (_VAGUE * max(distance, _FLOOR)) ** 2
    if vague:
        for k in range(3):
            sight[k] = reading * seen[k]
        distance = math.sqrt(sight[0] ** 2 + sight[1] ** 2 + sight[2] ** 2)
    distance = max(distance, _FLOOR)
    for k in range(3):
        sight[k] /= distance
    across, rows, residual = perpendiculars(sight), np.zeros((3, SIZE)), np.zeros(3)
    for row in range(3):
        for k in range(3):
            rows[row, 6 + k] = across[row - 1, k] if row else sight[k]
            miss = reading * seen[k] - x[6 + k] if vague else distance * seen[k]
            residual[row] += rows[row, 6 + k] * miss
    if not vague:
        residual[0] = math.copysign(reading, residual[0]) - distance
    return rows, residual, distance


class RangeBearingObserver:
    """Range, and the two angles as distances across the line of sight.

    The errors scale with the predicted range: weighting by the measured one would favour short
    readings.
    """

    def __init__(self, keys: RangeBearingSensor, orientation: Orientation) -> None:
        self._keys, self._orientation = keys, orientation

    def observe(self, x: Array, p: Array, fix: RangeBearing) -> Observation | None:
        keys, orientation = self._keys, self._orientation
        if math.isinf(orientation.sigma):
            return None
        axes = orientation.axes(fix.t, x[:6] + x[6:12])
        rows, residual, distance = _sighting(x, p, fix.range, fix.direction_body, axes)
        across = max(distance * math.hypot(keys.bearing_sigma, orientation.sigma), _FLOOR)
        along = max(keys.range_sigma_at(distance), _FLOOR)
        return Observation(rows, residual, np.array((along, across, across)))

    def locate(self, fix: RangeBearing, vehicle_inertial: Array) -> Array | None:
        if math.isinf(self._orientation.sigma):
            return None
        return -fix.range * fix.direction_body @ self._orientation.axes(fix.t, vehicle_inertial)
