"""Sensor to navigation. `t` is when it was measured; `sensor` indexes the vehicle's `sensors`.

Values are as the sensor gives them: navigation applies mounting offsets and frame options.
Quaternions are (x, y, z, w), and turn body axes into world axes.
"""

from dataclasses import dataclass

from gnc_nodes.arrays import Array


@dataclass(frozen=True, slots=True)
class GnssFix:
    """The vehicle's own state. The velocity is NaN from a receiver that gives none."""

    t: float
    sensor: int
    r_inertial: Array
    v_inertial: Array


@dataclass(frozen=True, slots=True)
class GeodeticFix:
    """The vehicle's own position on WGS 84, in NavSatFix's units. NaN without a fix."""

    t: float
    sensor: int
    latitude_deg: float
    longitude_deg: float
    height: float


@dataclass(frozen=True, slots=True)
class RelativePosition:
    """Vehicle minus target."""

    t: float
    sensor: int
    offset_inertial: Array


@dataclass(frozen=True, slots=True)
class RangeBearing:
    """Distance and unit vector from the vehicle to the target."""

    t: float
    sensor: int
    range: float
    direction_body: Array


@dataclass(frozen=True, slots=True)
class Pose:
    """A motion-capture sample. The twist is NaN unless it came as odometry."""

    t: float
    sensor: int
    position: Array
    attitude: Array
    v_body: Array
    omega_body: Array


@dataclass(frozen=True, slots=True)
class ImuSample:
    """Rate and specific force. The force is NaN from a bare gyro."""

    t: float
    sensor: int
    omega_body: Array
    force_body: Array


@dataclass(frozen=True, slots=True)
class StarFix:
    """Attitude in the inertial frame."""

    t: float
    sensor: int
    attitude: Array


@dataclass(frozen=True, slots=True)
class Reading:
    """A sample of a user's own sensor, in the order and the units of its model."""

    t: float
    sensor: int
    values: Array


Measurement = (
    GnssFix | GeodeticFix | RelativePosition | RangeBearing | Pose | ImuSample | StarFix | Reading
)
