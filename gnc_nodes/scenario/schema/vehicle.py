"""An entry of `vehicles`."""

from pydantic import Field, model_validator

from gnc_nodes.scenario.quantities import (
    Angle,
    AngularRate,
    Area,
    Duration,
    Inertia,
    Length,
    Mass,
    Number,
    Roe,
    RtnState,
    Speed,
)
from gnc_nodes.scenario.schema.attitude import Attitude, BodyRate, Rpy
from gnc_nodes.scenario.schema.control import Control
from gnc_nodes.scenario.schema.guidance import Guidance
from gnc_nodes.scenario.schema.hardware import Hardware
from gnc_nodes.scenario.schema.mission import MissionLeg
from gnc_nodes.scenario.schema.navigation import Navigation
from gnc_nodes.scenario.schema.sensors import RangeBearingSensor, Sensor
from gnc_nodes.scenario.schema.sunlit import Sunlit
from gnc_nodes.scenario.schema.thrusters import Thrusters
from gnc_nodes.scenario.schema.truth import Truth
from gnc_nodes.scenario.section import Section


class Start(Section):
    """The true state at t = 0: `roe` or `rtn` in orbit, `position` on a table."""

    roe: Roe | None = Field(default=None, description="Mean relative elements.")
    rtn: RtnState | None = Field(default=None, description="RTN position and rotating-frame rates.")
    rpy: Rpy | None = Field(
        default=None,
        description="With `attitude`: roll, pitch and yaw about the fixed R, T and N. By default "
        "it starts as `attitude.pointing` asks.",
    )
    rate: BodyRate | None = Field(
        default=None, description="With `attitude`: its inertial rate, in body axes."
    )
    position: tuple[Length, Length] | None = Field(default=None, description="On the table.")
    velocity: tuple[Speed, Speed] = Field(default=(0.0, 0.0), description="On the table.")
    yaw: Angle = Field(default=0.0, description="On the table.")
    yaw_rate: AngularRate = Field(default=0.0, description="On the table.")

    @model_validator(mode="after")
    def _of_one_kind(self) -> "Start":
        self.one_of("roe", "rtn", "position")
        return self


class FlightVehicle(Section):
    """A vehicle that we fly."""

    mass: Mass = Field(gt=0, description="At the start, propellant included.")
    inertia: Inertia | None = Field(default=None, gt=0, description="About z; a table needs it.")
    radius: Length = Field(default=0.0, ge=0, description="Of the disc or sphere that holds it.")
    drag_area: Area = Field(default=0.0, ge=0, description="Area facing the air.")
    drag_coefficient: Number = Field(default=2.2, ge=0, description="Drag coefficient.")
    control_period: Duration = Field(
        ge=1e-3, description="Time between commands; the same for every vehicle."
    )
    thrusters: Thrusters = Field(description="Its valves.")
    attitude: Attitude | None = Field(
        default=None, description="Its inertia and pointing in orbit."
    )
    sensors: tuple[Sensor, ...] = Field(min_length=1, max_length=32, description="Its sensors.")
    mission: tuple[MissionLeg, ...] = Field(default=(), description="The legs to fly, in order.")
    navigation: Navigation = Field(default_factory=Navigation, description="Filter settings.")
    guidance: Guidance = Field(default_factory=Guidance, description="Guidance settings.")
    control: Control = Field(default_factory=Control, description="Controller settings.")
    hardware: Hardware | None = Field(default=None, description="Used with `--plant external`.")

    @property
    def camera(self) -> RangeBearingSensor | None:
        """What it points at the target, and inspects with: its first `range_bearing` sensor."""
        return next((s for s in self.sensors if isinstance(s, RangeBearingSensor)), None)

    @property
    def boresight_body(self) -> tuple[float, float, float]:
        return self.camera.boresight if self.camera else (0.0, 0.0, 1.0)


class Vehicle(Sunlit, FlightVehicle):
    """A vehicle that we fly."""

    model: str | None = Field(
        default=None,
        exclude=True,
        description="A file of vehicle keys: a path from this file's folder, or a shipped name. "
        "Keys beside it override it.",
    )
    start: Start = Field(description="Where it starts; flight nodes learn it only from sensors.")
    truth: Truth = Field(default_factory=Truth, description="How it really differs from the above.")

    @property
    def true_mass(self) -> float:
        return self.truth.mass or self.mass

    @property
    def tank(self) -> float:
        """The propellant that it really has at the start, kg."""
        return self.true_mass / 2 if self.truth.propellant is None else self.truth.propellant
