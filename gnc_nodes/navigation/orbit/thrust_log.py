"""The impulses that control says it delivered."""

from collections import deque
from dataclasses import dataclass

import numpy as np

from gnc_nodes.arrays import Array
from gnc_nodes.scenario.thrusters import ThrusterArray
from gnc_nodes.signals.actuation import Actuation

_MODEL_ERROR = 2e-3  # a finite pulse is no impulse, and J2 bends its effect on mean elements
_FAILED_ERROR = 0.1  # of a thruster that is known to have failed
_KEPT = 256  # actuations, for late measurements


@dataclass(frozen=True, slots=True)
class Impulse:
    """In body axes, until it is turned. `thruster` is None for one that nobody commanded."""

    t: float
    dv: Array
    covariance: Array
    thruster: int | None

    def turned(self, rotation: Array) -> "Impulse":
        covariance = rotation @ self.covariance @ rotation.T
        return Impulse(self.t, rotation @ self.dv, covariance, self.thruster)


@dataclass(slots=True)
class _Firing:
    start: float
    ends: Array
    pushes: Array  # acceleration of each thruster, as then believed


class ThrustLog:
    """`gain` is each thruster's share of its thrust, and 0 if commands do not move it."""

    def __init__(self, thrusters: ThrusterArray | None) -> None:
        self._thrusters = thrusters
        self.gain = np.ones(len(thrusters) if thrusters else 0)
        self._firings: deque[_Firing] = deque(maxlen=_KEPT)
        self._latest = self._quiet_from = -np.inf
        self._mass = 0.0
        self._stuck: dict[int, float] = {}

    @property
    def pushes(self) -> Array | None:
        """Each thruster's nominal acceleration, as rows in body axes; None before any actuation."""
        if self._thrusters is None or not self._mass:
            return None
        return np.asarray(self._thrusters.direction * self._thrusters.thrust[:, None] / self._mass)

    @property
    def stuck(self) -> list[int]:
        return list(self._stuck)

    @property
    def stuck_push_body(self) -> Array | None:
        pushes = self.pushes if self._stuck else None
        return None if pushes is None else pushes[self.stuck].sum(axis=0)

    def derate(self, thruster: int, gain: float) -> None:
        self.gain = self.gain.copy()  # estimates that have gone out hold the old one
        self.gain[thruster] = gain

    def stick(self, thruster: int, t: float) -> None:
        self.derate(thruster, 0.0)
        self._stuck[thruster] = t

    def release(self, thruster: int) -> None:
        self.derate(thruster, 1.0)
        del self._stuck[thruster]

    def record(self, actuation: Actuation) -> None:
        if actuation.t <= self._latest or self._thrusters is None:
            return
        self._latest, self._mass = actuation.t, actuation.mass
        if self._quiet_from > actuation.t:  # it replaces pulses that were still open
            self._firings[-1].ends = np.minimum(self._firings[-1].ends, actuation.t)
            self._quiet_from = actuation.t
        if any(actuation.on_time.tolist()):
            pushes = self._thrusters.thrust * self.gain / actuation.mass
            self._firings.append(_Firing(actuation.t, actuation.t + actuation.on_time, pushes))
            self._quiet_from = self._firings[-1].ends.max()

    def between(self, start: float, end: float) -> list[Impulse]:
        """The parts of pulses within the interval, each at its middle, in order of time."""
        if self._thrusters is None or (start >= self._quiet_from and not self._stuck):
            return []
        impulses = []
        for k, since in self._stuck.items():
            if (opened := max(since, start)) < end:
                push = self._thrusters.thrust[k] / self._mass
                impulses.append(self._impulse(k, opened, end, push, end - opened))
        for firing in reversed(self._firings):
            opened = max(firing.start, start)
            for k in np.flatnonzero((firing.ends > opened) & (firing.pushes > 0)).tolist():
                if (closed := min(firing.ends[k], end)) > opened:
                    whole = firing.ends[k] - firing.start
                    impulses.append(self._impulse(k, opened, closed, firing.pushes[k], whole))
            if firing.start <= start:
                break
        return sorted(impulses, key=lambda impulse: impulse.t)

    def _impulse(self, k: int, start: float, end: float, push: float, whole: float) -> Impulse:
        assert self._thrusters is not None
        thrusters, direction = self._thrusters, self._thrusters.direction[k]
        along, floor = (
            np.outer(direction, direction),
            _MODEL_ERROR if self.gain[k] == 1 else _FAILED_ERROR,
        )
        errors = thrusters.magnitude_sigma[k] ** 2 * along + floor**2 * np.eye(3)
        errors += thrusters.direction_sigma[k] ** 2 * (np.eye(3) - along)
        # One error holds for the whole pulse, so its parts' variances add up to the whole.
        dv, commanded = push * (end - start), None if k in self._stuck else k
        return Impulse((start + end) / 2, dv * direction, dv * push * whole * errors, commanded)
