"""From a sensor's own axes and mounting to the vehicle's centre of mass in the table's frame."""

import math
from typing import NamedTuple

import numpy as np

from gnc_nodes.arrays import Array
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
        body = self._table_from_world @ to_matrix(sample.attitude) @ self._body_from_sensor.T
        pose = self._table_from_world @ sample.position - body @ self._offset_body
        pose[2] = math.atan2(body[1, 0], body[0, 0])
        return PlanarPose(pose, self._twist(sample), body[2, 2])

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
        if not 0 < sample.v_body @ sample.v_body + sample.omega_body @ sample.omega_body < math.inf:
            return None
        rate, (vx, vy, _) = self.yaw_rate(sample), self._body_from_sensor @ sample.v_body
        return np.array([vx + rate * self._offset_body[1], vy - rate * self._offset_body[0], rate])
