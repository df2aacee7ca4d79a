"""Navigation in orbit: measurements and delivered pulses in, an estimate out."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from gnc_nodes.arrays import Array
from gnc_nodes.astro.bodies import Body
from gnc_nodes.astro.frames import rtn_axes
from gnc_nodes.astro.mean import to_osculating
from gnc_nodes.astro.secular import drift
from gnc_nodes.navigation.orbit import observations
from gnc_nodes.navigation.orbit.cartesian import CartesianFilter
from gnc_nodes.navigation.orbit.custom import CustomObserver
from gnc_nodes.navigation.orbit.dynamics import ForceErrors
from gnc_nodes.navigation.orbit.geodetic import in_inertial_frame
from gnc_nodes.navigation.orbit.mean_track import MeanTrack
from gnc_nodes.navigation.orbit.observations import Observer
from gnc_nodes.navigation.orbit.orientation import AlongRtn, Orientation
from gnc_nodes.navigation.orbit.readout import read_out
from gnc_nodes.navigation.orbit.sensor_health import Fix, SensorHealth
from gnc_nodes.navigation.orbit.starter import Starter
from gnc_nodes.navigation.orbit.thrust_log import Impulse, ThrustLog
from gnc_nodes.navigation.orbit.thruster_health import ThrusterHealth
from gnc_nodes.scenario.errors import InputError
from gnc_nodes.scenario.schema.sensors import (
    GnssSensor,
    Sensor,
)
from gnc_nodes.scenario.schema.world import FlightOrbit
from gnc_nodes.scenario.settings import FlightSettings
from gnc_nodes.scenario.thrusters import ThrusterArray
from gnc_nodes.signals.actuation import Actuation
from gnc_nodes.signals.estimate import Estimate, Tracking
from gnc_nodes.signals.fault import Fault
from gnc_nodes.signals.measurements import GnssFix, Measurement

REAL_EARTH = ForceErrors(gravity=1e-4, relative=1e-7, absolute=1e-4)
_J2_WORLD = ForceErrors(gravity=5e-6, relative=1e-8, absolute=2e-5)
_RESEED = 200.0  # s between two corrections of a coasting filter by the fit
_FIXES_TO_START = 3


def _observer(sensor: Sensor, orientation: Orientation) -> Observer | None:
    match sensor.type:
        case "gnss":
            return observations.GnssObserver(sensor)
        case "relative_position":
            return observations.RelativePositionObserver(sensor)
        case "range_bearing":
            return observations.RangeBearingObserver(sensor, orientation)
        case "custom":
            return CustomObserver(sensor, orientation)
    return None


class OrbitNavigator:
    """`target_guess` gives the target's inertial state by time. It is used only without GNSS."""

    def __init__(
        self,
        sensors: Sequence[Sensor],
        body: Body,
        errors: ForceErrors = REAL_EARTH,
        thrusters: ThrusterArray | None = None,
        target_guess: Callable[[float], Array] | None = None,
        orientation: Orientation | None = None,
        world: FlightOrbit | None = None,  # dates geodetic fixes
    ) -> None:
        has_gnss = any(isinstance(sensor, GnssSensor) for sensor in sensors)
        self._sensors, self._body, self._world = sensors, body, world
        self._guess = None if has_gnss else target_guess
        self._errors = errors if has_gnss else errors._replace(absolute=0.0)
        self._thrust = ThrustLog(thrusters)
        self._orientation = orientation or AlongRtn()
        self._observers = {
            index: observer
            for index, sensor in enumerate(sensors)
            if (observer := _observer(sensor, self._orientation))
        }
        self._starter = Starter(body)
        self._health = SensorHealth(sensors)
        self._thrusters = ThrusterHealth(self._thrust)
        self._track = MeanTrack(errors, body)
        self._filter: CartesianFilter | None = None
        self._impulses: list[Impulse] = []
        self._fixes = 0
        self._reseeded = -math.inf

    @classmethod
    def of(
        cls, settings: FlightSettings, orientation: Orientation | None = None
    ) -> "OrbitNavigator":
        world, vehicle, body = settings.world, settings.vehicle, settings.body
        assert isinstance(world, FlightOrbit)
        assert settings.target is not None
        mean = settings.target.orbit.elements()

        def target_guess(t: float) -> Array:
            return to_osculating(drift(mean, world.since_epoch(t), body), body)

        errors = _J2_WORLD if world.gravity in ("j2", "point_mass") else REAL_EARTH
        if vehicle.navigation.gravity_error is not None:
            errors = errors._replace(gravity=vehicle.navigation.gravity_error)
        if vehicle.navigation.acceleration_error is not None:
            errors = errors._replace(relative=vehicle.navigation.acceleration_error)
        return cls(
            vehicle.sensors,
            body,
            errors,
            vehicle.thrusters.array(),
            target_guess,
            orientation,
            world,
        )

    def step(
        self, t: float, measurements: Sequence[Measurement], actuation: Actuation | None
    ) -> Estimate:
        if actuation is not None:
            self._thrust.record(actuation)
        if self._world:
            measurements = [in_inertial_frame(sample, self._world) for sample in measurements]
        self._orientation.step(t, measurements, actuation)
        fixes = self._fixes
        for fix in self._health.plausible(t, measurements):
            try:
                self._take(fix)
            except InputError as error:  # a user's model has failed
                self._health.invalid(str(error))
            except np.linalg.LinAlgError:
                self._break_down()
        if self._filter is not None:
            try:
                self._advance(self._filter, t)
                return self._estimate(self._filter, measured=self._fixes > fixes)
            except np.linalg.LinAlgError:
                self._break_down()
        nan = np.full(6, math.nan)
        state = (nan[:3], nan[:3], np.full((6, 6), math.nan), nan[:4], nan[:3], nan)
        return Estimate(t, Tracking.STARTING, *state, None, self._faults(t), self._thrust.gain)

    def _break_down(self) -> None:
        self._health.broke_down()
        self._restart()

    def _restart(self) -> None:
        self._filter, self._starter, self._fixes = None, Starter(self._body), 0
        self._health.forget()
        self._track.restart()

    def _take(self, fix: Fix) -> None:
        if self._filter is None:
            self._start(fix)
        if (kalman := self._filter) is None:
            return
        self._advance(kalman, fix.t)
        if (observation := self._observers[fix.sensor].observe(kalman.x, kalman.p, fix)) is None:
            return
        accepted = kalman.update(self._health.weighed(fix, observation))
        if accepted:
            self._health.accepted(fix)
            self._fixes += self._sensors[fix.sensor].sees_target
        if self._thrusters.review(kalman, accepted):
            self._health.explained()
            self._track.restart()
        elif accepted:
            if self._health.outvoted(fix):
                self._restart()
        elif self._health.diverged(fix, observation):
            self._restart()

    def _start(self, fix: Fix) -> None:
        sensor = self._sensors[fix.sensor]
        if isinstance(fix, GnssFix):
            assert isinstance(sensor, GnssSensor)
            self._starter.add(fix, sensor.position_sigma, sensor.velocity_sigma)
            self._health.accepted(fix)
            return
        own = self._guess(fix.t) if self._guess else self._starter.vehicle_inertial(fix.t)
        if own is None or (offset := self._observers[fix.sensor].locate(fix, own)) is None:
            return
        sigmas = (0.0, 0.0) if self._guess else self._starter.sigmas
        width = 30.0 + 0.1 * math.hypot(*offset)
        self._filter = CartesianFilter(
            fix.t, own, offset, (*sigmas, width), self._errors, self._body
        )
        if self._guess:
            self._filter.x[:6] = own

    def _advance(self, kalman: CartesianFilter, t: float) -> None:
        if t != kalman.t:
            self._impulses += kalman.advance(t, self._thrust, self._orientation)

    def _estimate(self, kalman: CartesianFilter, measured: bool) -> Estimate:
        t, x = kalman.t, kalman.x
        vectors, covariances = read_out(x, kalman.p, kalman.perigee, self._body)
        state, disturbance, vehicle, covariance = vectors[0], vectors[1], vectors[3], covariances[0]
        impulses, self._impulses = self._impulses, []
        status, orbit = Tracking.STARTING, None
        if self._fixes >= _FIXES_TO_START and math.isfinite((roe := vectors[5])[0]):
            craft = vectors[2], vehicle
            orbit = self._track.step(t, craft, vectors[4], roe, covariances[1], impulses, measured)
            status = Tracking.TRACKING
        if orbit and self._health.relative_overdue(t):
            doubt = math.sqrt(covariance[:3, :3].trace())
            lost = doubt > max(0.25 * math.hypot(*state[:3]), 1.0)
            status = Tracking.LOST if lost else Tracking.COASTING
            if t >= self._reseeded + _RESEED:
                self._reseeded = t
                self._track.reseed(x, kalman.p, orbit)
        if (stuck_body := self._thrust.stuck_push_body) is not None:
            disturbance[:3] += rtn_axes(x) @ (stuck_body @ self._orientation.axes(t, vehicle))
        return Estimate(
            t,
            status,
            state[:3],
            state[3:],
            covariance,
            *self._orientation.motion(vehicle),
            disturbance,
            orbit,
            self._faults(t),
            self._thrust.gain,
        )

    def _faults(self, t: float) -> tuple[Fault, ...]:
        return self._health.faults(t) + self._thrusters.faults()
