"""The vehicle's attitude, from its star trackers and gyros."""

import math
from collections.abc import Sequence

import numpy as np

from gnc_nodes.arrays import Array
from gnc_nodes.astro.elements import to_state
from gnc_nodes.astro.rigid_body import ATTITUDE, OMEGA, ORBIT, rigid_state
from gnc_nodes.astro.rotations import to_matrix
from gnc_nodes.navigation.attitude.filter import AttitudeFilter
from gnc_nodes.navigation.attitude.samples import unit_quaternion, worth_filtering
from gnc_nodes.navigation.attitude.torque_log import TorqueLog
from gnc_nodes.scenario.schema.attitude import inertia_matrix
from gnc_nodes.scenario.schema.sensors import GyroSensor, StarTrackerSensor
from gnc_nodes.scenario.settings import FlightSettings
from gnc_nodes.signals.actuation import Actuation
from gnc_nodes.signals.fault import Fault
from gnc_nodes.signals.measurements import ImuSample, Measurement, RangeBearing, Reading, StarFix

_SILENT = 30.0  # periods without a good sample
_UNKNOWN = 0.1  # rad, 1σ, beyond which bearings and thrust cannot be resolved
_HOUR = 3600.0


class EstimatedAttitude:
    """The `Orientation` of a vehicle that has an `attitude` section."""

    def __init__(self, settings: FlightSettings) -> None:
        vehicle = settings.vehicle
        assert vehicle.attitude is not None
        assert settings.target is not None
        self._inertia, self._mu = inertia_matrix(vehicle.attitude.inertia), settings.body.mu
        self._torques = TorqueLog(vehicle.thrusters.array(), vehicle.control_period)
        self._sensors = {
            k: s for k, s in enumerate(vehicle.sensors) if s.type in ("star_tracker", "gyro")
        }
        self._gyros = {k: s for k, s in self._sensors.items() if isinstance(s, GyroSensor)}
        self._first_orbit = to_state(settings.target.orbit.elements(), self._mu)
        self._bearing_period = vehicle.camera.period if vehicle.camera else math.inf
        self._filter: AttitudeFilter | None = None
        self._heard: dict[int, float] = {}
        self.sigma = math.inf

    def step(
        self, t: float, measurements: Sequence[Measurement], actuation: Actuation | None
    ) -> None:
        if actuation is not None:
            self._torques.record(actuation)
        self._heard = self._heard or dict.fromkeys(self._sensors, t)
        for sample in worth_filtering(t, measurements, self._sensors):
            if self._take(sample):
                self._heard[sample.sensor] = sample.t
        if self._filter is not None:
            self._filter.advance(t)
            oldest = min([t, *(m.t for m in measurements if isinstance(m, RangeBearing | Reading))])
            sigma = max(self._filter.sigma_at(t), self._filter.sigma_at(max(oldest, t - _HOUR)))
            # The orbit filter takes each bearing's error as new, but ours lasts for many of them.
            alike = 1 + 2 * self._filter.memory() / self._bearing_period
            self.sigma = sigma * math.sqrt(alike) if sigma < _UNKNOWN else math.inf

    def locate(self, vehicle_inertial: Array) -> None:
        if self._filter is not None:
            self._filter.y[ORBIT] = vehicle_inertial

    def axes(self, t: float, vehicle_inertial: Array) -> Array:
        if self._filter is None:
            return np.full((3, 3), math.nan)
        return to_matrix(self._filter.state_at(t)[ATTITUDE]).T.copy()

    def motion(self, vehicle_inertial: Array) -> tuple[Array, Array]:
        return self.state()

    def state(self) -> tuple[Array, Array]:
        """The attitude and body rate, or NaN while they are unknown."""
        if self._filter is None or math.isinf(self.sigma):
            return np.full(4, math.nan), np.full(3, math.nan)
        return self._filter.y[ATTITUDE].copy(), self._filter.y[OMEGA].copy()

    def faults(self, t: float) -> tuple[Fault, ...]:
        return tuple(
            Fault(deadline, "sensor_silent", f"no good sample from {sensor.type}")
            for k, sensor in self._sensors.items()
            if t > (deadline := self._heard[k] + sensor.latency + _SILENT * sensor.period)
        )

    def _take(self, sample: StarFix | ImuSample) -> bool:
        sensor, k = self._sensors[sample.sensor], sample.sensor
        if isinstance(sample, ImuSample):
            assert isinstance(sensor, GyroSensor)
            gyro = list(self._gyros).index(k)
            return self._filter is not None and self._filter.take_rate(
                sample.t, k, gyro, sample.omega_body, sensor.rate_sigma
            )
        assert isinstance(sensor, StarTrackerSensor)
        attitude = unit_quaternion(sample)
        self._filter = self._filter or self._start(sample.t, attitude)
        return self._filter.take_attitude(sample.t, k, attitude, sensor.sigma)

    def _start(self, t: float, attitude: Array) -> AttitudeFilter:
        y, gyros = rigid_state(attitude, np.zeros(3), self._first_orbit), self._gyros.values()
        sigma = np.repeat([gyro.bias_sigma for gyro in gyros], 3)
        walk = np.repeat([gyro.bias_walk**2 / _HOUR for gyro in gyros], 3)
        return AttitudeFilter(t, y, self._inertia, self._mu, self._torques, sigma, walk)
