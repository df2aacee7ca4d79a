"""From a sensor's own axes and mounting to the vehicle's centre of mass in the table's frame."""

import math
from typing import NamedTuple

import numpy as np

from gnc_nodes.arrays import Array, kernel
from gnc_nodes.astro.rotations import to_matrix
from gnc_nodes.astro.turns import from_rpy
from gnc_nodes.scenario.schema.sensors import Mount
from gnc_nodes.signals.measurements import ImuSample, Pose

_Z_FROM_Y_UP = np.array([[1.0, 0, 0], [0, 0, -1], [0, 1, 0]])
_ENU_FROM_NED = np.array([[0.0, 1, 0], [1, 0, 0], [0, 0, -1]])
_FLU_FROM_FRD = np.diag([1.0, -1, -1])

# For each `frame`: the table's axes from the source's world, and ours from its body's.
_AXES = {
    "z_up": (np.eye(3), np.eye(3)),
    "y_up": (_Z_FROM_Y_UP, _Z_FROM_Y_UP),
    "ned": (_ENU_FROM_NED, _FLU_FROM_FRD),
}


class PlanarPose(NamedTuple):
    pose: Array  # x, y, yaw
    twist_body: Array | None  # vx, vy, yaw rate
    upright: float  # cosine of the angle between the body's z and the table's


class Mounting:
    """A mount is stated in the body's forward-left-up axes, whatever the source's `frame`."""

    def __init__(self, mount: Mount, frame: str = "z_up") -> None:
        self._table_from_world, own_axes = _AXES[frame]
        self._body_from_sensor = to_matrix(from_rpy(*mount.rpy)) @ own_axes
        self._offset_body = np.array((*mount.position, 0.0)[:3])

    def pose(self, sample: Pose) -> PlanarPose:
        mounting = self._table_from_world, self._body_from_sensor, self._offset_body
        pose, upright = _planar(sample.position, sample.attitude, *mounting)
        return PlanarPose(pose, self._twist(sample), upright)

    def imu(self, sample: ImuSample, yaw_acceleration: float) -> tuple[float, Array]:
        """The yaw rate, and the in-plane specific force at the centre of mass."""
        rate = self.yaw_rate(sample)
        x, y, _ = self._offset_body
        swing = (-yaw_acceleration * y - rate**2 * x, yaw_acceleration * x - rate**2 * y)
        return rate, self._body_from_sensor[:2] @ sample.force_body - swing

    def yaw_rate(self, sample: ImuSample | Pose) -> float:
        return float(self._body_from_sensor[2] @ sample.omega_body)

    def _twist(self, sample: Pose) -> Array | None:
        # A publisher that does not know its twist leaves it at zero.
        if not 0 < math.hypot(*sample.v_body.tolist(), *sample.omega_body.tolist()) < math.inf:
            return None
        rate, (vx, vy, _) = self.yaw_rate(sample), self._body_from_sensor @ sample.v_body
        return np.array([vx + rate * self._offset_body[1], vy - rate * self._offset_body[0], rate])


@kernel
def _planar(
    position: Array,
    attitude: Array,
    table_from_world: Array,
    body_from_sensor: Array,
    offset: Array,
) -> tuple[Array, float]:
    """x, y and yaw, and the upward part of the body's z. `offset` is in body axes."""
    world_from_sensor, table_from_body, pose = to_matrix(attitude), np.zeros((3, 3)), np.zeros(3)
    for i in range(3):
        for j in range(3):
            pose[i] += table_from_world[i, j] * position[j]
            for k in range(3):
                turn = table_from_world[i, j] * world_from_sensor[j, k]
                for axis in range(3):
                    table_from_body[i, axis] += turn * body_from_sensor[axis, k]
        for axis in range(3):
            pose[i] -= table_from_body[i, axis] * offset[axis]
    pose[2] = math.atan2(table_from_body[1, 0], table_from_body[0, 0])
    return pose, table_from_body[2, 2]
