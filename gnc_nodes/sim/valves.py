"""What the thrusters really do with their commands."""

import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from gnc_nodes.arrays import Array
from gnc_nodes.astro.rotations import perpendiculars
from gnc_nodes.scenario.schema.faults import ThrusterFault
from gnc_nodes.scenario.schema.scenario import Scenario
from gnc_nodes.scenario.thrusters import ThrusterArray
from gnc_nodes.sim.seeding import stream

_G0 = 9.80665
_NONE = np.zeros(3)


@dataclass(frozen=True, slots=True)
class Push:
    """A stretch of time over which no valve moves."""

    start: float
    end: float
    force_body: Array
    torque_body: Array
    mass_flow: float


@dataclass(slots=True)
class Opening:
    thruster: int
    start: float
    end: float
    force_body: Array


class Valves:
    """Pulses of finite length, each with its own error in size and direction.

    Command k opens valve `wiring[k]` after `delay`, and valve k gives `scale[k]` of its thrust.
    Once `propellant` (kg) is used up, none gives any.
    """

    def __init__(
        self,
        thrusters: ThrusterArray,
        rng: np.random.Generator,
        delay: float = 0.0,
        scale: Sequence[float] | None = None,
        wiring: Sequence[int] | None = None,
        faults: Sequence[ThrusterFault] = (),
        propellant: float = math.inf,
    ) -> None:
        self._propellant = propellant
        count = len(thrusters.thrust)
        self._thrusters, self._rng, self._delay = thrusters, rng, delay
        self._scale = np.ones(count) if scale is None else np.array(scale, float)
        self._wiring = list(range(count) if wiring is None else wiring)
        self._across = [perpendiculars(direction) for direction in thrusters.direction]
        self._openings: list[Opening] = []
        self._failures = [fault for fault in faults if fault.type != "thruster_stuck_open"]
        self._stuck = [
            Opening(k, fault.at, fault.end, self._force(k, fault.at))
            for fault in faults
            for k in range(count)
            if fault.type == "thruster_stuck_open" and fault.thruster in ("all", k)
        ]

    @classmethod
    def of(cls, scenario: Scenario, name: str, seed: int) -> "Valves":
        """Vehicle `name`'s, with its `truth` keys and its faults."""
        vehicle = scenario.vehicles[name]
        truth, thrusters = vehicle.truth, vehicle.thrusters.array()
        wiring = list(range(len(thrusters)))
        for i, j in truth.swapped_valves:
            wiring[i], wiring[j] = wiring[j], wiring[i]
        faults = [f for f in scenario.faults if isinstance(f, ThrusterFault) and f.vehicle == name]
        rng = stream(seed, name, "valves")
        return cls(
            thrusters, rng, truth.valve_delay, truth.thrust_scale, wiring, faults, vehicle.tank
        )

    def command(self, t: float, on_time: Array) -> None:
        """Open each valve for that long, in place of the last command."""
        start = t + self._delay
        for opening in self._openings:
            opening.end = min(opening.end, start)
        for k, duration in zip(self._wiring, on_time.tolist(), strict=True):
            if duration > 0 and not any(
                o.thruster == k and o.start <= t < o.end for o in self._stuck
            ):
                self._openings.append(Opening(k, start, start + duration, self._force(k, t)))

    def openings(self, start: float, end: float) -> list[Opening]:
        """Those that overlap the interval. Calls must move forward in time."""
        self._openings = [opening for opening in self._openings if opening.end > start]
        return [o for o in self._openings + self._stuck if o.start < end and o.end > start]

    def pushes(self, start: float, end: float) -> list[Push]:
        """The interval, cut wherever a valve moves. Calls must move forward in time."""
        if not self._openings and not self._stuck:
            return [Push(start, end, _NONE, _NONE, 0.0)]
        openings = self.openings(start, end)
        edges = {t for o in openings for t in (o.start, o.end) if start < t < end}
        pushes = []
        for first, last in itertools.pairwise([start, *sorted(edges), end]):
            force, torque, flow = _NONE, _NONE, 0.0
            for opening in openings:
                if opening.start <= first and last <= opening.end:
                    k, (fx, fy, fz) = opening.thruster, opening.force_body.tolist()
                    x, y, z = self._thrusters.position[k].tolist()
                    force = force + opening.force_body
                    torque = torque + np.array((y * fz - z * fy, z * fx - x * fz, x * fy - y * fx))
                    flow += math.hypot(fx, fy, fz) / (_G0 * self._thrusters.isp[k])
            if flow * (last - first) > self._propellant:
                dry = first + self._propellant / flow
                if dry > first:
                    pushes.append(Push(first, dry, force, torque, flow))
                self._propellant, first, force, torque, flow = 0.0, dry, _NONE, _NONE, 0.0
            self._propellant -= flow * (last - first)
            pushes.append(Push(first, last, force, torque, flow))
        return pushes

    def _force(self, k: int, t: float) -> Array:
        thrusters, noise = self._thrusters, self._rng.standard_normal(3)
        size = max(1 + thrusters.magnitude_sigma[k] * noise[0], 0.0) * self._scale[k]
        for fault in self._failures:
            if fault.holds(t) and fault.thruster in ("all", k):
                faded = min((t - fault.at) / fault.onset, 1.0) if fault.onset else 1.0
                size *= 1 - faded * (1 - fault.factor * (fault.type == "thruster_weak"))
        direction = (
            thrusters.direction[k] + thrusters.direction_sigma[k] * noise[1:] @ self._across[k]
        )
        return np.asarray(size * thrusters.thrust[k] / math.hypot(*direction) * direction)
