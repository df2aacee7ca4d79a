"""The planar filter's state as the arrays of an estimate."""

import math

import numpy as np

from gnc_nodes.arrays import Array, kernel
from gnc_nodes.navigation.table.kalman import (
    DISTURBANCE,
    FORCE_GAIN,
    POSE,
    RATE,
    THRUSTER_GAIN,
    TORQUE_GAIN,
)


@kernel
def readout(
    x: Array, p: Array, effect: Array, duty: Array, stuck: Array, gain: Array
) -> tuple[Array, Array, Array, Array, Array, Array]:
    """Position, velocity, covariance, attitude, rate and disturbance, in an estimate's order.

    The disturbance is all but the thrust that control counts on, which is each thruster's `duty`
    times its `gain`. Cancelling it leaves no steady error.
    """
    position, velocity, covariance = np.zeros(3), np.zeros(3), np.zeros((6, 6))
    attitude, omega_body, disturbance = np.zeros(4), np.zeros(3), np.zeros(6)
    for axis in range(2):
        position[axis], velocity[axis] = x[POSE + axis], x[RATE + axis]
    for row in (POSE, POSE + 1, RATE, RATE + 1):
        for column in (POSE, POSE + 1, RATE, RATE + 1):
            covariance[row, column] = p[row, column]
    yaw = x[POSE + 2]
    half = (yaw - math.tau * np.rint(yaw / math.tau)) / 2
    attitude[2], attitude[3], omega_body[2] = math.sin(half), math.cos(half), x[RATE + 2]

    excess = np.zeros(3)
    for axis in range(3):
        common = x[TORQUE_GAIN if axis == 2 else FORCE_GAIN]
        for k in range(len(duty)):
            surplus = common * x[THRUSTER_GAIN + k] - gain[k]
            excess[axis] += effect[axis, k] * max(duty[k], stuck[k]) * surplus
    cos, sin = math.cos(yaw), math.sin(yaw)
    disturbance[0] = x[DISTURBANCE] + cos * excess[0] - sin * excess[1]
    disturbance[1] = x[DISTURBANCE + 1] + sin * excess[0] + cos * excess[1]
    disturbance[5] = x[DISTURBANCE + 2] + excess[2]
    return position, velocity, covariance, attitude, omega_body, disturbance
