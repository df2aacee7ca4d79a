"""The control law on a table: follow a velocity field in position, and a like profile in yaw.

Vectors in the plane are complex numbers, since a command waits for this and small arrays are slow.
"""

import cmath
import math
from collections.abc import Sequence

import numpy as np

from gnc_nodes.arrays import Array
from gnc_nodes.control.controller import Report
from gnc_nodes.control.field import Approach, repelled
from gnc_nodes.control.propulsion import Propulsion
from gnc_nodes.control.surroundings import Surroundings, parts
from gnc_nodes.scenario.schema.table import FlightTable
from gnc_nodes.scenario.schema.vehicle import FlightVehicle
from gnc_nodes.signals.actuation import Actuation
from gnc_nodes.signals.directive import Directive, Reference
from gnc_nodes.signals.estimate import Estimate
from gnc_nodes.signals.fleet import Beacon

_FASTEST_GAIN = 2.0  # 1/s; stable behind a quarter of a second of unknown delay
_DAMPING = 3.5  # rate gain over position gain: 4 would be critical
_BRAKING = 0.4  # share of the spare acceleration that is planned on
_TURNING = 0.3  # share of the greatest torque that yaw may take from translation
# A pulse gives a period's thrust at once, so the mean velocity is ahead of the one that is sampled:
# by half a period if valves were prompt, and by less with the delay that real ones have.
_LEAD = 0.35
_UNHURRIED = 0.3  # share of the speed limits for a goal that has no deadline left


class TableLaw:
    """Gains follow from the valves' cycle, the thrust and the noise of the estimate."""

    def __init__(self, propulsion: Propulsion, vehicle: FlightVehicle, world: FlightTable) -> None:
        assert vehicle.inertia is not None
        self._propulsion, self._limits, self._inertia = propulsion, vehicle.control, vehicle.inertia
        self._surroundings = Surroundings(world, vehicle.radius, vehicle.control.clearance)
        cycle = max(valve.shortest + valve.rest for valve in propulsion.modulator.valves)
        self._gain = min(0.35 / max(cycle, propulsion.period), _FASTEST_GAIN)

    def step(self, estimate: Estimate, directive: Directive, beacons: Sequence[Beacon]) -> Report:
        if directive.reference is None:
            return Report()
        propulsion = self._propulsion
        self._surroundings.hear(estimate.t, beacons)
        yaw = 2 * math.atan2(estimate.attitude.item(2), estimate.attitude.item(3))
        force = self._acceleration(estimate, directive.reference) * propulsion.mass
        torque = self._yaw_acceleration(estimate, directive.reference, yaw) * self._inertia
        impulse_body = parts(force * cmath.rect(propulsion.period, -yaw))
        propulsion.modulator.follow(
            estimate.t, np.array([*impulse_body, torque * propulsion.period])
        )
        return Report(fired=True)

    def resume(self, last: Actuation) -> None:
        """This law has no memory."""

    def _acceleration(self, estimate: Estimate, reference: Reference) -> complex:
        position, goal = _planar(estimate.position), _planar(reference.position)
        feed_forward = _planar(reference.acceleration) - _planar(estimate.disturbance)
        most = self._propulsion.authority.force / self._propulsion.mass
        spare = max(most - abs(feed_forward), 0.2 * most)
        # Noise in the velocity may use up only a small part of the thrust.
        noise = math.sqrt(
            max(estimate.covariance.item(3, 3), estimate.covariance.item(4, 4), 1e-12)
        )
        gain = min(self._gain, most / (8 * noise))
        approach = Approach(_BRAKING * spare, gain / _DAMPING)

        heading, distance = self._surroundings.way(position, goal)
        time_left, limit = reference.arrive_by - estimate.t, self._limits.max_speed
        speed = _speed(approach, distance, time_left, limit)
        wanted = _capped(_planar(reference.velocity) + speed * heading, limit)
        wanted = complex(
            *repelled(parts(wanted), self._surroundings.walls(position, goal, approach))
        )
        lead = _LEAD * self._propulsion.period * spare / most
        velocity = _planar(estimate.velocity) + lead * feed_forward
        return feed_forward + _capped(gain * (wanted - velocity), spare)

    def _yaw_acceleration(self, estimate: Estimate, reference: Reference, yaw: float) -> float:
        most = self._propulsion.authority.torque / self._inertia
        error = math.remainder(reference.yaw - yaw, math.tau)
        approach = Approach(_BRAKING * _TURNING * most, self._gain / _DAMPING)
        time_left = reference.arrive_by - estimate.t
        rate = _speed(approach, abs(error), time_left, self._limits.max_yaw_rate)
        feedback = self._gain * (math.copysign(rate, error) - estimate.omega_body.item(2))
        return max(-_TURNING * most, min(feedback, _TURNING * most)) - estimate.disturbance.item(5)


def _speed(approach: Approach, distance: float, time_left: float, limit: float) -> float:
    return min(approach.pace(distance, time_left), limit if time_left > 0 else _UNHURRIED * limit)


def _planar(vector: Array) -> complex:
    return complex(vector.item(0), vector.item(1))


def _capped(vector: complex, limit: float) -> complex:
    size = abs(vector)
    return vector * (limit / size) if size > limit else vector
