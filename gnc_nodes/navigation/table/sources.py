"""A sensor's raw samples, screened and turned into the filter's events."""

import math

import numpy as np

from gnc_nodes.navigation.table.belief import Fix, Inertial
from gnc_nodes.navigation.table.frames import Mounting, PlanarPose
from gnc_nodes.navigation.table.noise import NoiseMeter
from gnc_nodes.navigation.table.pose_health import PoseHealth
from gnc_nodes.navigation.table.screen import PoseScreen
from gnc_nodes.scenario.schema.sensors import ImuSensor, PoseSensor
from gnc_nodes.signals.measurements import ImuSample, Pose

_LEAST_SIGMA = np.array([3e-5, 3e-5, 1e-4])
_LEVEL = math.cos(math.radians(45))
_HARDEST_PUSH = 5.0  # m/s²; more is a knock, which one sample cannot measure


class PoseSource:
    def __init__(self, sensor: PoseSensor) -> None:
        self.screen = PoseScreen(noise_free=sensor.position_sigma == 0)
        self.health = PoseHealth(sensor)
        self._mounting = Mounting(sensor.mount, sensor.frame)
        sigma = np.array([sensor.position_sigma, sensor.position_sigma, sensor.angle_sigma])
        self._meter = NoiseMeter(sigma, np.maximum(sigma / 4, _LEAST_SIGMA))
        twist_sigma = [sensor.velocity_sigma, sensor.velocity_sigma, sensor.rate_sigma]
        self._twist_variance = np.maximum(twist_sigma, 1e-3) ** 2

    def read(self, sample: Pose) -> PlanarPose | str:
        """The centre of mass in the table's frame, or why `sample` is not a live pose."""
        if objection := self.screen.objection(sample):
            return objection
        planar = self._mounting.pose(sample)
        if planar.upright < _LEVEL:
            return "the pose is not level: check the sensor's frame and mount"
        return planar

    def event(self, t: float, planar: PlanarPose) -> Fix:
        pose = planar.pose + self.health.offset
        return Fix(t, pose, self._meter, planar.twist_body, self._twist_variance)


class InertialSource:
    def __init__(self, sensor: ImuSensor) -> None:
        self._mounting, self._period = Mounting(sensor.mount), sensor.period
        self._rate_variance = max(sensor.rate_sigma, 1e-3) ** 2
        self._density = max(sensor.acceleration_sigma, 3e-3) ** 2 * sensor.period
        self._last_rate = math.nan

    def event(self, sample: ImuSample) -> Inertial:
        change = self._mounting.yaw_rate(sample) - self._last_rate
        rate, force = self._mounting.imu(sample, 0 if math.isnan(change) else change / self._period)
        self._last_rate = rate
        if not math.hypot(*force) < _HARDEST_PUSH:
            force = np.full(2, math.nan)
        return Inertial(sample.t, rate, self._rate_variance, np.array([*force, self._density]))
