"""The middle layer of the gate's state machine: where things stand, and which burns to fly."""

import math
from collections.abc import Iterator

import numpy as np

from gnc_nodes.arrays import Array
from gnc_nodes.astro.relative_orbit import RelativeOrbit
from gnc_nodes.guidance import drift, safe_ellipse
from gnc_nodes.guidance.capability import Capability
from gnc_nodes.guidance.gate_machine import Event
from gnc_nodes.guidance.reconfigure import cost, reconfigure
from gnc_nodes.guidance.safety import SafetyCheck
from gnc_nodes.scenario.schema.gate import Gate
from gnc_nodes.scenario.schema.guidance import Guidance
from gnc_nodes.signals.directive import Burn

Plan = tuple[list[Burn], Array]  # burns, and the `roe` to trim them for
_STOP_LEAD = 1.4  # orbits before arrival, which puts it in the middle of the stopping scheme
_DRAG_REACH = 2500.0  # m that strong drag, 20 m of δa an orbit, covers in a fit and three orbits
_NO_TRIM = np.full(6, math.nan)


class GatePlanner:
    def __init__(self, gate: Gate, settings: Guidance, check: SafetyCheck) -> None:
        self._gate, self._settings, self._check = gate, settings, check
        self._keep_out, self._radius = check.keep_out, check.keep_out + gate.margin
        self._band = max(25.0, 0.02 * abs(gate.along_track))
        self._walk_duration, self._walk_rate = math.inf, 0.0

    @property
    def _capability(self) -> Capability:
        return self._check.capability

    def at_gate(self, orbit: RelativeOrbit, sigma_along_track: float) -> bool:
        """Whether the orbit is the one asked for, with room for navigation's error."""
        room = max(self._band - 3 * sigma_along_track, 0.3 * self._band)
        near = abs(self._distance(orbit)) <= min(room, 0.8 * self._band)
        return near and safe_ellipse.fits(orbit, self._radius, slack=0.01)

    def exposed(self, orbit: RelativeOrbit, sigma_drift: float) -> bool:
        """Whether unknown drag could carry it into the zone, and navigation has settled."""
        thin = safe_ellipse.tan_clearance(orbit) < 2 * self._keep_out
        return thin and abs(orbit.roe[1]) < _DRAG_REACH and sigma_drift < 0.05 * self._radius

    def stationary_events(self, orbit: RelativeOrbit) -> set[Event]:
        distance = self._distance(orbit)
        if abs(distance) > max(4 * self._band, 3 * math.pi * 2 * self._settings.least_drift):
            soon = self._time_to_gate(orbit) < _STOP_LEAD * orbit.period
            return {Event.GATE_NEAR if soon else Event.GATE_FAR}
        if abs(distance) > 1.5 * self._band:
            return {Event.GATE_NEAR}
        events = set()
        # Corrections for drag swing δa about zero; it is the centre of the swing that must fit.
        swing = self._swing(orbit)
        centred = orbit.roe.copy()
        centred[0] -= np.clip(centred[0], -swing, swing)
        if not safe_ellipse.fits(orbit.with_roe(centred), self._radius, slack=0.02):
            events.add(Event.SHAPE_OFF)
        ahead = self._distance(orbit.at(orbit.t + self._look_ahead(orbit)))
        if abs(ahead) > 0.6 * self._band and abs(ahead) > 0.9 * abs(distance):
            events.add(Event.DRIFTING)
        return events

    def walking_events(self, orbit: RelativeOrbit, since: float) -> set[Event]:
        events = set()
        near = abs(self._distance(orbit)) < self._band
        if near or self._time_to_gate(orbit) < _STOP_LEAD * orbit.period:
            events.add(Event.GATE_NEAR)
        left = since + self._walk_duration - orbit.t
        # A drag rate that has come to light since can make the timer's reckoning worthless.
        bend = 0.75 * orbit.n * abs(float(orbit.drag[0]) - self._walk_rate)
        if left < 0 or (bend and bend * left**2 > 0.5 * abs(self._distance(orbit))):
            events.add(Event.TIMER_EXPIRED)
        if safe_ellipse.tan_clearance(orbit) < 0.9 * self._radius:
            events.add(Event.SHAPE_OFF)
        return events

    def departures(self, orbit: RelativeOrbit) -> Iterator[Plan]:
        """Onto a walking ellipse; or, where that is unsafe, first onto its shape alone."""
        settings, rate = self._settings, float(orbit.drag[0])
        # The stop must fit a burn of this vehicle.
        most = min(settings.most_drift, self._capability.largest_burn(orbit.period) / orbit.n)
        nominal = settings.walk_orbits * orbit.period
        least = min(settings.least_drift, most)
        walk = drift.compute_walk(self._distance(orbit), orbit.n, rate, nominal, least, most)
        peak = max(walk.drift, walk.drift + rate * walk.duration, key=abs)
        aim = safe_ellipse.walking_ellipse(orbit, self._ellipse(orbit), peak, self._radius)
        for speed, duration in ((walk.drift, walk.duration), (0.0, 0.0)):
            aim[:2] = speed + drift.resting_drift(orbit.with_roe(aim)), math.nan
            for plan, whole in self._schemes(orbit, aim, max(0.5, 0.05 * abs(speed))):
                self._walk_duration, self._walk_rate = duration if whole else 0.0, rate
                yield plan

    def stops(self, orbit: RelativeOrbit) -> Iterator[Plan]:
        aim = self._ellipse(orbit)
        aim[0] = drift.resting_drift(orbit.with_roe(aim))
        for plan, _ in self._schemes(orbit, aim, 0.5):
            yield plan
        aim[1] = math.nan  # if it cannot stop at the gate, it stops where it can
        for plan, _ in self._schemes(orbit, aim, 0.5):
            yield plan

    def corrections(self, orbit: RelativeOrbit) -> Iterator[Plan]:
        earliest = orbit.t + 3 * self._capability.control_period
        inside = abs(self._distance(orbit)) < 0.6 * self._band
        latest = orbit.t + 0.8 * self._look_ahead(orbit) * inside
        for burn in drift.hold_burns(orbit, self._ellipse(orbit), self._band, earliest, latest):
            yield [burn], _NO_TRIM

    def _schemes(
        self, orbit: RelativeOrbit, aim: Array, drift_tolerance: float
    ) -> Iterator[tuple[Plan, bool]]:
        """Plans, and whether they go the whole way: weak thrusters reshape over several."""
        bit = 2 * self._capability.least_burn / orbit.n  # of δa and δe
        shape = max(0.03 * self._radius, bit)
        along = max(0.2 * self._band, 5 * bit)
        tolerance = np.array([max(drift_tolerance, bit), along, shape, shape, shape, shape])
        if not any(self._capability.axes[2::3]):  # no normal thrust: a tilt to spare will also do
            tilt, wanted = orbit.roe[4:], aim[4:]
            part_of_it = min(max(float(wanted @ tilt) / max(float(tilt @ tilt), 1e-9), 0.0), 1.0)
            if math.dist(wanted, part_of_it * tilt) > max(shape, 0.1 * self._radius):
                return
            aim = np.r_[aim[:4], math.nan, math.nan]
        for share in (1.0, 0.7, 0.5, 0.3, 0.2, 0.1, 0.05, 0.02):
            part = aim.copy()
            part[2:] += (1 - share) * (orbit.roe - aim)[2:]
            plans = reconfigure(orbit, part, tolerance, self._capability)
            if math.isnan(aim[1]):
                plans.sort(key=lambda burns: cost(burns) + self._cost_to_go(orbit.after(*burns)))
            for burns in plans:
                yield (burns, part), share == 1.0

    def _cost_to_go(self, orbit: RelativeOrbit) -> float:
        """Δv to start and stop a nominal walk from here: a scheme's own drift can help or harm."""
        return abs(self._distance(orbit)) / (1.5 * self._settings.walk_orbits * orbit.period)

    def _ellipse(self, orbit: RelativeOrbit) -> Array:
        radius = self._radius + min(self._swing(orbit) / 2, 0.1 * self._radius)
        return safe_ellipse.stationary_ellipse(orbit, self._gate.along_track, radius)

    def _distance(self, orbit: RelativeOrbit) -> float:
        return float(self._gate.along_track - orbit.roe[1])

    def _time_to_gate(self, orbit: RelativeOrbit) -> float:
        speed = orbit.roe[0] - drift.resting_drift(orbit)
        return drift.time_to_cover(self._distance(orbit), orbit.n, speed, orbit.drag[0])

    def _swing(self, orbit: RelativeOrbit) -> float:
        return float(abs(orbit.drag[0]) * drift.hold_interval(orbit, self._band) / 2)

    def _look_ahead(self, orbit: RelativeOrbit) -> float:
        return min(0.6 * orbit.period, 0.4 * drift.hold_interval(orbit, self._band))
