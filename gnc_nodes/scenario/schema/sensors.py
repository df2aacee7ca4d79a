"""`sensors`. Every `*_sigma` is a 1σ error per axis and per sample."""

import math
from typing import Annotated, Any, Literal

from pydantic import Field, JsonValue, field_validator, model_validator

from gnc_nodes.arrays import Array
from gnc_nodes.astro.viewpoint import Viewpoint
from gnc_nodes.scenario.errors import BadKeyError
from gnc_nodes.scenario.quantities import (
    Acceleration,
    Angle,
    AngularRate,
    Duration,
    Fraction,
    Length,
    Number,
    Position,
    Speed,
)
from gnc_nodes.scenario.section import Section
from gnc_nodes.scenario.sensor_models import OWN_SENSORS, read_model, refused_options
from gnc_nodes.scenario.topics import Topic


class Mount(Section):
    """Where a sensor sits on the body."""

    position: Position = Field(
        default=(0.0, 0.0, 0.0), description="From the centre of mass, in body axes."
    )
    rpy: tuple[Angle, Angle, Angle] = Field(
        default=(0.0, 0.0, 0.0),
        description="Its roll, pitch and yaw about the body's fixed x, y and z, as in URDF.",
    )


class Dropouts(Section):
    """Random gaps in a simulated sensor's output."""

    every: Duration = Field(gt=0, description="The mean time from one gap to the next.")
    duration: Duration = Field(gt=0, description="The length of a gap.")


class BaseSensor(Section):
    period: Duration = Field(ge=1e-4, description="Time between samples.")
    topic: Topic | None = Field(
        default=None, description="Its ROS topic, if not the default in the vehicle's namespace."
    )
    latency: Duration = Field(default=0.0, ge=0, description="From a sample to its arrival.")
    dropouts: Dropouts | None = Field(default=None, description="Random gaps, when simulated.")

    @property
    def sees_target(self) -> bool:
        """Whether one sample fixes the position relative to the target."""
        return False


class GnssSensor(BaseSensor):
    """The vehicle's own inertial position and velocity."""

    type: Literal["gnss"] = Field(description="Selects this sensor.")
    position_sigma: Length = Field(ge=0, description="Position error.")
    velocity_sigma: Speed = Field(default=0.1, ge=0, description="Velocity error.")
    message: Literal["odometry", "nav_sat_fix"] = Field(
        default="odometry",
        description="`nav_msgs/Odometry`, or `sensor_msgs/NavSatFix`, which has no velocity.",
    )


class RelativePositionSensor(BaseSensor):
    """Vehicle minus target, in inertial axes, as differential GNSS gives it."""

    type: Literal["relative_position"] = Field(description="Selects this sensor.")
    sigma: Length = Field(ge=0, description="Position error.")

    @property
    def sees_target(self) -> bool:
        return True


class RangeBearingSensor(BaseSensor):
    """Range and direction to the target, in body axes."""

    type: Literal["range_bearing"] = Field(description="Selects this sensor.")
    range_sigma: Length = Field(
        default=0.0, ge=0, description="Range error. Written in %, it sets `range_sigma_fraction`."
    )
    range_sigma_fraction: Fraction = Field(
        default=0.0, ge=0, le=1, description="Range error that scales with range; the two add."
    )
    bearing_sigma: Angle = Field(ge=0, le=1, description="Direction error.")
    field_of_view: Angle | None = Field(
        default=None,
        gt=0,
        le=math.tau,
        description="The full angle of the cone that it sees; by default it sees all round.",
    )
    boresight: tuple[Number, Number, Number] = Field(
        default=(0.0, 0.0, 1.0), description="The axis of that cone, in body axes."
    )

    @property
    def sees_target(self) -> bool:
        return True

    def sees(self, direction_body: Array) -> bool:
        """Whether this unit vector lies in its field of view."""
        half = (self.field_of_view or math.tau) / 2
        return half >= math.pi or float(direction_body @ self.boresight) >= math.cos(half)

    @field_validator("boresight")
    @classmethod
    def _of_unit_length(cls, axis: tuple[float, ...]) -> tuple[float, ...]:
        if not (length := math.hypot(*axis)):
            raise ValueError("cannot be zero")
        return axis if abs(length - 1) < 1e-12 else tuple(part / length for part in axis)

    def range_sigma_at(self, distance: float) -> float:
        return self.range_sigma + self.range_sigma_fraction * distance

    @model_validator(mode="before")
    @classmethod
    def _percent_scales_with_range(cls, keys: Any) -> Any:
        if not isinstance(keys, dict):
            return keys
        sigma = keys.get("range_sigma")
        if not (isinstance(sigma, str) and sigma.rstrip().endswith(("%", "\uff05", "percent"))):
            return keys
        if keys.get("range_sigma_fraction"):
            raise BadKeyError("is in %, so range_sigma_fraction must be left out", "range_sigma")
        return {**keys, "range_sigma": 0.0, "range_sigma_fraction": sigma}

    @model_validator(mode="after")
    def _has_a_range_error(self) -> "RangeBearingSensor":
        if self.model_fields_set.isdisjoint(("range_sigma", "range_sigma_fraction")):
            raise BadKeyError("is required", "range_sigma")
        return self


class PoseSensor(BaseSensor):
    """Position and attitude in the table's frame, as motion capture gives them."""

    type: Literal["pose"] = Field(description="Selects this sensor.")
    position_sigma: Length = Field(default=1e-3, ge=0, description="Position error.")
    angle_sigma: Angle = Field(default=5e-3, ge=0, le=1, description="Attitude error.")
    velocity_sigma: Speed = Field(default=0.01, ge=0, description="Error of odometry's velocity.")
    rate_sigma: AngularRate = Field(default=0.02, ge=0, description="Error of odometry's rate.")
    message: Literal["pose", "odometry"] = Field(
        default="pose",
        description="`geometry_msgs/PoseStamped`, or `nav_msgs/Odometry` with a body-frame twist.",
    )
    frame: Literal["z_up", "y_up", "ned"] = Field(
        default="z_up", description="The source's axes; `ned` has a forward-right-down body."
    )
    mount: Mount = Field(default_factory=Mount, description="The tracked frame on the body.")


class ImuSensor(BaseSensor):
    """Angular rate and specific force, as `sensor_msgs/Imu`."""

    type: Literal["imu"] = Field(description="Selects this sensor.")
    rate_sigma: AngularRate = Field(default=2e-3, ge=0, description="Gyro error.")
    acceleration_sigma: Acceleration = Field(default=0.02, ge=0, description="Accelerometer error.")
    mount: Mount = Field(default_factory=Mount, description="The sensor's frame on the body.")


class StarTrackerSensor(BaseSensor):
    """The body's inertial attitude, as `geometry_msgs/QuaternionStamped`."""

    type: Literal["star_tracker"] = Field(description="Selects this sensor.")
    sigma: Angle = Field(ge=0, le=0.1, description="Attitude error.")


class GyroSensor(BaseSensor):
    """The body's inertial rate in orbit, as `sensor_msgs/Imu`."""

    type: Literal["gyro"] = Field(description="Selects this sensor.")
    rate_sigma: AngularRate = Field(ge=0, description="Rate error.")
    bias_sigma: AngularRate = Field(default=0.0, ge=0, description="Its bias at the start.")
    bias_walk: AngularRate = Field(
        default=0.0, ge=0, description="How far the bias wanders in an hour, 1σ."
    )


class TargetAttitudeSensor(BaseSensor):
    """The target's inertial attitude from pose estimation, as `geometry_msgs/QuaternionStamped`."""

    type: Literal["target_attitude"] = Field(description="Selects this sensor.")
    sigma: Angle = Field(ge=0, le=0.5, description="Attitude error.")
    max_range: Length = Field(
        gt=0, description="It needs the target this near, sunlit and in the camera's view."
    )


class CustomSensor(BaseSensor):
    """A [sensor of your own](sensors.md), as `spacecraft_gnc/Reading`."""

    type: Literal["custom"] = Field(description="Selects this sensor.")
    model: str = Field(description="The name under which its model is registered.")
    sigma: tuple[Annotated[Number, Field(gt=0)], ...] = Field(
        min_length=1, max_length=100, description="The error of each value, in the model's units."
    )
    options: dict[str, JsonValue] = Field(
        default={}, description="Keyword arguments for the model, passed as they are written."
    )
    locates: bool = Field(
        default=False,
        description="In orbit: one sample fixes the position, so it can be the only such sensor.",
    )

    @property
    def sees_target(self) -> bool:
        return self.locates

    def read(self, view: Viewpoint) -> Array | None:
        """The values without noise, or None if it sees nothing. InputError if the model fails."""
        return read_model(self.model, view, self.options, len(self.sigma))

    @field_validator("model")
    @classmethod
    def _is_registered(cls, name: str) -> str:
        OWN_SENSORS.get(name)
        return name

    @model_validator(mode="after")
    def _suits_its_model(self) -> "CustomSensor":
        if self.locates and len(self.sigma) < 3:
            raise BadKeyError("takes at least three values", "locates")
        if objection := refused_options(self.model, self.options):
            raise BadKeyError(objection, "options")
        return self


Sensor = Annotated[
    GnssSensor
    | RelativePositionSensor
    | RangeBearingSensor
    | PoseSensor
    | ImuSensor
    | StarTrackerSensor
    | GyroSensor
    | TargetAttitudeSensor
    | CustomSensor,
    Field(discriminator="type"),
]
