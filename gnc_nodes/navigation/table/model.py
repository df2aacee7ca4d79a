"""What the planar filter assumes about a vehicle before it has seen it move."""

import math
from dataclasses import dataclass, replace

import numpy as np

from gnc_nodes.arrays import Array
from gnc_nodes.navigation.table import kalman
from gnc_nodes.scenario.schema.vehicle import FlightVehicle


@dataclass(frozen=True, slots=True)
class Model:
    effect: Array  # 3 x n: each thruster's nominal x, y and yaw acceleration, in body axes
    pulse_sigma: float  # a pulse's relative error
    arm: float  # the radius of gyration
    start: Array
    start_sigma: Array
    density: Array  # of each state's random walk
    most_duty: float = 1.0  # the share of the time for which a valve can be open


def model_of(vehicle: FlightVehicle | None) -> Model:
    """Without a vehicle the thrust is unknown, and counts as a brisk disturbance."""
    if vehicle is None:
        return _model(np.zeros((3, 0)), 0.0, arm=0.2, jolt=1.5e-3, wander=1e-3)
    assert vehicle.inertia is not None
    thrusters = vehicle.thrusters.array()
    effect = thrusters.wrench()[[0, 1, 5]] / [[vehicle.mass], [vehicle.mass], [vehicle.inertia]]
    sigma = math.hypot(thrusters.magnitude_sigma.max(), thrusters.direction_sigma.max(), 0.05)
    arm = math.sqrt(vehicle.inertia / vehicle.mass)
    model = _model(np.ascontiguousarray(effect), sigma, arm, jolt=3e-4, wander=2e-4)
    return replace(model, most_duty=float(1 / (1 + thrusters.min_off / thrusters.max_on).max()))


def _model(effect: Array, pulse_sigma: float, arm: float, jolt: float, wander: float) -> Model:
    """`jolt` (m/s) and `wander` (m/s²) are how far rate and disturbance stray in a second.

    Stray forces are taken to act at `arm` (m).
    """
    axes = np.array([1, 1, 1 / arm])
    start, sigma, stray = np.zeros((3, kalman.THRUSTER_GAIN + effect.shape[1]))
    for index, count, value, spread, walk in (
        (kalman.POSE, 3, 0.0, 1.0, 0.0),
        (kalman.RATE, 3, 0.0, 0.05 * axes, jolt * axes),
        (kalman.DISTURBANCE, 3, 0.0, 5e-3 * axes, wander * axes),
        (kalman.FORCE_GAIN, 1, 1.0, 0.15, 2e-3),
        (kalman.TORQUE_GAIN, 1, 1.0, 0.5, 2e-3),
        (kalman.DELAY, 1, 0.01, 0.03, 5e-4),
        (kalman.GYRO_BIAS, 1, 0.0, 0.02, 1e-4),
        (kalman.ACCELEROMETER_BIAS, 2, 0.0, 0.2, 1e-3),
        (kalman.THRUSTER_GAIN, effect.shape[1], 1.0, 0.05, 2e-3),
    ):
        part = slice(index, index + count)
        start[part], sigma[part], stray[part] = value, spread, walk
    return Model(effect, pulse_sigma, arm, start, sigma, stray**2)
