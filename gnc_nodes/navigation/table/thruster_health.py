"""Names a dead, weak or stuck thruster from its measured effect."""

import math
from collections import deque
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from gnc_nodes.arrays import Array
from gnc_nodes.navigation.table.belief import Belief
from gnc_nodes.navigation.table.kalman import (
    DISTURBANCE,
    FORCE_GAIN,
    RATE,
    THRUSTER_GAIN,
    TORQUE_GAIN,
)
from gnc_nodes.navigation.table.model import Model
from gnc_nodes.signals.fault import Fault

_DEAD, _WEAK, _SOUND = 0.25, 0.7, 0.85  # shares of the others' thrust
_SURE = 0.07  # the gain's sigma, below which it is believed
_SLIPPED = 0.07  # by which a believed gain may sink before it is learnt afresh
_LASTING = 1.5  # s for which a low gain must stand
_WINDOW = 0.4  # s over which an uncommanded push is measured
_STUCK_LASTING = 0.75  # s for which it must stand
_MISFIT, _LOOSE_FIT = 0.35, 0.55  # of a thruster's effect
_SATURATED = 0.75  # of the duty that a valve can keep up
_UNASKED = 0.2  # of a thruster's effect
_STEADY_MEMORY = 10.0  # s
_FALLOUT = 15.0  # s before a valve is found stuck, in which others may have been blamed for it
_TINY = 1e-30  # a vehicle file gives a thruster that is known to be dead no thrust


class _Window(NamedTuple):
    """The last `_WINDOW` seconds, in body axes, with yaw weighted to compare with x and y."""

    felt: Array  # the acceleration, less the steady disturbance
    effect: Array  # of each thruster, as columns
    duty: Array


class _Suspect(NamedTuple):
    thruster: int
    stuck: bool  # or else dead


@dataclass(slots=True)
class Reassessment:
    """Puts back what the filter knew before a stuck valve misled it."""

    t: float
    gain: Array
    disturbance: Array

    def apply(self, belief: Belief) -> None:
        indices = np.r_[DISTURBANCE : DISTURBANCE + 3, THRUSTER_GAIN : len(belief.x)]
        belief.reset(indices, np.r_[self.disturbance, self.gain])


@dataclass(slots=True)
class Doubt:
    """Has the filter learn these thrusters' gains afresh."""

    t: float
    thrusters: list[int]

    def apply(self, belief: Belief) -> None:
        for k in self.thrusters:
            belief.doubt_thruster(k)


class ThrusterHealth:
    """`gain` is each thruster's share of its nominal thrust: 1 until shown otherwise.

    It is 0 for one that is dead or `stuck` open, since commands do not move it. A dead one stays so
    until `clear`, because it is no longer fired and so gives no more evidence.
    """

    def __init__(self, model: Model, period: float) -> None:
        self._effect, self._period, self._most_duty = model.effect, period, model.most_duty
        self._weights = np.array([1.0, 1.0, model.arm])  # makes yaw comparable with x and y
        weighted = self._effect * self._weights[:, None]
        overlap = weighted.T @ weighted
        self._opposition = np.maximum(-overlap / (overlap.diagonal()[:, None] + _TINY), 0.0)
        self._history: deque[tuple[float, Array, Array]]
        self._history = deque(maxlen=max(round(_WINDOW / period), 2) + 1)
        self.clear()

    def clear(self) -> None:
        self.gain, self.stuck = np.ones(self._effect.shape[1]), np.zeros(self._effect.shape[1])
        self._faults: dict[int, Fault] = {}
        self._low_since: dict[int, float] = {}
        self._believed = self.gain.copy()  # each gain as it was when it last became sure
        self._suspect: _Suspect | None = None
        self._suspected_at, self._futile_since = 0.0, math.inf
        self._pushed_at = np.full(len(self.gain), -math.inf)  # by more than a dead one explains
        self._spent: Fault | None = None
        self._steady = np.zeros(3)
        self._history.clear()

    @property
    def faults(self) -> tuple[Fault, ...]:
        return (self._spent,) if self._spent else tuple(self._faults.values())

    @property
    def usable_gain(self) -> Array:
        """`gain`, or zeros for as long as no thrust has any effect."""
        return np.zeros_like(self.gain) if self._spent else self.gain

    def step(self, belief: Belief, duty: Array) -> Reassessment | Doubt | None:
        """Once a period, with the share of it for which each valve is about to be open."""
        t, x = belief.t, belief.x
        self._history.append((t, x[RATE : RATE + 3].copy(), duty))
        suspect = None
        if window := self._window(belief):
            spent = self._spent
            self._watch_supply(t, window)
            if spent and not self._spent:  # the thrusters were not to blame
                steady = self._steady
                self.clear()
                self._steady = steady
                return Reassessment(t, self.gain, steady.copy())
            suspect = None if self._spent else self._misplaced_valve(t, window)
        if suspect != self._suspect:
            self._suspect, self._suspected_at = suspect, t
        if suspect is not None and t - self._suspected_at >= _STUCK_LASTING:
            if suspect.stuck:
                return self._reassess(t, suspect.thruster)
            self._blame(t, suspect.thruster, 0.0, "thruster_dead", "has no effect")
            self._history.clear()
        if suspect is None and math.isinf(self._futile_since):
            disturbance = x[DISTURBANCE : DISTURBANCE + 3]
            self._steady += (disturbance - self._steady) * min(self._period / _STEADY_MEMORY, 1.0)
            self._judge_gains(belief)
            return self._doubt(belief)
        return None

    def _doubt(self, belief: Belief) -> Doubt | None:
        """Short pulses never surprise the filter, so a gain that has dropped would only creep."""
        gains, sure = belief.x[THRUSTER_GAIN:], belief.p.diagonal()[THRUSTER_GAIN:] < _SURE**2
        believed = np.where(np.isnan(self._believed), gains, self._believed)
        slipped = sure & (gains < believed - _SLIPPED) & (gains > _WEAK - _SLIPPED)
        self._believed = np.where(sure & ~slipped, believed, np.nan)
        return Doubt(belief.t, np.flatnonzero(slipped).tolist()) if slipped.any() else None

    def _judge_gains(self, belief: Belief) -> None:
        t, gains = belief.t, belief.x[THRUSTER_GAIN:]
        sigmas = np.sqrt(belief.p.diagonal()[THRUSTER_GAIN:])
        shares = gains / max(sorted(gains.tolist())[len(gains) // 2], 0.5)
        low = (sigmas < _SURE) & (shares + 2 * sigmas < _WEAK) & (shares < self.gain - 0.1)
        self._low_since = {k: self._low_since.get(k, t) for k in np.flatnonzero(low).tolist()}
        for k, since in self._low_since.items():
            if t - since < _LASTING or not self.gain[k]:
                continue
            if shares[k] < _DEAD:
                self._blame(t, k, 0.0, "thruster_dead", "has no effect")
            else:
                self._blame(
                    t, k, shares[k], "thruster_weak", f"gives {shares[k]:.0%} of its thrust"
                )
        for k in [k for k in self._faults if self.gain[k] > 0 and shares[k] > _SOUND]:
            self._acquit(k)

    def _window(self, belief: Belief) -> _Window | None:
        (start, before, _), (end, now, _) = self._history[0], self._history[-1]
        if len(self._history) != self._history.maxlen or end - start > 3 * (_WINDOW + self._period):
            return None
        ax, ay, alpha = ((now - before) / (end - start) - self._steady).tolist()
        cos, sin = math.cos(belief.x[2]), math.sin(belief.x[2])
        felt = np.array([cos * ax + sin * ay, cos * ay - sin * ax, alpha]) * self._weights
        scale = belief.x[[FORCE_GAIN, FORCE_GAIN, TORQUE_GAIN]] * self._weights
        effect = self._effect * scale[:, None]
        duty = sum(row[2] for row in self._history) - self._history[-1][2]
        return _Window(felt, effect, duty / (len(self._history) - 1))

    def _watch_supply(self, t: float, window: _Window) -> None:
        """Thrust at its limit that does nothing: the gas is gone, or the vehicle is held fast.

        The filter cannot find this, since it takes steady thrust without effect for a tilt.
        """
        felt, effect, duty = window
        futile = False
        if self._spent or duty.max() > _SATURATED * self._most_duty:
            push = effect @ duty
            size = math.hypot(*push)
            strong = bool(size > 0.5 * self._most_duty * np.linalg.norm(effect, axis=0).max())
            if self._spent:  # it stands until a strong push gives half of what it should
                futile = not strong or float(felt @ push) < 0.5 * size**2
            else:
                futile = strong and math.hypot(*felt) < _DEAD * size
        self._futile_since = min(self._futile_since, t) if futile else math.inf
        if not futile:
            self._spent = None
        elif self._spent is None and t - self._futile_since >= _LASTING:
            self._spent = Fault(t, "thruster_dead", "no thruster has any effect")

    def _misplaced_valve(self, t: float, window: _Window) -> _Suspect | None:
        """The valve that would explain the latest motion if it were stuck, or no longer were."""
        felt, effect, duty = window
        surplus = (felt - effect @ (duty * (self.gain + self.stuck)))[:, None]
        change = effect * np.where(self.stuck, -1.0, 1 - duty)
        sizes, misfits = np.linalg.norm(change, axis=0), np.linalg.norm(surplus - change, axis=0)
        fits = (misfits < _MISFIT * sizes) & ((duty < 0.5) | (self.stuck > 0))
        along = surplus[:, 0] @ effect / ((effect * effect).sum(axis=0) + _TINY)
        self._pushed_at[along > self._opposition @ duty + _UNASKED] = t
        last = self._suspect
        if last and last.stuck and (misfits < _LOOSE_FIT * sizes)[last.thruster]:
            return last
        if (fits & (self.stuck > 0)).any():  # likelier than that its opposite has stuck as well
            return _Suspect(int((fits * self.stuck).argmax()), stuck=True)
        if not fits.any():
            return None
        k = int(np.where(fits, misfits, np.inf).argmin())
        # Its opposite, dead while held open, would look the same. Unless the push came first, that
        # is the better guess: once the opposite is no longer fired, a stuck valve shows plainly.
        if_dead = np.linalg.norm(surplus + effect * duty * self.gain, axis=0)
        if if_dead.min() < _LOOSE_FIT * sizes[k] and t > self._pushed_at[k] + _LASTING:
            return _Suspect(int(if_dead.argmin()), stuck=False)
        return _Suspect(k, stuck=True)

    def _reassess(self, t: float, k: int) -> Reassessment:
        was_stuck = self.stuck[k]
        for other, fault in list(self._faults.items()):
            if other == k or (t - fault.t < _FALLOUT and not self.stuck[other]):
                self._acquit(other)
        if not was_stuck:
            self._blame(t, k, 0.0, "thruster_stuck_open", "pushes without a command")
            self.stuck[k] = 1.0
        self._history.clear()
        return Reassessment(t, self.gain + self.stuck, self._steady.copy())

    def _blame(self, t: float, k: int, gain: float, kind: str, what: str) -> None:
        self.gain = self.gain.copy()  # estimates that have gone out hold the old one
        self.gain[k] = gain
        self._faults[k] = Fault(t, kind, f"thruster {k} {what}")

    def _acquit(self, k: int) -> None:
        self.gain = self.gain.copy()
        self.gain[k], self.stuck[k] = 1.0, 0.0
        del self._faults[k]
