"""How a craft in orbit really turns, and so which way its thrusters push."""

import math

import numpy as np

from gnc_nodes.arrays import Array
from gnc_nodes.astro.aiming import facing_attitude, rtn_attitude, rtn_motion
from gnc_nodes.astro.frames import rtn_axes
from gnc_nodes.astro.rigid_body import (
    ATTITUDE,
    NO_TORQUE,
    OMEGA,
    ORBIT,
    WHEELS,
    rigid_state,
    turn,
    with_inverse,
)
from gnc_nodes.astro.rotations import to_matrix
from gnc_nodes.astro.turns import between, compose, from_rotvec, from_rpy, to_rotvec
from gnc_nodes.scenario.schema.attitude import Wheels, inertia_matrix
from gnc_nodes.scenario.schema.target import Target
from gnc_nodes.scenario.schema.vehicle import Vehicle
from gnc_nodes.sim.craft import NO_FORCE, Craft
from gnc_nodes.sim.valves import Push

_THRUST_STEP = 1.0  # s for which the thrust's direction is held


class HeldInRtn:
    """Body axes along the craft's own RTN, or at the fixed turn `offset` from them."""

    def __init__(self, craft: Craft, offset: Array | None = None) -> None:
        self.craft, self._offset = craft, offset

    def axes(self) -> Array:
        return rtn_axes(self.craft.x) if self._offset is None else to_matrix(self.motion()[0]).T

    def motion(self) -> tuple[Array, Array]:
        """The attitude and the body rate."""
        along_rtn, omega_rtn = rtn_motion(self.craft.x)
        if self._offset is None:
            return along_rtn, omega_rtn
        return compose(along_rtn, self._offset), omega_rtn @ to_matrix(self._offset)

    def command(self, wheel_torque_body: Array) -> None:
        """It has no wheels."""

    def coast(self, span: float) -> None:
        self.craft.fly(span)

    def push(self, push: Push) -> None:
        self.craft.fly(push.end - push.start, push.force_body, push.mass_flow)


class FreeBody:
    """A rigid body under gravity gradient, its thrusters and its wheels."""

    def __init__(
        self,
        craft: Craft,
        attitude: Array,
        omega_body: Array,
        inertia: Array,
        mu: float,
        wheels: Wheels | None = None,
    ) -> None:
        self.craft, self._inertia, self._mu, self._wheels = craft, with_inverse(inertia), mu, wheels
        self._y = rigid_state(attitude, omega_body, craft.x[:6])
        self._commanded = NO_TORQUE

    def axes(self) -> Array:
        return to_matrix(self._y[ATTITUDE]).T

    def motion(self) -> tuple[Array, Array]:
        return self._y[ATTITUDE].copy(), self._y[OMEGA].copy()

    def command(self, wheel_torque_body: Array) -> None:
        if wheels := self._wheels:
            most = wheels.max_torque
            self._commanded = np.maximum(np.minimum(wheel_torque_body, most), -most)

    def coast(self, span: float) -> None:
        self._y[ORBIT] = self.craft.x[:6]
        self._turn(span, NO_TORQUE)
        self.craft.fly(span, NO_FORCE, 0.0)

    def push(self, push: Push) -> None:
        span = push.end - push.start
        if not push.force_body.any() and not push.torque_body.any() and not push.mass_flow:
            self.coast(span)
            return
        steps = math.ceil(span / _THRUST_STEP)
        for _ in range(steps):
            self._y[ORBIT] = self.craft.x[:6]
            self._turn(span / steps / 2, push.torque_body)
            force_rtn = rtn_axes(self._y[ORBIT]) @ (push.force_body @ self.axes())
            self._turn(span / steps / 2, push.torque_body)
            self.craft.fly(span / steps, force_rtn, push.mass_flow)

    def _turn(self, span: float, torque_body: Array) -> None:
        wheel_torque = self._commanded
        if self._wheels and span > 0:  # a full wheel takes no more
            held, most = self._y[WHEELS], self._wheels.max_momentum
            wheel_torque = np.minimum(wheel_torque, (held + most) / span)
            wheel_torque = np.maximum(wheel_torque, (held - most) / span)
        turn(self._y, span, self._inertia, torque_body, wheel_torque, self._mu)


TrueBody = HeldInRtn | FreeBody


def vehicle_body(vehicle: Vehicle, craft: Craft, target: Craft, mu: float) -> TrueBody:
    keys, start = vehicle.attitude, vehicle.start
    if keys is None:
        return HeldInRtn(craft)

    def held(ahead: float) -> Array:
        if start.rpy is not None:
            return compose(rtn_attitude(craft.x, ahead), from_rpy(*start.rpy))
        if keys.pointing == "rtn":
            return rtn_attitude(craft.x, ahead)
        return facing_attitude(craft.x, target.x, np.array(vehicle.boresight_body), ahead)

    rate = np.array(start.rate) if start.rate else to_rotvec(between(held(0.0), held(1.0)))
    inertia = inertia_matrix(vehicle.truth.inertia_tensor or keys.inertia)
    return FreeBody(craft, held(0.0), rate, inertia, mu, keys.wheels)


def target_body(target: Target, craft: Craft, mu: float, rng: np.random.Generator) -> TrueBody:
    keys, error = target.attitude, target.attitude_error
    tilt, spin, weight = rng.standard_normal((3, 3))
    offset = compose(from_rpy(*keys.rpy), from_rotvec(error.angle_sigma * tilt))
    if keys.inertia is None:
        return HeldInRtn(craft, offset if offset[:3].any() else None)
    moments, axes = np.linalg.eigh(inertia_matrix(keys.inertia))
    moments = np.maximum(moments + error.inertia_sigma * weight, moments / 2)
    attitude = compose(rtn_attitude(craft.x, 0.0), offset)
    rate = np.array(keys.rate) + error.rate_sigma * spin
    return FreeBody(craft, attitude, rate, axes * moments @ axes.T, mu)
