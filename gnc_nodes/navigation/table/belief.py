"""The filter's state at one instant, and the events that move it on."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from gnc_nodes.arrays import Array
from gnc_nodes.navigation.table import kalman
from gnc_nodes.navigation.table.kalman import DISTURBANCE, POSE, RATE, SLIP
from gnc_nodes.navigation.table.model import Model
from gnc_nodes.navigation.table.noise import NoiseMeter

_NOT_FELT = np.array([0.0, 0.0, math.inf])
_FELT_FOR = 0.05  # s that an accelerometer's sample stands for the acceleration
_TIMING_SIGMA = 5e-4  # s, of the length of an opening
_GATE = 5.0  # sigmas
_DOUBTS = 2  # samples in a row outside the gate, before the filter doubts itself instead
_JUMP, _JUMP_SPEED = (0.02, 0.02, 0.2), (0.5, 0.5, 3.0)  # what no vehicle does unforeseen
_JUMP_LASTS = 0.5  # s after which a jump is the truth: the vehicle was moved, or the frame was
_SUSPECT_FOR, _SUSPECT_SIGMA = 1.0, 0.4  # s, and share of its thrust
_GAINS = (0.25, 4.0)  # beyond these the vehicle is held fast or pushed, not mis-weighed
_SURPRISE = 1.6  # a running mean of normalised misses that chance gives once in 40,000 samples
_SURPRISE_SPAN = 0.25  # s in which an unforeseen push is taken to have built up


class Belief:
    """An extended Kalman filter's `x` and `p` at `t`, with the valves that are open then."""

    def __init__(self, model: Model, t: float) -> None:
        self.model, self.t = model, t
        self.x, self.p = model.start.copy(), np.diag(model.start_sigma**2)
        self.closes = self.fired_at = np.full(model.effect.shape[1], -math.inf)
        self.pulse_noise, self.delay_used = np.zeros(len(self.closes)), 0.0
        self.felt, self.felt_at = _NOT_FELT, -math.inf
        self.fixed_at = -math.inf  # the stamp of the last pose that was believed
        self.doubts = 0
        self.bias = (0.0, 0.0, 0.0)

    def at(self, t: float) -> Belief:
        """A copy, predicted to `t`."""
        later, model = object.__new__(Belief), self.model
        later.__dict__ = self.__dict__.copy()  # copy.copy takes longer than the prediction
        later.t, later.x, later.p = t, self.x.copy(), self.p.copy()
        if t > self.t:
            felt = self.felt if t - self.felt_at <= _FELT_FOR else _NOT_FELT
            kalman.predict(
                later.x,
                later.p,
                t - self.t,
                self.closes - self.t,
                model.effect,
                self.pulse_noise,
                self.delay_used,
                model.density,
                felt,
            )
        return later

    def reset(self, indices: NDArray[np.intp], values: Array) -> None:
        """Start these states afresh, and keep what has been learnt about the others."""
        self.x[indices], self.p[indices, :], self.p[:, indices] = values, 0.0, 0.0
        self.p[indices, indices] = self.model.start_sigma[indices] ** 2

    def loosen(self, axis: int, miss: float) -> None:
        """Admit that something unmodelled has moved `axis` by `miss`."""
        span = max(_SURPRISE_SPAN, min(self.t - self.fixed_at, 10.0))
        for order, index in enumerate((POSE, RATE, DISTURBANCE)):
            self.p[index + axis, index + axis] += (miss / span**order) ** 2
        # A thruster that has just been pushing against the miss may have failed.
        cos, sin = math.cos(self.x[2]), math.sin(self.x[2])
        along = ((cos, -sin, 0.0), (sin, cos, 0.0), (0.0, 0.0, 1.0))[axis] @ self.model.effect
        against = along * miss < -0.3 * np.abs(along * miss).max(initial=0.0)
        for k in np.flatnonzero(against & (self.fired_at > self.t - _SUSPECT_FOR)).tolist():
            self.doubt_thruster(k)

    def doubt_thruster(self, k: int) -> None:
        index = kalman.THRUSTER_GAIN + k
        self.p[index, index] = max(self.p[index, index], _SUSPECT_SIGMA**2)


@dataclass(slots=True)
class Command:
    """On-times that take effect at `t`, which is `delay` after their stamp."""

    t: float
    delay: float
    on_time: Array

    def apply(self, belief: Belief) -> None:
        belief.closes, belief.delay_used = self.t + self.on_time, self.delay
        belief.fired_at = np.where(self.on_time > 0, self.t, belief.fired_at)
        for index in (kalman.FORCE_GAIN, kalman.TORQUE_GAIN):
            belief.x[index] = min(max(belief.x[index], _GAINS[0]), _GAINS[1])
        error = belief.model.pulse_sigma * self.on_time
        belief.pulse_noise = (error**2 + _TIMING_SIGMA**2) / np.maximum(self.on_time, _TIMING_SIGMA)


@dataclass(slots=True)
class Inertial:
    t: float
    yaw_rate: float
    rate_variance: float
    felt: Array  # x and y specific force, and their noise density

    def apply(self, belief: Belief) -> None:
        x, p, rate, bias = belief.x, belief.p, RATE + 2, kalman.GYRO_BIAS
        if not math.isnan(self.felt[0]):
            belief.felt, belief.felt_at = self.felt, self.t
        miss = self.yaw_rate - x[rate] - x[bias]
        if math.isfinite(miss):
            # The rate steps at a pulse, whose timing is never exact: wild misses count for less.
            variance = max(self.rate_variance, (miss / 2) ** 2 - p[rate, rate] - p[bias, bias])
            kalman.correct(x, p, rate, bias, 1.0, miss, variance)


@dataclass(slots=True)
class Fix:
    """A live pose. The fields from `jumped` on tell afterwards what the filter made of it."""

    t: float
    pose: Array
    meter: NoiseMeter
    twist_body: Array | None
    twist_variance: Array
    jumped: bool = False  # farther off than any vehicle moves
    wild: bool = False  # left out: it jumped, or was far outside the gate
    moved: bool = False  # believed, though it was outside the gate
    misses: Sequence[float] = ()
    stamp_sigma: float = 0.0

    def apply(self, belief: Belief) -> None:
        gap = self.t - belief.fixed_at
        misses = self.misses = self._misses(belief)
        self.wild = self.moved = self.jumped = any(
            abs(miss) > jump + speed * min(gap, 0.1) + _GATE * math.sqrt(variance)
            for miss, jump, speed, variance in zip(
                misses, _JUMP, _JUMP_SPEED, self.meter.variance, strict=True
            )
        )
        if self.jumped and gap < _JUMP_LASTS:
            return
        if self.jumped or math.isinf(gap):
            belief.reset(np.arange(DISTURBANCE + 3), np.r_[self.pose, np.zeros(6)])
            self.jumped, misses = False, [0.0, 0.0, 0.0]
        self.wild = False
        self._correct(belief, misses)
        if self.twist_body is not None:
            self._correct_rates(belief, self.twist_body)

    def _misses(self, belief: Belief) -> list[float]:
        x, y, yaw = (self.pose - belief.x[POSE : POSE + 3]).tolist()
        return [x, y, math.remainder(yaw, math.tau)]

    def _correct(self, belief: Belief, misses: list[float]) -> None:
        x, p = belief.x, belief.p
        before, rates = x[POSE : POSE + 3].tolist(), x[RATE : RATE + 3].tolist()
        sigmas = self._weigh(misses, rates, p)
        worst = max(map(abs, sigmas))
        if worst > _GATE and belief.doubts < _DOUBTS:
            belief.doubts, self.wild = belief.doubts + 1, worst > 2 * _GATE
            return
        self.moved = self.moved or worst > _GATE
        bias = [0.75 * old + 0.25 * now for old, now in zip(belief.bias, sigmas, strict=True)]
        for axis in range(3):
            if abs(bias[axis]) > _SURPRISE or abs(sigmas[axis]) > _GATE:
                belief.loosen(axis, misses[axis])
                bias[axis] = 0.0
        x[SLIP], p[SLIP, :], p[:, SLIP] = 0.0, 0.0, 0.0
        p[SLIP, SLIP] = self.stamp_sigma**2
        for axis, noise in enumerate(self.meter.variance):
            miss = misses[axis] + before[axis] - x.item(axis) - rates[axis] * x.item(SLIP)
            kalman.correct(x, p, axis, SLIP, rates[axis], miss, noise)
        belief.fixed_at, belief.doubts, belief.bias = self.t, 0, (bias[0], bias[1], bias[2])

    def _weigh(self, misses: list[float], rates: list[float], p: Array) -> list[float]:
        """The misses in sigmas, less what a wrong stamp explains."""
        expected = [self.meter.variance[k] + p.item(k, k) for k in range(3)]
        sharpness = sum(rates[k] ** 2 / expected[k] for k in range(3)) + 1e-9
        slip = sum(misses[k] * rates[k] / expected[k] for k in range(3)) / sharpness
        new = not self.stamp_sigma  # an event is applied again whenever an earlier one comes late
        if new:
            self.stamp_sigma = self.meter.stamp_sigma(slip, sharpness)
        odds = self.stamp_sigma**2 * sharpness
        slip = math.copysign(min(abs(slip) * odds / (1 + odds), 3 * self.stamp_sigma), slip)
        left = [misses[k] - slip * rates[k] for k in range(3)]
        if new:
            self.meter.learn(misses, expected, [(self.stamp_sigma * rate) ** 2 for rate in rates])
        return [left[k] / math.sqrt(expected[k]) for k in range(3)]

    def _correct_rates(self, belief: Belief, twist_body: Array) -> None:
        forward, left, turn = twist_body.tolist()
        cos, sin = math.cos(self.pose[2]), math.sin(self.pose[2])
        for axis, rate in enumerate((cos * forward - sin * left, sin * forward + cos * left, turn)):
            index = RATE + axis
            miss, variance = rate - belief.x[index], self.twist_variance[axis]
            if miss**2 < _GATE**2 * (variance + belief.p[index, index]):
                kalman.correct(belief.x, belief.p, index, index, 0.0, miss, variance)
