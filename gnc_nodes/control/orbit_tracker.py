"""Tracking a reference in RTN, clear of the keep-out zone."""

import math

import numpy as np

from gnc_nodes.arrays import Array
from gnc_nodes.astro.frames import turn_rate
from gnc_nodes.astro.relative_dynamics import free_acceleration
from gnc_nodes.astro.rotations import perpendiculars
from gnc_nodes.control.field import Approach, Wall, repelled
from gnc_nodes.control.paths import shortest_way
from gnc_nodes.control.propulsion import Propulsion
from gnc_nodes.signals.directive import Reference
from gnc_nodes.signals.estimate import Estimate

_NO_BOX = np.array([-math.inf, -math.inf, math.inf, math.inf])
_STIFFNESS = 4.0  # the gain that an error of one allowance adds, in units of the orbit's rate
_ALLOWANCE = 0.3  # share of the tolerance that errors are meant to stay within
_DETOUR, _LEAST_GAP = 0.3, 0.1  # shares of the keep-out radius
_SIGMAS = 3.0


class OrbitTracker:
    """Cancels the relative dynamics, and steers the velocity towards a potential field's.

    The gain is next to nothing while errors are small beside the tolerance, so that navigation
    noise and J2's ripple cost no fuel, and rises with the errors.
    """

    def __init__(self, propulsion: Propulsion, keep_out: float, mu: float) -> None:
        self._propulsion, self._keep_out, self._mu = propulsion, keep_out, mu
        valves, period = propulsion.modulator.valves, propulsion.period
        self._fastest = 0.5 / max(period, 1.0, *(valve.shortest + valve.rest for valve in valves))
        sizes = np.linalg.norm(propulsion.effect[:3], axis=0)
        self._bit = max(size * valve.shortest for size, valve in zip(sizes, valves, strict=True))

    def acceleration(self, estimate: Estimate, reference: Reference) -> Array:
        """The thrust to apply (m/s², RTN)."""
        assert estimate.orbit is not None
        target, position = estimate.orbit.target_inertial, estimate.position
        propulsion = self._propulsion
        most, period = propulsion.authority.force / propulsion.mass, propulsion.period
        planned = free_acceleration(target, reference.position, reference.velocity, self._mu)
        feed_forward = reference.acceleration - planned
        # A short pulse gives a period's thrust at its start: the mean velocity is ahead of ours.
        lead = period / 2 * max(1 - float(np.abs(feed_forward).max()) / most, 0.0)
        velocity = estimate.velocity + lead * feed_forward

        heading, distance = self._way(position, reference.position)
        sigma = math.sqrt(float(np.trace(estimate.covariance[:3, :3])))
        allowance, rate = max(_ALLOWANCE * reference.tolerance, sigma), turn_rate(target)
        # An error in velocity under one pulse cannot be taken out, only turned round.
        stray = max(math.dist(velocity, reference.velocity) - self._bit / self._propulsion.mass, 0)
        gain = stray / allowance + _STIFFNESS * rate * (distance / allowance) ** 2
        gain = min(gain + 0.01 * rate, self._fastest)
        # The dynamics of the error are cancelled only as far as the error is being corrected.
        surplus = free_acceleration(target, position, velocity, self._mu) - planned
        feed_forward -= min(gain / (_STIFFNESS * rate), 1.0) * surplus

        approach = Approach(0.4 * most, gain / 4)
        speed = approach.pace(distance, reference.arrive_by - estimate.t)
        if reference.arrive_by <= estimate.t:  # with no deadline, haste only costs fuel
            speed = min(speed, 2 * rate * distance + reference.tolerance * self._fastest / 2)

        wanted = reference.velocity + speed * heading
        walls = self._walls(position, reference.position, sigma, most)
        # Whatever the gain, speed that would carry it into the zone is taken out at once.
        change = gain * period * (np.array(repelled(wanted.tolist(), walls)) - velocity)
        allowed = np.array(repelled((velocity + change).tolist(), walls))
        return feed_forward + (allowed - velocity) / period

    def _way(self, position: Array, goal: Array) -> tuple[Array, float]:
        """Round a sphere the shortest way lies in the plane of its centre and the two ends."""
        here, straight = math.hypot(*position), math.dist(position, goal)
        if straight < 0.1 * self._keep_out or self._keep_out == 0 or here == 0:
            return (goal - position) / max(straight, 1e-12), straight
        out = position / here
        side = goal - (goal @ out) * out
        size = math.hypot(*side)
        plane = np.array([out, side / size if size > 1e-6 * here else perpendiculars(out)[0]])
        start, zone = np.array([here, 0.0]), np.array([[0.0, 0.0, self._keep_out]])
        x, y, length = shortest_way(start, plane @ goal, zone, _NO_BOX, _DETOUR * self._keep_out)
        heading = np.array([x - here, y]) @ plane
        return heading / math.hypot(*heading), straight if math.isinf(length) else length

    def _walls(self, position: Array, goal: Array, sigma: float, most: float) -> list[Wall]:
        here, room = math.hypot(*position), math.hypot(*goal) - self._keep_out
        if self._keep_out == 0 or here == 0:
            return []
        keep = _LEAST_GAP * self._keep_out
        keep = max(min(keep, room / 2) if room > 0 else keep, min(_SIGMAS * sigma, self._keep_out))
        limit = Approach(0.5 * most, self._fastest).speed(here - self._keep_out - keep)
        return [Wall((-position / here).tolist(), limit)]
