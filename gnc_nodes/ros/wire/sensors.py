"""Measurements as the standard messages that sensor drivers publish."""

from collections.abc import Callable
from typing import Any

import numpy as np

from gnc_nodes.arrays import Array
from gnc_nodes.ros.wire.fields import FieldWriter, from_message, type_name
from gnc_nodes.ros.wire.messages import Messages
from gnc_nodes.ros.wire.stamps import seconds
from gnc_nodes.signals.measurements import (
    GeodeticFix,
    GnssFix,
    ImuSample,
    Measurement,
    Pose,
    RangeBearing,
    Reading,
    RelativePosition,
    StarFix,
)

ODOMETRY = "nav_msgs/msg/Odometry"
POSE = "geometry_msgs/msg/PoseStamped"
NAV_SAT_FIX = "sensor_msgs/msg/NavSatFix"
_POINT = "geometry_msgs/msg/PointStamped"
_IMU = "sensor_msgs/msg/Imu"
_QUATERNION = "geometry_msgs/msg/QuaternionStamped"

# The message of each `type` of sensor. A pose may come as ODOMETRY too.
SENSOR_MESSAGES = {
    "gnss": ODOMETRY,
    "relative_position": _POINT,
    "range_bearing": type_name(RangeBearing),
    "pose": POSE,
    "imu": _IMU,
    "gyro": _IMU,
    "star_tracker": _QUATERNION,
    "target_attitude": _QUATERNION,
    "custom": type_name(Reading),
}

_IDENTITY = np.array([0.0, 0.0, 0.0, 1.0])
_ABSENT = -1.0  # sensor_msgs/Imu marks a missing quantity so, first in its covariance


def sensor_message(sensor: Any) -> str:
    """The type name of the messages from a scenario's sensor."""
    chosen = {"odometry": ODOMETRY, "nav_sat_fix": NAV_SAT_FIX}
    return chosen.get(getattr(sensor, "message", ""), SENSOR_MESSAGES[sensor.type])


def read_measurement(sensor_type: str, sensor: int, message: Any) -> Measurement:
    """The measurement in a message from the vehicle's sensor number `sensor`."""
    return _READERS[sensor_type](seconds(message.header.stamp), sensor, message)


def xyz(vector: Any) -> Array:
    return np.array([vector.x, vector.y, vector.z], dtype=np.float64)


def xyzw(quaternion: Any) -> Array:
    return np.array([quaternion.x, quaternion.y, quaternion.z, quaternion.w], dtype=np.float64)


def _gnss(t: float, sensor: int, message: Any) -> GnssFix | GeodeticFix:
    if hasattr(message, "latitude"):
        if message.status.status < 0:
            return GeodeticFix(t, sensor, np.nan, np.nan, np.nan)
        return GeodeticFix(t, sensor, message.latitude, message.longitude, message.altitude)
    velocity, turn = xyz(message.twist.twist.linear), xyzw(message.pose.pose.orientation)
    if turn[:3].any():  # odometry gives its twist in the child's axes
        swept = 2 * np.cross(turn[:3], velocity) / (turn @ turn)
        velocity = velocity + turn[3] * swept + np.cross(turn[:3], swept)
    return GnssFix(t, sensor, xyz(message.pose.pose.position), velocity)


def _pose(t: float, sensor: int, message: Any) -> Pose:
    pose = getattr(message.pose, "pose", message.pose)
    if hasattr(message, "twist"):
        v_body, omega_body = xyz(message.twist.twist.linear), xyz(message.twist.twist.angular)
    else:
        v_body, omega_body = np.full(3, np.nan), np.full(3, np.nan)
    return Pose(t, sensor, xyz(pose.position), xyzw(pose.orientation), v_body, omega_body)


def _imu(t: float, sensor: int, message: Any) -> ImuSample:
    omega_body, force_body = xyz(message.angular_velocity), xyz(message.linear_acceleration)
    if message.angular_velocity_covariance[0] == _ABSENT:
        omega_body[:] = np.nan
    if message.linear_acceleration_covariance[0] == _ABSENT:
        force_body[:] = np.nan
    return ImuSample(t, sensor, omega_body, force_body)


def _attitude(t: float, sensor: int, message: Any) -> StarFix:
    return StarFix(t, sensor, xyzw(message.quaternion))


_READERS: dict[str, Callable[[float, int, Any], Measurement]] = {
    "gnss": _gnss,
    "relative_position": lambda t, k, message: RelativePosition(t, k, xyz(message.point)),
    "range_bearing": lambda t, k, message: from_message(RangeBearing, message, sensor=k),
    "pose": _pose,
    "imu": _imu,
    "gyro": _imu,
    "star_tracker": _attitude,
    "target_attitude": _attitude,
    "custom": lambda t, k, message: from_message(Reading, message, sensor=k),
}


class MeasurementWriter:
    """Turns measurements into messages of one family. Covariances are left zero: unknown."""

    def __init__(self, messages: Messages) -> None:
        self._type, self._header = messages.type, messages.header
        self._fields = FieldWriter(messages)

    def __call__(self, sample: Measurement, frame: str = "", child: str = "") -> Any:
        """A pose becomes odometry if it has a twist. `child` names odometry's moving frame."""
        if isinstance(sample, RangeBearing | Reading):
            return self._fields(sample, frame)
        header = self._header(sample.t, frame)
        match sample:
            case GnssFix():
                pose = self.pose(sample.r_inertial, _IDENTITY)
                return self.odometry(header, child, pose, sample.v_inertial, np.zeros(3))
            case GeodeticFix():
                return self._nav_sat_fix(header, sample)
            case RelativePosition():
                point = self._triple("Point", sample.offset_inertial)
                return self._type(_POINT)(header=header, point=point)
            case Pose():
                pose = self.pose(sample.position, sample.attitude)
                if np.isnan(sample.v_body[0]):
                    return self._type(POSE)(header=header, pose=pose)
                return self.odometry(header, child, pose, sample.v_body, sample.omega_body)
            case ImuSample():
                return self._imu(header, sample)
            case StarFix():
                turn = self._quaternion(sample.attitude)
                return self._type(_QUATERNION)(header=header, quaternion=turn)

    def pose(self, position: Array, attitude: Array) -> Any:
        return self._type("geometry_msgs/msg/Pose")(
            position=self._triple("Point", position), orientation=self._quaternion(attitude)
        )

    def odometry(self, header: Any, child: str, pose: Any, v_body: Array, omega_body: Array) -> Any:
        twist = self._type("geometry_msgs/msg/Twist")(
            linear=self._triple("Vector3", v_body), angular=self._triple("Vector3", omega_body)
        )
        return self._type(ODOMETRY)(
            header=header,
            child_frame_id=child,
            pose=self._type("geometry_msgs/msg/PoseWithCovariance")(
                pose=pose, covariance=np.zeros(36)
            ),
            twist=self._type("geometry_msgs/msg/TwistWithCovariance")(
                twist=twist, covariance=np.zeros(36)
            ),
        )

    def _nav_sat_fix(self, header: Any, fix: GeodeticFix) -> Any:
        status = self._type("sensor_msgs/msg/NavSatStatus")
        quality = status.STATUS_NO_FIX if np.isnan(fix.height) else status.STATUS_FIX
        return self._type(NAV_SAT_FIX)(
            header=header,
            status=status(status=quality, service=status.SERVICE_GPS),
            latitude=fix.latitude_deg,
            longitude=fix.longitude_deg,
            altitude=fix.height,
            position_covariance=np.zeros(9),
            position_covariance_type=0,
        )

    def _imu(self, header: Any, sample: ImuSample) -> Any:
        def covariance(absent: bool) -> Array:
            return np.array([_ABSENT if absent else 0.0] + 8 * [0.0])

        return self._type(_IMU)(
            header=header,
            orientation=self._quaternion(_IDENTITY),
            orientation_covariance=covariance(absent=True),
            angular_velocity=self._triple("Vector3", sample.omega_body),
            angular_velocity_covariance=covariance(absent=False),
            linear_acceleration=self._triple("Vector3", sample.force_body),
            linear_acceleration_covariance=covariance(bool(np.isnan(sample.force_body).all())),
        )

    def _triple(self, name: str, values: Array) -> Any:
        x, y, z = map(float, values.tolist())
        return self._type(f"geometry_msgs/msg/{name}")(x=x, y=y, z=z)

    def _quaternion(self, values: Array) -> Any:
        x, y, z, w = map(float, values.tolist())
        return self._type("geometry_msgs/msg/Quaternion")(x=x, y=y, z=z, w=w)
