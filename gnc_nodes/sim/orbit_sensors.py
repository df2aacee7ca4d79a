"""Noisy measurements of where a vehicle in orbit is."""

import math
from datetime import datetime

import numpy as np

from gnc_nodes.arrays import Array, kernel
from gnc_nodes.astro.earth import inertial_to_geodetic
from gnc_nodes.astro.rotations import perpendiculars
from gnc_nodes.astro.time import Instant
from gnc_nodes.scenario.schema.sensors import GnssSensor, RangeBearingSensor, RelativePositionSensor
from gnc_nodes.signals.measurements import GeodeticFix, GnssFix, RangeBearing, RelativePosition
from gnc_nodes.sim.orbit_attitude import TrueBody


@kernel
def _scatter(noise: Array, sigma: Array, exact: Array) -> None:
    for k in range(len(noise)):
        noise[k] = exact[k] + sigma[k] * noise[k]


class Receiver:
    def __init__(
        self, keys: GnssSensor, index: int, rng: np.random.Generator, epoch: datetime
    ) -> None:
        self._index, self._rng = index, rng
        self._sigma = np.repeat([keys.position_sigma, keys.velocity_sigma], 3)
        self._epoch = Instant.from_datetime(epoch) if keys.message == "nav_sat_fix" else None

    def __call__(self, t: float, vehicle: TrueBody, target: TrueBody) -> GnssFix | GeodeticFix:
        state = self._rng.standard_normal(6)
        _scatter(state, self._sigma, vehicle.craft.x)
        if self._epoch is None:
            return GnssFix(t, self._index, state[:3], state[3:])
        north, east, height = inertial_to_geodetic(state[:3], self._epoch, t)
        return GeodeticFix(t, self._index, math.degrees(north), math.degrees(east), float(height))


class DifferentialReceiver:
    def __init__(self, keys: RelativePositionSensor, index: int, rng: np.random.Generator) -> None:
        self._sigma, self._index, self._rng = keys.sigma, index, rng

    def __call__(self, t: float, vehicle: TrueBody, target: TrueBody) -> RelativePosition:
        offset = vehicle.craft.x[:3] - target.craft.x[:3]
        return RelativePosition(
            t, self._index, offset + self._sigma * self._rng.standard_normal(6)[:3]
        )


@kernel
def _sight(vehicle: Array, target: Array, body_axes: Array) -> tuple[float, Array]:
    """The distance to the target, and its direction in body axes."""
    sight = np.zeros(3)
    for row in range(3):
        for k in range(3):
            sight[row] += body_axes[row, k] * (target[k] - vehicle[k])
    return _normalise(sight), sight


@kernel
def _blur(sight: Array, sigma: float, noise: Array) -> None:
    across = perpendiculars(sight)
    for k in range(3):
        sight[k] += sigma * (noise[0] * across[0, k] + noise[1] * across[1, k])
    _normalise(sight)


@kernel
def _normalise(vector: Array) -> float:
    length = math.sqrt(vector[0] ** 2 + vector[1] ** 2 + vector[2] ** 2)
    for k in range(3):
        vector[k] /= length
    return length


class Rangefinder:
    def __init__(self, keys: RangeBearingSensor, index: int, rng: np.random.Generator) -> None:
        self._keys, self._index, self._rng = keys, index, rng

    def __call__(self, t: float, vehicle: TrueBody, target: TrueBody) -> RangeBearing | None:
        keys, noise = self._keys, self._rng.standard_normal(6)
        distance, sight = _sight(vehicle.craft.x, target.craft.x, vehicle.axes())
        if distance == 0 or not keys.sees(sight):
            return None
        _blur(sight, keys.bearing_sigma, noise)
        reading = distance + keys.range_sigma_at(distance) * noise.item(2)
        return RangeBearing(t, self._index, reading, sight)
