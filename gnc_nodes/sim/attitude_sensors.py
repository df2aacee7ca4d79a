"""Noisy measurements of attitude and rate in orbit."""

import math

import numpy as np

from gnc_nodes.astro.sky import sunlight
from gnc_nodes.astro.turns import compose, from_rotvec
from gnc_nodes.scenario.schema.sensors import (
    GyroSensor,
    RangeBearingSensor,
    StarTrackerSensor,
    TargetAttitudeSensor,
)
from gnc_nodes.scenario.schema.world import OrbitWorld
from gnc_nodes.signals.measurements import ImuSample, StarFix
from gnc_nodes.sim.orbit_attitude import TrueBody

_HOUR = 3600.0


class StarTracker:
    def __init__(self, keys: StarTrackerSensor, index: int, rng: np.random.Generator) -> None:
        self._keys, self._index, self._rng = keys, index, rng

    def __call__(self, t: float, vehicle: TrueBody, target: TrueBody) -> StarFix:
        error = from_rotvec(self._keys.sigma * self._rng.standard_normal(3))
        return StarFix(t, self._index, compose(vehicle.motion()[0], error))


class Gyro:
    """It samples the rate at an instant. Its bias is a random walk."""

    def __init__(self, keys: GyroSensor, index: int, rng: np.random.Generator) -> None:
        self._keys, self._index, self._rng = keys, index, rng
        self._bias = keys.bias_sigma * rng.standard_normal(3)
        self._walk = keys.bias_walk * math.sqrt(keys.period / _HOUR)

    def __call__(self, t: float, vehicle: TrueBody, target: TrueBody) -> ImuSample:
        noise = self._rng.standard_normal(6)
        rate = vehicle.motion()[1] + self._bias + self._keys.rate_sigma * noise[:3]
        self._bias += self._walk * noise[3:]
        return ImuSample(t, self._index, rate, np.full(3, math.nan))


class PoseEstimator:
    """The target's attitude, while it is near, sunlit and in view of `camera`."""

    def __init__(
        self,
        keys: TargetAttitudeSensor,
        index: int,
        rng: np.random.Generator,
        camera: RangeBearingSensor | None,
        world: OrbitWorld,
    ) -> None:
        self._keys, self._index, self._rng = keys, index, rng
        self._camera, self._world = camera, world

    def __call__(self, t: float, vehicle: TrueBody, target: TrueBody) -> StarFix | None:
        world, offset = self._world, target.craft.x[:3] - vehicle.craft.x[:3]
        if not 0 < (distance := math.hypot(*offset.tolist())) <= self._keys.max_range:
            return None
        if self._camera and not self._camera.sees(vehicle.axes() @ offset / distance):
            return None
        if world.has_sun and sunlight(target.craft.x, world.sun_inertial(t), world.body.radius) < 1:
            return None
        error = from_rotvec(self._keys.sigma * self._rng.standard_normal(3))
        return StarFix(t, self._index, compose(target.motion()[0], error))
